"""Brent's method: compare each point of a run with one that is saved at every power of two."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

C = TypeVar("C")


@dataclass(slots=True)
class Brent(Generic[C]):
    """Finds a repeat in constant memory, within three times the steps that it takes to occur.

    >>> brent = Brent()
    >>> next(n for n in range(99) if brent.is_repeat(n, n % 5))
    12
    """

    saved: object = None
    """None: the next point is saved."""
    saved_at: int = 0
    context: Sequence[C] = ()
    same_context: Callable[[Sequence[C], Sequence[C]], bool] = lambda _, __: True
    """Asked only where the points are equal, so it may be slow."""

    def is_repeat(self, now: int, point: object, context: Sequence[C] = ()) -> bool:
        if point == self.saved and self.same_context(context, self.context):
            return True
        if self.saved is None:
            self.saved, self.context = point, [*context]
        elif now > 2 * self.saved_at:
            self.saved, self.context, self.saved_at = point, [*context], now
        return False
