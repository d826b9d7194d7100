"""Everything that is read off a small-step relation."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Generic, TypeVar

from returns.maybe import Maybe, Nothing, Some

from imp_fp.core.config import CONFIGS, TERMS, Config, Shape, State, on_term
from imp_fp.core.derivation import Derivation
from imp_fp.core.graph import Graph
from imp_fp.core.limits import FUEL, MAX_JUDGEMENTS
from imp_fp.core.maybes import just
from imp_fp.core.outcomes import Outcome
from imp_fp.core.small import closure, deriving, exploring
from imp_fp.core.small.context import Context
from imp_fp.core.small.exploring import LIMIT
from imp_fp.core.small.relation import Relation, always, no_rule
from imp_fp.core.small.rules import Axiom, Rule, Rules, axiom
from imp_fp.core.small.search import Frames, climb, find
from imp_fp.core.small.steps import Step, steps
from imp_fp.core.small.trace import Trace
from imp_fp.core.store import Store
from imp_fp.core.terms import ATOM, Layout, Term

S = TypeVar("S")
R = TypeVar("R")
T = TypeVar("T", bound=Term)


def first_step(rules: Rules, shape: Shape[S], config: S) -> Maybe[S]:
    """Go up the rules' premises to an axiom, and then conclude on the way back down."""
    term, state = shape.split(config)
    frames: Frames = []
    found = not term._is_end and find(rules, term, state, frames, [], True)
    if not found or type(rule := found[2]) is not Axiom:
        return Nothing
    term, state = climb(frames, 0, rule.target, found[1] if rule.state is None else rule.state)
    return just(shape.join(term, state))


def step_term(rules: Callable[[T], Maybe[Rule[T]]], term: T) -> Maybe[T]:
    """`first_step`, for a language that has no store."""
    return first_step(lambda t, _: rules(t), TERMS, term)


class SmallStep(Relation[S]):
    """A small-step relation on configurations of type `S`.

    Make one with `of_terms`, `of_configs` or `of_function`. The examples below use BTL.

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
        """Make the relation t → t' from `rules(t)`, for a language with no store.

        `finished` says whether a term with no step is a result. If it is not, the run is stuck.
        """
        return SmallStep(
            partial(on_term, rules), TERMS, finished, partial(on_term, why_stuck), keeps_place
        )

    @staticmethod
    def of_configs(
        rules: Callable[[T, Store], Maybe[Rule[T]]],
        finished: Callable[[T], bool],
        why_stuck: Callable[[T, Store], str] = no_rule,
        keeps_place: bool = False,
    ) -> SmallStep[Config[T]]:
        """Make the relation ⟨t, σ⟩ → ⟨t', σ'⟩ from `rules(t, σ)`."""
        return SmallStep(rules, CONFIGS, finished, why_stuck, keeps_place)

    @staticmethod
    def of_function(
        step: Callable[[R], Maybe[R]], finished: Callable[[R], bool] = always
    ) -> SmallStep[R]:
        """Make a relation from any function `S -> Maybe[S]` on hashable values.

        Its one rule is called "step".
        """
        return SmallStep(partial(_boxed, step), Shape(_box, _unbox), partial(_ask, finished))

    def step(self, config: S) -> Maybe[S]:
        """Take one small step. It returns `Nothing` if no rule applies."""
        return first_step(self.rules, self.shape, config)

    def successors(self, config: S) -> tuple[S, ...]:
        """Return every configuration that is one step away, each once.

        >>> from imp_fp import btl
        >>> btl.successors(btl.parse("iszero 0").unwrap())
        (TRUE(),)
        """
        from toolz import unique  # here, so that `import imp_fp` stays quick

        return tuple(unique(map(Step.target, steps(self, config)), key=self.identity))

    def trace(self, config: S, *, fuel: int | None = FUEL) -> Trace[S]:
        """Return an iterator over the configurations of a run, from the start on.

        >>> from imp_fp import btl
        >>> [str(e) for e in btl.trace(btl.parse("iszero pred 0").unwrap())]
        ['iszero(pred(zero))', 'iszero(zero)', 'true']
        """
        self.shape.split(config)  # a wrong argument is refused now, and not when the trace is read
        return Trace(self, config, fuel)

    def run_star(self, config: S, *, fuel: int | None = FUEL) -> Outcome[S]:
        """Take small steps until the run ends, and return its outcome. This is the relation →*.

        The run also stops if it repeats itself, or after `fuel` steps.

        >>> from imp_fp import btl
        >>> print(btl.run_star(btl.parse("pred true").unwrap()))
        stuck: `pred(true)` needs a number, and `true` is a Boolean
        """
        return closure.finish(closure.run(self, config, fuel))

    def derive_step(self, config: S) -> Maybe[Derivation]:
        """Return the derivation of the next step, or `Nothing` if there is no step.

        >>> from imp_fp import btl
        >>> print(btl.derive_step(btl.parse("succ pred 0").unwrap()).unwrap())
        succ(pred(zero)) → succ(zero)    by succ
          pred(zero) → zero    by pred2
        """
        return self._first(config).map(Step.derivation)

    def derive_star(
        self, config: S, *, fuel: int | None = FUEL, counted: bool = False
    ) -> Maybe[Derivation]:
        """Return the derivation of a whole run, as one tree for the relation →*.

        With `counted`, the arrows say how many steps they cover.

        >>> from imp_fp import btl
        >>> print(btl.derive_star(btl.parse("pred 0").unwrap(), counted=True).unwrap())
        pred(zero) →¹ zero    by Step
          pred(zero) → zero    by pred2
          zero →⁰ zero    by Refl
        """
        derived, judgements = [], 0
        for move in self.trace(config, fuel=fuel).moves():
            if (judgements := judgements + len(move.rules) + 1) > MAX_JUDGEMENTS:
                return Nothing
            derived.append(self.derive_step(move.source).unwrap())
            config = move.target
        return Some(deriving.of_run(derived, config, counted))

    def decompose(self, config: S) -> Maybe[tuple[Context[S], S]]:
        """Split a configuration into an evaluation context and the redex of its next step.

        >>> from imp_fp import btl
        >>> print(*btl.decompose(btl.parse("succ pred 0").unwrap()).unwrap())
        succ([ ]) pred(zero)
        """
        found = self._first(config).map(lambda step: step.context)
        return found.map(
            lambda context: (context, context.shape.join(context.redex, context.state))
        )

    def explore(self, config: S, *, limit: int | None = LIMIT) -> Graph[S]:
        """Follow every possible step, and return a graph of at most `limit` configurations.

        >>> from imp_fp import btl
        >>> btl.explore(btl.parse("succ pred 0").unwrap())
        <Graph of 2 nodes, 1 edge, 1 outcome, complete>
        """
        return exploring.explore(self, config, limit, None)

    def _first(self, config: S) -> Maybe[Step[S]]:
        return Maybe.from_optional(next(steps(self, config), None))


class _Box(Term, Generic[R]):
    """Any value, as a term of one node."""

    __slots__ = ("state",)
    __match_args__ = ("state",)
    size = 1

    def __init__(self, state: R) -> None:
        self.state = state

    def layout(self) -> Layout:
        return ATOM, (str(self.state),)


def _box(value: object) -> tuple[Term, State]:
    return _Box(value), None


def _unbox(box: _Box[R], _: State) -> R:
    return box.state


def _boxed(step: Callable[[R], Maybe[R]], box: _Box[R], _: State) -> Maybe[Rule[Term]]:
    return step(box.state).bind(lambda state: axiom("step", _Box(state)))


def _ask(finished: Callable[[R], bool], box: _Box[R]) -> bool:
    return finished(box.state)
