"""The tables of an assignment's file: the language, the program and the store of an exercise."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from pathlib import Path

from returns.result import Failure

from imp_fp.assignments.places import MARKER
from imp_fp.assignments.definitions import LINE, Definitions
from imp_fp.core.config import Config
from imp_fp.core.store import Store
from imp_fp.core.terms import Term
from imp_fp.courses.loading import presets
from imp_fp.interfaces.for_command import Unfit
from imp_fp.interfaces.language import Language
from imp_fp.interfaces.relations import Settings
from imp_fp.parsing.errors import ParseError, Refusal
from imp_fp.parsing.files import read_file
from imp_fp.parsing.toml import Table, TomlFile
from imp_fp.running import languages
from imp_fp.running.job import Job, store_of
from imp_fp.running.languages import LANGUAGES, SETTINGS, is_a_rules_file, raised_in


@dataclass(frozen=True)
class ExerciseTable:
    """Its methods raise `Refusal`. It takes those of the sheet's settings that apply to it."""

    file: SheetFile
    table: Table
    ask: str

    def __contains__(self, key: str) -> bool:
        return key in self.table

    def refusal(self, key: str, message: str, hint: str = "") -> Refusal:
        return self.file.refusal(key, message, hint)

    def at(self, key: str) -> AbstractContextManager[None]:
        return self.file.at(key)

    def several(self, key: str) -> tuple[str, ...]:
        return self.file.several(self.table, key)

    def rules_file(self, key: str, name: str) -> Language:
        if not is_a_rules_file(name):
            raise self.refusal(
                key, f"`{name}` is no rules file, since its name does not end in .rules"
            )
        return self.file.named(key, name)

    def language(self) -> Language:
        file = self.file.string("file", self.table["file"]) if "file" in self else None
        language = self.file.language(self.table, self.file.top, self.file.lang(self.table, file))
        if "relation" not in self:
            return language
        if "relation" not in language.flags:
            raise self.refusal("relation", "`relation` goes with a rules file")
        with self.at("relation"):
            name = self.file.string("relation", self.table["relation"])
            return language.adapted({"relation": name})

    def given(self) -> Settings:
        """The settings that the sheet states for it."""
        stated = {**self.file.top.get("semantics", {}), **self.table.get("semantics", {})}
        return {name: value for name, value in stated.items() if name in self.language().choices}

    def settings(self, strategy: str = "full") -> Settings:
        return self.language().with_defaults({"strategy": strategy, **self.given()})

    def job(self, strategy: str = "full") -> Job:
        if ("program" in self) == ("file" in self):
            raise self.refusal("", "give one of `program` and `file`")
        key, language = "file" if "file" in self else "program", self.language()
        start = self.start(key, self.file.store(self.table, language))
        return Job(language, self.settings(strategy), start, lambda _: ())

    def definitions(self, inline: bool = True) -> Definitions:
        """Those of its key; and, if `inline`, those that a lambda program starts with."""
        stated = self.table.get("definitions", [])
        if isinstance(stated, dict):
            stated = [f"{name} = {text}" for name, text in stated.items()]
        lines = (
            stated.strip().splitlines()
            if isinstance(stated, str)
            else self.file.strings("definitions", stated)
        )
        texts = {}
        for line in filter(str.strip, lines):
            if not (found := LINE.fullmatch(line)):
                raise self.refusal(
                    "definitions", f"`{line.strip()}` is no definition", "write NAME = term"
                )
            texts[found[1]] = found[2]
        if inline and isinstance(program := self._text(), str):
            own = self.language().programs(program, {**self.settings()}, Store()).value_or(None)
            texts |= (
                {name: str(term) for name, term in own.definitions.items() if term.size < 1000}
                if own
                else {}
            )
        return Definitions(texts)

    def _text(self) -> object:
        return (
            self.file.read("file", self.table["file"])
            if "file" in self
            else self.table.get("program")
        )

    def start(self, key: str, σ: Store) -> Term:
        """The configuration of the program that this key has, or names."""
        language, file = self.language(), self.table[key] if key == "file" else None
        if not isinstance(text := self.file.read(key, file) if file else self.table[key], str):
            raise self.refusal(key, f"`{key}` takes a string, in quotes")
        flags, text = {**self.settings()}, self.definitions(inline=False).expanded(text)
        with self.at(key):
            parsed = language.programs(text, flags, σ)
            if "expression" in language.flags:
                as_expression = language.programs(text, {**flags, "expression": True}, σ)
                parsed = parsed.lash(lambda error: as_expression.alt(lambda _: error))
        if isinstance(parsed, Failure):
            error: ParseError = parsed.failure()
            where = f"line {error.line}, column {error.column} of {file or 'the program'}"
            is_damaged = not file and re.search("[\b\f\r\t\n][.a-z]", text)
            hint = self.file.backslashes(key) if is_damaged else ""
            raise self.refusal(key, f"{where}: {error.message}", hint or error.hint)
        if len(terms := parsed.unwrap().terms) != 1:
            raise self.refusal(key, f"the program has {len(terms)} terms, and an exercise has one")
        return Config(terms[0], σ) if language.has_stores else terms[0]


class SheetFile(TomlFile):
    """Its methods raise `Refusal`."""

    def __init__(self, text: str, typed: str, path: Path) -> None:
        super().__init__(text, typed)
        self.path = path
        self.extension_files: list[str] = []
        self._languages: dict[object, Language] = {}

    def named(self, key: str, name: str) -> Language:
        """Each rules file is loaded once."""
        if not is_a_rules_file(name):
            return languages.language(name)
        if name not in self._languages:
            with self.at(key):
                self._languages[name] = languages.language(self._beside(name))
        return self._languages[name]

    def lang(self, table: Table, file: str | None) -> str:
        suffix = Path(file or "").suffix[1:].lower()
        usual = suffix if suffix in LANGUAGES else self.top.get("lang", languages.DEFAULT)
        name = table.get("lang", usual)
        is_a_file = isinstance(name, str) and is_a_rules_file(name)
        return self.string("lang", name) if is_a_file else self.one_of("lang", name, LANGUAGES)

    def language(self, own: Table, inherited: Table, name: str) -> Language:
        language, table = self.named("lang", name), {**inherited, **own}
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
        named = [self._beside(e) if e.endswith(".py") else e for e in self.several(table, "with")]
        named += ["none"] * (table.get("with") == [])
        self.extension_files += named
        if (course, *named) not in self._languages:
            with self.at(next((key for key in ("with", "course") if key in own), "")):
                flags = {"course": course, "with_": named}
                self._languages[(course, *named)] = languages.adapted(language, flags)
        return self._languages[(course, *named)]

    def store(self, table: Table, language: Language) -> Store:
        if "set" in table and not language.takes_a_store:
            raise self.refusal("set", f"`set` does not apply to the language {language.name}")
        if isinstance(values := table.get("set", ""), dict):
            sets = [f"{x}={str(value).lower()}" for x, value in values.items()]
        else:
            sets = [*self.several(table, "set")] if values != "" else []
        try:
            return store_of(sets, language)
        except Unfit as unfit:
            raise self.refusal("set", str(unfit.problem).removeprefix("--")) from None

    @contextmanager
    def at(self, key: str) -> Iterator[None]:
        """What goes wrong within is a mistake at this key."""
        try:
            yield
        except Unfit as unfit:
            raise self.refusal(key, str(unfit.problem)) from None
        except Exception as error:
            if (mistake := raised_in(error, self.extension_files)) is None:
                raise
            raise self.refusal(key, str(mistake)) from None

    def several(self, table: Table, key: str) -> tuple[str, ...]:
        """One string stands for a list of it."""
        value = table.get(key, [])
        return self.strings(key, [value] if isinstance(value, str) else value)

    def words(self, key: str, value: object) -> str:
        if not isinstance(value, str):
            raise self.refusal(key, f"`{key}` takes text, in quotes")
        self.visible(key, "".join(value.split()))
        if MARKER.search(" ".join(value.split()) if key == "name" else value):
            raise self.refusal(key, f"`{key}` cannot hold a line that marks an answer's place")
        return value.strip()

    def _beside(self, file: str) -> str:
        return str(self.path.parent / file)

    def read(self, key: str, file: str) -> str:
        if isinstance(text := read_file(self._beside(file)), Failure):
            raise self.refusal(key, f"{file}: {text.failure().message}")
        return text.unwrap()
