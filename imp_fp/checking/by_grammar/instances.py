"""A node is right if it is an instance of some rule, whatever derivation we would have found."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice

from imp_fp.checking.by_grammar.of_rules import ArrowOf, tank_from
from imp_fp.checking.report import Fault
from imp_fp.checking.rules import Rules, Step
from imp_fp.checking.verdicts.derivations import OfNode
from imp_fp.checking.verdicts.differences import difference
from imp_fp.checking.verdicts.judging import Claim, named
from imp_fp.checking.verdicts.plan import Answer, Planner
from imp_fp.checking.work import Computed, Node, Point
from imp_fp.core.terms import Term
from imp_fp.rules import nodes
from imp_fp.rules.definition import Definition
from imp_fp.rules.reading.grammar import Grammar, Relation
from imp_fp.rules.relations import SmallSteps
from imp_fp.rules.running.closed import value_of
from imp_fp.rules.running.compiling import Values
from imp_fp.rules.running.derivations import chain, instantiated
from imp_fp.rules.running.fuel import Tank, Undefined
from imp_fp.rules.running.plans import Ask, Plan, Split, Test
from imp_fp.rules.running.search import RuleSet, Search
from imp_fp.rules.trying.behaviour import normal, without_defaults


@dataclass(frozen=True, kw_only=True)
class RulesOfAFile(Rules):
    definition: Definition

    def steps(self, source: Point) -> Iterator[Step]:
        config, found = _own(source.term), []
        relation = SmallSteps(self.definition).relation_of(config)
        with tank_from(self.budget) as tank:
            for answer in (
                islice(Search(self.definition.rules, tank).answers(relation, config), 1000)
                if relation
                else ()
            ):
                target = self.definition.configurations.following(
                    answer.plan.relation, config, answer.result
                )
                tank.spend(target.size // 64)
                found.append(
                    Step(tuple(own.plan.rule.name for own in chain(answer)), Point(target, None))
                )
        return iter(found)

    def can_step(self, source: Point) -> bool:
        return any(self.steps(source))

    def key(self, term: Term) -> Hashable:
        self.budget.spend(term.size // 8)
        return normal(_own(term), self.definition)

    def same(self, a: object, b: object) -> bool:
        if isinstance(a, nodes.Node) and isinstance(b, nodes.Node):
            return a == b or self.key(a) == self.key(b)
        return super().same(a, b)


def _own(term: Term) -> nodes.Node:
    assert isinstance(term, nodes.Node)
    return term


def _conjuncts(condition: nodes.Node) -> Iterator[nodes.Node]:
    is_a_conjunction = condition.form.role == "operator" and "∧" in condition.form.shape
    for part in condition.parts if is_a_conjunction else ():
        yield from _conjuncts(part)
    yield from () if is_a_conjunction else [condition]


def _outline(
    condition: nodes.Node, grammar: Grammar
) -> tuple[tuple[str, ...], Counter[nodes.Node]]:
    """Its forms, and its values in any order."""
    forms, values, pending = [], Counter[nodes.Node](), [condition]
    for node in pending:
        if node.form.role in ("map", "literal map"):
            values[
                without_defaults(value_of(node, grammar, RuleSet(()), Tank()) or node, grammar)
            ] += 1
        elif node.parts:
            forms.append(node.form.key)
            pending += node.parts
        else:
            values[node] += 1
    return tuple(forms), values


def parts_of(node: Node) -> tuple[Relation | None, nodes.Node, nodes.Node]:
    assert node.judgement is not None
    source, arrow, target = node.judgement
    relation = arrow.relation if isinstance(arrow, ArrowOf) else None
    return relation, _own(source.point().term), _own(target.point().term)


@dataclass(frozen=True)
class _Use:
    """Of a rule, for one node. Where a premise is missing, the search has stood in for it."""

    plan: Plan
    values: Values
    at: int = 0
    used: tuple[tuple[Node, nodes.Node], ...] = ()
    missing: tuple[tuple[Relation, nodes.Node], ...] = ()
    result: nodes.Node | None = None


@dataclass(frozen=True, eq=False)
class RuleInstance:
    node: Node
    rules: RulesOfAFile
    elsewhere: Sequence[Node]
    """The conclusions of the other trees."""

    @property
    def line(self) -> int:
        return self.node.line

    def judge(self, _: Rules) -> Fault | None:
        faults = [self._fault(use) for use in self._uses]
        if None in faults:
            return None
        order = "rule", "unchecked", "unfinished", "wrong"
        nothing = self._wrong(
            "no rule applies to it" + " and these premises" * bool(self.node.premises)
        )
        return min(filter(None, faults), key=lambda fault: order.index(fault.kind), default=nothing)

    def is_true(self) -> bool:
        """Whether the rules derive its conclusion, in whatever way."""
        relation, goal, result = parts_of(self.node)
        with tank_from(self.rules.budget) as tank:
            answers = (
                Search(self.rules.definition.rules, tank, False).answers(relation, goal)
                if relation
                else ()
            )
            return any(
                self.rules.same(self._target(a.plan, a.result), result) for a in islice(answers, 20)
            )

    def asked_for(self) -> list[tuple[Node, Point]]:
        """The premises that its rule needs, each with the goal that the rule has there."""
        for use in self._uses[:1]:
            slips = zip(self._unused(use), (goal for _, goal in use.missing), strict=False)
            return [(premise, Point(goal, None)) for premise, goal in (*use.used, *slips)]
        return []

    @cached_property
    def _uses(self) -> list[_Use]:
        """The one that takes most of its premises comes first."""
        relation, goal, _ = parts_of(self.node)
        found = []
        with tank_from(self.rules.budget) as tank:
            search = Search(self.rules.definition.rules, tank, derives=False)
            pending = (
                [_Use(a.plan, a.values) for a in search.goal(relation, goal).attempts]
                if relation
                else []
            )
            search = Search(self.rules.definition.rules, tank, derives=False)
            while pending:
                tank.spend(1)
                try:
                    use = pending.pop()
                    if use.at == len(use.plan.steps):
                        found.append(
                            replace(use, result=self._target(use.plan, use.plan.result(use.values)))
                        )
                    else:
                        pending += self._next(use, search)
                except Undefined:
                    continue
        return sorted(found, key=lambda use: (-len(use.used), len(use.missing)))

    def _target(self, plan: Plan, result: nodes.Node) -> nodes.Node:
        following = self.rules.definition.configurations.following
        is_small = plan.relation.kind == "small step"
        return following(plan.relation, parts_of(self.node)[1], result) if is_small else result

    def _next(self, use: _Use, search: Search) -> Iterator[_Use]:
        step, after = use.plan.steps[use.at], replace(use, at=use.at + 1)
        match step:
            case Test():
                yield from [after] if step.holds(use.values) else ()
            case Split():
                yield from (replace(after, values=values) for values in step.ways(use.values))
            case Ask():
                for result, own in self._answers(step, step.goal(use.values), after, search):
                    if step.fits(result, values := use.values.copy()):
                        yield replace(own, values=values)

    def _answers(
        self, ask: Ask, goal: nodes.Node, use: _Use, search: Search
    ) -> Iterator[tuple[nodes.Node, _Use]]:
        """Those of the premises as they are written, if one is about this goal."""
        written = [p for p in self._unused(use) if self._is_about(p, ask.relation, goal)]
        for premise in written:
            result = self.rules.definition.configurations.as_written(
                ask.relation, parts_of(premise)[2]
            )
            yield result, replace(use, used=(*use.used, (premise, goal)))
        for answer in () if written else islice(search.answers(ask.relation, goal), 20):
            missing = [] if ask.relation.call else [(ask.relation, goal)]
            yield answer.result, replace(use, missing=(*use.missing, *missing))

    def _is_about(self, node: Node, relation: Relation, goal: nodes.Node) -> bool:
        return (
            bool(node.judgement)
            and parts_of(node)[0] is relation
            and self.rules.same(parts_of(node)[1], goal)
        )

    def _unused(self, use: _Use) -> list[Node]:
        unused = [*self.node.premises]
        for premise, _ in use.used:
            unused.remove(premise)
        return unused

    def _fault(self, use: _Use) -> Fault | None:
        rules, name, (_, goal, written) = self.rules, use.plan.rule.name, parts_of(self.node)
        unused, is_right = self._unused(use), rules.same(written, use.result)
        if unused and use.missing:
            hint = f"the premise on line {unused[0].line} is not the one that is needed there"
            return self._wrong(hint, f"that one is about {rules.show(use.missing[0][1])}")
        if unused:
            return self._wrong(f"{name} does not need the premise on line {unused[0].line}")
        if (
            use.missing
            and all(any(self._is_about(n, *own) for n in self.elsewhere) for own in use.missing)
            and is_right
        ):
            return Fault(
                self.line, "unchecked", "its premises stand elsewhere, and are not linked to it"
            )
        if use.missing and (is_right or not self.node.premises):
            return Fault(
                self.line,
                "unfinished",
                "a premise is missing",
                "",
                f"it is about {rules.show(use.missing[0][1])}",
            )
        if not is_right:
            hint = f"{difference(rules, written, use.result)}; the rule is {name}"
            return self._wrong(hint, f"it gives {rules.show(use.result)}")
        if (line := self._about_other_values(use)) is not None:
            return Fault(
                line, "wrong", "this side condition is true, but the rule needs it for other values"
            )
        return (
            named(rules, self.line, self.node.names, [name], goal, written)
            if use.plan.rule.is_named
            else None
        )

    def _about_other_values(self, use: _Use) -> int | None:
        """The line of a side condition that has the shape of the rule's, and not its values."""
        grammar = self.rules.definition.grammar
        formulas = (p.formula for p in use.plan.rule.premises if p.formula.form.role != "judgement")
        needed = [
            _outline(part, grammar)
            for f in formulas
            for part in _conjuncts(instantiated(f, use.plan, use.values))
        ]
        written = [
            (condition.line, _outline(part, grammar))
            for condition in self.node.conditions
            for side in condition.readings[0]
            if isinstance(side, Computed)
            for part in _conjuncts(_own(side.point.term))
        ]
        lacking = {own[0] for own in needed if own not in [outline for _, outline in written]}
        return next(
            (line for line, own in written if own[0] in lacking and own not in needed), None
        )

    def _wrong(self, hint: str, answer: str = "") -> Fault:
        return Fault(self.line, "wrong", "this does not follow from its premises", hint, answer)


@dataclass(frozen=True)
class PlannerOfAFile(Planner):
    rules: RulesOfAFile
    roots: Sequence[Node] = ()

    def _tree(self, root: Node) -> Answer:
        claims: list[Claim | Fault] = []
        others = [own for own in self.roots if own is not root]
        for node, _ in root.walk():
            claims += node.notes
            if node.judgement and all(premise.judgement for premise in node.premises):
                claims.append(OfNode(node, RuleInstance(node, self.rules, others)))
        first = root.judgement and root.judgement[0].point()
        is_small = root.judgement is not None and root.judgement[1].means == "small"
        return Answer(
            root, root.line, first, "one-step" if is_small else "big-step", claims, int(is_small)
        )
