"""Reading a trace as the claims that it makes."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace

from imp_fp.checking.claims import Claim, Starts
from imp_fp.checking.lines import Arrow
from imp_fp.checking.report import Fault
from imp_fp.checking.sides import Side
from imp_fp.checking.steps import Ends, Evaluates, ManySteps, Names, OneStep, Restates
from imp_fp.checking.stores import Unreadable
from imp_fp.checking.work import Work

_NONE = Names(0, ())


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
        if arrow is None and entry.names.given and not isinstance(side, Unreadable):
            yield Fault(entry.names.line, "rule", "a rule is named here, and no step leads here")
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
    arrow, arrow_line, names = None, 0, _NONE
    for line in work.lines:
        if not line.parts and line.rules:  # the names have a line of their own
            names = Names(line.number, line.rules)
            if entries and arrow is None:
                entries[-1], names = replace(entries[-1], names=names), _NONE
        for i, part in enumerate(line.parts):
            if line.rules and i == line.named:
                names = Names(line.number, line.rules)
            if isinstance(part, str):
                entries.append(_Entry(line.number, arrow, part, names))
                arrow, names = None, _NONE
            elif arrow is not None and (
                i or arrow != part
            ):  # one may end a line and start the next
                entries.append(_Entry(line.number, arrow, "", names))
                arrow = part
            else:
                arrow, arrow_line = part, line.number
    if (
        entries
        and entries[0].arrow is None
        and entries[0].names.given
        and not entries[-1].names.given
    ):
        # Each step is named beside the configuration that it leaves.
        shifted = [_NONE, *(entry.names for entry in entries)]
        entries = [replace(e, names=names) for e, names in zip(entries, shifted, strict=False)]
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
