"""From the flags to a language, its settings and a first configuration."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

import click
from returns.result import Result

from imp_fp.running import languages
from imp_fp.cli import names, options
from imp_fp.cli.console import Console, Stop
from imp_fp.core.config import Config
from imp_fp.core.notation import Notation
from imp_fp.core.numerals import count
from imp_fp.core.store import Store
from imp_fp.courses import loading as courses
from imp_fp.running.job import Job, store_of
from imp_fp.interfaces.for_command import Flags, Programs
from imp_fp.interfaces.language import Language
from imp_fp.interfaces.relations import Settings
from imp_fp.running.languages import LANGUAGES, READINGS, SETTINGS, is_a_rules_file
from imp_fp.parsing.errors import ParseError, printable
from imp_fp.parsing.files import read_file, read_stream

T = TypeVar("T")


def jobs(flags: Flags, strategy: str = "normal") -> list[Job]:
    """One for each term of the program."""
    file, text, n = flags["file"], flags["text"], flags["term"]
    if (file is None) == (text is None):
        raise click.UsageError("give one program: a FILE, - for standard input, or -e TEXT")
    if file is not None and is_a_rules_file(file):
        raise click.UsageError(f"{file} is a language: give it as --lang {file}, with a program")
    language = language_of(flags, file)
    if flags["own_rules"]:
        language = _with_rules(language, flags["own_rules"])
    settings = settings_of(flags, language, strategy)
    source = "-e" if file is None else name_of(file)
    found = starts(text if file is None else or_fail(read(file)), source, flags, language)
    if n is not None and n > len(found.terms):
        raise Stop(f"there is no term {n:,}: the program has {count(len(found.terms), 'term')}")
    terms = found.terms if n is None else [found.terms[n - 1]]
    compiles = not flags.get("no_staging")
    return [Job(language, settings, term, found.names_of, compiles) for term in terms]


def _with_rules(language: Language, file: str) -> Language:
    from imp_fp.checking.by_grammar.answers import added_to  # here, so that `run` starts quickly

    if not is_a_rules_file(language.name):
        raise click.UsageError("--rules goes with --lang FILE.rules")
    return or_fail(added_to(language, or_fail(read(file)), name_of(file)))


def fitted(flags: Flags, language: Language) -> Flags:
    """With the relation and the fuel that the language has. Raises `Stop` if it lacks the first."""
    asks_for_small = (
        any(flags.get(name) for name in ("step", "star", "counted")) or "big" not in flags
    )
    only_big = "small step" in language.lacks and not asks_for_small
    big = bool(flags.get("big") or flags.get("relation") or only_big)
    if (kind := "big step" if big else "small step") in language.lacks:
        other = (
            "leave out --big, or name a judgement with --relation"
            if big
            else "`run` and `derive` need none"
        )
        raise Stop(f"{language.name} declares no {kind}; {other}")
    if language.fuel and flags.get("fuel") and not options.was_given("fuel"):
        flags = {**flags, "fuel": min(flags["fuel"], language.fuel)}
    return {**flags, "big": big} if "big" in flags else flags


def each(found: list[Job], flags: Flags, do: Callable[[Job], int]) -> int:
    """Do each job. Their JSON is a list, and the exit code the worst."""
    format = flags["format"]
    if found[1:] and (format in ("html", "svg") or flags.get("standalone") or flags.get("crop")):
        raise Stop(
            f"the program has {len(found):,} terms, and a page shows one: pick it with --term"
        )
    options.check_layout(flags)
    if format == "json":
        return _each_as_json(found, do, Console(flags["ascii"]))
    codes = []
    for i, job in enumerate(found):
        Console().write(["\n"] * (i > 0 and "width" in flags))
        codes.append(do(job))
    return max(codes)


def _each_as_json(found: list[Job], do: Callable[[Job], int], console: Console) -> int:
    """A job with nothing to show is null. One that is refused does not cut the list short."""
    as_list, codes = len(found) > 1, []
    for i, job in enumerate(found):
        console.write(["," if i else "["] * as_list)
        before = Console.writes
        try:
            codes.append(do(job))
        except Stop as stop:
            if stop.code == 2 and not as_list:
                raise
            console.complain(stop.problem)
            codes.append(stop.code)
        if Console.writes == before:
            console.json(None)
    console.write(["]\n"] * as_list)
    return max(codes)


def name_of_language(flags: Flags, *files: str | None) -> str:
    """By `--lang`, or else by the first extension that names a language."""
    extensions = [os.path.splitext(file or "")[1][1:].lower() for file in files]
    return flags["lang"] or next(
        (name for name in extensions if name in LANGUAGES), languages.DEFAULT
    )


def language_of(flags: Flags, *files: str | None) -> Language:
    """As the flags have it, once it is clear that each of them applies to it."""
    language = languages.language(name_of_language(flags, *files))
    applying = {*language.choices, *language.flags, *["sets"] * language.has_stores}
    for name in (
        *SETTINGS,
        *READINGS,
        "expression",
        "compare",
        "with_",
        "course",
        "sets",
        "relation",
    ):
        if flags.get(name) and name not in applying:
            flag = "--set" if name == "sets" else f"--{name.strip('_')}"
            raise click.UsageError(f"{flag} does not apply to the language {language.name}")
    language = languages.adapted(language, flags)
    warn_about(language.notation)
    return language


def warn_about(*notations: Notation) -> None:
    """Say which letters of a course stand for two things."""
    for warning in dict.fromkeys(w for notation in notations for w in courses.warnings(notation)):
        Console().say(f"warning: in the course file, {warning}")


def settings_of(flags: Flags, language: Language, strategy: str) -> Settings:
    if flags.get("big") and flags["strategy"]:
        raise click.UsageError("--strategy does not apply to --big, which has its own three rules")
    given = {name: flags[name] for name in SETTINGS if flags.get(name)}
    return language.with_defaults({"strategy": strategy} | given)


def program_or_file(argument: str, flag: str) -> tuple[str, str]:
    """The text of an argument that is a program or a file's name, and its source."""
    names_file = re.fullmatch(rf"(?s)-|[^=]*\.(?:{'|'.join(LANGUAGES)}|txt)", argument)
    if names_file or os.path.isfile(argument):
        return or_fail(read(file := names.one(argument))), name_of(file)
    return argument, flag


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


def starts(text: str, source: str, flags: Flags, language: Language) -> Programs:
    """The first configurations."""
    σ = first_store(flags, language)
    found = or_fail(
        language.programs(_as_typed(text), flags, σ).alt(lambda e: replace(e, source=source))
    )
    for note in found.notes:
        Console(flags["ascii"]).say(f"{printable(source)}: {note}")
    return replace(
        found, terms=tuple(Config(t, σ) if language.has_stores else t for t in found.terms)
    )


def _as_typed(argument: str) -> str:
    """Under an ASCII locale, an argument's UTF-8 arrives undecoded."""
    if not re.search("[\udc80-\udcff]", argument):
        return argument
    return os.fsencode(argument).decode("utf-8", "replace")


def first_store(flags: Flags, language: Language) -> Store:
    return store_of(map(_as_typed, flags.get("sets", ())), language)
