"""CSV as spreadsheets write it: with any separator, in any encoding."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Final

from imp_fp.parsing.errors import ParseError

_SEPARATORS: Final = ",;\t"


@dataclass(frozen=True)
class Cell:
    text: str
    start: int
    end: int
    """Where it stands in the file, so that it alone can be replaced."""


@dataclass(frozen=True)
class Table:
    separator: str
    rows: list[list[Cell]]
    text: str

    def line_of(self, row: list[Cell]) -> int:
        return len(re.findall(r"\r\n?|\n", self.text[: row[0].start])) + 1


def table(text: str, source: str) -> Table:
    """Its separator is that which its first line has most of. Raises `ParseError`."""
    stated = re.match(r"\ufeff?(?:\"?sep=(.)\"?[,;]*(?:\r\n?|\n))?", text)
    at = stated.end() if stated else 0
    first = re.sub(r'"[^"]*"', "", text[at : at + 10_000]).lstrip().partition("\n")[0]
    separator = (stated and stated[1]) or max(_SEPARATORS, key=first.count)
    sign = re.escape(separator)
    cell = re.compile(
        rf'(?:"(?P<quoted>[^"]*(?:""[^"]*)*)"|(?P<plain>(?!")[^{sign}\r\n]*))(?P<end>{sign}|\r\n?|\n|\Z)'
    )
    rows: list[list[Cell]] = [[]]
    while at < len(text) or rows[-1]:
        if (found := cell.match(text, at)) is None:
            line = text.count("\n", 0, at) + 1
            raise ParseError(f"line {line} has a quote that is never closed", source=source)
        own = found["plain"] if found["quoted"] is None else found["quoted"].replace('""', '"')
        rows[-1].append(Cell(own, at, found.start("end")))
        rows += [[]] * (found["end"] != separator)
        at = found.end()
    return Table(separator, [row for row in rows if any(own.text.strip() for own in row)], text)


def number(text: str) -> float | None:
    """With a decimal point or a decimal comma."""
    is_one = re.fullmatch(r"\d{1,9}(?:[.,]\d*)?|[.,]\d+", text := text.strip())
    return float(text.replace(",", ".")) if is_one else None
