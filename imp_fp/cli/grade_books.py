"""The four reports of `imp-fp grade`."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import asdict
from typing import Final, TypeAlias

from returns.result import Result

from imp_fp.assignments.assignment import Assignment
from imp_fp.assignments.grading import ExerciseGrade, Grade
from imp_fp.cli.console import Console
from imp_fp.cli.reports import as_csv, remarks
from imp_fp.parsing.errors import ParseError, printable

Graded: TypeAlias = tuple[str, Result[Grade, ParseError]]
"""With the name of its file."""


def _lines(own: ExerciseGrade) -> list[str]:
    """A finding of several lines goes on further in."""
    texts = *remarks(own.findings, own.unchecked), *[own.remark] * bool(own.remark)
    return [line for text in texts for line in text.replace("\n", "\n  ").splitlines()]


def _text(sheet: Assignment, graded: Sequence[Graded], console: Console) -> None:
    for file, result in graded:
        if (grade := result.value_or(None)) is None:
            console.print(f"{printable(file)}: not graded: {result.failure().message}")
            continue
        console.print(f"{printable(file)}: {grade.score} of {grade.max_score}")
        for own in grade.exercises:
            console.print(
                f"  {own.name}: {own.score} of {own.max_score}{', to review' * own.review}"
            )
            for line in _lines(own):
                console.print(f"    {line}")


def _json(sheet: Assignment, graded: Sequence[Graded], console: Console) -> None:
    def row(file: str, result: Result[Grade, ParseError]) -> dict[str, object]:
        grade = result.value_or(None)
        return {
            "file": file,
            "error": None if grade else result.failure().message,
            "score": grade.score if grade else None,
            "max_score": sheet.max_score,
            "exercises": [*map(asdict, grade.exercises)] if grade else [],
        }

    console.json({"files": [row(*pair) for pair in graded]})


def _csv(sheet: Assignment, graded: Sequence[Graded], console: Console) -> None:
    """A file that was not graded has no score, rather than 0."""
    own = "file", "total", "review", "error"
    names = [f"exercise {e.name}" if e.name in own else e.name for e in sheet.exercises]

    def rows() -> Iterator[Sequence[object]]:
        yield [*own[:2], *names, *own[2:]]
        for file, result in graded:
            if (grade := result.value_or(None)) is None:
                yield [
                    file,
                    "",
                    *[""] * len(names),
                    True,
                    console.spelled(result.failure().message),
                ]
            else:
                yield [file, grade.score, *(e.score for e in grade.exercises), grade.review, ""]

    console.write([as_csv(rows())])


def _gradescope(sheet: Assignment, graded: Sequence[Graded], console: Console) -> None:
    """Gradescope shows a text as it is only where its format is "text"."""
    ((_, result),) = graded
    grade = result.value_or(None)
    problem = "" if grade else f"This file was not graded: {result.failure().message}."
    nothing = (ExerciseGrade(e.name, 0, e.points, False, (), ()) for e in sheet.exercises)

    def test(own: ExerciseGrade) -> dict[str, object]:
        lines = _lines(own)
        lines += ["A person should look at this answer."] * own.review
        return {
            "name": own.name,
            "name_format": "text",
            "score": own.score,
            "max_score": own.max_score,
            "output": problem or "\n".join(lines) or "ok",
            "output_format": "text",
        }

    tests = [*map(test, grade.exercises if grade else nothing)]
    console.json(
        {
            "score": grade.score if grade else 0,
            "output": problem,
            "output_format": "text",
            "tests": tests,
        }
    )


FORMATS: Final = {"text": _text, "json": _json, "csv": _csv, "gradescope": _gradescope}
