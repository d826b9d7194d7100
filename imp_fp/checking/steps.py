"""What the lines of a trace claim. Each is judged from the one above, as that one is written."""

from __future__ import annotations

from collections import Counter
from contextlib import suppress
from dataclasses import dataclass

from imp_fp.checking.claims import listed, misnamed, why_no_step
from imp_fp.checking.differences import difference, distance
from imp_fp.checking.report import Fault
from imp_fp.checking.rules import LOOK_AHEAD, PastLimit, Rules, Step
from imp_fp.checking.sides import Point
from imp_fp.core.config import End
from imp_fp.core.numerals import count

_DOES_NOT_FOLLOW = "this does not follow"


@dataclass(frozen=True)
class Names:
    """The rule names given for a step, and the line that they stand on."""

    line: int
    given: tuple[str, ...]


@dataclass(frozen=True)
class OneStep:
    line: int
    source: Point
    target: Point
    names: Names

    def judge(self, rules: Rules) -> Fault | None:
        steps, right = [], []
        for step in rules.steps(self.source):
            steps.append(step)
            if rules.same(step.target, self.target):
                if not (wrong := _not_among(self.names.given, step.rules)):
                    return None
                right.append(misnamed(self.names.line, wrong, step.rules))
        if right or not rules.explains:
            return right[0] if right else Fault(self.line, "wrong", _DOES_NOT_FOLLOW)
        if not steps:
            return Fault(self.line, "wrong", _DOES_NOT_FOLLOW, why_no_step(rules, self.source))
        try:
            found = rules.search(self.source, self.target, LOOK_AHEAD)
        except PastLimit:
            return self._wrong(rules, steps, f" within the limit of {LOOK_AHEAD} configurations")
        if found is None or found[0] == 0:
            return self._wrong(rules, steps, "")
        answer = f"the next is {rules.show(steps[0].target)}, by {listed(steps[0].rules)}"
        return Fault(self.line, "skipped", f"this arrow covers {found[0]} steps", "", answer)

    def _wrong(self, rules: Rules, steps: list[Step], within: str) -> Fault:
        step = min(steps[:LOOK_AHEAD], key=lambda step: distance(rules, self.target, step.target))
        hint = f"{difference(rules, self.target, step.target)}; the step is by {listed(step.rules)}"
        answer = f"it gives {rules.show(step.target)}"
        return Fault(self.line, "wrong", _DOES_NOT_FOLLOW + within, hint, answer)


@dataclass(frozen=True)
class ManySteps:
    line: int
    source: Point
    target: Point
    names: Names
    steps: int | None

    def judge(self, rules: Rules) -> Fault | None:
        if found := rules.search(self.source, self.target, rules.fuel, self.steps):
            fired = {name.lower() for name in found[1]}
            wrong = [name for name in self.names.given if name.lower() not in fired]
            return misnamed(self.names.line, wrong, sorted(found[1])) if wrong else None
        if self.steps is None:
            return Fault(self.line, "wrong", "the line above never reaches this")
        what = f"this does not follow in {count(self.steps, 'step')}"
        with suppress(PastLimit):
            if rules.explains and (found := rules.search(self.source, self.target, rules.fuel)):
                hint = f"it takes {'more' if found[0] > self.steps else 'fewer'}"
                return Fault(self.line, "wrong", what, hint, f"it takes {found[0]:,}")
        hint = "" if self.steps else difference(rules, self.target, self.source)
        return Fault(self.line, "wrong", what, hint)


@dataclass(frozen=True)
class Evaluates:
    """A big step that ends a trace."""

    line: int
    source: Point
    value: object
    names: Names

    def judge(self, rules: Rules) -> Fault | None:
        if isinstance(self.source.term, End):
            return Fault(self.line, "wrong", _DOES_NOT_FOLLOW, why_no_step(rules, self.source))
        result = rules.evaluate(self.source)
        if not isinstance(result, tuple):
            return Fault(self.line, "wrong", f"the line above has no big step: {result}")
        if not rules.same(self.value, result[0]):
            hint = "" if self.value is None else difference(rules, self.value, result[0])
            answer = f"it gives {rules.show(result[0])}"
            return Fault(self.line, "wrong", _DOES_NOT_FOLLOW, hint, answer)
        if self.names.given:
            name = rules.last_rule(self.source)
            if wrong := _not_among(self.names.given, (name,)):
                return misnamed(self.names.line, wrong, [name])
        return None


@dataclass(frozen=True)
class Ends:
    line: int
    last: Point
    arrow_follows: bool

    def judge(self, rules: Rules) -> Fault | None:
        if not rules.can_step(self.last):
            dangling = Fault(self.line, "unreadable", "nothing follows the last arrow")
            return dangling if self.arrow_follows else None
        answer = ""
        with suppress(PastLimit):
            step = next(rules.steps(self.last))
            answer = f"it gives {rules.show(step.target)}, by {listed(step.rules)}"
        return Fault(self.line, "unfinished", "a step still applies here", "", answer)


@dataclass(frozen=True)
class Restates:
    """A configuration with no arrow before it can only say the last one again."""

    line: int
    source: Point
    target: Point

    def judge(self, rules: Rules) -> Fault | None:
        if rules.same(self.source, self.target):
            return None
        return Fault(self.line, "unreadable", "expected an arrow before this configuration")


def _not_among(given: tuple[str, ...], fired: tuple[str, ...]) -> list[str]:
    """Any of a step's rules may be named, in any order, each as often as it fires."""
    extra = Counter(map(str.lower, given)) - Counter(map(str.lower, fired))
    return [name for name in given if name.lower() in extra]
