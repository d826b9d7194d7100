"""A sentence with formulas in it, as its words and its formulas, each a line of their own."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Final

from imp_fp.checking.forms.markdown import RESTORED
from imp_fp.checking.forms.picture import ARROW, END_FORMULA, FORMULA, Line, depth

_MARK: Final = re.compile(f"[{FORMULA}{END_FORMULA}]")
_IN_A_PROGRAM: Final = re.compile(
    r"(?i)(?:[\W\d]|\b(?:while|do|od|then|else|skip|fi|end|[^\W\d])\b)*"
)


def pieces(line: Line) -> Iterator[tuple[Line, bool]]:
    """Each piece, and whether it is a formula."""
    text = line.text.translate(RESTORED)
    if FORMULA not in text:
        yield replace(line, text=text), False
        return
    flat = replace(line, text=_MARK.sub("\0", text))
    found: list[tuple[int, int, bool]] = []
    at, level, is_formula, has_arrow = 0, 0, False, False
    for stretch in _MARK.split(text):
        end, goes_on = at + len(stretch) + 1, bool(found) and found[-1][2]
        labels = goes_on and has_arrow and re.match(r"\s*(?:by\b|[(\[])", stretch)
        parts = re.fullmatch(r"\s*[,.:]\s+", stretch) and not ARROW.match(text, end)
        belongs = is_formula or level > 0 or stretch.count("⟨") > stretch.count("⟩") or labels
        belongs = belongs or (not parts and len(stretch) < 200 and _IN_A_PROGRAM.fullmatch(stretch))
        if belongs and goes_on:
            found[-1] = found[-1][0], end, True
        else:
            found.append((at, end, bool(belongs)))
        level = level + depth(stretch) if belongs else 0
        has_arrow = bool(belongs) and (has_arrow or bool(ARROW.search(stretch)))
        at, is_formula = end, not is_formula
    parted = [(_unmarked(flat.part(start, end)), formula) for start, end, formula in found]
    parted = [(part, formula) for part, formula in parted if part.text.strip(" ,.:")]
    inline = any(not formula for _, formula in parted)
    yield from ((replace(part, inline=inline), formula) for part, formula in parted)


def _unmarked(line: Line) -> Line:
    breaks = tuple((at - line.text.count("\0", 0, at), n) for at, n in line.breaks)
    return replace(line, text=line.text.replace("\0", ""), breaks=breaks).part(0)
