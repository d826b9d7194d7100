"""The tokens at each place of a text. Where there are several, the parser chooses."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Final

from imp_fp.core.limits import MAX_BITS
from imp_fp.core.numerals import read_int
from imp_fp.parsing.errors import Refusal
from imp_fp.rules.nodes import Node, metavariable
from imp_fp.rules.parsing.earley import END, Edge
from imp_fp.rules.reading.grammar import Grammar, Letters, Operators, Sort, letter_of
from imp_fp.rules.reading.symbols import (
    HOLE, HOLES, SUBSCRIPT, WORD, canonical, is_word, other_spellings, stems,
)  # fmt: skip

INTEGER, NAME, LOCATION, GAP = "\0an integer", "\0a name", "\0a location", "\0a gap"
OURS: Final = "\1"
"""It starts a token of the format's own notation, which the grammar may have as well."""

_ONLY_OURS: Final = {
    "↦": "-> → ⟶ !->", "∉": "notin", "{}": "∅", "true": "tt", "false": "ff", "if": "where when",
    "⟦": "[[ 〚", "⟧": "]] 〛", "/": "÷ div", "%": "mod", "A": "𝒜 𝓐", "B": "ℬ 𝓑",
}  # fmt: skip
_SEMANTIC_BRACKETS: Final = OURS + "A", OURS + "B"
_SPACE: Final = re.compile(r"\s*")
_NUMERAL: Final = re.compile(r"([-−]?)(\d+)")
_HOLE: Final = re.compile(HOLES)
_SUBSCRIPT: Final = re.compile(SUBSCRIPT)
_WORD: Final = re.compile(WORD)


def one_spelling(name: str) -> str:
    """`σ_1`, `σ1` and `σ₁` are one name."""
    return "".join([*stems(name)][-1])


def letter_token(sort: Sort) -> str:
    return f"\0letter {sort.bit}"


class Vocabulary:
    """Each way to type each token of some productions."""

    def __init__(self, grammar: Grammar, terminals: Collection[str]) -> None:
        self.grammar = grammar
        self.own = {t for t in terminals if t[0] not in "\0\1"}
        self.meanings: dict[str, dict[str, int]] = defaultdict(dict)
        for terminal in terminals:
            symbol = terminal.removeprefix(OURS)
            others = [*other_spellings(symbol)]
            if terminal[0] == OURS:
                others += _ONLY_OURS.get(symbol, "").split()
            else:
                others = [s for s in others if canonical(s) not in self.own or s in "<>"]
            for typed in others:
                is_a_name_too = terminal[0] != OURS and typed.isascii() and is_word(typed)
                self.meanings[canonical(typed)][terminal] = 2 * is_a_name_too
            self.meanings[symbol][terminal] = 0
        self.meanings = dict(self.meanings)
        glued = "".join(t for t in self.own if len(t) == 1 and t.isalpha() and not t.isascii())
        letter = rf"[^\W{glued}]"
        self.identifier = re.compile(rf"[{glued} ]|(?!\d){letter}+['′]*")
        self.has_names = any(sort.has("name") for sort in grammar.sorts)
        letters = "|".join(sorted({"l", *grammar.location_letters} & {"l", "ℓ"}))
        self.location = (
            re.compile(rf"(?:{letters})_?([\d₀-₉]*)") if grammar.location_letters else None
        )


@dataclass
class Lexer:
    """Of one text. With `letters` it is a rule's, and otherwise it is a program's."""

    vocabulary: Vocabulary
    text: str
    letters: Letters | None = None
    operators: Mapping[str, str] = field(default_factory=dict)
    """What each letter for operators stands for this time."""
    defined: Mapping[str, Node] = field(default_factory=dict)
    """Names for terms."""
    has_gaps: bool = False
    """Whether a space may part two premises."""

    def edges(self, at: int) -> list[Edge]:
        start = self.start(at)
        if start == len(self.text):
            return [Edge(END, start)]
        edges = [*self._tokens(start)]
        if not self.has_gaps or start == at:
            return edges
        if start - at == 1 and self.text[at] == " ":
            return [*edges, Edge(GAP, start, None, 2)]
        return [*(edge._replace(cost=edge.cost + 1) for edge in edges), Edge(GAP, start)]

    def start(self, at: int) -> int:
        """Of the next token."""
        space = _SPACE.match(self.text, at)
        return space.end() if space else at

    def word_at(self, at: int) -> str:
        pattern = self.vocabulary.identifier if self.letters is None else _WORD
        return found[0] if (found := pattern.match(self.text, at)) else ""

    def _tokens(self, at: int) -> Iterator[Edge]:
        if numeral := _NUMERAL.match(self.text, at):
            yield self._integer(numeral)
            if not numeral[1]:
                yield from self._as(numeral[2], numeral.end())
                return
        if word := self.word_at(at):
            yield from self._word(word, at + len(word))
            return
        if hole := _HOLE.match(self.text, at):
            yield Edge(HOLE, hole.end())
        yield from self._symbols(at, 2 * bool(numeral and numeral[1] == "−"))

    def _integer(self, numeral: re.Match[str]) -> Edge:
        """A `-` before it is an operator, if it can be one."""
        if len(numeral[2]) > MAX_BITS * 3 // 10:
            raise Refusal(numeral.start(), "this integer is past the limit of 2^20 bits")
        value = read_int(numeral[2]) * (-1 if numeral[1] else 1)
        node = Node(self.vocabulary.grammar.integer, (), value)
        return Edge(INTEGER, numeral.end(), node, int(bool(numeral[1])))

    def _word(self, word: str, end: int) -> Iterator[Edge]:
        vocabulary, grammar = self.vocabulary, self.vocabulary.grammar
        letter = letter_of(word, self.letters) if self.letters is not None else None
        if self.defined and (term := self.defined.get(one_spelling(word))):
            yield from (
                Edge(letter_token(s), end, term) for s in grammar.sorts if s.bit & term.sorts
            )
            return
        edges = self._as(word, end, 2 * (letter is not None and word in vocabulary.own))
        is_applied = self.text.startswith(("[", "⟦"), self.start(end))  # as `B` is in `B[b]s`
        yield from (edge for edge in edges if is_applied or edge.terminal not in _SEMANTIC_BRACKETS)
        if letter is not None:
            yield from self._letter(*letter, word, end)
        elif self.letters is not None or word in vocabulary.own:
            return
        elif vocabulary.location and not vocabulary.has_names:
            yield Edge(LOCATION, end, Node(grammar.location, (), word))
        elif vocabulary.location and (found := vocabulary.location.fullmatch(word)):
            number = str(int(canonical(f"→{found[1]}")[2:] or found[1])) if found[1] else ""
            yield Edge(LOCATION, end, Node(grammar.location, (), f"l{number}"))
        else:
            yield Edge(NAME, end, Node(grammar.name, (), word))

    def _letter(self, sort: Sort | Operators, name: str, typed: str, end: int) -> Iterator[Edge]:
        if isinstance(sort, Operators):
            yield from self._as(self.operators[name], end) if name in self.operators else ()
            return
        yield Edge(letter_token(sort), end, metavariable(name, sort.bit, typed))

    def _symbols(self, at: int, cost: int) -> Iterator[Edge]:
        """A shorter one is read only where the longest does not fit, as in `<x, s>=>s`."""
        if self.letters and (sign := self.text[at]) in self.letters:
            marks = re.compile(r"[\d₀-₉'′]*").match(self.text, at + 1)
            end = marks.end() if marks else at + 1
            if letter := letter_of(typed := self.text[at:end], self.letters):
                yield from self._letter(*letter, typed, end)
                return
            cost += sign not in self.vocabulary.own
        for end in range(min(at + 5, len(self.text)), at, -1):
            script = _SUBSCRIPT.match(self.text, end)
            for stop in (script.end(), end) if script else (end,):
                if edges := [*self._as(self.text[at:stop], stop, cost)]:
                    yield from edges
                    cost += 1

    def _as(self, typed: str, end: int, cost: int = 0) -> Iterator[Edge]:
        meanings = self.vocabulary.meanings
        for terminal, own in (meanings.get(typed) or meanings.get(canonical(typed), {})).items():
            yield Edge(terminal, end, None, cost + own)
