"""Whether a program tells two sets of rules apart. It does if their sets of results differ."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Final, Literal, TypeAlias

from imp_fp.rules.definition import Definition
from imp_fp.rules.nodes import Node, within
from imp_fp.rules.reading.grammar import Relation
from imp_fp.rules.running.plans import Plan
from imp_fp.rules.trying.behaviour import Behaviour, Observer
from imp_fp.rules.trying.exploring import FUEL, Explorer
from imp_fp.rules.trying.generating import Generator, Trial
from imp_fp.rules.trying.shrinking import shrunk

MORE_FUEL: Final = 6000
"""For a side that has not yet given a result which the other has."""
RETRIES: Final = 2
"""How often that may be spent in vain."""

Verdict: TypeAlias = Literal["same", "different", "undecided", "skipped"]
"""A program is skipped if one side cannot read it, or neither gets anywhere."""


@dataclass(frozen=True)
class Run:
    """Of one program, on one side."""

    observe: Observer
    relation: Relation
    goal: Node
    seen: Behaviour


@dataclass
class Pair:
    """Two definitions, and what has been tried on them. A trial may be of either one's grammar."""

    left: Observer
    right: Observer
    retries: int = RETRIES
    tried: int = 0
    undecided: list[Trial] = field(default_factory=list)
    used: set[Plan] = field(default_factory=set)
    spend: Callable[[int], object] = int
    """It is told of all fuel that is used, and may raise."""
    forked: Node | None = None
    """The smallest program with the same results, and a choice of steps only on the right."""

    def verdict(
        self, trial: Trial, known: Behaviour | None = None, owner: Observer | None = None
    ) -> Verdict:
        """`known` is what the trial does on the side of `owner`."""
        self.spend(known.spent if known and owner is self.right else 0)
        if (runs := self.runs(trial, known, owner)) is None:
            return "skipped"
        verdict = self._of(*runs)
        self.tried += verdict != "skipped"
        self.undecided += [trial] * (verdict == "undecided")
        for run in runs if verdict == "same" else ():
            self.used |= run.seen.plans
        left, right = runs
        if verdict == "same" and right.seen.fork and left.seen.is_complete and not left.seen.fork:
            self.forked = min(self.forked or right.goal, right.goal, key=lambda goal: goal.size)
        return verdict

    def runs(
        self, trial: Trial, known: Behaviour | None = None, owner: Observer | None = None
    ) -> tuple[Run, Run] | None:
        goals = [goal_for(trial, side.definition) for side in (self.left, self.right)]
        if goals[0] is None or goals[1] is None:
            return None
        sides = [(self.left, *goals[0]), (self.right, *goals[1])]
        runs = [
            Run(*side, known) if known and side[0] is owner else self._run(*side, FUEL)
            for side in sides
        ]
        for i, run in enumerate(runs):
            lacks_one = self._results(runs[1 - i]) - self._results(run)
            is_behind = lacks_one or (runs[1 - i].seen.is_complete and run.seen.results)
            if is_behind and not run.seen.is_complete and len(self.undecided) < self.retries:
                runs[i] = self._run(*sides[i], MORE_FUEL)
        return runs[0], runs[1]

    def _run(self, observe: Observer, relation: Relation, goal: Node, fuel: int) -> Run:
        seen = observe(relation, goal, fuel)
        self.spend(seen.spent)
        return Run(observe, relation, goal, seen)

    def _results(self, run: Run) -> set[object]:
        return {self.key(run, result) for result in run.seen.results}

    def key(self, run: Run, result: Node) -> object:
        """Where one side ends in ⟨skip, σ⟩ and the other in σ, only σ counts."""
        ends = [side.definition.ends for side in (self.left, self.right)]
        if run.relation.kind != "small step" or any(len(own) != 1 for own in ends):
            return result
        pairs, found = [(run.observe.definition.ends[0], result)], []
        for pattern, term in pairs:
            found += [term] * (pattern.form.role == "letter")
            if pattern.form.role != "letter" and pattern.form is not term.form:
                return result
            pairs += zip(pattern.parts, term.parts, strict=False)
        return tuple(sorted(found, key=lambda term: term.form.role == "map"))

    def _of(self, left: Run, right: Run) -> Verdict:
        ours, theirs = self._results(left), self._results(right)
        if (ours - theirs and right.seen.is_complete) or (theirs - ours and left.seen.is_complete):
            return "different"
        complete = left.seen.is_complete + right.seen.is_complete
        if complete == 2 or (complete == 1 and not (ours or theirs)):
            return "same"
        return "undecided" if complete or ours != theirs else "skipped"

    def first_difference(
        self, trials: Iterable[tuple[Trial, Behaviour | None]], owner: Observer
    ) -> Trial | None:
        return next((t for t, seen in trials if self.verdict(t, seen, owner) == "different"), None)

    def smallest(self, trial: Trial, generator: Generator) -> tuple[Trial, Run, Run]:
        """The runs have their derivations."""
        quick = Pair(self.left, self.right, retries=0, spend=self.spend)
        trial = shrunk(trial, lambda own: quick.verdict(own) == "different", generator)
        runs = Pair(self.left, self.right).runs(trial)
        assert runs is not None
        return trial, *runs


def goal_for(trial: Trial, definition: Definition) -> tuple[Relation, Node] | None:
    """The same program and maps, as a goal of the same kind of relation; if it can be one."""
    configurations, relation = definition.configurations, trial.start.relation
    if definition.grammar.relations.get(relation.form) is relation:
        return relation, trial.goal(definition)
    try:
        program, maps = (
            configurations.own(trial.program),
            [configurations.own(σ) for _, σ in trial.maps],
        )
    except TypeError:
        return None
    for start in Observer(definition).starts([relation.kind]):
        is_alike = relation.is_a_step or start.relation.form.key == relation.form.key
        if is_alike and start.program.sorts & program.sorts:
            letters = (
                n.sorts
                for n in within(start.pattern)
                if n.form.role == "letter" and n != start.program
            )
            given = dict(zip(letters, maps, strict=False))
            if all(σ.sorts & bit for bit, σ in given.items()) and not any(
                σ.value for σ in maps[len(given) :]
            ):
                return start.relation, start.goal(program, given, definition.grammar)
    return None


def kinds_of(plans: Iterable[Plan]) -> list[str]:
    """The kinds of relation by which programs show what these rules do."""
    kinds = {plan.relation.kind for plan in plans}
    return [k for k in ("small step", "big step", "judgement") if k in kinds or "function" in kinds]


def unlike(ours: Sequence[Plan], theirs: Sequence[Plan]) -> list[Plan]:
    """Those of our rules that the other side does not have, letter for letter."""
    known = {*map(_formulas, theirs)}
    return [plan for plan in ours if _formulas(plan) not in known]


def _formulas(plan: Plan) -> tuple[Node, frozenset[Node]]:
    return plan.rule.conclusion.formula, frozenset(
        premise.formula for premise in plan.rule.premises
    )


def search(pair: Pair, programs: int, seed: int) -> tuple[Trial, Run, Run] | None:
    """Each side in turn makes up programs, most of them for the rules that only it has."""
    explorers = []
    for own, other in (pair.left, pair.right), (pair.right, pair.left):
        plans, others = own.definition.plans, other.definition.plans
        kinds = [kind for kind in kinds_of(plans) if kind in kinds_of(others)]
        focus = unlike(plans, others)
        is_alike = not focus and not unlike(others, plans)
        if focus or is_alike:
            explorers.append(Explorer(own, kinds, focus or plans, seed))
    for explorer in explorers * 10:
        if trial := pair.first_difference(
            _tried(explorer, programs // 10 // len(explorers)), explorer.observe
        ):
            return pair.smallest(trial, explorer.generator)
    return None


def _tried(explorer: Explorer, n: int) -> Iterator[tuple[Trial, Behaviour]]:
    return ((trial, seen) for trial, seen, _ in explorer.trials(n))
