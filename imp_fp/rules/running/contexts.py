"""Evaluation contexts: each way to see a term as E[e], and a context with its hole filled."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from imp_fp.rules.nodes import Node, with_part
from imp_fp.rules.reading.grammar import Sort
from imp_fp.rules.reading.symbols import HOLE
from imp_fp.rules.running.fuel import Tank, Undefined


class Path(NamedTuple):
    """From a hole outwards. None is the context that is only a hole."""

    parent: Node
    place: int
    outer: Path | None


def splits(term: Node, context: Sort, tank: Tank) -> Iterator[tuple[Path | None, Node]]:
    """From the outside in, and in the order of the sort's forms."""
    pending: list[tuple[Path | None, Node, Sort]] = [(None, term, context)]
    visited = 0
    while pending:
        path, term, context = pending.pop()
        inner = []
        for form, sorts in context.productions:
            if form is term.form and sorts:
                place = next(i for i, sort in enumerate(sorts) if sort.is_context)
                others = (
                    p.sorts & s.bit
                    for p, s in zip(term.parts, sorts, strict=True)
                    if not s.is_context
                )
                if all(others):
                    inner.append((Path(term, place, path), term.parts[place], sorts[place]))
            elif form.shape == (HOLE,):
                yield path, term
        pending += reversed(inner)
        if (visited := visited + 1) % 4 == 0:
            tank.spend(1)


def plugged(path: Path | None, term: Node) -> Node:
    while path is not None:
        term, path = with_part(path.parent, path.place, term), path.outer
    return term


def path_to_the_hole(context: Node, contexts: int) -> Path | None:
    """Of a context that is a term, as a captured continuation is. `contexts` are those sorts."""
    path = None
    while context.form.shape != (HOLE,):
        place = next((i for i, part in enumerate(context.parts) if part.sorts & contexts), None)
        if place is None:
            raise Undefined
        path, context = Path(context, place, path), context.parts[place]
    return path
