"""A construct's operands, evaluated as the style does."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import TypeVar

from returns.maybe import Maybe

from imp_fp.core.small.rules import Rule, under
from imp_fp.core.store import Store
from imp_fp.core.terms import Term, replaced
from imp_fp.imp.sorts import Phrase
from imp_fp.imp.semantics import Semantics
from imp_fp.imp.small_step.at_once import at_once
from imp_fp.imp.syntax import Bool, Num

T = TypeVar("T", bound=Term)


def operands(
    name: str,
    t: Phrase,
    σ: Store,
    semantics: Semantics,
    then: Callable[..., Maybe[Rule[T]]],
    *,
    only: str | Sequence[str] | None = None,
) -> Maybe[Rule[T]]:
    """Evaluate the expressions of `t` as the style does, and then return the rule `then(n, …)`.

    The expressions are taken from left to right. `only` names the fields that the rule needs, in
    the order in which they are evaluated. The others are left as they are.

    In a style where expressions take small steps, the first one that is not yet a value steps. That
    rule is called `name` + "A", or `name` + "B" for a condition. In the other styles the values are
    side conditions, and a failure aborts by the rule `name` + "Abort".

    >>> from imp_fp.extension import operands
    >>> from imp_fp import Semantics, Store, parse
    >>> from imp_fp.core import axiom
    >>> def rule(text):
    ...     c, then = parse(text).unwrap(), lambda n: axiom(f"Got{n}", Semantics().end)
    ...     return operands("Set", c, Store(), Semantics(), then).unwrap().name
    >>> rule("x := 1 + 2"), rule("x := 3")
    ('SetA', 'Got3')
    """
    fields = expressions_of(t)
    if only is not None:
        needed = [only] if isinstance(only, str) else only
        if unknown := [field for field in needed if field not in fields]:
            raise ValueError(f"`{unknown[0]}` is not an expression field of {type(t).__name__}")
        fields = {field: fields[field] for field in needed}
    if not semantics.expressions_step:
        return _all_at_once(name, [*fields.values()], then)
    values = []
    for field, e in fields.items():
        if not isinstance(e, Num | Bool):
            rebuild: Callable[..., T] = partial(replaced, t, field)  # type: ignore[assignment]  # t is a T
            return under(name + e.sort.upper(), e, rebuild)
        values.append(e.value)
    return then(*values)


def expressions_of(t: Term) -> dict[str, Term]:
    fields = {field: getattr(t, field) for field in t.__match_args__}
    return {field: e for field, e in fields.items() if getattr(e, "sort", "c") != "c"}


def _all_at_once(name: str, es: list[Term], then: Callable[..., Maybe[Rule[T]]]) -> Maybe[Rule[T]]:
    if not es:
        return then()
    return at_once(name, es[0], lambda v: _all_at_once(name, es[1:], partial(then, v)))
