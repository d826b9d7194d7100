"""Marking a trace. Each line is judged from the one above it, as that one is written."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

from imp_fp.checking.claims import Claim, Starts, listed, misnamed, why_no_step
from imp_fp.checking.differences import difference, distance
from imp_fp.checking.lines import Arrow
from imp_fp.checking.report import Fault
from imp_fp.checking.rules import LOOK_AHEAD, PastLimit, Rules, Step
from imp_fp.checking.sides import Point, Side
from imp_fp.checking.stores import Unreadable
from imp_fp.checking.work import Work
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


@dataclass(frozen=True)
class _Entry:
    line: int
    arrow: Arrow | None
    text: str
    names: Names


def claims(work: Work) -> Iterator[Claim | Fault]:
    entries, dangling = _entries(work)
    read = [*_sides(work, entries)]
    sorts = Counter(sort for side in read if isinstance(side, Side) for sort in side.readings)
    sort = min(sorts, key=lambda sort: (-sorts[sort], sort), default=0)
    results = work.sides.names.language.results
    above, ended = work.start, False
    for i, (entry, side) in enumerate(zip(entries, read, strict=True)):
        arrow, line = entry.arrow, entry.line
        here = side.point(sort) if isinstance(side, Side) else None
        if isinstance(side, Unreadable):
            yield from (Fault(line, "unreadable", message) for message in side.args)
        elif ended:
            yield Fault(line, "wrong", "nothing follows the result of a big step")
        elif above is None:
            if i == 0 and arrow is not None:
                yield Fault(line, "unreadable", "the first arrow has nothing before it")
        elif here is None:
            before = read[i - 1] if i else None
            kind = results[before.sort(sort) if isinstance(before, Side) else 0]
            value = work.sides.value(entry.text, above.state, kind)
            yield Evaluates(line, above, value, entry.names)
        elif arrow is None:
            yield Restates(line, above, here) if i else Starts(line, here, above)
        elif arrow.steps == 1:
            yield OneStep(line, above, here, entry.names)
        else:
            yield ManySteps(line, above, here, entry.names, arrow.steps)
        above, ended = here, side is None
    if not entries:
        yield from (Fault(line, "unreadable", "an arrow stands alone") for line in dangling[:1])
    elif above is not None:
        yield Ends(entries[-1].line, above, bool(dangling))


def _entries(work: Work) -> tuple[list[_Entry], list[int]]:
    """The configurations, each with the arrow before it; and the line of an arrow left over."""
    entries: list[_Entry] = []
    arrow, arrow_line, names = None, 0, Names(0, ())
    for line in work.lines:
        named = max((i for i, part in enumerate(line.parts) if isinstance(part, Arrow)), default=0)
        for i, part in enumerate(line.parts or [""]):
            if line.rules and i == named:
                names = Names(line.number, line.rules)
            if isinstance(part, str):
                entries.append(_Entry(line.number, arrow, part, names))
                arrow, names = None, Names(0, ())
            elif arrow is not None and (
                i or arrow != part
            ):  # one may end a line and start the next
                entries.append(_Entry(line.number, arrow, "", names))
                arrow = part
            else:
                arrow, arrow_line = part, line.number
    return entries, [] if arrow is None else [arrow_line]


def _sides(work: Work, entries: list[_Entry]) -> Iterator[Side | Unreadable | None]:
    """None stands for the result of a big step."""
    state = work.state
    for entry in entries:
        try:
            if not entry.text:
                raise Unreadable("a configuration is missing")
            if entry.arrow is not None and entry.arrow.big:
                work.sides.result(entry.text, state)
                yield None
            else:
                side = work.sides.configuration(entry.text, state)
                state = side.state
                yield side
        except Unreadable as unreadable:
            yield unreadable
