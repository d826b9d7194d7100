"""What a language makes of one stretch of text.

Each method raises `Refusal` if it is no such thing.
"""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Final, TypeAlias

from imp_fp.checking.budget import Budget
from imp_fp.checking.formulas.written import Arrow
from imp_fp.checking.spellings import ARROWS, any_of
from imp_fp.checking.work import Side
from imp_fp.core.config import HALT
from imp_fp.core.store import Store
from imp_fp.core.terms import Term
from imp_fp.interfaces.for_checker import ForChecker
from imp_fp.parsing.errors import Refusal

Judged: TypeAlias = tuple[Side, Arrow, Side]

SMALL: Final = Arrow(1, "small")
BIG: Final = Arrow(1, "big")
_STEPS: Final = r"(?P<steps>\^?[*∗]|⦃\W*[*∗]⦄|[⁰¹²³⁴⁵⁶⁷⁸⁹]+|\^\d+|⦃\d+⦄)?"
_ENTRY: Final = re.compile(r"\s*(\w+)\s*(?:↦|\|?->|→|=)\s*(-?\d{1,600})\s*")


def step_arrows(spellings: Sequence[str]) -> re.Pattern[str]:
    """With any subscript, and what says how many steps it is."""
    return re.compile(rf"(?<![-=|~])(?:{any_of(spellings)})(?:[₀-₉ₐ-ₜ]+|_\w+)?{_STEPS}")


class Formulas(ABC):
    arrows: re.Pattern[str]
    """Of a small step."""

    @abstractmethod
    def configuration(self, text: str, before: Side | None, is_first: bool) -> Side:
        """`before` is the one that leads to it. The first of a run may be a bare program."""

    @abstractmethod
    def judgement(self, text: str) -> Judged: ...

    def condition(self, text: str) -> Term | None:
        """A side condition, if it holds."""
        raise Refusal(0, "this is no judgement")

    def define(self, name: str, text: str) -> None:
        raise Refusal(0, "names for terms are not read in this language")

    def is_token(self, word: str) -> bool:
        return False


@dataclass
class OfAParser(Formulas):
    """Of a language in Python, which has only its `parse`."""

    language: ForChecker
    budget: Budget

    arrows = step_arrows([*ARROWS["→"].split(), *ARROWS["⇒"].split()])
    _any_arrow = re.compile(rf"(?P<big>{any_of(ARROWS['⇓'].split())})|{arrows.pattern}")

    def configuration(self, text: str, before: Side | None = None, is_first: bool = False) -> Side:
        self.budget.spend(len(text) // 4)
        if not self.language.has_stores:
            return self._side(text, None)
        if (σ := _store(text)) is not None:
            return Side({0: HALT}, σ)
        inner = text[1:-1] if text[:1] + text[-1:] in ("⟨⟩", "<>") else ""
        for comma in re.finditer(",", inner):
            if (σ := _store(inner[comma.end() :].strip())) is not None:
                return self._side(inner[: comma.start()], σ)
        raise Refusal(0, "expected a configuration, as in `⟨t, {x ↦ 1}⟩`")

    def _side(self, text: str, state: Store | None) -> Side:
        parsed = self.language.parse(text.strip())
        literal = _literal(text.strip())
        if (term := parsed.value_or(None)) is None and literal is None:
            raise Refusal(0, parsed.failure().message)
        return Side({0: term or HALT}, state, literal)

    def judgement(self, text: str) -> Judged:
        refusal = Refusal(0, "expected one judgement, as `… ⇓ …` or `… → …`")
        for arrow in (own for own in self._any_arrow.finditer(text) if not own["steps"]):
            with suppress(Refusal):
                left, right = (
                    self.configuration(text[: arrow.start()].strip()),
                    text[arrow.end() :].strip(),
                )
                is_a_value = arrow["big"] and _literal(right) is not None
                result = self._side(right, left.state) if is_a_value else self.configuration(right)
                return left, BIG if arrow["big"] else SMALL, result
        raise refusal


def _literal(text: str) -> int | None:
    truths = {"true": True, "false": False}
    return int(text) if re.fullmatch(r"-?\d{1,600}", text) else truths.get(text)


def _store(text: str) -> Store | None:
    if text[:1] + text[-1:] not in ("{}", "[]"):
        return None
    entries = [_ENTRY.fullmatch(entry) for entry in text[1:-1].split(",") if text[1:-1].strip()]
    values = {entry[1]: int(entry[2]) for entry in entries if entry}
    return Store(values) if len(values) == len(entries) else None
