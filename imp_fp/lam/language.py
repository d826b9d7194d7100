"""The lambda calculus, for the command line and the checker."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Final, get_args

from returns.result import Result

from imp_fp.core.small.driver import SmallStep
from imp_fp.core.store import Store
from imp_fp.core.terms import Term, nodes
from imp_fp.lam import big_step, letters, parser, small_step, written
from imp_fp.lam.items import SCANNER
from imp_fp.lam.parser import Names
from imp_fp.lam.small_step import Strategy
from imp_fp.lam.substitution import substitute
from imp_fp.interfaces.for_command import Flags, Programs
from imp_fp.interfaces.language import Language
from imp_fp.interfaces.for_sheets import Declarations, Metavariables
from imp_fp.interfaces.relations import Parsed, Settings
from imp_fp.parsing.errors import ParseError
from imp_fp.core.sheets import RuleSheet, productions

NAMES: Final = get_args(Names)


@dataclass(frozen=True, eq=False)
class Lambda(Language):
    names: Names = "auto"

    def small(self, settings: Settings) -> SmallStep[Any]:  # Any: as in `small_steps`
        return small_step.relation(settings.get("strategy", "normal"))

    def productions(self, settings: Settings, big: bool) -> Sequence[str]:
        return () if big else productions(small_step.__file__, settings)

    def adapted(self, flags: Flags) -> Lambda:
        return replace(self, names=flags.get("names") or "auto")

    def programs(self, text: str, flags: Flags, σ: Store) -> Result[Programs, ParseError]:
        def with_notes(file: parser.File) -> Programs:
            notes = [
                f"`{x}` is used above its definition, and stays free there" for x in file.too_early
            ]
            if file.in_letters and self.names == "auto":
                notes.append("each letter is read as a variable; --names words reads whole words")
            terms, named = tuple(m for _, m in file.terms), file.definitions
            return Programs(terms, tuple(notes), named.names_of, named.terms)

        return parser.parse_file(text, self.names).map(with_notes)

    def readings(self, text: str) -> tuple[Parsed, ...]:
        if "[" not in text and "{" not in text:
            return (self.parse(text),)
        return (parser.parse(written.as_applications(text), "words").map(written.carried_out),)

    def free_names(self, term: Term) -> Collection[str]:
        return getattr(term, "free", ())

    def respelling(
        self, texts: Sequence[str], defined: Collection[str], start: Term | None
    ) -> Callable[[str], str]:
        own = [getattr(node, "x", "x") for node in nodes(start)] if start else []
        has_words = self.names == "words" or any(letters.letters(x, ())[1:] for x in own)
        texts = [written.as_applications(text) if "[" in text else text for text in texts]
        if self.names != "letters" and (has_words or not parser.means_letters(texts, defined)):
            return str
        whole = {*defined, "let", "in", "lambda", "fun", "fn"}
        return partial(
            re.sub,
            r"[^\W\dλ𝜆](?:(?![λ𝜆])[\w'′’])*",
            lambda x: " ".join(letters.letters(x[0], whole)),
        )


LANGUAGE: Final = Lambda(
    "lam",
    "Lambda calculus",
    partial(parser.parse, names="words"),
    small_step.relation("normal"),
    big_step.RELATION,
    unary=True,
    substitutes=True,
    scanner=SCANNER,
    choices={"strategy": tuple(small_step.STRATEGIES)},
    flags=frozenset({"names"}),
    declarations=Declarations(
        "x ∈ Name",
        ["M, N, P ::= x | λx. M | M N"],
        ["binding λx. M  binds x in M", "small step M → M", "big step M ⇓ M"],
    ),
    metavariables=Metavariables(
        {
            **dict.fromkeys(
                "MNP", ("x", "y", "λy. x", "λz. z", "(λz. z) x", "(λz. λy. z) y", "x x")
            ),
            "V": ["x", "y", "λz. z y"],
            "F": ["x", "y", "λz. z y", "x (λy. x)"],
            "U": ["x", "y x", "x (λz. z)"],
            "A": ["x", "(λz. z) x", "x ((λz. z) y)", "(λz. λy. z) y x"],
            "x": ["x", "y"],
        },
        functions={r"(M'?|F₁)\[([NV]'?|F₂)/(x)\]": substitute},
    ),
)


def rule_sheet(strategy: Strategy | None = None, *, big: bool = False) -> RuleSheet:
    """Return the rules that a strategy uses, or with `big` the big-step rules.

    >>> from imp_fp.lam import rule_sheet
    >>> rule_sheet("name").names
    ('Beta', 'AppL')
    >>> rule_sheet("value").grammar
    'V ::= x | λx. M'
    """
    small_step.relation(strategy)  # refuses a mistyped name
    return LANGUAGE.sheet({"strategy": strategy or "full"}, big)
