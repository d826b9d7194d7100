"""The points of one student, from all her files."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from returns.result import Failure

from imp_fp.assignments.assignment import Assignment
from imp_fp.assignments.classes.documents import Documents
from imp_fp.assignments.classes.exports import HandIn
from imp_fp.assignments.grading import ExerciseGrade, Grade, Graded, digest, total
from imp_fp.checking.report import Feedback, Unchecked
from imp_fp.parsing.errors import ParseError


@dataclass(frozen=True)
class Row:
    hand_in: HandIn
    answers: Sequence[Graded]
    """One for each exercise, even where no file could be read."""
    error: ParseError | None = None
    """Why none could."""
    read: Sequence[str] = ()

    @property
    def grade(self) -> Grade | None:
        """None if no file could be read, and no person has given a mark."""
        is_graded = self.error is None or any(own.decided is not None for own in self.answers)
        return Grade(tuple(own.grade for own in self.answers)) if is_graded else None

    @property
    def name(self) -> str:
        return self.hand_in.student or self.hand_in.label


def row_of(sheet: Assignment, hand_in: HandIn, found: Documents, feedback: Feedback) -> Row:
    graded, unread = [], [*found.unread]
    for name, text in found.texts:
        if isinstance(result := sheet._answers(text, feedback), Failure):
            unread.insert(0, (name, result.failure()))
        else:
            graded.append((name, result.unwrap()))
    hand_in = replace(hand_in, files=())  # or a class's rows would hold on to all its files
    if not graded:
        error = unread[0][1] if unread else ParseError("there is no file in this hand-in")
        why, seen = (Unchecked(1, error.message),), digest(*(name for name, _ in unread))
        nothing = (
            ExerciseGrade(e.name, 0, total([e.points]), True, (), why) for e in sheet.exercises
        )
        return Row(hand_in, [Graded(grade, seen, True) for grade in nothing], error)
    others = [name for name, _ in unread]
    answers = [
        _chosen([(name, own[i]) for name, own in graded], others)
        for i in range(len(sheet.exercises))
    ]
    return Row(hand_in, answers, None, [name for name in found.read if name not in others])


def _chosen(answers: Sequence[tuple[str, Graded]], unread: Sequence[str]) -> Graded:
    """Of one exercise, from what each file has for it."""
    given = [(name, own) for name, own in answers if not own.is_blank]
    name, best = max(given or answers, key=lambda pair: (pair[1].grade.score, pair[1].grade.review))
    best = (
        replace(best, answer=digest(*sorted({own.answer for _, own in given})))
        if given[1:]
        else best
    )
    if len({own.answer for _, own in given}) > 1:
        return _doubted(
            best, f"{' and '.join(own for own, _ in given)} each have an answer; this is for {name}"
        )
    is_lacking = best.is_blank or any(
        finding.kind == "unfinished" for finding in best.grade.findings
    )
    return (
        _doubted(best, f"the answer may be in {', '.join(unread[:3])}, which was not read")
        if unread and is_lacking
        else best
    )


def _doubted(graded: Graded, why: str) -> Graded:
    unchecked = *graded.grade.unchecked, Unchecked(1, why)
    return replace(graded, grade=replace(graded.grade, review=True, unchecked=unchecked))
