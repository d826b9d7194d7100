"""Small terms that are worth building programs from, such as `x < 2` and `x := x + 1`.

A loop goes round a few times and ends only if its guard depends on the store, and its body changes
that bit by bit. Such parts are told by what they do, so this knows no language.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import islice, product
from typing import Final

from imp_fp.rules.nodes import Node, map_of, within
from imp_fp.rules.reading.grammar import Sort
from imp_fp.rules.running.configurations import Start, usual_starts
from imp_fp.rules.trying.behaviour import Observer
from imp_fp.rules.trying.generating import Generator, Trial

_TRIED: Final = 400
_KEPT: Final = 24
"""For each sort."""
_FUEL: Final = 40
_STORES: Final = (0, 1, 2), (1, 2, 0), (2, 0, 1), (3, 3, 3)
_KINDS: Final = "function", "big step", "small step"


def useful_parts(observe: Observer, generator: Generator) -> Iterator[Node]:
    grammar = observe.definition.grammar
    functions = [(f, sorts) for f in grammar.of_kind("function") for sorts in f.declared]
    starts = [*observe.starts(_KINDS), *(s for f in functions for s in usual_starts(*f, grammar))]
    by_size = _by_size(generator)
    starts.sort(key=lambda start: -_KINDS.index(start.relation.kind))
    for sort, start in {grammar.sort_of(start.program): start for start in starts}.items():
        if generator.can_make(sort) and any(p.parts for p in sort.productions):
            listed = (t for size in range(2, 7) for t in by_size[sort, size] if _variables(t))
            yield from _of_sort(sort, start, observe, generator, listed)


def _by_size(generator: Generator) -> dict[tuple[Sort, int], list[Node]]:
    """All terms of up to six nodes, from one name, 1 and 2. None has its own form inside it."""
    grammar, terms = generator.grammar, defaultdict[tuple[Sort, int], list[Node]](list)
    for sort in grammar.sorts:
        leaves = generator.smallest_terms(sort)
        terms[sort, 1] = [n for n in leaves if n.value not in (0, *generator.names[1:])]
    for size, sort in product(range(2, 7), grammar.sorts):
        for form, sorts in (
            p for p in sort.productions if p.form.role == "term" and 0 < len(p.parts) < 4
        ):
            for sizes in (
                own for own in product(range(1, size), repeat=len(sorts)) if sum(own) == size - 1
            ):
                choices = (
                    [t for t in terms[own] if t.form is not form]
                    for own in zip(sorts, sizes, strict=True)
                )
                terms[sort, size] += (Node(form, parts) for parts in islice(product(*choices), 60))
        terms[sort, size] = sorted(terms[sort, size], key=lambda t: -_variables(t))[:_TRIED]
    return terms


def _variables(term: Node) -> int:
    return min(sum(isinstance(node.value, str) + _variables(node) for node in term.parts), 2)


def _of_sort(
    sort: Sort, start: Start, observe: Observer, generator: Generator, listed: Iterable[Node]
) -> list[Node]:
    """The smallest for each thing that one can do. Those that count up or down come first."""
    stores = [*dict.fromkeys(_maps(start, values, generator) for values in _STORES)]
    drawn = (
        generator.term(sort, generator.random.choice((3, 5, 5, 6))) for _ in range(_TRIED // 2)
    )
    terms = dict.fromkeys([*islice(listed, _TRIED), *drawn])
    found: dict[Hashable, tuple[int, Node]] = {}
    for term in sorted(terms, key=lambda term: term.size):
        effects = []
        for maps in stores:
            goal = Trial(start, term, maps).goal(observe.definition)
            if len(results := [*observe(start.relation, goal, _FUEL).results.values()]) != 1:
                break
            effects.append(_effect(results[0], [σ for _, σ in maps]))
        else:
            if len({*effects}) > 1 or len(stores) == 1:
                found.setdefault(tuple(effects), (_rank(effects), term))
    ranked = sorted(found.values(), key=lambda pair: pair[0])[:_KEPT]
    return [term for rank, term in ranked for _ in range(4 if rank == 0 else 1)]


def _maps(
    start: Start, values: Sequence[int], generator: Generator
) -> tuple[tuple[int, Node], ...]:
    grammar = generator.grammar
    sorts = (grammar.sort_of(n) for n in within(start.pattern) if n.form.role == "letter")
    return tuple(
        (sort.bit, map_of(grammar.map, zip(generator.keys(sort), integers, strict=False)))
        for sort in sorts
        if sort.entries
        for integers in [
            [Node(grammar.integer, (), n) for n in values if sort.entries[1].has("integer")]
        ]
    )


_Effect = tuple[tuple[Node, ...], frozenset[tuple[Node, Node, Node | None]]]
"""The parts of a result that are no maps; and each changed key, with its new and its old value."""


def _effect(result: Node, before: Sequence[Node]) -> _Effect:
    parts = result.parts if any(part.form.role == "map" for part in result.parts) else (result,)
    old = {key: value for σ in before for key, value in σ.value.items()}
    entries = (entry for part in parts if part.form.role == "map" for entry in part.value.items())
    changes = frozenset((key, new, old.get(key)) for key, new in entries if new != old.get(key))
    return tuple(part for part in parts if part.form.role != "map"), changes


def _rank(effects: Sequence[_Effect]) -> int:
    """0 for one that adds or takes 1, and for a test; 1 for any other change of a map."""
    changes = [change for _, own in effects for change in own]
    steps = {
        (key, new.value - old.value)
        for key, new, old in changes
        if old and type(new.value) is type(old.value) is int
    }
    if len(steps) == 1 and len(changes) == len(effects) and abs(steps.pop()[1]) == 1:
        return 0
    is_a_test = all(not part.parts and part.value is None for parts, _ in effects for part in parts)
    return 1 if changes else 0 if is_a_test else 2
