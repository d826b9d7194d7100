"""One place in a run. Its `path` says which successor was taken at each step, as in `0.0.1`."""

from __future__ import annotations

import re
from dataclasses import dataclass
from html import escape
from itertools import islice
from typing import Final

from imp_fp.core.derivation import Derivation
from imp_fp.core.small import deriving
from imp_fp.core.small.context import Context
from imp_fp.core.small.rules import Axiom
from imp_fp.core.small.search import redexes
from imp_fp.jobs import Job
from imp_fp.language import Unfit
from imp_fp.playground.pictures import html_of, text_of
from imp_fp.rendering.building import cell, marked
from imp_fp.rendering.formats.html import as_html
from imp_fp.rendering.legend import InFull

_RECENT: Final = 3
_MOST_CHOICES: Final = 20


@dataclass(frozen=True)
class _Step:
    derivation: Derivation
    context: Context[object]

    @property
    def target(self) -> object:
        return self.derivation.conclusion.target


def _steps(job: Job, config: object) -> list[_Step]:
    shape = job.small.shape
    term, state = shape.split(config)
    found = (
        _Step(
            deriving.of_step(shape, term, state, frames, rule),
            Context(tuple(frames), shape, redex, inner),
        )
        for frames, redex, inner, rule in redexes(job.small.rules, term, state, True)
        if isinstance(rule, Axiom)
    )
    return [*islice(found, _MOST_CHOICES)]


def shown(job: Job, path: str) -> tuple[str, str]:
    """As HTML and as LaTeX."""
    write = InFull(job.language.notation, False)
    choices = path.split(".") if path else []
    taken: list[tuple[object, _Step]] = []
    config: object = job.start
    for choice in choices:
        steps = _steps(job, config)
        if not re.fullmatch("[0-9]{1,2}", choice) or int(choice) >= len(steps):
            raise Unfit(f"the link's path leaves the run at step {len(taken) + 1:,}")
        taken.append((config, steps[int(choice)]))
        config = steps[int(choice)].target

    def text(config: object, step: _Step | None) -> str:
        return as_html((marked(config, step.context, write) if step else cell(config, write)).text)

    steps = _steps(job, config)
    past = "".join(f"<li>{text(*before)}</li>" for before in taken[-_RECENT:])
    now = text(config, steps[0] if len(steps) == 1 else None)
    html = (
        f'<ol class="run" start="{max(len(taken) - _RECENT, 0)}">{past}'
        f'<li class="now">{now}</li></ol>'
    )
    if not steps:
        outcome = job.small.run_star(config, fuel=0)
        why = getattr(outcome, "reason", "")
        html += f'<p class="note">{escape(str(outcome) if why else "The run has finished.")}</p>'
    for i, step in enumerate(steps):
        button = f'<button type="button" data-choice="{i}">{text(config, step)}</button>'
        html += f'<div class="choice" data-step>{button * (len(steps) > 1)}'
        html += html_of(step.derivation, job.language) + "</div>"
    trees = [step.derivation for step in steps] or [step.derivation for _, step in taken[-1:]]
    return html, "".join(text_of(tree, "latex", job.language) for tree in trees)
