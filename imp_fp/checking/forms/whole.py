"""A file as it was handed in. Its form is recognised from its text, and not from its name."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Final

from imp_fp.checking.forms import bars, latex, markdown, plain, sentences
from imp_fp.checking.forms.picture import Item, Line, TooMuch, Tree

MAX_LENGTH: Final = 1_000_000
MAX_LINES: Final = 50_000

_ANGLES: Final = str.maketrans("〈〉‹›⟪⟫〚〛", "⟨⟩⟨⟩⟨⟩⟦⟧", "".join(map(chr, range(8))))
_IS_PLAIN: Final = re.compile(r"(?!\s*\{)[^\\$&]*(?:[⟨↦─]|[-=]>|---)[^\\$&]*")


@dataclass(frozen=True)
class Picture:
    items: list[Item]
    words: set[int]
    """The `id`s of the lines that are known to be words, and no formula."""
    headings: list[int]


@dataclass(frozen=True)
class Signs:
    """What a language makes of the characters that also mark up a page."""

    comments: Mapping[str, str]
    """Each opener with its closer."""
    hash_is_operator: bool = False
    negates: bool = False
    """Whether a line may start with a minus sign that is no bullet."""


def picture(text: str, macros: str, signs: Signs) -> Picture:
    """Raises `TooMuch`."""
    if len(text) > MAX_LENGTH:
        raise TooMuch(
            text.count("\n", 0, MAX_LENGTH) + 1, f"{MAX_LENGTH:,} characters of written work"
        )
    rows = markdown.rows(text.translate(_ANGLES), signs.negates)
    if len(rows) > MAX_LINES:
        raise TooMuch(MAX_LINES + 1, f"{MAX_LINES:,} lines of written work")
    headings = [
        n for n, (row, fenced) in enumerate(rows, 1) if not fenced and re.match(r"#+ \S", row)
    ]
    outside = "\n".join("" if fenced else row for row, fenced in rows)
    is_latex = latex.is_latex(outside) or (bool(macros) and "\\" in outside)
    is_plain = [fenced or not is_latex or _is_plain(row) for row, fenced in rows]
    kept, remarks = plain.uncommented(
        "\n".join(row * own for (row, _), own in zip(rows, is_plain, strict=True)),
        signs.comments,
        signs.hash_is_operator,
    )
    lines = [
        plain.line_of(n, plain.unnumbered(row), rows[n - 1][1], remarks.get(n, ""))
        for n, row in enumerate(kept.split("\n"), 1)
        if row.strip()
    ]
    found = [*_plain_blocks(lines, remarks)]
    if is_latex:
        source = "\n".join("" if own else row for (row, _), own in zip(rows, is_plain, strict=True))
        found += (
            [_tidied(item, signs) for item in block] for block in latex.blocks(source, macros)
        )
    items, words = [], set()
    for n, block in enumerate(sorted(found, key=lambda block: _number(block[0]))):
        for item in plain.whole_configurations(block):
            for piece, is_formula in (
                [(item, True)] if isinstance(item, Tree) else sentences.pieces(item)
            ):
                items.append(piece if isinstance(piece, Tree) else replace(piece, block=n))
                if isinstance(piece, Line) and piece.inline and not is_formula:
                    words.add(id(items[-1]))
    return Picture(items, words, headings)


def _is_plain(row: str) -> bool:
    return len(row) < 5000 and bool(_IS_PLAIN.fullmatch(row)) and row.count("{") == row.count("}")


def _plain_blocks(lines: list[Line], remarks: Mapping[int, str]) -> Iterator[list[Item]]:
    block: list[Item] = []
    for line, after in zip(lines, [*lines[1:], None], strict=False):
        block.append(line)
        if after is None or any(n not in remarks for n in range(line.number + 1, after.number)):
            yield [*bars.trees(block)]
            block = []


def _tidied(item: Item, signs: Signs) -> Item:
    """A line of LaTeX may have a number before it and a comment after it, too."""
    if isinstance(item, Tree):
        return item
    opener = "//" if signs.hash_is_operator else "//|#"
    text = re.split(opener, plain.unnumbered(item.text), maxsplit=1)[0]
    return replace(item, text=text).part(0)


def _number(item: Item) -> int:
    return (item.conclusion if isinstance(item, Tree) else item).number
