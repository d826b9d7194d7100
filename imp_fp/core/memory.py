"""What a store holds beside its variables: a heap, and what has been printed."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Final

from imp_fp.core.numerals import digest, safe_repr, show_int
from imp_fp.core.persistent import HashTrieMap

_CHUNK: Final = 128


def _words(n: int) -> int:
    if not isinstance(n, int):
        raise TypeError(f"a heap and an output hold integers, not {n!r}")
    return 1 + n.bit_length() // 64


class Heap(Mapping[int, int]):
    """A persistent map from addresses to integers, in the order of the addresses.

    >>> heap = Heap({1: 5}).set(2, 6)
    >>> print(heap, heap.fresh, heap.remove(2).fresh)
    {1 ↦ 5, 2 ↦ 6} 3 2
    """

    __slots__ = ("_cells", "_digest", "fresh", "words")

    def __init__(self, cells: Mapping[int, int] | Iterable[tuple[int, int]] = ()) -> None:
        entries = dict(cells)
        self.words = sum(max(_words(p), _words(n)) for p, n in entries.items())
        """Its size, in words of 64 bits."""
        self.fresh = max([0, *entries]) + 1
        """One more than the highest address in use, or 1."""
        self._cells = HashTrieMap(entries)
        self._digest = sum(map(digest, entries, entries.values()))

    def set(self, p: int, n: int) -> Heap:
        heap = self._changed(self._cells.insert(p, n), p)
        heap.words += max(_words(p), _words(n))
        heap._digest += digest(p, n)
        heap.fresh = max(self.fresh, p + 1)
        return heap

    def remove(self, p: int) -> Heap:
        heap = self._changed(self._cells.remove(p), p)
        if p + 1 == self.fresh:  # each gap is passed over once, so a run stays linear
            near = (q for q in range(p - 1, p - 1 - len(heap), -1) if q in heap._cells)
            heap.fresh = max(next(near, 0) or max(heap._cells, default=0), 0) + 1
        return heap

    def _changed(self, cells: HashTrieMap[int, int], p: int) -> Heap:
        """A heap of these cells, in whose sums the old cell p no longer counts."""
        heap, old = object.__new__(Heap), self._cells.get(p)
        heap._cells, heap.fresh = cells, self.fresh
        heap.words = self.words - (0 if old is None else max(_words(p), _words(old)))
        heap._digest = self._digest - (0 if old is None else digest(p, old))
        return heap

    def __getitem__(self, p: int) -> int:
        return self._cells[p]

    def __iter__(self) -> Iterator[int]:
        return iter(sorted(self._cells))

    def __len__(self) -> int:
        return len(self._cells)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Heap):
            return self is other or (self._digest == other._digest and self._cells == other._cells)
        return super().__eq__(other)

    def __hash__(self) -> int:
        return hash(self._digest)

    def __reduce__(self) -> tuple[object, ...]:
        return Heap, (dict(self),)

    def __str__(self) -> str:
        return "{" + ", ".join(f"{show_int(p)} ↦ {show_int(n)}" for p, n in self.items()) + "}"

    def __repr__(self) -> str:
        return "{" + ", ".join(f"{safe_repr(p)}: {safe_repr(n)}" for p, n in self.items()) + "}"


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Output:
    """A persistent sequence that grows at its end in constant time."""

    earlier: Output | None = None
    last: tuple[int, ...] = ()
    words: int = 0
    digest: int = 0

    def plus(self, values: Iterable[int]) -> Output:
        added, words, summary = tuple(values), self.words, self.digest
        for n in added:
            words, summary = words + _words(n), digest(summary, n)
        if len(self.last) < _CHUNK:
            return Output(self.earlier, self.last + added, words, summary)
        return Output(self, added, words, summary)

    def values(self) -> tuple[int, ...]:
        chunks = [self]
        while (earlier := chunks[-1].earlier) is not None:
            chunks.append(earlier)
        return tuple(n for chunk in reversed(chunks) for n in chunk.last)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Output) or self.digest != other.digest:
            return False
        return self is other or self.values() == other.values()

    def __hash__(self) -> int:
        return self.digest


@dataclass(frozen=True, slots=True)
class Memory:
    heap: Heap
    output: Output


NO_MEMORY: Final = Memory(Heap(), Output())
