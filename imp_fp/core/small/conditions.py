"""Side conditions ⟦e⟧σ = v, by which a small-step rule evaluates an expression at once."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

from returns.maybe import Maybe, Nothing, Some

from imp_fp.core.big.proofs import Tank, prove
from imp_fp.core.big.rules import BigRules
from imp_fp.core.config import ABORT
from imp_fp.core.derivation import Evaluates
from imp_fp.core.limits import FUEL
from imp_fp.core.maybes import just
from imp_fp.core.outcomes import Aborted, OutOfFuel, Stuck
from imp_fp.core.small.relation import no_rule
from imp_fp.core.small.rules import Axiom, Choice, Costly, Given, Rule, Under, aborts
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
            found = settled(rules, then(value), σ)
        case Aborted(reason=cause):
            value, found = ABORT, aborts(construct + "Abort", cause)
        case OutOfFuel(reason=limit) if limited:
            return Some(Costly(limit, lambda: given(rules, e, σ, then, construct, False)))
        case _:
            return Nothing
    if isinstance(rule := found.value_or(None), Axiom | Under):
        rule.conditions = (Evaluates(e, value), *rule.conditions)
    return found


def settled(rules: BigRules, found: Maybe[Rule[T]], σ: Store) -> Maybe[Rule[T]]:
    """The rule, once `rules` have given each value that it waits for."""
    rule = found.value_or(None)
    if type(rule) is Given:
        return given(rules, rule.e, σ, rule.then, rule.construct)
    if type(rule) is Choice:
        return just(Choice(tuple([settled(rules, option, σ) for option in rule.options])))
    return found


def why_no_value(rules: BigRules, e: Term, σ: Store) -> str:
    result = prove(rules, e, σ, Tank(FUEL))
    return result.reason if isinstance(result, Stuck) else no_rule(e)
