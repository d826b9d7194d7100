"""The tab "Check my work": a trace, a derivation, or the rules that a link asks for."""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from html import escape
from typing import Final, TypeAlias, get_args

from imp_fp.assignments.questions.examples import programs_for
from imp_fp.assignments.questions.models import model_answer
from imp_fp.assignments.questions.question import Written
from imp_fp.assignments.questions.rules import Rules
from imp_fp.checking import checker
from imp_fp.checking.budget import Budget
from imp_fp.checking.page import files
from imp_fp.checking.page.rows import TooMuch
from imp_fp.checking.report import Feedback, Finding, Requirement, Unchecked
from imp_fp.checking.task import Task
from imp_fp.core.limits import LOOKAHEAD
from imp_fp.core.numerals import count
from imp_fp.interfaces.for_command import Unfit
from imp_fp.interfaces.language import Language
from imp_fp.playground.pictures import note, text_of, words
from imp_fp.playground.request import Request, from_rules
from imp_fp.rendering.tex import prose
from imp_fp.running.job import Job

Shown: TypeAlias = tuple[str, str, dict[str, list[int]]]
"""As HTML and as LaTeX, with the lines to point out."""
_DOUBLE_ARROW: Final = re.compile(r"(?<!=)=>|⇒")


def shown(request: Request) -> Shown:
    work = request.text("work")
    if request.to_write:
        question = _question(request.rules_text, (*request.to_write,))
        if not work.strip():
            return note("Write your rules as the Rules tab shows them, and press Check."), "", {}
        return _of_rules(question, work, _feedback(request, []))
    if not work.strip():
        asked = note("Write a trace or a derivation, in plain text or LaTeX, and press Check.")
        return asked + _samples(request), "", {}
    language, settings = request.rules("full")
    start = request.job().start if request.fields.get("program", "").strip() else None
    named = request.several("require", get_args(Requirement))
    require = [name for name in get_args(Requirement) if name in named]
    task = Task("auto", start, _feedback(request, require), LOOKAHEAD, require, "")
    marked = checker.mark(task, language, settings, work)
    if (report := marked.value_or(None)) is None:
        raise Unfit(str(replace(marked.failure(), source="work")))
    if report.findings and (arrow := _DOUBLE_ARROW.search(work)):
        as_big = checker.mark(task, language, settings, _DOUBLE_ARROW.sub("⇓", work))
        if as_big.map(lambda own: own.ok).value_or(False):
            why = f"this is right if `{arrow[0]}` is a big step, which is written `==>` or `⇓` here"
            return _verdict(work, [], [Unchecked(work.count("\n", 0, arrow.start()) + 1, why)], "")
    read = f"Read as {report.shown}." if report.shown else ""
    return _verdict(work, report.findings, report.unchecked, read)


def given(request: Request) -> Language:
    """Without the rules to write, and those that would give them away."""
    question = _question(request.rules_text, (*request.to_write,))
    return from_rules(question.starter([question]))


def _feedback(request: Request, require: Sequence[Requirement]) -> Feedback:
    """A hint names the rule of a step, so there is none where the student is to name it."""
    is_where = request.chosen("feedback", ["where", "hint"]) == "where" or "rule-names" in require
    return "where" if is_where else "hint"


def _verdict(
    work: str, findings: Sequence[Finding], unchecked: Sequence[Unchecked], remark: str
) -> Shown:
    if findings:
        kind, verdict = "bad", count(len(findings), "finding")
    elif unchecked:
        kind, verdict = "unsure", f"Not sure: {count(len(unchecked), 'line')} not checked"
    else:
        kind, verdict = "good", "Right"
    lines = work.splitlines()
    remarks: list[Finding | Unchecked] = [*findings, *unchecked]
    items = "".join(
        f"<li>{words(own)}<pre>{escape(''.join(lines[own.line - 1 : own.line]))}</pre></li>"
        for own in remarks
    )
    return (
        f'<p class="verdict {kind}">{verdict}</p>{note(remark) * bool(remark)}'
        f'<ul class="findings">{items}</ul>',
        "".join(f"{prose(str(line))}\\par\n" for line in (verdict, *remarks)),
        {"work": [own.line for own in remarks]},
    )


def _samples(request: Request) -> str:
    """In the language and the course of the page, about another program than its own."""
    language, settings = request.rules("normal")
    asked, html = [], ""
    with suppress(Unfit):
        asked = [job.start for job in request.jobs()]
    for ask, format, what in ("trace", "text", "a trace"), ("tree", "outline", "a derivation"):
        if ("small step" if ask == "trace" else "big step") in language.lacks:
            continue
        for start in programs_for(language, ask == "trace", asked):
            with suppress(Unfit):
                model = model_answer(Job(language, settings, start, lambda _: ()), ask)
                sample = escape(
                    re.sub(" +# redex: .*", "", text_of(model, format, language)).rstrip()
                )
                html += f'{note(f"This is how to write {what}:")}<pre class="sample">{sample}</pre>'
                break
    return html


@lru_cache(maxsize=4)
def _question(text: str, names: tuple[str, ...]) -> Rules:
    """Remembered, since it takes long to choose its programs."""
    if not text:
        raise Unfit("rules can be asked for only in a language from the rules editor")
    language = from_rules(text)
    for name in (name for name in names if name not in language.rule_names()):
        raise Unfit(f"there is no rule named `{name}`")
    model = language.definition
    return Rules(language, [plan for plan in model.plans if plan.rule.name in names], [model], ())


def _of_rules(question: Rules, work: str, feedback: Feedback) -> Shown:
    try:
        file = files.opened(work)
        page = files.read(file, "", *question.symbols())
    except TooMuch as refusal:
        raise Unfit(refusal.reason) from None
    budget = Budget.of(LOOKAHEAD, len(work))
    mark = question.mark(Written(1, file.lines, page, budget, feedback, len(work)))
    return _verdict(work, mark.findings, mark.doubts, mark.remark)
