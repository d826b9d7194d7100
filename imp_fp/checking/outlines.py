"""Reading a derivation in outline: one judgement a line, with its premises indented below it."""

from __future__ import annotations

from dataclasses import dataclass, field

from imp_fp.checking.lines import Arrow, Line
from imp_fp.checking.report import Fault
from imp_fp.checking.sides import Point, Side
from imp_fp.checking.stores import Unreadable
from imp_fp.checking.work import Work
from imp_fp.core.terms import children


@dataclass(frozen=True)
class Written:
    """A judgement as it is written."""

    source: Point
    big: bool
    target: object
    """A `Point` after →, a value after ⇓; None where it is not the kind of value that fits."""


@dataclass(eq=False)
class Node:
    line: int
    indent: int
    names: tuple[str, ...]
    judgement: Written | None
    """None where the line is unreadable."""
    premises: list[Node] = field(default_factory=list)


def read(work: Work) -> tuple[list[Node], list[Node], list[Fault]]:
    """All nodes, those that are premises of none, and the lines that cannot be read."""
    nodes, faults = [], []
    roots: list[Node] = []
    above: list[Node] = []
    for line in work.lines:
        while above and above[-1].indent >= line.indent:
            above.pop()
        node = Node(line.number, line.indent, line.rules, None)
        try:
            node.judgement = _judgement(work, line, above[-1].judgement if above else None)
        except Unreadable as unreadable:
            faults += [Fault(line.number, "unreadable", message) for message in unreadable.args]
        (above[-1].premises if above else roots).append(node)
        above.append(node)
        nodes.append(node)
    return nodes, roots, faults


def _judgement(work: Work, line: Line, conclusion: Written | None) -> Written:
    match line.parts:
        case (str(left), Arrow(1, big), str(right)):
            pass
        case _:
            raise Unreadable("expected one judgement, as `… ⇓ …` or `… → …`; put remarks after `#`")
    sides = work.sides
    source = sides.configuration(
        left, work.state if conclusion is None else conclusion.source.state
    )
    if big:
        kinds = sides.names.language.results
        values = {sort: sides.value(right, source.state, kinds[sort]) for sort in source.readings}
        sort = _sort(source, [sort for sort, v in values.items() if v is not None], conclusion)
        return Written(source.point(sort), True, values[sort])
    target = sides.configuration(right, source.state)
    sort = _sort(source, [*target.readings], conclusion)
    return Written(source.point(sort), False, target.point(sort))


def _sort(source: Side, fitting: list[int], conclusion: Written | None) -> int:
    """Where a text has two readings: the one that is part of the conclusion, or fits the target."""
    if len(source.readings) == 1:
        return source.first
    parts = [] if conclusion is None else children(conclusion.source.term)
    return min(source.readings, key=lambda s: (source.readings[s] not in parts, s not in fitting))
