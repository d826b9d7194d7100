"""A grammar as the parser has it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import TypeAlias

from imp_fp.rules.nodes import Form, Node

Maker: TypeAlias = Callable[[tuple[Node, ...]], Node]
Items: TypeAlias = "list[str | Phrase]"
"""Tokens and nonterminals."""


@dataclass(eq=False, repr=False)
class Phrase:
    """A nonterminal."""

    name: str
    """For a message, as in "expected a premise"."""
    productions: list[Production] = field(default_factory=list)
    left_edge: int = 0
    right_edge: int = 0
    """The forms that can stand unbracketed at each edge of its text, as bits."""
    followers: set[str] = field(default_factory=set)
    """The tokens that can come after it."""

    def add(
        self, items: Iterable[str | Phrase], form: Form | None = None, cost: int = 0,
        make: Maker | None = None,
    ) -> None:  # fmt: skip
        self.productions.append(Production(tuple(items), form, cost, make))


@dataclass(eq=False, slots=True)
class Production:
    """Its term has its `form`, or is what it `make`s; with neither, it is its one part."""

    items: tuple[str | Phrase, ...]
    form: Form | None = None
    cost: int = 0
    make: Maker | None = None
    bit: int = 0
    """That of its form, where that is open at an edge."""
    bit_at_right_edge: int = 0
    keeps_its_place: bool = False
    """Whether its one part is wrapped in its `form`, with where its text starts and ends."""

    def build(self, parts: tuple[Node, ...], start: int, end: int) -> Node:
        if self.make is not None:
            return self.make(parts)
        if self.form is None:
            return parts[0]
        if self.keeps_its_place:
            return Node(self.form, (parts[0], Node(self.form, (), f"{start} {end}")))
        return Node(self.form, parts)


def filled(form: Form, parts: Sequence[Phrase]) -> Items:
    """The items of a form, with these in its places."""
    places = iter(parts)
    return [token or next(places) for token in form.shape]


def reachable(roots: Iterable[Phrase]) -> Iterator[Phrase]:
    found = [*dict.fromkeys(roots)]
    seen = {*found}
    for phrase in found:
        yield phrase
        for item in (item for production in phrase.productions for item in production.items):
            if isinstance(item, Phrase) and item not in seen:
                seen.add(item)
                found.append(item)


def find_followers(phrases: Sequence[Phrase], end: str) -> None:
    """Any of them may be a whole text, which `end` follows."""
    firsts: dict[Phrase, set[str]] = {phrase: set() for phrase in phrases}
    starts, ends = set[tuple[Phrase, Phrase]](), set[tuple[Phrase, Phrase]]()
    neighbours: set[tuple[Phrase, str | Phrase]] = {(phrase, end) for phrase in phrases}
    for phrase in phrases:
        for items in (production.items for production in phrase.productions):
            if isinstance(first := items[0], str):
                firsts[phrase].add(first)
            else:
                starts.add((first, phrase))
            ends |= {(phrase, last) for last in items[-1:] if isinstance(last, Phrase)}
            neighbours |= {(a, b) for a, b in pairwise(items) if isinstance(a, Phrase)}
    _spread(firsts, starts)
    for phrase, after in neighbours:
        phrase.followers |= {after} if isinstance(after, str) else firsts[after]
    _spread({phrase: phrase.followers for phrase in phrases}, ends)


def _spread(tokens: dict[Phrase, set[str]], pairs: set[tuple[Phrase, Phrase]]) -> None:
    """Until the second of each pair has all that the first has."""
    while lacking := [(a, b) for a, b in pairs if not tokens[a] <= tokens[b]]:
        for a, b in lacking:
            tokens[b] |= tokens[a]
