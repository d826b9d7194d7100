"""Everything that is read off a big-step relation."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Generic, TypeVar

from returns.maybe import Maybe, Nothing, Some
from returns.result import Failure, Result, Success

from imp_fp.core.big.application import Application
from imp_fp.core.big.proofs import prove, prove_quickly
from imp_fp.core.big.rules import BigRules, Conclusion, Proof
from imp_fp.core.config import ABORT, CONFIGS, TERMS, Abort, Config, End, Shape, State, on_term
from imp_fp.core.derivation import Derivation, Evaluates, Judgement
from imp_fp.core.limits import FUEL, MAX_JUDGEMENTS
from imp_fp.core.maybes import just
from imp_fp.core.outcomes import Aborted, OutOfFuel, Unfinished, Watch
from imp_fp.core.recursion import Recursion, recurse
from imp_fp.core.compiling import Compiler
from imp_fp.core.store import Store
from imp_fp.core.terms import Term

S = TypeVar("S")
V = TypeVar("V")
W = TypeVar("W")
T = TypeVar("T", bound=Term)


@dataclass(frozen=True, eq=False)
class BigStep(Generic[S, V]):
    """A big-step relation from configurations of type `S` to values of type `V`.

    Make one with `of_terms` or `of_configs`. The examples below use BTL.
    """

    rules: BigRules
    shape: Shape[S]
    aside: frozenset[str] = frozenset()
    """The sorts whose premises, below a term of another sort, are side conditions ⟦e⟧σ = v."""
    shortcut: Compiler | None = None

    @staticmethod
    def of_terms(rules: Callable[[T], Proof[W] | Conclusion[W]]) -> BigStep[T, W]:
        """Make the relation t ⇓ v from `rules(t)`, for a language with no store."""
        return BigStep(partial(on_term, rules), TERMS)

    @staticmethod
    def of_configs(rules: Callable[[T, Store], Proof[W] | Conclusion[W]]) -> BigStep[Config[T], W]:
        """Make the relation ⟨t, σ⟩ ⇓ v from `rules(t, σ)`."""
        return BigStep(rules, CONFIGS)

    def eval_big(self, config: S, *, fuel: int | None = FUEL) -> Maybe[V]:
        """Evaluate by the big-step rules. It returns `Nothing` if there is no result.

        >>> from imp_fp import btl
        >>> btl.eval_big(btl.parse("iszero pred succ 0").unwrap())
        <Some: true>
        """
        result = self.evaluate(config, fuel, None)
        return just(result.unwrap()) if isinstance(result, Success) else Nothing

    def eval_result(self, config: S, *, fuel: int | None = FUEL) -> Result[V, Unfinished[S]]:
        """Evaluate as `eval_big` does. If there is no result, a `Failure` says why.

        >>> from imp_fp import btl
        >>> btl.eval_result(btl.parse("succ true").unwrap())
        <Failure: stuck: `succ(true)` needs a number, and `true` is a Boolean>
        """
        return self.evaluate(config, fuel, None)

    def evaluate(
        self, config: S, fuel: int | None, watch: Watch | None
    ) -> Result[V, Unfinished[S]]:
        """Evaluate as `eval_result` does, and tell `watch` now and then how much fuel is spent."""
        term, state = self.shape.split(config)
        if isinstance(term, Abort):
            return Failure(Aborted(config, 0, "the run starts at abort"))
        # Any: the driver cannot know that these rules give a V
        result: tuple[Any] | Unfinished[tuple[Term, State]] = (
            (state,)
            if isinstance(term, End)
            else prove_quickly(self.rules, term, state, fuel, watch, self.shortcut)
        )
        if isinstance(result, tuple):
            return Success(result[0])
        term, state = result.config
        last = self.shape.join(ABORT if isinstance(result, Aborted) else term, state)
        failure: Any = result  # Any: `replace` cannot change the type of an outcome's config
        return Failure(replace(failure, config=last))

    def derive_big(self, config: S, *, fuel: int | None = FUEL) -> Maybe[Derivation]:
        """Return the big-step derivation, or `Nothing` if there is none.

        >>> from imp_fp import btl
        >>> print(btl.derive_big(btl.parse("pred 0").unwrap()).unwrap())
        pred(zero) ⇓ zero    by B-pred1
          zero ⇓ zero    by B-zero
        """
        if isinstance(self.shape.split(config)[0], End):
            return Nothing
        return self.derive(config, fuel, MAX_JUDGEMENTS, None).map(Some).value_or(Nothing)

    def derive(
        self, config: S, fuel: int | None, most: int, watch: Watch | None
    ) -> Result[Derivation, Unfinished[S]]:
        """Return a derivation of at most `most` judgements, or say why there is none."""
        too_large = OutOfFuel(config, 0, f"the derivation is past the limit of {most:,} judgements")
        result = self.evaluate(config, most if fuel is None else min(fuel, most), watch)
        if (failed := result.swap().value_or(None)) is not None and failed.steps == most != fuel:
            return Failure(too_large)
        if failed is not None and not isinstance(failed, Aborted):
            return Failure(failed)
        made = 0

        def derivation(term: Term, state: State) -> Recursion[Derivation | None]:
            nonlocal made
            made += 1
            rule = Application(self.rules, term, state)
            premises: list[Derivation] = []
            conditions: list[Term] = []
            while (goal := rule.goal) is not None:
                if self.is_aside(term, goal[0]):
                    found = prove(self.rules, *goal)
                    value = found[0] if isinstance(found, tuple) else ABORT
                    conditions.append(
                        Evaluates(goal[0], value, None if goal[1] == state else goal[1])
                    )
                elif (premise := (yield derivation(*goal))) is None or made > most:
                    return None
                else:
                    premises.append(premise)
                    value = premise.conclusion.target
                rule.answer(value)
            conclusion = Judgement(self.shape.join(term, state), "⇓", rule.value)
            return Derivation(rule.name, conclusion, tuple(premises), tuple(conditions))

        tree = recurse(derivation(*self.shape.split(config)))
        return Failure(too_large) if tree is None else Success(tree)

    def is_aside(self, term: Term, premise: Term) -> bool:
        return premise.sort in self.aside and term.sort not in self.aside
