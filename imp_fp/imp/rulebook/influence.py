"""Which settings have a say in a node's rule, so that the checker need not try the others.

`test_a_setting_that_is_not_read_changes_no_rule` holds this file to the rules.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator
from typing import Final

from imp_fp.core.store import Store
from imp_fp.core.terms import Term, children, nodes
from imp_fp.imp.rulebook.joining import Extensions, with_needs
from imp_fp.imp.semantics import CHOICES, Semantics
from imp_fp.imp.syntax import And, Bool, Cmp, Newvar, Num, Op, Or, Seq, Var
from imp_fp.interfaces.for_checker import Asked

_BINARY: Final = Op, Cmp, And, Or
_VALUE: Final = Num, Bool


def settings_read(
    extensions: Extensions, semantics: Semantics, asked: Asked, big: bool
) -> Collection[str]:
    """While these stay as they are, no other setting changes what the rules answered."""
    users = tuple(
        cls for e in with_needs(extensions) if not e.is_ours for cls in e.takes + e.takes_big
    )
    at_once = not big and not semantics.expressions_step
    read = {"trees" if big else "style"}
    for t, σ in asked:
        operands = (
            [e for e in children(t) if e.sort != "c"] if at_once and type(t) is not Seq else []
        )
        parts = [part for e in operands for part in nodes(e)]
        if users and any(isinstance(part, users) for part in (t, *parts)):
            return CHOICES
        read.update(_by_its_rule(t, σ, semantics, big))
        read.update(_by_their_values(parts, σ, semantics.unbound) if parts else ())
    return read


def _by_its_rule(t: Term, σ: Store, semantics: Semantics, big: bool) -> Iterator[str]:
    match t:
        case Var(x) if _is_unbound(x, σ):
            yield "unbound"
        case Newvar(x) if semantics.newvar == "naive" and _is_unbound(x, σ):
            yield from ("newvar", "unbound")
        case Newvar():
            yield "newvar"
        case Op("-", Num(n1), Num(n2)) if n1 < n2:
            yield "numbers"
        case Op("-") if big:
            yield "numbers"
        case Op("/" | "%", Num(n1), Num(n2)) if n1 < 0 or n2 < 0:
            yield "division"
        case Op("/" | "%", Num(), Num()):
            pass
        case Op("/" | "%") if big:
            yield "division"
        case And() | Or():
            yield "booleans"
        case _:
            pass
    if isinstance(t, _BINARY) and (big or not any(isinstance(e, _VALUE) for e in children(t))):
        yield "order"


def _by_their_values(parts: list[Term], σ: Store, unbound: str) -> Iterator[str]:
    """Of expressions that are evaluated at once, the way to the value counts only if one fails."""
    operators = {part.op for part in parts if isinstance(part, Op)}
    lacks = any(isinstance(part, Var) and _is_unbound(part.x, σ) for part in parts)
    divides = bool(operators & {"/", "%"})
    if lacks:
        yield "unbound"
    if "-" in operators:
        yield "numbers"
    if divides:
        yield "division"
    if divides or (lacks and unbound != "zero"):
        yield from ("booleans" for part in parts if isinstance(part, And | Or))
    if divides and lacks and unbound == "stuck":  # whichever comes first: stuck, or abort
        yield "order"


def _is_unbound(x: str, σ: Store) -> bool:
    return Store.get(σ, x) is None  # the `get` of a store that is only a name would raise
