"""All that a rules file defines, once it is loaded."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from imp_fp.parsing.errors import Refusal
from imp_fp.rules.nodes import Node, within
from imp_fp.rules.parsing.programs import ProgramParser
from imp_fp.rules.parsing.rules import RuleParser
from imp_fp.rules.reading.files import File
from imp_fp.rules.reading.grammar import Grammar, Kind, Relation
from imp_fp.rules.reading.symbols import canonical, other_spellings
from imp_fp.rules.running.configurations import Configurations
from imp_fp.rules.running.plans import Ask, Plan
from imp_fp.rules.running.search import RuleSet


@dataclass(frozen=True, eq=False)
class Definition:
    title: str
    files: Sequence[File]
    grammar: Grammar
    configurations: Configurations
    programs: ProgramParser
    rule_parser: RuleParser
    """With the letters of the last file."""
    rules: RuleSet

    @cached_property
    def plans(self) -> list[Plan]:
        """Of its rules and equations, without its `final` lines."""
        return [plan for plan in self.rules.plans if plan.relation is not self.grammar.final]

    @cached_property
    def ends(self) -> list[Node]:
        """The patterns of its `final` lines."""
        return [
            plan.goal.parts[0] for plan in self.rules.plans if plan.relation is self.grammar.final
        ]

    @cached_property
    def picks_locations(self) -> bool:
        """Whether a rule may pick a fresh one, so that any other would do as well."""
        premises = (premise.formula for plan in self.plans for premise in plan.rule.premises)
        has_names = any(sort.has("name") for sort in self.grammar.sorts)
        return has_names and any(
            "∉" in node.form.shape for premise in premises for node in within(premise)
        )

    def with_plans(self, plans: Iterable[Plan]) -> Definition:
        """The same language with other rules."""
        finals = (plan for plan in self.rules.plans if plan.relation is self.grammar.final)
        return replace(self, rules=RuleSet([*plans, *finals]))

    def relations(self, kind: Kind) -> list[Relation]:
        """One that only serves another, as `e ↦ e` serves `E[e] → E[e']`, comes after that."""
        own = self.grammar.of_kind(kind)
        return sorted(own, key=lambda relation: any((r, relation) in self._uses for r in own))

    @cached_property
    def _uses(self) -> set[tuple[Relation, Relation]]:
        asks = ((p, s) for p in self.rules.plans for s in p.steps if isinstance(s, Ask))
        return {(p.relation, s.relation) for p, s in asks if p.relation is not s.relation}

    def named(self, name: str) -> list[Relation]:
        """Those that have this arrow, symbol or word."""
        spellings = {canonical(name), *other_spellings(name)}
        relations = [r for r in self.grammar.relations.values() if r.declared and not r.call]
        exact = [r for r in relations if canonical(name) in r.form.shape]
        return exact or [r for r in relations if spellings & {*r.form.shape}]

    def parse(self, text: str, store: Mapping[str, int]) -> Node:
        """Raises `Refusal`."""
        goal = self.programs.goal(text)
        if not store:
            return goal
        if (filled := self.configurations.with_store(goal, store)) is None:
            raise Refusal(
                0, "a configuration of this language has no map that can hold these values"
            )
        return filled
