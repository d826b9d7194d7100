"""Hypothesis's strategies for terms and stores. A construct's field types say how to make one."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Final

from hypothesis import strategies as st

from imp_fp.core.store import Store
from imp_fp.core.terms import Term, replaced
from imp_fp.imp.sorts import Phrase, Takes
from imp_fp.imp.syntax import (
    FALSE, SKIP, TRUE, And, Assign, Cmp, If, Newvar, Not, Num, Op, Or, Seq, Var, While,
)  # fmt: skip

NAMES: Final = ("x", "y", "z")

_INTEGERS: Final = (0, 1, 2, 3, 5, -1, -3)
_USUAL: Final[dict[str, list[type[Phrase]]]] = {
    "a": [Op, Op, Op],
    "b": [Cmp, Cmp, Cmp, Cmp, Not, And, Or],
    "c": [Assign, Seq, Seq, If, While, Newvar],
}
"""One that stands several times is picked more often."""


def integers(naturals: bool) -> st.SearchStrategy[int]:
    return st.sampled_from([n for n in _INTEGERS if n >= 0 or not naturals])


def stores(names: Sequence[str], naturals: bool) -> st.SearchStrategy[Store]:
    """Most bind every name, so that runs get somewhere under a partial store too."""
    bound = st.sampled_from([(), names, names, names, names[:-1]])
    values = bound.flatmap(lambda xs: st.fixed_dictionaries(dict.fromkeys(xs, integers(naturals))))
    return values.map(Store)


def terms(
    sort: str, more: Sequence[type[Phrase]], names: Sequence[str], naturals: bool, depth: int
) -> st.SearchStrategy[Term]:
    """Terms of the lectures' sequential constructs, and of some `more`."""
    name, integer = st.sampled_from(names), integers(naturals)
    kinds = {s: [*usual, *(cls for cls in more if cls.sort == s)] for s, usual in _USUAL.items()}
    leaves: dict[str, st.SearchStrategy[Term]] = {
        "a": st.builds(Num, integer) | st.builds(Var, name),
        "b": st.sampled_from([TRUE, FALSE]),
        "c": st.just(SKIP) | st.builds(_increment, name),
    }

    @st.composite
    def term(draw: st.DrawFn, sort: str, depth: int) -> Term:
        options: list[type[Phrase] | None] = [None]
        options += kinds[sort] if depth > 0 else [] if sort == "a" else _USUAL[sort][:1] * 2
        if (cls := draw(st.sampled_from(options))) is None:
            return draw(leaves[sort])
        assert cls.notation is not None

        def part(takes: Takes) -> object:
            if isinstance(takes, tuple):  # the operators that can fail stand last, and are rarer
                return draw(st.sampled_from(takes + takes[:2]))
            if takes in ("x", "n"):
                return draw(name if takes == "x" else integer)
            return draw(term(takes, depth - 1 if takes == sort else 1 if sort == "c" else 0))

        make: Callable[..., Term] = cls
        made = make(**{field: part(takes) for field, takes in cls.notation.fields.items()})
        return (
            _counted(made, draw(name)) if isinstance(made, While) and draw(st.booleans()) else made
        )

    return term(sort, depth)


def _increment(x: str) -> Term:
    """It shows how often it ran, which few random assignments do."""
    return Assign(x, Op("+", Var(x), Num(1)))


def _counted(loop: While, x: str) -> Term:
    """Random loops seldom go round a few times and then end. These mostly do."""
    body = Seq(loop.c, Assign(x, Op("-", Var(x), Num(1))))
    return replaced(replaced(loop, "c", body), "b", Cmp(">", Var(x), Num(0)))
