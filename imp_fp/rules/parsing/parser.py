"""A text's one reading, or what to say about a text that has none, or two."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Final

from imp_fp.core.printing import brief
from imp_fp.parsing.errors import Refusal
from imp_fp.rules.nodes import Node, inside
from imp_fp.rules.parsing.conflicts import Conflicts
from imp_fp.rules.parsing.earley import END, NoReading, Parse, Table, TooAmbiguous
from imp_fp.rules.parsing.lexer import GAP, OURS, Lexer, Vocabulary
from imp_fp.rules.parsing.patterns import PLACED
from imp_fp.rules.parsing.productions import Phrase, find_followers, reachable
from imp_fp.rules.parsing.terms import LIST
from imp_fp.rules.reading.grammar import Grammar, Letters, letter_of
from imp_fp.rules.reading.relations import LABELLED, NO_LABELS
from imp_fp.rules.reading.symbols import is_arrow, tokens

MAX_PROGRAM: Final = 200_000
"""In characters."""
MAX_WORK: Final = 200_000
WORK_PER_CHARACTER: Final = 40
"""The partial readings that the parser may try for a text, and for each of its characters."""

_LEFT_OUT: Final = (
    (re.compile(r"…|\.\.\.|⋯"), "version 1 of the format has no dots `…` in a rule"),
    (re.compile(r"(?:[→⟶⇒⇝]|[-=]>)\^?\{?[*∗⁺]|↠"), "version 1 of the format has no `→*` in a rule"),
    (
        re.compile(r"[↛⇏⊬]|[⇓→⇒]\u0338|-/-?>|(?:¬|\bnot\b|∄)[^\n]*?(?:[→⇒⇓]|[-=]>)"),
        "version 1 of the format has no negative premises",
    ),
    (LABELLED, NO_LABELS),
)
_ENGLISH: Final = re.compile(r"\b(?:is|are|the|of|has|have|does|fresh|free|some|all|for)\b")


class Unreadable(Refusal):
    """The text has no reading. Any other `Refusal` is about a text that has one, or several."""

    word = ""
    """The word of a rule at which it fails, unless that is a token."""


class Parser:
    def __init__(self, grammar: Grammar, roots: Iterable[Phrase]) -> None:
        phrases = [*reachable(roots)]
        items = (item for phrase in phrases for p in phrase.productions for item in p.items)
        self.vocabulary = Vocabulary(grammar, {item for item in items if isinstance(item, str)})
        find_followers(phrases, END)
        self.conflicts = Conflicts(phrases)
        self._tables = Table(self.conflicts, True), Table(self.conflicts, False)
        self.work = self.cost = 0
        """Of all texts so far."""

    def program(self, phrase: Phrase, text: str, defined: Mapping[str, Node] | None = None) -> Node:
        """Raises `Refusal`."""
        if len(text) > MAX_PROGRAM:
            raise Refusal(0, f"this is past the limit of {MAX_PROGRAM:,} characters for a program")
        return self.read(phrase, Lexer(self.vocabulary, text, defined=defined or {}))

    def rule(
        self, phrase: Phrase, text: str, letters: Letters, operators: Mapping[str, str]
    ) -> Node:
        """Raises `Refusal`."""
        return self.read(phrase, Lexer(self.vocabulary, text, letters, operators, has_gaps=True))

    def read(self, phrase: Phrase, lexer: Lexer) -> Node:
        """Levels only choose among readings, so a text that none allows is read without them."""
        most = MAX_WORK + WORK_PER_CHARACTER * len(lexer.text)
        failure = None
        for table in self._tables:
            parse = Parse(table, lexer.edges, most)
            try:
                first, *others = parse.readings(phrase)
            except NoReading as stopped:
                failure = stopped
                continue
            except TooAmbiguous:
                if failure is not None:
                    break
                message = f"this is past the limit of {most:,} partial readings"
                raise Refusal(0, message, "add brackets, or declare levels with `infixl`") from None
            finally:
                self.work, self.cost = self.work + parse.work, self.cost + parse.cost
            if others:
                raise _ambiguous(first, others[0])
            return first
        assert failure is not None
        refusal, word = _unreadable(lexer, failure), lexer.word_at(lexer.start(failure.at))
        refusal.word = "" if word in self.vocabulary.own else word
        raise refusal


def _ambiguous(one: Node, other: Node) -> Refusal:
    while one.form is other.form and len(inside(one)) == len(inside(other)):
        unlike = [(a, b) for a, b in zip(inside(one), inside(other), strict=True) if a != b]
        if len(unlike) != 1:
            break
        one, other = unlike[0]
    shown = (f"`{_bracketed(reading)}`" for reading in (one, other))
    hint = "add brackets, or declare how the forms bind, with `infixl`, `infixr` or `prefix`"
    return Refusal(0, f"this is ambiguous, and has two readings: {' and '.join(shown)}", hint)


def _bracketed(node: Node) -> str:
    """With brackets around each of its own parts that is open at an edge."""
    if node.form is LIST or node.form is PLACED:
        return "  and  ".join(
            _bracketed(part) for part in node.parts if part.value is None or part.form is not PLACED
        )
    if len(node.form.texts) != len(node.parts) + 1 or not node.parts:
        return brief(node, 100)
    parts = (
        f"({brief(part, 100)})"
        if part.form.opens_left or part.form.opens_right
        else brief(part, 100)
        for part in node.parts
    )
    return "".join(text + part for text, part in zip(node.form.texts, [*parts, ""], strict=True))


def _unreadable(lexer: Lexer, failure: NoReading) -> Unreadable:
    text, at = lexer.text, lexer.start(failure.at)
    word = lexer.word_at(at)
    found = word or next((token.typed for token in tokens(text[at : at + 40])), "")
    if lexer.letters is not None:
        for pattern, message in _LEFT_OUT:
            if left_out := pattern.search(text):
                return Unreadable(left_out.start(), message)
        if word and not (word in lexer.vocabulary.own or letter_of(word, lexer.letters)):
            return _unknown_word(word, text, at)
        if found and is_arrow(found) and not lexer.edges(at):
            hint = "declare its relation with `small step`, `big step` or `judgement`"
            return Unreadable(at, f"no relation of this file has the arrow `{found}`", hint)
    if found and not [edge for edge in lexer.edges(at) if edge.terminal != GAP]:
        return Unreadable(at, f"the grammar has no `{found}`")
    wanted = _listed(sorted({*filter(None, map(_named, failure.expected))}))
    message = (
        f"expected {wanted}, but found `{brief(found, 30)}`"
        if found
        else f"expected {wanted}, but this ends"
    )
    unfit = f"`{brief(found, 30)}` cannot stand here" if found else "this ends too early"
    return Unreadable(at, message if wanted else unfit)


def _unknown_word(word: str, text: str, at: int) -> Unreadable:
    if len(_ENGLISH.findall(text)) > (word not in ("is", "fresh")):
        hint = "write it as a formula, such as `n = n₁ + n₂` or `l ∉ dom(μ)`"
        return Unreadable(at, "version 1 of the format has no conditions in English", hint)
    hint = f"declare it, as in `{word.rstrip(chr(39))} ∈ Int` or `{word.rstrip(chr(39))} ::= …`"
    return Unreadable(at, f"`{word}` is no declared letter, and no word of the grammar", hint)


def _named(expected: str | Phrase) -> str:
    """Ways to go on that any term has are left out."""
    if isinstance(expected, Phrase):
        return expected.name
    if expected == END:
        return "the end"
    if expected[0] == OURS:
        return f"`{expected[1:]}`" if expected[1:] in ")]}⟧↦" else ""
    return "" if expected[0] == "\0" else f"`{expected}`"


def _listed(names: Sequence[str]) -> str:
    names = [*names[:7], "others"] if names[8:] else names
    return " or ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))
