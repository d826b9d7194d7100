"""Sets of names, one on every node. A large set is persistent, so that nodes share most of it."""

from __future__ import annotations

from itertools import count
from typing import Final, TypeAlias

from imp_fp.core.persistent import HashTrieSet

Names: TypeAlias = "frozenset[str] | HashTrieSet[str]"

_SMALL: Final = 24
_NONE: Final[frozenset[str]] = frozenset()


def union(a: Names, b: Names) -> Names:
    if len(a) < len(b):
        a, b = b, a
    if type(a) is frozenset:
        if a.issuperset(b):
            return a
        if len(a) < _SMALL:
            return a.union(b)
        a = HashTrieSet(a)
    return a if a is b else a.union(b) if isinstance(a, frozenset) else a.update(b)


def without(names: Names, x: str) -> Names:
    """x is one of the names."""
    if len(names) == 1:
        return _NONE
    return names - {x} if isinstance(names, frozenset) else names.discard(x)


def fresh(x: str, a: Names, b: Names) -> str:
    """The first of x', x'', x1, x2, … that is in neither set."""
    stem = x.rstrip("'′’0123456789") or "x"
    candidates = (stem + ("'" * i if i < 3 else str(i - 2)) for i in count(1))
    return next(z for z in candidates if z not in a and z not in b)
