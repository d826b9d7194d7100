"""The claims that a run makes."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass, field, replace

from imp_fp.checking.formulas.written import Arrow, Names
from imp_fp.checking.report import Fault
from imp_fp.checking.rules import Rules
from imp_fp.checking.verdicts.judging import Claim, Holds, unsure, verdict
from imp_fp.checking.verdicts.steps import Ends, Evaluates, GoesOn, ManySteps, OneStep
from imp_fp.checking.work import MISSING, NO_ARROW, Entry, Point, Run, Unconfirmed
from imp_fp.core.config import End


@dataclass
class Trace:
    claims: list[Claim | Fault] = field(default_factory=list)
    steps: int = 0
    many_step_arrows: list[int] = field(default_factory=list)
    """The lines of the arrows that stand for many steps."""


def claims(
    run: Run,
    sort: int,
    start: Point | None,
    rules: Rules,
    must_end: bool,
    require: Collection[str] = (),
    enough: int | None = None,
) -> Trace:
    trace = Trace([*run.notes, *map(Holds, run.conditions)])
    above, doubt, broken, ended = start if run.entries[0].arrow else None, "", False, False
    visited: list[tuple[Point, Arrow | None]] = [(above, None)] if above else []
    arrows = [entry.arrow for entry in run.entries if entry.arrow and entry.arrow.steps != 0]
    for i, entry in enumerate(run.entries):
        arrow, line, side = entry.arrow, entry.line, entry.side
        if side is None:
            broken = True
            continue
        here, doubt = side.point(sort), doubt or entry.doubt
        is_big = arrow is not None and _is_big(arrow, arrows, here)
        claim: Claim | Fault | None = None
        if ended and arrow and arrow.steps != 0:
            claim = Fault(line, "wrong", "nothing follows the result of a big step")
        elif above is None or arrow is None:
            if i == 0 and arrow is not None:
                claim = Fault(line, "unreadable", "the first arrow has nothing before it")
            elif arrow is None and entry.names.by and not run.inline and run.entries[1:]:
                claim = Fault(
                    entry.names.line, "rule", "a rule is named here, and no step leads here"
                )
        elif is_big:
            before = run.entries[i - 1].side if i else None
            kind = rules.language.results[before.sort(sort) if before else 0]
            claim = Evaluates(line, above, side.result(kind, above.state), entry.names)
            trace.many_step_arrows.append(line)
        elif broken:
            claim = ManySteps(line, above, here, Names(), None)
        else:
            arrow = _meant(entry, above, here, rules, "every-step" in require, trace)
            claim = _step(entry, arrow, above, here, trace)
        if claim is not None:
            trace.claims.append(claim if isinstance(claim, Fault) else unsure(claim, doubt))
        visited.append((here, arrow))
        above, doubt, broken, ended = here, entry.doubt, False, is_big or ended
    must_end &= enough is None or trace.steps < enough
    if above is not None and not (ended or broken) and must_end:
        trace.claims.append(unsure(Ends(run.entries[-1].line, tuple(visited), run.ends_in), doubt))
    return trace


def _is_big(arrow: Arrow, arrows: list[Arrow], target: Point) -> bool:
    """A course's arrow for big steps is one only where it ends a trace that has others."""
    if arrow.means != "big" or not arrow.is_the_courses:
        return arrow.means == "big"
    is_the_only = arrow is arrows[-1] and not any(a.means == "big" for a in arrows[:-1])
    return is_the_only and isinstance(target.term, End)


def _meant(
    entry: Entry, source: Point, target: Point, rules: Rules, every_step: bool, trace: Trace
) -> Arrow:
    """Where the way in which it is written leaves open how many steps it is."""
    arrow, line = entry.arrow, entry.line
    assert arrow is not None
    is_equality = arrow.sign == "=" and arrow.steps is None
    if (arrow is NO_ARROW or is_equality) and rules.same(source, target):
        return replace(arrow, steps=0)
    if arrow.sign == "over" and verdict(
        ManySteps(line, source, target, Names(), arrow.steps), rules
    ):
        trace.claims.append(
            Fault(line, "unchecked", "the number over the arrow is not the number of its steps")
        )
        arrow, is_equality = replace(arrow, steps=None), True
    if is_equality and (every_step or _is_one_step(source, target, rules)):
        return replace(arrow, steps=1)
    return arrow


def _step(entry: Entry, arrow: Arrow, source: Point, target: Point, trace: Trace) -> Claim:
    if arrow is MISSING:
        return GoesOn(entry.line, source, target)
    if arrow.steps == 1:
        trace.steps += 1
        return OneStep(entry.line, source, target, entry.names)
    if arrow.is_written and arrow.steps != 0:
        trace.many_step_arrows.append(entry.line)
    return ManySteps(entry.line, source, target, entry.names, arrow.steps, arrow.sign)


def _is_one_step(source: Point, target: Point, rules: Rules) -> bool:
    try:
        return any(rules.same(step.target, target) for step in rules.steps(source))
    except Unconfirmed:
        return False
