"""Earley's parser, with binding levels built in.

A teacher's grammar is ambiguous, and a long program has a cubic number of partial readings. So the
levels prune them as they arise. Of those that are left, the parser keeps the cheapest: a reading
has a cost for each thing in it that is possible but unusual.
"""

from __future__ import annotations

import heapq
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Final, NamedTuple, TypeAlias

from imp_fp.rules.nodes import Node
from imp_fp.rules.parsing.conflicts import Conflicts
from imp_fp.rules.parsing.productions import Phrase, Production

END: Final = "\0end"
AGAINST_A_LEVEL: Final = 10


class Edge(NamedTuple):
    """One way to read the next token."""

    terminal: str
    end: int
    node: Node | None = None
    cost: int = 0


Edges: TypeAlias = Callable[[int], Sequence[Edge]]

_Goal: TypeAlias = tuple[Phrase, int]
"""With the forms that its text may not start with, as bits."""
_Start: TypeAlias = tuple[_Goal, Production, int]
"""A production that may start here, for a goal, and at a cost."""
_Item: TypeAlias = tuple[_Goal, Production, int, int, tuple[Node, ...], int]
"""A production under way: with how many items are read, where it began, its parts and its cost."""


class NoReading(Exception):
    def __init__(self, at: int, expected: set[str | Phrase]) -> None:
        self.at, self.expected = at, expected


class TooAmbiguous(Exception):
    """The text has more partial readings than the parser may try."""


@dataclass
class _Prediction:
    """What may start where some goals are wanted, by its first item."""

    by_token: dict[str, list[_Start]] = field(default_factory=lambda: defaultdict(list))
    by_goal: dict[_Goal, list[_Start]] = field(default_factory=lambda: defaultdict(list))


class Table:
    """If it `is_strict`, no reading goes against a level. Otherwise that has a cost."""

    def __init__(self, conflicts: Conflicts, is_strict: bool) -> None:
        self.conflicts, self.is_strict = conflicts, is_strict
        self._predictions: dict[frozenset[_Goal], _Prediction] = {}

    def prediction(self, wanted: frozenset[_Goal]) -> _Prediction:
        if wanted not in self._predictions:
            made, goals = _Prediction(), [*wanted]
            for goal in goals:
                phrase, banned = goal
                for production in phrase.productions:
                    is_banned = bool(production.bit & banned)
                    if is_banned and self.is_strict:
                        continue
                    start = goal, production, production.cost + AGAINST_A_LEVEL * is_banned
                    if isinstance(first := production.items[0], str):
                        made.by_token[first].append(start)
                        continue
                    inner = first, banned & first.left_edge
                    goals += [inner] * (inner not in made.by_goal and inner not in wanted)
                    made.by_goal[inner].append(start)
            self._predictions[wanted] = made
        return self._predictions[wanted]


class Parse:
    """Of one text. `work` counts the items that it has made, and `cost` is that of its readings."""

    def __init__(self, table: Table, edges: Edges, most: int) -> None:
        self._table, self._edges, self._most = table, edges, most
        self._waiting: dict[int, Mapping[_Goal, list[_Item]]] = {}
        self._predicted: dict[int, _Prediction] = {}
        self._arriving: dict[int, list[_Item]] = {}
        self.work = self.cost = 0

    def readings(self, phrase: Phrase) -> list[Node]:
        """The cheapest: one, or two of several. Raises `NoReading` or `TooAmbiguous`."""
        whole = Production((phrase, END))
        self._arriving[0], places = [((phrase, -1), whole, 0, 0, (), 0)], [0]
        ends: list[_Item] = []
        while places:
            at = heapq.heappop(places)
            edges = self._edges(at)
            scanning, expected = self._close(at, {edge.terminal for edge in edges})
            for terminal, end, node, cost in edges:
                starts = self._predicted[at].by_token.get(terminal, ())
                items = [*scanning.get(terminal, ()), *((g, p, 0, at, (), c) for g, p, c in starts)]
                if terminal == END:
                    ends += items
                elif items:
                    if end not in self._arriving:
                        heapq.heappush(places, end)
                    self._arriving.setdefault(end, []).extend(
                        (g, p, dot + 1, origin, (*parts, node) if node else parts, own + cost)
                        for g, p, dot, origin, parts, own in items
                    )
        if not ends:
            raise NoReading(at, {*expected, *(goal[0] for goal in self._waiting[at])})
        least = self.cost = min(item[5] for item in ends)
        return [*dict.fromkeys(item[4][0] for item in ends if item[5] == least)][:2]

    def _close(self, at: int, ahead: set[str]) -> tuple[dict[str, list[_Item]], set[str]]:
        """Complete all that ends here. It gives the items that go on by each token."""
        conflicts, pending = self._table.conflicts, self._arriving.pop(at)
        cut_off, is_strict = conflicts.cut_off_by(ahead), self._table.is_strict
        waiting: dict[_Goal, list[_Item]] = defaultdict(list)
        scanning: dict[str, list[_Item]] = defaultdict(list)
        best: dict[object, tuple[int, list[object]]] = {}
        expected = set()
        last_edge: dict[int, int] = {}  # of each item that has ended: the forms at its right edge
        while pending:
            self.work += 1
            goal, production, dot, origin, parts, cost = item = pending.pop()
            if dot < len(production.items):
                following = production.items[dot]
                if isinstance(following, str) and following not in ahead:
                    expected.add(following)
                elif _is_new(best, (goal, production, dot, origin), parts, cost):
                    if isinstance(following, str):
                        scanning[following].append(item)
                    else:
                        banned = conflicts.banned_within(production, dot) & following.left_edge
                        waiting[following, banned].append(item)
                continue
            edge = last_edge.pop(id(item), 0) | production.bit_at_right_edge
            if is_strict and (edge & cut_off or ahead.isdisjoint(goal[0].followers)):
                continue
            node = production.build(parts, origin, at)
            if not _is_new(best, (goal, origin, edge), node, cost):
                continue
            starts = self._predicted[origin].by_goal.get(goal, ())
            outer = [
                *self._waiting[origin].get(goal, ()),
                *((g, p, 0, origin, (), c) for g, p, c in starts),
            ]
            for g, p, d, o, before, own in outer:
                if edge and edge & conflicts.banned_before(p, d):
                    if is_strict:
                        continue
                    own += AGAINST_A_LEVEL
                pending.append(advanced := (g, p, d + 1, o, (*before, node), own + cost))
                if edge and d + 1 == len(p.items):
                    last_edge[id(advanced)] = edge
            if self.work > self._most:
                raise TooAmbiguous
        self._waiting[at] = waiting
        self._predicted[at] = self._table.prediction(frozenset(waiting))
        return scanning, expected


def _is_new(
    best: dict[object, tuple[int, list[object]]], key: object, new: object, cost: int
) -> bool:
    """Two readings are enough to show that there are several."""
    known = best.get(key)
    if known is None or cost < known[0]:
        best[key] = cost, [new]
        return True
    if cost > known[0] or len(known[1]) > 1 or new == known[1][0]:
        return False
    known[1].append(new)
    return True
