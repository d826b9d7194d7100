"""What share of an answer's steps or nodes is present and right.

The verdicts are the checker's. Here they are counted, from the start of the exercise on.
"""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from itertools import islice
from typing import Final

from imp_fp.assignments.questions.models import MAX_ANSWER, nodes_of
from imp_fp.checking.formulas.written import Names
from imp_fp.checking.marking import Marking
from imp_fp.checking.report import Fault, Unchecked
from imp_fp.checking.rules import LOOK_AHEAD, Rules
from imp_fp.checking.verdicts.derivations import OfAnyRule, OfNode
from imp_fp.checking.verdicts.judging import Unsure, verdict
from imp_fp.checking.verdicts.steps import Evaluates, GoesOn, ManySteps, OneStep
from imp_fp.checking.work import Node, Point, Run, Unconfirmed
from imp_fp.core.big.application import Application
from imp_fp.core.derivation import Derivation
from imp_fp.core.printing import brief
from imp_fp.core.recursion import Recursion, recurse
from imp_fp.core.small.rules import Under, alternatives
from imp_fp.core.small.trace import Trace
from imp_fp.core.terms import Term

MISNAMED: Final = 0.5
"""What a right step is worth if its rule's name is wrong or missing."""


_UNLINKED: Final = "this earns no points, since it is not linked to the start of the exercise"
_SHORTER: Final = "this slip makes the run shorter, so the steps that it leaves out earn no points"


def share(model: Trace[Term] | Derivation, marking: Marking) -> tuple[float, list[Unchecked]]:
    """From 0 to 1; and each reason why that may be unfair."""
    if marking.report.ok and not marking.report.unchecked:
        return 1, []
    if (start := marking.plan.start) is None:  # not even the page could be read
        return 0, []
    try:
        if isinstance(model, Derivation):
            earned, whole, doubts = _Nodes(marking, model.conclusion.arrow == "→").counted(
                start, len(nodes_of(model))
            )
        else:
            earned, whole, doubts = _Steps(marking, start, model.fuel or MAX_ANSWER).counted()
        marking.rules.budget.spend(0)  # a count that ran out of it on the way means nothing
    except Unconfirmed as why:
        return 0, [Unchecked(answer.line, str(why)) for answer in marking.plan.answers[:1]]
    return max(min(earned, whole if marking.report.ok else whole - MISNAMED), 0) / whole, doubts


def _worth(fault: Fault | None) -> float:
    return 1 if fault is None else MISNAMED if fault.kind == "rule" else 0


def _is_near(rules: Rules, written: Point, meant: Point) -> bool:
    """Whether one slip can make the difference: it is in the store, or in a part of the term."""
    if rules.same(written.term, meant.term):
        return True
    ours, theirs = (
        re.findall(r"[^\W\dλ]+|\d+|[^\w\s().]", brief(p.term, 2000)) for p in (written, meant)
    )
    matcher = SequenceMatcher(None, ours, theirs, False)
    is_a_part = sum(
        block.size for block in matcher.get_matching_blocks() if block.size > 1
    ) >= 0.8 * len(ours)
    is_alike = max(len(ours), len(theirs)) <= 3 or matcher.ratio() >= 0.6 or is_a_part
    return is_alike and rules.same(written.state, meant.state)


class _Points:
    """A set of configurations, which are the same as the checker has it."""

    def __init__(self, rules: Rules) -> None:
        self._rules = rules
        self._known: dict[Hashable, list[Point]] = {}

    def __contains__(self, point: Point) -> bool:
        known = self._known.get(self._rules.key(point.term), [])
        return any(self._rules.same(point, other) for other in reversed(known))

    def add(self, point: Point) -> bool:
        """False if it was there before."""
        if is_new := point not in self:
            self._known.setdefault(self._rules.key(point.term), []).append(point)
        return is_new


class _Steps:
    def __init__(self, marking: Marking, start: Point, most: int) -> None:
        """`most` is the number of steps that are asked for, if the run has as many."""
        self._marking, self._rules, self._start, self._most = marking, marking.rules, start, most

    def counted(self) -> tuple[float, int, list[Unchecked]]:
        """Up to the first slip, a run earns its progress. After it, each right step earns one."""
        rules, linked, taken = self._rules, _Points(self._rules), _Points(self._rules)
        linked.add(last := self._start)
        before = after = slips = unlinked = 0
        lost, meant = 0.0, list[Point]()
        for claim, worth, is_reached in self._claims():
            if claim.source not in linked:
                unlinked = unlinked or (claim.line if worth else 0)
                continue
            is_step = isinstance(claim, OneStep)
            if is_step and not worth and self._differs_in_the_store(claim):
                is_reached = False  # though a later round of a loop may have that store
            if (
                is_step
                and not worth
                and any(rules.same(p, claim.target) for p in self._next(meant))
            ):
                worth = is_reached = True  # the line above has a slip, and it is not carried on
            meant = [] if is_reached else self._next([claim.source]) if is_step else [claim.source]
            if is_reached or any(_is_near(rules, claim.target, point) for point in meant):
                linked.add(claim.target)
            covered = self._covered(claim) if is_step and is_reached and not worth else 1
            worth = worth or covered > 1
            if is_step and worth and taken.add(claim.source):
                if not slips and rules.same(claim.source, last):
                    covered = min(covered, max(self._most - before, 1))
                    before, last, lost = before + covered, claim.target, lost + covered - worth
                else:
                    after, slips, lost = after + 1, slips + covered - 1, lost + 1 - worth
            elif not (is_step and worth) and not rules.same(claim.source, claim.target):
                slips += 1
        left = self._length(last, taken if not after and not slips else None)
        whole = min(self._length(self._start), before + left, self._most)
        if before + left > self._most:
            left = max(self._most - before, 0)
        faults = {finding.kind: finding.line for finding in reversed(self._marking.report.findings)}
        is_shorter = after and after + slips < left and faults.keys() <= {"wrong", "rule"}
        doubts = [Unchecked(unlinked, _UNLINKED)] if unlinked else []
        doubts += [Unchecked(faults["wrong"], _SHORTER)] if is_shorter and "wrong" in faults else []
        return max(whole - left, 0) + min(after, max(left - slips, 0)) - lost, whole, doubts

    def _differs_in_the_store(self, claim: OneStep | ManySteps | GoesOn) -> bool:
        """From the next step, and only there."""
        same, target = self._rules.same, claim.target
        alike = [p for p in self._next([claim.source]) if same(p.term, target.term)]
        return bool(alike) and not any(same(p, target) for p in alike)

    def _covered(self, claim: OneStep | ManySteps | GoesOn) -> int:
        """The steps of an arrow that skips some. One from the start to the end is a bare result."""
        rules, fault = self._rules, self._marking.judge(claim)
        if fault is None or fault.kind != "skipped":
            return 1
        if rules.same(claim.source, self._start) and not rules.can_step(claim.target):
            return 1
        found = rules.search(claim.source, claim.target, LOOK_AHEAD)
        return found[0] if found else 1

    def _claims(self) -> Iterator[tuple[OneStep | ManySteps | GoesOn, float, bool]]:
        """Each with what it is worth as a step, and whether its source leads to its target."""
        for answer in self._marking.plan.answers:
            entries = answer.piece.entries if isinstance(answer.piece, Run) else []
            names = {entry.line for entry in entries if entry.side and entry.side.is_only_a_name}
            for whole in answer.claims:
                claim = whole.claim if isinstance(whole, Unsure) else whole
                if isinstance(claim, OneStep | ManySteps | GoesOn):
                    fault = self._marking.judge(whole)
                    is_reached = fault is None or fault.kind in ("rule", "skipped", "unreadable")
                    yield claim, _worth(fault) * (claim.line not in names), is_reached

    def _next(self, points: list[Point]) -> list[Point]:
        found: list[Point] = []
        with suppress(Unconfirmed):
            found += islice((step.target for p in points for step in self._rules.steps(p)), 100)
        return found

    def _length(self, source: Point, taken: _Points | None = None) -> int:
        """The steps up to the end of the run, or until it comes back to a configuration."""
        seen, n = _Points(self._rules), 0
        with suppress(Unconfirmed):
            for n, point in enumerate(islice(self._rules.path(source), self._most + 1)):
                if not seen.add(point) or (taken and point in taken):
                    return n
        return n


@dataclass
class _Nodes:
    marking: Marking
    is_small: bool
    slips: int = 0
    worths: dict[Node, float] = field(default_factory=dict)
    """Of each node that is linked to the start, with all that stands above it."""

    def __post_init__(self) -> None:
        claims = [claim for claim in self.marking.plan.claims if isinstance(claim, OfNode)]
        self.instances = {c.node: c.claim for c in claims if isinstance(c.claim, OfAnyRule)}
        self.faults = {claim.node: self.marking.judge(claim) for claim in claims}
        self.rules = self.marking.rules

    def counted(self, start: Point, whole: int) -> tuple[float, int, list[Unchecked]]:
        """Of several trees for the start, the best counts."""
        trees = [
            a
            for a in self.marking.plan.answers
            if a.form == ("one-step" if self.is_small else "big-step")
        ]
        earned, has_start = 0.0, False
        for tree in trees:
            is_start = tree.first is None or self.rules.same(tree.first, start)
            if isinstance(root := tree.piece, Node) and is_start:
                self.slips, has_start = 0, True
                worth = recurse(self._worth(root, start, True))
                earned = max(earned, min(worth, whole - self.slips))
        return (
            earned,
            whole,
            [Unchecked(tree.line, _UNLINKED) for tree in trees[:1] if not has_start],
        )

    def _worth(self, node: Node, goal: Point, is_root: bool = False) -> Recursion[float]:
        """`goal` is what the rule below it asks for."""
        node = node.derived_at or node
        if node in self.worths:
            return self.worths[node]
        self.worths[node], above = 0, 0.0
        source, slips = self._source(node, goal) or goal, self.slips
        for premise, asked in self._premises(node, source):
            above += yield self._worth(premise, asked)
        fault, is_asked_for = self.faults.get(node), self.rules.same(source, goal)
        own = _worth(fault) if node in self.faults else 0
        lacks_premise = fault is not None and fault.kind == "unfinished"
        is_not_at_fault = self.slips > slips or (lacks_premise and (above or not is_root))
        if not own and is_not_at_fault and self._is_true(node, source):
            own = 1
        self.slips += not (own and is_asked_for)
        self.worths[node] = above + own * is_asked_for
        return self.worths[node]

    def _source(self, node: Node, goal: Point) -> Point | None:
        """Its left side, as a term of the goal's sort if it can be one."""
        if node.judgement is None:
            return None
        points = [*map(node.judgement[0].point, node.judgement[0].readings)]
        return next((point for point in points if point.term.sort == goal.term.sort), points[0])

    def _result(self, node: Node, source: Point) -> object:
        if node.judgement is None:
            return None
        left, _, right = node.judgement
        sort = next((n for n in left.readings if left.point(n).term.sort == source.term.sort), 0)
        return right.result(self.rules.language.results[sort], source.state)

    def _is_true(self, node: Node, source: Point) -> bool:
        if self.instances:
            return node in self.instances and self.instances[node].is_true()
        if self.is_small:
            target = node.judgement and node.judgement[2]
            return bool(target) and any(
                target and self.rules.may_be(target, s.target) for s in self.rules.steps(source)
            )
        claim = Evaluates(node.line, source, self._result(node, source), Names(), False)
        return verdict(claim, self.rules) is None

    def _premises(self, node: Node, source: Point) -> list[tuple[Node, Point]]:
        """Those that its rule asks for, each with that goal. A side condition is no node."""
        if self.rules.language.has_own_grammar:
            return self.instances[node].asked_for() if node in self.instances else []
        if self.is_small:
            return self._of_a_small_step(node, source)
        exact = {premise for premise, _ in self._matched(node.premises, source, [])}
        spare = [premise for premise in node.premises if premise not in exact]
        found = self._matched(node.premises, source, spare)
        return [
            (p, goal) for p, goal in found if not self.rules.big.is_aside(source.term, goal.term)
        ]

    def _of_a_small_step(self, node: Node, source: Point) -> list[tuple[Node, Point]]:
        options = alternatives(self.rules.small.rules(source.term, source.state))
        goals = [
            Point(r.premise, r.scope.inner if r.scope else source.state)
            for r in options
            if isinstance(r, Under)
        ]
        pairs = [(p, goal, self._source(p, goal)) for p in node.premises for goal in goals]
        near = sorted(
            (t for t in pairs if t[2] and _is_near(self.rules, t[2], t[1])),
            key=lambda t: not self.rules.same(t[2], t[1]),
        )
        return [(premise, goal) for premise, goal, _ in near[:1]]

    def _matched(
        self, premises: list[Node], source: Point, spare: list[Node]
    ) -> list[tuple[Node, Point]]:
        """One of the `spare` ones may stand for a goal that it misses by a slip."""
        rules, unused, found = self.rules, [*premises], []
        with suppress(Unconfirmed):
            rule = Application(rules.big.rules, source.term, source.state)
            while unused and rule.goal is not None:
                goal, result = Point(*rule.goal), None
                written = {premise: self._source(premise, goal) for premise in unused}
                fitting = [p for p, own in written.items() if rules.same(own, goal)] or [
                    p
                    for p, own in written.items()
                    if p in spare and (not own or _is_near(rules, own, goal))
                ]
                for premise in fitting[:1]:
                    unused.remove(premise)
                    found.append((premise, goal))
                    result = self._result(premise, goal)
                rule.answer(rules.value(goal) if result is None else result)
        return found
