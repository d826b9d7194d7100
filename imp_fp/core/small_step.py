"""Everything that is read off a small-step relation."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any, TypeVar

from returns.maybe import Maybe, Nothing, Some

from imp_fp.core import closure, derivation, graph
from imp_fp.core.config import CONFIGS, TERMS, Config, End, Shape
from imp_fp.core.context import Context
from imp_fp.core.derivation import Derivation
from imp_fp.core.graph import LIMIT, Graph
from imp_fp.core.limits import FUEL
from imp_fp.core.maybes import just
from imp_fp.core.outcomes import Outcome
from imp_fp.core.relation import Relation, no_rule
from imp_fp.core.rules import Axiom, Rule, Under, axiom
from imp_fp.core.search import Frames, fill, redexes
from imp_fp.core.store import Store
from imp_fp.core.terms import ATOM, Layout, Term
from imp_fp.core.trace import Trace

S = TypeVar("S")
R = TypeVar("R")
T = TypeVar("T", bound=Term)


class SmallStep(Relation[S]):
    """A relation on configurations of type `S`. The examples are BTL's.

    >>> from imp_fp import btl
    >>> print(btl.run_star(btl.parse("pred(succ(pred(zero)))").unwrap()))
    done in 2 steps: zero
    """

    @staticmethod
    def of_terms(
        rules: Callable[[T], Maybe[Rule[T]]],
        finished: Callable[[T], bool],
        why_stuck: Callable[[T], str] = no_rule,
        keeps_place: bool = False,
    ) -> SmallStep[T]:
        """t → t'"""
        return SmallStep(
            lambda t, _: rules(t), TERMS, finished, lambda t, _: why_stuck(t), keeps_place
        )

    @staticmethod
    def of_configs(
        rules: Callable[[T, Store], Maybe[Rule[T]]],
        finished: Callable[[T], bool],
        why_stuck: Callable[[T, Store], str] = no_rule,
        keeps_place: bool = False,
    ) -> SmallStep[Config[T]]:
        """⟨t, σ⟩ → ⟨t', σ'⟩"""
        return SmallStep(rules, CONFIGS, finished, why_stuck, keeps_place)

    @staticmethod
    def of_function(
        step: Callable[[R], Maybe[R]], finished: Callable[[R], bool] = lambda _: True
    ) -> SmallStep[R]:
        """Any `step :: S -> Maybe S` on hashable values, as a relation with the one rule "step"."""
        return SmallStep(
            lambda box, _: step(box.state).bind(lambda state: axiom("step", _Box(state))),
            Shape(lambda state: (_Box(state), None), lambda box, _: box.state),
            lambda box: finished(box.state),
        )

    def step(self, config: S) -> Maybe[S]:
        """The first step, or `Nothing` at a normal form."""
        shape, rules = self.shape, self.rules
        term, state = shape.split(config)
        if isinstance(term, End):
            return Nothing
        # The usual step is plain congruences up to an axiom, and needs none of the search.
        rebuilds = []
        rule = rules(term, state).value_or(None)
        while type(rule) is Under and rule.scope is None:
            rebuilds.append(rule.rebuild)
            rule = rules(rule.premise, state).value_or(None)
        if type(rule) is not Axiom or isinstance(term := rule.target, End):
            return (
                Nothing if rule is None else Maybe.from_optional(next(self._targets(config), None))
            )
        while rebuilds:
            term = rebuilds.pop()(term)
        return just(shape.join(term, state if rule.state is None else rule.state))

    def successors(self, config: S) -> tuple[S, ...]:
        """Every configuration that is one step away, each once.

        >>> from imp_fp import btl
        >>> btl.successors(btl.parse("iszero 0").unwrap())
        (TRUE(),)
        """
        from toolz import unique  # here, so that `import imp_fp` stays quick

        return tuple(unique(self._targets(config), key=self.identity))

    def trace(self, config: S, *, fuel: int | None = FUEL) -> Trace[S]:
        """The configurations of a run, lazily, the start included.

        >>> from imp_fp import btl
        >>> [str(e) for e in btl.trace(btl.parse("iszero pred 0").unwrap())]
        ['iszero(pred(zero))', 'iszero(zero)', 'true']
        """
        return Trace(self, config, fuel)

    def run_star(self, config: S, *, fuel: int | None = FUEL) -> Outcome[S]:
        """→*: step until the run ends, repeats itself, or has taken `fuel` steps.

        >>> from imp_fp import btl
        >>> print(btl.run_star(btl.parse("pred true").unwrap()))
        stuck: `pred(true)` needs a number, and `true` is a Boolean
        """
        return closure.finish(closure.run(self, config, fuel))

    def derive_step(self, config: S) -> Maybe[Derivation]:
        """The derivation of the first step.

        >>> from imp_fp import btl
        >>> print(btl.derive_step(btl.parse("succ pred 0").unwrap()).unwrap())
        succ(pred(zero)) → succ(zero)    by succ
          pred(zero) → zero    by pred2
        """
        for frames, _, _, rule in self._redexes(config):
            return Some(derivation.of_step(self, *self.shape.split(config), frames, rule))
        return Nothing

    def decompose(self, config: S) -> Maybe[tuple[Context[S], S]]:
        """E and the redex r of the first step, so that the configuration is E[r].

        >>> from imp_fp import btl
        >>> print(*btl.decompose(btl.parse("succ pred 0").unwrap()).unwrap())
        succ([ ]) pred(zero)
        """
        for frames, redex, state, _ in self._redexes(config):
            context = Context(tuple(frames), self.shape, redex, state)
            return Some((context, self.shape.join(redex, state)))
        return Nothing

    def explore(self, config: S, *, limit: int | None = LIMIT) -> Graph[S]:
        """The reduction graph, of at most `limit` configurations.

        >>> from imp_fp import btl
        >>> btl.explore(btl.parse("succ pred 0").unwrap())
        <Graph of 2 nodes, 1 edge, 1 outcome, complete>
        """
        return graph.explore(self, config, limit, None)

    def _targets(self, config: S) -> Iterator[S]:
        for frames, _, state, rule in self._redexes(config):
            state = state if rule.state is None else rule.state
            yield self.shape.join(*fill(frames, rule.target, state))

    def _redexes(self, config: S) -> Iterator[tuple[Frames, Term, Store, Axiom[Term]]]:
        for frames, redex, state, rule in redexes(self.rules, *self.shape.split(config), True):
            if isinstance(rule, Axiom):
                yield frames, redex, state, rule


class _Box(Term):
    """Any value, as a term of one node."""

    __slots__ = ("state",)
    __match_args__ = ("state",)
    size = 1

    def __init__(self, state: Any) -> None:  # Any: whatever the user's `step` works on
        self.state = state

    def layout(self) -> Layout:
        return ATOM, (str(self.state),)
