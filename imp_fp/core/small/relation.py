"""A small-step relation as data: its rules, and what its normal forms mean."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace
from typing import Any, Generic, TypeVar

from typing_extensions import Self

from imp_fp.core.config import Abort, End, Shape, State
from imp_fp.core.outcomes import Aborted, Done, Outcome, Stuck
from imp_fp.core.printing import brief
from imp_fp.core.compiling import Compiler
from imp_fp.core.small.rules import Rules, Under, alternatives
from imp_fp.core.store import printed_by
from imp_fp.core.terms import Term

S = TypeVar("S")


def no_rule(term: Term, state: State = None) -> str:
    return f"no rule applies to `{brief(term)}`"


def itself(config: Hashable) -> Hashable:
    return config


def always(_: object) -> bool:
    return True


@dataclass(frozen=True, eq=False)
class Relation(Generic[S]):
    """Any, below: the drivers do not know the language's term classes."""

    rules: Rules
    shape: Shape[S]
    finished: Callable[[Any], bool]
    """Whether a term that has no step is a proper result."""
    why_stuck: Callable[[Any, State], str] = no_rule
    """Given the innermost term that is neither finished nor able to step."""
    keeps_place: bool = False
    """A promise that lets `run_star` keep its context between steps: while a premise can step,
    only a change of its own constructor makes another rule fit the term around it."""
    identity: Callable[[S], Hashable] = itself
    """Configurations with the same identity are one node of a graph."""
    shortcut: Compiler | None = None
    """The language's compiler, if it has one."""

    _with_fuel: Callable[[int | None], Rules] | None = None
    """Where a step takes a search: rules whose searches all draw on the fuel of one run."""

    def for_a_run(self, fuel: int | None) -> Self:
        return self if self._with_fuel is None else replace(self, rules=self._with_fuel(fuel))

    def normal_form(self, term: Term, state: State, steps: int, cause: str = "") -> Outcome[S]:
        """The outcome of a run that came to a configuration with no step."""
        config = self.shape.join(term, state)
        if isinstance(term, Abort):
            return Aborted(config, steps, cause or "the run starts at abort", printed_by(state))
        if isinstance(term, End) or self.finished(term):
            return Done(config, steps)
        return Stuck(config, steps, self.why_stuck(*self._culprit(term, state)))

    def _culprit(self, term: Term, state: State) -> tuple[Term, State]:
        while True:
            for rule in alternatives(self.rules(term, state)):
                if isinstance(rule, Under) and not self.finished(rule.premise):
                    term, state = rule.premise, state if rule.scope is None else rule.scope.inner
                    break
            else:
                return term, state
