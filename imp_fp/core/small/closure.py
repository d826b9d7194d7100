"""→*, the reflexive and transitive closure."""

from __future__ import annotations

from collections.abc import Generator
from typing import TypeAlias, TypeVar

from imp_fp.core.cycles import Brent
from imp_fp.core.limits import MAX_NODES, MAX_PENDING, NEVER, TERM_TOO_BIG, TOO_MUCH_PENDING
from imp_fp.core.numerals import count
from imp_fp.core.outcomes import Diverges, Outcome, OutOfFuel, Watch, report
from imp_fp.core.printing import brief
from imp_fp.core.compiling import WARM_UP
from imp_fp.core.small.growth import Growth
from imp_fp.core.small.machine import Machine
from imp_fp.core.small.relation import Relation
from imp_fp.core.small.rules import Axiom, Under
from imp_fp.core.small.search import Frames
from imp_fp.core.terms import Term

S = TypeVar("S")

Run: TypeAlias = Generator[Machine[S], None, Outcome[S]]
"""Pauses with the machine; returns the outcome."""


def run(
    relation: Relation[S],
    start: S,
    fuel: int | None,
    every: int | None = None,
    repeats: bool = False,
    watch: Watch | None = None,
) -> Run[S]:
    """Step from `start`, pausing after `every` steps. With `repeats`, a cycle does not end it.

    Without `every` it pauses now and then, and may use the relation's compiler.
    """
    machine = Machine(relation.for_a_run(fuel), start)
    if machine.size > MAX_NODES:
        return OutOfFuel(start, 0, TERM_TOO_BIG)
    frames, deepest = machine.frames, machine.size + MAX_PENDING
    steps, last_step, cause = 0, NEVER if fuel is None else max(fuel, 0), ""
    pause_at = interval = every or min(4096, MAX_PENDING // 4)
    compiler = None if every or repeats else relation.shortcut
    loops, run_rounds = (
        (compiler.loops, compiler.start()) if compiler and compiler.start else ((), None)
    )
    ahead = compiler and compiler.ahead
    check_at, levels = min(last_step, WARM_UP if ahead else NEVER), 0
    growth: Growth[S] | None = None
    place, saved_size = (0, machine.state, machine.focus), machine.size
    brent: Brent[Under[Term]] = Brent(place, same_context=machine.same_frames)

    while found := machine.redex():
        redex, state, axiom, _ = found
        if steps >= check_at:
            if machine.levels() > deepest:
                return OutOfFuel(machine.config(), steps, TOO_MUCH_PENDING)
            if steps == last_step:
                spent = f"still running at the limit of {count(steps, 'step')}"
                return OutOfFuel(machine.config(), steps, getattr(axiom, "reason", spent))
            check_at = last_step
            if ahead:
                reached, ahead = (
                    ahead(*relation.shape.split(start), last_step, deepest, watch),
                    None,
                )
                if reached and reached.spent > steps:
                    machine.go_to(reached)
                    steps, pause_at = reached.spent, (reached.spent // interval + 1) * interval
                    continue
        if type(axiom) is not Axiom:
            return OutOfFuel(machine.config(), steps, getattr(axiom, "reason", ""))

        cost, cause, is_back = 1, axiom.cause, False
        may_run_rounds = type(redex) in loops and machine.may_run_rounds()
        if (
            may_run_rounds
            and run_rounds
            and (after_rounds := run_rounds(redex, state, steps, last_step - steps))
        ):
            axiom, cost = Axiom("", *after_rounds[:2]), after_rounds[2]
            is_back = after_rounds[:2] == (redex, state) and _no_scope(frames)
        if reason := machine.contract(redex, state, axiom):
            return OutOfFuel(machine.config(), steps, reason)
        steps += cost
        if is_back:
            return _diverges(machine, redex, steps, cost)
        if growth is not None and steps < growth.until:
            steps += growth.repeat(steps, min(pause_at, last_step))

        if steps >= pause_at:
            check_at, pause_at = steps, steps + interval
            before, levels = levels, machine.levels()
            growth = Growth(machine, steps) if compiler and levels > before + 16 else None
            report(watch, steps, levels)
            yield machine
        focus = machine.focus
        if not repeats and (focus.size == saved_size or steps > 2 * brent.saved_at):
            if brent.is_repeat(steps, (machine.depth, machine.state, focus), frames):
                return _diverges(machine, focus, steps, steps - brent.saved_at)
            saved_size = focus.size

    return relation.normal_form(machine.focus, machine.state, steps, cause)


def finish(running: Run[S]) -> Outcome[S]:
    """Run to the end."""
    while True:
        try:
            next(running)
        except StopIteration as ended:
            outcome: Outcome[S] = ended.value
            return outcome


def _no_scope(frames: Frames) -> bool:
    """A step within a scope may rewrite the scope, so that only the redex has come back."""
    return all(frame.scope is None for frame in frames)


def _diverges(machine: Machine[S], focus: Term, steps: int, period: int) -> Diverges[S]:
    reason = f"the run comes back to `{brief(focus)}` unchanged in {count(period, 'step')}"
    return Diverges(machine.config(), steps, reason)
