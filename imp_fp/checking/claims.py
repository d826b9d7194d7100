"""What written work asserts. Each claim is judged alone, so one slip costs one line."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Protocol

from toolz import unique

from imp_fp.checking.differences import difference
from imp_fp.checking.report import Fault
from imp_fp.checking.rules import Rules
from imp_fp.checking.work import Computed, Condition, Names, Point, Unconfirmed
from imp_fp.core.outcomes import Aborted, Done
from imp_fp.core.printing import brief
from imp_fp.core.terms import Term


class Claim(Protocol):
    @property
    def line(self) -> int: ...

    def judge(self, rules: Rules) -> Fault | None: ...


def verdict(claim: Claim, rules: Rules) -> Fault | None:
    try:
        return claim.judge(rules)
    except Unconfirmed as why:
        return why.at(claim.line)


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


@dataclass(frozen=True)
class Holds:
    """A side condition, or a fact about a store."""

    condition: Condition

    @property
    def line(self) -> int:
        return self.condition.line

    def judge(self, rules: Rules) -> Fault | None:
        first, *others = (self._value(side, rules) for side in self.condition.sides)
        if all(rules.same(first, other) for other in others or [True]):
            return None
        answer = f"its left side is {rules.show(first)}" if others else ""
        return Fault(self.line, "wrong", "this side condition does not hold", "", answer)

    @staticmethod
    def _value(side: object, rules: Rules) -> object:
        def value(point: Point) -> object:
            found = rules.value(point)
            return found[0] if isinstance(found, tuple) else found

        if not isinstance(side, Computed):
            return side
        σ = side.point.state
        for x, point in side.unknowns.items():
            if not isinstance(known := value(point), int):
                return known
            σ = σ.set(x, known)
        return value(Point(side.point.term, σ))


def why_no_step(rules: Rules, source: Point) -> str:
    match rules.small.normal_form(source.term, source.state, 0):
        case Done():
            return "the run has finished, so no rule applies"
        case Aborted():
            return "no rule leaves abort"
        case stuck:
            return f"the run is stuck, since {stuck.reason}"


def named(
    rules: Rules, line: int, names: Names, fired: Sequence[str], source: Term, target: object
) -> Fault | None:
    """What is wrong with the names that are given for a step that is right."""
    after = target if isinstance(target, Term) else source
    right = listed(rules.language.notation.labels(fired, source, after))
    if wrong := rules.namer.wrong(names, fired, source, after):
        return misnamed(names.line, wrong, right)
    if rules.namer.is_missing(names, fired[0].startswith("B-")):
        return Fault(
            line, "rule", "the exercise asks for the rule's name here", "", f"it is by {right}"
        )
    return None


def misnamed(line: int, wrong: Iterable[str], right: str) -> Fault:
    hint = f"it is not by {', '.join(brief(name, 30) for name in unique(wrong))}"
    what = "the step is right, and the rule's name is not"
    return Fault(line, "rule", what, hint, f"it is by {right}")


def listed(names: Iterable[str]) -> str:
    return brief(", ".join(names), 300)
