"""From a hand-in to its points. The checker reads and judges; this only says where to look."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from hashlib import sha256

from toolz import unique

from imp_fp.assignments.exercises import Exercise
from imp_fp.assignments.places import Given, HandIn, Place, hand_in
from imp_fp.assignments.questions.question import Mark, Written
from imp_fp.assignments.questions.work import Work
from imp_fp.checking.budget import Budget
from imp_fp.checking.page import files
from imp_fp.checking.page.rows import Page, Row
from imp_fp.checking.report import Feedback, Finding, Unchecked
from imp_fp.core.limits import LOOKAHEAD, NEVER
from imp_fp.core.printing import brief
from imp_fp.parsing.errors import printable


@dataclass(frozen=True)
class ExerciseGrade:
    """The points for one exercise. `review` says that a person should look at the answer."""

    name: str
    score: float
    max_score: float
    review: bool
    """Whether a person should look at it. Then a finding or an `unchecked` line says why."""
    findings: tuple[Finding, ...]
    unchecked: tuple[Unchecked, ...]
    remark: str = ""
    """What else the student is told, such as a person's comment."""


@dataclass(frozen=True)
class Grade:
    """The points of one hand-in."""

    exercises: tuple[ExerciseGrade, ...]

    @property
    def score(self) -> float:
        """The points that were earned."""
        return total(exercise.score for exercise in self.exercises)

    @property
    def max_score(self) -> float:
        """The points that could be earned."""
        return total(exercise.max_score for exercise in self.exercises)

    @property
    def review(self) -> bool:
        """Whether a person should look at one of the answers."""
        return any(exercise.review for exercise in self.exercises)


@dataclass(frozen=True)
class Graded:
    """An exercise's grade, with what a class's reports need beside it."""

    grade: ExerciseGrade
    answer: str
    """A digest, by which a later change to the answer is seen."""
    is_blank: bool
    decided: float | None = None
    comment: str = ""
    automatic: ExerciseGrade | None = None
    """Where a person has given points or a comment: those, and the grade before that."""


def digest(*texts: str) -> str:
    """Spaces at the ends of lines, and blank lines, do not count."""
    lines = (line.rstrip() for text in texts for line in text.splitlines() if line.strip())
    return sha256("\n".join(lines).encode("utf-8", "replace")).hexdigest()[:10]


def total(scores: Iterable[float]) -> float:
    """A whole number is an `int`, so that it prints as one."""
    exact = round(sum(scores), 9)
    return int(exact) if exact == int(exact) else exact


def failed(exercise: Exercise, error: Exception) -> ExerciseGrade:
    """For an answer on which the checker itself has failed."""
    cause = printable(brief(f"{type(error).__name__}: {error}".rstrip(": "), 200))
    why = Unchecked(1, f"imp-fp could not mark this, by a fault of its own ({cause})")
    return ExerciseGrade(exercise.name, 0, total([exercise.points]), True, (), (why,))


class Grader:
    """Of one hand-in. `graded` raises `TooMuch`."""

    def __init__(
        self,
        exercises: Sequence[Exercise],
        given: Sequence[Given],
        macros: str,
        text: str,
        feedback: Feedback,
    ) -> None:
        self._exercises, self._given, self._text, self._feedback = exercises, given, text, feedback
        self._page = cache(lambda *symbols: files.read(self._work.file, macros, *symbols))
        self._budget = cache(lambda exercise: Budget.of(LOOKAHEAD, len(self._work.file.text)))

    @cached_property
    def _work(self) -> HandIn:
        return hand_in(files.opened(self._text), [e.name for e in self._exercises], self._given)

    def graded(self, exercise: Exercise) -> Graded:
        mark, budget = self._mark(exercise), self._budget(exercise)
        if budget.is_spent and not mark.review:
            mark = mark.doubted(1, budget.reason)
        if self._work.unknown and mark.share < 1:
            mark = mark.doubted(
                self._work.unknown[0], "the sheet has no exercise with the name of this place"
            )
        return Graded(scored(exercise, mark), self.digest(exercise), mark.is_blank)

    def digest(self, exercise: Exercise) -> str:
        """Of its places; or, if those are empty, of all that stands outside the places."""
        texts = [place.text for place in self._work.places.get(exercise.name, []) if place.text]
        lines = self._work.file.lines
        return digest(*texts or (line for n, line in lines if not self._work.is_in_a_place(n)))

    def _mark(self, exercise: Exercise) -> Mark:
        places = self._work.places.get(exercise.name, [])
        if filled := [*unique((p for p in places if p.text), key=lambda place: place.text)]:
            return self._in_places(exercise, filled)
        below = self._work.below_questions.get(exercise.name, range(0))
        found = self._sought(exercise, below.__contains__) or self._sought(exercise, bool)
        if places:
            empty = _nothing(places[0].lines.start, "the place for the answer is empty")
            why = "this may be the answer, and it stands outside its place"
            found = found or self._sought(exercise, bool, in_places=True)
            lines = (
                [found[0]]
                if found
                else self._writing(exercise, below) or self._writing(exercise, range(NEVER))
            )
            return empty.doubted(min(lines), why) if lines else empty
        if found is None:
            return self._not_found(exercise, below)
        line, mark = found
        for other in self._exercises:
            if (
                other is not exercise
                and _have_one_start(other, exercise)
                and other.name not in self._work.places
            ):
                return mark.doubted(
                    line, f"the places are not marked, and `{other.name}` has the same start"
                )
        return mark

    def _in_places(self, exercise: Exercise, places: list[Place]) -> Mark:
        written = self._written(exercise, lambda line: any(line in place.lines for place in places))
        mark = exercise._question.mark(replace(written, line=places[0].lines.start))
        why = "this exercise has several places, and their answers were marked as one"
        return mark.doubted(places[1].lines.start, why) if places[1:] else mark

    def _sought(
        self, exercise: Exercise, within: Callable[[int], bool], in_places: bool = False
    ) -> tuple[int, Mark] | None:
        """The work that begins at the exercise's start, on these lines outside the places, or in
        them.

        Each question starts a section, in which a name may be defined anew.
        """
        written = self._written(
            exercise, lambda n: within(n) and self._work.is_in_a_place(n) == in_places
        )
        has_a_twin = in_places and any(
            e is not exercise and _have_one_start(e, exercise) for e in self._exercises
        )
        if has_a_twin or not (
            isinstance(question := exercise._question, Work) and written.page.rows
        ):
            return None
        headings = (
            Row(lines.start, "", is_heading=True) for lines in self._work.below_questions.values()
        )
        rows = (
            sorted([*written.page.rows, *headings], key=lambda row: row.line)
            if self._work.below_questions
            else written.page.rows
        )
        marking = question.marking(
            replace(written, page=replace(written.page, rows=rows)), find=True
        )
        has_work = any(
            a.steps or a.many_step_arrows or a.form != "trace" for a in marking.plan.answers
        )
        return (marking.plan.answers[0].line, question.scored(marking)) if has_work else None

    def _not_found(self, exercise: Exercise, below: range) -> Mark:
        what = "there is no place for this answer, and no work that begins at its start"
        mark, lines = (
            _nothing(below.start or 1, what),
            self._writing(exercise, below or range(NEVER)),
        )
        why = "from here on, the file may hold an answer that could not be read"
        return mark.doubted(min(lines), why) if lines else mark

    def _writing(self, exercise: Exercise, lines: range) -> list[int]:
        """Those of the lines that hold something of the student's, outside the places."""
        page = self._written(
            exercise, lambda n: n in lines and not self._work.is_in_a_place(n)
        ).page
        return [*(row.line for row in page.rows), *(line for line, _ in page.unseen)]

    def _written(self, exercise: Exercise, within: Callable[[int], bool]) -> Written:
        file, whole = self._work.file, self._page(*exercise._question.symbols())

        def is_shown(line: int) -> bool:
            return within(line) and line not in self._work.marker_lines

        page = Page(
            [row for row in whole.rows if is_shown(row.line)],
            [u for u in whole.unseen if within(u[0])],
        )
        lines = [(n, text) for n, text in file.lines if is_shown(n)]
        return Written(1, lines, page, self._budget(exercise), self._feedback, len(file.text))


def scored(exercise: Exercise, mark: Mark) -> ExerciseGrade:
    full = total([exercise.points])
    rounded = round(full * mark.share, 2)
    score = full if mark.share == 1 else total([rounded if rounded < full else full * mark.share])
    return ExerciseGrade(
        exercise.name, score, full, mark.review, mark.findings, mark.doubts, mark.remark
    )


def _have_one_start(a: Exercise, b: Exercise) -> bool:
    ours, theirs = a._question, b._question
    return (
        isinstance(ours, Work) and isinstance(theirs, Work) and ours.job.start == theirs.job.start
    )


def _nothing(line: int, why: str) -> Mark:
    return Mark(0, (Finding(line, "unfinished", why),), is_blank=True)
