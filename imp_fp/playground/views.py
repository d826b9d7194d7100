"""What the page shows. `answer` is all that it calls."""

from __future__ import annotations

import json
from collections.abc import Callable
from dataclasses import asdict, dataclass, replace
from html import escape
from typing import Final, get_args

from imp_fp.running import summaries
from imp_fp.checking import checker
from imp_fp.core.limits import LOOKAHEAD
from imp_fp.checking.report import Finding, Requirement, Unchecked
from imp_fp.checking.task import Task
from imp_fp.core.numerals import count, show_value
from imp_fp.running.job import Job
from imp_fp.interfaces.for_command import Unfit
from imp_fp.playground import stepper
from imp_fp.playground.pictures import html_of, text_of
from imp_fp.playground.request import CONFIGURATIONS, JUDGEMENTS, SHOWN, STEPS, Request
from imp_fp.parsing.errors import ParseError
from imp_fp.rendering.document import CannotRender
from imp_fp.running.languages import ExtensionError
from imp_fp.rendering.legend import InFull
from imp_fp.rendering.tex import prose


IN_AN_EXERCISE: Final = ("check", "rules")
"""The views that do not solve it."""
_QUESTIONS: Final = {
    "every-step": "Give every small step{} of the run that starts from:",
    "big-step": "Give the big-step derivation{} for:",
    "": "Give a trace or a derivation{} that starts from:",
}


@dataclass(frozen=True)
class View:
    html: str
    latex: str = ""
    dot: str = ""
    """A graph, for the page to have drawn."""


def answer(fields: str, own: str = '{"courses": {}, "extensions": {}}') -> str:
    """From a link's fields and the site's own files to a `View` or an error, all as JSON."""
    request = Request(json.loads(fields), **json.loads(own))
    shown: dict[str, str] = {}
    try:
        name = request.chosen("view", VIEWS) or "result"
        if request.is_exercise:
            shown["question"] = _question(request)
            name = name if name in IN_AN_EXERCISE else IN_AN_EXERCISE[0]
        shown |= asdict(VIEWS[name](request))
    except Unfit as unfit:
        if isinstance(problem := unfit.problem, ParseError):
            is_a_file = problem.source in request.courses.values()
            shown["error"] = str(problem if is_a_file else replace(problem, source="program"))
        else:
            shown["error"] = problem.replace("--set ", "in the first store, ")
    except (CannotRender, ExtensionError) as why:
        shown["error"] = str(why)
    return json.dumps(shown)


def _question(request: Request) -> str:
    if not request.text("program").strip():
        return f"<p>{escape(request.text('question'))}</p>"
    job = request.job()
    start = InFull(job.language.notation, False)(job.start)
    asked = request.several("require", get_args(Requirement))
    usual = next(text for name, text in _QUESTIONS.items() if name in asked or not name)
    names = ", with the names of the rules," * ("rule-names" in asked)
    wording = request.text("question") or usual.format(names)
    return f"<p>{escape(wording)}</p><pre>{escape(start)}</pre>"


def _note(text: object) -> str:
    return f'<p class="note">{escape(str(text))}</p>'


def _result(request: Request) -> View:
    jobs = request.jobs()
    ends = [summaries.by_small_steps(job, STEPS, None) for job in jobs]
    html = "".join(map(_ending, jobs, ends))
    job, steps = jobs[-1], ends[-1].steps or 0
    run = job.small.trace(job.start, fuel=min(steps, SHOWN))
    html += _note(f"The first {SHOWN} steps:") if steps > SHOWN else ""
    try:
        return View(
            html + html_of(run, job.language, request.columns), text_of(run, "latex", job.language)
        )
    except CannotRender as why:
        return View(html + _note(why))


def _ending(job: Job, end: summaries.Summary) -> str:
    names = job.names_of(end.term) if end.done and end.term else ()
    result = end.result(job.language, False) if end.done else str(end.outcome)
    printed = f"; it printed {', '.join(map(show_value, end.output))}" if end.output else ""
    return (
        f'<p class="verdict {"good" if end.done else "bad"}">'
        f"{escape(' = '.join([result, *names]))}</p>"
        + _note(f"after {count(end.steps or 0, 'step')}{printed}")
    )


def _steps(request: Request) -> View:
    return View(*stepper.shown(request.job(), request.text("path"), request.columns))


def _tree(request: Request) -> View:
    job = request.job()
    result = job.big.derive(job.start, JUDGEMENTS, JUDGEMENTS, None)
    if (tree := result.value_or(None)) is None:
        return View(_note(f"There is no big-step tree to show. It is {result.failure()}."))
    return View(html_of(tree, job.language, request.columns), text_of(tree, "latex", job.language))


def _graph(request: Request) -> View:
    job = request.job("full")
    graph = job.small.explore(job.start, limit=CONFIGURATIONS)
    size = f"{count(len(graph.nodes), 'configuration')}, {count(len(graph.outcomes), 'outcome')}"
    latex, dot = (text_of(graph, format, job.language) for format in ("latex", "dot"))
    return View(_note(f"{size}; {graph.reason}" if graph.reason else size), latex, dot)


def _rules(request: Request) -> View:
    language, settings = request.rules("full")
    core = not request.fields.get("every")
    sheets = [language.sheet(settings, big, core) for big in (False, True)]
    return View(
        "".join(html_of(sheet, language, request.columns) for sheet in sheets),
        "".join(text_of(sheet, "latex", language) for sheet in sheets),
    )


def _check(request: Request) -> View:
    if not (work := request.text("work")).strip():
        return View(
            _note("Write a trace or a derivation, in plain text or LaTeX, and press Check.")
        )
    language, settings = request.rules("full")
    start = request.job().start if request.fields.get("program", "").strip() else None
    asked = request.several("require", get_args(Requirement))
    require = [name for name in get_args(Requirement) if name in asked]
    task = Task("auto", start, "hint", LOOKAHEAD, require, "")
    marked = checker.mark(task, language, settings, work)
    if (report := marked.value_or(None)) is None:
        raise Unfit(str(replace(marked.failure(), source="work")))
    verdict = "Right" if report.ok else count(len(report.findings), "finding")
    lines = work.splitlines()
    remarks: list[Finding | Unchecked] = [*report.findings, *report.unchecked]
    findings = "".join(
        f"<li>{escape(str(f))}<pre>{escape(''.join(lines[f.line - 1 : f.line]))}</pre></li>"
        for f in remarks
    )
    return View(
        f'<p class="verdict {"good" if report.ok else "bad"}">{verdict}</p>'
        + (_note(f"Read as {report.shown}.") if report.shown else "")
        + f'<ul class="findings">{findings}</ul>',
        "".join(f"{prose(str(line))}\\par\n" for line in (verdict, *remarks)),
    )


VIEWS: Final[dict[str, Callable[[Request], View]]] = {
    "result": _result,
    "steps": _steps,
    "tree": _tree,
    "graph": _graph,
    "rules": _rules,
    "check": _check,
}
