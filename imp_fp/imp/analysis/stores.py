"""The stores on which two programs are tried, smallest first."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, combinations_with_replacement, count, islice, permutations
from random import Random
from typing import TypeAlias

from imp_fp.core.terms import Term, nodes
from imp_fp.imp.syntax import Num

Values: TypeAlias = tuple[int | None, ...]
"""One for each variable. None leaves it out of the store."""


def variables(programs: Iterable[Term]) -> list[str]:
    parts = (part for program in programs for part in nodes(program))
    fields = ((name, getattr(part, name)) for part in parts for name in part.__match_args__)
    return sorted({x for name, x in fields if isinstance(x, str) and name not in ("op", "label")})


def values(
    programs: Iterable[Term], naturals: bool, total: bool
) -> tuple[list[int | None], list[int | None]]:
    """Small integers and the programs' numerals with their neighbours; and then some more."""
    numerals = sorted({n.value for p in programs for n in nodes(p) if isinstance(n, Num)}, key=abs)
    near = {n + d for n in (0, 2, -2, *numerals) for d in (-1, 0, 1)}
    few = [n for n in numerals if n.bit_length() < 1000][-12:]
    solved = {v for m, n in permutations(few, 2) for v in (m + n, m - n, m * n, m // (n or 1))}
    more = {*solved, *(-n for n in near), *range(-10, 41), 100, 1000} - near

    def ordered(pool: set[int]) -> list[int | None]:
        return [*sorted((n for n in pool if n >= 0 or not naturals), key=lambda n: (abs(n), n < 0))]

    return [None] * (not total) + ordered(near), ordered(more)


def candidates(
    width: int, near: Sequence[int | None], more: Sequence[int | None], limit: int
) -> Iterator[Values]:
    """A share of the limit goes to the smallest, to each value alone, and to seeded mixtures."""
    from toolz import unique  # here, so that `import imp_fp` stays quick

    pool, random, zero = [*near, *more], Random(0), near[near[0] is None]
    alone = ((*[zero] * i, v, *[zero] * (width - i - 1)) for v in pool for i in range(width))
    mixed = (
        tuple(random.choice(near if i % 3 else pool) for _ in range(width))
        for i in range(3 * limit)
    )
    smallest = _by_size(width, near)
    every = chain(islice(smallest, limit // 3 + 1), islice(alone, limit // 3), mixed, smallest)
    return islice(unique(every), limit)


def _by_size(width: int, pool: Sequence[int | None]) -> Iterator[Values]:
    """In the order of the sum of the values' places in the pool."""
    for total in count():
        if total > width * (len(pool) - 1) or total > 3 * len(pool):
            return
        for raised in combinations_with_replacement(range(width), total):
            places = [0] * width
            for i in raised:
                places[i] += 1
            if max(places, default=0) < len(pool):
                yield tuple(pool[place] for place in places)
