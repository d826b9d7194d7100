"""The rules of one semantics, and the questions that the checker asks of them."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count as count_from
from typing import Final, TypeVar

from imp_fp.checking.budget import Budget
from imp_fp.checking.names import Namer
from imp_fp.checking.work import (
    EMPTY_PROGRAM,
    AnyStore,
    Point,
    Side,
    Unconfirmed,
    Unknown,
    opaque_name,
)
from imp_fp.core.big.application import Application
from imp_fp.core.big.driver import BigStep
from imp_fp.core.big.proofs import Tank, prove
from imp_fp.core.big.rules import Conclusion, Proof
from imp_fp.core.config import ABORT, Abort, Config, End, State
from imp_fp.core.derivation import side
from imp_fp.core.numerals import count
from imp_fp.core.outcomes import Aborted, Unfinished
from imp_fp.core.printing import brief
from imp_fp.core.small.driver import SmallStep
from imp_fp.core.small.rules import Costly
from imp_fp.core.small.search import fire, limit_passed, redexes
from imp_fp.core.store import Store, parts
from imp_fp.core.terms import Term
from imp_fp.interfaces.for_checker import ForChecker
from imp_fp.interfaces.relations import Settings
from imp_fp.core.notation import OURS

A = TypeVar("A")

LOOK_AHEAD: Final = 100
"""How many configurations ahead a single arrow is looked for, to call it `skipped`."""


@dataclass(frozen=True)
class Step:
    rules: tuple[str, ...]
    target: Point


@dataclass(frozen=True)
class Rules:
    language: ForChecker
    settings: Settings
    fuel: int | None
    budget: Budget
    namer: Namer
    is_given: bool
    """Whether the exercise gives the first store, so that a name for it may be written out."""
    explains: bool = True
    """False where it only matters whether there is a fault."""

    @cached_property
    def small(self) -> SmallStep[Term]:
        relation = self.language.small(self.settings)
        return replace(relation, rules=self.asking(relation.rules, False))

    @cached_property
    def big(self) -> BigStep[Term, object]:
        relation = self.language.big(self.settings)
        return replace(relation, rules=self.asking(relation.rules, True))

    def asking(self, rules: Callable[[Term, State], A], big: bool) -> Callable[[Term, State], A]:
        """The rules, but for a command that nothing defines: that cannot be run."""

        def ask(term: Term, state: State) -> A:
            if name := opaque_name(term):
                raise Unknown(f"this runs `{brief(name, 40)}`, and nothing says what that is")
            return rules(term, state)

        return ask if self.language.placeholder else rules

    def absent(self) -> int | None:
        """The value of a variable that a store does not list."""
        return 0 if self.language.is_total(self.settings) else None

    def charge_for(self, source: Point) -> None:
        """Pay ahead for the arithmetic that one step may do."""
        self.budget.spend(source.term.size * self.budget.weight(source.term, source.state))

    def _copied(self, term: Term) -> int:
        return term.size // 64 if self.language.substitutes else 0

    def steps(self, source: Point) -> Iterator[Step]:
        self.charge_for(source)
        for frames, redex, inner, axiom in redexes(
            self.small.rules, source.term, source.state, False
        ):
            if isinstance(axiom, Costly):
                raise Unconfirmed(axiom.reason)
            walked = redex.size // 16 if axiom.conditions else self._copied(redex)
            self.budget.spend(len(frames) + 1 + walked + self.budget.weight(axiom.target, inner))
            rules, term, state = fire(frames, inner, axiom)
            if passed := limit_passed(axiom.target, term.size):
                raise Unconfirmed(passed)
            yield Step(rules, Point(term, state))

    def path(self, source: Point) -> Iterator[Point]:
        """The configurations that the first steps lead through, as far as the fuel goes."""
        point: Point | None = source
        for _ in count_from() if self.fuel is None else range(self.fuel + 1):
            if point is None:
                return
            yield point
            point = next((step.target for step in self.steps(point)), None)

    def can_step(self, source: Point) -> bool:
        self.charge_for(source)
        return any(redexes(self.small.rules, source.term, source.state, False))

    def may_step(self, source: Point) -> bool:
        """Also where that cannot be told."""
        try:
            return self.can_step(source)
        except Unconfirmed:
            return True

    def search(
        self, source: Point, goal: Point, limit: int | None, exactly: int | None = None
    ) -> tuple[int, set[str]] | None:
        """How far away the goal is, and the rules on the way; None if it is never reached.

        With `exactly`, only paths of that length count.
        """
        pending = deque([(source, 0, frozenset[str]())])
        seen: set[Hashable] = set()
        cut_short = False
        while pending:
            point, distance, fired = pending.popleft()
            if exactly in (None, distance) and self.same(point, goal):
                return distance, set(fired)
            for step in self.steps(point) if distance != exactly else ():
                key = self.small.identity(step.target.term), step.target.state, exactly and distance
                if key in seen:
                    continue
                if limit is not None and len(seen) >= limit:
                    cut_short = True
                    break
                seen.add(key)
                pending.append((step.target, distance + 1, fired.union(step.rules)))
        if cut_short:
            raise Unconfirmed(f"it is not within the limit of {count(len(seen), 'configuration')}")
        return None

    def evaluate(self, source: Point) -> tuple[object] | Unfinished[tuple[Term, State]]:
        """The big-step result, alone in a tuple, or why there is none. Abort is a result."""

        def charged(term: Term, state: State) -> Proof[object] | Conclusion[object]:
            self.budget.spend(1 + self._copied(term) + self.budget.weight(term, state))
            return self.big.rules(term, state)

        if isinstance(source.term, End):
            raise Unknown("there is no term here to evaluate")
        result = prove(charged, source.term, source.state, Tank(self.fuel))
        return (ABORT,) if isinstance(result, Aborted) else result

    def value(self, source: Point) -> object:
        if not isinstance(result := self.evaluate(source), tuple):
            raise Unconfirmed(f"`{brief(source.term)}` has no value: {result}")
        return result[0]

    def last_rule(self, source: Point) -> str:
        """The rule that concludes the big-step derivation of a term that has one."""
        rule = Application(self.big.rules, source.term, source.state)
        while rule.goal is not None:
            rule.answer(self.value(Point(*rule.goal)))
        return rule.name

    def key(self, term: Term) -> Hashable:
        """Equal for terms that are the same, up to α and to the brackets that people drop."""
        return self.small.identity(self.language.ungrouped(term))

    def groupings(self, source: Point) -> Iterator[Point]:
        yield source
        for term in self.language.regroupings(source.term):
            self.budget.spend(term.size // 8)
            yield Point(term, source.state)

    def label(self, rule: str) -> str:
        return self.language.notation.label(rule)

    def same(self, a: object, b: object) -> bool:
        """Equal, up to α and to the zeros of a total store."""
        match a, b:
            case Point(s, σ), Point(t, τ):
                return self.same(s, t) and (isinstance(s, Abort) or self.same(σ, τ))
            case Store() as σ, Store() as τ:
                alike = (type(σ) is type(τ) or self.is_given) and parts(σ) == parts(τ)
                return alike and (σ == τ or not self.differing(σ, τ))
            case Term() as s, Term() as t if s is EMPTY_PROGRAM or t is EMPTY_PROGRAM:
                other = t if s is EMPTY_PROGRAM else s
                is_skip = self.small.finished(other) and not hasattr(other, "value")
                return is_skip or (isinstance(other, End) and other is not ABORT)
            case Term() as s, Term() as t:
                return s.size == t.size and (s == t or self._up_to_brackets(s, t))
            case (int(m), Store() as σ), (int(n), Store() as τ):
                return m == n and self.same(σ, τ)
            case _:
                return type(a) is type(b) and a == b

    def may_be(self, side: Side, point: Point | None) -> bool:
        """Whether it is that configuration, as a term of any of its sorts."""
        return point is not None and any(self.same(side.point(n), point) for n in side.readings)

    def _up_to_brackets(self, s: Term, t: Term) -> bool:
        if isinstance(s, End) or isinstance(t, End):
            return False
        self.budget.spend(s.size // 8)
        return self.key(s) == self.key(t)

    def differing(self, σ: Store, τ: Store) -> list[str]:
        ours, theirs = dict[str, int | None](σ), dict[str, int | None](τ)
        self.budget.spend((len(σ) + len(τ)) // 16)
        for x in ours.keys() ^ theirs.keys():
            store, entries = (τ, theirs) if x in ours else (σ, ours)
            if 0 in (ours.get(x), theirs.get(x)) and not isinstance(store, AnyStore):
                entries[x] = self.absent()
        names = sorted({*ours, *theirs})
        return [x for x in names if not self.same(ours.get(x), theirs.get(x))]

    def show(self, thing: object) -> str:
        if isinstance(thing, Point):
            thing = self.small.shape.join(thing.term, thing.state)
        notation = self.language.notation
        if (
            isinstance(thing, Config)
            and notation is not OURS
            and thing.size < 1000
            and thing.term is not ABORT
        ):
            σ = notation.of_store(thing.store)
            return (
                σ
                if isinstance(thing.term, End)
                else notation.of_config(notation.term(thing.term), σ)
            )
        return "".join(brief(piece, 2000) for piece in side(thing))
