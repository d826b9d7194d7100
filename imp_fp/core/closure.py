"""→*, the reflexive and transitive closure.

The machine keeps its place: after a step it looks again from one frame further out, and not from
the root. So a step costs the same at any depth. It finds a repeated configuration by Brent's
method, which compares each configuration with one that is saved at every power of two.
"""

from __future__ import annotations

from collections.abc import Callable, Generator
from functools import partial
from typing import TypeAlias, TypeVar

from imp_fp.core.config import End, State
from imp_fp.core.limits import MAX_BITS, MAX_NODES, MAX_PENDING, TERM_TOO_BIG, TOO_MUCH_PENDING
from imp_fp.core.numerals import count
from imp_fp.core.outcomes import Diverges, Outcome, OutOfFuel
from imp_fp.core.printing import brief
from imp_fp.core.relation import Relation
from imp_fp.core.rules import Axiom, Costly, Under
from imp_fp.core.search import NEVER, Frames, fill, find, limit_passed
from imp_fp.core.terms import Constant, Term

S = TypeVar("S")

Run: TypeAlias = Generator[tuple[int, Callable[[], S]], None, Outcome[S]]
"""Pauses with the steps so far and a way to see the configuration; returns the outcome."""


def run(
    relation: Relation[S], start: S, fuel: int | None, every: int = 4096, repeats: bool = False
) -> Run[S]:
    """Step from `start`, pausing after `every` steps. With `repeats`, a cycle does not end it."""
    rules, join, keeps_place = relation.rules, relation.shape.join, relation.keeps_place
    term, state = relation.shape.split(start)
    if term.size > MAX_NODES:
        return OutOfFuel(start, 0, TERM_TOO_BIG)

    def whole(frames: Frames, term: Term, state: State) -> S:
        return join(*fill(frames, term, state))

    frames: Frames = []
    steps, last_step = 0, NEVER if fuel is None else max(fuel, 0)
    size, deepest = term.size, term.size + MAX_PENDING  # `size` never falls short of the truth
    dead: Term | None = None
    cause = ""
    retry_at = NEVER  # from this depth on, the frames were chosen because another option failed
    saved_frames: Frames = []
    saved_term, saved_state, saved_at = term, state, 0
    saved_size = -1 if repeats else term.size

    while not isinstance(term, End):
        depth = len(frames)
        # The usual step is plain congruences up to an axiom, and needs none of the search.
        redex, inner, axiom = term, state, rules(term, state).value_or(None)
        while type(axiom) is Under and axiom.scope is None and axiom.premise is not dead:
            frames.append(axiom)
            redex = axiom.premise
            axiom = rules(redex, state).value_or(None)
        if type(axiom) is not Axiom:
            del frames[depth:]
            found = axiom and find(rules, term, state, frames, [], dead)
            if not found:
                if not frames:
                    break
                dead = term
                _, term, state = frames.pop().conclude(term, state)
                continue
            redex, inner, axiom, failed_at = found
            retry_at = min(retry_at, failed_at)

        if steps == last_step or type(axiom) is not Axiom:
            spent = f"still running at the limit of {count(steps, 'step')}"
            reason = axiom.reason if isinstance(axiom, Costly) else spent
            return OutOfFuel(whole(frames[:depth], term, state), steps, reason)
        target = axiom.target
        size += target.size - redex.size
        if size > MAX_NODES or (
            isinstance(target, Constant) and target.value.bit_length() > MAX_BITS
        ):
            if size > MAX_NODES:
                size = fill(frames, target, inner)[0].size
            if reason := limit_passed(target, size):
                return OutOfFuel(whole(frames[:depth], term, state), steps, reason)

        steps += 1
        term, state, dead = target, inner, None
        keep = len(frames) - 1 if keeps_place else 0
        if axiom.state is not None:  # an option that failed may apply in the new state
            state, keep, retry_at = axiom.state, keep if keep < retry_at else retry_at, NEVER
        if isinstance(term, End):
            cause = axiom.cause
            while frames and isinstance(term, End):
                _, term, state = frames.pop().conclude(term, state)
        while frames and len(frames) > keep:
            frame = frames.pop()
            if frame.scope is None:
                term = frame.rebuild(term)
            else:
                _, term, state = frame.conclude(term, state)

        if not steps % every:
            yield steps, partial(whole, frames, term, state)
            if len(frames) > deepest:
                return OutOfFuel(whole(frames, term, state), steps, TOO_MUCH_PENDING)
        if (
            term.size == saved_size
            and len(frames) == len(saved_frames)
            and state == saved_state
            and _same(frames, term, saved_frames, saved_term, state)
        ):
            return _diverges(whole(frames, term, state), term, steps, saved_at)
        if steps > 2 * saved_at and not repeats:
            saved_frames, saved_term, saved_state = frames.copy(), term, state
            saved_size, saved_at = term.size, steps

    return relation.normal_form(term, state, steps, cause)


def finish(running: Run[S], watch: Callable[[int], object] | None = None) -> Outcome[S]:
    """Run to the end. `watch` is told the number of steps at each pause."""
    while True:
        try:
            steps, _ = next(running)
        except StopIteration as ended:
            outcome: Outcome[S] = ended.value
            return outcome
        if watch is not None:
            watch(steps)


def _same(frames: Frames, term: Term, other_frames: Frames, other: Term, state: State) -> bool:
    """Whether two contexts of one depth, filled, are equal. Frames they share are skipped."""
    if term != other:
        return False
    shared = len(frames)
    while shared and frames[shared - 1] is not other_frames[shared - 1]:
        shared -= 1
    return fill(frames[shared:], term, state) == fill(other_frames[shared:], other, state)


def _diverges(config: S, focus: Term, steps: int, first: int) -> Diverges[S]:
    period = count(steps - first, "step")
    return Diverges(config, steps, f"the run comes back to `{brief(focus)}` unchanged in {period}")
