"""What the page shows. `answer` is all that it calls."""

from __future__ import annotations

import json
from collections.abc import Callable
from dataclasses import asdict, dataclass, field, replace
from toolz import unique
from html import escape
from itertools import islice
from imp_fp.core.small.steps import steps as steps_from
from imp_fp.core.small.trace import Trace
from imp_fp.core.terms import Term
from typing import Final, get_args

from imp_fp.running import summaries
from imp_fp.checking.report import Requirement
from imp_fp.core.numerals import count, show_value
from imp_fp.running.job import Job
from imp_fp.interfaces.for_command import Unfit
from imp_fp.playground import stepper
from imp_fp.playground.pictures import html_of, note, text_of, with_typeset_edges
from imp_fp.playground.request import CONFIGURATIONS, JUDGEMENTS, SHOWN, STEPS, Request
from imp_fp.parsing.errors import ParseError
from imp_fp.rendering.document import CannotRender
from imp_fp.running.languages import ExtensionError
from imp_fp.rendering.legend import InFull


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
    lines: dict[str, list[int]] = field(default_factory=dict)
    """Those to point out in each editor."""
    dot: str = ""
    """A graph, for the page to have drawn."""


def answer(fields: str, own: str = '{"courses": {}, "extensions": {}}') -> str:
    """From a link's fields and the site's own files to a `View` or an error, all as JSON."""
    request = Request(json.loads(fields), **json.loads(own))
    shown: dict[str, object] = {}
    try:
        if "ask" in request.fields:
            return json.dumps(_asked(request))
        name = request.chosen("view", VIEWS) or "result"
        if request.is_exercise:
            shown["question"] = _question(request)
            name = name if name in IN_AN_EXERCISE else IN_AN_EXERCISE[0]
        shown |= asdict(VIEWS[name](request))
    except Unfit as unfit:
        if isinstance(problem := unfit.problem, ParseError):
            is_a_file = problem.source in ("rules", *request.courses.values())
            shown["error"] = str(problem if is_a_file else replace(problem, source="program"))
            shown["lines"] = {problem.source if is_a_file else "program": [problem.line]}
        else:
            shown["error"] = problem.replace("--set ", "in the first store, ")
    except (CannotRender, ExtensionError) as why:
        shown["error"] = str(why)
    return json.dumps(shown)


def _asked(request: Request) -> dict[str, str]:
    """What a click asks for, beside the view: the rules as text, or one rule of a step."""
    from imp_fp.playground import rules  # here, so that the page starts quickly

    if request.chosen("ask", ["text", "rule"]) == "text":
        return {"rules": rules.as_text(request)}
    return {"html": rules.in_a_step(request)}


def _question(request: Request) -> str:
    if request.text("write"):
        usual = f"Write the rules that are missing: {request.text('write')}."
        return f"<p>{escape(request.text('question') or usual)}</p>"
    if not request.text("program").strip():
        return f"<p>{escape(request.text('question'))}</p>"
    job = request.job()
    start = InFull(job.language.notation, False)(job.start)
    asked = request.several("require", get_args(Requirement))
    usual = next(text for name, text in _QUESTIONS.items() if name in asked or not name)
    names = ", with the names of the rules," * ("rule-names" in asked)
    wording = request.text("question") or usual.format(names)
    return f"<p>{escape(wording)}</p><pre>{escape(start)}</pre>"


def _result(request: Request) -> View:
    jobs = request.jobs()
    if "small step" in jobs[-1].language.lacks:
        return _tree(request)
    ends = [summaries.by_small_steps(job, STEPS, None) for job in jobs]
    html = "".join(map(_ending, jobs, ends))
    job, steps = jobs[-1], ends[-1].steps or 0
    run = job.small.trace(job.start, fuel=min(steps, SHOWN))
    html += _other_outcomes(job, run)
    html += note(f"The first {SHOWN} steps:") if steps > SHOWN else ""
    try:
        return View(
            html + html_of(run, job.language, request.columns), text_of(run, "latex", job.language)
        )
    except CannotRender as why:
        return View(html + note(why))


def _other_outcomes(job: Job, run: Trace[Term]) -> str:
    """Of a run that had a choice."""
    if not any([*islice(steps_from(job.small, config), 2)][1:] for config in run):
        return ""
    graph = job.small.explore(job.start, limit=CONFIGURATIONS)
    if len(graph.outcomes) > 1:
        many = f"{'at least ' * bool(graph.reason)}{len(graph.outcomes)}"
        return note(f"This is one of {many} outcomes. The Graph tab shows the others.")
    return note("This run had a choice of steps, and others may end differently.") * bool(
        graph.reason
    )


def _ending(job: Job, end: summaries.Summary) -> str:
    names = job.names_of(end.term) if end.done and end.term else ()
    result = end.result(job.language, False) if end.done else str(end.outcome)
    printed = f"; it printed {', '.join(map(show_value, end.output))}" if end.output else ""
    return (
        f'<p class="verdict {"good" if end.done else "bad"}">'
        f"{escape(' = '.join([result, *names]))}</p>"
        + note(f"after {count(end.steps or 0, 'step')}{printed}")
    )


def _steps(request: Request) -> View:
    return View(*stepper.shown(request.job(), request.text("path"), request.columns))


def _tree(request: Request) -> View:
    job = request.job()
    if "big step" in job.language.lacks:
        return View(note("These rules declare no big step."))
    result = job.big.derive(job.start, JUDGEMENTS, JUDGEMENTS, None)
    if (tree := result.value_or(None)) is None:
        why = note(f"There is no big-step tree to show ({result.failure()}).")
        hint = "Under another strategy, which you can pick in Settings, it may have one."
        return View(why + note(hint) * ("strategy" in job.language.choices))
    return View(html_of(tree, job.language, request.columns), text_of(tree, "latex", job.language))


def _graph(request: Request) -> View:
    job = request.job("full")
    graph = job.small.explore(job.start, limit=CONFIGURATIONS)
    size, ends = count(len(graph.nodes), "configuration"), count(len(graph.outcomes), "outcome")
    if graph.reason:
        ends = f"{ends + ' so far' if graph.outcomes else 'no end reached yet'}; {graph.reason}"
    latex, dot = (text_of(graph, format, job.language) for format in ("latex", "dot"))
    return View(note(f"{size}, {ends}"), latex, dot=with_typeset_edges(dot, job.language))


def _rules(request: Request) -> View:
    language, settings = request.rules("full")
    core = not request.fields.get("every")
    if request.is_exercise and request.to_write:
        from imp_fp.playground import marking  # here, so that the page starts quickly

        language = marking.given(request)
    sheets = [*unique(language.sheet(settings, big, core) for big in (False, True))]
    return View(
        "".join(html_of(sheet, language, request.columns) for sheet in sheets),
        "".join(text_of(sheet, "latex", language) for sheet in sheets),
    )


def _check(request: Request) -> View:
    from imp_fp.playground import marking  # here, so that the page starts quickly

    return View(*marking.shown(request))


VIEWS: Final[dict[str, Callable[[Request], View]]] = {
    "result": _result,
    "steps": _steps,
    "tree": _tree,
    "graph": _graph,
    "rules": _rules,
    "check": _check,
}
