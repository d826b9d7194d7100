"""The platform's own grade book, with one column filled in and all else as it was."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Final

from toolz import groupby

from imp_fp.assignments.classes.exports import Platform
from imp_fp.assignments.classes.results import Row
from imp_fp.assignments.classes.tables import Cell, Table, number, table
from imp_fp.parsing.errors import ParseError

_PARTICIPANT: Final = re.compile(r"\D+(\d+)")


@dataclass
class GradeBook:
    """Its methods raise `ParseError`."""

    table: Table
    platform: Platform
    column: int
    students: dict[str, list[list[Cell]]]
    """The rows that have each id."""
    notes: list[str] = field(default_factory=list)

    @staticmethod
    def read(text: str, source: str, column: str | None, title: str) -> GradeBook:
        found = table(text, source)
        header = [cell.text.strip() for cell in found.rows[0]] if found.rows else []
        rows = [row for row in found.rows[1:] if len(row) == len(header)]
        platform: Platform = (
            "Canvas"
            if header[:1] == ["Student"] and "ID" in header
            else "Gradescope"
            if "SID" in header
            else "Moodle"
        )
        names = {"Canvas": "ID", "Gradescope": "SID"}.get(platform, "Identifier")
        of_ids = (
            i
            for i in range(len(header))
            if rows and all(_PARTICIPANT.fullmatch(row[i].text) for row in rows)
        )
        if (at := header.index(names) if names in header else next(of_ids, None)) is None:
            raise ParseError(
                "this is no grading worksheet of Moodle, and no grade book of Canvas", source=source
            )

        def own_id(row: list[Cell]) -> str:
            participant = _PARTICIPANT.fullmatch(row[at].text) if platform == "Moodle" else None
            return participant[1] if participant else row[at].text.strip()

        wanted = column or ("Grade" if platform == "Moodle" else title)
        columns = [i for i, name in enumerate(header) if name == wanted]
        columns = columns or [
            i for i, name in enumerate(header) if re.sub(r" \(\d+\)$", "", name) == wanted
        ]
        if len(columns) != 1 or columns == [at]:
            hint = f"name the column for the points with --column; there are: {', '.join(header)}"
            raise ParseError(
                f"this has {'several columns' if columns[1:] else 'no column'} `{wanted}`",
                source=source,
                hint=hint,
            )
        return GradeBook(found, platform, columns[0], groupby(own_id, rows))

    def filled(self, rows: Sequence[Row], max_score: float) -> str:
        """`notes` then list each student whose cell is left alone, and why."""
        cells: dict[Cell, str] = {}
        by_id = groupby(lambda row: row.hand_in.id, rows)
        for row in rows:
            grade, own = row.grade, self.students.get(row.hand_in.id, [])
            if why := self._why_not(row, own, len(by_id[row.hand_in.id])):
                self.notes.append(
                    f"{row.name}{f' ({row.hand_in.id})' * bool(row.hand_in.id)}: {why}"
                )
            elif grade is not None:
                cells[own[0][self.column]] = str(round(grade.score, 2)).replace(
                    ".", "," if self.table.separator == ";" else "."
                )
        absent = (own[0] for key, own in self.students.items() if key and key not in by_id)
        self.notes += [
            f"{', '.join(cell.text for cell in row[:2])}: there is no hand-in" for row in absent
        ]
        self.notes += self._other_maximum(max_score)
        parts, at = list[str](), 0
        for cell in sorted(cells, key=lambda cell: cell.start):
            parts += self.table.text[at : cell.start], cells[cell]
            at = cell.end
        return "".join([*parts, self.table.text[at:]])

    def _why_not(self, row: Row, own: Sequence[list[Cell]], hand_ins: int) -> str:
        if not row.hand_in.id or row.hand_in.platform != self.platform or len(own) != 1:
            return f"not matched to one row of this {self.platform} file"
        is_here = any(cell.text == row.name for cell in own[0])
        if not is_here and row.name in self._texts and row.name != row.hand_in.id:
            return "not matched: that name is a group's or another student's, and the id is not"
        if self._is_a_group(row, own[0]):
            return "not matched: that is the name of a group, whose id is no participant's"
        if hand_ins > 1:
            return "several hand-ins have this id"
        if own[0][self.column].text.strip().upper() == "EX":
            return "excused"
        if row.grade is None:
            return f"not graded: {row.error and row.error.message}"
        return "still under review" * row.grade.review

    @cached_property
    def _texts(self) -> set[str]:
        return {cell.text for row in self.table.rows for cell in row}

    def _is_a_group(self, row: Row, own: list[Cell]) -> bool:
        header = [cell.text for cell in self.table.rows[0]]
        return "Group" in header and own[header.index("Group")].text == row.name

    def _other_maximum(self, max_score: float) -> list[str]:
        header, rows = [cell.text.lower() for cell in self.table.rows[0]], self.table.rows[1:]
        stated = [
            row[self.column]
            for row in rows
            if row[0].text.strip() == "Points Possible" and row[self.column :]
        ]
        stated += [
            row[header.index("maximum grade")]
            for row in rows[:1]
            if "maximum grade" in header and len(row) == len(header)
        ]
        others = [n for cell in stated if (n := number(cell.text)) is not None and n != max_score]
        return [
            f"the platform's maximum is {n:g}, and the sheet's is {max_score:g}" for n in others
        ]
