"""A rule, from its text."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import astuple, dataclass, replace
from itertools import product
from math import prod
from typing import Final

from imp_fp.core.sheets import Schema
from imp_fp.parsing.errors import ParseError, Refusal
from imp_fp.rules.nodes import Node, depth_of
from imp_fp.rules.parsing.parser import Parser, Unreadable
from imp_fp.rules.parsing.patterns import Patterns
from imp_fp.rules.parsing.productions import Phrase
from imp_fp.rules.reading.grammar import Letters, Operators, letter_of
from imp_fp.rules.reading.lines import WrittenRule
from imp_fp.rules.reading.passages import Line, Passage
from imp_fp.rules.reading.symbols import WORD

MAX_LENGTH: Final = 3000
MAX_DEPTH: Final = 50
MAX_VARIANTS: Final = 200
"""Of one rule: its characters, how deep a term is, and for how many operators it stands."""

_IN_BRACKETS: Final = r"\((?P<round>[^()]+|[^()]*\([^()]*\))\)|\[(?P<square>[^\[\]]+)\]"
_LAST: Final = re.compile(rf"(?P<gap>\s+)(?:{_IN_BRACKETS})$")
_FIRST: Final = re.compile(rf"(?:{_IN_BRACKETS}|(?P<bare>[\w^+*'-]+):)\s+")
_BESIDE: Final = re.compile(rf"(?:{_IN_BRACKETS}|(?!(?:if|where)\s)(?P<bare>\S+?):?)(?:,?\s+|$)")
_RELATES: Final = re.compile(r"[=<>≤≥≠∈∉⊢⇓]|\sin\s")
_A_WORD: Final = re.compile(rf"{WORD}|\S[\d₀-₉'′]*")


class UnknownWord(ParseError):
    """It is about a word that would do, if it were a letter of another sort."""

    word: str

    @staticmethod
    def of(error: ParseError, word: str) -> ParseError:
        own = UnknownWord(*astuple(error))
        own.word = word
        return own if word else error


@dataclass(frozen=True)
class Premise:
    """A judgement or a side condition. A conclusion has the same parts."""

    formula: Node
    text: str
    passage: Passage
    at: int = 0

    def error(self, message: str, hint: str = "", word: str = "") -> ParseError:
        found = re.search(rf"(?<![\w']){re.escape(word)}(?![\w'′])", self.text) if word else None
        return self.passage.error(message, self.at + (found.start() if found else 0), hint)


@dataclass(frozen=True, eq=False)
class Rule:
    """Or an equation. One that has a letter for operators becomes one of these for each."""

    name: str
    conclusion: Premise
    premises: tuple[Premise, ...]
    written: WrittenRule
    is_named: bool = True

    @property
    def schema(self) -> Schema:
        line, premises = self.written.line, tuple(premise.text for premise in self.premises)
        return Schema(self.name, premises, self.conclusion.text, f"{line.source}:{line.number}")


@dataclass(frozen=True)
class RuleParser:
    patterns: Patterns
    parser: Parser
    letters: Letters

    def rules(self, written: WrittenRule, statement: Phrase | None = None) -> list[Rule]:
        """Raises `ParseError`, with the rule's name in it."""
        texts = [written.above.text, written.below.text, *(line.text for line in written.beside)]
        if sum(map(len, texts)) > MAX_LENGTH:
            raise written.line.error(
                f"this is past the limit of {MAX_LENGTH:,} characters in a rule"
            )
        variants = [*self._variants(" ".join(texts), written.line)]
        errors: list[ParseError] = []
        for name, unnamed in self._namings(written, variants[0]):
            try:
                return [self._rule(name, unnamed, own, statement) for own in variants]
            except ParseError as error:
                errors.append(in_rule(name, error))
        raise max(reversed(errors), key=lambda error: (error.line, error.column))

    def _variants(self, text: str, line: Line) -> Iterator[dict[str, str]]:
        letters = (letter_of(word, self.letters) for word in _A_WORD.findall(text))
        signs = {
            name: own.symbols for own, name in filter(None, letters) if isinstance(own, Operators)
        }
        if prod(map(len, signs.values())) > MAX_VARIANTS:
            raise line.error(
                f"this is past the limit of {MAX_VARIANTS} choices of operators in a rule"
            )
        return (dict(zip(signs, symbols, strict=True)) for symbols in product(*signs.values()))

    def _namings(
        self, written: WrittenRule, signs: Mapping[str, str]
    ) -> Iterator[tuple[str, WrittenRule]]:
        """Each way to take a name off the rule, the likeliest first."""
        name, conditions = "", list[Line]()
        for line in written.beside:
            own, rest = ("", line) if name else self._split_beside(line, signs)
            name, conditions = name or own, [*conditions, *[rest] * bool(rest.text)]
        written = replace(written, beside=tuple(conditions))
        *others, last = written.below.lines
        ending = None if name else _LAST.search(f"{'  ' * bool(others)}{last.text}")
        if ending:
            shorter = last.part(0, max(ending.start() - 2 * bool(others), 0))
            lines = (*others, shorter) if shorter.text else tuple(others)
            named = _name(ending), replace(written, below=Passage(lines))
            if len(ending["gap"]) > 1:
                self._refuse_a_condition(last, named[0], signs)
                yield named
                return
        first, *rest_of_it = written.below.lines
        yield name, written
        if ending:
            yield named
        if not name and (start := _FIRST.match(first.text)):
            below = Passage((first.part(start.end()), *rest_of_it))
            yield _name(start), replace(written, below=below)

    def _split_beside(self, line: Line, signs: Mapping[str, str]) -> tuple[str, Line]:
        """The name that stands beside a bar, and the conditions."""
        if self._is_a_condition(line.text, signs):
            return "", line
        if not _RELATES.search(line.text) and not re.search(r"(?:^|\s)(?:if|where)\s", line.text):
            whole = re.fullmatch(_IN_BRACKETS, line.text)
            return (whole[0][1:-1].strip() if whole else line.text.rstrip(":")), line.part(0, 0)
        last = _LAST.search(line.text)
        is_a_name = last and not self._is_a_condition(_name(last), signs)
        if last and is_a_name and self._is_a_condition(line.text[: last.start()], signs):
            return _name(last), line.part(0, last.start())
        first = _BESIDE.match(line.text)
        return (_name(first), line.part(first.end())) if first else ("", line)

    def _is_a_condition(self, text: str, signs: Mapping[str, str]) -> bool:
        if not (_RELATES.search(text) or re.match(r"(?:if|where)\s", text)):
            return False
        try:
            self.parser.rule(self.patterns.premises, text, self.letters, signs)
        except Refusal:
            return False
        return True

    def _refuse_a_condition(self, line: Line, name: str, signs: Mapping[str, str]) -> None:
        if self._is_a_condition(name, signs):
            message = f"`{name}` has two readings: as the rule's name, and as a side condition"
            raise line.error(message, line.text.rindex(name), f"for a condition, write `if {name}`")

    def _rule(
        self, name: str, written: WrittenRule, signs: Mapping[str, str], statement: Phrase | None
    ) -> Rule:
        above = [written.above] * bool(written.above.lines)
        beside = [Passage((line,)) for line in written.beside]
        conclusion, *conditions = self._read(statement or self.patterns.rule, written.below, signs)
        premises = [
            p for own in (*above, *beside) for p in self._read(self.patterns.premises, own, signs)
        ]
        shown = name or f"line {written.line.number}"
        return Rule(shown, conclusion, (*premises, *conditions), written, bool(name))

    def _read(
        self, phrase: Phrase, passage: Passage, signs: Mapping[str, str]
    ) -> Sequence[Premise]:
        with passage.located():
            try:
                found = self.parser.rule(phrase, text := passage.text, self.letters, signs)
            except Unreadable as refusal:
                error = passage.error(refusal.message, refusal.at, refusal.hint)
                raise UnknownWord.of(error, refusal.word) from None
            if depth_of(found) > MAX_DEPTH:
                raise Refusal(0, f"this is past the limit of {MAX_DEPTH} levels in a rule")
        premises = []
        for formula, place in (placed.parts for placed in found.parts):
            start, end = map(int, place.value.split())
            at = end - len(text[start:end].lstrip())
            premises.append(Premise(formula, " ".join(text[at:end].split()), passage, at))
        return premises


def in_rule(name: str, error: ParseError) -> ParseError:
    named = ParseError(f"in the rule {name}: {error.message}", *astuple(error)[1:])
    return UnknownWord.of(named, getattr(error, "word", "")) if name else error


def _name(found: re.Match[str]) -> str:
    parts = found.groupdict()
    return (parts["round"] or parts["square"] or parts["bare"]).strip()
