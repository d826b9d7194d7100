"""What written work asserts. Each claim is judged alone, so one slip costs one line."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Protocol, TypeAlias, TypeVar

from toolz import unique

from imp_fp.checking.verdicts.differences import difference
from imp_fp.checking.report import Fault
from imp_fp.checking.rules import Rules
from imp_fp.checking.formulas.written import Names
from imp_fp.checking.work import Computed, Condition, Point, Unconfirmed, Unknown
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


def is_finding(fault: Fault | None) -> bool:
    return fault is not None and fault.kind != "unchecked"


Judge: TypeAlias = Callable[[Claim | Fault], Fault | None]
"""It remembers its verdicts."""

R = TypeVar("R")


def fewest_findings(
    readings: Iterable[R], claims: Callable[[R], Sequence[Claim | Fault]], judge: Judge
) -> R:
    """Of several ways to read the same work, the first that has the fewest and the mildest."""
    tried = []
    for reading in readings:
        judged = [(claim, fault) for claim in claims(reading) if (fault := judge(claim))]
        kinds = [fault.kind for _, fault in judged]
        findings = len(kinds) - kinds.count("unchecked")
        tried.append(((findings, findings > kinds.count("rule"), len(kinds)), reading))
        if not findings and all(claim is fault for claim, fault in judged):
            break  # what is left is not checked in any reading
    return min(tried, key=lambda pair: pair[0])[1]


@dataclass(frozen=True)
class Unsure:
    """A claim that may have been misread. If it fails, it is not called a mistake."""

    claim: Claim
    doubt: str

    @property
    def line(self) -> int:
        return self.claim.line

    def judge(self, rules: Rules) -> Fault | None:
        return verdict(self.claim, rules) and Fault(self.line, "unchecked", self.doubt)


def unsure(claim: Claim, doubt: str) -> Claim:
    return Unsure(claim, doubt) if doubt else claim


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
        for sides in reversed(self.condition.readings):
            first, *others = (self._value(side, rules) for side in sides)
            if all(rules.same(first, other) for other in others or [True]):
                return None
        if self.condition.doubt:
            return Fault(self.line, "unchecked", self.condition.doubt)
        answer = f"its left side is {rules.show(first)}" if others else ""
        return Fault(self.line, "wrong", "this side condition does not hold", "", answer)

    @staticmethod
    def _value(side: object, rules: Rules) -> object:
        def value(point: Point) -> object:
            if not isinstance(result := rules.evaluate(point), tuple):
                raise Unknown(f"`{brief(point.term)}` has no value: {result}")
            found = result[0]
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
            return "abort has no next step"
        case stuck:
            return f"the run is stuck, since {stuck.reason}"


def named(
    rules: Rules, line: int, names: Names, fired: Sequence[str], source: Term, target: object
) -> Fault | None:
    """What is wrong with the names that are given for a step that is right."""
    after = target if isinstance(target, Term) else source
    right = listed(rules.language.notation.labels(fired, source, after))
    if wrong := rules.namer.wrong(names, fired, source, after):
        return replace(
            misnamed(names.line, wrong, right), is_sure=any(map(rules.namer.is_rule, wrong))
        )
    if rules.namer.is_missing(names, fired[0].startswith("B-")):
        what = "the exercise asks for the rule's name here"
        return Fault(line, "rule", what, "", f"it is by {right}", is_sure=not names)
    return None


def misnamed(line: int, wrong: Iterable[str], right: str) -> Fault:
    hint = f"it is not by {', '.join(brief(name, 30) for name in unique(wrong))}"
    what = "the step is right, and the rule's name is not"
    return Fault(line, "rule", what, hint, f"it is by {right}")


def listed(names: Iterable[str]) -> str:
    return brief(", ".join(names), 300)
