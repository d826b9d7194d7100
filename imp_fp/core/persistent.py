"""Persistent maps and sets: those of rpds-py, or copied ones where it is missing, as in Pyodide."""

from typing import TYPE_CHECKING, TypeVar

__all__ = ["HashTrieMap", "HashTrieSet"]

K = TypeVar("K")
V = TypeVar("V")


class CopiedMap(dict[K, V]):
    def insert(self, key: K, value: V) -> "CopiedMap[K, V]":
        changed = CopiedMap(self)
        changed[key] = value
        return changed

    def remove(self, key: K) -> "CopiedMap[K, V]":
        changed = CopiedMap(self)
        del changed[key]
        return changed


if TYPE_CHECKING:
    from rpds import HashTrieMap, HashTrieSet
else:
    try:
        from rpds import HashTrieMap, HashTrieSet
    except ImportError:
        HashTrieMap, HashTrieSet = CopiedMap, frozenset
