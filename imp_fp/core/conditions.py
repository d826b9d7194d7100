"""Side conditions ⟦e⟧σ = v, by which a small-step rule evaluates an expression at once."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

from returns.maybe import Maybe, Nothing, Some

from imp_fp.core.config import ABORT
from imp_fp.core.derivation import Evaluates
from imp_fp.core.outcomes import Aborted, OutOfFuel
from imp_fp.core.proofs import BigRules, prove
from imp_fp.core.relation import no_rule
from imp_fp.core.rules import Axiom, Costly, Rule, Under, aborts
from imp_fp.core.store import Store
from imp_fp.core.terms import Term

T = TypeVar("T", bound=Term)


def given(
    rules: BigRules,
    e: Term,
    σ: Store,
    then: Callable[[Any], Maybe[Rule[T]]],  # Any: the value's type depends on the sort of e
    construct: str = "",
    limited: bool = True,
) -> Maybe[Rule[T]]:
    """The rule `then(v)`, where ⟨e, σ⟩ ⇓ v by `rules`.

    Where e is stuck no rule applies, and where it aborts the rule is `construct` + "Abort".
    """
    value: object
    match prove(rules, e, σ, None, limited):
        case (value,):
            found = then(value)
        case Aborted(reason=cause):
            value, found = ABORT, aborts(construct + "Abort", cause)
        case OutOfFuel(reason=limit):
            return Some(Costly(limit, lambda: given(rules, e, σ, then, construct, False)))
        case _:
            return Nothing
    if isinstance(rule := found.value_or(None), Axiom | Under):
        rule.condition = Evaluates(e, value)
    return found


def why_no_value(rules: BigRules, e: Term, σ: Store) -> str:
    result = prove(rules, e, σ)
    return no_rule(e) if isinstance(result, tuple) else result.reason
