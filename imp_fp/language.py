"""A language as the command line and the checker see it. Each language's folder makes one."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from itertools import product
from types import MappingProxyType
from typing import Any, Final, Literal, TypeAlias

from returns.result import Result

from imp_fp.core.big_step import BigStep
from imp_fp.core.small_step import SmallStep
from imp_fp.core.terms import Term
from imp_fp.reading.errors import ParseError
from imp_fp.reading.scanner import Scanner
from imp_fp.sheets import RuleSheet, Schema, drawn

Settings: TypeAlias = Mapping[str, str]
"""Choices by name, such as {"style": "terminal"}. One that is left out has its default."""

Kind: TypeAlias = Literal["term", "store", "integer", "Boolean", "value", "pair"]

NO_SETTINGS: Final[Settings] = MappingProxyType({})


@dataclass(frozen=True)
class Language:
    """Any, below: a `Language` stands for every language, whatever its configurations are."""

    name: str
    """Its package in `imp_fp`, its file extension, and its value of `--lang`."""
    title: str
    scanner: Scanner
    parse: Callable[[str], Result[Term, ParseError]]
    small: Callable[[Settings], SmallStep[Any]]
    big: Callable[[Settings], BigStep[Any, Any]]
    stores: Literal["none", "integers", "values"] = "none"
    total: Callable[[Settings], bool] = lambda _: False
    """Whether a variable that is not in the store is 0."""
    choices: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """The values of each setting, the default first."""
    phrases: Callable[[str], tuple[Result[Term, ParseError], ...]] | None = None
    """Each reading of a text as a term of any sort, where programs are only one sort."""
    results: tuple[Kind, ...] = ("term",)
    """What a term of each of those sorts evaluates to."""
    aborts: bool = False
    definitions: bool = False
    """Whether function definitions stand before a term."""
    schemas: Callable[[Settings, bool], tuple[Schema, ...]] | None = None
    """The small-step or big-step rules, where they are not simply those drawn in one file."""

    def rule_sheet(self, *, big: bool = False) -> RuleSheet:
        """The small-step rules, or the big-step ones, as they are drawn in the source.

        >>> from imp_fp import btl
        >>> btl.rule_sheet().names[:3]
        ('succ', 'pred2', 'pred3')
        """
        return self.sheet(NO_SETTINGS, big)

    def with_defaults(self, settings: Settings) -> Settings:
        return {name: settings.get(name, values[0]) for name, values in self.choices.items()}

    def sheet(self, settings: Settings, big: bool) -> RuleSheet:
        chosen = self.with_defaults(settings)
        module = f"imp_fp.{self.name}.{'big_step' if big else 'small_step'}"
        schemas = self.schemas(chosen, big) if self.schemas else drawn([module], chosen)
        title = f"{self.title}, {'big' if big else 'small'} steps"
        shown = [name for name in chosen if not (big and name in ("style", "strategy"))]
        return RuleSheet(title, ", ".join(f"{name}={chosen[name]}" for name in shown), schemas)

    def readings(self, text: str) -> tuple[Result[Term, ParseError], ...]:
        return (self.parse(text),) if self.phrases is None else self.phrases(text)

    def all_settings(self) -> list[Settings]:
        combinations = product(*self.choices.values())
        return [dict(zip(self.choices, values, strict=True)) for values in combinations]
