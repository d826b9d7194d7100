"""σ: a persistent map from names to values."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from keyword import iskeyword
from typing import Final, TypeVar, overload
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

    # A few entries are quickest as a dict that is copied. More are a persistent trie, with a
    # `_digest` that `set` keeps up to date, so that the search for a repeated configuration can
    # nearly always tell two large stores apart without a look at their entries.
    __slots__ = ("_digest", "_map")
    _map: dict[str, int] | HashTrieMap[str, int]
    _digest: int

    def __init__(
        self, values: Mapping[str, int] | Iterable[tuple[str, int]] = (), /, **named: int
    ) -> None:
        entries = {}
        for x, v in {**dict(values), **named}.items():
            if not isinstance(x, str) or not isinstance(v, int):
                raise TypeError(f"a store maps names to integers or Booleans, not {x!r} to {v!r}")
            entries[normalize("NFC", x)] = v
        self._map = entries
        if len(entries) > _FEW:
            self._map = HashTrieMap(entries)
            self._digest = sum(map(_digest, entries, entries.values()))

    def set(self, x: str, v: int) -> Store:
        """σ[x ↦ v]"""
        if not x.isascii():
            x = normalize("NFC", x)
        updated, entries = _blank(Store), self._map
        if isinstance(entries, dict):
            updated._map = entries = entries.copy()
            entries[x] = v
            return updated if len(entries) <= _FEW else Store(entries)
        old = entries.get(x)
        updated._map = entries.insert(x, v)
        updated._digest = self._digest + _digest(x, v) - (0 if old is None else _digest(x, old))
        return updated

    def restore(self, x: str, earlier: Store) -> Store:
        """σ'[x ↦ σ(x)], where σ is `earlier`. An x that σ lacks is removed again."""
        x = normalize("NFC", x)
        if x in earlier:
            return self.set(x, earlier[x])
        if x not in self:
            return self
        if isinstance(self._map, dict) or len(self) == _FEW + 1:
            return Store((y, v) for y, v in self._map.items() if y != x)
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
        if v is None and isinstance(x, str) and not x.isascii():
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
            if self._map is other._map:
                return True
            if type(self._map) is dict:
                if self._map != other._map:
                    return False
            elif type(other._map) is dict or self._digest != other._digest:
                return False
        elif not isinstance(other, Mapping):
            return NotImplemented
        return len(self) == len(other) and all(
            (w := other.get(x)) == v and type(w) is type(v) for x, v in self._map.items()
        )

    def __hash__(self) -> int:
        return hash(frozenset(self._map.items()) if type(self._map) is dict else self._digest)

    def __reduce__(self) -> tuple[type[Store], tuple[dict[str, int]]]:
        return Store, (dict(self),)

    def __str__(self) -> str:
        return "{" + ", ".join(f"{x} ↦ {show_value(v)}" for x, v in self.items()) + "}"

    def __repr__(self) -> str:
        if all(x.isascii() and x.isidentifier() and not iskeyword(x) for x in self):
            return "Store(" + ", ".join(f"{x}={safe_repr(v)}" for x, v in self.items()) + ")"
        return "Store({" + ", ".join(f"{x!r}: {safe_repr(v)}" for x, v in self.items()) + "})"


_blank = object.__new__
_FEW: Final = 16


def _digest(x: str, v: int) -> int:
    """Hashing a long number takes longer than adding to it, so only its end is hashed."""
    return hash((x, v) if v.bit_length() < 4096 else (x, v.bit_length(), v & 0xFFFFFFFFFFFF))
