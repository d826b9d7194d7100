"""The lambda calculus, for the command line and the checker."""

from typing import Final

from imp_fp.lam import big_step, parser, small_step
from imp_fp.lam.small_step import Strategy
from imp_fp.language import Language
from imp_fp.sheets import RuleSheet

LANGUAGE: Final = Language(
    "lam",
    "Lambda calculus",
    parser.SCANNER,
    parser.parse,
    small=lambda settings: small_step.relation(settings.get("strategy", "normal")),
    big=lambda _: big_step.RELATION,
    choices={"strategy": tuple(small_step.STRATEGIES)},
)


def rule_sheet(strategy: Strategy | None = None, *, big: bool = False) -> RuleSheet:
    """The rules that a strategy uses, or the big-step rules.

    >>> rule_sheet("name").names
    ('Beta', 'AppL')
    """
    small_step.relation(strategy)  # refuses a mistyped name
    return LANGUAGE.sheet({"strategy": strategy or "full"}, big)
