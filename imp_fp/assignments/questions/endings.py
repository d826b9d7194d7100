"""How a program ends, under a budget; and an ending as a student or a teacher writes it."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Final, Literal, TypeAlias

from imp_fp.assignments.definitions import Definitions
from imp_fp.checking.budget import Budget
from imp_fp.checking.marking import rules_for
from imp_fp.checking.rules import Rules
from imp_fp.checking.work import Point, Unconfirmed
from imp_fp.core.config import Abort, End, SelfContained
from imp_fp.core.numerals import show_value
from imp_fp.core.outcomes import Diverges, Done, Stuck
from imp_fp.core.printing import brief
from imp_fp.core.store import Store, parts
from imp_fp.core.terms import Term
from imp_fp.interfaces.language import Language
from imp_fp.interfaces.relations import Settings
from imp_fp.parsing.scanner import literal

Way: TypeAlias = Literal["done", "stuck", "aborts", "diverges", "unknown"]

_WORDS: Final[dict[Way, str]] = {
    "diverges": (
        r"diverge[sd]?|divergent|divergence|non-?terminating|⊥|⇑|loops? for ?ever|infinite loop"
        r"|(?:does not|doesn't|never) (?:terminates?|ends?|halts?)|no normal form"
    ),
    "stuck": r"(?:gets? )?stuck",
    "aborts": r"abort(?:s|ed)?",
}
_FILLER: Final = re.compile(
    r"(?i)^(?:(?:so|the|its?|this|final|last|resulting|result|answer|store|state|value|normal form"
    r"|program|term|run|is|are|ends? (?:in|with)|we get)\b[\s:,]*)+(?=\S)(?![=↦]|:=|\|?->)"
)
_ENTRY: Final = re.compile(
    r"(?:[σs]'*\((?P<applied>\w+)\)|(?P<name>[^\W\d]\w*'*))\s*(?:↦|[|!]?->|→|:?=|:)\s*(?P<value>[-−]?\s?\w+)"
)
_STORE: Final = re.compile(
    r"(?:[σs]\w?'*\s*=\s*)?(?P<base>[σs][₀0]?(?=\[))?[{\[(]?(?P<entries>.*?)[}\])]?"
)
_CONFIGURATION: Final = re.compile(
    r"[⟨<(]\s*(?P<term>.+?)\s*,\s*(?P<store>[{\[(].*[}\])]|∅)\s*[⟩>)]"
)


@dataclass(frozen=True)
class Ending:
    """A run that is done has a term, a store or both. A finished command counts as no term."""

    way: Way
    term: Term | None = None
    store: Store | None = None
    whole: Term | None = None

    def shown(self, language: Language) -> str:
        if self.way != "done":
            return "is still running at the limit" if self.way == "unknown" else self.way
        notation = language.notation
        if isinstance(self.whole, SelfContained) and (self.term is not None or self.store is None):
            return str(self.whole)
        term = "" if self.term is None else notation.term(self.term)
        store = "" if self.store is None else notation.of_store(self.store)
        return (
            notation.of_config(term, store)
            if term and language.results == ("pair",)
            else term or store
        )


def endings(language: Language, settings: Settings, start: Term, budget: Budget) -> list[Ending]:
    """One for each way in which it can end. Past the budget, one of them is "unknown"."""
    rules, found = rules_for(language, settings, budget), list[Ending]()
    try:
        found += (
            _of_big_step(rules, start)
            if "small step" in language.lacks
            else _of_steps(rules, start)
        )
    except Unconfirmed:
        found.append(Ending("unknown"))
    return found or [Ending("diverges")]


def _of_steps(rules: Rules, start: Term) -> Iterator[Ending]:
    pending = [Point(*rules.small.shape.split(start))]
    seen: set[Hashable] = set()
    while pending:
        point = pending.pop()
        rules.budget.spend(point.term.size // 64)
        if (key := (point.term, point.state)) in seen:
            continue
        seen.add(key)
        pending += (targets := [step.target for step in rules.steps(point)])
        if not targets:
            outcome = rules.small.normal_form(point.term, point.state, 0)
            way: Way = "aborts" if isinstance(point.term, Abort) else "stuck"
            yield (
                _done(point.term.phrase(), point.state)
                if isinstance(outcome, Done)
                else Ending(way)
            )


def _of_big_step(rules: Rules, start: Term) -> list[Ending]:
    result = rules.big.evaluate(start, int(rules.budget.limit), None)
    if isinstance(value := result.value_or(None), Term):
        return [_done(value, None)]
    ways: dict[type, Way] = {Stuck: "stuck", Diverges: "diverges"}
    return [Ending(ways.get(type(result.failure()), "unknown"))]


def _done(term: Term, state: object) -> Ending:
    if isinstance(term, SelfContained):
        own, σ = term.term_and_store()
        is_finished = σ is not None and own is not None and str(own).lower() == "skip"
        return Ending("done", None if is_finished else own, σ, term)
    σ = state if isinstance(state, Store) else None
    is_finished = isinstance(term, End) or (σ is not None and not hasattr(term, "value"))
    return Ending("done", None if is_finished else term, σ)


@dataclass(frozen=True)
class Stated:
    """An ending, as it is written. It may give only some variables, or only the term."""

    way: Way = "done"
    term: str | None = None
    values: Mapping[str, int] | None = None


def stated(text: str, first: Store) -> Stated:
    """`first` is the store that an update such as `σ[x ↦ 1]` starts from."""
    text = _FILLER.sub("", " ".join(text.split()).rstrip("."))
    for way, words in _WORDS.items():
        if re.fullmatch(words, text, re.IGNORECASE):
            return Stated(way)
    if (values := values_in(text, first)) is not None:
        return Stated(values=values)
    if (found := _CONFIGURATION.fullmatch(text)) and (
        values := values_in(found["store"], first)
    ) is not None:
        return Stated(
            term=None if found["term"].lower() in ("skip", "ε") else found["term"], values=values
        )
    return Stated(term=text)


def values_in(text: str, first: Store) -> dict[str, int] | None:
    """`{x ↦ 1, y ↦ 2}` or `x = 1, y = 2`; None if it is no such text."""
    if text in ("{}", "[]", "∅", "{ }", "[ ]"):
        return {}
    found = _STORE.fullmatch(text)
    assert found is not None  # every part of it is optional
    entries = [
        _ENTRY.fullmatch(part.strip())
        for part in re.split(r"[,;]|\band\b|\]\s*\[", found["entries"])
    ]
    pairs = [
        (e["applied"] or e["name"], literal(re.sub(r"\s", "", e["value"]).replace("−", "-"), True))
        for e in entries
        if e
    ]
    values = {x: v for x, v in pairs if v is not None}
    if len(values) < len(entries):
        return None
    return {**first, **values} if found["base"] else values


@dataclass(frozen=True)
class Comparer:
    language: Language
    settings: Settings
    definitions: Definitions
    budget: Budget

    def term_fits(self, text: str, ending: Ending) -> bool | None:
        """None if it is no term. Raises `Unconfirmed`."""
        if (value := literal(text.replace("−", "-"), True)) is not None and hasattr(
            ending.term, "value"
        ):
            own = getattr(ending.term, "value", None)
            if isinstance(own, int):
                return type(own) is type(value) and own == value
        self.budget.spend(self.language.cost_of_reading(text := self.definitions.expanded(text)))
        rules = rules_for(self.language, self.settings, self.budget)
        terms = [
            term.phrase()
            for parsed in self.language.readings(text)
            if (term := parsed.value_or(None))
        ]
        wanted = [own for own in (ending.term, ending.whole) if own is not None]
        return any(rules.same(term, own) for term in terms for own in wanted) if terms else None

    def differing(self, values: Mapping[str, int], σ: Store) -> list[str]:
        absent = 0 if self.language.is_total(self.settings) else None
        return [
            x
            for x, v in values.items()
            if (own := σ.get(x, absent)) != v or type(own) is not type(v)
        ]

    def are_alike(self, a: Ending, b: Ending) -> bool:
        """To abort, to be stuck and to diverge count as alike."""
        if "done" not in (a.way, b.way) or a.way != b.way:
            return "done" not in (a.way, b.way)
        rules = rules_for(self.language, self.settings, self.budget)
        return (
            rules.same(a.whole, b.whole)
            and rules.same(a.term, b.term)
            and rules.same(a.store, b.store)
        )


def has_more_than_variables(σ: Store | None) -> bool:
    return σ is not None and bool(parts(σ))


def listed(values: Mapping[str, int]) -> str:
    return ", ".join(f"{x} = {brief(show_value(v))}" for x, v in values.items())


def as_text(rows: Sequence[str]) -> str:
    """Values on lines of their own are one store."""
    return ", ".join(row.strip(" ,") for row in rows)
