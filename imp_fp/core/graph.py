"""The reduction graph: every configuration that a start can reach."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Final, Generic, TypeVar

from imp_fp.core.display import Displayed
from imp_fp.core.limits import MAX_NODES, TERM_TOO_BIG
from imp_fp.core.numerals import count
from imp_fp.core.outcomes import Outcome
from imp_fp.core.relation import Relation
from imp_fp.core.rules import Costly
from imp_fp.core.search import fire, limit_passed, redexes

S = TypeVar("S")

LIMIT: Final = 100_000
MAX_BUILT: Final = 4_000_000
"""Each configuration has its own copy of the path to its redex. This bounds them all together."""


@dataclass(frozen=True, slots=True)
class Edge(Generic[S]):
    """A step, with its rules from the conclusion up to the axiom."""

    source: S
    target: S
    rules: tuple[str, ...]


@dataclass(frozen=True, repr=False)
class Graph(Generic[S], Displayed):
    """`nodes` are in order of distance from the start, which is the first."""

    nodes: tuple[S, ...]
    edges: tuple[Edge[S], ...]
    outcomes: tuple[Outcome[S], ...]
    """One for each normal form. Its `steps` is the length of a shortest path."""
    cycle: tuple[Edge[S], ...]
    """The edges of one cycle, if there is any: then some run never ends."""
    frontier: tuple[S, ...] = field(default=())
    """The nodes whose successors are not all in the graph."""
    reason: str = ""
    """The limit that cut the search short."""

    @property
    def complete(self) -> bool:
        return not self.reason

    def path_to(self, config: S) -> tuple[Edge[S], ...]:
        """A shortest path from the start to a node."""
        path = []
        while config != self.nodes[0] and (edge := self._found_by.get(config)):
            path.append(edge)
            config = edge.source
        return tuple(reversed(path))

    @cached_property
    def _found_by(self) -> dict[S, Edge[S]]:
        return {edge.target: edge for edge in reversed(self.edges)}

    def __repr__(self) -> str:
        sizes = zip(
            (self.nodes, self.edges, self.outcomes), ("node", "edge", "outcome"), strict=True
        )
        summary = ", ".join(count(len(items), noun) for items, noun in sizes)
        return f"<Graph of {summary}, {'complete' if self.complete else 'cut short'}>"


def explore(
    relation: Relation[S], start: S, limit: int | None, watch: Callable[[int], object] | None
) -> Graph[S]:
    """Search breadth first, up to `limit` configurations."""
    split, join = relation.shape.split, relation.shape.join
    if split(start)[0].size > MAX_NODES:
        return Graph((start,), (), (), (), (start,), TERM_TOO_BIG)
    nodes, distances, causes = [start], [0], {0: ""}
    numbers: dict[Hashable, int] = {relation.identity(start): 0}
    leaving: list[dict[int, Edge[S]]] = []
    outcomes: list[Outcome[S]] = []
    frontier: dict[int, S] = {}
    chains: dict[tuple[str, ...], tuple[str, ...]] = {}  # equal chains of rules are kept once
    reason, built = "", 0

    for i, source in enumerate(nodes):
        if watch is not None:
            watch(len(nodes))
        leaving.append({})
        for frames, _, inner, axiom in redexes(relation.rules, *split(source), force=False):
            if built > MAX_BUILT:
                passed = f"the configurations together passed the limit of {MAX_BUILT:,} nodes"
                reason, frontier[i] = passed, source
                break
            if isinstance(axiom, Costly):
                reason, frontier[i] = axiom.reason, source
                continue
            rules, term, state = fire(frames, inner, axiom)
            if passed := limit_passed(axiom.target, term.size):
                reason, frontier[i] = passed, source
                continue
            target = join(term, state)
            identity = relation.identity(target)
            j = numbers.get(identity)
            if j is None:
                built += len(frames) + 1
                if limit is not None and len(nodes) >= limit:
                    passed = f"the search reached its limit of {count(limit, 'configuration')}"
                    reason, frontier[i] = passed, source
                    continue
                j = numbers[identity] = len(nodes)
                nodes.append(target)
                distances.append(distances[i] + 1)
                if axiom.cause:
                    causes[j] = axiom.cause
            leaving[i].setdefault(j, Edge(source, nodes[j], chains.setdefault(rules, rules)))
        if not leaving[i] and i not in frontier:
            outcomes.append(relation.normal_form(*split(source), distances[i], causes.get(i, "")))

    edges = tuple(edge for out in leaving for edge in out.values())
    cycle = _cycle(leaving)
    return Graph(tuple(nodes), edges, tuple(outcomes), cycle, tuple(frontier.values()), reason)


def _cycle(leaving: list[dict[int, Edge[S]]]) -> tuple[Edge[S], ...]:
    """Search depth first for an edge back onto the current path."""
    path, on_path, seen = [(0, iter(leaving[0]))], {0: 0}, {0}
    while path:
        j = next(path[-1][1], None)
        if j is None:
            del on_path[path.pop()[0]]
        elif j in on_path:
            around = [i for i, _ in path[on_path[j] :]]
            return tuple(leaving[i][k] for i, k in zip(around, [*around[1:], j], strict=True))
        elif j not in seen:
            seen.add(j)
            on_path[j] = len(path)
            path.append((j, iter(leaving[j])))
    return ()
