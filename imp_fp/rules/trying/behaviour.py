"""What a program does: every result that the rules allow. A stuck or endless run gives none."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Final

from imp_fp.rules.definition import Definition
from imp_fp.rules.nodes import Node, map_of, pairs, rewritten, with_inside, within
from imp_fp.rules.reading.grammar import Grammar, Relation
from imp_fp.rules.relations import SmallSteps
from imp_fp.rules.running.binding import nameless
from imp_fp.rules.running.configurations import Start
from imp_fp.rules.running.derivations import answers_in
from imp_fp.rules.running.fuel import PastLimit, Tank
from imp_fp.rules.running.plans import Plan
from imp_fp.rules.running.search import Answer, Search

_LARGEST: Final = 2000
"""A configuration or a result of more nodes counts as past the limit."""


@dataclass
class Behaviour:
    results: dict[Node, Node] = field(default_factory=dict)
    """Each as it is, by its `normal` form."""
    is_complete: bool = True
    """Whether there are no others. It is false where the fuel ran out."""
    answers: list[Answer] = field(default_factory=list)
    """Each small step on the way, or each big step."""
    stuck: list[Node] = field(default_factory=list)
    is_endless: bool = False
    """Whether it has no result, and comes back to where it was."""
    fork: tuple[Answer, Answer] | None = None
    """Two ways to go from one configuration."""
    spent: int = 0

    @cached_property
    def plans(self) -> set[Plan]:
        return {own.plan for answer in self.answers for own in answers_in(answer)}

    def uses(self) -> Iterator[tuple[Plan, int]]:
        """Each rule, and whether it is used once, twice, three times or more."""
        uses = Counter(own.plan for answer in self.answers for own in answers_in(answer))
        return ((plan, min(n, 4)) for plan, n in uses.items())

    def coverage(self) -> Iterator[tuple[Hashable, ...]]:
        """Each rule: with each rule above it, how often, and which of its like letters differ."""
        for answer in (own for root in self.answers for own in answers_in(root)):
            plan, values = answer.plan, answer.values
            equal = tuple(values[i] == values[j] for i, j in plan.alike)
            yield from (
                [(plan, equal)] if len(equal) < 7 else ((plan, *own) for own in enumerate(equal))
            )
            yield from ((plan, i, above.plan, equal[:1]) for i, above in enumerate(answer.above))
        yield from ((*use, bool(self.results)) for use in self.uses())


class Observer:
    """Of one definition."""

    def __init__(self, definition: Definition) -> None:
        self.definition, self.steps = definition, SmallSteps(definition)
        self._grammar = definition.grammar
        self._binds = any(form.binders for form in self._grammar.forms.values())

    def starts(self, kinds: Sequence[str]) -> list[Start]:
        """Of the relations that programs are run by: none that only serves another."""
        starts = [s for s in self.definition.configurations.starts if s.relation.kind in kinds]
        own = []
        for start in starts:
            rivals = [
                s
                for s in starts
                if s.relation.kind == start.relation.kind and s.program.sorts == start.program.sorts
            ]
            order = self.definition.relations(start.relation.kind)
            if not start.relation.is_a_step or start is min(
                rivals, key=lambda s: order.index(s.relation)
            ):
                own.append(start)
        return own

    def __call__(self, relation: Relation, goal: Node, fuel: int) -> Behaviour:
        seen, search = Behaviour(), Search(self.definition.rules, Tank(fuel))
        try:
            (self._run if relation.kind == "small step" else self._derive)(
                relation, goal, search, seen
            )
        except PastLimit:
            seen.is_complete = False
        seen.spent = search.tank.spent
        return seen

    def _derive(self, relation: Relation, term: Node, search: Search, seen: Behaviour) -> None:
        goal = search.goal(relation, term)
        while answer := search.answer(goal, len(seen.answers)):
            seen.answers.append(answer)
            seen.results.setdefault(self.normal(answer.result, search.tank), answer.result)
            seen.fork = seen.fork or ((seen.answers[0], answer) if len(seen.results) > 1 else None)
        seen.is_endless = not seen.results and goal.loop is not None
        seen.stuck = [term] * (not seen.results and not seen.is_endless)

    def _run(self, relation: Relation, start: Node, search: Search, seen: Behaviour) -> None:
        configurations, pending, known = self.definition.configurations, [start], {start}
        for config in pending:
            own = self.steps.relation_of(config)
            targets: dict[Node, Answer] = {}
            search.tank.spend(1)
            for answer in search.answers(own, config) if own else ():
                seen.answers.append(answer)
                target = configurations.following(answer.plan.relation, config, answer.result)
                if target.size > _LARGEST:
                    raise PastLimit
                search.tank.spend(target.size // 16 * self._binds)
                targets.setdefault(key := nameless(target) if self._binds else target, answer)
                pending += [target] * (key not in known)
                known.add(key)
            if len(ways := [*targets.values()]) > 1:
                seen.fork = seen.fork or (ways[0], ways[1])
            if not targets and self.steps.is_final(config, Tank(1000)):
                seen.results.setdefault(self.normal(config, search.tank), config)
            elif not targets:
                seen.stuck.append(config)
        seen.is_endless = not seen.results and not seen.stuck

    def normal(self, result: Node, tank: Tank) -> Node:
        if result.size > _LARGEST:
            raise PastLimit
        tank.spend(result.size // 16)
        return normal(result, self.definition)


def normal(term: Node, definition: Definition) -> Node:
    """The same for terms that differ only in bound names, in fresh locations, and in defaults."""
    grammar = definition.grammar
    term = without_defaults(term, grammar)
    term = _with_locations_in_order(term) if definition.picks_locations else term
    return nameless(term) if any(form.binders for form in grammar.forms.values()) else term


def without_defaults(term: Node, grammar: Grammar) -> Node:
    totals = [sort for sort in grammar.sorts if sort.default is not None]

    def change(node: Node, parts: Sequence[Node]) -> Node:
        if node.form.role != "map":
            return with_inside(node, parts) if parts else node
        defaults = [sort.default for sort in totals if sort.bit & node.sorts]
        return map_of(node.form, (entry for entry in pairs(parts) if entry[1] not in defaults))

    return rewritten(term, change) if totals else term


def _with_locations_in_order(term: Node) -> Node:
    """They are numbered as they first occur."""
    found = dict.fromkeys(node for node in within(term) if node.form.role == "location")
    new = {old: Node(old.form, (), f"l{n}") for n, old in enumerate(found)}
    return rewritten(
        term, lambda node, parts: with_inside(node, parts) if parts else new.get(node, node)
    )
