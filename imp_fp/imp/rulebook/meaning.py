"""What `denote` gives: a command's compiled code, and the rules for what that cannot settle."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress

from returns.maybe import Maybe

from imp_fp.core.config import Config
from imp_fp.core.store import Store
from imp_fp.core.terms import Term
from imp_fp.imp import big_step
from imp_fp.imp.compiling.meanings import Compiled
from imp_fp.imp.compiling.translation import CannotStage
from imp_fp.imp.rulebook.joining import Rulebook, big_steps


class Meaning:
    """⟦c⟧. It pickles, and is translated again where it arrives."""

    def __init__(self, c: Term, rules: Rulebook, fuel: int | None) -> None:
        self._c, self._rules, self._fuel = c, rules, fuel
        self._compiled: Compiled | None = None
        with suppress(CannotStage):
            self._compiled = (
                Compiled(c, rules.semantics, rules.constructs) if rules.is_compiled else None
            )

    def __call__(self, σ: Mapping[str, int]) -> Maybe[Store]:
        σ = σ if isinstance(σ, Store) else Store(σ)
        return (
            self._by_the_rules(σ)
            if self._compiled is None
            else self._compiled.at(σ, self._fuel, self._by_the_rules)
        )

    def __reduce__(self) -> tuple[object, ...]:
        return Meaning, (self._c, self._rules, self._fuel)

    def _by_the_rules(self, σ: Store) -> Maybe[Store]:
        relation = big_steps(big_step.rules, self._rules.semantics, self._rules.extensions)
        return relation.eval_big(Config(self._c, σ), fuel=self._fuel)
