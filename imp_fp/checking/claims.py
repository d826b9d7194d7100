"""What written work asserts. Each claim is judged alone, so one slip costs one line."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Protocol

from toolz import unique

from imp_fp.checking.differences import difference
from imp_fp.checking.report import Fault
from imp_fp.checking.rules import Rules
from imp_fp.checking.sides import Point
from imp_fp.core.outcomes import Aborted, Done
from imp_fp.core.printing import brief


class Claim(Protocol):
    @property
    def line(self) -> int: ...

    def judge(self, rules: Rules) -> Fault | None: ...


@dataclass(frozen=True)
class Starts:
    """The work starts where the exercise does."""

    line: int
    written: Point
    start: Point

    def judge(self, rules: Rules) -> Fault | None:
        written, start = (Point(p.term, _unordered(p.state)) for p in (self.written, self.start))
        if rules.same(written, start):
            return None
        hint, answer = difference(rules, written, start), f"it is {rules.show(self.start)}"
        return Fault(self.line, "wrong", "this is not the start of the exercise", hint, answer)


def _unordered(state: object) -> object:
    """Functions are the same in any order, and with or without their signatures."""
    if not isinstance(state, tuple):
        return state
    return frozenset(str(function).splitlines()[-1] for function in state)


def why_no_step(rules: Rules, source: Point) -> str:
    match rules.small.normal_form(source.term, source.state, 0):
        case Done():
            return "the run has finished, so no rule applies"
        case Aborted():
            return "no rule leaves abort"
        case stuck:
            return f"the run is stuck, since {stuck.reason}"


def misnamed(line: int, wrong: Iterable[str], right: Iterable[str]) -> Fault:
    hint = f"it is not by {', '.join(brief(name, 30) for name in unique(wrong))}"
    what = "the step is right, and the rule's name is not"
    return Fault(line, "rule", what, hint, f"it is by {listed(right)}")


def listed(names: Iterable[str]) -> str:
    return brief(", ".join(names), 300)
