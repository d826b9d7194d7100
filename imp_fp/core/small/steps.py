"""The steps that leave a configuration, and the ways to look at one."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Generic

from imp_fp.core.config import Shape
from imp_fp.core.derivation import Derivation, Judgement
from imp_fp.core.small.context import Context
from imp_fp.core.small.relation import Relation, S
from imp_fp.core.small.rules import Axiom, Concluded
from imp_fp.core.small.search import conclusions, redexes
from imp_fp.core.terms import Term


@dataclass(frozen=True)
class Step(Generic[S]):
    """`source` is E[redex], and the axiom rewrites that redex."""

    source: S
    context: Context[S]
    axiom: Axiom[Term]
    shape: Shape[S]

    def target(self) -> S:
        if self.axiom.found is not None:
            return self.shape.join(self.axiom.target, None)
        state = self.context.state if self.axiom.state is None else self.axiom.state
        return self.context.plug(self.axiom.target, state)

    def conclusions(self) -> list[Concluded]:
        """From the axiom down."""
        return conclusions(self.context.frames, self.context.state, self.axiom)

    def derivation(self) -> Derivation:
        if self.axiom.found is not None:
            return self.axiom.found.derivation()
        shape, frames = self.context.shape, self.context.frames
        term, state = shape.split(self.source)
        sources = [shape.join(term, state)]
        for frame in frames:
            state = state if frame.scope is None else frame.scope.inner
            sources.append(shape.join(frame.premise, state))
        conditions = [*(frame.conditions for frame in frames), self.axiom.conditions]
        above: tuple[Derivation, ...] = ()
        for name, target, after in self.conclusions():
            conclusion = Judgement(sources.pop(), "→", shape.join(target, after))
            above = (Derivation(name, conclusion, above, conditions.pop()),)
        return above[0]


def steps(relation: Relation[S], source: S) -> Iterator[Step[S]]:
    """In the rules' order. Size is no limit."""
    shape = relation.shape
    for frames, redex, state, rule in redexes(relation.rules, *shape.split(source), True):
        assert isinstance(rule, Axiom)
        parts = rule.found.decomposed() if rule.found else (tuple(frames), shape, redex, state)
        yield Step(source, Context(*parts), rule, shape)
