"""The reports of `imp-fp grade`."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from typing import Final

from imp_fp.assignments.assignment import Assignment
from imp_fp.assignments.classes import marks
from imp_fp.assignments.classes.results import Row
from imp_fp.assignments.grading import ExerciseGrade
from imp_fp.cli.console import Console
from imp_fp.cli.reports import as_csv, remarks
from imp_fp.interfaces.for_command import Flags
from imp_fp.parsing.errors import printable

_PROVISIONAL: Final = "This mark is provisional: a person will look at this answer."


@dataclass(frozen=True)
class Class:
    sheet: Assignment
    rows: Sequence[Row]
    others: Sequence[marks.Decision]
    """The marks for students who are not among the rows."""
    has_students: bool
    """Whether it is from a folder or a zip, and so has their names."""
    flags: Flags


def _lines(own: ExerciseGrade) -> list[str]:
    """A finding of several lines goes on further in."""
    texts = *remarks(own.findings, own.unchecked), *[own.remark] * bool(own.remark)
    return [line for text in texts for line in text.replace("\n", "\n  ").splitlines()]


def _problem(row: Row) -> str | None:
    return row.error.message if row.error and not row.grade else None


def _text(whole: Class, console: Console) -> None:
    for row in whole.rows:
        own = row.hand_in
        name = printable(row.name + f" ({own.id})" * bool(own.id)) + ", late" * own.is_late
        if (grade := row.grade) is None:
            console.print(f"{name}: not graded: {_problem(row)}")
            continue
        console.print(f"{name}: {grade.score} of {grade.max_score}")
        if whole.has_students and row.read:
            console.print(f"  read: {printable(', '.join(row.read))}")
        for exercise in grade.exercises:
            console.print(
                f"  {exercise.name}: {exercise.score} of "
                f"{exercise.max_score}{', to review' * exercise.review}"
            )
            for line in _lines(exercise):
                console.print(f"    {line}")


def for_a_student(sheet: Assignment, row: Row) -> str:
    if (grade := row.grade) is None:
        return f"{sheet.title}\n\nYour hand-in was not graded: {_problem(row)}.\n"
    lines = [sheet.title, "", f"{row.name}: {grade.score} of {grade.max_score}"]
    lines += [f"Read: {', '.join(row.read)}"] * bool(row.read)
    for own in grade.exercises:
        lines += ["", f"{own.name}: {own.score} of {own.max_score}"]
        lines += [f"  {line}" for line in (*_lines(own), *[_PROVISIONAL] * own.review)]
    return "\n".join([*lines, ""])


def _json(whole: Class, console: Console) -> None:
    def entry(row: Row) -> dict[str, object]:
        own, grade = row.hand_in, row.grade
        student = {"student": row.name, "id": own.id or None, "late": own.is_late, "read": row.read}
        return {
            "file": own.label,
            "error": _problem(row),
            "score": grade.score if grade else None,
            "max_score": whole.sheet.max_score,
            "exercises": [*map(asdict, grade.exercises)] if grade else [],
            **(student if whole.has_students else {}),
        }

    console.json({"files": map(entry, whole.rows)})


def _csv(whole: Class, console: Console) -> None:
    """A file that was not graded has no score, rather than 0."""
    own = "file", "total", "review", "error"
    names = [f"exercise {e.name}" if e.name in own else e.name for e in whole.sheet.exercises]
    added = []
    for name in ("student", "id") if whole.has_students else ():
        while name in names:
            name = f"hand-in {name}"
        added.append(name)

    def rows() -> Iterator[Sequence[object]]:
        yield [*own[:2], *names, *own[2:], *added]
        for row in whole.rows:
            student = [row.name, row.hand_in.id] * whole.has_students
            if (grade := row.grade) is None:
                yield [row.hand_in.label, "", *[""] * len(names), True, _problem(row), *student]
            else:
                scores = (exercise.score for exercise in grade.exercises)
                yield [row.hand_in.label, grade.score, *scores, grade.review, "", *student]

    console.write_bytes(as_csv(rows(), whole.flags["excel"]))


def _review(whole: Class, console: Console) -> None:
    rows = marks.review(whole.rows, whole.others)
    console.write_bytes(as_csv(rows, whole.flags["excel"], lines=True))


def _gradescope(whole: Class, console: Console) -> None:
    """Gradescope shows a text as it is only where its format is "text".

    Students read `output`. Only the teacher sees standard error, and `extra_data`.
    """
    (row,) = whole.rows
    grade, visibility = row.grade, whole.flags["visibility"] or "visible"
    problem = "" if grade else f"This file was not graded: {_problem(row)}."
    exercises = [own.grade for own in row.answers]
    to_review = [own.name for own in exercises if own.review]
    is_a_folder = row.read and row.read[0] != row.hand_in.label

    def test(own: ExerciseGrade) -> dict[str, object]:
        return {
            "name": own.name,
            "name_format": "text",
            "score": own.score,
            "max_score": own.max_score,
            "output": problem or "\n".join([*_lines(own), *[_PROVISIONAL] * own.review]) or "ok",
            "output_format": "text",
            "visibility": visibility,
            "tags": ["review"] * own.review,
        }

    console.json(
        {
            "score": grade.score if grade else 0,
            "output": problem or f"Files read: {', '.join(row.read)}." * bool(is_a_folder),
            "output_format": "text",
            "visibility": visibility,
            "extra_data": {"review": to_review, "read": row.read},
            "tests": [*map(test, exercises)],
        }
    )
    if to_review:
        console.say(f"A person should look at: {', '.join(to_review)}")


FORMATS: Final = {
    "text": _text,
    "json": _json,
    "csv": _csv,
    "review": _review,
    "gradescope": _gradescope,
}
