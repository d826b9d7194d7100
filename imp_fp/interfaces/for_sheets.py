"""What the rule sheets need of a language: the rules that are drawn in its source."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial

from imp_fp.core.config import State
from imp_fp.core.parts import Part
from imp_fp.core.sheets import BETWEEN_PRODUCTIONS, HOLE, RuleSheet, Schema, drawn
from imp_fp.core.terms import Term
from imp_fp.interfaces.relations import NO_SETTINGS, Relations, Settings


@dataclass(frozen=True)
class Metavariables:
    """What the letters of a language's drawings may stand for, so that these can be tried."""

    samples: Mapping[str, Sequence[str]]
    """x, y, l, f and operators are put in as they are, and the others as terms."""
    states: Mapping[str, Sequence[State]] = field(default_factory=dict)
    spelled_out: Mapping[str, str] = field(default_factory=dict)
    """What a drawing leaves to the reader, such as `…`, and an instance of it."""
    functions: Mapping[str, Callable[..., Term | None]] = field(default_factory=dict)
    """A pattern, and its meaning as a function of the terms and names in its groups."""
    parts: Mapping[str, Part] = field(default_factory=dict)
    """Those of a store, by their names."""


@dataclass(frozen=True)
class Declarations:
    """The lines that a rules file needs above the drawn rules."""

    letters: str
    grammar: Sequence[str]
    relations: Sequence[str]


@dataclass(frozen=True, eq=False, kw_only=True)
class ForSheets(Relations):
    metavariables: Metavariables | None = None
    declarations: Declarations | None = None
    beyond_rules_files: str = "it declares no grammar"
    """Why it has no declarations."""

    def rule_sheet(self, *, big: bool = False) -> RuleSheet:
        """Return the small-step rules, or with `big` the big-step rules.

        >>> from imp_fp import btl
        >>> btl.rule_sheet().names[:3]
        ('succ', 'pred2', 'pred3')
        """
        return self.sheet(NO_SETTINGS, big)

    def sheet(self, settings: Settings, big: bool, core: bool = False) -> RuleSheet:
        """With `core`, the rules for going wrong are left out."""
        chosen = self.with_defaults(settings)
        hidden = ("style", "strategy") if big else ("trees",)
        shown = [
            f"{x}={v}"
            for x, v in chosen.items()
            if (x not in hidden and v not in ("integers", "full", "down"))
            or (x, v, big) == ("strategy", "full", False)
        ]
        rules = [r for r in self.schemas(chosen, big) if not core or self.is_core(r, chosen)]
        productions = self.productions(chosen, big)
        return RuleSheet(
            f"{self.title}, {'big' if big else 'small'} steps",
            ", ".join(shown),
            tuple(rules),
            BETWEEN_PRODUCTIONS.join(p for p in productions if HOLE not in p),
            _labels=self.notation.every_label,
            _contexts=tuple(p for p in productions if HOLE in p),
        )

    def short_programs(self, is_small: bool) -> Iterable[Term]:
        """Some whose run, or tree, would do as an example, where the tools know none."""
        return ()

    def productions(self, settings: Settings, big: bool) -> Sequence[str]:
        """Of the sorts that its rules are limited to, and of contexts that they do not give."""
        return ()

    def schemas(self, settings: Settings, big: bool) -> Sequence[Schema]:
        rules = (self.big(settings) if big else self.small(settings)).rules
        while isinstance(rules, partial):  # the function that a relation was made of
            rules = rules.args[0]
        return [rule for rule in drawn([inspect.getfile(rules)], settings) if rule.is_big == big]

    def is_core(self, rule: Schema, settings: Settings) -> bool:
        return not rule.conclusion.endswith("abort")
