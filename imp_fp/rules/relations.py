"""A definition's relations, as the library's `SmallStep` and `BigStep`."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Final

from returns.maybe import Maybe, Nothing
from returns.result import Failure, Result, Success

from imp_fp.core.big.driver import BigStep
from imp_fp.core.big.rules import NoRule
from imp_fp.core.config import Shape, State
from imp_fp.core.derivation import Derivation
from imp_fp.core.limits import MAX_NODES
from imp_fp.core.maybes import just
from imp_fp.core.outcomes import Diverges, OutOfFuel, Stuck, Unfinished, Watch
from imp_fp.core.printing import brief
from imp_fp.core.small.driver import SmallStep
from imp_fp.core.small.relation import itself
from imp_fp.core.small.rules import Axiom, Costly, Rule, Rules, Under
from imp_fp.core.terms import Term
from imp_fp.rules.definition import Definition
from imp_fp.rules.nodes import Node
from imp_fp.rules.reading.grammar import Relation
from imp_fp.rules.running import redexes
from imp_fp.rules.running.binding import nameless
from imp_fp.rules.running.derivations import chain, derivation_of, size_of
from imp_fp.rules.running.explaining import why_none
from imp_fp.rules.running.fuel import PastLimit, Tank
from imp_fp.rules.running.search import Answer, Goal, Search

GOALS: Final = 2_000_000
"""The searches of one step may always try so many, and those of one run together."""
MAX_SIZE: Final = min(MAX_NODES, 1_000_000)
TOO_BIG: Final = f"the term grew past the limit of {MAX_SIZE:,} nodes"


class SmallSteps:
    def __init__(self, definition: Definition) -> None:
        self.definition, self._relations = definition, definition.relations("small step")
        self._configurations = definition.configurations

    def relation(self) -> SmallStep[Node]:
        has_binders = any(form.binders for form in self.definition.grammar.forms.values())
        return SmallStep(
            self.rules,
            Shape(self._split, _join),
            self.is_final,
            self.why_stuck,
            identity=nameless if has_binders else itself,
            _with_fuel=self.with_fuel,
        )

    def _split(self, config: object) -> tuple[Term, State]:
        term = self._configurations.own(config)
        found = self._configurations.goal(term, self._relations)
        return found[1] if found else term, None

    def relation_of(self, config: Node) -> Relation | None:
        for relation in self._relations:
            if config.sorts & relation.sources:
                return relation
        return None

    def with_fuel(self, fuel: int | None) -> Rules:
        return partial(self.rules, tank=Tank.of(None if fuel is None else max(fuel, GOALS)))

    def rules(self, config: Node, _: State = None, tank: Tank | None = None) -> Maybe[Rule[Term]]:
        """The first step. It knows the others."""
        if (relation := self.relation_of(config)) is None:
            return Nothing
        search = Search(self.definition.rules, tank or Tank(GOALS))
        try:
            goal = search.goal(relation, config)
            answer = search.answer(goal)
        except PastLimit as limit:
            return just(Costly(str(limit), lambda: Nothing))
        return Nothing if answer is None else just(self.axiom(answer, search, goal))

    def axiom(
        self, answer: Answer, search: Search, goal: Goal | None
    ) -> Axiom[Term] | Costly[Term]:
        target = self._configurations.following(answer.plan.relation, answer.goal, answer.result)
        axiom: Axiom[Term] = Axiom(
            answer.plan.rule.name, target, None, "", (), _Found(self, answer, target, search, goal)
        )
        return axiom if target.size <= MAX_SIZE else Costly(TOO_BIG, lambda: just(axiom))

    def is_final(self, config: Node, tank: Tank | None = None) -> bool:
        """Of one that has no step. With no `final` for its sort: that no rule is about it."""
        grammar, rules = self.definition.grammar, self.definition.rules
        ends = self.definition.ends
        search = Search(rules, tank or Tank(GOALS), derives=False)
        with suppress(PastLimit):
            for term in config, self._configurations.program(config):
                if not ends or search.answer(
                    search.goal(grammar.final, Node(grammar.final.question, (term,)))
                ):
                    return True
        if (relation := self.relation_of(config)) is None:
            return False
        sorts = {sort for own in relation.declared if own[0].bit & config.sorts for sort in own}
        sorts |= {
            part
            for sort in sorts
            for _, parts in sort.productions[:1]
            for part in parts
            if not part.entries
        }
        is_about_it = any(grammar.may_be(end, sort) for end in ends for sort in sorts)
        return not is_about_it and not Search(rules, Tank()).goal(relation, config).attempts

    def why_stuck(self, config: Node, _: State = None) -> str:
        if (relation := self.relation_of(config)) is None:
            return f"no small step is declared for `{brief(config)}`"
        search = Search(self.definition.rules, Tank(GOALS))
        with suppress(PastLimit):
            search.answer(goal := search.goal(relation, config))
            return why_none(self.definition.rules, goal)
        return f"no rule applies to `{brief(config)}`"


@dataclass(slots=True)
class _Found:
    steps: SmallSteps
    answer: Answer
    target: Node
    search: Search
    goal: Goal | None
    """Only the first step has it."""

    def rules(self) -> tuple[str, ...]:
        return tuple(answer.plan.rule.name for answer in chain(self.answer))

    def derivation(self) -> Derivation:
        tree = derivation_of(self.answer)
        return replace(tree, conclusion=replace(tree.conclusion, target=self.target))

    def decomposed(self) -> tuple[tuple[Under[Term], ...], Shape[Node], Term, State]:
        return redexes.decomposed(self.answer, self.target)

    def others(self) -> Iterator[Axiom[Term] | Costly[Term]]:
        try:
            n = 1
            while self.goal and (answer := self.search.answer(self.goal, n)):
                yield self.steps.axiom(answer, self.search, None)
                n += 1
        except PastLimit as limit:
            yield Costly(str(limit), lambda: Nothing)


def _join(term: Node, _: State) -> Node:
    return term


@dataclass(frozen=True, eq=False, kw_only=True)
class BigSteps(BigStep[Node, Node]):
    """Of the big steps, or of any other relations. Fuel counts goals."""

    definition: Definition
    relations: Sequence[Relation] = field(default=())

    @staticmethod
    def of(definition: Definition, relations: Sequence[Relation]) -> BigSteps:
        own = definition.configurations.own
        shape = Shape(lambda config: (own(config), None), _join)
        return BigSteps(
            lambda *_: NoRule("its rules need a search"),
            shape,
            definition=definition,
            relations=relations,
        )

    def evaluate(
        self, config: Node, fuel: int | None, watch: Watch | None
    ) -> Result[Node, Unfinished[Node]]:
        return self.answer(config, Tank.of(fuel), False, watch).map(lambda answer: answer.result)

    def derive(
        self, config: Node, fuel: int | None, most: int, watch: Watch | None
    ) -> Result[Derivation, Unfinished[Node]]:
        """It evaluates first, since that takes much less memory."""
        too_large = OutOfFuel(config, 0, f"the derivation is past the limit of {most:,} judgements")
        tank = Tank.of(fuel)
        if isinstance(first := self.answer(config, tank, False, watch), Failure):
            return Failure(first.failure())
        if tank.spent > 4 * most:
            return Failure(too_large)
        return self.answer(config, Tank(2 * tank.spent + GOALS), True, watch).bind(
            lambda answer: (
                Failure(too_large) if size_of(answer) > most else Success(derivation_of(answer))
            )
        )

    def answer(
        self, config: Node, tank: Tank, derives: bool, watch: Watch | None = None
    ) -> Result[Answer, Unfinished[Node]]:
        configurations, rules = self.definition.configurations, self.definition.rules
        if (
            found := configurations.goal(config := configurations.own(config), self.relations)
        ) is None:
            kind = self.relations[0].kind if self.relations else "big step"
            return Failure(Stuck(config, 0, f"no {kind} is declared for `{brief(config)}`"))
        search = Search(rules, tank, derives, watch)
        try:
            answer = search.answer(goal := search.goal(*found))
        except PastLimit as limit:
            return Failure(OutOfFuel(found[1], min(tank.spent, tank.limit), str(limit)))
        if answer is not None:
            is_small = answer.result.size <= MAX_SIZE
            return (
                Success(answer) if is_small else Failure(OutOfFuel(found[1], tank.spent, TOO_BIG))
            )
        if goal.loop is not None:
            reason = f"a derivation for `{brief(goal.loop)}` would need itself"
            return Failure(Diverges(goal.loop, tank.spent, reason))
        return Failure(Stuck(found[1], tank.spent, why_none(rules, goal)))
