"""What can be seen of a program from one store, and whether that tells two programs apart."""

from __future__ import annotations

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator
from functools import cached_property
from typing import TypeAlias

from imp_fp.core.config import Config
from imp_fp.core.graph import Graph
from imp_fp.core.outcomes import Aborted, Diverges, Done, Outcome, OutOfFuel, output_of
from imp_fp.core.store import output_key, parts

Outcomes: TypeAlias = tuple[Outcome[Config], ...]
Printed: TypeAlias = tuple[int, ...]


def outcomes_in(graph: Graph[Config]) -> Iterator[Outcome[Config]]:
    """How its runs end, go on for ever or were cut short: one for each text that they print."""
    for outcome in graph.outcomes:
        if isinstance(outcome, Aborted):  # abort is one node, whatever was printed before it
            sources = (edge.source for edge in graph.edges if edge.target == outcome.config)
            for last in _one_for_each_output(sources):
                yield Aborted(outcome.config, outcome.steps, outcome.reason, last.store.output)
        else:
            yield outcome
    for there in _one_for_each_output(_silent_for_ever(graph)) if graph.cycle else ():
        yield Diverges(there, len(graph.path_to(there)), "some run never ends")
    for there in _one_for_each_output(graph.frontier):
        yield OutOfFuel(there, len(graph.path_to(there)), graph.reason)


def _one_for_each_output(configs: Iterable[Config]) -> list[Config]:
    first: dict[Hashable, Config] = {}
    for config in configs:
        first.setdefault(output_key(config.store), config)
    return sorted(first.values(), key=lambda config: config.store.output)


def _silent_for_ever(graph: Graph[Config]) -> list[Config]:
    """The nodes from which some run goes on for ever, and prints nothing more."""
    ways_on: Counter[Config] = Counter()
    sources = defaultdict(list)
    for edge in graph.edges:
        if output_key(edge.source.store) == output_key(edge.target.store):
            ways_on[edge.source] += 1
            sources[edge.target].append(edge.source)
    dead_ends = [node for node in graph.nodes if not ways_on[node]]
    for node in dead_ends:
        for source in sources[node]:
            ways_on[source] -= 1
            if not ways_on[source]:
                dead_ends.append(source)
    return [node for node in graph.nodes if ways_on[node]]


class Behaviour:
    """All that one program does. To abort, to be stuck and to diverge count as alike.

    A run that is out of fuel may yet do anything, but it cannot take back what it has printed.
    """

    def __init__(self, outcomes: Outcomes, total: bool, ignore: Collection[str]) -> None:
        self._total, self._ignore = total, ignore
        self._ended = {self._seen(o): o for o in outcomes if not isinstance(o, OutOfFuel)}
        self._running = {output_of(o): o for o in outcomes if isinstance(o, OutOfFuel)}
        self._printed = sorted(map(output_of, outcomes))

    @property
    def is_known(self) -> bool:
        return not self._running

    def beyond(self, other: Behaviour) -> Outcome[Config] | None:
        """An outcome that the other program cannot have, however long it runs."""
        for seen, outcome in self._ended.items():
            if seen not in other._ended and not other._may_yet_print(output_of(outcome)):
                return outcome
        for printed, running in self._running.items():
            if not (other._has_printed(printed) or other._may_yet_print(printed)):
                return running
        return None

    def shown(self, witness: Outcome[Config] | None) -> Outcomes:
        """Of the runs that were cut short, one stands for all: the witness, if it is one."""
        running = [witness] if isinstance(witness, OutOfFuel) else [*self._running.values()][:1]
        return (*self._ended.values(), *running)

    def _has_printed(self, start: Printed) -> bool:
        i = bisect_left(self._printed, start)
        return i < len(self._printed) and self._printed[i][: len(start)] == start

    def _may_yet_print(self, printed: Printed) -> bool:
        return any(printed[:n] in self._running for n in self._lengths)

    @cached_property
    def _lengths(self) -> list[int]:
        return sorted({*map(len, self._running)})

    def _seen(self, outcome: Outcome[Config]) -> Hashable:
        if not isinstance(outcome, Done):
            return output_of(outcome)
        σ = outcome.config.store
        kept = {(x, v) for x, v in σ.items() if x not in self._ignore and (v or not self._total)}
        return frozenset(kept), parts(σ), getattr(outcome.config.term, "value", None)
