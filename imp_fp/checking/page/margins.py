"""Work that stands behind a comment sign on each of its rows, as it does in a source file."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from typing import Final

from imp_fp.checking.page.rows import Row

_MARGIN: Final = re.compile(r"(?:--|//|%|#) +")


def without_margins(block: Sequence[Row], arrows: re.Pattern[str]) -> Iterator[Row]:
    """One comment, or several that are only sentences, keep their signs."""
    for has_sign, group in groupby(block, lambda row: bool(_MARGIN.match(row.text))):
        rows = [*group]
        bare = [*map(_without_margin, rows)] if has_sign and rows[1:] else []
        yield from bare if any(_is_a_step(row.text, arrows) for row in bare) else rows


def _without_margin(row: Row) -> Row:
    n = len(row.text) - len(_MARGIN.sub("", row.text, count=1))
    breaks = tuple((at - n, line) for at, line in row.breaks)
    return replace(row, text=row.text[n:], indent=row.indent + n, breaks=breaks)


def _is_a_step(text: str, arrows: re.Pattern[str]) -> bool:
    return any(not text[0].isalpha() or arrow.end() == len(text) for arrow in arrows.finditer(text))
