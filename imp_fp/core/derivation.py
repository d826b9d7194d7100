"""Derivation trees."""

from __future__ import annotations

from typing import Final, Literal

from imp_fp.core.config import State
from imp_fp.core.constructors import term
from imp_fp.core.display import Displayed
from imp_fp.core.numerals import show_value
from imp_fp.core.printing import brief
from imp_fp.core.relation import Relation, S
from imp_fp.core.rules import Axiom
from imp_fp.core.search import Frames
from imp_fp.core.terms import ATOM, Layout, Piece, Term

_SHOWN: Final = 200


@term
class Judgement(Term):
    """`source → target`, or `source ⇓ target`."""

    source: object
    arrow: Literal["→", "⇓"]
    target: object

    def layout(self) -> Layout:
        return ATOM, (*side(self.source), f" {self.arrow} ", *side(self.target))


@term
class Evaluates(Term):
    """The side condition ⟦e⟧σ = value."""

    e: Term
    value: object

    def layout(self) -> Layout:
        return ATOM, ("⟦", self.e, "⟧ = ", *side(self.value))


@term
class Derivation(Term, Displayed):
    """A rule's name, its conclusion, the derivations of its premises, and its side conditions."""

    rule: str
    conclusion: Judgement
    premises: tuple[Derivation, ...] = ()
    conditions: tuple[Term, ...] = ()

    def __str__(self) -> str:
        """The start of the tree, one judgement a line. `render` gives all of it."""
        lines: list[str] = []
        pending = [(self, 0)]
        while pending and len(lines) < _SHOWN:
            node, depth = pending.pop()
            lines.append(f"{'  ' * depth}{brief(node.conclusion, 400)}    by {node.rule}")
            pending += [(premise, depth + 1) for premise in reversed(node.premises)]
        return "\n".join([*lines, "…"] if pending else lines)

    def __repr__(self) -> str:
        premises = ", ".join(premise.rule for premise in self.premises)
        source = f" from {premises}" if premises else ""
        return f"<Derivation {brief(self.conclusion, 200)} by {self.rule}{source}>"


def side(value: object) -> tuple[Piece, ...]:
    """One side of a judgement: a configuration, a term, a store, a value or a pair."""
    match value:
        case Term():
            return (value.phrase(),)
        case int():
            return (show_value(value),)
        case tuple([first, second]):
            return ("⟨", *side(first), ", ", *side(second), "⟩")
        case _:
            return (str(value),)


def of_step(
    relation: Relation[S], term: Term, state: State, frames: Frames, axiom: Axiom[Term]
) -> Derivation:
    """The derivation of the step that `frames` and `axiom` make from ⟨term, state⟩."""
    join = relation.shape.join
    sources = [join(term, state)]
    for frame in frames:
        state = state if frame.scope is None else frame.scope.inner
        sources.append(join(frame.premise, state))

    def node(name: str, condition: Term | None, *premises: Derivation) -> Derivation:
        conclusion = Judgement(sources.pop(), "→", join(term, state))
        return Derivation(name, conclusion, premises, () if condition is None else (condition,))

    term, state = axiom.target, state if axiom.state is None else axiom.state
    derivation = node(axiom.name, axiom.condition)
    for frame in reversed(frames):
        name, term, state = frame.conclude(term, state)
        derivation = node(name, frame.condition, derivation)
    return derivation
