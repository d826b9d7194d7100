"""From a tree to its claims, as small steps or as big steps."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise
from typing import Protocol, runtime_checkable

from imp_fp.checking.verdicts.judging import Claim, Holds, Judge, fewest_findings, unsure
from imp_fp.checking.verdicts.instances import BigInstance, ClosureInstance, SmallInstance, Written
from imp_fp.checking.verdicts.differences import difference
from imp_fp.checking.report import Fault
from imp_fp.checking.rules import LOOK_AHEAD, Rules
from imp_fp.checking.verdicts.steps import Evaluates, ManySteps, OneStep
from imp_fp.checking.work import Node, Point, Unconfirmed
from imp_fp.core.config import ABORT, End
from imp_fp.core.numerals import count
from imp_fp.core.terms import children


@dataclass(frozen=True)
class NoGap:
    """Of several small-step derivations, none leaves out steps after the one before it."""

    line: int
    last: Point
    source: Point
    must_go_on: bool
    """Whether it is about the same exercise, until that run has finished."""

    def judge(self, rules: Rules) -> Fault | None:
        if rules.same(self.last, self.source):
            return None
        with suppress(Unconfirmed):
            if found := rules.search(self.last, self.source, LOOK_AHEAD):
                return Fault(
                    self.line, "skipped", f"{count(found[0], 'step')} left out before this"
                )
        if self.must_go_on and rules.can_step(self.last):
            hint = difference(rules, self.source, self.last)
            return Fault(self.line, "wrong", "this does not start where the step above ended", hint)
        return None


@dataclass(frozen=True)
class OfNode:
    """What one node of a tree claims."""

    node: Node
    claim: Claim

    @property
    def line(self) -> int:
        return self.claim.line

    def judge(self, rules: Rules) -> Fault | None:
        return self.claim.judge(rules)


@runtime_checkable
class OfAnyRule(Protocol):
    """The claim of a node in a language whose rules may overlap."""

    def is_true(self) -> bool: ...

    def asked_for(self) -> list[tuple[Node, Point]]: ...


def gaps(roots: list[Node], must_go_on: bool) -> Iterator[Claim]:
    for before, root in pairwise(roots):
        if (
            before.judgement
            and root.judgement
            and "big" not in (before.judgement[1].means, root.judgement[1].means)
        ):
            yield NoGap(
                root.line, before.judgement[2].point(), root.judgement[0].point(), must_go_on
            )


def claims(
    root: Node, rules: Rules, judge: Judge, derived: bool, prefers_big: bool = False
) -> tuple[bool, int, list[Claim | Fault]]:
    """Whether it is a big-step tree, its sort, and its claims. One not `derived` need only be true.

    Where its arrows or its term can be read in two ways, it is the one that has fewer findings.
    """
    meanings = [node.judgement[1].means for node, _ in root.walk() if node.judgement]
    means = meanings[0] if meanings else "small"
    kinds = [means == "big"]
    if means == "either" and _may_be_big(root, rules):
        kinds = [prefers_big, not prefers_big]
    usual = sort_of(root, None) if root.judgement else 0
    sorts = [
        usual,
        *(sort for sort in (root.judgement[0].readings if root.judgement else ()) if sort != usual),
    ]
    readings = (
        (big, sort, [*_claims(root, big, sort, rules, derived)]) for sort in sorts for big in kinds
    )
    return fewest_findings(readings, lambda reading: reading[2], judge)


def _may_be_big(root: Node, rules: Rules) -> bool:
    """Not where it concludes with what no big step gives, such as a command that is left to run."""
    written = _written(root, sort_of(root, None) if root.judgement else 0, True, rules)
    return written is None or written.target is not None


def _claims(
    root: Node, big: bool, sort: int, rules: Rules, derived: bool
) -> Iterator[Claim | Fault]:
    nodes = [*root.walk()]
    written = {
        node: _written(node, sort_of(node, below) if below and node.judgement else sort, big, rules)
        for node, below in nodes
    }
    for node, below in nodes:
        yield from node.notes
        yield from map(Holds, node.conditions)
        if (own := written[node]) is None:
            continue
        premises = [
            (p.line, found)
            for p in node.premises
            if (found := written[p]) and found.target is not None
        ]
        under = written[below] if below else None
        is_condition = (
            own.big
            and under is not None
            and (not under.big or rules.big.is_aside(under.source.term, own.source.term))
        )
        need_only_be_true = not derived or node.derived_at is not None
        claim: Claim
        if own.target is None:
            yield Fault(node.line, "wrong", "this is not the kind of result that the left side has")
            continue
        if own.big and not node.premises and (is_condition or need_only_be_true):
            claim = Evaluates(node.line, own.source, own.target, node.names, False)
        elif isinstance(own.target, Point) and not own.big and need_only_be_true:
            steps = node.line, own.source, own.target, node.names
            claim = OneStep(*steps) if own.steps == 1 else ManySteps(*steps, own.steps)
        elif len(premises) == len(node.premises):
            instance = (
                BigInstance if own.big else SmallInstance if own.steps == 1 else ClosureInstance
            )
            claim = instance(node.line, node.names, own, tuple(premises))
        else:
            continue
        yield OfNode(node, unsure(claim, node.doubt))


def _written(node: Node, sort: int, big: bool, rules: Rules) -> Written | None:
    if node.judgement is None:
        return None
    source, arrow, target = node.judgement
    big = arrow.means == "big" or (big and arrow.steps == 1)
    if big:
        return Written(
            source.point(sort), True, target.result(rules.language.results[sort], source.state)
        )
    return Written(source.point(sort), False, target.point(sort), arrow.steps)


def sort_of(node: Node, below: Node | None) -> int:
    """Where a text has two readings: the one that is part of the conclusion, or fits the target."""
    assert node.judgement is not None
    source, _, target = node.judgement
    if len(source.readings) == 1:
        return min(source.readings)
    wholes = below.judgement[0].readings.values() if below and below.judgement else ()
    parts = [part for whole in wholes for part in children(whole)]
    if below is None and target.point().term is ABORT:
        return max(source.readings)
    is_store = isinstance(target.point().term, End)
    return min(
        source.readings,
        key=lambda s: (
            source.readings[s] not in parts,
            not (s == 0 if is_store else s in target.readings),
        ),
    )
