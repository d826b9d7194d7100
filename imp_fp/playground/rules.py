"""A language's rules as text for the editor, and one rule as a step uses it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from html import escape

from imp_fp.core.small.steps import Step
from imp_fp.core.terms import Term
from imp_fp.interfaces.for_command import Unfit
from imp_fp.playground.pictures import html_of, note
from imp_fp.playground.request import STEPS, Request, from_rules
from imp_fp.playground.stepper import walked
from imp_fp.rules.built_in import as_rules
from imp_fp.rules.nodes import Node
from imp_fp.rules.relations import SmallSteps
from imp_fp.rules.running.compiling import letters_in
from imp_fp.rules.running.derivations import answers_in, instantiated
from imp_fp.rules.running.fuel import PastLimit, Tank
from imp_fp.rules.running.search import Answer, Search
from imp_fp.rules.sheets import in_symbols


def as_text(request: Request) -> str:
    """Raises `Unfit` if a rules file cannot say the language."""
    return request.rules_text or as_rules(*request.rules("normal"))


def in_a_step(request: Request) -> str:
    """The field `rule` is its name as the page shows it, and `choice` is one of the steps."""
    job, clicked = request.job(), request.text("rule")
    offered = walked(job, request.text("path"))[2]
    choice = request.chosen("choice", [*map(str, range(len(offered)))])
    notation, sheet = job.language.notation, job.language.sheet(job.settings, False)

    def is_clicked(name: str) -> bool:
        parts = (part for part, _ in notation.typeset(name))
        return "".join(parts).strip("[]()") == clicked.strip("[]()")

    def labels(name: str) -> Iterable[str]:
        own = notation.names.get(name, name)
        return [own] if isinstance(own, str) else own.values()

    rules = tuple(rule for rule in sheet.rules if any(map(is_clicked, labels(rule.name))))
    html = html_of(replace(sheet, rules=rules, grammar=""), job.language, request.columns)
    uses = [*_uses(request, offered[int(choice)])] if choice else []
    values = "".join(table for name, table in uses if is_clicked(name))
    return html + (values or note("The values of its letters cannot be shown for this step."))


def _uses(request: Request, step: Step[Term]) -> Iterator[tuple[str, str]]:
    """Each rule of the step, with its letters. A built-in language is run by its rules file."""
    with suppress(Unfit, PastLimit):
        language = from_rules(as_text(request))
        definition = language.definition
        source, target = (
            own if isinstance(own, Node) else language.parse(str(own)).value_or(None)
            for own in (step.source, step.target())
        )
        if not isinstance(source, Node):
            return
        relation = SmallSteps(definition).relation_of(source)
        search = Search(definition.rules, Tank(STEPS))
        answers = [*search.answers(relation, source)] if relation else []
        following = definition.configurations.following
        if answers[1:]:
            answers = [a for a in answers if following(a.plan.relation, source, a.result) == target]
        for answer in (own for root in answers[:1] for own in answers_in(root)):
            rows = (
                f"<li>{escape(in_symbols(letter, definition))} = {escape(value)}</li>"
                for letter, value in _letters(answer).items()
            )
            yield answer.plan.rule.name, f'<ul class="letters">{"".join(rows)}</ul>'


def _letters(answer: Answer) -> dict[str, str]:
    rule = answer.plan.rule
    letters = (x for part in (rule.conclusion, *rule.premises) for x in letters_in(part.formula))
    return {str(x): str(instantiated(x, answer.plan, answer.values)) for x in letters}
