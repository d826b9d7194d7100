"""A configuration that keeps its place, so that a step costs the same at any depth.

It is held as E[focus]. After a step the machine looks again from one frame further out, and not
from the root.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Generic, TypeVar

from imp_fp.core.config import ENDS
from imp_fp.core.limits import MAX_BITS, MAX_NODES, NEVER
from imp_fp.core.small.relation import Relation
from imp_fp.core.small.rules import Axiom, Under
from imp_fp.core.small.search import Frames, Redex, fill, find, limit_passed
from imp_fp.core.terms import Constant, Term

S = TypeVar("S")


class Machine(Generic[S]):
    __slots__ = ("depth", "focus", "frames", "relation", "retry_at", "size", "state")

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

    def config(self) -> S:
        return self.relation.shape.join(*fill(self.frames[: self.depth], self.focus, self.state))

    def redex(self) -> Redex | None:
        """The next redex: within the focus, or else further out."""
        rules, frames, dead = self.relation.rules, self.frames, None
        while not (found := find(rules, self.focus, self.state, frames, [], False, dead)):
            if not frames:
                return None
            dead, self.depth = self.focus, self.depth - 1
            _, self.focus, self.state = frames.pop().conclude(dead, self.state)
        if found[3] < self.retry_at:
            self.retry_at = found[3]
        return found

    def refusal(self, redex: Term, state: object, target: Term) -> str:
        """The limit on size that the step from the redex to its target would pass, if any."""
        self.size += target.size - redex.size
        if self.size > MAX_NODES:
            self.size = fill(self.frames, target, state)[0].size
        elif not isinstance(target, Constant) or target.value.bit_length() <= MAX_BITS:
            return ""
        return limit_passed(target, self.size)

    def contract(self, axiom: Axiom[Term], state: object) -> None:
        """Put the axiom's target in the redex's place, and let go of the frames it may affect."""
        frames, focus = self.frames, axiom.target
        keep = len(frames) - 1 if frames and self.relation.keeps_place else 0
        if self.depth < keep:
            keep = next((i for i in range(self.depth, keep) if frames[i].anew), keep)
        if axiom.state is not None:  # an option that failed may apply in the new state
            state, keep, self.retry_at = axiom.state, min(keep, self.retry_at), NEVER
        while frames and (len(frames) > keep or type(focus) in ENDS):
            if (frame := frames.pop()).scope is None and type(focus) not in ENDS:
                focus = frame.rebuild(focus)
            else:
                _, focus, state = frame.conclude(focus, state)
        self.focus, self.state, self.depth = focus, state, len(frames)

    def rests_on_its_context(self) -> bool:
        """Whether the frames around the redex hold for as long as the redex can step."""
        inner = self.frames[self.depth :]
        return self.retry_at == NEVER and not (inner and any(frame.anew for frame in inner))

    def same_frames(self, ours: Sequence[Under[Term]], theirs: Sequence[Under[Term]]) -> bool:
        """Whether two contexts of one depth, filled, are equal. Frames they share are skipped."""
        shared, focus = len(ours), (self.focus, self.state)
        while shared and ours[shared - 1] is not theirs[shared - 1]:
            shared -= 1
        return fill(ours[shared:], *focus) == fill(theirs[shared:], *focus)
