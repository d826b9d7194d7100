"""What every form gives: lines of plain text, and trees of them, each with its line in the file."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Final, TypeAlias

OPENERS: Final = "([{⟨⟦⦃"
CLOSERS: Final = ")]}⟩⟧⦄"
"""An arrow's label follows it in ⦃ ⦄."""
GAP: Final = "   "
FORMULA, END_FORMULA = "\x02", "\x03"
PROBLEM, END_PROBLEM = "\x04", "\x05"
"""Around the reason why a stretch of the text cannot be given, such as an unknown macro."""

ARROW: Final = re.compile(r"[→⟶⇒⟹⇓⇝↝↠↓]|->|=>|~>")
REFERENCE: Final = re.compile(r"\(?(?:[A-Z𝒜-𝒵ΔΠ∇πδ](?:_?[₀-₉\d]+|_[a-z]+)?'*|[*†‡]+)\)?|\(\d\)")
_BRACKET: Final = re.compile(f"[{re.escape(OPENERS + CLOSERS)}]")
_JOINS: Final = r"[-,;=+*/<>≤≥≠→⟶⇒⟹⇓⇝↝←↦∧∨]"
_NEXT_JUDGEMENT: Final = re.compile(r"(?<=[\w\]}⟩')])[ ,]+(?=[⟨𝒜ℬ⟦])")


class TooMuch(Exception):
    """A file is past a limit, at a line."""

    def __init__(self, line: int, limit: str) -> None:
        self.line, self.limit = line, limit


@dataclass(frozen=True, slots=True)
class Line:
    number: int
    text: str
    indent: int = 0
    breaks: tuple[tuple[int, int], ...] = ()
    """Where in the text a later line of the file starts, and its number."""
    block: int = 0
    """Lines of one block follow each other, with no blank line or sentence between them."""
    displayed: bool = False
    """In a code fence or a display."""
    inline: bool = False
    """Part of a sentence."""
    comment: str = ""

    def number_at(self, offset: int) -> int:
        i = bisect_right(self.breaks, offset, key=lambda pair: pair[0])
        return self.breaks[i - 1][1] if i else self.number

    def part(self, start: int, end: int | None = None) -> Line:
        """A stretch of it, without the spaces around that."""
        text = self.text[start:end]
        start, text = start + len(text) - len(text.lstrip()), text.strip()
        breaks = self.breaks and self._breaks_within(start, start + len(text))
        return replace(self, number=self.number_at(start), text=text, breaks=breaks, comment="")

    def _breaks_within(self, start: int, end: int) -> tuple[tuple[int, int], ...]:
        first, last = (
            bisect_right(self.breaks, at, key=lambda pair: pair[0]) for at in (start, end)
        )
        return tuple((at - start, n) for at, n in self.breaks[first:last])

    def joined(self, other: Line) -> Line:
        at = len(self.text) + 1
        breaks = (*self.breaks, (at, other.number), *((at + i, n) for i, n in other.breaks))
        return replace(self, text=f"{self.text} {other.text}", breaks=breaks, comment=other.comment)


@dataclass(eq=False)
class Tree:
    conclusion: Line
    premises: list[Tree] = field(default_factory=list)
    labels: list[Line] = field(default_factory=list)
    barred: bool = True
    name: str = ""
    """By which another tree refers to it."""

    def walk(self) -> Iterator[Tree]:
        pending = [self]
        while pending:
            yield (tree := pending.pop())
            pending += reversed(tree.premises)


Item: TypeAlias = Line | Tree


def problem(reason: str) -> str:
    return PROBLEM + reason.replace(" ", "\x06") + END_PROBLEM


def problem_in(text: str) -> str:
    return text.partition(PROBLEM)[2].partition(END_PROBLEM)[0].replace("\x06", " ")


def depth(text: str) -> int:
    return sum(map(text.count, OPENERS)) - sum(map(text.count, CLOSERS))


@lru_cache(maxsize=256)  # a line is looked at for its arrows, its remarks and its store
def outside_brackets(text: str) -> str:
    """The text with all that is within its outermost brackets blotted out, place for place."""
    parts, at, level = [], 0, 0
    for mark in _BRACKET.finditer(text):
        opens = mark[0] in OPENERS
        if level == 0 and opens:
            parts.append(text[at : (at := mark.end())])
        elif level == 1 and not opens:
            parts.append("·" * (mark.start() - at))
            at = mark.start()
        level = max(level + (1 if opens else -1), 0)
    return "".join([*parts, "·" * (len(text) - at) if level else text[at:]])


def side_by_side(line: Line) -> list[Line]:
    """The premises in a row. A wide gap parts them, unless it is within a judgement."""
    plain, spans = outside_brackets(line.text), []
    cuts = [gap.span() for gap in re.finditer(" {2,}", plain)]
    if len(ARROW.findall(plain)) + plain.count("⟧") > len(cuts) + 1:
        cuts = sorted({*cuts, *(gap.span() for gap in _NEXT_JUDGEMENT.finditer(plain))})
    start = 0
    for before, after in cuts:
        joins = (
            (re.match(_JOINS, plain[before - 1 : before]) and plain[before - 1] not in ",>")
            or re.match(rf"{_JOINS}(?<!<)", plain[after : after + 1])
            or plain[before - 2 : before] in ("->", "=>")
        )
        if (
            not joins
            and before > start
            and (plain[before - 1] != "," or ARROW.search(plain, start, before))
        ):
            spans.append((start, before - (plain[before - 1] == ",")))
            start = after
    return [part for span in [*spans, (start, len(plain))] if (part := line.part(*span)).text]


def is_label(text: str) -> bool:
    """Whether a text beside a bar could be its name, and not a premise."""
    claims = ARROW.search(text) or re.search("[=⟨⟦<>≤≥≠∈∉⋮…]", text)
    return not claims and not REFERENCE.fullmatch(text)


def assembled(row: list[Item]) -> list[Tree]:
    """The trees and the leaves of one row, each tree with the label that stands beside it."""
    parts = [
        part for item in row for part in ([item] if isinstance(item, Tree) else side_by_side(item))
    ]
    labels = [isinstance(part, Line) and is_label(part.text) for part in parts]
    first = next((i for i, part in enumerate(parts) if isinstance(part, Tree)), 0)
    side = 1 if first and labels[first - 1] and not labels[-1] else -1
    trees = []
    for i, part in enumerate(parts):
        beside = [parts[j] for j in (i + side, i - side) if labels[i] and 0 <= j < len(parts)]
        owner = next((tree for tree in beside if isinstance(tree, Tree)), None)
        if isinstance(part, Tree):
            trees.append(part)
        elif owner is not None:
            owner.labels.append(part)
        elif part.text.strip(",.;"):
            trees.append(Tree(part, barred=False))
    return trees
