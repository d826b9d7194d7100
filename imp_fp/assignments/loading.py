"""The TOML file of an assignment."""

from __future__ import annotations

import math
import os
import re
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Final, get_args

from returns.result import Failure, Result

from imp_fp.assignments.assignment import Assignment
from imp_fp.assignments.exercises import Ask, Exercise, model_answer
from imp_fp.assignments.places import MARKER
from imp_fp.checking.report import Requirement
from imp_fp.core.config import Config
from imp_fp.core.store import Store
from imp_fp.core.terms import Term
from imp_fp.courses.loading import presets
from imp_fp.interfaces.for_command import Unfit
from imp_fp.interfaces.language import Language
from imp_fp.running import languages
from imp_fp.running.job import Job, store_of
from imp_fp.running.languages import LANGUAGES, SETTINGS, raised_in
from imp_fp.parsing.errors import ParseError, Refusal
from imp_fp.parsing.files import CONTROL, load_with, read_file, reading
from imp_fp.parsing.toml import Table, TomlFile

VERSION: Final = 1

_OF_BOTH: Final = "course", "lang", "with", "semantics"
_OF_THE_SHEET: Final = "version", "title", *_OF_BOTH, "macros", "exercise"
_OF_AN_EXERCISE: Final = (
    "name", "ask", "program", "file", "set", "points", "text", "require", *_OF_BOTH,
)  # fmt: skip


def assignment(path: str | os.PathLike[str]) -> Result[Assignment, ParseError]:
    """Load an assignment from its TOML file. The paths in it are relative to that file.

    Where an escape in double quotes spells a LaTeX command, it gives a `UserWarning`.

    >>> from imp_fp import assignment
    >>> sheet = assignment("docs/examples/assignment/sheet.toml").unwrap()
    >>> sheet.grade(sheet.handout("latex", solutions=True)).unwrap().score
    10
    """
    return load(path, lambda doubt: warnings.warn(str(doubt), stacklevel=1))


def load(
    path: str | os.PathLike[str], warn: Callable[[ParseError], None]
) -> Result[Assignment, ParseError]:
    """`warn` is told of each doubtful place in a sheet that loads."""

    def sheet(text: str, typed: str) -> Assignment:
        file = _File(text, typed, Path(path))
        loaded = file.sheet()
        for doubt in file.warnings():
            warn(replace(doubt, source=str(path)))
        return loaded

    return load_with(lambda typed: reading(typed, lambda text: sheet(text, typed)), path)


class _File(TomlFile):
    def __init__(self, text: str, typed: str, path: Path) -> None:
        super().__init__(text, typed)
        self._path = path
        self._extension_files: list[str] = []
        self._languages: dict[object, Language] = {}

    def sheet(self) -> Assignment:
        self.check_version("an assignment file", VERSION)
        self.known(self.top, _OF_THE_SHEET, "key")
        title = self._words("title", self.string("title", self.top.get("title", self._path.stem)))
        macros = [self._read("macros", file) for file in self._several(self.top, "macros")]
        self.choices(self.top, "semantics", SETTINGS)
        self._language(self.top, {}, self._lang(self.top, None))
        tables = self.top.get("exercise")
        if not (tables and isinstance(tables, list) and all(isinstance(t, dict) for t in tables)):
            raise self.refusal("exercise", "there is no exercise: start each one with [[exercise]]")
        starts = (found.start() for found in re.finditer(r"(?m)^ *\[\[ *exercise *\]\]", self.text))
        exercises: list[Exercise] = []
        for n, table in enumerate(tables, 1):
            self.start, name = next(starts, 0), table.get("name")
            try:
                exercises.append(self._exercise(table, exercises))
            except Refusal as refusal:
                which = f"exercise `{name}`" if isinstance(name, str) else f"exercise {n}"
                raise Refusal(refusal.at, f"{which}: {refusal.message}", refusal.hint) from None
        files = tuple(self._extension_files)
        return Assignment(title, tuple(exercises), CONTROL.sub("", "\n".join(macros)), files)

    def _exercise(self, table: Table, earlier: list[Exercise]) -> Exercise:
        for key in table.keys() & {*_OF_THE_SHEET} - {*_OF_AN_EXERCISE}:
            raise self.refusal(
                key, f"`{key}` is for the whole sheet", "move it above the exercises"
            )
        self.known(table, _OF_AN_EXERCISE, "key")
        for key in "name", "ask":
            if key not in table:
                raise self.refusal("", f"`{key}` is missing")
        name = " ".join(self._words("name", self.string("name", table["name"])).split())
        if "--" in name or not any(map(str.isalnum, name)):
            raise self.refusal(
                "name", "a name must have a letter or a digit, and must not have `--`"
            )
        if any(name == exercise.name for exercise in earlier):
            raise self.refusal("name", "an earlier exercise has this name")
        ask: Ask = "trace" if self.one_of("ask", table["ask"], get_args(Ask)) == "trace" else "tree"
        points = table.get("points", 1)
        if type(points) not in (int, float) or not 0 <= points < 1e9 or math.isnan(points):
            raise self.refusal("points", "`points` must be a number from 0 up, without quotes")
        text = self._words("text", table.get("text", ""))
        job, rules = self._job(table)
        with self._at("file" if "file" in table else "program"):
            answer = model_answer(job, ask)
        return Exercise(name, ask, points, text, self._required(table, ask), job, rules, answer)

    def _required(self, table: Table, ask: Ask) -> tuple[Requirement, ...]:
        known = get_args(Requirement)
        asked = [self.one_of("require", r, known) for r in self._several(table, "require")]
        if (other := "big-step" if ask == "trace" else "every-step") in asked:
            raise self.refusal("require", f"no {ask} can meet the requirement {other}")
        return tuple(requirement for requirement in known if requirement in asked)

    def _job(self, table: Table) -> tuple[Job, str]:
        """With its rules in words. It takes those of the sheet's settings that apply to it."""
        if ("program" in table) == ("file" in table):
            raise self.refusal("", "give one of `program` and `file`")
        file = self.string("file", table["file"]) if "file" in table else None
        language = self._language(table, self.top, self._lang(table, file))
        given = {**self.top.get("semantics", {}), **table.get("semantics", {})}
        given = {name: value for name, value in given.items() if name in language.choices}
        settings = language.with_defaults({"strategy": "full", **given})
        σ = self._store(table, language)
        term = self._program(table, file, language, {**settings}, σ)
        course = getattr(language, "course", None)
        rules = [course.title if course else language.title, *map(" = ".join, given.items())]
        start = Config(term, σ) if language.has_stores else term
        return Job(language, settings, start, lambda _: ()), ", ".join(rules)

    def _lang(self, table: Table, file: str | None) -> str:
        suffix = Path(file or "").suffix[1:].lower()
        usual = suffix if suffix in LANGUAGES else self.top.get("lang", languages.DEFAULT)
        return self.one_of("lang", table.get("lang", usual), LANGUAGES)

    def _language(self, own: Table, inherited: Table, name: str) -> Language:
        language, table = languages.language(name), {**inherited, **own}
        settings = self.choices(own, "semantics", SETTINGS)
        if own is self.top and "lang" not in own:  # they may be for any of its exercises
            settings = {}
        for key in (*settings, *own.keys() & {"course", "with"}):
            if key not in (*language.choices, *(flag.strip("_") for flag in language.flags)):
                raise self.refusal(key, f"`{key}` does not apply to the language {name}")
        if "course" not in language.flags:
            return language
        course = self.string("course", table["course"]) if "course" in table else None
        if course and course not in presets():
            is_file = course.endswith(".toml") or os.path.exists(self._beside(course))
            course = self._beside(course) if is_file else course
        named = [self._beside(e) if e.endswith(".py") else e for e in self._several(table, "with")]
        named += ["none"] * (table.get("with") == [])
        self._extension_files += named
        if (course, *named) not in self._languages:
            with self._at(next((key for key in ("with", "course") if key in own), "")):
                flags = {"course": course, "with_": named}
                self._languages[(course, *named)] = languages.adapted(language, flags)
        return self._languages[(course, *named)]

    def _store(self, table: Table, language: Language) -> Store:
        if "set" in table and not language.has_stores:
            raise self.refusal("set", f"`set` does not apply to the language {language.name}")
        if isinstance(values := table.get("set", ""), dict):
            sets = [f"{x}={str(value).lower()}" for x, value in values.items()]
        else:
            sets = [*self._several(table, "set")] if values != "" else []
        try:
            return store_of(sets, language)
        except Unfit as unfit:
            raise self.refusal("set", str(unfit.problem).removeprefix("--")) from None

    def _program(
        self, table: Table, file: str | None, language: Language, flags: Table, σ: Store
    ) -> Term:
        key = "file" if file else "program"
        if not isinstance(text := self._read(key, file) if file else table[key], str):
            raise self.refusal(key, "`program` takes a string, in quotes")
        with self._at(key):
            parsed = language.programs(text, flags, σ)
            if "expression" in language.flags:
                as_expression = language.programs(text, {**flags, "expression": True}, σ)
                parsed = parsed.lash(lambda error: as_expression.alt(lambda _: error))
        if isinstance(parsed, Failure):
            error: ParseError = parsed.failure()
            where = f"line {error.line}, column {error.column} of {file or 'the program'}"
            is_damaged = not file and re.search("[\b\f\r\t\n][.a-z]", text)
            hint = self.backslashes(key) if is_damaged else ""
            raise self.refusal(key, f"{where}: {error.message}", hint or error.hint)
        if len(terms := parsed.unwrap().terms) != 1:
            raise self.refusal(key, f"the program has {len(terms)} terms, and an exercise has one")
        return terms[0]

    @contextmanager
    def _at(self, key: str) -> Iterator[None]:
        """What goes wrong within is a mistake at this key."""
        try:
            yield
        except Unfit as unfit:
            raise self.refusal(key, str(unfit.problem)) from None
        except Exception as error:
            if (mistake := raised_in(error, self._extension_files)) is None:
                raise
            raise self.refusal(key, str(mistake)) from None

    def _several(self, table: Table, key: str) -> tuple[str, ...]:
        """One string stands for a list of it."""
        value = table.get(key, [])
        return self.strings(key, [value] if isinstance(value, str) else value)

    def _words(self, key: str, value: object) -> str:
        if not isinstance(value, str):
            raise self.refusal(key, f"`{key}` takes text, in quotes")
        self.visible(key, "".join(value.split()))
        if MARKER.search(" ".join(value.split()) if key == "name" else value):
            raise self.refusal(key, f"`{key}` cannot hold a line that marks an answer's place")
        return value.strip()

    def _beside(self, file: str) -> str:
        return str(self._path.parent / file)

    def _read(self, key: str, file: str) -> str:
        if isinstance(text := read_file(self._beside(file)), Failure):
            raise self.refusal(key, f"{file}: {text.failure().message}")
        return text.unwrap()
