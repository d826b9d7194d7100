"""The programs by which answers to "write the rules" are marked.

They are chosen once, from a fixed seed, so that a class is marked alike: those that add coverage of
the model rules, one for each mutant of those that a program catches, and a sample of others.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import chain, takewhile
from typing import Final

from imp_fp.rules.definition import Definition
from imp_fp.rules.nodes import Node, within
from imp_fp.rules.running.plans import Plan
from imp_fp.rules.trying.behaviour import Behaviour, Observer
from imp_fp.rules.trying.comparing import Pair
from imp_fp.rules.trying.exploring import Explorer
from imp_fp.rules.trying.generating import Generator, Trial, shapes_of
from imp_fp.rules.trying.mutants import Mutant, mutants

SEED: Final = 0
_EXPLORED: Final = 2500
_SAMPLED: Final = 120
_PER_MUTANT: Final = 300
"""The programs that a mutant is tried on; and as many more are made up for one that survives."""
_MUTANTS: Final = 200
_HOPELESS: Final = 20
"""After so many programs on which an answer runs out of fuel, no more are tried."""
_PER_ANSWER: Final = 120
_ROUNDS: Final = 8
"""An answer gets more such programs, for as long as one of its rules is unused."""


@dataclass(frozen=True)
class Result:
    pair: Pair
    difference: tuple[Trial, Generator] | None = None
    """A program that tells the two apart, and what can make it smaller."""
    share: float = 0
    """Of the programs that use the model rules: those on which the answer agrees."""

    @property
    def undecided(self) -> list[Node]:
        return [trial.program for trial in self.pair.undecided]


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
        """A program on which it runs out of fuel will do: that sends an answer to a person."""
        pair = Pair(self.observe, theirs := Observer(mutant.definition), retries=0)
        side, plan = (theirs, mutant.plan) if mutant.plan else (self.observe, mutant.original)
        known = (*self.programs.items(), *self._others[:_PER_MUTANT])
        tried = chain(
            ((trial, seen, self.observe) for trial, seen in known),
            (
                (trial, seen, side)
                for trial, seen, _ in self.explorer_for(side, [plan]).trials(_PER_MUTANT)
            ),
        )
        for trial, seen, owner in tried:
            if pair.verdict(trial, seen, owner) in ("different", "undecided"):
                runs = pair.runs(trial, seen, owner)
                if runs and runs[0].seen.is_complete:
                    self.programs.setdefault(trial, runs[0].seen)
                    return True
        return False

    def result(
        self, answer: Definition, own: Sequence[Plan], spend: Callable[[int], None]
    ) -> Result:
        """`own` are its rules that take the place of the hidden ones.

        Some programs are made for those.
        """
        pair = Pair(self.observe, theirs := Observer(answer), spend=spend)
        scored = [pair.verdict(trial, self.programs[trial], self.observe) for trial in self.scored]
        wrong = [
            t for t, verdict in zip(self.scored, scored, strict=True) if verdict == "different"
        ]
        rest = (item for item in self.programs.items() if item[0] not in self.scored)
        found = min(wrong, key=lambda t: t.size, default=None)
        found = found or pair.first_difference(
            takewhile(lambda _: len(pair.undecided) < _HOPELESS, rest), self.observe
        )
        explorer = self.explorer
        if found is None and not pair.undecided:
            is_of_our_grammar = answer.grammar is self.observe.definition.grammar
            explorer = (
                self.explorer_for(theirs, own)
                if is_of_our_grammar
                else Explorer(theirs, self.kinds, own, SEED)
            )
            for _ in range(_ROUNDS):
                trials = ((trial, seen) for trial, seen, _ in explorer.trials(_PER_ANSWER))
                if (found := pair.first_difference(trials, theirs)) or pair.used.issuperset(own):
                    break
        if found is None:
            return Result(pair)
        agreeing = sum(verdict == "same" for verdict in scored)
        return Result(pair, (found, explorer.generator), agreeing / (len(scored) + (not wrong)))

    def explorer_for(self, observe: Observer, focus: Sequence[Plan]) -> Explorer:
        """For other rules of the same grammar.

        It starts from the programs that are chosen so far.
        """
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
