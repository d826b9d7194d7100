"""Big-step rules as generators, and the driver that runs them.

A rule yields each premise, is sent what that premise evaluates to, and returns its conclusion:
Haskell's do-notation. The driver keeps the unfinished rules on a list, so nothing recurses.
"""

from __future__ import annotations

from collections.abc import Callable, Generator
from dataclasses import dataclass
from types import GeneratorType
from typing import Any, TypeAlias, TypeVar

from imp_fp.core.config import State
from imp_fp.core.limits import (
    INTEGER_TOO_BIG,
    MAX_BITS,
    MAX_NODES,
    MAX_PENDING,
    TERM_TOO_BIG,
    TOO_MUCH_PENDING,
)
from imp_fp.core.outcomes import Aborted, Diverges, OutOfFuel, Stuck, Unfinished
from imp_fp.core.printing import brief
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
    """The term evaluates to abort by the rule `name`."""

    name: str
    cause: str


@dataclass(slots=True, eq=False)
class NoRule:
    cause: str


@dataclass(slots=True, eq=False)
class Oversized:
    """A conclusion whose integer is past the limit."""

    name: str
    value: object


Conclusion: TypeAlias = tuple[str, V] | LastPremise | Wrong | NoRule | Oversized

Goal: TypeAlias = tuple[Term, Store] | Term
"""A premise to prove: ⟨t, σ⟩, or the bare t in a language that has no store."""

Proof: TypeAlias = Generator[Goal, Any, Conclusion[V]]
"""Any: what a rule is sent depends on the premise that it yielded, which no type can say."""

BigRules: TypeAlias = Callable[[Any, State], Proof[object] | Conclusion[object]]
"""Any: premises range over all of a language's term classes."""


def conclude(name: str, value: V) -> Conclusion[V]:
    return name, value


def computed(name: str, n: int, value: V) -> Conclusion[V]:
    """As `conclude`, for a value that holds the newly computed integer n."""
    return (name, value) if n.bit_length() <= MAX_BITS else Oversized(name, value)


def last_premise(
    name: str, term: Term, store: Store | None = None, *, costs_fuel: bool = False
) -> LastPremise:
    """Conclude with whatever ⟨term, store⟩ evaluates to. A loop round, call or β costs fuel."""
    return LastPremise(name, term, store, costs_fuel)


Failed: TypeAlias = Unfinished[tuple[Term, State]]
"""An evaluation with no result, with the goal at which it ended."""


def prove(
    rules: BigRules,
    term: Term,
    state: State,
    fuel: int | None = None,
    limited: bool = True,
    watch: Callable[[int], object] | None = None,
) -> tuple[object] | Failed:
    """The value of ⟨term, state⟩, alone in a tuple, or why there is none.

    A goal that needs itself has no derivation. Brent's method finds one: each goal that costs
    fuel is compared with a saved one that is still unproved.
    """
    if limited and term.size > MAX_NODES:
        return OutOfFuel((term, state), 0, TERM_TOO_BIG)
    concluded: list[Conclusion[object]] = []
    levels: list[_Level] = []  # the first `depth` of them each hold an unfinished rule
    depth = spent = saved_at = 0
    most, deepest = -1 if fuel is None else max(fuel, 0), term.size + MAX_PENDING
    saved: tuple[Term, State] | None = None
    saved_depth = -1
    # Any: the next thing to act on is a generator, a goal or a conclusion, told apart by its type
    answer: Any = rules(term, state)
    while True:
        kind = type(answer)
        if kind is GeneratorType:
            if depth == len(levels):
                levels.append(_level(concluded))
                next(levels[depth])
            level, value = levels[depth], answer
        elif kind is tuple:
            if not depth:
                return (answer[1],)
            if depth <= saved_depth:
                saved, saved_depth = None, -1
            depth -= 1
            level, value = levels[depth], answer[1]
        elif kind is LastPremise:
            term = answer.term
            if answer.store is not None:
                state = answer.store
            if answer.costs_fuel:
                if saved is not None and state == saved[1] and term == saved[0]:
                    reason = f"evaluating `{brief(term)}` comes back to the very same goal"
                    return Diverges((term, state), spent, reason)
                if spent == most or term.size > MAX_NODES or depth > deepest:
                    deep = TOO_MUCH_PENDING if depth > deepest else TERM_TOO_BIG
                    reason = out_of_rounds(spent) if spent == most else deep
                    return OutOfFuel((term, state), spent, reason)
                spent += 1
                if saved is None or spent > 2 * saved_at:
                    saved_at = saved_at if saved is None else spent
                    saved, saved_depth = (term, state), depth
                if watch is not None:
                    watch(spent)
            answer = rules(term, state)
            continue
        elif kind is Oversized and not limited:
            answer = (answer.name, answer.value)
            continue
        elif kind is Oversized:
            return OutOfFuel((term, state), spent, INTEGER_TOO_BIG)
        else:
            return (Aborted if kind is Wrong else Stuck)((term, state), spent, answer.cause)

        while (goal := level.send(value)) is not None:
            if type(goal) is tuple:
                term, state = goal
            else:
                term = goal
            answer = rules(term, state)
            if type(answer) is not tuple:
                depth += 1
                break
            value = answer[1]  # an axiom is answered on the spot
        else:
            answer = concluded.pop()


_Level: TypeAlias = Generator[Any, Any, None]
"""Any: it is sent a rule or a premise's value, and yields a goal or None."""


def _level(concluded: list[Conclusion[object]]) -> _Level:
    """Runs one rule after another. `yield from` takes a result faster than `except` can."""
    while True:
        concluded.append((yield from (yield None)))


def out_of_rounds(fuel: int) -> str:
    return f"still running at the limit of {fuel:,} loop rounds, calls or β-reductions"


def as_proof(answer: Proof[V] | Conclusion[V]) -> Proof[V]:
    """A rule in one form: every premise is yielded, the last one too."""
    conclusion = (yield from answer) if isinstance(answer, Generator) else answer
    if isinstance(conclusion, LastPremise):
        term, store = conclusion.term, conclusion.store
        return conclusion.name, (yield term if store is None else (term, store))
    return conclusion
