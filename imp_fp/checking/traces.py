"""From chains of configurations to runs, and to the claims that a run makes."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from imp_fp.checking.claims import Claim
from imp_fp.checking.report import Fault
from imp_fp.checking.rules import Rules
from imp_fp.checking.steps import Ends, Evaluates, GoesOn, ManySteps, OneStep
from imp_fp.checking.work import Arrow, Chain, Entry, Names, Point
from imp_fp.core.config import End

_NO_ARROW = Arrow(1, "small", is_written=False)
_MISSING = Arrow(None, "small", is_written=False)
_RECENT = 50


@dataclass(eq=False)
class Run:
    entries: list[Entry]
    inline: bool
    dangles: bool = False
    has_arrows: bool = False
    sort: int = 0
    steps: int = 0
    leaps: list[int] = field(default_factory=list)
    """The lines of its leaps. These two are counted as its claims are made."""

    @property
    def line(self) -> int:
        return self.entries[0].line

    def points(self) -> Iterator[Point]:
        return (entry.side.point(self.sort) for entry in self.entries if entry.side)

    @property
    def last(self) -> Point | None:
        side = self.entries[-1].side
        return side.point(self.sort) if side else None


def stitched(chain: Chain, runs: list[Run], rules: Rules) -> Run | None:
    """Add the chain to the run that it goes on with, or else give its own."""
    entries, first = _shifted(chain.entries, rules), chain.entries[0]
    sorts = Counter(sort for entry in entries if entry.side for sort in entry.side.readings)
    sort = min(sorts, key=lambda sort: (-sorts[sort], sort), default=0)
    own = Run([*entries], chain.inline, chain.dangles, any(entry.arrow for entry in entries), sort)
    above = next((run for run in reversed(runs[-_RECENT:]) if not run.inline), None)
    arrow: Arrow | None = None
    if first.side is not None and first.arrow is None:
        for run in reversed(runs[-_RECENT:]):
            if run.last and rules.same(run.last, first.side.point(run.sort)):
                if len(entries) == 1 and not first.names and not chain.dangles:
                    run.inline &= chain.inline
                    return None
                above, arrow = run, Arrow(0, "small")
                break
    if arrow is None and above is not None and not chain.inline and _goes_on(chain, above, rules):
        arrow = _MISSING if above.has_arrows else _NO_ARROW
    if above is None or arrow is None:
        runs.append(own)
        return own
    above.entries += [replace(entries[0], arrow=arrow), *entries[1:]]
    above.dangles, above.inline = chain.dangles, above.inline and chain.inline
    above.has_arrows |= own.has_arrows
    return None


def _goes_on(chain: Chain, above: Run, rules: Rules) -> bool:
    """Whether a configuration with no arrow before it is meant to follow the run above."""
    last, first = above.last, chain.entries[0].side
    is_lone = len(chain.entries) == 1
    if last is None or first is None:
        return chain.follows_closely
    can_step = rules.may_step(last)
    if chain.follows_closely:
        return can_step or (is_lone and not above.has_arrows)
    return can_step and (
        (is_lone and not above.has_arrows) or rules.same(last.term, first.point(above.sort).term)
    )


def _shifted(entries: list[Entry], rules: Rules) -> list[Entry]:
    """Some name each step beside the configuration that it leaves."""
    first, last = entries[0], entries[-1]
    is_named = rules.namer.rules_among
    if first.arrow or first is last or not is_named(first.names) or is_named(last.names):
        return entries
    names = [Names(), *(entry.names for entry in entries)]
    return [replace(entry, names=own) for entry, own in zip(entries, names, strict=False)]


def claims(run: Run, start: Point | None, rules: Rules, must_end: bool) -> Iterator[Claim | Fault]:
    above, broken, ended = start if run.entries[0].arrow else None, False, False
    visited: list[tuple[Point, Arrow | None]] = [(above, None)] if above else []
    arrows = [entry.arrow for entry in run.entries if entry.arrow and entry.arrow.steps != 0]
    for i, entry in enumerate(run.entries):
        arrow, line, side = entry.arrow, entry.line, entry.side
        if side is None:
            broken = True
            continue
        here = side.point(run.sort)
        # A course's arrow for big steps is one only where it ends a trace that has others.
        is_big = arrow is not None and arrow.means == "big"
        is_big = is_big and (
            not (arrow and arrow.is_the_courses)
            or (
                arrow is arrows[-1]
                and not any(a.means == "big" for a in arrows[:-1])
                and isinstance(here.term, End)
            )
        )
        if ended:
            yield Fault(line, "wrong", "nothing follows the result of a big step")
        elif above is None or arrow is None:
            if i == 0 and arrow is not None:
                yield Fault(line, "unreadable", "the first arrow has nothing before it")
            elif arrow is None and entry.names.by:
                yield Fault(
                    entry.names.line, "rule", "a rule is named here, and no step leads here"
                )
        elif is_big:
            before = run.entries[i - 1].side if i else None
            kind = rules.language.results[before.sort(run.sort) if before else 0]
            yield Evaluates(line, above, side.result(kind, above.state), entry.names)
        elif broken:
            yield ManySteps(line, above, here, Names(), None)
        elif arrow is _MISSING:
            yield GoesOn(line, above, here)
        elif arrow.steps == 1:
            run.steps += 1
            yield OneStep(line, above, here, entry.names)
        else:
            yield ManySteps(line, above, here, entry.names, arrow.steps)
        if arrow and arrow.is_written and (is_big or arrow.steps not in (0, 1)):
            run.leaps.append(line)
        visited.append((here, arrow))
        above, broken, ended = here, False, is_big
    if above is not None and not (ended or broken) and must_end:
        yield Ends(run.entries[-1].line, tuple(visited), run.dangles)
