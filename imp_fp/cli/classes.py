"""`imp-fp grade`: from the paths to a row for each student, and on to what is asked for."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path

from imp_fp.assignments.assignment import Assignment
from imp_fp.assignments.classes import exports, marks
from imp_fp.assignments.classes.documents import Documents, documents
from imp_fp.assignments.classes.exports import HandIn
from imp_fp.assignments.classes.grade_books import GradeBook
from imp_fp.assignments.classes.results import Row, row_of
from imp_fp.cli import grade_reports, inputs
from imp_fp.cli.console import Console, Stop
from imp_fp.core.numerals import count
from imp_fp.interfaces.for_command import Flags
from imp_fp.parsing.errors import ParseError, printable
from imp_fp.parsing.files import as_stored


def grade(sheet: Assignment, flags: Flags, console: Console) -> int:
    """What can be wrong with the marks or the grade book is found first. Raises `ParseError`."""
    source, into = flags["marks"], flags["into"]
    decisions = (
        marks.decisions(inputs.or_fail(inputs.read(source)), source, sheet) if source else []
    )
    text, encoding = inputs.or_fail(as_stored(into)) if into else ("", "")
    book = GradeBook.read(text, into, flags["column"], sheet.title) if into else None
    rows, others = marks.applied(_rows(sheet, flags, console), decisions, source)
    for other in others:
        console.say(
            f"warning: {printable(source)}: line {other.line}: there "
            f"is no hand-in of {printable(other.student)}"
        )
    if flags["reports"]:
        _write_reports(sheet, rows, flags["reports"])
    if book is not None:
        console.write_bytes(book.filled(rows, sheet.max_score).encode(encoding))
        for note in book.notes:
            console.say(printable(note))
        return 0
    has_students = flags["format"] != "gradescope" and any(
        map(exports.is_an_export, flags["files"])
    )
    grade_reports.FORMATS[flags["format"]](
        grade_reports.Class(sheet, rows, others, has_students, flags), console
    )
    failed = [
        replace(row.error, source=row.hand_in.label) for row in rows if row.error and not row.grade
    ]
    for error in failed if flags["format"] != "text" else ():
        console.complain(error)
    return 2 if failed and flags["format"] != "review" else 0


def _rows(sheet: Assignment, flags: Flags, console: Console) -> list[Row]:
    rows = []
    with ExitStack() as open_files:
        found = [
            own for path in flags["files"] for own in _hand_ins(path, flags["format"], open_files)
        ]
        with console.progress(f"of {count(len(found), 'hand-in')}") as watch:
            for hand_in, texts in found:
                rows.append(
                    row_of(sheet, hand_in, texts or documents(hand_in.files), flags["feedback"])
                )
                if watch is not None:
                    watch(len(rows))
    return rows


def _hand_ins(
    path: str, format: str, open_files: ExitStack
) -> Iterator[tuple[HandIn, Documents | None]]:
    """With its documents, where they are known to be none."""
    name = inputs.name_of(path)
    if not exports.is_an_export(path):
        file = exports.File(name, lambda: inputs.read(path))
        yield HandIn(name, [file], feedback=f"{Path(name).stem}_feedback.txt"), None
        return
    try:
        files = exports.files_of(path, open_files)
    except ParseError as error:
        yield HandIn(name), Documents(unread=[(name, error)])
        return
    if format == "gradescope" or not files:
        yield HandIn(name, files), None
        return
    for own in exports.hand_ins(files, Path(path).stem):
        yield replace(own, label=f"{name.rstrip('/')}/{own.label}"), None


def _write_reports(sheet: Assignment, rows: Sequence[Row], folder: Path) -> None:
    taken: set[str] = set()
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for n, row in enumerate(rows, 1):
            name = re.sub(
                r'[\x00-\x1f<>:"/\\|?*]|^[.~]', "_", row.hand_in.feedback or "feedback.txt"
            )[-200:]
            name = (
                name.replace("feedback.txt", f"feedback-{n}.txt") if name.lower() in taken else name
            )
            taken.add(name.lower())
            (folder / name).write_text(grade_reports.for_a_student(sheet, row), "utf-8", "replace")
    except OSError as error:
        raise Stop(
            f"cannot write the reports to {printable(str(folder))}: {error.strerror}"
        ) from None
