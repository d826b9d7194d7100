"""The search for settings under which wrong work would be right.

A claim that fails will fail again under all settings that agree on those which its rules read. So
only these are changed, one more at a time, and a setting that plays no part costs nothing.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import filterfalse
from typing import TypeAlias, TypeVar

from imp_fp.checking.verdicts.judging import Claim, is_finding, verdict
from imp_fp.checking.rules import Rules
from imp_fp.core.config import State
from imp_fp.core.terms import Term
from imp_fp.interfaces.for_checker import Asked
from imp_fp.interfaces.relations import Settings

A = TypeVar("A")

_Trial: TypeAlias = tuple[Settings, list[str]]
"""Some changes, and the settings that may still be changed beside them."""


def right_under(rules: Rules, claims: Sequence[Claim]) -> Settings:
    """The fewest changes under which every claim holds. Give those that failed first."""
    choices, usual = rules.language.choices, rules.settings
    watched = _Watched(rules.language, usual, rules.fuel, rules.budget, rules.namer, rules.is_given)

    def place(trial: _Trial) -> list[int]:
        return [values.index(trial[0].get(x, usual[x])) for x, values in choices.items()]

    trials: list[_Trial] = [({}, [*choices])] if choices else []
    while trials:
        larger: list[_Trial] = []
        for change, free in sorted(trials, key=place):
            other = replace(watched, settings={**usual, **change})
            if (failed := next(filterfalse(other.accepts, claims), None)) is None:
                return {x: change[x] for x in choices if x in change}
            claims = [failed, *(claim for claim in claims if claim is not failed)]
            read = {*other.settings_read()}
            for x in [x for x in free if x in read]:
                free = [y for y in free if y != x]  # so that no settings are reached in two ways
                larger += [({**change, x: v}, free) for v in choices[x] if v != usual[x]]
        trials = larger
    return {}


@dataclass(frozen=True)
class _Watched(Rules):
    """Rules that note what they are asked while they judge a claim."""

    explains: bool = False
    small_asked: Asked = field(default_factory=list)
    big_asked: Asked = field(default_factory=list)
    also_read: set[str] = field(default_factory=set)

    def asking(self, rules: Callable[[Term, State], A], big: bool) -> Callable[[Term, State], A]:
        return _noting(super().asking(rules, big), self.big_asked if big else self.small_asked)

    def absent(self) -> int | None:
        self.also_read.update(self.language.totality)
        return super().absent()

    def accepts(self, claim: Claim) -> bool:
        for asked in self.small_asked, self.big_asked, self.also_read:
            asked.clear()
        return not is_finding(verdict(claim, self))

    def settings_read(self) -> Iterator[str]:
        """By the last claim that was judged."""
        language, settings = self.language, self.settings
        for asked, big in (self.small_asked, False), (self.big_asked, True):
            yield from language.settings_read(settings, asked, big) if asked else ()
        yield from self.also_read


def _noting(rules: Callable[[Term, State], A], asked: Asked) -> Callable[[Term, State], A]:
    def ask(term: Term, state: State) -> A:
        asked.append((term, state))
        return rules(term, state)

    return ask
