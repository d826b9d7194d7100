"""A page: rows of symbols, each symbol with its line in the file. A tree is one symbol."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from typing import Final, TypeAlias

COLUMN: Final = "\x01"
"""A new column of a table or an alignment."""
WORDS, MATH = "\x02", "\x03"
"""What follows is set as text, or as a formula. A row of plain text has neither."""
PROBLEM, END_PROBLEM = "\x04", "\x05"
"""Around the reason why something cannot be shown, such as an unknown macro."""
TREE: Final = "\x06"
"""It stands for the next of the row's `trees`."""
GAP: Final = "   "

_QUOTED_PROBLEM: Final = re.compile(
    rf"{PROBLEM}(?:the macro `(\\[^`…]*)(?:`|(?=…)))?[^{END_PROBLEM}…]*{END_PROBLEM}?"
)
_NAMES: Final = {
    COLUMN: "a new column", WORDS: "words", MATH: "a formula", TREE: "a tree",
    PROBLEM: "an unknown macro", END_PROBLEM: "an unknown macro",
}  # fmt: skip
_IN_A_MESSAGE: Final = str.maketrans({COLUMN: " ", TREE: "[a tree]", END_PROBLEM: ""})


class TooMuch(Exception):
    """A file cannot be read at all: it is past a limit, or in a format that we do not read."""

    def __init__(self, line: int, reason: str) -> None:
        self.line, self.reason = line, reason

    @staticmethod
    def past(line: int, limit: str) -> TooMuch:
        return TooMuch(line, f"this is past the limit of {limit}")


@dataclass(frozen=True, slots=True)
class Row:
    line: int
    text: str
    indent: int = 0
    breaks: tuple[tuple[int, int], ...] = ()
    """Where in the text another line of the file starts, and its number."""
    trees: tuple[Tree, ...] = ()
    block: int = 0
    """The rows of one block follow each other, with no blank line between them."""
    is_heading: bool = False

    def line_at(self, offset: int) -> int:
        i = bisect_right(self.breaks, offset, key=lambda pair: pair[0])
        return self.breaks[i - 1][1] if i else self.line


def joined(rows: Sequence[Row]) -> Row:
    """One row, with a space between the parts."""
    if len(rows) == 1:
        return rows[0]
    breaks: list[tuple[int, int]] = []
    at = 0
    for row in rows:
        breaks += [(at, row.line), *((at + i, line) for i, line in row.breaks)]
        at += len(row.text) + 1
    text, trees = " ".join(row.text for row in rows), (tree for row in rows for tree in row.trees)
    return replace(rows[0], text=text, breaks=tuple(breaks), trees=tuple(trees))


@dataclass(frozen=True, eq=False)
class Tree:
    """A bar, with what stands above it, below it and beside it."""

    above: Sequence[Row]
    below: Row
    beside: Sequence[Row] = ()

    def as_row(self) -> Row:
        return Row(self.below.line, TREE, trees=(self,), block=self.below.block)


@dataclass(frozen=True)
class Page:
    rows: list[Row]
    unseen: list[tuple[int, str]]
    """The lines at which the page holds more than we can see, as with \\input; and why."""


def problem(reason: str) -> str:
    return PROBLEM + reason + END_PROBLEM


def unmarked(text: str) -> str:
    """Without the marks of how it is set."""
    return text.replace(MATH, "").replace(WORDS, "")


def readable(message: str) -> str:
    """With none of our marks in the rows that it quotes, even if a quotation is cut short."""
    for mark, name in _NAMES.items():  # as a parser would tell of it
        message = message.replace(f"the character U+{ord(mark):04X}", name)
    return unmarked(_QUOTED_PROBLEM.sub(r"\1", message)).translate(_IN_A_MESSAGE)


class Layout(Enum):
    """What a format says about the room between symbols."""

    SPACE = auto()  # it counts once, however often it is repeated
    THIN = auto()  # several of these make a gap
    GAP = auto()
    APART = auto()  # a space where there is a letter on both sides, and otherwise nothing
    GLUE = auto()  # it takes back the space before it, as a subscript does
    ROW = auto()
    BLOCK = auto()
    HEADING = auto()  # the next row is one


Symbol: TypeAlias = str | Tree | Layout


@dataclass
class Stream:
    """A page while it is being written."""

    symbols: list[tuple[Symbol, int, bool]] = field(default_factory=list)
    """Each with its line, and whether it is set as a formula."""
    unseen: list[tuple[int, str]] = field(default_factory=list)

    def write(self, symbol: Symbol, line: int = 0, is_math: bool = False) -> None:
        if symbol != "":
            self.symbols.append((symbol, line, is_math))

    def cut(self, start: int = 0) -> list[Row]:
        """Take off all that was written from `start` on."""
        rows = [*_rows(self.symbols[start:])]
        del self.symbols[start:]
        return rows


def _rows(symbols: list[tuple[Symbol, int, bool]]) -> Iterator[Row]:
    start, block, is_heading = 0, 0, False
    for i, (symbol, _, _) in enumerate([*symbols, (Layout.ROW, 0, False)]):
        if symbol is Layout.ROW or symbol is Layout.BLOCK or symbol is Layout.HEADING:
            if i > start and (row := _row(symbols[start:i], block, is_heading)):
                yield row
                is_heading = False
            start, block = i + 1, block + (symbol is not Layout.ROW)
            is_heading |= symbol is Layout.HEADING


def _row(symbols: list[tuple[Symbol, int, bool]], block: int, is_heading: bool) -> Row | None:
    has_math = any(is_math for symbol, _, is_math in symbols if isinstance(symbol, str))
    parts: list[str] = []
    breaks: list[tuple[int, int]] = []
    trees: list[Tree] = []
    length = indent = room = 0
    apart, was_math = False, None
    for symbol, line, is_math in symbols:
        if isinstance(symbol, Layout):
            room = _room(room, symbol)
            apart = symbol is Layout.APART or (apart and symbol is not Layout.GLUE)
            continue
        if isinstance(symbol, Tree):
            trees.append(symbol)
            symbol = TREE
        if not parts:
            indent += len(symbol) - len(symbol := symbol.lstrip(f" {COLUMN}"))
            if not symbol:
                continue
        touches = apart and parts and parts[-1][-1].isalnum() and symbol[0].isalnum()
        space = "" if not parts else GAP if room >= 4 else " " if room or touches else ""
        mark = (MATH if is_math else WORDS) if has_math and is_math != was_math else ""
        if not breaks or line != breaks[-1][1]:
            breaks.append((length + len(space), line))
        parts.append(space + mark + symbol)
        length, room, apart, was_math = length + len(parts[-1]), 0, False, is_math
    if not (text := "".join(parts).rstrip(f" {COLUMN}{WORDS}{MATH}")):
        return None
    return Row(breaks[0][1], text, indent, tuple(breaks[1:]), tuple(trees), block, is_heading)


def _room(room: int, layout: Layout) -> int:
    match layout:
        case Layout.SPACE:
            return room or 1
        case Layout.THIN:
            return room + 1
        case Layout.GAP:
            return room + 4
        case _:
            return 0 if layout is Layout.GLUE else room
