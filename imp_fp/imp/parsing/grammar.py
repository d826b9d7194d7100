"""The notations of one language, joined where they start alike."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Final, get_args

from imp_fp.imp.sorts import Phrase
from imp_fp.imp.errors import ExtensionError
from imp_fp.imp.syntax import Aexp, Bexp, Com
from imp_fp.imp.parsing import tokens
from imp_fp.imp.parsing.habits import Habits
from imp_fp.imp.parsing.forms import LIST, PHRASES, Form, Item, forms, own_closer

LECTURES: Final[tuple[type[Phrase], ...]] = (*get_args(Aexp), *get_args(Bexp), *get_args(Com))


@dataclass(eq=False)
class Node:
    """A place in some notations, and each way to go on from it."""

    through: Form
    """One of those notations."""
    glued: bool = False
    tokens: dict[str, Node] = field(default_factory=dict)
    """By a token's key; "x" is any name, and "n" any numeral."""
    holes: dict[str, Node] = field(default_factory=dict)
    form: Form | None = None
    """The notation that is whole here."""


class Grammar:
    def __init__(self, constructs: Iterable[type[Phrase]], habits: Habits) -> None:
        self.habits = habits
        every = [form for cls in (*LECTURES, *constructs) for _, form in forms(cls)]
        self.command, self.joiner, self.suffix, self.operand, self.operator = (
            Node(every[0]) for _ in range(5)
        )
        for form in sorted(every, key=lambda form: not form.printed):
            if form.owner.sort != "c":
                _add(self.operator if form.is_infix else self.operand, form, form.items)
            elif form.is_infix and form.level == LIST:
                _add(self.joiner, form, form.items[1:-1])
            else:
                _add(
                    self.suffix if form.is_infix else self.command,
                    form,
                    form.items[form.is_infix :],
                )
        keys = {item.key for form in every for item in form.items}
        self.words = frozenset(key[1:] for key in keys if key[0] == "'" and key[1:].isalpha())
        """The keywords that the constructs add."""
        self.has_arrays = any(
            (name.key, bracket.key) == ("x", "'[")
            for form in every
            for name, bracket in pairwise(form.items)
        )
        self.openers = frozenset(form.items[0].key for form in every if form.closers)
        self.own_closers = frozenset(map(own_closer, self.openers))
        self.before_optional_end = frozenset(
            form.items[-3].key
            for form in every
            if form.items[-1].key == "END" and not form.printed and form.items[2:]
        )
        signs = [key[1:] for key in keys if key[0] == "'" and not key[1].isalnum()]
        self.scanner = tokens.scanner(signs, habits.symbols)
        after_holes = (
            after.key
            for form in every
            for hole, after in pairwise(form.items)
            if hole.key in ("a", "b")
        )
        own = (key[1:] for key in (*after_holes, *self.own_closers) if key[0] == "'")
        self.after_expressions = frozenset({*self.scanner.keywords, *self.words, *own})
        """The words and the new signs that can follow an expression."""


def _add(node: Node, form: Form, items: Iterable[Item]) -> None:
    """A spelling that is only read gives way to another; two that are printed clash."""
    for item in items:
        edges = node.holes if item.key in PHRASES else node.tokens
        for sort, other in edges.items() if item.key in PHRASES else ():
            if (sort == "c") != (item.key == "c"):
                return _clash(form, other.through)
        node = edges.setdefault(item.key, Node(form, item.glued))
    if node.form is not None:
        return _clash(form, node.form)
    node.form = form
    return None


def _clash(form: Form, other: Form) -> None:
    if form.printed:
        theirs = f"`{other.text}` of {other.owner.__name__} ({other.where})"
        problem = f"the notation `{form.text}` of {form.owner.__name__} clashes with {theirs}"
        raise ExtensionError.at(form.where, problem)
