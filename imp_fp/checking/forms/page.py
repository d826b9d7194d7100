"""What LaTeX would show, as it is being written: rows of text, and trees."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Final, TypeAlias

from imp_fp.checking.forms.macros import MAX_DEPTH, Group, Stream
from imp_fp.checking.forms.picture import (
    END_FORMULA,
    FORMULA,
    GAP,
    Item,
    Line,
    TooMuch,
    Tree,
    assembled,
    problem,
)

_ROWS: Final = 200

APART: Final = "\x07"
"""A space where there is a letter on both sides, and otherwise nothing."""


@dataclass
class Page:
    read: Callable[[Group, Page], None]
    """Writes a group onto a page."""
    depth: int = 0
    """Of how many commands it is an argument."""
    rows: list[list[Item]] = field(default_factory=list)
    displays: int = 0
    in_formula: bool = False
    stack: list[Tree] = field(default_factory=list)
    labels: list[Line] = field(default_factory=list)
    """These two are for the packages that build a tree from the top down."""
    _row: list[Item] = field(default_factory=list)
    _text: list[str] = field(default_factory=list)
    _lines: list[tuple[int, int]] = field(default_factory=list)
    _length: int = 0
    _spaces: int = 0
    _apart: bool = False

    @property
    def is_part(self) -> bool:
        """An argument is all one formula."""
        return self.depth > 0

    @property
    def in_math(self) -> bool:
        return self.is_part or self.in_formula or self.displays > 0

    def write(self, text: str, line: int) -> None:
        if text in ("", " ", GAP, APART):
            self._spaces += {" ": 1, GAP: 9}.get(text, 0)
            self._apart |= text == APART
            return
        if self._text:
            touches = self._apart and self._text[-1][-1].isalnum() and text[0].isalnum()
            if gap := GAP if self._spaces >= 4 else " " * bool(self._spaces or touches):
                self._text.append(gap)
                self._length += len(gap)
        if not self._lines or line > self._lines[-1][1]:
            self._lines.append((self._length, line))
        self._text.append(text)
        self._length, self._spaces, self._apart = self._length + len(text), 0, False

    def source_space(self) -> None:
        """It counts once, however much of it there is."""
        self._spaces = self._spaces or 1

    def attach(self, text: str, line: int) -> None:
        """As a subscript or a prime is, with no space before it."""
        self._spaces, self._apart = 0, False
        self.write(text, line)

    def toggle_formula(self, line: int) -> None:
        if not (self.is_part or self.displays):
            self.in_formula = not self.in_formula
            self.write(FORMULA if self.in_formula else END_FORMULA, line)

    def tree(self, tree: Tree) -> None:
        self._end_text()
        self._row.append(tree)

    def end_row(self) -> None:
        self._end_text()
        if self._row:
            self.rows.append(self._row)
        self._row = []

    def end_block(self) -> None:
        self.end_row()
        self.rows.append([])

    def _end_text(self) -> None:
        text = _tidied("".join(self._text) + END_FORMULA * self.in_formula)
        if text.strip(f" {FORMULA}{END_FORMULA}"):
            line = Line(
                self._lines[0][1], text, 0, tuple(self._lines[1:]), displayed=self.displays > 0
            )
            self._row.append(line)
        self._text, self._lines = [FORMULA] * self.in_formula, []
        self._length, self._spaces = len(self._text), 0

    def items(self, group: Group) -> list[Item]:
        if self.depth > MAX_DEPTH:
            raise TooMuch(
                self._lines[0][1] if self._lines else 1, f"{MAX_DEPTH} levels of commands"
            )
        part = Page(self.read, self.depth + 1)
        self.read(group, part)
        part.finish_trees()
        part.end_row()
        return [item for row in part.rows for item in row]

    def premises(self, group: Group) -> list[Tree]:
        return assembled(self.items(group))

    def line(self, group: Group, at: int) -> Line:
        """An argument that is all text."""
        return self._text_of(self.items(group), at)

    @staticmethod
    def _text_of(items: list[Item], at: int) -> Line:
        whole: Line | None = None
        for item in items[:_ROWS]:
            part = (
                item
                if isinstance(item, Line)
                else Line(at, problem("a tree stands where text should"))
            )
            whole = whole.joined(part) if whole else part
        return (
            Line(at, problem("this has too many rows")) if items[_ROWS:] else whole or Line(at, "")
        )

    def infer(self, premises: int, conclusion: Line) -> None:
        """From the last few trees on the stack."""
        if premises > len(self.stack):
            conclusion = Line(
                conclusion.number, problem("this rule has fewer premises than it takes")
            )
        start = max(len(self.stack) - premises, 0)
        above = [
            leaf
            for tree in self.stack[start:]
            for leaf in ([tree] if tree.barred else assembled([tree.conclusion]))
        ]
        self.stack[start:] = [Tree(conclusion, above, self.labels)]
        self.labels = []

    def hypothesis(self, group: Group, at: int) -> None:
        items = self.items(group)
        only = items[0] if len(items) == 1 else self._text_of(items, at)
        self.stack.append(only if isinstance(only, Tree) else Tree(only, barred=False))

    def finish_trees(self) -> None:
        for tree in self.stack:
            self.tree(tree)
        self.stack, self.labels = [], []


Command: TypeAlias = Callable[[Page, Stream, int], bool]
"""Given what follows it and its line. False, with nothing taken, leaves it to another package."""


def _tidied(text: str) -> str:
    """Our own LaTeX shows a letter that it has no font for as its code."""
    return (
        re.sub(r"\[U\+([0-9A-CE-F][0-9A-F]{3,4})\]", lambda code: chr(int(code[1], 16)), text)
        if "[U+" in text
        else text
    )
