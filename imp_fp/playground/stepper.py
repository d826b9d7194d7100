"""One place in a run. Its `path` says which successor was taken at each step, as in `0.0.1`."""

from __future__ import annotations

import re
from itertools import islice
from typing import Final

from imp_fp.core.small.steps import Step, steps
from imp_fp.running.job import Job
from imp_fp.core.terms import Term
from imp_fp.interfaces.for_command import Unfit
from imp_fp.playground.pictures import html_of, note, text_of
from imp_fp.rendering.building import cell, marked
from imp_fp.rendering.formats.html import as_html
from imp_fp.rendering.legend import InFull

_RECENT: Final = 3
_MOST_CHOICES: Final = 20


def _choices(job: Job, config: Term) -> list[Step[Term]]:
    return [*islice(steps(job.small, config), _MOST_CHOICES)]


def walked(job: Job, path: str) -> tuple[list[Step[Term]], Term, list[Step[Term]]]:
    """The steps that are taken, where they lead, and the steps from there."""
    taken: list[Step[Term]] = []
    config: Term = job.start
    for choice in path.split(".") if path else []:
        offered = _choices(job, config)
        if not re.fullmatch("[0-9]{1,2}", choice) or int(choice) >= len(offered):
            raise Unfit(f"the link's path leaves the run at step {len(taken) + 1:,}")
        taken.append(offered[int(choice)])
        config = taken[-1].target()
    return taken, config, _choices(job, config)


def shown(job: Job, path: str, columns: int) -> tuple[str, str]:
    """As HTML and as LaTeX."""
    write = InFull(job.language.notation, False)
    taken, config, offered = walked(job, path)

    def text(config: Term, step: Step[Term] | None) -> str:
        return as_html((marked(config, step.context, write) if step else cell(config, write)).text)

    past = "".join(f"<li>{text(step.source, step)}</li>" for step in taken[-_RECENT:])
    now = text(config, offered[0] if len(offered) == 1 else None)
    html = (
        f'<ol class="run" start="{max(len(taken) - _RECENT, 0)}">{past}'
        f'<li class="now">{now}</li></ol>'
    )
    if not offered:
        outcome = job.small.run_star(config, fuel=0)
        why = getattr(outcome, "reason", "")
        html += note(outcome if why else "The run has finished.")
    trees = [step.derivation() for step in offered or taken[-1:]]
    for i, step in enumerate(offered):
        button = f'<button type="button" data-choice="{i}">{text(config, step)}</button>'
        html += f'<div class="choice" data-step="{i}">{button * (len(offered) > 1)}'
        html += html_of(trees[i], job.language, columns) + "</div>"
    return html, "".join(text_of(tree, "latex", job.language) for tree in trees)
