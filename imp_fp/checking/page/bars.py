"""Trees that are drawn with bars of `-` or `─`, their sub-trees side by side."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby, pairwise
from typing import Final, TypeVar

from imp_fp.checking.page.margins import without_margins
from imp_fp.checking.page.rows import GAP, TREE, Row, Tree, joined
from imp_fp.parsing.errors import width

_BAR: Final = re.compile(r"(?<![^\s\])])(?:[─━]{2,}|[-—–_]{3,})(?![-─━—–_]|\S*->|>)")
_BRACKET: Final = re.compile(r"[(\[{⟨⟦]|([)\]}⟩⟧])")
_JOINS: Final = tuple("-=+*/→⟶⇒⟹⇓⇝←↦∧∨;")
_SIGNED: Final = re.compile(r".[^\W_]|-\(")
_IN_A_FORMULA: Final = re.compile(r"[=<>⟨⟦↦→⇒⇓⋮…]|\d|^\W*\w\W*$")
_NEAR: Final = 4
_MOST_ROWS: Final = 20
"""Of one judgement."""


@dataclass(eq=False)
class _Bar:
    start: int
    end: int
    above: list[_Text] = field(default_factory=list)
    below: list[_Text] = field(default_factory=list)
    beside: list[_Text] = field(default_factory=list)


@dataclass(eq=False)
class _Text:
    start: int
    end: int
    row: Row
    """Once its bar has been drawn, a conclusion holds the whole tree here."""
    is_taken: bool = False


_Cell = TypeVar("_Cell", _Bar, _Text)


def with_trees(rows: Sequence[Row], arrows: re.Pattern[str]) -> Iterator[Row]:
    for _, group in groupby(rows, lambda row: row.block):
        block = [*without_margins([*group], arrows)]
        has_bars = any(_BAR.search(row.text) for row in block)
        yield from (has_bars and _drawing(block, arrows)) or block


def _drawing(block: list[Row], arrows: re.Pattern[str]) -> list[Row]:
    """The block with each tree as one row; or nothing, if it has no tree."""
    cells = _with_whole_texts([_cells(row) for row in _unwrapped(block)], arrows)
    texts = [[cell for cell in row if isinstance(cell, _Text)] for row in cells]
    drew = False
    for i, row in enumerate(cells[:-1]):
        bars = [cell for cell in row if isinstance(cell, _Bar)]
        _conclude(bars, texts[i + 1], arrows)
        if not (bars := [bar for bar in bars if bar.below]):
            continue
        goes_on = any(
            arrows.match(text.row.text) for later in texts[i + 2 : i + 3] for text in later[:1]
        )
        if len(row) == 1 and (goes_on or _only_parts_the_text(bars[0], texts[i - 1] if i else [])):
            continue
        _label(row, arrows)
        for j in range(i - 1, -1, -1):
            is_all_leaves = len(cells[j]) == len(texts[j]) and not any(
                t.row.trees for t in texts[j]
            )
            if j < i - 1 and not (len(bars) == 1 and is_all_leaves):
                break  # only where a tree is too wide do its premises stand one below the other
            if not _support(bars, texts[j]) or not is_all_leaves:
                break
        for bar in bars:
            first, *others = bar.below
            parts = ([text.row for text in part] for part in (bar.above, bar.below, bar.beside))
            above, below, beside = parts
            first.row = Tree(above, joined(below), beside).as_row()
            for text in others:
                text.is_taken = True
        drew = True
    last_row = {text: i for i, row in enumerate(texts) for text in row if not text.is_taken}
    left = ([text.row for text in row if last_row.get(text) == i] for i, row in enumerate(texts))
    return [_side_by_side(row) for row in left if row] if drew else []


def _with_whole_texts(
    rows: list[list[_Bar | _Text]], arrows: re.Pattern[str]
) -> list[list[_Bar | _Text]]:
    """A judgement over several rows becomes one text, which stands in each that has more."""
    whole = rows[:1]
    for i, row in enumerate(rows[1:], 1):
        above = [cell for cell in whole[-1] if isinstance(cell, _Text)]
        may_lead = _has_a_premise(whole[-3:-1], arrows) and not any(
            isinstance(cell, _Text) and arrows.match(cell.row.text)
            for later in rows[i + 1 : i + 2]
            for cell in later
        )
        starts: set[_Text] = set()
        for k, cell in enumerate(row):
            if not isinstance(cell, _Text) or (start := _nearest(above, cell, _NEAR)) is None:
                continue
            if start not in starts and _goes_on(start.row, cell.row.text, arrows, may_lead):
                start.row, start.end = joined([start.row, cell.row]), max(start.end, cell.end)
                row[k] = start
                starts.add(start)
        whole += [row] * (len(starts) < len(row))
    return whole


def _has_a_premise(rows: list[list[_Bar | _Text]], arrows: re.Pattern[str]) -> bool:
    """Whether these two rows have a judgement, and a bar below it."""
    if len(rows) < 2 or not any(isinstance(cell, _Bar) for cell in rows[1]):
        return False
    return any(isinstance(cell, _Text) and _is_judgement(cell, arrows) for cell in rows[0])


def _goes_on(start: Row, below: str, arrows: re.Pattern[str], may_lead: bool) -> bool:
    """Unless it `may_lead`, an arrow for small steps starts the next line of a trace."""
    if len(start.breaks) >= _MOST_ROWS:
        return False
    if sum(-1 if mark[1] else 1 for mark in _BRACKET.finditer(start.text)) > 0:
        return True
    if arrow := arrows.search(_outside_brackets(start.text)):
        return arrow.start() > 0 and arrow.end() == len(start.text)
    leads = below.startswith(("⇓", "==>")) or (may_lead and arrows.match(below) is not None)
    return leads or (start.text.startswith("<") and start.text.endswith((",", ";")))


def _side_by_side(rows: list[Row]) -> Row:
    return joined([*(replace(row, text=row.text + GAP) for row in rows[:-1]), rows[-1]])


def _unwrapped(block: list[Row]) -> Iterator[Row]:
    """A judgement that is wrapped goes on four columns further in, with no bar between."""
    held = [block[0]]
    for row in block[1:]:
        texts = held[-1].text, row.text
        is_one_text = not any("  " in text or _BAR.search(text) for text in texts)
        if row.indent == held[0].indent + 4 and is_one_text and not texts[0].endswith(":"):
            held.append(row)
        else:
            yield joined(held)
            held = [row]
    yield joined(held)


def _outside_brackets(text: str) -> str:
    """The text with all that is within brackets blotted out, place for place."""
    parts, level, at = [], 0, 0
    for mark in _BRACKET.finditer(text):
        parts.append("·" * (mark.end() - at) if level else text[at : mark.end()])
        level, at = max(level + (-1 if mark[1] else 1), 0), mark.end()
    return "".join([*parts, text[at:]])


def _cells(row: Row) -> list[_Bar | _Text]:
    """A wide gap parts two texts, unless it is within brackets or beside an arrow."""
    text, plain = row.text, _outside_brackets(row.text)
    bars = {found.span() for found in _BAR.finditer(text)}
    gaps = [
        found.start()
        for found in re.finditer(" {2,}", plain)
        if not plain.endswith((*_JOINS[:-1], "->", "=>"), 0, found.start())
        and not (plain.startswith(_JOINS, found.end()) and not _SIGNED.match(plain, found.end()))
    ]
    cells: list[_Bar | _Text] = []
    column = row.indent
    for start, end in pairwise(
        sorted({0, *gaps, *(at for span in bars for at in span), len(text)})
    ):
        part = text[start:end]
        left, column = column + len(part) - len(part.lstrip()), column + width(part)
        if (start, end) in bars:
            cells.append(_Bar(left, column))
        elif part.strip():
            trees = row.trees[text.count(TREE, 0, start) :][: part.count(TREE)] if row.trees else ()
            whole = (
                row
                if len(part) == len(text)
                else Row(row.line_at(start), part.strip(), left, (), trees)
            )
            cells.append(_Text(left, column, replace(whole, block=row.block)))
    return cells


def _nearest(bars: list[_Cell], text: _Text, within: int) -> _Cell | None:
    """The one that overlaps the text most, or else is closest, if that is close."""
    i = bisect_right(bars, text.end + within, key=lambda bar: bar.start)
    overlaps = {
        bar: min(bar.end, text.end) - max(bar.start, text.start) for bar in bars[max(i - 8, 0) : i]
    }
    best = max(overlaps, key=lambda bar: overlaps[bar], default=None)
    return best if best is not None and overlaps[best] > -within else None


def _is_judgement(text: _Text, arrows: re.Pattern[str]) -> bool:
    """It has an arrow that does not lead it, as that of a trace's next line would."""
    return bool(arrows.search(text.row.text)) and not arrows.match(text.row.text)


def _conclude(bars: list[_Bar], texts: list[_Text], arrows: re.Pattern[str]) -> None:
    for text in texts if bars else ():
        is_judgement = _is_judgement(text, arrows)
        bar = _nearest(bars, text, _NEAR if is_judgement else 0)
        if bar is not None and (bar.below or is_judgement or "⟨" in text.row.text[:1]):
            bar.below += [text] * (not bar.below or text.end <= bar.end)


def _only_parts_the_text(bar: _Bar, above: list[_Text]) -> bool:
    """A rule under a heading, or a short one between two parts of the text, is no bar."""
    if above:
        return not any(text.row.trees or _IN_A_FORMULA.search(text.row.text) for text in above)
    return 2 * (bar.end - bar.start) < bar.below[0].end - bar.below[0].start


def _label(row: list[_Bar | _Text], arrows: re.Pattern[str]) -> None:
    on_the_left = isinstance(row[0], _Text) and isinstance(row[-1], _Bar)
    bar = None
    for cell in reversed(row) if on_the_left else row:
        if isinstance(cell, _Bar):
            bar = cell
        elif not (cell.row.trees or arrows.search(_outside_brackets(cell.row.text))):
            owner = bar or next(cell for cell in row if isinstance(cell, _Bar))
            owner.beside.append(cell)
            cell.is_taken = True


def _support(bars: list[_Bar], texts: list[_Text]) -> bool:
    """Put the texts above their bars, and say whether there were any. A caption is no premise."""
    free = [text for text in texts if not text.is_taken and not text.row.text.endswith(":")]
    for text in reversed(free):
        if bar := _nearest(bars, text, _NEAR) or (bars[0] if len(bars) == 1 and free[1:] else None):
            bar.above.insert(0, text)
            text.is_taken = True
    return any(text.is_taken for text in free)
