"""Recursion that does not use Python's stack."""

from collections.abc import Generator
from typing import Any, TypeAlias, TypeVar

R = TypeVar("R")

Recursion: TypeAlias = Generator["Recursion[R]", R, R]
"""A recursive function that writes `(yield f(x))` where it would write `f(x)`."""


def recurse(call: Recursion[R]) -> R:
    """Run a `Recursion` to its result, at any depth.

    >>> def total(n):
    ...     return n and n + (yield total(n - 1))
    >>> recurse(total(100_000))
    5000050000
    """
    pending = [call]
    sent: Any = None  # Any: a call is started with None, and resumed with a result
    while True:
        try:
            pending.append(pending[-1].send(sent))
            sent = None
        except StopIteration as returned:
            result: R = returned.value
            pending.pop()
            if not pending:
                return result
            sent = result
