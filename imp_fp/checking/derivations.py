"""From a tree to its claims, as small steps or as big steps."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise

from imp_fp.checking.claims import Claim, Holds
from imp_fp.checking.instances import BigInstance, ClosureInstance, SmallInstance, Written
from imp_fp.checking.report import Fault
from imp_fp.checking.rules import LOOK_AHEAD, Rules
from imp_fp.checking.steps import Evaluates, ManySteps, OneStep
from imp_fp.checking.work import Node, Point, Unconfirmed
from imp_fp.core.config import End
from imp_fp.core.numerals import count
from imp_fp.core.terms import children


@dataclass(frozen=True)
class NoGap:
    """Of several small-step derivations, none leaves out steps after the one before it."""

    line: int
    last: Point
    source: Point

    def judge(self, rules: Rules) -> Fault | None:
        if rules.same(self.last, self.source):
            return None
        with suppress(Unconfirmed):
            if found := rules.search(self.last, self.source, LOOK_AHEAD):
                return Fault(
                    self.line, "skipped", f"{count(found[0], 'step')} left out before this"
                )
        return None


def links(pieces: Iterable[object], rules: Rules) -> Iterator[tuple[Node, Node]]:
    """The trees of which the second takes the step after the first's."""
    roots = (piece for piece in pieces if isinstance(piece, Node) and not piece.inline)
    for before, root in pairwise(roots):
        match before.judgement, root.judgement:
            case (_, arrow, last), (source, _, _) if arrow.means != "big":
                if rules.same(last.point(), source.point()):
                    yield before, root
            case _:
                pass


def gaps(roots: list[Node], rules: Rules) -> Iterator[Claim]:
    for before, root in pairwise(roots):
        if (
            before.judgement
            and root.judgement
            and "big" not in (before.judgement[1].means, root.judgement[1].means)
        ):
            yield NoGap(root.line, before.judgement[2].point(), root.judgement[0].point())


def claims(
    root: Node, rules: Rules, judge: Callable[[Claim], Fault | None], derived: bool
) -> tuple[bool, list[Claim | Fault]]:
    """Whether it is a big-step tree, and its claims. One not to be `derived` need only be true.

    Where its arrows do not say which it is, it is the one that has fewer findings.
    """
    meanings = [node.judgement[1].means for node, _ in root.walk() if node.judgement]
    means = meanings[0] if meanings else "small"
    found = [*_claims(root, means == "big", rules, derived)]

    def faults(found: list[Claim | Fault]) -> int:
        return sum(isinstance(claim, Fault) or judge(claim) is not None for claim in found)

    if means == "either" and faults(found) and _may_be_big(root, rules):
        as_big = [*_claims(root, True, rules, derived)]
        return (True, as_big) if faults(as_big) < faults(found) else (False, found)
    return means == "big", found


def _may_be_big(root: Node, rules: Rules) -> bool:
    """Not where it concludes with what no big step gives, such as a command that is left to run."""
    written = _written(root, None, True, rules)
    return written is None or written.target is not None


def _claims(root: Node, big: bool, rules: Rules, derived: bool) -> Iterator[Claim | Fault]:
    nodes = [*root.walk()]
    written = {node: _written(node, below, big, rules) for node, below in nodes}
    for node, below in nodes:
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
        if own.target is None:
            yield Fault(node.line, "wrong", "this is not the kind of result that the left side has")
        elif own.big and not node.premises and (is_condition or not derived):
            yield Evaluates(node.line, own.source, own.target, node.names, False)
        elif isinstance(own.target, Point) and not own.big and not derived:
            steps = node.line, own.source, own.target, node.names
            yield OneStep(*steps) if own.steps == 1 else ManySteps(*steps, own.steps)
        elif len(premises) == len(node.premises):
            instance = (
                BigInstance if own.big else SmallInstance if own.steps == 1 else ClosureInstance
            )
            yield instance(node.line, node.names, own, tuple(premises))


def _written(node: Node, below: Node | None, big: bool, rules: Rules) -> Written | None:
    if node.judgement is None:
        return None
    source, arrow, target = node.judgement
    big = arrow.means == "big" or (big and arrow.steps == 1)
    sort = sort_of(node, below, big)
    if big:
        return Written(
            source.point(sort), True, target.result(rules.language.results[sort], source.state)
        )
    return Written(source.point(sort), False, target.point(sort), arrow.steps)


def sort_of(node: Node, below: Node | None, big: bool) -> int:
    """Where a text has two readings: the one that is part of the conclusion, or fits the target."""
    assert node.judgement is not None
    source, _, target = node.judgement
    if len(source.readings) == 1:
        return min(source.readings)
    wholes = below.judgement[0].readings.values() if below and below.judgement else ()
    parts = [part for whole in wholes for part in children(whole)]
    is_store = isinstance(target.point().term, End)
    return min(
        source.readings,
        key=lambda s: (
            source.readings[s] not in parts,
            not (s == 0 if is_store else s in target.readings),
        ),
    )
