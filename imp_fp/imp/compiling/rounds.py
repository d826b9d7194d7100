"""Whole rounds of a hot loop, at Python's own speed and at exactly the rules' cost in fuel.

A round in which anything goes wrong is not taken: the code runs again, up to the round before it.
It also stops where the variables come back to their first values, so the driver sees the cycle.
"""

from __future__ import annotations

from collections.abc import Container
from dataclasses import dataclass
from typing import Final

from imp_fp.core.limits import NEVER
from imp_fp.core.store import Store, overfull
from imp_fp.core.terms import Term, children
from imp_fp.imp.constructs.for_loop import For
from imp_fp.imp.constructs.repeat import Repeat
from imp_fp.imp.semantics import Semantics
from imp_fp.imp.compiling import runtime
from imp_fp.imp.compiling.runtime import GROWTH, Unsure, Values
from imp_fp.imp.compiling.translation import CannotStage, Translation, compiled, indented
from imp_fp.imp.syntax import Num, While

THRESHOLD = 20
"""A loop is hot once it has cost this many steps for each of its nodes, and for 20 more. Its
translation then takes a fifth of the time that is already spent."""

_STEPS_A_ROUND: Final = 8
_LARGEST: Final = 20_000
_REMEMBERED: Final = 1000


class Rounds:
    """One loop, translated."""

    def __init__(self, loop: While | Repeat | For, translation: Translation) -> None:
        _, head, (body, cost) = translation.loop(loop, 0, "raise Undefined")
        self.variables, self.total = translation.variables, translation.semantics.unbound == "zero"
        counter = ["i0", "n0"] * isinstance(loop, For)
        names = "".join(f"{v}, " for v in [*self.variables.values(), *counter])
        same = [f"{v} == first{v}" for v in [*counter[:1], *translation.assigned]]
        round_ = [
            *body,
            f"left -= {cost}",
            f"if left <= enough or {' and '.join([*same, 'not out'])}:",
            " if left < 0: raise Unsure",
            " mark = left",
            " break",
            "mark = left",
        ]
        self._run = compiled(
            "values, first, left, enough, out, pause=unsure",
            [
                f"({names}) = values",
                f"({''.join('first' + name for name in names.split())}) = first",
                "mark = left",
                "try:",
                *indented([head, *indented(round_)]),
                "except GOES_WRONG: return None, mark, False",
                "except Unsure: return None, mark, True",
                f"return ({names}), mark, False",
            ],
        )
        sums = translation.most_sums if translation.step else translation.sums
        self._stretch = GROWTH // (1 if translation.operation else sums + 1) - 2 * loop.size

    def take(
        self, loop: Term, σ: Store, wanted: int, allowed: int
    ) -> tuple[Term, Store, int, bool]:
        """Where about `wanted` fuel leads, what was spent, and whether a limit was in the way."""
        first = runtime.values_of(self.variables, σ, self.total)
        first += (
            [getattr(loop.a1, "value", None), getattr(loop.a2, "value", None)]
            if isinstance(loop, For)
            else []
        )
        values: Values = first
        spent, blocked = 0, False
        while spent < wanted and not (spent and values == tuple(first)):
            out: list[int] = []
            budget = min(self._stretch, allowed - spent)
            try:
                runtime.check(values)
            except Unsure:
                blocked = True
                break
            enough = max(budget // 2, budget - wanted + spent)
            after, mark, blocked = self._run(values, first, budget, enough, out)
            if mark == budget:
                break
            if went_wrong := after is None:
                after, _, _ = self._run(values, first, budget, mark, out := [])
            if out and (blocked := bool(overfull(printed := σ.printing(*out)))):
                break
            σ, values, spent = printed if out else σ, after, spent + budget - mark
            if went_wrong:
                break
        if isinstance(loop, For) and (low := values[-2]) is not None:
            loop = For(loop.x, Num(low), loop.a2, loop.c)
        return loop, runtime.updated(σ, self.variables, first, values), spent, blocked and not spent


@dataclass(slots=True)
class _Seen:
    loop: Term
    """It is held, so that the `id`s of its parts last."""
    hot_at: int
    rounds: Rounds | None = None


class CompiledLoops:
    """The loops that one run has met."""

    def __init__(self, semantics: Semantics, small: bool, constructs: Container[type]) -> None:
        self._settings = semantics, small, constructs
        self._seen: dict[object, _Seen] = {}

    def run_rounds(
        self, loop: Term, σ: Store, spent: int, allowed: int
    ) -> tuple[Term, Store, int] | None:
        key = (loop.x, id(loop.c)) if type(loop) is For else id(loop)
        if (seen := self._seen.get(key)) is None:
            if len(self._seen) > _REMEMBERED:
                self._seen = {key: seen for key, seen in self._seen.items() if seen.rounds}
            wait = THRESHOLD * (loop.size + 20) // (1 if self._settings[1] else _STEPS_A_ROUND)
            seen = self._seen[key] = _Seen(loop, spent + wait if loop.size < _LARGEST else NEVER)
        if spent < seen.hot_at or not _at_a_round(loop):
            return None
        assert isinstance(loop, While | Repeat | For)
        try:
            seen.rounds = seen.rounds or Rounds(loop, Translation(*self._settings))
        except CannotStage:
            seen.hot_at = NEVER
            return None
        after, σ, cost, blocked = seen.rounds.take(loop, σ, max(spent, 4096), allowed)
        if blocked:
            seen.hot_at = 2 * spent
        return (after, σ, cost) if cost else None


def _at_a_round(loop: Term) -> bool:
    """A `for` must have its bounds as numerals."""
    return type(loop) is not For or all(type(bound) is Num for bound in children(loop)[:2])
