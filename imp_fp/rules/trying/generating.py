"""Small random programs of a language, and small changes to one."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import sqrt
from random import Random
from typing import Final

from imp_fp.core.limits import NEVER
from imp_fp.rules.definition import Definition
from imp_fp.rules.nodes import Node, map_of, with_part, within
from imp_fp.rules.reading.grammar import Production, Sort
from imp_fp.rules.running.compiling import is_computed
from imp_fp.rules.running.configurations import Start
from imp_fp.rules.running.plans import Plan

_NAMES: Final = "x", "y", "z", "k", "j", "i"
_INTEGERS: Final = 0, 0, 1, 1, 1, 2, 2, 3, 4, -1
MAX_SIZE: Final = 40


@dataclass(frozen=True)
class Trial:
    """A program, with the maps that it starts from, each by the bit of its sort."""

    start: Start
    program: Node
    maps: tuple[tuple[int, Node], ...] = ()

    @cached_property
    def size(self) -> tuple[int, int]:
        """Of two, the one with fewer nodes is smaller, and then that with smaller integers."""
        terms = self.program, *(σ for _, σ in self.maps)
        integers = (n.value for term in terms for n in within(term) if n.form.role == "integer")
        return 2 * self.program.size + sum(len(σ.value) for σ in terms[1:]), sum(
            abs(n) + (n < 0) for n in integers
        )

    def goal(self, definition: Definition) -> Node:
        return self.start.goal(self.program, dict(self.maps), definition.grammar)


Place = tuple[Node, Sort, tuple[int, ...]]
"""A sub-term, the sort of its place, and the way to it."""


def places(term: Node, sort: Sort) -> list[Place]:
    found: list[Place] = [(term, sort, ())]
    for node, own, way in found:
        fitting = (ps for f, ps in own.productions if f is node.form and _fit(node.parts, ps))
        found += [
            (p, s, (*way, i))
            for i, (p, s) in enumerate(zip(node.parts, next(fitting, ()), strict=False))
        ]
    return found


def _fit(parts: Sequence[Node], sorts: Sequence[Sort]) -> bool:
    return all(part.sorts & sort.bit for part, sort in zip(parts, sorts, strict=False))


def put(term: Node, way: Sequence[int], new: Node) -> Node:
    parents = [term]
    for place in way[:-1]:
        parents.append(parents[-1].parts[place])
    for parent, place in zip(parents[::-1], way[::-1], strict=False):
        new = with_part(parent, place, new)
    return new


def shapes_of(plan: Plan) -> list[Node]:
    """The terms that a rule is about, from the outside in.

    One that holds a map is a configuration.
    """
    grammar = plan.compiler.grammar

    def holds_a_map(node: Node) -> bool:
        return any(
            part.form.role == "letter" and grammar.sort_of(part).entries for part in node.parts
        )

    return [
        n
        for n in within(plan.goal)
        if n.form.role == "term" and n.form.letter and not holds_a_map(n)
    ]


class Generator:
    """It leans to the constructs that the rules of `focus` are about, and to their integers."""

    def __init__(
        self, definition: Definition, starts: Sequence[Start], focus: Iterable[Plan], seed: int
    ) -> None:
        self.definition, self.grammar, self.starts = definition, definition.grammar, starts
        self.random = Random(seed)
        taken = definition.programs.parser.vocabulary.own
        self.names = [x for x in _NAMES if x not in taken][:3]
        self._has_names = any(sort.has("name") for sort in self.grammar.sorts)
        self._binds = any(form.binders for form in self.grammar.forms.values())
        focus = [*focus]
        formulas = [
            p.formula for plan in focus for p in (plan.rule.conclusion, *plan.rule.premises)
        ]
        stated = {n.value for f in formulas for n in within(f) if n.form.role == "integer"} - {0, 1}
        self._integers = [*_INTEGERS, *(n + d for n in sorted(stated) for d in (-1, 0, 0, 1))]
        self._costs = self._least_sizes()
        self._shapes = [shape for plan in focus for shape in shapes_of(plan)]
        self._fitting: dict[Sort, list[Node]] = {}
        self._parts: dict[Sort, list[Node]] = {}
        self._reuse = 0.0
        """How often a small term is one of those parts."""

    def build_from(self, parts: Sequence[Node]) -> None:
        """A sort that computes nothing, as that of names, takes none of them."""
        sorts = (sort for sort in self.grammar.sorts if any(p.parts for p in sort.productions))
        self._parts = {sort: [part for part in parts if part.sorts & sort.bit] for sort in sorts}

    def _least_sizes(self) -> dict[Sort, int]:
        """A program has no location, unless those are its variables, and no hole."""
        self._costs = costs = dict.fromkeys(self.grammar.sorts, NEVER)
        for _ in self.grammar.sorts:
            for sort in costs:
                costs[sort] = min(
                    [*map(self._cost, sort.productions), 1 if sort.numerals else NEVER]
                )
        return costs

    def _cost(self, production: Production) -> int:
        form, parts = production
        if form is self.grammar.hole or (form.role == "location" and self._has_names):
            return NEVER
        return 1 if form.role == "map" else min(1 + sum(self._costs[part] for part in parts), NEVER)

    def can_make(self, sort: Sort) -> bool:
        return self._costs[sort] < NEVER

    def trial(self, aim: Plan) -> Trial:
        """Most often, it is an instance of that rule's construct."""
        random, grammar = self.random, self.grammar
        starts = [s for s in self.starts if s.relation.kind == aim.relation.kind] or self.starts
        direct = [
            (s, p)
            for p in shapes_of(aim)
            for s in starts
            if grammar.may_be(p, grammar.sort_of(s.program))
        ]
        size, program = random.choice((3, 5, 7, 9, 9, 12, 16)), None
        self._reuse = random.choice((0.0, 0.3, 0.95, 0.95))
        if direct and random.random() < 0.8:
            start, shape = random.choice([pair for pair in direct if pair[1] is direct[0][1]])
            program = self._instance(shape, size, ())
        if program is None or not program.sorts & start.program.sorts:
            start = random.choice(starts)
            program = self.term(grammar.sort_of(start.program), size)
        sorts = (self.grammar.sort_of(n) for n in within(start.pattern) if n.form.role == "letter")
        return Trial(start, program, tuple((s.bit, self.store(s)) for s in sorts if s.entries))

    def keys(self, sort: Sort) -> list[Node]:
        """The variables of programs, if this sort of maps is by those."""
        form = self.grammar.name if self._has_names else self.grammar.location
        return [Node(form, (), x) for x in self.names if form in sort.entries[0].forms]

    def store(self, sort: Sort) -> Node:
        values, random = sort.entries[1], self.random
        keys = self.keys(sort) if self.can_make(values) and random.random() < 0.9 else []
        self._reuse = 0.1
        return map_of(
            self.grammar.map, [(x, self.term(values, random.choice((1, 1, 1, 3)))) for x in keys]
        )

    def term(self, sort: Sort, size: int, scope: Sequence[str] = ()) -> Node:
        random = self.random
        if size < 7 and random.random() < self._reuse and (parts := self._parts.get(sort)):
            return random.choice(parts)
        if size > 2 and random.random() < 0.15 and (shapes := self._shapes_of(sort)):
            made = self._instance(random.choice(shapes), size, scope)
            if made is not None and made.sorts & sort.bit:
                return made
        options = [p for p in sort.productions if self._cost(p) <= max(size, self._costs[sort])]
        if sort.numerals and (not options or (size < 3 and random.random() < 0.5)):
            return Node(self.grammar.integer, (), random.choice(sorted(sort.numerals)))
        weights = [self._weight(p, options, size, scope, sort) for p in options]
        return self._of(random.choices(options, weights)[0], size, scope)

    def _weight(
        self,
        production: Production,
        options: Sequence[Production],
        size: int,
        scope: Sequence[str],
        sort: Sort,
    ) -> float:
        """The six comparisons together weigh as one form with two numbers does."""
        if production.form.role == "name" and self._binds and not scope:
            return 0.1
        if not production.parts:
            return {"name": 3, "term": 0.7}.get(production.form.role, 2) * (1 if size < 3 else 0.15)
        alike = sum(other.parts == production.parts for other in options)
        return (1.5 if production.form.shape[1:2] == ("+",) else 1) / sqrt(alike)

    def _of(self, production: Production, size: int, scope: Sequence[str]) -> Node:
        form, sorts = production
        if form.role == "integer":
            return Node(form, (), self.random.choice(self._integers))
        if form.role in ("name", "location"):
            return Node(form, (), self._name(scope))
        if form.role == "map":
            return map_of(form)
        bound = {place: Node(self.grammar.name, (), self._name(())) for place in form.binders}
        parts = []
        for place, (sort, share) in enumerate(
            zip(sorts, self._shares(sorts, size - 1), strict=True)
        ):
            inner = [bound[b].value for b, own in form.binders.items() if place in own]
            parts.append(bound.get(place) or self.term(sort, share, [*scope, *inner]))
        return Node(form, tuple(parts))

    def _name(self, scope: Sequence[str]) -> str:
        """Few names, and the first most often, so that the parts of a program share them."""
        if scope and self.random.random() < 0.9:
            return self.random.choice(scope)
        return self.random.choices(self.names, (6, 3, 1)[: len(self.names)])[0]

    def _shares(self, sorts: Sequence[Sort], size: int) -> list[int]:
        shares = [self._costs[sort] for sort in sorts]
        growing = [i for i, sort in enumerate(sorts) if any(p.parts for p in sort.productions)]
        spare = max(size - sum(shares) + 1, 0) // 2  # an operator adds two nodes at once
        for i in self.random.choices(growing, k=spare) if growing else ():
            shares[i] += 2
        return [min(share, size) for share in shares]

    def _shapes_of(self, sort: Sort) -> list[Node]:
        if sort not in self._fitting:
            self._fitting[sort] = [
                shape for shape in self._shapes if self.grammar.may_be(shape, sort)
            ]
        return self._fitting[sort]

    def _instance(self, pattern: Node, size: int, scope: Sequence[str]) -> Node | None:
        """A term that the pattern of a rule fits."""
        letters = [*dict.fromkeys(n for n in within(pattern) if n.form.role == "letter")]
        sorts = [*map(self.grammar.sort_of, letters)]
        if any(map(is_computed, within(pattern))) or not all(map(self.can_make, sorts)):
            return None
        shares = self._shares(sorts, size - 1)
        bound = self.names[:1] * any(node.form.binders for node in within(pattern))
        values = {
            x: self.term(s, n, [*scope, *bound])
            for x, s, n in zip(letters, sorts, shares, strict=True)
        }
        return _filled(pattern, values)

    def changed(self, trial: Trial) -> Trial:
        """With another store, another sub-term, or one sub-term within a new one."""
        random, grammar = self.random, self.grammar
        if trial.maps and random.random() < 0.2:
            sorts = (grammar.sorts[bit.bit_length() - 1] for bit, _ in trial.maps)
            return replace(trial, maps=tuple((sort.bit, self.store(sort)) for sort in sorts))
        old, sort, way = random.choice(places(trial.program, grammar.sort_of(trial.start.program)))
        if not self.can_make(sort):
            return trial
        self._reuse = random.choice((0.0, 0.8))
        new = self.term(sort, random.choice((1, 1, 3, 3, 5, 7, 7)), self.names[:2] * self._binds)
        if random.random() < 0.35 and (
            inner := [w for _, s, w in places(new, sort)[1:] if old.sorts & s.bit]
        ):
            new = put(new, random.choice(inner), old)
        program = put(trial.program, way, new)
        fits = program.sorts & trial.start.program.sorts and program.size <= MAX_SIZE
        return replace(trial, program=program) if fits else trial

    def smallest_terms(self, sort: Sort) -> Iterator[Node]:
        for form, _ in (p for p in sort.productions if self._cost(p) == 1):
            values = {
                "integer": (0, 1, 2),
                "name": self.names[:2],
                "location": self.names[:2],
                "term": [None],
            }
            yield from (Node(form, (), value) for value in values.get(form.role, ()))


def _filled(pattern: Node, values: Mapping[Node, Node]) -> Node:
    """A rule's pattern is at most 50 levels deep."""
    if not pattern.parts:
        return values.get(pattern, pattern)
    return Node(pattern.form, tuple(_filled(part, values) for part in pattern.parts))
