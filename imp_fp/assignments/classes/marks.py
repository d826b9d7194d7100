"""What a person has decided: the file that `--format review` writes and `--marks` reads.

It is stored by users. This is version 1, which the `v1` in its column `answer` says.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Final
from unicodedata import normalize

from imp_fp.assignments.assignment import Assignment
from imp_fp.assignments.classes.results import Row
from imp_fp.assignments.classes.tables import number, table
from imp_fp.assignments.grading import Graded, digest, total
from imp_fp.checking.report import Unchecked
from imp_fp.parsing.errors import ParseError

COLUMNS: Final = (
    "student",
    "exercise",
    "automatic",
    "why",
    "points",
    "comment",
    "id",
    "max_points",
    "answer",
)
CHANGED: Final = "the answer has changed since a person marked it"


@dataclass(frozen=True)
class Decision:
    student: str
    id: str
    exercise: str
    points: float | None
    comment: str
    answer: str
    """`v1-`, and digests of the student, the exercise and the answer. A spreadsheet keeps it."""
    line: int

    def digest(self, n: int) -> str:
        return ["", *self.answer.split("-"), "", "", ""][n + 2]


def decisions(text: str, source: str, sheet: Assignment) -> list[Decision]:
    """Raises `ParseError`."""
    found = table(text, source)
    header = [cell.text.strip().lower() for cell in found.rows[0]] if found.rows else []
    if lacking := [name for name in ("student", "exercise", "points") if name not in header]:
        hint = "start from what --format review writes, and never send that to the file of --marks"
        raise ParseError(f"this has no column `{lacking[0]}`", source=source, hint=hint)
    made = []
    for row in found.rows[1:]:
        cells = defaultdict(
            str, {name: _unguarded(cell.text) for name, cell in zip(header, row, strict=False)}
        )
        own = Decision(
            cells["student"],
            cells["id"].removesuffix(".0"),
            cells["exercise"],
            number(cells["points"]),
            cells["comment"],
            cells["answer"],
            found.line_of(row),
        )
        if any(cell.text.strip() for cell in row[len(header) :]):
            raise _error(
                own, source, "this has more cells than the header: put a decimal comma in quotes"
            )
        if own.answer and not own.answer.startswith("v1-"):
            raise _error(own, source, "the column `answer` is changed, or is of a later version")
        if cells["points"] or own.comment:
            made.append(_checked(own, cells["points"], source, sheet))
    return made


def _unguarded(text: str) -> str:
    """Without the `'` that keeps a spreadsheet from taking it for a formula or a date."""
    text = normalize("NFC", text.strip())
    return text[1:] if text[:1] == "'" and text[1:2] in tuple("=+-@0123456789") else text


def _error(decision: Decision, source: str, message: str) -> ParseError:
    return ParseError(f"line {decision.line}: {message}", source=source)


def _checked(own: Decision, points: str, source: str, sheet: Assignment) -> Decision:
    named = [e for e in sheet.exercises if e.name == own.exercise]
    named = named or [
        e for e in sheet.exercises if digest(e.name) == own.digest(1) and own.exercise[:1].isdigit()
    ]
    if not named:
        raise _error(own, source, f"the sheet has no exercise `{own.exercise}`")
    if points and (own.points is None or own.points > named[0].points):
        raise _error(own, source, f"`{points}` is no number from 0 to {named[0].points:g}")
    return replace(own, exercise=named[0].name)


def applied(
    rows: Sequence[Row], made: Sequence[Decision], source: str
) -> tuple[list[Row], list[Decision]]:
    """With the decisions about students who are not among the rows. Raises `ParseError`."""
    known: dict[tuple[str, str], list[int]] = defaultdict(list)
    for i, row in enumerate(rows):
        keys = {
            ("id", row.hand_in.id.lstrip("0")),
            ("name", row.name),
            ("name", row.hand_in.label),
            ("digest", _who(row)),
        }
        for key in (key for key in keys if key[1]):
            known[key].append(i)
    chosen: dict[tuple[int, str], Decision] = {}
    others = []
    for own in made:
        by_name, by_id = (
            known["name", own.student],
            known["id", (own.id or own.student).lstrip("0")],
        )
        is_garbled = (
            "?" in own.student or not own.student[:1].isalpha()
        )  # as a spreadsheet may leave it
        found = (
            [i for i in by_id if i in by_name]
            or by_id
            or ([] if own.id else by_name)
            or known["digest", own.digest(0)] * is_garbled
        )
        if own.id and by_name and by_id and found[0] not in by_name:
            raise _error(own, source, f"the id {own.id} is not that of {own.student}")
        if found[1:]:
            raise _error(
                own, source, f"several hand-ins are from {own.student}: give the id, or the file"
            )
        if not found:
            others.append(own)
        elif (first := chosen.setdefault((found[0], own.exercise), own)).points != own.points:
            raise _error(own, source, f"line {first.line} gives other points for this answer")
    return [
        replace(row, answers=[_decided(a, chosen.get((i, a.grade.name)), row) for a in row.answers])
        for i, row in enumerate(rows)
    ], others


def _decided(graded: Graded, decision: Decision | None, row: Row) -> Graded:
    if decision is None:
        return graded
    grade = replace(graded.grade, remark=decision.comment or graded.grade.remark)
    if decision.points is not None:
        is_its_own = (decision.digest(0), decision.digest(1)) == (_who(row), digest(grade.name))
        has_changed = is_its_own and decision.digest(2) != graded.answer
        doubts = (Unchecked(1, CHANGED),) * has_changed
        findings = grade.findings if decision.points < grade.max_score or has_changed else ()
        remark = decision.comment or "a person has marked this"
        grade = replace(
            grade,
            score=total([decision.points]),
            review=has_changed,
            findings=findings,
            unchecked=doubts,
            remark=remark,
        )
    return replace(
        graded,
        grade=grade,
        decided=decision.points,
        comment=decision.comment,
        automatic=graded.grade,
    )


def _who(row: Row) -> str:
    return digest(row.hand_in.id or row.name)


def review(rows: Sequence[Row], others: Sequence[Decision]) -> Iterator[Sequence[object]]:
    """What needs a person, and all that one has decided before."""
    yield COLUMNS
    for row in rows:
        for own in (a for a in row.answers if a.grade.review or a.automatic):
            first = own.automatic or own.grade
            reasons = [u.reason for u in (*own.grade.unchecked, *first.unchecked)]
            reasons += [
                f"line {f.line}: {f.message}" for f in first.findings if f.kind == "unreadable"
            ]
            key = f"v1-{_who(row)}-{digest(first.name)}-{own.answer}"
            points = "" if own.decided is None else total([own.decided])
            automatic, why = (
                "" if row.error else first.score,
                "; ".join([*dict.fromkeys(reasons)][:5]),
            )
            yield (
                row.name,
                first.name,
                automatic,
                why,
                points,
                own.comment,
                row.hand_in.id,
                first.max_score,
                key,
            )
    for other in others:
        points = "" if other.points is None else total([other.points])
        yield (
            other.student,
            other.exercise,
            "",
            "there is no such hand-in this time",
            points,
            other.comment,
            other.id,
            "",
            other.answer,
        )
