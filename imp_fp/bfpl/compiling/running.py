"""Runs compiled calls for `run_star` and `eval_big`, and leaves every ending to the rules.

A run that may repeat itself is left to the rules from its start, so that they prove it at the very
step at which they always would.
"""

from __future__ import annotations

from contextlib import suppress
from copy import copy
from functools import partial
from typing import Final

from imp_fp.bfpl.compiling.translation import (
    CannotCompile, Code, Frame, GoesWrong, Repeats, compiled,
)  # fmt: skip
from imp_fp.bfpl.syntax import Expr, Functions, const
from imp_fp.core.limits import MAX_NODES
from imp_fp.core.outcomes import Watch, report
from imp_fp.core.compiling import Reached, Compiler
from imp_fp.core.terms import Term
from imp_fp.core.values import Value

STRETCH = 1024
"""The most fuel that is spent between two looks at the limits."""

_UNFOLDED: Final = 5000
"""The frames that the rules get as a term. They seldom return through more before the run ends."""


class _Run:
    """It pauses only where a call is due, or at its result."""

    def __init__(self, code: Code) -> None:
        self.code, self.spent, self.nodes = code, 0, 0
        self.frame: Frame | None = code.main
        self.value: Value = 0
        self.stack: list[Frame] = []
        self._watched: Frame | None = None
        self._floor = self._watched_at = 0

    def advance(self, fuel: int) -> None:
        """To the first call that is due once this fuel is spent."""
        assert self.frame is not None
        if self.spent > 2 * self._watched_at:  # Brent's method, as in core/cycles.py
            self._watched, self._floor, self._watched_at = None, 0, self.spent
        self.frame, self.value, left, self.nodes, self._watched, self._floor = self.code.loop(
            self.frame, self.stack, fuel, self.nodes, self._watched, self._floor
        )
        self.spent += fuel - left

    def look_for_repeat(self, fuel: int, deepest: int) -> None:
        """Raises `Repeats` if the run has repeated itself within this fuel, unnoticed so far.

        The rules find a period of at most half their fuel. From here, two periods show it.
        """
        further = copy(self)
        further.stack, further._watched, further._floor = [*self.stack], None, 0
        further._watched_at = end = 2 * fuel + STRETCH
        with suppress(GoesWrong):
            while further.frame and further.spent < end and len(further.stack) <= deepest:
                further.advance(STRETCH)

    def reached(self, unfolded: int) -> Reached:
        if self.frame is None:
            return Reached(const(self.value), self.spent)
        plug, levels = self.code.plug, max(len(self.stack) - unfolded, 0)
        call, inner = plug[self.frame[0]](None, *self.frame), self.stack[levels:]
        del self.stack[levels:]
        nodes = self.nodes - sum(self.code.sizes[frame[0]] for frame in inner)
        around = partial(_plugged, self.code, self.stack)
        return Reached(_plugged(self.code, inner, call), self.spent, levels, nodes, around)


def _plugged(code: Code, stack: list[Frame], term: Term) -> Term:
    plug = code.plug
    for frame in reversed(stack):
        term = plug[frame[0]](term, *frame)
    return term


def _by_small_steps(code: Code, fuel: int, deepest: int, watch: Watch | None) -> Reached:
    """To the result, or to a call shortly before anything else happens."""
    run, safe = _Run(code), 0
    try:
        while run.frame is not None and run.spent <= fuel - STRETCH:
            room = min(deepest - len(run.stack), MAX_NODES - run.nodes) // code.largest - 2
            if room < 1:
                break
            safe = run.spent
            run.advance(min(room, STRETCH))
            report(watch, run.spent, len(run.stack))
        run.look_for_repeat(fuel, deepest)
        if run.spent <= fuel:
            return run.reached(_UNFOLDED)
    except GoesWrong:
        pass
    run = _Run(code)  # it went too far: run again, up to the pause before
    if safe:
        run.advance(safe)
    return run.reached(_UNFOLDED)


def _by_big_steps(code: Code, fuel: int, deepest: int, watch: Watch | None) -> Reached:
    """To the result, or to the very call that passes a limit. Raises `GoesWrong`."""
    run = _Run(code)
    run.advance(0)
    while run.frame is not None and len(run.stack) <= deepest:
        if run.spent == fuel:
            run.look_for_repeat(fuel, deepest)
            break
        room = max((deepest - len(run.stack)) // code.largest, 1)
        run.advance(min(room, fuel - run.spent, STRETCH))
        report(watch, run.spent, len(run.stack))
    return run.reached(0)


def _ahead(
    small: bool, main: Term, fs: Functions, fuel: int, deepest: int, watch: Watch | None
) -> Reached | None:
    assert isinstance(main, Expr)
    running = _by_small_steps if small else _by_big_steps
    with suppress(CannotCompile, GoesWrong, Repeats):
        return running(compiled(main, fs, small), fuel, deepest, watch)
    return None


SMALL_STEPS: Final = Compiler(ahead=partial(_ahead, True))
BIG_STEPS: Final = Compiler(ahead=partial(_ahead, False))
