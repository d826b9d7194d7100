"""From a text to its report."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Final, get_args

from returns.result import Result
from toolz import unique

from imp_fp.checking import derivations, traces, work
from imp_fp.checking.claims import Claim
from imp_fp.checking.report import Fault, Feedback, Report
from imp_fp.checking.rules import Effort, PastLimit, Rules
from imp_fp.checking.sides import Point
from imp_fp.core.config import Config
from imp_fp.core.terms import Term
from imp_fp.language import Language, Settings
from imp_fp.reading.errors import ParseError
from imp_fp.reading.files import reading

SEARCHES: Final = 40
"""A file may apply this many rules for each unit of fuel, and five for each of its characters."""


def mark(
    language: Language,
    settings: Settings,
    text: str,
    form: str,
    start: Term | None,
    feedback: Feedback,
    fuel: int | None,
) -> Result[Report, ParseError]:
    """`form` is "trace", "derivation", or "auto" to go by the look of the text."""
    if feedback not in get_args(Feedback):
        raise ValueError(f"feedback must be one of {get_args(Feedback)}, not {feedback!r}")
    settings = language.with_defaults(settings)
    if start is not None and language.stores != "none" and not isinstance(start, Config):
        start = Config(start)
    split = language.small(settings).shape.split
    effort = math.inf if fuel is None else SEARCHES * max(fuel, 10_000) + 5 * len(text)

    def report(text: str) -> Report:
        written = work.read(text, language, None if start is None else Point(*split(start)))
        marker = traces if (written.form if form == "auto" else form) == "trace" else derivations
        found = [*written.faults, *marker.claims(written)]
        faults = [item for item in found if isinstance(item, Fault)]
        claims = [item for item in found if not isinstance(item, Fault)]
        if not written.lines and not faults:
            faults.append(Fault(1, "unfinished", "there is no trace or derivation here"))
        return _judged(Rules(language, settings, fuel, Effort(effort)), claims, faults, feedback)

    return reading(text, report)


def _judged(rules: Rules, claims: list[Claim], faults: list[Fault], feedback: Feedback) -> Report:
    judged = [(claim, _fault(claim, rules)) for claim in claims]
    failed = [claim for claim, fault in judged if fault is not None]
    other = _other_settings(rules, [*failed, *claims]) if failed and not faults else {}
    faults = sorted([*faults, *(f for _, f in judged if f is not None)], key=lambda f: f.line)
    findings = [fault.finding(feedback) for fault in unique(faults)]
    if other:
        changes = ", ".join(f"{name}={value}" for name, value in other.items())
        message = f"{findings[0].message} (the work is right under {changes})"
        findings[0] = replace(findings[0], message=message)
    return Report(tuple(findings), other)


def _fault(claim: Claim, rules: Rules) -> Fault | None:
    try:
        return claim.judge(rules)
    except PastLimit as limit:
        return Fault(claim.line, "wrong", f"this cannot be confirmed: {limit}")


def _other_settings(rules: Rules, claims: Sequence[Claim]) -> Settings:
    """The fewest changes under which every claim holds. The claims that failed come first."""
    changes = [
        {name: value for name, value in other.items() if value != rules.settings[name]}
        for other in rules.language.all_settings()
    ]
    effort = Effort(rules.effort.limit / 2)
    for change in sorted(filter(None, changes), key=len):
        other = Rules(rules.language, {**rules.settings, **change}, rules.fuel, effort, False)
        if not any(_fault(claim, other) for claim in claims):
            return change
    return {}
