"""Outlines: one judgement a line, with its premises indented below it, or above it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from imp_fp.checking.forms.picture import REFERENCE, Line, Tree
from imp_fp.checking.reading.arrows import Drawn
from imp_fp.checking.reading.remarks import cuts
from imp_fp.checking.reading.statements import Statement
from imp_fp.checking.work import Work


def trees(
    items: list[Statement | Tree], form: str, flat: bool, work: Work
) -> Iterator[Statement | Tree]:
    """Each stretch of judgements that is an outline becomes its trees.

    Steps that stand flush one below the other may be a trace instead. With `flat` they are not.
    """
    group: list[Statement] = []
    before: Statement | Tree | None = None
    for item in [*items, None]:
        if isinstance(item, Statement) and _belongs(item, group):
            group.append(item)
            continue
        goes_on = isinstance(item, Statement) and item.starts_with_arrow
        goes_on = goes_on or (
            isinstance(before, Statement)
            and before.kind == "work"
            and isinstance(before.parts[-1], Drawn)
        )
        yield from (
            _outline(group) if group and _is_outline(group, goes_on, form, flat, work) else group
        )
        group, before = [], item
        if isinstance(item, Statement) and _belongs(item, group):
            group, before = [item], None
        elif item is not None:
            yield item


def _is_judgement(statement: Statement) -> bool:
    match statement.parts:
        case [Line(), Drawn(arrow=arrow), Line()] if statement.kind == "work":
            return arrow.steps != 0 or "⁰" in statement.line.text or "^0" in statement.line.text
        case _:
            return False


def _belongs(statement: Statement, group: list[Statement]) -> bool:
    line = statement.line
    if group and (line.inline or group[-1].line.inline):
        return False
    is_deeper = bool(group) and line.indent > min(group[0].line.indent, group[-1].line.indent)
    if group and line.block != group[-1].line.block and not is_deeper:
        return False
    if _is_judgement(statement) or (statement.kind == "condition" and not line.inline):
        return True
    is_leaf = (
        REFERENCE.fullmatch(line.text)
        or (statement.kind != "prose" and not statement.has_arrow)
        or (statement.kind == "bare" and "=" in line.text)
    )
    return is_deeper and bool(is_leaf) and statement.kind != "names"


def _is_outline(group: list[Statement], goes_on: bool, form: str, flat: bool, work: Work) -> bool:
    steps = [statement.parts for statement in group if _is_judgement(statement)]
    if not steps:
        return False
    sides = [
        ["".join(next(cuts(p.text))[0].split()) for p in parts if isinstance(p, Line)]
        for parts in steps
    ]
    is_chain = all(above[1] == below[0] for above, below in pairwise(sides))
    if len({statement.line.indent for statement in group}) > 1 and (
        len(steps) < len(group) or not is_chain
    ):
        return not (goes_on and len(steps) == 1)
    if goes_on or form == "trace" or (form == "auto" and len(steps) < len(group)):
        return False
    if form == "derivation" or (
        all(isinstance(parts[1], Drawn) and parts[1].arrow.means == "big" for parts in steps)
        and (len(steps) == 1 or not is_chain)
    ):
        return True
    work.doubts.add("flat")
    return flat


def _outline(group: list[Statement]) -> list[Tree]:
    indents = [statement.line.indent for statement in group]
    upward = indents[0] > indents[-1] == min(indents)
    roots: list[Tree] = []
    open_: list[Tree] = []
    for statement in reversed(group) if upward else group:
        line = statement.line
        while open_ and open_[-1].conclusion.indent >= line.indent:
            open_.pop()
        tree = Tree(line, barred=False)
        if line.comment.startswith(("⟦", "[[")):  # as our own outlines give side conditions
            tree.labels = [replace(line, text=text.strip()) for text in line.comment.split("#")]
        siblings = open_[-1].premises if open_ else roots
        siblings.insert(0 if upward else len(siblings), tree)
        open_.append(tree)
    return roots
