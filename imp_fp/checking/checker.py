"""`check_trace` and `check_derivation`, with the signature that each language gives them."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Final, Generic, Protocol, TypeVar

from returns.result import Result

from imp_fp.checking.report import Feedback, Report
from imp_fp.core.terms import Term
from imp_fp.language import NO_SETTINGS, Language, Settings
from imp_fp.reading.errors import ParseError

FUEL: Final = 10_000
"""How many configurations ahead `→*` looks."""

S = TypeVar("S", bound=str)


class HasSettings(Protocol):
    def settings(self) -> Settings: ...


@dataclass(frozen=True)
class Checker:
    language: Language

    def check_trace(
        self,
        text: str,
        *,
        start: Term | None = None,
        feedback: Feedback = "hint",
        fuel: int | None = FUEL,
    ) -> Result[Report, ParseError]:
        r"""Mark a written trace. `start` holds its first line to the exercise.

        >>> from imp_fp import btl
        >>> print(btl.check_trace("iszero(pred(zero)) \n -> true").unwrap())
        line 2: skipped: this arrow covers 2 steps
        """
        return _mark(self.language, NO_SETTINGS, text, "trace", start, feedback, fuel)

    def check_derivation(
        self,
        text: str,
        *,
        start: Term | None = None,
        feedback: Feedback = "hint",
        fuel: int | None = FUEL,
    ) -> Result[Report, ParseError]:
        r"""Mark a derivation in outline: one judgement a line, premises indented.

        >>> from imp_fp import btl
        >>> btl.check_derivation("pred(0) ==> 0 \n   0 ==> 0").unwrap().ok
        True
        """
        return _mark(self.language, NO_SETTINGS, text, "derivation", start, feedback, fuel)


@dataclass(frozen=True)
class SemanticsChecker:
    language: Language

    def check_trace(
        self,
        text: str,
        semantics: HasSettings | None = None,
        *,
        start: Term | None = None,
        feedback: Feedback = "hint",
        fuel: int | None = FUEL,
    ) -> Result[Report, ParseError]:
        r"""Mark a written trace. `start` holds its first line to the exercise.

        >>> from imp_fp import check_trace
        >>> check_trace("<x := 1, {}> \n -> {x = 1}").unwrap().right_under
        {'style': 'terminal'}
        """
        settings = NO_SETTINGS if semantics is None else semantics.settings()
        return _mark(self.language, settings, text, "trace", start, feedback, fuel)

    def check_derivation(
        self,
        text: str,
        semantics: HasSettings | None = None,
        *,
        start: Term | None = None,
        feedback: Feedback = "hint",
        fuel: int | None = FUEL,
    ) -> Result[Report, ParseError]:
        """Mark a derivation in outline: one judgement a line, premises indented.

        >>> from imp_fp import check_derivation
        >>> print(check_derivation("<x := 1, {}> ==> {x = 1}", feedback="where").unwrap())
        line 1: unfinished: a premise is missing
        """
        settings = NO_SETTINGS if semantics is None else semantics.settings()
        return _mark(self.language, settings, text, "derivation", start, feedback, fuel)


@dataclass(frozen=True)
class StrategyChecker(Generic[S]):
    language: Language

    def check_trace(
        self,
        text: str,
        strategy: S | None = None,
        *,
        start: Term | None = None,
        feedback: Feedback = "hint",
        fuel: int | None = FUEL,
    ) -> Result[Report, ParseError]:
        """Mark a written trace, up to α. With no strategy, any β-step is right.

        >>> from imp_fp import lam
        >>> lam.check_trace("(λx. λy. x) y → λz. y").unwrap().ok
        True
        """
        settings = {"strategy": strategy or "full"}
        return _mark(self.language, settings, text, "trace", start, feedback, fuel)

    def check_derivation(
        self,
        text: str,
        strategy: S | None = None,
        *,
        start: Term | None = None,
        feedback: Feedback = "hint",
        fuel: int | None = FUEL,
    ) -> Result[Report, ParseError]:
        r"""Mark a derivation in outline: one judgement a line, premises indented.

        >>> from imp_fp import lam
        >>> lam.check_derivation("f ((λx. x) y) → f y \n  (λx. x) y → y  by Beta").unwrap().ok
        True
        """
        settings = {"strategy": strategy or "full"}
        return _mark(self.language, settings, text, "derivation", start, feedback, fuel)


def _mark(
    language: Language,
    settings: Settings,
    text: str,
    form: str,
    start: Term | None,
    feedback: Feedback,
    fuel: int | None,
) -> Result[Report, ParseError]:
    from imp_fp.checking.marking import mark  # here, so that `import imp_fp` stays quick

    return mark(language, settings, text, form, start, feedback, fuel)
