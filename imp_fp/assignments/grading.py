"""From a hand-in to its points. The checker reads and judges; this only says where to look."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import Final

from toolz import unique

from imp_fp.assignments import shares
from imp_fp.assignments.exercises import Exercise
from imp_fp.assignments.places import Given, HandIn, Place, hand_in
from imp_fp.checking.budget import Budget
from imp_fp.checking.claims.sides import names_in
from imp_fp.checking.marking import Marking, marked, start_of, symbols_of
from imp_fp.checking.page import files
from imp_fp.checking.page.rows import Page, Row
from imp_fp.checking.report import Feedback, Finding, Unchecked
from imp_fp.checking.work import Piece, Run
from imp_fp.core.limits import LOOKAHEAD, NEVER
from imp_fp.core.printing import brief
from imp_fp.core.terms import Term
from imp_fp.parsing.errors import printable

_PICTURE: Final = re.compile(r"\\includegraphics|!\[|<img ")
_UNCONFIRMED: Final = "the checker reached a limit here, so this line may be right"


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

    def graded(self, exercise: Exercise) -> ExerciseGrade:
        grade, budget = self._graded(exercise), self._budget(exercise)
        return _doubted(grade, 1, budget.reason) if budget.is_spent and not grade.review else grade

    def _graded(self, exercise: Exercise) -> ExerciseGrade:
        places = self._work.places.get(exercise.name, [])
        if filled := [*unique((p for p in places if p.text), key=lambda place: place.text)]:
            return self._in_places(exercise, filled)
        below = self._work.below_questions.get(exercise.name, range(0))
        found = self._sought(exercise, below.__contains__) or self._sought(exercise, bool)
        if places:
            empty = _nothing(exercise, places[0].lines.start, "the place for the answer is empty")
            why = "this may be the answer, and it stands outside its place"
            lines = [found.plan.answers[0].line] if found else self._writing(exercise, below)
            return _doubted(empty, min(lines), why) if lines else empty
        if found is None:
            return self._not_found(exercise, below)
        grade = _scored(exercise, found)
        for other in self._exercises:
            is_alike = other is not exercise and other._job.start == exercise._job.start
            if is_alike and other.name not in self._work.places:
                why = f"the places are not marked, and `{other.name}` has the same start"
                return _doubted(grade, found.plan.answers[0].line, why)
        return grade

    def _in_places(self, exercise: Exercise, places: list[Place]) -> ExerciseGrade:
        page = self._part(exercise, lambda line: any(line in place.lines for place in places))
        marking, line = self._marked(exercise, page, False), places[0].lines.start
        grade = _scored(exercise, marking)
        if not marking.plan.answers:
            findings = (replace(f, line=max(f.line, line)) for f in grade.findings)
            grade = replace(grade, findings=tuple(findings))
            return _doubted(grade, line, "this place holds no work that could be read")
        if any(finding.kind == "unfinished" for finding in grade.findings):
            words = {row.line for row in page.rows if " " in row.text} & {*marking.report.ignored}
            later = [n for n in words if n > marking.plan.answers[0].line]
            if later or any(_PICTURE.search(place.text) for place in places):
                why = "the rest of the answer may be in words or in a picture"
                grade = _doubted(grade, min(later, default=line), why)
        why = "this exercise has several places, and their answers were marked as one"
        return _doubted(grade, places[1].lines.start, why) if places[1:] else grade

    def _sought(self, exercise: Exercise, within: Callable[[int], bool]) -> Marking | None:
        """The work that begins at the exercise's start, on those of the lines that are no place."""
        page = self._part(exercise, lambda n: within(n) and not self._work.is_in_a_place(n))
        marking = self._marked(exercise, page, True) if page.rows else None
        has_work = marking and any(
            a.steps or a.many_step_arrows or a.form != "trace" for a in marking.plan.answers
        )
        return marking if has_work else None

    def _not_found(self, exercise: Exercise, below: range) -> ExerciseGrade:
        what = "there is no place for this answer, and no work that begins at its start"
        grade = _nothing(exercise, below.start or 1, what)
        lines = self._writing(exercise, below or range(NEVER))
        why = "from here on, the file may hold an answer that could not be read"
        return _doubted(grade, min(lines), why) if lines else grade

    def _writing(self, exercise: Exercise, lines: range) -> list[int]:
        """Those of the lines that hold something of the student's, outside the places."""
        page = self._part(exercise, lambda n: n in lines and not self._work.is_in_a_place(n))
        return [*(row.line for row in page.rows), *(line for line, _ in page.unseen)]

    def _part(self, exercise: Exercise, within: Callable[[int], bool]) -> Page:
        page = self._page(*symbols_of(exercise._task("hint", False), exercise._job.language))
        rows = [r for r in page.rows if within(r.line) and r.line not in self._work.marker_lines]
        return Page(rows, [(line, why) for line, why in page.unseen if within(line)])

    def _marked(self, exercise: Exercise, page: Page, find: bool) -> Marking:
        """Each question starts a section, in which a name may be defined anew."""
        questions = self._work.below_questions.values() if find else ()
        rows = [*page.rows, *(Row(lines.start, "", is_heading=True) for lines in questions)]
        page = replace(page, rows=sorted(rows, key=lambda row: row.line) if questions else rows)
        job, task = exercise._job, exercise._task(self._feedback, find)
        length = len(self._work.file.text)
        return marked(task, job.language, job.settings, page, length, self._budget(exercise))


def _scored(exercise: Exercise, marking: Marking) -> ExerciseGrade:
    report, full = marking.report, total([exercise.points])
    share, doubts = shares.share(exercise, marking)
    rounded = round(full * share, 2)
    score = full if share == 1 else total([rounded if rounded < full else full * share])
    unconfirmed = (Unchecked(fault.line, _UNCONFIRMED) for fault in marking.unconfirmed[:1])
    unchecked = (*report.unchecked, *doubts, *unconfirmed, *_misread(exercise, marking))
    review = bool(unchecked) or any(finding.kind == "unreadable" for finding in report.findings)
    return ExerciseGrade(exercise.name, score, full, review, report.findings, unchecked)


def _misread(exercise: Exercise, marking: Marking) -> Iterator[Unchecked]:
    """In `→ y done`, a remark parses as a part of the term. So may a bullet."""
    language = exercise._job.language
    start = start_of(exercise._task("hint", False), language)
    if start is None or not marking.report.findings:
        return
    own = names_in(start.term)
    for answer in marking.plan.answers:
        above: set[str] = set()
        for line, term in _terms(answer.piece):
            if new := {*language.free_names(term)} - own - above:
                word = brief(min(new), 40)
                yield Unchecked(line, f"`{word}` is new here, and may be no part of the term")
                break
            above = names_in(term)


def _terms(piece: Piece) -> Iterator[tuple[int, Term]]:
    if isinstance(piece, Run):
        return ((entry.line, entry.side.point().term) for entry in piece.entries if entry.side)
    judged = ((node.line, node.judgement) for node, _ in piece.walk() if node.judgement)
    return ((line, side.point().term) for line, judgement in judged for side in judgement[::2])


def _nothing(exercise: Exercise, line: int, why: str) -> ExerciseGrade:
    findings = (Finding(line, "unfinished", why),)
    return ExerciseGrade(exercise.name, 0, total([exercise.points]), False, findings, ())


def _doubted(grade: ExerciseGrade, line: int, why: str) -> ExerciseGrade:
    return replace(grade, review=True, unchecked=(*grade.unchecked, Unchecked(line, why)))
