"""`trace` and `tree`: written work, which the checker marks line by line."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Final, Literal, TypeAlias, get_args

from imp_fp.assignments.questions import shares
from imp_fp.assignments.questions.examples import programs_for
from imp_fp.assignments.questions.models import model_answer, nodes_of
from imp_fp.assignments.questions.question import Display, Drawn, Formulas, Mark, Question, Written
from imp_fp.assignments.tables import ExerciseTable
from imp_fp.checking.claims.sides import names_in
from imp_fp.checking.marking import Marking, marked, start_of, symbols_of
from imp_fp.checking.report import Feedback, Requirement, Unchecked
from imp_fp.checking.task import Task
from imp_fp.checking.work import Piece, Run
from imp_fp.core.derivation import Derivation
from imp_fp.core.limits import LOOKAHEAD
from imp_fp.core.printing import brief
from imp_fp.core.small.trace import Trace
from imp_fp.core.terms import Term
from imp_fp.interfaces.for_command import Unfit
from imp_fp.interfaces.language import Language
from imp_fp.rendering.building import document
from imp_fp.rendering.document import Fit, Table
from imp_fp.running.job import Job

Form: TypeAlias = Literal["trace", "tree"]

_PICTURE: Final = re.compile(r"\\includegraphics|!\[|<img ")
_UNCONFIRMED: Final = "the checker reached a limit here, so this line may be right"


@dataclass(eq=False)
class Work(Question):
    keys = "program", "file", "set", "require"

    form: Form
    job: Job
    language: Language
    model: Trace[Term] | Derivation
    require: Collection[Requirement]

    @staticmethod
    def read(table: ExerciseTable) -> Work:
        form: Form = "trace" if table.ask == "trace" else "tree"
        job, known = table.job(), get_args(Requirement)
        with table.at("file" if "file" in table else "program"):
            model = model_answer(job, form)
        asked = [table.file.one_of("require", r, known) for r in table.several("require")]
        if (other := "big-step" if form == "trace" else "every-step") in asked:
            raise table.refusal("require", f"no {form} can meet the requirement {other}")
        return Work(form, job, job.language, model, tuple(r for r in known if r in asked))

    def asked(self) -> Sequence[tuple[str, Display | None]]:
        is_free = self.job.settings.get("strategy") == "full" and self.form == "trace"
        sentences = [
            *["Name each rule that you use."] * ("rule-names" in self.require),
            *["Reduce in any order."] * is_free,
            "Give every step of the run that starts from"
            if self.form == "trace"
            else "Give the big-step derivation for",
        ]
        is_of_a_file = self.language.has_own_grammar and isinstance(self.model, Derivation)
        start = (
            Formulas([str(self.model.conclusion.source)])
            if is_of_a_file and isinstance(self.model, Derivation)
            else first_configuration(self.job)
        )
        return [(" ".join(sentences), start)]

    def solution(self) -> Display:
        return Drawn(self.model, self.language.notation, self.language.has_own_grammar)

    def example(self, sheet: Sequence[Question]) -> tuple[str, Display] | None:
        starts = [other.job.start for other in sheet if isinstance(other, Work)]
        for start in programs_for(self.job, self.form == "trace", starts):
            with suppress(Unfit):  # a teacher's own rules may give it no answer
                shown = replace(self, model=model_answer(replace(self.job, start=start), self.form))
                return "a run" if self.form == "trace" else "a derivation", shown.solution()
        return None

    def rules_used(self) -> Collection[str]:
        if isinstance(self.model, Derivation):
            return {node.rule for node in nodes_of(self.model)}
        return {rule for move in self.model.moves() for rule in move.rules}

    def symbols(self) -> tuple[re.Pattern[str], frozenset[str]]:
        return symbols_of(self._task("hint", False), self.language)

    def _task(self, feedback: Feedback, find: bool) -> Task:
        require: set[Requirement] = {"every-step" if self.form == "trace" else "big-step"}
        form = "trace" if self.form == "trace" else "derivation"
        return Task(form, self.job.start, feedback, LOOKAHEAD, {*require, *self.require}, find=find)

    def marking(self, written: Written, find: bool = False) -> Marking:
        task = self._task(written.feedback, find)
        return marked(
            task, self.language, self.job.settings, written.page, written.length, written.budget
        )

    def mark(self, written: Written) -> Mark:
        marking = self.marking(written)
        mark = self.scored(marking)
        if not marking.plan.answers:
            findings = tuple(replace(f, line=max(f.line, written.line)) for f in mark.findings)
            return replace(mark, findings=findings).doubted(
                written.line, "this place holds no work that could be read"
            )
        if any(finding.kind == "unfinished" for finding in mark.findings):
            words = {row.line for row in written.page.rows if " " in row.text} & {
                *marking.report.ignored
            }
            later = [n for n in words if n > marking.plan.answers[0].line]
            if later or any(_PICTURE.search(text) for _, text in written.lines):
                why = "the rest of the answer may be in words or in a picture"
                return mark.doubted(min(later, default=written.line), why)
        return mark

    def scored(self, marking: Marking) -> Mark:
        share, doubts = shares.share(self.model, marking)
        unconfirmed = (Unchecked(fault.line, _UNCONFIRMED) for fault in marking.unconfirmed[:1])
        report = marking.report
        return Mark(
            share,
            report.findings,
            (*report.unchecked, *doubts, *unconfirmed, *self._misread(marking)),
        )

    def _misread(self, marking: Marking) -> Iterator[Unchecked]:
        """In `→ y done`, a remark parses as a part of the term. So may a bullet."""
        start = start_of(self._task("hint", False), self.language)
        if start is None or not marking.report.findings:
            return
        own = names_in(start.term)
        for answer in marking.plan.answers:
            above: set[str] = set()
            for line, term in _terms(answer.piece):
                if new := {*self.language.free_names(term)} - own - above:
                    word = brief(min(new), 40)
                    yield Unchecked(line, f"`{word}` is new here, and may be no part of the term")
                    break
                above = names_in(term)


def _terms(piece: Piece) -> Iterator[tuple[int, Term]]:
    if isinstance(piece, Run):
        return ((entry.line, entry.side.point().term) for entry in piece.entries if entry.side)
    judged = ((node.line, node.judgement) for node, _ in piece.walk() if node.judgement)
    return ((line, side.point().term) for line, judgement in judged for side in judgement[::2])


def first_configuration(job: Job) -> Formulas:
    """With the functions that it may call."""
    shown = document(job.small.trace(job.start, fuel=0), Fit(), job.language.notation)
    assert isinstance(shown.body, Table)
    (row,) = shown.body.rows
    return Formulas([*filter(None, [shown.definitions, row.cell.text])], shown.keywords)
