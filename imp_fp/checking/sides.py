"""What stands beside an arrow: a configuration, or the result of a big step."""

from __future__ import annotations

import re
from dataclasses import dataclass

from imp_fp.checking.abbreviations import Abbreviations, Readings
from imp_fp.checking.lines import CLOSERS, OPENERS
from imp_fp.checking.stores import Unreadable
from imp_fp.core.config import ABORT, HALT, State
from imp_fp.core.printing import brief
from imp_fp.core.proofs import Goal
from imp_fp.core.terms import Constant, Term
from imp_fp.language import Kind
from imp_fp.reading.scanner import literal

_PUNCTUATION = re.compile(f"[,{re.escape(OPENERS + CLOSERS)}]")


@dataclass(frozen=True)
class Side:
    readings: Readings
    state: State

    def sort(self, preferred: int) -> int:
        return preferred if preferred in self.readings else self.first

    @property
    def first(self) -> int:
        return min(self.readings)

    def point(self, preferred: int = 0) -> Point:
        return Point(self.readings[self.sort(preferred)].phrase(), self.state)


@dataclass(frozen=True)
class Point:
    """A configuration, taken apart."""

    term: Term
    state: State

    def premise(self, goal: Goal) -> Point:
        """What a big-step rule for this configuration asks about."""
        return Point(*goal) if isinstance(goal, tuple) else Point(goal, self.state)


@dataclass(frozen=True)
class Sides:
    names: Abbreviations

    def configuration(self, text: str, state: State) -> Side:
        """`state` serves where none is written: a store that does not change may be left out."""
        language = self.names.language
        if language.aborts and text.lower() == "abort":
            return Side({0: ABORT}, state)
        if language.stores == "none":
            return Side(self.names.term(text), state)
        if (store := self.names.store(text)) is not None:
            return Side({0: HALT}, store)
        if text[0] + text[-1] in ("⟨⟩", "<>", "()") and (commas := _commas(inside := text[1:-1])):
            return self._pair(inside, commas)
        if text[0] in "⟨<":
            raise Unreadable("expected a term and a store in brackets, as in ⟨skip, {x ↦ 1}⟩")
        return Side(self.names.term(text), state)

    def _pair(self, inside: str, commas: list[int]) -> Side:
        """⟨t, σ⟩, or ⟨σ, t⟩ as BIPL's slides have it."""
        last, first = commas[-1], commas[0]
        problem = None
        for term, store in (
            (inside[:last], inside[last + 1 :]),
            (inside[first + 1 :], inside[:first]),
        ):
            if (σ := self.names.store(store.strip())) is not None:
                try:
                    return Side(self.names.term(term.strip()), σ)
                except Unreadable as unreadable:
                    problem = problem or unreadable
        written = brief(inside[last + 1 :].strip(), 40)
        raise problem or Unreadable(f"`{written}` is neither a store nor defined as one")

    def result(self, text: str, state: State) -> tuple[Kind | None, object]:
        """What stands after ⇓, and its kind. Abort has none."""
        kinds = self.names.language.results
        if "term" not in kinds and (v := literal(text, True)) is not None:
            return "Boolean" if isinstance(v, bool) else "integer", v
        point = self.configuration(text, state).point()
        if point.term is ABORT:
            return None, ABORT
        if point.term is HALT:
            return "store", point.state
        if "pair" in kinds and isinstance(point.term, Constant):
            return "pair", (point.term.value, point.state)
        return "term", point.term

    def value(self, text: str, state: State, wanted: Kind) -> object:
        """What stands after ⇓, or None where it is not of the kind wanted."""
        kind, value = self.result(text, state)
        if (kind, wanted) == ("integer", "pair"):
            return value, state
        fits = kind in (None, wanted) or (wanted == "value" and kind in ("integer", "Boolean"))
        return value if fits else None


def _commas(text: str) -> list[int]:
    """Those outside all brackets."""
    depth, found = 0, []
    for mark in _PUNCTUATION.finditer(text):
        if mark[0] != ",":
            depth += 1 if mark[0] in OPENERS else -1
        elif depth == 0:
            found.append(mark.start())
    return found
