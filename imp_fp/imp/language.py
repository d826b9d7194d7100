"""IMP, for the command line and the checker."""

import re
from collections.abc import Iterator
from typing import Any, Final

from returns.result import Result

from imp_fp.core.terms import Term
from imp_fp.imp import big_step, parser, small_step
from imp_fp.imp.semantics import CHOICES, DEFAULT, Semantics
from imp_fp.imp.tokens import SCANNER
from imp_fp.language import Language, Settings
from imp_fp.reading.errors import ParseError
from imp_fp.sheets import RuleSheet, Schema, drawn


def rule_sheet(semantics: Semantics = DEFAULT, *, big: bool = False) -> RuleSheet:
    """The small-step rules that `semantics` picks, or the big-step ones.

    >>> rule_sheet(Semantics(style="variation2")).only("WhileF").rules[0].conclusion
    '⟨while b do c, σ⟩ → ⟨skip, σ⟩'
    """
    return LANGUAGE.sheet(semantics.settings(), big)


def semantics_of(settings: Settings) -> Semantics:
    # Any: each field has a Literal type of its own, which `Semantics` checks
    fields: dict[str, Any] = {name: settings[name] for name in CHOICES if name in settings}
    return Semantics(**fields)


def _phrases(text: str) -> tuple[Result[Term, ParseError], ...]:
    """`x = 1` is both a command and a condition."""
    command = parser.parse(text)
    if command.value_or(None) is not None and (":=" in text or "=" not in text):
        return (command,)
    return command, parser.parse_aexp(text), parser.parse_bexp(text)


def _schemas(settings: Settings, big: bool) -> tuple[Schema, ...]:
    files = [settings["style"], "expressions"]
    files += ["right_to_left"] if settings["order"] == "right" else []
    files += ["short_circuit"] if settings["booleans"] == "short-circuit" else []
    files += ["newvar", "interleaving", "at_once"]
    modules = ["big_step"] if big else [f"small_step.{file}" for file in files]
    rules = drawn([f"imp_fp.imp.{module}" for module in modules], settings)
    return (*rules, *dict.fromkeys(abort for rule in rules for abort in _aborts(rule)))


def _aborts(rule: Schema) -> Iterator[Schema]:
    """Where a premise aborts, it is the last one, and the conclusion aborts too."""
    arrow = " ⇓ " if rule.name.startswith("B-") else " → "
    name = re.sub("[TF]$", "", rule.name) + "Abort"
    conclusion = rule.conclusion.partition(arrow)[0] + arrow + "abort"
    for i, premise in enumerate(rule.premises):
        if arrow in premise and "Done" not in name and rule.conclusion != conclusion:
            aborted = premise.partition(arrow)[0] + arrow + "abort"
            yield Schema(name, (*rule.premises[:i], aborted), conclusion)


LANGUAGE: Final = Language(
    "imp",
    "IMP",
    SCANNER,
    parser.parse,
    small=lambda settings: small_step.relation(semantics_of(settings)),
    big=lambda settings: big_step.relation(semantics_of(settings)),
    stores="integers",
    total=lambda settings: semantics_of(settings).unbound == "zero",
    choices=CHOICES,
    phrases=_phrases,
    results=("store", "integer", "Boolean"),
    aborts=True,
    schemas=_schemas,
)
