"""What is struck out claims nothing, and is listed. A struck arrow is no step."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Final

from imp_fp.checking.page.rows import MATH, Row, unmarked

NEGATED: Final = {"=": "≠", "∈": "∉", "≡": "≢", **dict.fromkeys("→⇒⇓⇝↠", "↛")}

_ARROW: Final = re.compile(r"(?:[→⟶⇒⟹⇓⇝↠]|[-=~]+>)(?:[\^_*⁺₀-₉αβ]\S{0,9})?(?:⦃[^⦄]*⦄)?")
_WORDS: Final = re.compile(r"(?:[^\W\d_]{2,}[ .,!?']+)*(?:[^\W\d_]{2,})?")
_STROKES: Final = "\u0335\u0336\u0337\u0338"
_PASTED_NO_STEP: Final = rf"\u0338(?:[→⟶⇒⟹⇓]|-+>)(?![{_STROKES}])"
"""From a PDF, the stroke comes first."""
_STROKED: Final = re.compile(
    rf"{_PASTED_NO_STEP}|[-=]{{0,3}}(?:.(?!{_PASTED_NO_STEP})[{_STROKES}])+(?:(?<=[-=].)>)?"
)


def in_place_of(rows: Sequence[Row], line: int, unseen: list[tuple[int, str]]) -> str:
    """What stands on the page for these rows, which are struck out."""
    text = " ".join(row.text for row in rows)
    shown = unmarked(text).strip()
    if MATH in text or not _WORDS.fullmatch(shown):
        unseen.append((line, "something here is struck out"))
    return "↛" if _ARROW.fullmatch(shown) else NEGATED.get(shown, "")


def without_strokes(text: str, numbers: Sequence[int], unseen: list[tuple[int, str]]) -> str:
    """Plain text is struck out with a combining stroke on each symbol."""
    if not any(stroke in text for stroke in _STROKES):
        return text

    def line(text: str, number: int) -> str:
        def shown(found: re.Match[str]) -> str:
            return in_place_of([Row(number, re.sub(f"[{_STROKES}]", "", found[0]))], number, unseen)

        return _STROKED.sub(shown, text)

    return "\n".join(map(line, text.split("\n"), numbers))
