"""What the reports of `check` and `grade` share."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Final

from toolz import groupby

from imp_fp.checking.report import Finding, Unchecked
from imp_fp.parsing.errors import printable

_LIKE_A_NUMBER: Final = re.compile(r"0\d+|\d{12,}|\d+(?:[-./,:eE]\d+)+\.?|\d+\.")
"""What a spreadsheet would turn into another number, or into a date."""


def remarks(findings: Iterable[Finding], unchecked: Iterable[Unchecked]) -> Iterator[str]:
    """A line for each finding, and one for each reason why something is not checked."""
    yield from map(str, findings)
    for reason, claims in groupby(lambda claim: claim.reason, unchecked).items():
        lines = ", ".join(str(claim.line) for claim in claims)
        yield f"line{'s' * (len(claims) > 1)} {lines}: not checked: {reason}"


def as_csv(
    rows: Iterable[Sequence[object]], excel: str | None = None, lines: bool = False
) -> bytes:
    """In UTF-8. Text that starts as a formula does gets a `'`, since a spreadsheet would run it.

    `excel` is "point" or "comma": the decimal sign of the spreadsheet that is to open it. With
    `lines`, a cell keeps its line breaks.
    """

    def cell(value: object) -> object:
        if isinstance(value, str):
            is_no_text = value.lstrip().startswith(("=", "+", "-", "@")) or (
                excel and _LIKE_A_NUMBER.fullmatch(value)
            )
            parts = re.split(r"\r?\n", value) if lines else [value]
            return "'" * bool(is_no_text) + "\n".join(map(printable, parts))
        if isinstance(value, float) and excel == "comma":
            return str(value).replace(".", ",")
        return str(value).lower() if isinstance(value, bool) else value

    table = io.StringIO()
    writer = csv.writer(
        table, delimiter=";" if excel == "comma" else ",", lineterminator="\r\n" if excel else "\n"
    )
    writer.writerows([*map(cell, row)] for row in rows)
    return table.getvalue().encode("utf-8-sig" if excel else "utf-8", "replace")
