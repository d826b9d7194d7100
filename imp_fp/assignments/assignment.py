"""An assignment, as its users see it."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import get_args

from returns.result import Failure, Result

from imp_fp.assignments import grading, handouts
from imp_fp.assignments.exercises import Exercise
from imp_fp.assignments.grading import Grade, Graded
from imp_fp.assignments.handouts import Format
from imp_fp.assignments.places import Given
from imp_fp.assignments.styles import style_for
from imp_fp.checking.page.rows import TooMuch
from imp_fp.checking.report import Feedback
from imp_fp.running.languages import ExtensionError, raised_in
from imp_fp.parsing.errors import ParseError
from imp_fp.parsing.files import reading


@dataclass(frozen=True, eq=False)
class Assignment:
    """A sheet of exercises. `imp_fp.assignment` loads one from its file."""

    title: str
    exercises: tuple[Exercise, ...]
    _macros: str = ""
    _extension_files: tuple[str, ...] = ()
    _intro: str = ""
    _shows_rules: bool = False

    @property
    def _sheet(self) -> handouts.Sheet:
        return handouts.Sheet(self.title, self.exercises, self._intro, self._shows_rules)

    @property
    def max_score(self) -> float:
        """The points of all exercises together."""
        return grading.total(exercise.points for exercise in self.exercises)

    def handout(self, format: Format = "text", solutions: bool = False) -> str:
        """The file that students fill in. With `solutions`, each place holds a model answer."""
        if format not in get_args(Format):
            raise ValueError(f"format must be one of {get_args(Format)}, not {format!r}")
        return handouts.handout(self._sheet, self._macros, format, solutions)

    def grade(self, text: str, *, feedback: Feedback = "hint") -> Result[Grade, ParseError]:
        """The points for one hand-in. It is a `Failure` if the file cannot be read at all."""
        return self._answers(text, feedback).map(lambda own: Grade(tuple(a.grade for a in own)))

    def _answers(self, text: str, feedback: Feedback) -> Result[list[Graded], ParseError]:
        try:
            return reading(text, lambda text: self._graded(text, feedback))
        except TooMuch as refusal:
            return Failure(ParseError(refusal.reason, refusal.line))
        except ExtensionError as mistake:
            return Failure(ParseError(str(mistake)))

    def _graded(self, text: str, feedback: Feedback) -> list[Graded]:
        """A fault of ours costs no other exercise its points, and no other student."""
        grader = grading.Grader(self.exercises, self._given, self._macros, text, feedback)
        grades = []
        for exercise in self.exercises:
            try:
                grades.append(grader.graded(exercise))
            except TooMuch:
                raise
            except Exception as error:
                if mistake := raised_in(error, self._extension_files):
                    raise mistake from None
                grades.append(Graded(grading.failed(exercise, error), grading.digest(text), False))
        return grades

    @cached_property
    def _given(self) -> list[Given]:
        """What the handout itself says, in each format. Older ones showed each `$` as it is."""
        formats = product(get_args(Format), (True, False))
        styles = (style_for(format, self._macros, formulas) for format, formulas in formats)
        sheets = self._sheet, self._sheet.as_once_printed()
        parts = (
            part for style in styles for sheet in sheets for part in handouts.parts(sheet, style)
        )
        return [*dict.fromkeys(Given(part.text, part.heads) for part in parts if part.text)]
