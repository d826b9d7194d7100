"""The laws that rules should keep. Each says what is wrong from one start, or "" if nothing is."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Final, TypeAlias

from imp_fp.core.config import Config
from imp_fp.core.outcomes import Aborted, Done, Outcome, OutOfFuel, Stuck
from imp_fp.core.store import parts
from imp_fp.core.terms import Term, nodes, replaced
from imp_fp.imp.rulebook.drawings import Drawings, Falsehood
from imp_fp.imp.big_step.commands import NO_RULE
from imp_fp.imp.sorts import Jump
from imp_fp.imp.language import Imp, imp
from imp_fp.imp.semantics import CHOICES, Semantics
from imp_fp.imp.syntax import Par

Test: TypeAlias = Callable[[Imp, Semantics, Config], str]

_STEPS: Final = 300
_ROUNDS: Final = 25


def progress(language: Imp, semantics: Semantics, start: Config) -> str:
    outcome = _run(language, semantics, start)
    if not isinstance(outcome, Stuck) or isinstance(outcome.config.term, Jump):
        return ""
    unbound = semantics.unbound == "stuck" and outcome.reason.endswith("is unbound")
    return "" if unbound else f"the run is stuck at {outcome.config}: {outcome.reason}"


def big_iff_small(language: Imp, semantics: Semantics, start: Config) -> str:
    relation, small = language.big(semantics.settings()), _run(language, semantics, start)
    rounds = _ROUNDS if isinstance(small, OutOfFuel) else 5 * _STEPS
    result = relation.eval_result(start, fuel=rounds)
    big: Outcome[Config] = result.swap().value_or(None) or Done(
        Config(semantics.end, result.unwrap()), 0
    )
    if isinstance(big, Stuck) and big.reason.startswith(NO_RULE):
        return ""
    if isinstance(small, OutOfFuel) and isinstance(big, Done | Aborted):
        small = _run(language, semantics, start, 200 * _STEPS)
    return _disagreement({"small steps": small, "big steps": big}, semantics)


def styles_agree(language: Imp, semantics: Semantics, start: Config) -> str:
    if any(isinstance(part, Par) for part in nodes(start.term)):  # styles interleave differently
        return ""
    styles = {style: replace(semantics, style=style) for style in CHOICES["style"]}
    outcomes = {style: _run(language, other, start) for style, other in styles.items()}
    if any(isinstance(outcome, Done | Aborted) for outcome in outcomes.values()):
        for style in (style for style in styles if isinstance(outcomes[style], OutOfFuel)):
            outcomes[style] = _run(language, styles[style], start, 200 * _STEPS)
    return _disagreement(outcomes, semantics)


def print_then_parse(language: Imp, semantics: Semantics, start: Config) -> str:
    text = language.notation.term(start.term)
    read = language.parse(text)
    if (term := read.value_or(None)) is None:
        return f"{start.term!r} prints as `{text}`, which is refused: {read.failure().message}"
    return (
        "" if term == start.term else f"{start.term!r} prints as `{text}`, which reads as {term!r}"
    )


TESTS: Final[dict[str, Test]] = {
    test.__name__: test for test in (progress, big_iff_small, styles_agree, print_then_parse)
}


def false_drawings(language: Imp, semantics: Semantics) -> Iterator[Falsehood]:
    """Of its extensions, under this style and under the one that is least like it."""
    files = {file for extension in language.extensions for file in extension.files()}
    named = imp(language.extensions)
    other = Semantics().style if not semantics.expressions_step else "variation1"
    for settings in semantics.settings(), semantics.settings() | {"style": other}:
        drawings = Drawings(named, settings)
        for rule in (rule for big in (False, True) for rule in named.schemas(settings, big)):
            file = rule.where.rpartition(":")[0]
            found = drawings.falsehood(rule, 25) if file in files else None
            # A rule about other extensions' jumps, as TryJump is, may never apply.
            if found and (found.start is not None or not re.search(r"\bj\b", rule.conclusion)):
                yield found


def _run(language: Imp, semantics: Semantics, start: Config, fuel: int = _STEPS) -> Outcome[Config]:
    outcome: Outcome[Config] = language.small(semantics.settings()).run_star(start, fuel=fuel)
    return outcome


def _disagreement(outcomes: dict[str, Outcome[Config]], semantics: Semantics) -> str:
    """A run that diverges agrees with one out of fuel; one that met a size limit, with all."""
    endings: dict[object, str] = {}
    for name, outcome in outcomes.items():
        if isinstance(outcome, Done):
            σ = outcome.config.store
            values = tuple((x, v) for x, v in σ.items() if v or semantics.unbound != "zero")
            endings.setdefault((values, parts(σ)), f"{name}: {σ}")
        elif isinstance(outcome, Aborted | Stuck):
            endings.setdefault((outcome.word, getattr(outcome, "output", ())), f"{name}: {outcome}")
        elif "grew past" not in outcome.reason:
            endings.setdefault(None, f"{name}: {outcome}")
    return "; ".join(endings.values()) if len(endings) > 1 else ""


def smaller(t: Term) -> Iterator[Term]:
    """Terms of the same sort, with one part put in the place of what holds it."""
    for field in t.__match_args__:
        if isinstance(part := getattr(t, field), Term):
            yield from [part] * (part.sort == t.sort)
            yield from (replaced(t, field, less) for less in smaller(part))
