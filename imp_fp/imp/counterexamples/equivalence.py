"""Are two programs equivalent? Look for a store from which they do different things."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass
from itertools import islice
from typing import Final

from imp_fp.core.config import Config
from imp_fp.core.store import Store
from imp_fp.core.terms import Term, nodes
from imp_fp.imp.rulebook.joining import SmallSteps
from imp_fp.imp.counterexamples import FUEL, STORES, stores
from imp_fp.imp.counterexamples.behaviour import Behaviour, Outcomes, outcomes_in
from imp_fp.imp.counterexamples.stores import Values
from imp_fp.imp.sorts import NewAexp, NewBexp, NewCom
from imp_fp.imp.constructs.choice import Choice
from imp_fp.imp.semantics import Semantics
from imp_fp.imp.syntax import Par

_GLANCE: Final = 250
"""The fuel of the first pass. Only the stores that it leaves undecided get the whole."""
_EFFORT: Final = 400
"""With the default fuel, the steps that a pass may take for each store of a batch."""


@dataclass(frozen=True)
class Difference:
    """A store from which two programs differ, with their outcomes `left` and `right`.

    A program has several outcomes if it uses `‖` or `□`.
    """

    store: Store
    left: Outcomes
    right: Outcomes


@dataclass(frozen=True)
class Search:
    difference: Difference | None
    tried: int
    undecided: int
    """Those on which a program ran out of fuel."""


class _Trial:
    def __init__(
        self,
        relation: SmallSteps,
        programs: tuple[Term, Term],
        total: bool,
        ignore: Collection[str],
    ) -> None:
        self._relation, self._programs, self._total, self._ignore = (
            relation,
            programs,
            total,
            ignore,
        )
        self.variables = stores.variables(programs)
        self.effort = 0
        kinds = [{type(part) for part in nodes(program)} for program in programs]
        self._branches = [any(map(_may_branch, own)) for own in kinds]
        new = {kind.__name__ for own in kinds for kind in own if issubclass(kind, NewCom)}
        self._compiled = bool(relation.shortcut) and new <= {
            "Repeat",
            "For",
            "Print",
            "Assert",
        }

    def at(self, values: Values, fuel: int | None) -> Difference | bool:
        """Where there is no difference: whether that is certain."""
        σ = Store({x: v for x, v in zip(self.variables, values, strict=True) if v is not None})
        left, right = (
            Behaviour(self._outcomes(i, σ, fuel), self._total, self._ignore) for i in (0, 1)
        )
        ours, theirs = left.beyond(right), right.beyond(left)
        if ours is None and theirs is None:
            return left.is_known and right.is_known
        return Difference(σ, left.shown(ours), right.shown(theirs))

    def _outcomes(self, i: int, σ: Store, fuel: int | None) -> Outcomes:
        start = Config(self._programs[i], σ)
        if not self._branches[i]:
            outcome = self._relation.run_star(start, fuel=fuel)
            bits = sum(n.bit_length() for n in outcome.config.store.values())
            self.effort += (
                min(outcome.steps, 1000) if self._compiled else outcome.steps
            ) + bits // 20
            return (outcome,)
        graph = self._relation.explore(start, limit=fuel)
        self.effort += 8 * len(graph.edges)
        return tuple(outcomes_in(graph))


def _may_branch(kind: type[Term]) -> bool:
    """Of a user's construct, nobody knows."""
    is_own = issubclass(kind, NewCom | NewAexp | NewBexp) and not kind.__module__.startswith(
        "imp_fp."
    )
    return is_own or kind in (Par, Choice)


def search(
    relation: SmallSteps,
    programs: tuple[Term, Term],
    semantics: Semantics,
    ignore: Collection[str],
    limit: int | None,
    fuel: int | None,
) -> Search:
    total, naturals = semantics.unbound == "zero", semantics.numbers == "naturals"
    trial = _Trial(relation, programs, total, [ignore] if isinstance(ignore, str) else ignore)
    pools = stores.pools(programs, trial.variables, naturals, total)
    candidates = islice(stores.candidates(pools, limit or STORES), limit)
    tried = decided = 0
    while pending := [*islice(candidates, STORES)]:
        before = tried
        for amount in (min(fuel or _GLANCE, _GLANCE) if fuel != 0 else 0, fuel):
            undecided, trial.effort = [], 0
            for i, values in enumerate(pending):
                if fuel == FUEL and trial.effort > _EFFORT * STORES:
                    break
                tried, found = max(tried, before + i + 1), trial.at(values, amount)
                if isinstance(found, Difference):
                    smallest = _shrunk(trial, values, pools.near, found, amount)
                    return Search(smallest, tried, tried - decided - 1)
                decided += found
                undecided += [] if found else [values]
            pending = undecided
    return Search(None, tried, tried - decided)


def _shrunk(
    trial: _Trial, values: Values, near: list[int | None], found: Difference, fuel: int | None
) -> Difference:
    """Each variable in turn gets the smallest value at which the programs still differ."""
    for i, value in enumerate(values[:20]):
        for smaller in near[: near.index(value) if value in near else None][:10]:
            if isinstance(
                other := trial.at((*values[:i], smaller, *values[i + 1 :]), fuel), Difference
            ):
                values, found = (*values[:i], smaller, *values[i + 1 :]), other
                break
    return found
