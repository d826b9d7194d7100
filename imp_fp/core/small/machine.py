"""A configuration that keeps its place, so that a step costs the same at any depth.

It is held as E[focus]. After a step the machine looks again from one frame further out, and not
from the root.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Generic, TypeVar

from imp_fp.core.config import State
from imp_fp.core.limits import INTEGER_TOO_BIG, MAX_BITS, MAX_NODES, NEVER, TERM_TOO_BIG
from imp_fp.core.compiling import Reached
from imp_fp.core.small.relation import Relation
from imp_fp.core.small.rules import Axiom, Under
from imp_fp.core.small.search import Frames, Redex, climb, fill, find
from imp_fp.core.terms import Constant, Term

S = TypeVar("S")


class Machine(Generic[S]):
    __slots__ = ("_folded", "depth", "focus", "frames", "relation", "retry_at", "size", "state")

    def __init__(self, relation: Relation[S], start: S) -> None:
        self.relation = relation
        self.focus, self.state = relation.shape.split(start)
        self.frames: Frames = []
        self.depth = 0
        """The frames around the focus. Any further ones lead from it to the redex."""
        self.size = self.focus.size
        """Of the whole term. It never falls short of the truth."""
        self.retry_at = NEVER
        """From this depth on, the frames were chosen because another option failed."""
        self._folded: tuple[Under[Term] | None, int] = None, 1
        """A frame that stands for many, and how many."""

    def go_to(self, reached: Reached) -> None:
        """The whole context becomes one frame, which is unfolded if the run ever gets out to it."""
        folded = Under("", reached.term, reached.around)
        self.frames[:] = [folded] if reached.levels else []
        self.focus, self.depth, self._folded = (
            reached.term,
            len(self.frames),
            (folded, reached.levels),
        )
        self.size = reached.nodes + reached.term.size

    def levels(self) -> int:
        """How deep the frames are."""
        frames, (folded, levels) = self.frames, self._folded
        return len(frames) + (levels - 1 if frames and frames[0] is folded else 0)

    def config(self) -> S:
        return self.relation.shape.join(*fill(self.frames[: self.depth], self.focus, self.state))

    def redex(self) -> Redex | None:
        """The next redex: within the focus, or else further out."""
        rules, frames, dead = self.relation.rules, self.frames, None
        while not self.focus._is_end:
            if found := find(rules, self.focus, self.state, frames, [], False, dead):
                if found[3] < self.retry_at:
                    self.retry_at = found[3]
                return found
            if not frames:
                break
            dead, self.depth = self.focus, self.depth - 1
            self.focus, self.state = climb(frames, self.depth, dead, self.state)
        return None

    def contract(self, redex: Term, state: State, axiom: Axiom[Term]) -> str:
        """Put the axiom's target in the redex's place; or give the limit which that would pass.

        The limits are those of `limit_passed`, written out to spare every step the call.
        """
        frames, target = self.frames, axiom.target
        self.size += target.size - redex.size
        if self.size > MAX_NODES:
            self.size = fill(frames, target, state)[0].size
            if self.size > MAX_NODES:
                return TERM_TOO_BIG
        if isinstance(target, Constant) and target.value.bit_length() > MAX_BITS:
            return INTEGER_TOO_BIG
        keep = len(frames) - 1 if frames and self.relation.keeps_place else 0
        if self.depth < keep:
            keep = self._first_anew(keep)
        if axiom.state is not None:
            state = axiom.state
            if self.retry_at < keep:  # an option that failed may apply in the new state
                keep = self.retry_at
            self.retry_at = NEVER
        self.focus, self.state = climb(frames, keep, target, state)
        self.depth = len(frames)
        return ""

    def may_run_rounds(self) -> bool:
        """Whether the frames around the redex hold for as long as the redex can step.

        Near the limit on terms, unfolding a loop might pass it, which only the rules would see.
        """
        all_hold = self._first_anew(depth := len(self.frames)) == depth
        return all_hold and self.retry_at == NEVER and self.size < MAX_NODES // 2

    def same_frames(self, ours: Sequence[Under[Term]], theirs: Sequence[Under[Term]]) -> bool:
        """Whether two contexts of one depth, filled, are equal. Frames they share are skipped."""
        shared, focus = len(ours), (self.focus, self.state)
        while shared and ours[shared - 1] is not theirs[shared - 1]:
            shared -= 1
        return fill(ours[shared:], *focus) == fill(theirs[shared:], *focus)

    def _first_anew(self, stop: int) -> int:
        """The depth of the first frame within the focus that must be asked for again, or `stop`."""
        depth = self.depth
        while depth < stop and not self.frames[depth].anew:
            depth += 1
        return depth
