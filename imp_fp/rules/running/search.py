"""The search for derivations: depth first, in the order of the rules, on a stack of its own.

A goal is remembered with its answers so far, and with the attempts that may give more. So two rules
that ask for the same premise share its work, and a goal that needs itself is seen to.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Final, NamedTuple

from imp_fp.core.cycles import Brent
from imp_fp.core.limits import IN_BROWSER, NEVER
from imp_fp.core.outcomes import Watch, report
from imp_fp.rules.nodes import Node
from imp_fp.rules.reading.grammar import Relation
from imp_fp.rules.running.compiling import Values, is_computed
from imp_fp.rules.running.fuel import PastLimit, Tank, Undefined
from imp_fp.rules.running.plans import Ask, Plan, Split, Test

MAX_DEPTH: Final = 200 if IN_BROWSER else 200_000
_LARGEST_IN_BROWSER: Final = 2000
_REMEMBERED: Final = 4096
"""Goals, beside those that are under way or that a rule waits for."""
_SIDE_BY_SIDE: Final = 8
"""How many attempts at one goal are taken as far as known answers allow."""


class Answer(NamedTuple):
    """The result of a goal, with its derivation."""

    goal: Node
    result: Node
    plan: Plan
    values: Values
    above: tuple[Answer, ...]
    """One for each `Ask` of the plan."""


class Attempt:
    """A rule on its way. It has come to the step `at`, which may wait for an answer of `needs`."""

    __slots__ = ("above", "at", "needs", "plan", "seen", "values")

    def __init__(
        self, plan: Plan, values: Values, at: int = 0, above: tuple[Answer, ...] = ()
    ) -> None:
        self.plan, self.values, self.at, self.above = plan, values, at, above
        self.needs: Goal | None = None
        self.seen = 0


class Goal:
    __slots__ = (
        "answers",
        "attempts",
        "checks",
        "depth",
        "failed",
        "key",
        "loop",
        "low",
        "rounds",
        "term",
    )

    def __init__(self, key: tuple[Relation, Node, Plan | None], attempts: list[Attempt]) -> None:
        self.key, self.term = key, key[1]
        self.attempts = attempts
        """The next one to try is the last."""
        self.answers: list[Answer] = []
        self.failed: list[Attempt] = []
        self.depth = -1
        """Its place on the stack, while it is under way."""
        self.low = NEVER
        """The least depth of a goal under way that it has needed."""
        self.loop: Node | None = None
        """A goal that has needed itself, on the way to this one."""
        self.rounds: tuple[Brent[object], int] | None = None
        self.checks: tuple[tuple[Ask, Plan], ...] = ()
        """Where it has become its last premise: a watch for cycles, and what a result must fit."""


class RuleSet:
    """The plans of a language, with those that may fit a goal looked up by its outermost forms."""

    def __init__(self, plans: Iterable[Plan]) -> None:
        self.plans = tuple(plans)
        self._index: dict[object, Sequence[Plan]] = {}

    def candidates(self, relation: Relation, goal: Node) -> Sequence[Plan]:
        """The last rule comes first."""
        key = relation, goal.form, *[part.form for part in goal.parts]
        if key not in self._index:
            own = (plan for plan in reversed(self.plans) if plan.relation is relation)
            self._index[key] = [plan for plan in own if _may_fit(plan.goal, goal, 1)]
        return self._index[key]


def _may_fit(pattern: Node, term: Node, depth: int) -> bool:
    if pattern.form.role == "letter":
        return term.form.role != "term" or any(own & pattern.sorts for own, _ in term.form.members)
    pairs = zip(pattern.parts, term.parts, strict=False) if depth else ()
    return is_computed(pattern) or (
        pattern.form is term.form and all(_may_fit(p, t, 0) for p, t in pairs)
    )


class Search:
    """Its methods raise `PastLimit`. Without `derives`, an answer has only its result."""

    def __init__(
        self, rules: RuleSet, tank: Tank, derives: bool = True, watch: Watch | None = None
    ) -> None:
        self._rules, self.tank, self._derives, self._watch = rules, tank, derives, watch
        self._known: dict[object, Goal] = {}
        self._stack: list[Goal] = []

    def answers(self, relation: Relation, term: Node) -> Iterator[Answer]:
        goal, n = self.goal(relation, term), 0
        while answer := self.answer(goal, n):
            yield answer
            n += 1

    def goal(self, relation: Relation, term: Node, without: Plan | None = None) -> Goal:
        key = relation, term, without
        if (goal := self._known.get(key)) is not None:
            return goal
        tank, attempts = self.tank, []
        tank.spend(1)
        if IN_BROWSER and term.size > _LARGEST_IN_BROWSER:
            raise PastLimit(f"a goal grew past the limit of {_LARGEST_IN_BROWSER:,} nodes")
        for plan in self._rules.candidates(relation, term):
            values = plan.blank.copy()
            values[0] = tank
            if plan is not without and plan.fits(term, values):
                attempts.append(Attempt(plan, values))
        if len(self._known) > _REMEMBERED + 2 * len(self._stack):
            self._known = {own.key: own for own in self._stack}
            report(self._watch, tank.spent, len(self._stack))
        self._known[key] = goal = Goal(key, attempts)
        return goal

    def answer(self, root: Goal, n: int = 0) -> Answer | None:
        """Its n-th, counted from 0. The earlier ones must have been asked for."""
        stack = self._stack = [root] if n == len(root.answers) and root.attempts else []
        root.depth = len(stack) - 1
        while stack:
            goal = stack[-1]
            if (needed := self._work_on(goal)) is not None:
                if len(stack) >= MAX_DEPTH:
                    raise PastLimit(
                        f"unfinished goals piled up past the limit of {MAX_DEPTH:,} levels"
                    )
                needed.depth = len(stack)
                stack.append(needed)
                continue
            stack.pop()
            if goal.low < goal.depth:  # elsewhere, with that goal not under way, it may have more
                self._known.pop(goal.key, None)
                stack[-1].low = min(stack[-1].low, goal.low)
            goal.depth = -1
        return root.answers[n] if n < len(root.answers) else None

    def _work_on(self, goal: Goal) -> Goal | None:
        """Until it has one more answer, has no more, or waits for the goal that is returned."""
        attempts, kind = goal.attempts, goal.key[0].kind
        most = 1 if kind == "small step" else _SIDE_BY_SIDE
        while attempts:
            held: list[Attempt] = []
            while attempts and len(held) < most:
                attempt = attempts.pop()
                if self._advance(attempt, goal):
                    held.append(attempt)
                elif not goal.answers and len(goal.failed) < 32:
                    goal.failed.append(attempt)
            if not held:
                break
            attempts += reversed(held)
            first = held[0]
            if (needed := first.needs) is None:
                attempts.pop()
                if self._conclude(first, goal):
                    if kind == "function":  # the first equation that fits applies
                        attempts.clear()
                    break
            elif self._derives or len(attempts) > 1 or not self._becomes(goal, first, needed):
                return needed
        return None

    def _advance(self, attempt: Attempt, goal: Goal) -> bool:
        """Take it as far as known answers allow. It is false if the rule has failed."""
        steps, values = attempt.plan.steps, attempt.values
        try:
            while attempt.at < len(steps):
                step = steps[attempt.at]
                if type(step) is Ask:
                    needed = attempt.needs = attempt.needs or self.goal(
                        step.relation, step.goal(values), step.without
                    )
                    if attempt.seen == len(needed.answers):
                        return self._can_wait(goal, needed)
                    if not self._take(attempt, step, needed, goal):
                        return False
                elif type(step) is Test:
                    if not step.holds(values):
                        return False
                elif isinstance(step, Split):
                    ways = step.ways(values)
                    goal.attempts += [
                        Attempt(attempt.plan, own, attempt.at + 1, attempt.above)
                        for own in ways[:0:-1]
                    ]
                    if not ways:
                        return False
                    values = attempt.values = ways[0]
                attempt.at += 1
        except Undefined:
            return False
        return True

    @staticmethod
    def _can_wait(goal: Goal, needed: Goal) -> bool:
        if needed.depth >= 0:
            goal.low, goal.loop = min(goal.low, needed.depth), goal.loop or needed.term
            return False
        if not needed.attempts and not needed.answers:
            goal.loop = goal.loop or needed.loop
        return bool(needed.attempts)

    def _take(self, attempt: Attempt, step: Ask, needed: Goal, goal: Goal) -> bool:
        """Go on with the premise's next answer, and leave an attempt behind for any further one."""
        answer = needed.answers[attempt.seen]
        if needed.attempts or attempt.seen + 1 < len(needed.answers):
            later = Attempt(attempt.plan, attempt.values.copy(), attempt.at, attempt.above)
            later.needs, later.seen = needed, attempt.seen + 1
            goal.attempts.append(later)
        if attempt.seen:
            self.tank.spend(1)
        if not step.fits(answer.result, attempt.values):
            return False
        attempt.needs, attempt.seen = None, 0
        if self._derives:
            attempt.above += (answer,)
        return True

    def _conclude(self, attempt: Attempt, goal: Goal) -> bool:
        """Whether that gives a new answer. Two rules may take the same small step."""
        plan = attempt.plan
        try:
            result = plan.result(attempt.values)
        except Undefined:
            goal.failed.append(attempt)
            return False
        if goal.checks and not all(ask.fits(result, own.blank.copy()) for ask, own in goal.checks):
            return False
        if goal.answers:
            self.tank.spend(len(goal.answers) // 32)
            is_small = plan.relation.kind == "small step"
            for other in goal.answers:
                if other.result == result and (
                    not is_small or _rules_of(other) == _rules_of(attempt)
                ):
                    return False
        goal.answers.append(Answer(goal.term, result, plan, attempt.values, attempt.above))
        goal.failed.clear()
        return True

    def _becomes(self, goal: Goal, attempt: Attempt, needed: Goal) -> bool:
        """A goal whose one attempt waits for its last premise takes that premise's place."""
        step = attempt.plan.steps[attempt.at]
        is_untouched = not needed.answers and all(
            not own.at and not own.needs for own in needed.attempts
        )
        if not (type(step) is Ask and step.is_last and is_untouched) or goal.answers:
            return False
        brent, rounds = goal.rounds or (Brent(), 0)
        goal.rounds, goal.term = (brent, rounds + 1), needed.term
        goal.checks += ((step, attempt.plan),) * ((step, attempt.plan) not in goal.checks)
        goal.failed.clear()
        goal.attempts[:] = [Attempt(own.plan, own.values.copy()) for own in needed.attempts]
        if brent.is_repeat(rounds, needed.term):
            goal.attempts.clear()
            goal.loop = needed.term
        return True


def _rules_of(derivation: Answer | Attempt) -> list[Plan]:
    return [derivation.plan, *(answer.plan for answer in derivation.above)]
