"""Four things that a teacher may expect of her rules, each tried on many small programs."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Final, TypeAlias

from imp_fp.core.numerals import count
from imp_fp.core.printing import brief
from imp_fp.rules.definition import Definition
from imp_fp.rules.nodes import Node, within
from imp_fp.rules.relations import BigSteps
from imp_fp.rules.running.binding import FreeNames
from imp_fp.rules.running.derivations import answers_in, chain
from imp_fp.rules.running.explaining import name_of
from imp_fp.rules.running.fuel import Tank
from imp_fp.rules.running.search import Answer
from imp_fp.rules.trying.behaviour import Behaviour, Observer, normal
from imp_fp.rules.trying.exploring import FUEL, Explorer
from imp_fp.rules.trying.generating import Trial
from imp_fp.rules.trying.shrinking import shrunk

PER_EXAMPLE: Final = 15
"""The programs that are tried for each that `--examples` asks for. Most are small changes."""

_Law: TypeAlias = Callable[[Trial, Behaviour], str]
"""It says how a program breaks it, if it does."""


@dataclass(frozen=True)
class Finding:
    law: str
    message: str = ""
    goal: Node | None = None

    @property
    def ok(self) -> bool:
        return not self.message

    def __str__(self) -> str:
        if self.ok:
            return f"ok      {self.law}"
        program = [f"for {self.goal}"] * (self.goal is not None)
        return "\n        ".join([f"FAILED  {self.law}", *program, self.message])


def check(definition: Definition, examples: int, seed: int) -> tuple[list[Finding], int]:
    """With the number of programs that were tried."""
    observe, laws = Observer(definition), _Laws(definition)
    explorer = Explorer(observe, ("small step", "big step", "judgement"), definition.plans, seed)
    broken: dict[str, Trial] = {}
    tried = 0
    for trial, seen, _ in explorer.trials(examples * PER_EXAMPLE):
        tried += 1
        for name, law in laws.by_name.items():
            if (name not in broken or trial.size < broken[name].size) and law(trial, seen):
                broken[name] = trial
    findings = []
    for name, law in laws.by_name.items():

        def message(trial: Trial, law: _Law = law) -> str:
            return law(trial, observe(trial.start.relation, trial.goal(definition), FUEL))

        found = (
            shrunk(broken[name], lambda t: bool(message(t)), explorer.generator)
            if name in broken
            else None
        )
        findings.append(
            Finding(name, message(found), found.goal(definition)) if found else Finding(name)
        )
    used = {plan.rule.written for plan in explorer.used}
    ours = {file.source for file in definition.files if file.is_built_in}
    own = (plan for plan in definition.plans if plan.rule.written.line.source not in ours)
    unused = [*dict.fromkeys(name_of(plan) for plan in own if plan.rule.written not in used)]
    never = f"none of {count(tried, 'program')} used {', '.join(unused)}" if unused else ""
    return [*findings, Finding("every rule applies", never)], tried


class _Laws:
    def __init__(self, definition: Definition) -> None:
        self._definition, self._observe = definition, Observer(definition)
        self._big, self._has_small = (
            definition.relations("big step"),
            bool(definition.relations("small step")),
        )
        self.by_name: dict[str, _Law] = {
            "no two rules give different steps": self._is_deterministic
        }
        if self._big and self._has_small:
            self.by_name["big steps agree with small steps"] = self._agrees
        if self._big or self._has_small:
            self.by_name["no program is stuck"] = self._is_not_stuck

    def _is_deterministic(self, trial: Trial, seen: Behaviour) -> str:
        if seen.fork is None:
            return ""
        one, other = (
            f"`{brief(a.result, 100)}` by {_by(a, b)}" for a, b in (seen.fork, seen.fork[::-1])
        )
        return f"`{brief(seen.fork[0].goal, 100)}` gives {one}, and {other}"

    def _is_not_stuck(self, trial: Trial, seen: Behaviour) -> str:
        """Of small steps, if there are any. A variable that has no value does not count."""
        if not seen.stuck or trial.start.relation.kind != (
            "small step" if self._has_small else "big step"
        ):
            return ""
        divides = any({"/", "%"} & {*node.form.shape} for node in within(trial.program))
        if divides and self._definition.files[0].is_built_in:  # IMP's own division by zero
            return ""
        has_a_default = any(sort.default is not None for sort in self._definition.grammar.sorts)
        given = {key.value for _, σ in trial.maps for key in σ.value.keys()}  # noqa: SIM118  # it is no dict
        places = {node.value for node in within(trial.program) if node.form.role == "location"}
        if not has_a_default and (FreeNames()(trial.program) | places) - given:
            return ""
        if self._has_small:
            return self._observe.steps.why_stuck(seen.stuck[0])
        failure = BigSteps.of(self._definition, self._big).answer(seen.stuck[0], Tank(FUEL), False)
        return failure.swap().map(lambda outcome: outcome.reason).value_or("")

    def _agrees(self, trial: Trial, small: Behaviour) -> str:
        if trial.start.relation.kind != "small step" or not small.is_complete:
            return ""
        found = self._definition.configurations.goal(trial.goal(self._definition), self._big)
        if found is None or not (big := self._observe(*found, 4 * FUEL)).is_complete:
            return ""
        pairs = [
            (end, value)
            for end in small.results
            for value in big.results
            if self._holds(end, value)
        ]
        if len({end for end, _ in pairs}) == len(small.results) and len(
            {v for _, v in pairs}
        ) == len(big.results):
            return ""
        return f"the small steps give {_listed(small)}, and the big step gives {_listed(big)}"

    def _holds(self, end: Node, value: Node) -> bool:
        """Whether the last configuration has the big step's result, or each part of that."""
        parts = (
            [end, *end.parts]
            if not end.form.letter or any(p.form.role == "map" for p in end.parts)
            else [end]
        )
        if not any(part.form is value.form or part.sorts & value.sorts for part in parts):
            parts = [*within(end)]  # as on the stack of a machine
        parts = [normal(part, self._definition) for part in parts]
        return value in parts or (
            not value.form.letter and bool(value.parts) and {*value.parts} <= {*parts}
        )


def _by(answer: Answer, other: Answer) -> str:
    """The rules that only the one has."""
    theirs = {own.plan.rule.name for own in answers_in(other)}
    ours = [
        own.plan.rule.name
        for own in (chain if answer.plan.relation.kind == "small step" else answers_in)(answer)
    ]
    return ", ".join([*dict.fromkeys(name for name in ours if name not in theirs)][:3] or ours[:1])


def _listed(seen: Behaviour) -> str:
    results = " or ".join(f"`{brief(result, 100)}`" for result in seen.results.values())
    return results or ("no end" if seen.is_endless else "no result")
