"""A user's own language, given to the checker and the rule sheets."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

from returns.result import Result

from imp_fp.checking.checker import Checker
from imp_fp.core.big.driver import BigStep
from imp_fp.core.small.driver import SmallStep
from imp_fp.core.terms import Term
from imp_fp.interfaces.relations import Kind
from imp_fp.interfaces.language import Language
from imp_fp.parsing.errors import ParseError
from imp_fp.core.sheets import RuleSheet

S = TypeVar("S")
B = TypeVar("B")
V = TypeVar("V")


class OwnLanguage(Checker[None]):
    """A language of your own, with `check_trace`, `check_derivation` and `rule_sheet`.

    Give it a title, a parser, and relations made with `imp_fp.core`. `result` says what a big step
    gives. It is "term", "store", "integer" or "Boolean"; or "value" for an integer or a Boolean; or
    "pair" for an integer with a store.
    """

    _language: Language

    def __init__(
        self,
        title: str,
        parse: Callable[[str], Result[Term, ParseError]],
        small: SmallStep[S],
        big: BigStep[B, V] | None = None,
        *,
        result: Kind = "term",
    ) -> None:
        super().__init__(
            Language(title, title, parse, small, big, results=(result,), has_own_grammar=True)
        )

    def rule_sheet(self, *, big: bool = False) -> RuleSheet:
        """The rules that are drawn in the file of its rules."""
        return self._language.rule_sheet(big=big)
