"""The productions by which a program is read: the grammar's own, with brackets and maps."""

from __future__ import annotations

from functools import partial

from imp_fp.parsing.errors import Refusal
from imp_fp.rules.nodes import Form, Node, map_of, pairs
from imp_fp.rules.parsing.lexer import INTEGER, LOCATION, NAME, OURS, letter_token
from imp_fp.rules.parsing.productions import Items, Phrase, filled
from imp_fp.rules.reading.grammar import Grammar, Production, Sort

LIST = Form("list", (), ())
"""Its parts are the items of a list, while that is read."""

_ATOMS = {"integer": INTEGER, "name": NAME, "location": LOCATION}


def ours(text: str) -> Items:
    """Tokens of the format's own notation."""
    return [OURS + token for token in text.split()]


def listed(parts: tuple[Node, ...]) -> Node:
    """One list of these, with the items of those that are lists."""
    items = (item for part in parts for item in (part.parts if part.form is LIST else [part]))
    return Node(LIST, tuple(items))


class Terms:
    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self.of = {sort: Phrase(f"`{sort.name}`") for sort in grammar.sorts}
        self.any = Phrase("a term")
        self._entries: dict[tuple[Sort, ...], Phrase] = {}
        for sort, phrase in self.of.items():
            for production in sort.productions:
                self._add(phrase, production)
            for n in sort.numerals if grammar.integer not in sort.forms else ():
                phrase.add([str(n)], make=partial(constant, Node(grammar.integer, (), n)))
            phrase.add([*ours("("), phrase, *ours(")")])
            self._add_letters(sort, phrase)
        for production in dict.fromkeys(p for sort in grammar.sorts for p in sort.productions):
            self._add(self.any, production)
        self.any.add([*ours("("), self.any, *ours(")")])
        for sort in grammar.sorts:
            self.any.add([letter_token(sort)])

    def _add_letters(self, sort: Sort, phrase: Phrase) -> None:
        """In a program, they are names that are defined."""
        phrase.add([letter_token(sort)])

    def _add(self, phrase: Phrase, production: Production) -> None:
        form, parts = production
        if form.role in _ATOMS:
            phrase.add([_ATOMS[form.role]])
        elif form.role == "map":
            for opener, closer in "{}", "[]":
                phrase.add(ours(f"{opener} {closer}"), make=self._map)
                phrase.add([*ours(opener), self.entries(parts), *ours(closer)], make=self._map)
            phrase.add(ours("{}"), make=self._map, cost=1)
        elif form.shape:  # the goal of a judgement has none
            phrase.add(filled(form, [self.of[part] for part in parts]), form)

    def entries(self, sorts: tuple[Sort, ...]) -> Phrase:
        """`k ↦ 5, j ↦ 1`"""
        if sorts not in self._entries:
            self._entries[sorts] = phrase = Phrase("an entry")
            for sign, cost in ("↦", 0), (":=", 1), ("=", 1), (":", 1):
                entry: Items = [self.of[sorts[0]], *ours(sign), self.of[sorts[1]]]
                phrase.add(entry, make=listed, cost=cost)
                phrase.add([phrase, *ours(","), *entry], make=listed, cost=cost)
        return self._entries[sorts]

    def _map(self, parts: tuple[Node, ...]) -> Node:
        entries = pairs(listed(parts).parts)
        if len((made := map_of(self.grammar.map, entries)).value) < len(entries):
            keys = [key for key, _ in entries]
            twice = next(key for i, key in enumerate(keys) if key in keys[:i])
            raise Refusal(0, f"`{twice}` stands twice in one map")
        return made


def constant(node: Node, parts: tuple[Node, ...]) -> Node:
    return node
