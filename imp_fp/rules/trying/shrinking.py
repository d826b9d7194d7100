"""The smallest program that still shows something."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import islice
from typing import Final

from imp_fp.rules.nodes import Node, map_of
from imp_fp.rules.trying.generating import Generator, Trial, places, put

_TRIES: Final = 1500


def shrunk(trial: Trial, shows_it: Callable[[Trial], bool], generator: Generator) -> Trial:
    """No single change makes it smaller, unless that takes too many tries to find out."""
    tried = {trial}
    while len(tried) < _TRIES:
        smaller = sorted(
            dict.fromkeys(t for t in _neighbours(trial, generator) if t.size < trial.size),
            key=lambda t: t.size,
        )
        for other in islice((own for own in smaller if own not in tried), _TRIES - len(tried)):
            tried.add(other)
            if shows_it(other):
                trial = other
                break
        else:
            break
    return trial


def _neighbours(trial: Trial, generator: Generator) -> Iterator[Trial]:
    grammar = generator.grammar
    for old, sort, way in places(trial.program, grammar.sort_of(trial.start.program)):
        inner = (part for part, _, _ in places(old, sort)[1:] if part.sorts & sort.bit)
        for new in (*inner, *generator.smallest_terms(sort), *_nearer_to_zero(old)):
            if (program := put(trial.program, way, new)).sorts & trial.start.program.sorts:
                yield replace(trial, program=program)
    for i, (bit, σ) in enumerate(trial.maps):
        entries = sorted(σ.value.items(), key=lambda entry: str(entry[0]))
        values = grammar.sorts[bit.bit_length() - 1].entries[1]
        for n, (key, value) in enumerate(entries):
            others = (*generator.smallest_terms(values), *_nearer_to_zero(value))
            for own in ([], *([(key, other)] for other in others)):
                smaller = map_of(σ.form, [*entries[:n], *own, *entries[n + 1 :]])
                yield replace(trial, maps=(*trial.maps[:i], (bit, smaller), *trial.maps[i + 1 :]))


def _nearer_to_zero(term: Node) -> list[Node]:
    n = term.value if term.form.role == "integer" else 0
    return [Node(term.form, (), m) for m in (abs(n), n // 2, n - 1)] if n else []
