"""The size of output. A deep tree's text grows with the square of its depth."""

from collections.abc import Iterable, Iterator
from typing import Final

from imp_fp.core.limits import MAX_NODES
from imp_fp.rendering.document import CannotRender

MAX_OUTPUT: Final = 50_000_000
MAX_SHOWN: Final = 400_000
"""Judgements of a derivation."""
MAX_STEPS: Final = 100_000
"""Steps of a trace that is not streamed."""


def too_large(limit: str = f"{MAX_OUTPUT:,} characters") -> CannotRender:
    return CannotRender(f"the output would pass the limit of {limit}; try a shorter run")


def check_nodes(nodes: int) -> None:
    """Refuse ahead of time to write out terms of so many nodes in all."""
    if nodes > MAX_NODES:
        raise too_large(f"{MAX_NODES:,} nodes of terms written out")


def limited(chunks: Iterable[str]) -> Iterator[str]:
    length = 0
    for chunk in chunks:
        if (length := length + len(chunk)) > MAX_OUTPUT:
            raise too_large()
        yield chunk
