"""σ: a persistent map from names to values."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from keyword import iskeyword
from typing import TypeVar, overload
from unicodedata import normalize

from rpds import HashTrieMap

from imp_fp.core.numerals import safe_repr, show_value

D = TypeVar("D")


class Store(Mapping[str, int]):
    """An immutable, hashable mapping, in sorted order. Names are compared after Unicode NFC.

    >>> σ = Store(y=2, x=1)
    >>> σ.set("x", 5), σ
    (Store(x=5, y=2), Store(x=1, y=2))
    >>> print(σ)
    {x ↦ 1, y ↦ 2}
    >>> Store(x=1) == Store(x=True)
    False
    """

    # `_digest` is kept up to date by `set`, so that two stores are nearly always told apart
    # without a look at their entries. The search for a repeated configuration relies on it.
    __slots__ = ("_digest", "_map")
    _map: HashTrieMap[str, int]
    _digest: int

    def __init__(
        self, values: Mapping[str, int] | Iterable[tuple[str, int]] = (), /, **named: int
    ) -> None:
        entries = {}
        for x, v in {**dict(values), **named}.items():
            if not isinstance(x, str) or not isinstance(v, int):
                raise TypeError(f"a store maps names to integers or Booleans, not {x!r} to {v!r}")
            entries[normalize("NFC", x)] = v
        self._map = HashTrieMap(entries)
        self._digest = sum(map(_digest, entries, entries.values()))

    def set(self, x: str, v: int) -> Store:
        """σ[x ↦ v]"""
        if not x.isascii():
            x = normalize("NFC", x)
        updated = _blank(Store)
        updated._map = self._map.insert(x, v)
        old = self._map.get(x)
        if old is not None and _LEAST < v < _MOST and _LEAST < old < _MOST:  # `_digest`, in line
            updated._digest = self._digest + hash((x, v)) - hash((x, old))
        else:
            updated._digest = self._digest + _digest(x, v) - (0 if old is None else _digest(x, old))
        return updated

    def restore(self, x: str, earlier: Store) -> Store:
        """σ'[x ↦ σ(x)], where σ is `earlier`. An x that σ lacks is removed again."""
        x = normalize("NFC", x)
        if x in earlier:
            return self.set(x, earlier[x])
        if x not in self:
            return self
        restored = _blank(Store)
        restored._map = self._map.remove(x)
        restored._digest = self._digest - _digest(x, self[x])
        return restored

    @overload
    def get(self, x: str, /) -> int | None: ...
    @overload
    def get(self, x: str, /, default: int | D) -> int | D: ...
    def get(self, x: str, /, default: object = None) -> object:
        v = self._map.get(x)
        if v is None and isinstance(x, str):
            v = self._map.get(normalize("NFC", x))
        return default if v is None else v

    def __getitem__(self, x: str) -> int:
        v = self.get(x)
        if v is None:
            raise KeyError(x)
        return v

    def __contains__(self, x: object) -> bool:
        return isinstance(x, str) and (x in self._map or normalize("NFC", x) in self._map)

    def __iter__(self) -> Iterator[str]:
        return iter(sorted(self._map))

    def __len__(self) -> int:
        return len(self._map)

    def __eq__(self, other: object) -> bool:
        if type(other) is Store:
            if self._digest != other._digest:
                return False
            if self._map is other._map:
                return True
        elif not isinstance(other, Mapping):
            return NotImplemented
        return len(self) == len(other) and all(
            (w := other.get(x)) == v and type(w) is type(v) for x, v in self._map.items()
        )

    def __hash__(self) -> int:
        return hash(self._digest)

    def __reduce__(self) -> tuple[type[Store], tuple[dict[str, int]]]:
        return Store, (dict(self),)

    def __str__(self) -> str:
        return "{" + ", ".join(f"{x} ↦ {show_value(v)}" for x, v in self.items()) + "}"

    def __repr__(self) -> str:
        if all(x.isascii() and x.isidentifier() and not iskeyword(x) for x in self):
            return "Store(" + ", ".join(f"{x}={safe_repr(v)}" for x, v in self.items()) + ")"
        return "Store({" + ", ".join(f"{x!r}: {safe_repr(v)}" for x, v in self.items()) + "})"


_blank = object.__new__
_LEAST, _MOST = -(2**4096), 2**4096


def _digest(x: str, v: int) -> int:
    """Hashing a long number takes longer than adding to it, so only its end is hashed."""
    return hash((x, v) if _LEAST < v < _MOST else (x, v.bit_length(), v & 0xFFFFFFFFFFFF))
