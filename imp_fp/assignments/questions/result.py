"""`result`: the final store or value of a program, or that it is stuck or diverges."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from imp_fp.assignments.definitions import Definitions
from imp_fp.assignments.questions.endings import (
    Comparer, Ending, Stated, as_text, endings, has_more_than_variables, stated,
)  # fmt: skip
from imp_fp.assignments.questions.question import Display, Formulas, Mark, Question, Written
from imp_fp.assignments.questions.work import question_about
from imp_fp.assignments.tables import ExerciseTable
from imp_fp.checking.budget import Budget
from imp_fp.checking.report import Fault
from imp_fp.checking.work import Unconfirmed
from imp_fp.core.config import EMPTY, SelfContained
from imp_fp.core.limits import LOOKAHEAD
from imp_fp.core.store import Store
from imp_fp.interfaces.language import Language
from imp_fp.running.job import Job


@dataclass(eq=False)
class Result(Question):
    keys = "program", "file", "set", "definitions"

    job: Job
    language: Language
    definitions: Definitions
    shown: Formulas
    ending: Ending

    @staticmethod
    def read(table: ExerciseTable) -> Result:
        job, key = table.job(strategy="normal"), "file" if "file" in table else "program"
        with table.at(key):
            first, *others = endings(job.language, job.settings, job.start, Budget.of(LOOKAHEAD, 0))
            comparer = Comparer(job.language, job.settings, Definitions(), Budget.of(None, 0))
        if "unknown" in (own.way for own in (first, *others)):
            raise table.refusal(
                key, "it has no answer: the run neither ends nor repeats itself within the limit"
            )
        if not all(other.way == first.way and comparer.are_alike(first, other) for other in others):
            raise table.refusal(key, "it has no one answer: the program can end in several ways")
        return Result(job, job.language, table.definitions(), question_about(job, table), first)

    def asked(self) -> Sequence[tuple[str, Display | None]]:
        return [('Give only the result, or write "stuck" or "diverges", for', self.shown)]

    def solution(self) -> Display:
        text = self.ending.shown(self.language)
        return Formulas([text], self.shown.keywords) if self.ending.way == "done" else text

    def mark(self, written: Written) -> Mark:
        comparer = Comparer(self.language, self.job.settings, self.definitions, written.budget)
        rows = [row for row in written.texts() if not row.endswith(":")]
        ours = "".join(self.ending.shown(self.language).split())
        try:
            claims = [stated(join(rows), self._first_store) for join in (" ".join, as_text)]
            claim = next((own for own in claims if own.term is None), claims[0])
            verdict = (
                True
                if "".join("".join(rows).split()) == ours
                else self._is_right(claim, comparer, len(rows))
            )
        except Unconfirmed as limit:
            verdict = str(limit)
        if isinstance(verdict, str):
            return Mark(0).doubted(written.line, verdict)
        answer = (
            f"it {'gives' if self.ending.way == 'done' else ''} {self.ending.shown(self.language)}"
        )
        wrong = Fault(written.line, "wrong", "this is not the result", "", " ".join(answer.split()))
        mark = Mark(1) if verdict else Mark(0, (wrong.finding(written.feedback),))
        return mark.with_unseen(written)

    @property
    def _first_store(self) -> Store:
        start = self.job.start
        σ = (
            start.term_and_store()[1]
            if isinstance(start, SelfContained)
            else getattr(start, "store", None)
        )
        return σ or EMPTY

    def _is_right(self, claim: Stated, comparer: Comparer, rows: int) -> bool | str:
        """Or why we cannot tell."""
        ending, unreadable = self.ending, "this could not be read as one result"
        if claim.way != "done":
            is_near = {claim.way, ending.way} == {"stuck", "aborts"}
            return (
                "to abort and to be stuck may be one thing in this course"
                if is_near
                else claim.way == ending.way
            )
        fits = None if claim.term is None else comparer.term_fits(claim.term, ending)
        if claim.term is not None and (
            fits is None or (not fits and self._may_be_words(claim.term, rows))
        ):
            return unreadable
        if ending.way != "done" or fits is False:
            return False
        if claim.values is None:
            return bool(fits)
        if ending.store is None or has_more_than_variables(ending.store):
            return unreadable
        if comparer.differing(claim.values, ending.store):
            return False
        left_out = {x: v for x, v in ending.store.items() if x not in claim.values}
        lacking = comparer.differing(left_out, EMPTY)
        if lacking and all(self._first_store.get(x) == left_out[x] for x in lacking):
            return "this leaves out variables that the program does not change"
        return not lacking and (ending.term is None or bool(fits))

    def _may_be_words(self, text: str, rows: int) -> bool:
        """As a remark that parses as variables is, or a second result on the next line."""
        terms = [
            term
            for parsed in self.language.readings(self.definitions.expanded(text))
            if (term := parsed.value_or(None))
        ]
        known = {*self.language.free_names(self.job.start)}
        return (
            rows > 1
            or self.ending.term is None
            or any({*self.language.free_names(t)} - known for t in terms)
        )
