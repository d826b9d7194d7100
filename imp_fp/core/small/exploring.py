"""The search for every configuration that a start can reach."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Final

from imp_fp.core.config import State
from imp_fp.core.graph import Edge, Graph
from imp_fp.core.limits import MAX_NODES, TERM_TOO_BIG
from imp_fp.core.numerals import count
from imp_fp.core.outcomes import Outcome, Watch
from imp_fp.core.small.relation import Relation, S
from imp_fp.core.small.rules import Costly
from imp_fp.core.small.search import fire, limit_passed, redexes

LIMIT: Final = 100_000
MAX_BUILT: Final = 4_000_000
"""Each configuration has its own copy of the path to its redex. This bounds them all together."""


def explore(relation: Relation[S], start: S, limit: int | None, watch: Watch | None) -> Graph[S]:
    """Search breadth first, up to `limit` configurations."""
    split, join = relation.shape.split, relation.shape.join
    if split(start)[0].size > MAX_NODES:
        return Graph((start,), (), (), (), (start,), TERM_TOO_BIG)
    nodes, distances = [start], [0]
    aborts: dict[int, tuple[str, State]] = {}  # the cause, and the state that abort has lost
    numbers: dict[Hashable, int] = {relation.identity(start): 0}
    leaving: list[dict[int, Edge[S]]] = []
    outcomes: list[Outcome[S]] = []
    frontier: dict[int, S] = {}
    chains: dict[tuple[str, ...], tuple[str, ...]] = {}  # equal chains of rules are kept once
    reason, built = "", 0
    rules_of_it = relation.for_a_run(limit).rules

    for i, source in enumerate(nodes):
        if watch is not None:
            watch(len(nodes))
        leaving.append({})
        for frames, _, inner, axiom in redexes(rules_of_it, *split(source), force=False):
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
                    aborts[j] = axiom.cause, state
            leaving[i].setdefault(j, Edge(source, nodes[j], chains.setdefault(rules, rules)))
        if not leaving[i] and i not in frontier:
            term, state = split(source)
            cause, state = aborts.get(i, ("", state))
            outcomes.append(relation.normal_form(term, state, distances[i], cause))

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
