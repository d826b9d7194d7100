"""From a program to the goal of a relation, and from a step's result to the next configuration."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import count

from imp_fp.core.misuse import wrong_argument
from imp_fp.core.printing import brief
from imp_fp.rules.nodes import (
    Form, Node, inside, map_of, metavariable, pairs, rewritten, updated, with_inside, with_part,
)  # fmt: skip
from imp_fp.rules.reading.grammar import Grammar, Production, Relation, Sort
from imp_fp.rules.running.compiling import letters_in


@dataclass(frozen=True)
class Start:
    """A goal with one letter for the program. Its other letters are maps, which start empty."""

    relation: Relation
    pattern: Node
    program: Node

    def goal(self, program: Node, maps: Mapping[int, Node], grammar: Grammar) -> Node:
        """`maps` has some, each by the bit of its sort."""

        def change(node: Node, parts: Sequence[Node]) -> Node:
            if node.form.role == "letter":
                return (
                    program if node == self.program else maps.get(node.sorts) or map_of(grammar.map)
                )
            if node.form.role == "literal map":
                return map_of(grammar.map, pairs(parts))
            return Node(node.form, tuple(parts)) if parts else node

        return rewritten(self.pattern, change)

    def apart(self, goal: Node) -> tuple[Node, dict[int, Node]] | None:
        """It undoes `goal`. A map that the pattern spells out may hold anything."""
        values, pending = {}, [(self.pattern, goal)]
        while pending:
            pattern, term = pending.pop()
            if pattern.form.role == "letter" and pattern.sorts & term.sorts:
                values[pattern] = term
            elif pattern.form is term.form and pattern.value == term.value:
                pending += zip(pattern.parts, term.parts, strict=True)
            elif not (pattern.form.role == "literal map" and term.form.role == "map"):
                return None
        return values.pop(self.program), {letter.sorts: σ for letter, σ in values.items()}


def open_letters(pattern: Node, grammar: Grammar) -> list[Node]:
    return [letter for letter in letters_in(pattern) if not grammar.sort_of(letter).entries]


def usual_starts(relation: Relation, sorts: Sequence[Sort], grammar: Grammar) -> Iterator[Start]:
    """With no `start` line, the maps of a goal may be left out."""
    numbers = count()

    def letter(sort: Sort) -> Node:
        return metavariable(f"{sort.name}{next(numbers)}", sort.bit, sort.name)

    def opened(form: Form, parts: Sequence[Sort]) -> Node:
        inner = (
            opened(*p.productions[0])
            if _is_a_configuration(p) and not p.productions[1:]
            else letter(p)
            for p in parts
        )
        return Node(form, tuple(inner))

    if not relation.is_a_step:
        given = [sort for place, sort in enumerate(sorts) if place not in relation.outputs]
        patterns = [opened(relation.question, given)]
        if len(open_letters(patterns[0], grammar)) != 1:  # the whole goal is the program
            goal = Production(relation.question, tuple(given))
            patterns = [letter(sort) for sort in grammar.sorts if goal in sort.productions]
    elif _is_a_configuration(sorts[0]):
        patterns = [opened(*p) for p in sorts[0].productions if p.form.role == "term"]
    else:
        patterns = [letter(sorts[0])]
    for pattern in patterns:
        if len(programs := open_letters(pattern, grammar)) == 1:
            yield Start(relation, pattern, programs[0])


def _is_a_configuration(sort: Sort) -> bool:
    """Each of its terms is a map, or holds one, and none holds another such term."""
    return (
        not sort.entries
        and bool(sort.productions)
        and all(
            form.role == "map" or (sort not in parts and any(map(_holds_a_map, parts)))
            for form, parts in sort.productions
        )
    )


def _holds_a_map(sort: Sort) -> bool:
    inner = sort.productions[0].parts if len(sort.productions) == 1 else ()
    return bool(sort.entries) or any(part.entries for part in inner)


@dataclass(frozen=True)
class Configurations:
    grammar: Grammar
    starts: Sequence[Start]

    def own(self, term: object) -> Node:
        """A term of this grammar, from one of any that has its forms. Raises `TypeError`."""
        if not isinstance(term, Node):
            raise wrong_argument(term, "a term of this language", "read one with its `parse`")
        forms = self.grammar.forms
        if forms.get(term.form.key) is term.form:
            return term

        def change(node: Node, parts: Sequence[Node]) -> Node:
            if node.form.key not in forms:
                raise TypeError(f"this language has no term such as `{brief(node)}`")
            return with_inside(node, parts, forms[node.form.key])

        return rewritten(term, change)

    def goal(self, term: Node, relations: Sequence[Relation]) -> tuple[Relation, Node] | None:
        """The first of the relations that takes the term, or else the program that it holds."""
        for relation in relations:
            if term.form is relation.question or (term.sorts & relation.sources):
                return relation, term
        for program, maps in (*filter(None, (s.apart(term) for s in self.starts)), (term, {})):
            for start in self.starts:
                if start.relation in relations and start.program.sorts & program.sorts:
                    return start.relation, start.goal(program, maps, self.grammar)
        return None

    def program(self, config: Node) -> Node:
        found = (start.apart(config) for start in self.starts)
        return next((parts[0] for parts in found if parts), config)

    def following(self, relation: Relation, config: Node, result: Node) -> Node:
        """By `ρ ⊢ e → e'` or `⟨a, σ⟩ → a'`, what a step's right side lacks stays as it is."""
        if result.sorts & relation.sources:
            return result
        for source, target in relation.declared:
            if not (config.sorts & source.bit and len(source.productions) == 1):
                continue
            parts = source.productions[0].parts
            places = [
                i
                for i, part in enumerate(parts)
                if (part, target) in self.grammar.within and not part.entries
            ]
            if len(places) == 1 and result.sorts & parts[places[0]].bit:
                return with_part(config, places[0], result)
        return result

    def as_written(self, relation: Relation, config: Node) -> Node:
        """It undoes `following`."""
        targets = [sorts[-1] for sorts in relation.declared if relation.kind == "small step"]
        fitting = (
            own for own in (config, *config.parts) if any(own.sorts & sort.bit for sort in targets)
        )
        return next(fitting, config)

    def with_store(self, goal: Node, store: Mapping[str, int]) -> Node | None:
        """With these entries in its first map that can hold them, if it has one."""
        grammar = self.grammar
        pending: list[tuple[Node, Sequence[tuple[Node, int]]]] = [(goal, [])]
        for node, path in pending:
            for sort in _sorts_at(node, path, grammar) if node.form.role == "map" else ():
                for atom in grammar.name, grammar.location:
                    filled = node
                    for x, v in store.items():
                        value = (
                            grammar.truth_values[v]
                            if isinstance(v, bool)
                            else Node(grammar.integer, (), v)
                        )
                        filled = updated(filled, Node(atom, (), x), value)
                    if filled.sorts & sort.bit:
                        for parent, place in reversed(path):
                            filled = with_part(parent, place, filled)
                        return filled
            if len(path) < 2 and node.form.role == "term":
                pending += [(part, [*path, (node, i)]) for i, part in enumerate(inside(node))]
        return None


def _sorts_at(node: Node, path: Sequence[tuple[Node, int]], grammar: Grammar) -> Iterator[Sort]:
    """The sorts of maps that its place takes."""
    for parent, place in path[-1:]:
        bits = {parts[place] for _, parts in parent.form.members}
        yield from (sort for sort in grammar.sorts if sort.entries and sort.bit in bits)
