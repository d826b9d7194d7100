"""The stores on which two programs are tried, smallest first."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, combinations_with_replacement, cycle, islice, permutations, product
from random import Random
from typing import TypeAlias

from imp_fp.core.terms import Term, nodes
from imp_fp.imp.syntax import COMPARISONS, Cmp, Num, Var

Values: TypeAlias = tuple[int | None, ...]
"""One for each variable. None leaves it out of the store."""


def variables(programs: Iterable[Term]) -> list[str]:
    parts = (part for program in programs for part in nodes(program))
    fields = ((name, getattr(part, name)) for part in parts for name in part.__match_args__)
    return sorted({x for name, x in fields if isinstance(x, str) and name not in ("op", "label")})


@dataclass(frozen=True)
class Pools:
    """The values that variables get, the most promising first."""

    near: list[int | None]
    """Small integers, and the programs' numerals with their neighbours."""
    more: list[int | None]
    numerals: list[int | None]
    compared: list[list[int | None]]
    """For each variable: values that make its comparisons true, and then false."""


def pools(programs: Sequence[Term], names: Sequence[str], naturals: bool, total: bool) -> Pools:
    parts = [part for program in programs for part in nodes(program)]
    numerals = sorted({n.value for n in parts if isinstance(n, Num)}, key=abs)
    near = {n + d for n in (0, 2, -2, *numerals) for d in (-1, 0, 1)}
    few = [n for n in numerals if n.bit_length() < 1000][-12:]
    solved = {v for m, n in permutations(few, 2) for v in (m + n, m - n, m * n, m // (n or 1))}
    more = {*solved, *(-n for n in near), *range(-10, 41), 100, 1000} - near

    def allowed(pool: Iterable[int]) -> list[int | None]:
        return [n for n in dict.fromkeys(pool) if n >= 0 or not naturals]

    def ordered(pool: Iterable[int]) -> list[int | None]:
        return allowed(sorted(pool, key=lambda n: (abs(n), n < 0)))

    compared: dict[str, list[int]] = {x: [] for x in names}
    for test in (part for part in parts if isinstance(part, Cmp) and part.size < 50):
        for x, n in _deciding(test):
            compared[x].append(n)
    own = [allowed([*compared[x], 0]) for x in names]
    return Pools([None] * (not total) + ordered(near), ordered(more), ordered(numerals), own)


def _deciding(test: Cmp) -> Iterator[tuple[str, int]]:
    """Its variables, each with the numerals beside it and their neighbours."""
    holds = COMPARISONS[test.op]
    for side, other, order in (test.a1, test.a2, 1), (test.a2, test.a1, -1):
        names = [x.x for x in nodes(side) if isinstance(x, Var)]
        for n in (n.value for n in nodes(other) if isinstance(n, Num)):
            true_first = sorted((n, n + 1, n - 1), key=lambda v: not holds(*(v, n)[::order]))
            yield from product(names, true_first)


def candidates(pools: Pools, limit: int) -> Iterator[Values]:
    """Each kind of store gets a share of the limit. After that comes every combination."""
    from toolz import unique  # here, so that `import imp_fp` stays quick

    near, width, random = pools.near, len(pools.compared), Random(0)
    pool, zero = [*near, *pools.more], near[near[0] is None]

    def mixed(*choices: Sequence[int | None]) -> Iterator[Values]:
        for values in cycle(choices):
            yield tuple(random.choice(values) for _ in range(width))

    alone = ((*[zero] * i, v, *[zero] * (width - i - 1)) for v in pool for i in range(width))
    smallest = _by_size([near] * width)
    return unique(
        chain(
            islice(smallest, limit // 20 + 1),
            islice(_by_size(pools.compared), limit // 10 + 1),
            islice(mixed(pools.numerals or near), limit // 5),
            islice(smallest, limit // 4),
            islice(alone, limit // 4),
            islice(mixed(pool, near, near), 3 * limit),
            product(pool, repeat=width),
        )
    )


def _by_size(pools: Sequence[Sequence[int | None]]) -> Iterator[Values]:
    """One value from each pool, in the order of the sum of their places there."""
    varying = [i for i, pool in enumerate(pools) if len(pool) > 1]
    longest = max(map(len, pools), default=1)
    for total in range(min(len(varying) * (longest - 1), 3 * longest) + 1):
        for raised in combinations_with_replacement(varying, total):
            places = Counter(raised)
            if all(places[i] < len(pools[i]) for i in places):
                yield tuple(pool[places[i]] for i, pool in enumerate(pools))
