"""`trace`, `tree` and `step`: written work, which the checker marks line by line."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Final, Literal, TypeAlias, get_args

from imp_fp.assignments.questions import shares
from imp_fp.assignments.questions.examples import programs_for
from imp_fp.assignments.questions.models import MAX_ANSWER, model_answer, nodes_of
from imp_fp.assignments.definitions import Definitions, as_shown
from imp_fp.assignments.questions.question import (
    Display,
    Drawn,
    Formulas,
    Mark,
    Question,
    Schemas,
    Written,
)
from imp_fp.assignments.tables import ExerciseTable
from imp_fp.checking.claims.sides import names_in
from imp_fp.checking.marking import Marking, marked, start_of, symbols_of
from imp_fp.checking.report import Feedback, Finding, Requirement, Unchecked
from imp_fp.checking.task import Task
from imp_fp.checking.work import Piece, Run
from imp_fp.core.derivation import Derivation
from imp_fp.core.limits import LOOKAHEAD
from imp_fp.core.printing import brief
from imp_fp.core.small.trace import Trace
from imp_fp.core.terms import Term, nodes
from imp_fp.core.config import SelfContained
from imp_fp.core.sheets import Schema
from imp_fp.checking.verdicts.judging import is_finding
from imp_fp.interfaces.for_command import Unfit
from imp_fp.interfaces.language import Language
from imp_fp.rendering.building import document
from imp_fp.rendering.document import Fit, Sheet, Table
from imp_fp.running.job import Job

Form: TypeAlias = Literal["trace", "tree", "step"]

_ASKED: Final = {
    "trace": "Give every step of the run that starts from",
    "tree": "Give the big-step derivation for",
    "step": "Give the derivation of one small step, with its premises, from",
}
_EXAMPLES: Final = {"trace": "a run", "tree": "a derivation", "step": "the derivation of a step"}
_REQUIRED: Final[dict[str, Requirement | None]] = {
    "trace": "every-step",
    "tree": "big-step",
    "step": None,
}
_WITHDRAWN: Final = re.compile(
    r"(?i)\b(?:wrong|ignore|incorrect|mistake|scratch|disregard|attempt|first "
    r"try|correct(?:ed|ion)?)\b"
)
_PICTURE: Final = re.compile(r"\\includegraphics|!\[|<img ")
_UNKNOWN_NAME: Final = "no rule has this name, and it may be short for the right one"
_UNCONFIRMED: Final = "the checker reached a limit here, so this line may be right"


@dataclass(eq=False)
class Work(Question):
    keys = "program", "file", "set", "require", "steps", "definitions", "relation"

    form: Form
    job: Job
    language: Language
    model: Trace[Term] | Derivation
    require: Collection[Requirement]
    steps: int | None
    """Of a trace: how many are asked for, if not all."""
    definitions: Definitions
    shown: Formulas

    @staticmethod
    def read(table: ExerciseTable) -> Work:
        form: Form = next(own for own in get_args(Form) if own == table.ask)
        job, known, steps = table.job(), get_args(Requirement), table.table.get("steps")
        if "steps" in table and (
            form != "trace" or type(steps) is not int or not 0 < steps <= MAX_ANSWER
        ):
            raise table.refusal(
                "steps", f"`steps` goes with a trace, and is a number from 1 to {MAX_ANSWER}"
            )
        with table.at("file" if "file" in table else "program"):
            model = model_answer(job, form, steps)
        asked = [table.file.one_of("require", r, known) for r in table.several("require")]
        for other in {*asked} - {"rule-names", _REQUIRED[form]}:
            raise table.refusal("require", f"no {form} can meet the requirement {other}")
        if form == "tree" and job.language.has_own_grammar and isinstance(model, Derivation):
            job = (
                replace(job, start=model.conclusion.source)
                if isinstance(model.conclusion.source, Term)
                else job
            )
        require = tuple(r for r in known if r in asked)
        return Work(
            form,
            job,
            job.language,
            model,
            require,
            steps,
            table.definitions(),
            question_about(job, table),
        )

    def asked(self) -> Sequence[tuple[str, Display | None]]:
        is_free = self.job.settings.get("strategy") == "full" and self.form != "tree"
        first = "the first step" if self.steps == 1 else f"the first {self.steps} steps"
        sentences = [
            *["Name each rule that you use."] * ("rule-names" in self.require),
            *["Reduce in any order."] * is_free,
            f"Give {first} of the run that starts from" if self.steps else _ASKED[self.form],
        ]
        return [(" ".join(sentences), self.shown)]

    def solution(self) -> Display:
        return Drawn(self.model, self.language.notation, self.language.has_own_grammar)

    def example(self, sheet: Sequence[Question]) -> tuple[str, Display] | None:
        starts = [other.job.start for other in sheet if isinstance(other, Work)]
        for start in programs_for(self.language, self.form != "tree", starts):
            with suppress(Unfit):  # a teacher's own rules may give it no answer
                shown = replace(self, model=model_answer(replace(self.job, start=start), self.form))
                return _EXAMPLES[self.form], shown.solution()
        return None

    def rules_used(self) -> Schemas:
        if isinstance(self.model, Derivation):
            names = {node.rule for node in nodes_of(self.model)}
        else:
            names = {rule for move in self.model.moves() for rule in move.rules}
        sheet = self.language.sheet(self.job.settings, self.form == "tree")
        shown = document(
            replace(sheet, rules=tuple(r for r in sheet.rules if r.name in names)),
            Fit(),
            self.language.notation,
        )
        assert isinstance(shown.body, Sheet)
        rules = (
            Schema(rule.names[1], tuple(rule.conditions), rule.conclusion)
            for rule in shown.body.rules
        )
        return Schemas([*rules], shown.keywords, self.language.notation)

    def symbols(self) -> tuple[re.Pattern[str], frozenset[str]]:
        return symbols_of(self._task("hint", False), self.language)

    def _task(self, feedback: Feedback, find: bool) -> Task:
        require = {own for own in (_REQUIRED[self.form], *self.require) if own}
        form, definitions = (
            "trace" if self.form == "trace" else "derivation",
            tuple(self.definitions.lines),
        )
        return Task(
            form,
            self.job.start,
            feedback,
            LOOKAHEAD,
            require,
            find=find,
            steps=self.steps,
            definitions=definitions,
        )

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
        remarks = (row for row in written.page.rows if _WITHDRAWN.search(row.text))
        if (
            mark.findings
            and (marking.plan.answers[1:] or marking.report.ignored)
            and (remark := next(remarks, None))
        ):
            return mark.doubted(remark.line, "these words may take a part of the work back")
        if self.form == "step" and mark.findings and marking.plan.answers[1:]:
            why = "these judgements may be one derivation, with no bar and no indentation"
            return mark.doubted(marking.plan.answers[1].line, why)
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
        report, answers = marking.report, marking.plan.answers
        if self.form == "step" and answers and answers[0].form != "one-step":
            other = Finding(
                answers[0].line,
                "unfinished",
                "the exercise asks for the derivation of one small step",
            )
            return Mark(0, (*report.findings, other), report.unchecked)
        share, doubts = shares.share(self.model, marking)
        unsure = (
            Unchecked(f.line, _UNKNOWN_NAME if f.kind == "rule" else _UNCONFIRMED)
            for f in marking.unconfirmed[:1]
        )
        others = (
            *report.unchecked,
            *doubts,
            *unsure,
            *self._misread(marking),
            *_other_readings(marking),
        )
        return Mark(share, report.findings, others)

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


def _other_readings(marking: Marking) -> Iterator[Unchecked]:
    """Wrong work may be right by other rules, or stand beside a right attempt."""
    report, plan = marking.report, marking.plan
    if report.right_under:
        settings = ", ".join(f"{name} = {value}" for name, value in report.right_under.items())
        yield Unchecked(
            report.findings[0].line, f"this follows other rules: it is right under {settings}"
        )
    attempts = [answer for answer in plan.answers if marking.rules.same(answer.first, plan.start)]
    right = [
        own for own in attempts if not any(is_finding(marking.judge(claim)) for claim in own.claims)
    ]
    if right and len(right) < len(attempts) and not any(own.many_step_arrows for own in right):
        yield Unchecked(
            right[0].line,
            "this attempt is right and another is not, and we cannot tell which counts",
        )


def _terms(piece: Piece) -> Iterator[tuple[int, Term]]:
    if isinstance(piece, Run):
        return ((entry.line, entry.side.point().term) for entry in piece.entries if entry.side)
    judged = ((node.line, node.judgement) for node, _ in piece.walk() if node.judgement)
    return ((line, side.point().term) for line, judgement in judged for side in judgement[::2])


def question_about(job: Job, table: ExerciseTable) -> Formulas:
    """Its first configuration, with the functions that it may call. Its definitions stay folded."""
    language, definitions = job.language, table.definitions(inline=False)
    if isinstance(job.start, SelfContained):
        texts, keywords = (
            [str(job.start)],
            {word for node in nodes(job.start) for word in node.keywords},
        )
    else:
        shown = document(job.small.trace(job.start, fuel=0), Fit(), language.notation)
        assert isinstance(shown.body, Table)
        (row,) = shown.body.rows
        texts, keywords = [*filter(None, [shown.definitions, row.cell.text])], shown.keywords
    if definitions.texts and "program" in table:
        term, σ = as_shown(table.table["program"]), getattr(job.start, "store", None)
        if σ is not None or "set" not in table:
            texts[-1] = (
                term
                if σ is None
                else language.notation.of_config(term, language.notation.of_store(σ))
            )
        texts.insert(0, "\n".join(definitions.lines))
    return Formulas(texts, keywords)
