"""Evaluation contexts: the rules with a step above the line, read as frames around a hole."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Generic, TypeVar

from imp_fp.core.config import Shape, State
from imp_fp.core.rules import Under
from imp_fp.core.search import fill
from imp_fp.core.terms import ATOM, Layout, Term

S = TypeVar("S")


class Hole(Term):
    """`[ ]`. It passes for the term that it replaces when a parent asks for that term's facts."""

    __slots__ = ("original",)
    size = 1

    def __init__(self, original: Term) -> None:
        self.original = original

    def __getattr__(self, name: str) -> object:
        if name.startswith("_"):
            raise AttributeError(name)
        return getattr(self.original, name)

    def layout(self) -> Layout:
        return ATOM, ("[ ]",)


@dataclass(frozen=True, eq=False, repr=False)
class Context(Generic[S]):
    """E, a term with a hole. It prints with `[ ]`, and `plug` fills it."""

    frames: tuple[Under[Term], ...]
    shape: Shape[S]
    redex: Term
    state: State

    def around(self, term: Term) -> Term:
        """E[term], with the store left out."""
        return fill(self.frames, term, self.state)[0]

    @cached_property
    def term(self) -> Term:
        return self.around(Hole(self.redex))

    def __str__(self) -> str:
        return str(self.term)

    def __repr__(self) -> str:
        return f"<Context {self}>"

    def __eq__(self, other: object) -> bool:
        return self.term == other.term if isinstance(other, Context) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.term)


def plug(context: Context[S], config: S) -> S:
    """E[config]. A bare σ or abort concludes by the frames' Done or Abort rules.

    >>> from imp_fp import Config, decompose, parse, step
    >>> context, redex = decompose(Config(parse("x := 1 + 2").unwrap())).unwrap()
    >>> print(plug(context, step(redex).unwrap()))
    ⟨x := 3, {}⟩
    """
    return context.shape.join(*fill(context.frames, *context.shape.split(config)))
