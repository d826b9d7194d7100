"""The programs by which answers to "write the rules" are marked.

They are chosen once, from a fixed seed, so that a class is marked alike: those that add coverage of
the model rules, one for each mutant of those rules that any program catches, and a sample of others.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Final

from imp_fp.rules.definition import Definition
from imp_fp.rules.nodes import within
from imp_fp.rules.running.plans import Plan
from imp_fp.rules.trying.behaviour import Behaviour, Observer
from imp_fp.rules.trying.comparing import Pair
from imp_fp.rules.trying.exploring import Explorer
from imp_fp.rules.trying.generating import Trial, shapes_of
from imp_fp.rules.trying.mutants import Mutant, mutants

SEED: Final = 0
_EXPLORED: Final = 2500
_SAMPLED: Final = 120
_PER_MUTANT: Final = 300
"""The programs that a mutant is tried on; and as many more are made up for one that survives."""
_MUTANTS: Final = 200


class Suite:
    def __init__(
        self,
        model: Definition,
        hidden: Sequence[Plan],
        kinds: Sequence[str],
        given: Sequence[Trial] = (),
    ) -> None:
        self.observe, self.kinds = Observer(model), kinds
        self.explorer = explorer = Explorer(self.observe, kinds, hidden, SEED)
        self.programs: dict[Trial, Behaviour] = {trial: explorer.add(trial)[0] for trial in given}
        """Each with what the model rules make of it."""
        forms = {shape.form for plan in hidden for shape in shapes_of(plan)[:1]}
        others: dict[Trial, Behaviour] = {}
        for trial, seen, is_kept in explorer.trials(_EXPLORED):
            has_it = any(node.form in forms for node in within(trial.program))
            if is_kept:
                self.programs[trial] = seen
            elif seen.is_complete and (has_it or not seen.plans.isdisjoint(hidden)):
                others[trial] = seen
        self._others = _most_telling(others, hidden)
        every = [*mutants(model, hidden)]
        chosen = (
            every if len(every) <= _MUTANTS else explorer.generator.random.sample(every, _MUTANTS)
        )
        self.survivors = [mutant for mutant in chosen if not self._catch(mutant)]
        self.scored = [
            t
            for t, seen in self.programs.items()
            if not seen.plans.isdisjoint(hidden) and seen.results
        ]
        """Those by which a wrong answer gets its share."""
        self.programs |= dict(self._others[:_SAMPLED])

    def _catch(self, mutant: Mutant) -> bool:
        pair = Pair(self.observe, theirs := Observer(mutant.definition))
        found = pair.first_difference(
            [*self.programs.items(), *self._others[:_PER_MUTANT]], self.observe
        )
        if found is None:
            explorer = (
                self.explorer_for(theirs, [mutant.plan])
                if mutant.plan
                else self.explorer_for(self.observe, [mutant.original])
            )
            found = pair.first_difference(
                ((t, seen) for t, seen, _ in explorer.trials(_PER_MUTANT)), explorer.observe
            )
        if found is not None and (runs := pair.runs(found)) and runs[0].seen.is_complete:
            self.programs.setdefault(found, runs[0].seen)
        return found is not None

    def explorer_for(self, observe: Observer, focus: Sequence[Plan]) -> Explorer:
        """For other rules of the same grammar. It starts from the programs that are chosen so far."""
        explorer = Explorer(observe, self.kinds, focus, SEED + 1, self.explorer.parts)
        for trial in self.explorer.kept:
            explorer.keep(trial)
        return explorer


def _most_telling(
    programs: dict[Trial, Behaviour], hidden: Sequence[Plan]
) -> list[tuple[Trial, Behaviour]]:
    """In turns, one for each way to use the hidden rules, or to have no result."""
    groups: dict[object, list[tuple[Trial, Behaviour]]] = {}
    for trial, seen in programs.items():
        uses = frozenset(use for use in seen.uses() if use[0] in hidden)
        groups.setdefault((uses, seen.is_endless, bool(seen.stuck)), []).append((trial, seen))
    ranked = ((n, i, own) for i, group in enumerate(groups.values()) for n, own in enumerate(group))
    return [own for _, _, own in sorted(ranked, key=lambda entry: entry[:2])]
