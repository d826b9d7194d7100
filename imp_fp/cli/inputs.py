"""From the flags to a language, its settings and a first configuration."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from importlib import import_module
from typing import Any, TypeVar

import click
from returns.result import Result

from imp_fp.cli.console import Stop
from imp_fp.cli.options import LANGUAGES, Flags
from imp_fp.core.big_step import BigStep
from imp_fp.core.config import Config
from imp_fp.core.printing import brief
from imp_fp.core.small_step import SmallStep
from imp_fp.core.store import Store
from imp_fp.core.terms import Term
from imp_fp.imp import parser as imp
from imp_fp.imp.semantics import CHOICES
from imp_fp.language import Language, Settings
from imp_fp.reading.errors import ParseError
from imp_fp.reading.files import read_file, read_stream, reading
from imp_fp.reading.scanner import literal

T = TypeVar("T")


@dataclass(frozen=True)
class Job:
    """Any, below: the configurations and values of whichever language."""

    language: Language
    settings: Settings
    start: Term

    @property
    def small(self) -> SmallStep[Any]:
        return self.language.small(self.settings)

    @property
    def big(self) -> BigStep[Any, Any]:
        return self.language.big(self.settings)


def job(flags: Mapping[str, Flags], strategy: str = "normal") -> Job:
    file, text = flags["file"], flags["text"]
    if (file is None) == (text is None):
        raise click.UsageError("give one program: a FILE, - for standard input, or -e TEXT")
    language = language_of(flags, file)
    settings = settings_of(flags, language, strategy)
    source = "-e" if file is None else name_of(file)
    text = text if file is None else or_fail(read(file))
    return Job(language, settings, configuration(text, source, flags, language))


def language_of(flags: Mapping[str, Flags], *files: str | None) -> Language:
    """By `--lang`, or else by the first extension that names a language."""
    extensions = [os.path.splitext(file or "")[1][1:].lower() for file in files]
    name = flags["lang"] or next((name for name in extensions if name in LANGUAGES), "imp")
    language: Language = import_module(f"imp_fp.{name}.language").LANGUAGE
    return language


def settings_of(flags: Mapping[str, Flags], language: Language, strategy: str) -> Settings:
    """The settings given, once it is clear that every flag applies to the language."""
    applies = {name: name in language.choices for name in (*CHOICES, "strategy")}
    applies |= dict.fromkeys(("dialect", "expression", "compare"), language.name == "imp")
    applies["sets"] = language.stores != "none"
    for name, fits in applies.items():
        if flags.get(name) and not fits:
            flag = "--set" if name == "sets" else f"--{name}"
            raise click.UsageError(f"{flag} does not apply to the language {language.name}")
    if flags.get("big") and flags["strategy"]:
        raise click.UsageError("--strategy does not apply to --big, which has its own three rules")
    given = {"strategy": strategy} | {name: flags[name] for name in applies if flags.get(name)}
    return {name: value for name, value in given.items() if name in language.choices}


def name_of(file: str) -> str:
    return "<stdin>" if file == "-" else file


def read(file: str) -> Result[str, ParseError]:
    if file == "-" and sys.stdin is None:
        raise Stop("standard input is closed")
    return read_stream(sys.stdin.buffer, name_of(file)) if file == "-" else read_file(file)


def or_fail(result: Result[T, ParseError]) -> T:
    if (error := result.swap().value_or(None)) is not None:
        raise Stop(error)
    return result.unwrap()


def configuration(text: str, source: str, flags: Mapping[str, Flags], language: Language) -> Term:
    store = _store([*map(_as_typed, flags["sets"])], language)
    text = _as_typed(text)
    parsed = _imp(text, flags) if language.name == "imp" else language.parse(text)
    term = or_fail(parsed.alt(lambda error: replace(error, source=source)))
    return term if language.stores == "none" else Config(term, store)


def _as_typed(argument: str) -> str:
    """Under an ASCII locale, an argument's UTF-8 arrives undecoded."""
    if not re.search("[\udc80-\udcff]", argument):
        return argument
    return os.fsencode(argument).decode("utf-8", "replace")


def _imp(text: str, flags: Mapping[str, Flags]) -> Result[Term, ParseError]:
    def expression() -> Result[Term, ParseError]:
        readings: list[Result[Term, ParseError]] = [imp.parse_aexp(text), imp.parse_bexp(text)]
        return max(readings, key=lambda r: r.swap().map(_place).value_or((len(text) + 2, 0)))

    def hinted(error: ParseError) -> ParseError:
        hint = "this is an expression, not a command; to evaluate it, add --expression"
        return error if expression().value_or(None) is None else replace(error, hint=hint)

    if flags["expression"]:
        return expression()
    return imp.parse(text, flags["dialect"] or "auto").alt(hinted)


def _place(error: ParseError) -> tuple[int, int]:
    return error.line, error.column


def _store(sets: Sequence[str], language: Language) -> Store:
    values: dict[str, int] = {}
    booleans = language.stores == "values"
    for item in (item for written in sets for item in written.split(",")):
        name, _, value = item.partition("=")
        x, v = _variable(name, language), literal(value.strip(), booleans)
        if x is None or v is None:
            what = "an integer or a Boolean" if booleans else "an integer"
            raise Stop(f"--set {brief(item)}: expected a variable, `=` and {what}, as in x=3")
        if x in values:
            raise Stop(f"--set {brief(item)}: `{brief(x)}` is set twice")
        values[x] = v
    return Store(values)


def _variable(name: str, language: Language) -> str | None:
    """The name as a program has it, if a program can assign to it."""
    tokens = reading(name, language.scanner.scan).value_or([])
    assignment = f"{name} := 0; 0" if language.name == "arith" else f"{name} := 0"
    assignable = language.parse(assignment).value_or(None) is not None
    return tokens[0].text if len(tokens) == 2 and assignable else None
