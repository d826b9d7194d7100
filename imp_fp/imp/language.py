"""IMP with some extensions and under a course, for the command line and the checker."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache, partial

from returns.result import Failure, Result, Success

from imp_fp.core.parts import Part, written
from imp_fp.core.store import Store
from imp_fp.core.terms import Term, nodes
from imp_fp.imp import big_step, sheets, small_step
from imp_fp.imp.courses import Course
from imp_fp.imp.extending.extension import NEW, Extension
from imp_fp.imp.rulebook.drawings import Drawings
from imp_fp.imp.rulebook.influence import settings_read
from imp_fp.imp.constructs.by_name import EVERY_EXTENSION
from imp_fp.imp.rulebook.joining import BigSteps, SmallSteps, big_steps, small_steps, with_needs
from imp_fp.imp.sorts import sort_of
from imp_fp.imp.samples import metavariables
from imp_fp.imp.semantics import CHOICES, DEFAULT, semantics_of
from imp_fp.imp.syntax import Aexp, Bexp, Com, Num, Var
from imp_fp.imp.parsing import grouping, parser
from imp_fp.imp.parsing.forms import pairs_of_tokens
from imp_fp.imp.parsing.grammar import Grammar
from imp_fp.imp.parsing.habits import Habits
from imp_fp.interfaces.for_checker import Asked
from imp_fp.interfaces.for_command import Flags, Programs
from imp_fp.interfaces.language import Language
from imp_fp.interfaces.relations import Parsed, Settings
from imp_fp.core.notation import OURS as OUR_NOTATION
from imp_fp.parsing.errors import ParseError, Refusal
from imp_fp.parsing.files import tidy
from imp_fp.parsing.scanner import literal
from imp_fp.core.sheets import Schema


@lru_cache(maxsize=64)
def grammar(extensions: tuple[Extension, ...], habits: Habits) -> Grammar:
    constructs = (cls for extension in with_needs(extensions) for cls in extension.constructs)
    return Grammar(dict.fromkeys(constructs), habits)


@dataclass(frozen=True, eq=False)
class Imp(Language):
    extensions: tuple[Extension, ...] = ()
    on_sheets: tuple[Extension, ...] = ()
    """A rule sheet shows an extension only where it was named."""
    course: Course | None = None
    dialect: str = "auto"
    grammar: Grammar = field(kw_only=True)

    def __reduce__(self) -> tuple[object, ...]:
        return imp, (self.on_sheets if self.on_sheets == self.extensions else None, self.course)

    def small(self, settings: Settings) -> SmallSteps:
        return small_steps(small_step.rules_for, semantics_of(settings), self.extensions)

    def big(self, settings: Settings) -> BigSteps:
        return big_steps(big_step.rules, semantics_of(settings), self.extensions)

    def is_total(self, settings: Settings) -> bool:
        return settings.get("unbound", "zero") == "zero"

    def schemas(self, settings: Settings, big: bool) -> Sequence[Schema]:
        drawings = Drawings(imp(self.extensions), settings)  # they are in no course's notation
        return sheets.schemas(self.on_sheets, semantics_of(settings), big, drawings)

    def productions(self, settings: Settings, big: bool) -> Sequence[str]:
        return () if big else sheets.productions(self.on_sheets)

    def is_core(self, rule: Schema, settings: Settings) -> bool:
        if self.course and not sheets.commands_can_use(rule, semantics_of(settings)):
            return False
        return super().is_core(rule, settings) and not re.search("newvar|‖", rule.conclusion)

    def adapted(self, flags: Flags) -> Imp:
        return replace(self, dialect=flags.get("dialect") or self.dialect)

    def programs(self, text: str, flags: Flags, σ: Store) -> Result[Programs, ParseError]:
        def expression() -> Parsed:
            readings = [parser.expression(self.grammar, text, sort) for sort in "ab"]
            return max(readings, key=lambda r: r.swap().map(_place).value_or((len(text) + 2, 0)))

        def hinted(error: ParseError) -> ParseError:
            hint = "this is an expression, not a command; to evaluate it, add --expression"
            return error if expression().value_or(None) is None else replace(error, hint=hint)

        parsed = expression() if flags.get("expression") else self._command(text).alt(hinted)
        naturals = (flags.get("numbers") or self.defaults.get("numbers")) == "naturals"
        σ = Store(input=0, read=0) if flags.get("any_store") else σ  # `equiv` gives them values
        return parsed.bind(lambda t: _objection(text, t, σ, naturals) or Success(Programs((t,))))

    def command(self, text: str, dialect: str) -> Result[Com, ParseError]:
        if isinstance(dialect, Course):
            raise TypeError("a course is given by name: write parse(text, course=…)")
        chosen = self.dialect if dialect == "auto" else dialect
        return parser.command(self.grammar, text, chosen)  # type: ignore[return-value]  # by its sort

    def aexp(self, text: str) -> Result[Aexp, ParseError]:
        return parser.expression(self.grammar, text, "a")  # type: ignore[return-value]  # by its sort

    def bexp(self, text: str) -> Result[Bexp, ParseError]:
        return parser.expression(self.grammar, text, "b")  # type: ignore[return-value]  # by its sort

    def _command(self, text: str, long_branches: bool = False) -> Parsed:
        return parser.command(self.grammar, text, self.dialect, long_branches)

    @cached_property
    def keywords(self) -> Collection[str]:
        return {
            *self.grammar.scanner.keywords,
            *self.grammar.words,
            *self.grammar.own_closers,
            "abort",
        }

    @cached_property
    def pairs_of_tokens(self) -> Collection[tuple[str, str]]:
        own = (cls for e in self.extensions if not e.is_ours for cls in e.constructs)
        return {pair for cls in own for pair in pairs_of_tokens(cls)}

    @cached_property
    def store_parts(self) -> Mapping[str, Callable[[Store, str], Store | None]]:
        return {
            name: partial(written, part, self._atom)
            for name, part in parts_of(self.extensions).items()
        }

    def _atom(self, text: str, kind: object) -> object:
        """A written integer, name or term of a part of the store. Raises `ValueError`."""
        value: object
        match sort := sort_of(kind):
            case "n":
                value = literal(text, False)
            case "x":
                value = text if text.replace("'", "").isidentifier() else None
            case _:
                terms = (result.value_or(None) for result in self.readings(text))
                value = next((t for t in terms if t is not None and t.sort == sort), None)
        if value is None:
            raise ValueError(text)
        return value

    def readings(self, text: str) -> tuple[Parsed, ...]:
        """`x = 1` is both a command and a condition."""
        command = self._command(text)
        if command.value_or(None) is None and " <- " in text:  # the ASCII of a course's ←
            return self.readings(text.replace(" <- ", " := "))
        if command.value_or(None) is None and re.search("(?i)else", text):
            command = self._command(text, True).lash(lambda _: command)
        if command.value_or(None) is None and self.dialect == "closed":  # people drop an `end`
            command = parser.command(self.grammar, text, "lecture", True).lash(lambda _: command)
        is_command = command.value_or(None) is not None
        if is_command and (":=" in text or ("=" not in text and not self.pairs_of_tokens)):
            return (command,)
        expressions = [parser.expression(self.grammar, text, sort) for sort in "ab"]
        if is_command and "=" not in text:  # a user's `x++` is also our `x := x + 1`
            expressions = [e for e in expressions if isinstance(e.value_or(None), NEW)]
        return command, *expressions

    def regroupings(self, term: Term) -> Iterator[Term]:
        return grouping.regroupings(term)

    def ungrouped(self, term: Term) -> Term:
        return grouping.ungrouped(term)

    def settings_read(self, settings: Settings, asked: Asked, big: bool) -> Collection[str]:
        return settings_read(self.extensions, semantics_of(settings), asked, big)

    def rule_names(self) -> Collection[str]:
        return sheets.rule_names(self.on_sheets)


@lru_cache(maxsize=64)
def imp(extensions: tuple[Extension, ...] | None, course: Course | None = None) -> Imp:
    """With None, it has all of our extensions."""
    known = EVERY_EXTENSION if extensions is None else extensions
    notations = grammar(known, course._habits if course else Habits())
    dialect = course._dialect if course else "auto"
    return Imp(
        "imp",
        "IMP",
        partial(parser.command, notations, dialect=dialect),
        small_steps(small_step.rules_for, DEFAULT, known),
        big_steps(big_step.rules, DEFAULT, known),
        known,
        extensions or (),
        course,
        dialect,
        grammar=notations,
        results=("store", "integer", "Boolean"),
        aborts=True,
        placeholder="{} := 0",
        any_course=course is None,
        scanner=notations.scanner,
        choices=CHOICES,
        defaults=course.semantics.settings() if course else {},
        flags=frozenset({"dialect", "expression", "compare", "with_", "course"}),
        notation=course._notation if course else OUR_NOTATION,
        metavariables=metavariables(known, parts_of(known)),
    )


def parts_of(extensions: tuple[Extension, ...]) -> dict[str, Part]:
    """By their names. Any store may have a heap and an output."""
    every = with_needs((*EVERY_EXTENSION, *extensions))
    return {part.name: part for extension in every for part in extension.parts}


def _place(error: ParseError) -> tuple[int, int]:
    return error.line, error.column


def _objection(text: str, t: Term, σ: Store, naturals: bool) -> Failure[ParseError] | None:
    """What parses, and is yet not what its author meant."""

    def at(pattern: str, message: str, hint: str) -> Failure[ParseError]:
        code = re.sub(
            r"(?s)/\*.*?\*/|(?://|#)[^\n]*", lambda comment: " " * len(comment[0]), tidy(text)
        )
        found = re.search(pattern, code)
        return Failure(Refusal(found.start(1) if found else 0, message, hint).located(tidy(text)))

    if naturals and (negative := [x for x in σ if σ[x] < 0]):
        return Failure(
            ParseError(f"`{negative[0]}` is set to a negative number, and numbers=naturals")
        )
    if not naturals and "input" not in text and "read" not in text:
        return None
    parts = [*nodes(t)]
    if naturals and any(isinstance(part, Num) and part.value < 0 for part in parts):
        sign = r"(?:^|[^\w\s)]|\b(?:if|while|print|to|until))\s*([-−–])\s*[1-9]"
        return at(
            sign, "a negative numeral is not a natural number", "--numbers integers allows it"
        )
    fields = [getattr(c, f) for c in parts if isinstance(c, Com) for f in c.__match_args__]
    given = {*σ, *(field for field in fields if isinstance(field, str))}
    for x in ("input", "read"):
        if x not in given and any(isinstance(part, Var) and part.x == x for part in parts):
            message = f"`{x}` is read, and nothing gives it a value: input is not part of IMP"
            return at(
                rf"\b({x})\b", message, f"put the value in the first store, as with --set {x}=3"
            )
    return None
