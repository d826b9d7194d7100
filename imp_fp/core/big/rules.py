"""Big-step rules as generators.

A rule yields each premise, is sent what that premise evaluates to, and returns its conclusion:
Haskell's do-notation.
"""

from __future__ import annotations

from collections.abc import Callable, Generator
from dataclasses import dataclass
from typing import Any, TypeAlias, TypeVar

from imp_fp.core.config import State
from imp_fp.core.limits import INTEGER_TOO_BIG, MAX_BITS
from imp_fp.core.store import Store
from imp_fp.core.terms import Term

V = TypeVar("V")


@dataclass(slots=True, eq=False)
class LastPremise:
    """The rule's result is that of this premise. It is a tail call, so a loop needs no memory."""

    name: str
    term: Term
    store: Store | None = None
    costs_fuel: bool = False


@dataclass(slots=True, eq=False)
class Wrong:
    """What a big-step rule returns to abort. `name` is the rule's, and `cause` says why."""

    name: str
    cause: str


@dataclass(slots=True, eq=False)
class NoRule:
    """What a big-step rule returns when no rule applies. `cause` says why."""

    cause: str


@dataclass(slots=True, eq=False)
class Oversized:
    """A conclusion whose value is past a limit. It is None if it was never reached."""

    name: str
    value: object
    limit: str = INTEGER_TOO_BIG


Conclusion: TypeAlias = tuple[str, V] | LastPremise | Wrong | NoRule | Oversized

Goal: TypeAlias = tuple[Term, Store] | Term | LastPremise
"""A premise to prove: ⟨t, σ⟩, the bare t in a language with no store, or one that costs fuel."""

Proof: TypeAlias = Generator[Goal, Any, Conclusion[V]]
"""Any: what a rule is sent depends on the premise that it yielded, which no type can say."""

BigRules: TypeAlias = Callable[[Any, State], Proof[object] | Conclusion[object]]
"""Any: premises range over all of a language's term classes."""


def conclude(name: str, value: V) -> Conclusion[V]:
    """End a big-step rule: the term evaluates to `value` by the rule `name`.

    >>> from imp_fp import Num
    >>> from imp_fp.core import BigStep, conclude
    >>> BigStep.of_terms(lambda n: conclude("B-Num", n.value)).eval_big(Num(7))
    <Some: 7>
    """
    return name, value


def computed(name: str, n: int, value: V) -> Conclusion[V]:
    """As `conclude`, for a value that holds the newly computed integer n."""
    return (name, value) if n.bit_length() <= MAX_BITS else Oversized(name, value)


def last_premise(
    name: str, term: Term, store: Store | None = None, *, costs_fuel: bool = False
) -> LastPremise:
    """End a big-step rule with a premise: the result is that of ⟨term, store⟩.

    This is a tail call, so a loop needs no memory. Set `costs_fuel` for a loop's next round or a
    call, so that fuel counts those. Without it, a premise costs fuel where it follows another last
    premise and is no smaller, so a run that never ends still meets its limit.

    >>> from imp_fp import Num, Op
    >>> from imp_fp.core import BigStep, conclude, last_premise
    >>> def rules(a):
    ...     return conclude("Num", a.value) if isinstance(a, Num) else last_premise("Right", a.a2)
    >>> BigStep.of_terms(rules).eval_big(Op("+", Num(1), Num(2)))
    <Some: 2>
    """
    return LastPremise(name, term, store, costs_fuel)
