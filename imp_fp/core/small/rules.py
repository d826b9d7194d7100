"""Small-step rules as values.

A relation is a function that looks at one node and says which rule fits it: an `axiom`, or a rule
with a step above the line (`under`). It never calls itself. The drivers climb the premises, and
read the step, its derivation, its context and all successors off the same answer.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, Generic, Protocol, TypeAlias, TypeVar

from returns.maybe import Maybe

from imp_fp.core.config import ABORT, HALT, End, Shape, State
from imp_fp.core.derivation import Derivation
from imp_fp.core.maybes import just
from imp_fp.core.store import Store
from imp_fp.core.terms import Term

T = TypeVar("T", bound=Term)  # what the conclusion is about
P = TypeVar("P", bound=Term)  # what the premise is about
D = TypeVar("D", bound=Term)  # what is left when the premise is done
T_co = TypeVar("T_co", bound=Term, covariant=True)


class Rule(Generic[T_co]):
    """A rule that fits a term, as `axiom` and `under` return it. `T` is the type of its target."""

    __slots__ = ()


Rules: TypeAlias = Callable[[Any, State], Maybe[Rule[Term]]]
"""A relation as the drivers see it. Any: premises range over all of a language's term classes."""

Concluded: TypeAlias = tuple[str, Term, State]
"""A rule's name, and the term and state that it leads to."""


@dataclass(slots=True, eq=False)
class Axiom(Rule[T_co]):
    """A rule with no step above the line."""

    name: str
    target: T_co | End
    state: State = None  # None: unchanged
    cause: str = ""  # why the target is abort
    conditions: tuple[Term, ...] = ()
    found: Found | None = None
    """Where it stands for a whole derivation."""


class Found(Protocol):
    """A step that a search has found, as the rules of a rules file need one."""

    def rules(self) -> tuple[str, ...]:
        """From its conclusion up."""

    def derivation(self) -> Derivation: ...

    def decomposed(self) -> tuple[tuple[Under[Term], ...], Shape[Any], Term, State]:
        """The parts of its `Context`. Any: as `TERMS`."""

    def others(self) -> Iterator[Axiom[Term] | Costly[Term]]:
        """The further steps from the same configuration."""


@dataclass(slots=True, eq=False)
class Under(Rule[T_co]):
    """A rule with one step above the line. It is also a frame of an evaluation context."""

    name: str
    premise: Term
    rebuild: Callable[..., T_co]
    done: tuple[str, T_co | End] | None = None
    scope: Scope | None = None
    conditions: tuple[Term, ...] = ()
    anew: bool = False
    """Whether a run must ask for this rule again after every step, however deep that was."""

    def conclude(self, term: Term, state: State) -> Concluded:
        """The rule's name and its target, given where the premise stepped to.

        Every …Abort rule is here: when the premise aborts, so does the conclusion.
        """
        if term is ABORT:
            return self.name + "Abort", ABORT, state
        if term is HALT and self.done is not None:
            return *self.done, state if self.scope is None else self.scope.leave(state)
        if self.scope is None:
            return self.name, self.rebuild(term), state
        return self.name, self.rebuild(term, state), self.scope.leave(state)


@dataclass(slots=True, eq=False)
class Scope:
    """The premise runs in the store `inner`, and `leave` turns its store into the conclusion's."""

    inner: Store
    leave: Callable[[Store], Store]


@dataclass(slots=True, eq=False)
class Choice(Rule[T_co]):
    """Several rules fit."""

    options: tuple[Maybe[Rule[T_co]], ...]


@dataclass(slots=True, eq=False)
class Costly(Rule[T_co]):
    """A rule whose side condition passes a size limit. Only a single step goes on to `force` it."""

    reason: str
    force: Callable[[], Maybe[Rule[T_co]]]


@dataclass(slots=True, eq=False)
class Given(Rule[T_co]):
    """The rule `then(⟦e⟧σ)`. The language, which knows all of its expressions, works it out."""

    e: Term
    then: Callable[[int], Maybe[Rule[T_co]]]
    construct: str


def axiom(name: str, target: T | End, store: Store | None = None) -> Maybe[Rule[T]]:
    """Return the rule `name`, which has no step above its line.

    The term steps to `target`. The store becomes `store`, if you give one.

    >>> from imp_fp.core import axiom
    >>> from imp_fp import Skip, Store
    >>> rule = axiom("Reset", Skip(), Store(x=0)).unwrap()
    >>> rule.name, rule.target
    ('Reset', Skip())
    """
    return just(Axiom(name, target, store))


def aborts(name: str, cause: str) -> Maybe[Rule[T]]:
    """Return the rule `name`, by which the configuration steps to abort. `cause` says why.

    >>> from imp_fp.core import aborts
    >>> aborts("DivZero", "division by zero").unwrap().cause
    'division by zero'
    """
    return just(Axiom(name, ABORT, None, cause))


def under(
    name: str, premise: P, rebuild: Callable[[P], T], done: tuple[str, D | End] | None = None
) -> Maybe[Rule[T | D]]:
    """Return the rule `name`, which has one step above its line.

    If `premise` steps to t', the term steps to `rebuild(t')`, with the premise's store. In some
    styles a command steps to a bare store. `done` gives the rule's name and target for that.

    >>> from imp_fp.core import under
    >>> from imp_fp.btl import Pred, Succ, Zero
    >>> rule = under("succ", Pred(Zero()), Succ).unwrap()
    >>> print(rule.premise, rule.rebuild(Zero()))
    pred(zero) succ(zero)
    """
    return just(Under(name, premise, rebuild, done))


def scoped(
    name: str,
    premise: P,
    inner: Store,
    rebuild: Callable[[P, Store], T],
    leave: Callable[[Store], Store],
    done: tuple[str, D | End] | None = None,
) -> Maybe[Rule[T | D]]:
    """Return a rule as `under` does, whose premise steps in another store, `inner`.

    If ⟨premise, inner⟩ → ⟨t', σ'⟩, the term steps to ⟨rebuild(t', σ'), leave(σ')⟩. This is how a
    local variable is hidden from the rest of the program.

    >>> from imp_fp.core import scoped
    >>> from imp_fp import Newvar, Num, Skip, Store, parse
    >>> σ, body = Store(x=9), parse("x := 2").unwrap()
    >>> rule = scoped(
    ...     "Local", body, σ.set("x", 1),
    ...     rebuild=lambda c, σ1: Newvar("x", Num(σ1["x"]), c),
    ...     leave=lambda σ1: σ1.restore("x", σ),
    ... ).unwrap()
    >>> print(*rule.conclude(Skip(), Store(x=2)), sep=", ")
    Local, newvar x := 2 in skip, {x ↦ 9}
    """
    return just(Under(name, premise, rebuild, done, Scope(inner, leave)))


def either(*options: Maybe[Rule[T]]) -> Maybe[Rule[T]]:
    """Return a choice of rules. `step` takes the first that applies, and `successors` all.

    >>> from imp_fp.btl import FALSE, TRUE, Zero
    >>> from imp_fp.core import SmallStep, axiom, either
    >>> toss = either(axiom("Heads", TRUE()), axiom("Tails", FALSE()))
    >>> SmallStep.of_terms(lambda e: toss, finished=lambda e: False).successors(Zero())
    (TRUE(), FALSE())
    """
    return just(Choice(options))


def alternatives(found: Maybe[Rule[T]]) -> Iterator[Rule[T]]:
    """The rules that fit, with each `either` opened."""
    if isinstance(rule := found.value_or(None), Choice):
        for option in rule.options:
            yield from alternatives(option)
    elif rule is not None:
        yield rule
