"""A program, or a whole goal, from its text."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from functools import partial

from imp_fp.parsing.errors import Refusal
from imp_fp.rules.nodes import Node
from imp_fp.rules.parsing.parser import Parser
from imp_fp.rules.parsing.productions import Phrase, filled
from imp_fp.rules.parsing.terms import Terms, ours
from imp_fp.rules.reading.grammar import Grammar, Relation, Sort
from imp_fp.rules.reading.lines import without_comments

_NEXT_CHOICE = 1000
"""The cost of a reading by a later declaration. It outweighs all others."""


class ProgramParser:
    def __init__(
        self, grammar: Grammar, starts: Iterable[tuple[Sort, Callable[[Node], Node]]]
    ) -> None:
        """Each start is the sort of a program, and what makes a goal of one."""
        self.terms = terms = Terms(grammar)
        self.program, self.judgement = Phrase("a program"), Phrase("a judgement")
        self.configuration = Phrase("a configuration")
        """Either side of a small step."""
        for n, (sort, goal) in enumerate(starts):
            self.program.add(
                [terms.of[sort]], cost=n * _NEXT_CHOICE, make=partial(_of_its_part, goal)
            )
        last = len(self.program.productions) * _NEXT_CHOICE
        for relation in (relation for relation in grammar.relations.values() if not relation.call):
            for sorts in relation.declared:
                parts = [terms.of[sort] for sort in sorts]
                self.judgement.add(filled(relation.form, parts), relation.form)
                for part in parts * (relation.kind == "small step"):
                    self.configuration.add([part])
                if relation.is_a_step:
                    self.program.add(parts[:1], cost=last)
                for items in _questions(relation, parts):
                    make = (
                        partial(_of_its_part, lambda goal: goal)
                        if relation.is_a_step
                        else partial(Node, relation.question)
                    )
                    self.program.add(items, cost=last, make=make)
        roots = self.program, self.judgement, self.configuration, terms.any, *terms.of.values()
        self.parser = Parser(grammar, roots)
        self.parser.conflicts.set_brackets(f for f in grammar.forms.values() if f.role == "term")

    def goal(self, text: str, defined: Mapping[str, Node] | None = None) -> Node:
        """Raises `Refusal`."""
        text = text if "#" in self.parser.vocabulary.own else without_comments(text)
        if not text.strip():
            raise Refusal(0, "the program is empty")
        return self.parser.program(self.program, text, defined)


def _questions(relation: Relation, parts: list[Phrase]) -> Iterable[list[str | Phrase]]:
    """`Γ ⊢ e : ?`, and for a judgement also `Γ ⊢ e`."""
    unknown = Phrase("`?`")
    items = filled(
        relation.form, [unknown if i in relation.outputs else p for i, p in enumerate(parts)]
    )
    yield [ours("?")[0] if item is unknown else item for item in items]
    if (
        not relation.is_a_step
        and len(items) > 3
        and items.index(items[-1]) + 1 == len(items)
        and items[-1] is unknown
    ):
        yield items[:-2]


def _of_its_part(make: Callable[[Node], Node], parts: tuple[Node, ...]) -> Node:
    return make(parts[0])
