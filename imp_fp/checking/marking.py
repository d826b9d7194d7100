"""From a text to its report."""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, product
from typing import Final

from toolz import unique

from imp_fp.checking.claims import Claim
from imp_fp.checking.forms.picture import TooMuch
from imp_fp.checking.forms.whole import picture
from imp_fp.checking.names import Namer
from imp_fp.checking.plan import Plan, plan
from imp_fp.checking.reading.whole import read
from imp_fp.checking.report import Fault, Report
from imp_fp.checking.rules import Effort, Rules
from imp_fp.checking.task import Task
from imp_fp.checking.work import Point, Unconfirmed, Work
from imp_fp.core.config import Config
from imp_fp.core.store import Store
from imp_fp.language import Language, Settings

SEARCHES: Final = 40
"""A file may apply this many rules for each unit of fuel, and five for each of its characters."""


@dataclass(frozen=True)
class _Reading:
    work: Work
    plan: Plan
    faults: list[Fault]
    failed: list[Claim]


def report(task: Task, language: Language, settings: Settings, text: str, macros: str) -> Report:
    scanner = language.scanner
    comments = {**dict(scanner.comments), "#": "\n"} if scanner else {}
    is_operator = scanner is not None and scanner.symbols.get("#") == "NE"
    negates = scanner is not None and "-" in scanner.symbols and not language.has_stores
    try:
        seen = picture(text, macros, comments, is_operator, negates)
    except TooMuch as past:
        return Report(
            (
                Fault(past.line, "unreadable", f"this is past the limit of {past.limit}").finding(
                    "where"
                ),
            )
        )
    config = (
        Config(task.start)
        if task.start and language.has_stores and not isinstance(task.start, Config)
        else task.start
    )
    start = None if config is None else Point(*language.small_steps.shape.split(config))
    given = start.state if start and isinstance(start.state, Store) else task.given
    effort = math.inf if task.fuel is None else SEARCHES * max(task.fuel, 10_000) + 5 * len(text)
    namer = Namer(language, "rule-names" in task.requirements)
    form = "trace" if task.form == "auto" and "every-step" in task.requirements else task.form

    def reading(guesses: Collection[str]) -> _Reading:
        rules = Rules(language, settings, task.fuel, Effort(effort), namer, bool(start or given))
        work, judged = (
            read(seen, language, start, given, form, guesses),
            dict[int, tuple[Claim, Fault | None]](),
        )

        def judge(claim: Claim) -> Fault | None:
            if id(claim) not in judged:
                judged[id(claim)] = claim, _fault(claim, rules)
            return judged[id(claim)][1]

        try:
            found = plan(work, rules, start, task.form, task.requirements, judge)
        except Unconfirmed as why:
            found = Plan([Fault(1, "wrong", f"this cannot be confirmed: {why}")])
        faults = [claim if isinstance(claim, Fault) else judge(claim) for claim in found.claims]
        failed = [
            c
            for c, fault in zip(found.claims, faults, strict=True)
            if fault and not isinstance(c, Fault)
        ]
        return _Reading(work, found, [*unique(filter(None, faults))], failed)

    # Where the text can be read in several ways, the one with the fewest findings counts.
    best = reading(())
    doubts = sorted(best.work.doubts)
    for guesses in (chosen for n in (1, 2, 3) for chosen in combinations(doubts, n)):
        if best.faults and len((other := reading(guesses)).faults) < len(best.faults):
            best = other
    findings = [
        fault.finding(task.feedback) for fault in sorted(best.faults, key=lambda fault: fault.line)
    ]
    rules = Rules(
        language, settings, task.fuel, Effort(effort / 2), namer, bool(start or given), False
    )
    if right_under := _other_settings(rules, best):
        changes = ", ".join(f"{name}={value}" for name, value in right_under.items())
        findings[0] = replace(
            findings[0], message=f"{findings[0].message} (the work is right under {changes})"
        )
    return Report(tuple(findings), right_under, best.plan.shown, tuple(sorted(best.work.ignored)))


def _fault(claim: Claim, rules: Rules) -> Fault | None:
    try:
        return claim.judge(rules)
    except Unconfirmed as why:
        return Fault(claim.line, "wrong", f"this cannot be confirmed: {why}")


def _other_settings(rules: Rules, reading: _Reading) -> Settings:
    """The fewest changes under which every claim holds. The claims that failed are tried first."""
    claims: Sequence[Claim] = [
        claim for claim in reading.plan.claims if not isinstance(claim, Fault)
    ]
    if not reading.failed or len(claims) < len(reading.plan.claims):
        return {}
    forms = {claim.form for claim in claims}
    choices = rules.language.choices_that_matter(
        [point.term for point in reading.plan.points], "small" in forms, "big" in forms
    )
    changes = [
        {
            name: value
            for name, value in zip(choices, values, strict=True)
            if value != rules.settings[name]
        }
        for values in product(*choices.values())
    ]
    for change in sorted(filter(None, changes), key=len):
        other = replace(rules, settings={**rules.settings, **change})
        if not any(_fault(claim, other) for claim in (*reading.failed, *claims)):
            return change
    return {}
