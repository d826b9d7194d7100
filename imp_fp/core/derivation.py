"""Derivation trees."""

from __future__ import annotations

from typing import Final

from imp_fp.core.constructors import term
from imp_fp.core.display import Displayed
from imp_fp.core.numerals import show_value
from imp_fp.core.printing import brief
from imp_fp.core.terms import ATOM, Layout, Piece, Term

_SHOWN: Final = 200


@term
class Judgement(Term):
    """A statement `source → target` or `source ⇓ target`. The arrow may also be `→*` or `→³`."""

    source: object
    arrow: str
    target: object

    def layout(self) -> Layout:
        return ATOM, (*side(self.source), f" {self.arrow} ", *side(self.target))


@term
class Instance(Judgement):
    """A judgement that has a notation of its own, such as `Γ ⊢ e : τ`."""

    whole: Term

    def layout(self) -> Layout:
        return ATOM, self.whole.layout()[1]


@term
class Evaluates(Term):
    """The side condition ⟦e⟧σ = value."""

    e: Term
    value: object
    store: object = None
    """σ, where it is not that of the conclusion."""

    def layout(self) -> Layout:
        return ATOM, (
            "⟦",
            self.e,
            f"⟧{'' if self.store is None else self.store} = ",
            *side(self.value),
        )


@term
class Derivation(Term, Displayed):
    """A derivation tree.

    `rule` names its last rule, and `conclusion` is the `Judgement` below the line. Above the line
    are the derivations in `premises`, and the side conditions in `conditions`.
    """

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
