"""A rules file's language, for the command line and the other tools."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial

from returns.result import Result
from typing_extensions import Self

from imp_fp.core.limits import FUEL
from imp_fp.core.sheets import RuleSheet, Schema
from imp_fp.core.store import Store
from imp_fp.core.terms import Term
from imp_fp.interfaces.for_command import Flags, Programs, Unfit
from imp_fp.interfaces.language import Language
from imp_fp.interfaces.relations import Parsed, Settings
from imp_fp.parsing.errors import ParseError
from imp_fp.parsing.files import reading
from imp_fp.rules import sheets
from imp_fp.rules.definition import Definition
from imp_fp.rules.nodes import Node
from imp_fp.rules.reading.grammar import Relation
from imp_fp.rules.relations import BigSteps, SmallSteps
from imp_fp.rules.running.binding import FreeNames


@dataclass(frozen=True, eq=False, kw_only=True)
class FromRules(Language):
    definition: Definition
    big_relations: Sequence[Relation]

    @staticmethod
    def of(definition: Definition) -> FromRules:
        """With no big step, its first judgement serves as one."""
        relations = definition.relations("big step")
        has_steps = bool(definition.relations("small step"))
        relations = relations or ([] if has_steps else definition.relations("judgement"))
        return FromRules(
            definition.files[-1].source,
            definition.title,
            partial(parse, definition),
            SmallSteps(definition).relation(),
            BigSteps.of(definition, relations),
            booleans=True,
            has_own_grammar=True,
            flags=frozenset({"sets", "relation"}),
            fuel=FUEL,
            lacks=frozenset(["small step"] * (not has_steps) + ["big step"] * (not relations)),
            big_relations=relations,
            definition=definition,
        )

    def with_definition(self, definition: Definition) -> FromRules:
        """For other rules of the same grammar."""
        big_steps = BigSteps.of(definition, self.big_relations)
        return replace(
            self,
            small_steps=SmallSteps(definition).relation(),
            big_steps=big_steps,
            definition=definition,
        )

    def adapted(self, flags: Flags) -> Self:
        if not (name := flags.get("relation")):
            return self
        if not (relations := self.definition.named(name)):
            declared = self.definition.grammar.relations.values()
            known = dict.fromkeys(f"`{r.arrow}`" for r in declared if r.declared and not r.call)
            raise Unfit(f"no relation of {self.name} has `{name}`; they have {', '.join(known)}")
        big_steps = BigSteps.of(self.definition, relations)
        return replace(
            self, big_steps=big_steps, big_relations=relations, lacks=self.lacks - {"big step"}
        )

    def programs(self, text: str, flags: Flags, σ: Store) -> Result[Programs, ParseError]:
        return parse(self.definition, text, σ).map(lambda goal: Programs((goal,)))

    def program_of(self, start: Term) -> Term:
        configurations = self.definition.configurations
        return configurations.program(configurations.own(start))

    def readings(self, text: str) -> tuple[Parsed, ...]:
        """As a term or a configuration, with no store filled in."""
        programs = self.definition.programs
        return (reading(text, partial(programs.parser.program, programs.terms.any)),)

    def is_total(self, settings: Settings) -> bool:
        return any(
            sort.default is not None and sort.default.value == 0
            for sort in self.definition.grammar.sorts
        )

    def variable(self, name: str) -> str | None:
        programs = self.definition.programs
        term = reading(name, partial(programs.parser.program, programs.terms.any)).value_or(None)
        return term.value if term and term.form.role in ("name", "location") else None

    def rule_names(self) -> Collection[str]:
        return {plan.rule.name for plan in self.definition.plans if plan.rule.is_named}

    def free_names(self, term: Term) -> Collection[str]:
        is_open = isinstance(term, Node) and any(
            f.shape == (None, None) for f in self.definition.grammar.forms.values()
        )
        return FreeNames()(term) if is_open and isinstance(term, Node) else ()

    def short_programs(self, is_small: bool) -> Iterable[Term]:
        from imp_fp.rules.trying.examples import (
            short_programs,
        )  # here, so that `run` starts quickly

        return short_programs(
            self.definition, "small step" if is_small else self.big_relations[0].kind
        )

    def schemas(self, settings: Settings, big: bool) -> Sequence[Schema]:
        return self.sheet(settings, big).rules

    def sheet(self, settings: Settings, big: bool, core: bool = False) -> RuleSheet:
        return sheets.sheet(self.definition, big)


def parse(
    definition: Definition, text: str, store: Store | None = None
) -> Result[Node, ParseError]:
    return reading(text, lambda text: definition.parse(text, store or {}))
