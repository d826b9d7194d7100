"""A course is data: settings, names for the rules, and a notation, in a TOML file."""

from __future__ import annotations

import os
import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Final

from returns.result import Result

import imp_fp.courses
from imp_fp.imp.courses import Course
from imp_fp.imp.sheets import rule_names
from imp_fp.imp.extending.extension import Extension
from imp_fp.imp.semantics import CHOICES, Semantics
from imp_fp.imp.syntax import COMPARISONS, OPERATORS
from imp_fp.imp.parsing.habits import DIALECTS, Habits
from imp_fp.imp.parsing.tokens import KEYWORDS, SYMBOLS
from imp_fp.core.notation import SLOT, STORE_EXAMPLE, Names, Notation
from imp_fp.parsing.errors import ParseError
from imp_fp.parsing.files import load_with, reading
from imp_fp.parsing.toml import Table, TomlFile

VERSION: Final = 1
FOLDER: Final = Path(imp_fp.courses.__file__).parent

_OUR_SYMBOLS: Final = (
    ":=", ";", "-", "*", "/", "=", "≠", "≤", "≥", "¬", "∧", "∨", "‖",
    "skip", "if", "then", "else", "while", "do", "true", "false", "newvar", "in", "end",
)  # fmt: skip
_PROGRAMS: Final = {
    "bodies": ("brackets", "closed", "braces"),
    "sequence": ("right", "left"),
    "dialect": DIALECTS,
}
_FORMS: Final = (
    "configuration", "step", "big", "store", "empty", "update", "state", "command", "rule",
    "scripts", "subscripts",
)  # fmt: skip
_LETTERS: Final = {"state": "σ", "command": "c"}
_OTHER_LETTERS: Final = {
    "a": "arithmetic expressions", "b": "Boolean expressions", "n": "integers",
    "t": "truth values", "x": "variables", "y": "variables", "j": "jumps", "l": "labels",
    "E": "evaluation contexts", "W": "loops", "D": "sub-derivations",
}  # fmt: skip
_EXAMPLES: Final = {"configuration": ["c", "σ"], "big": ["c", "σ", "σ'"]}


def presets() -> list[str]:
    return sorted(path.stem for path in FOLDER.glob("*.toml"))


def load(
    name_or_path: str | os.PathLike[str], extensions: tuple[Extension, ...] = ()
) -> Result[Course, ParseError]:
    """One of ours by its name, or a file, which may also name the rules of these extensions."""
    if name_or_path in presets():
        return _preset(str(name_or_path))
    loaded = load_with(
        lambda text: _parse(text, Path(name_or_path).stem, rule_names(extensions)), name_or_path
    )
    if os.path.exists(name_or_path) or str(name_or_path).endswith(".toml"):
        return loaded
    hint = f"the courses are {', '.join(presets())}; or give a file"
    return loaded.alt(lambda error: replace(error, message="there is no such course", hint=hint))


def notations() -> list[Notation]:
    """Those of all our courses."""
    return [_preset(name).unwrap()._notation for name in presets()]


def warnings(notation: Notation) -> Iterator[str]:
    """A sentence for each of a course's letters that would stand for two things."""
    for key, letter in ("state", notation.state), ("command", notation.command):
        taken = _OTHER_LETTERS | ({notation.state: "stores"} if key == "command" else {})
        if letter in taken:
            yield f'`{key} = "{letter}"` clashes: {letter} also stands for {taken[letter]}'


@cache
def _preset(name: str) -> Result[Course, ParseError]:
    return load_with(lambda text: _parse(text, name, None), FOLDER / f"{name}.toml")


def _parse(text: str, name: str, rules: Collection[str] | None) -> Result[Course, ParseError]:
    return reading(text, lambda tidied: _File(tidied, text).course(name, rules))


class _File(TomlFile):
    def course(self, name: str, rules: Collection[str] | None) -> Course:
        self.check_version("a course file", VERSION)
        sections = ["semantics", "names", "notation", "programs", "symbols"]
        self.known(self.top, ["version", "name", "title", "departures", *sections], "key")
        name = self.string("name", self.top.get("name", name))
        settings, programs = (
            self.choices(self.top, "semantics", CHOICES),
            self.choices(self.top, "programs", _PROGRAMS),
        )
        habits = Habits(
            self._symbols(), programs.get("bodies", "brackets"), programs.get("sequence", "right")
        )
        return Course(
            name,
            self.string("title", self.top.get("title", name)),
            Semantics(**settings),
            self._names(rules),
            self.strings("departures", self.top.get("departures", [])),
            programs.get("dialect", "closed" if habits.bodies == "closed" else "auto"),
            habits,
            self._notation(),
        )

    def string(self, key: str, value: object) -> str:
        """Outside the title, every kind of space is the plain one, as it is in written work."""
        text = super().string(key, value)
        return text if key == "title" else re.sub(r"\s", " ", text)

    def _names(self, rules: Collection[str] | None) -> Names:
        names = self.table(self.top, "names", rules, "rule")
        for rule, name in names.items():
            cases = name if isinstance(name, dict) else {"+": name}
            self.known(cases, [*OPERATORS, *COMPARISONS, "true", "false"], "operator or result")
            self.strings(rule, [*cases.values()])
        return names

    def _symbols(self) -> tuple[tuple[str, str], ...]:
        symbols = self.table(self.top, "symbols", _OUR_SYMBOLS, "symbol")
        for ours, theirs in symbols.items():
            kind = SYMBOLS.get(ours) or KEYWORDS[ours]
            taken = SYMBOLS.get(self.string(ours, theirs)) or KEYWORDS.get(theirs, kind)
            shared = {taken, kind} in ({"EQUALS", "ASSIGN"}, {"EQUALS", "EQ"}, {"END", "OD"}) or (
                ours,
                theirs,
            ) == ("‖", "||")
            if not re.fullmatch(r"[^\W\d]+|[^\w\s()\[\]{},]+", theirs) or (
                taken != kind and not shared
            ):
                raise self.refusal(
                    ours,
                    f"`{theirs}` cannot stand for `{ours}`: "
                    "it must be one word or symbol that has no other meaning",
                )
        return tuple(symbols.items())

    def _notation(self) -> Table:
        forms = dict(self.table(self.top, "notation", _FORMS, "key"))
        letters = {self.string(key, forms.get(key, ours)): ours for key, ours in _LETTERS.items()}
        for key, value in forms.items():
            if key == "scripts":
                fits = isinstance(value, bool)
            elif key == "subscripts":
                fits, forms[key] = True, self.strings(key, value)
            elif key == "step" and isinstance(value, dict):
                self.known(value, "abc", "sort")
                fits = bool(self.strings(key, [*value.values()])) and "c" in value
            else:
                forms[key] = self.string(key, value)
                if not _is_example(key, forms[key]):
                    forms[key] = _in_our_letters(forms[key], letters)
                fits = _is_example(key, forms[key])
            if not fits:
                raise self.refusal(
                    key, f"write `{key}` after the pattern of {getattr(Notation, key)!r}"
                )
        return forms


def _in_our_letters(example: str, letters: Mapping[str, str]) -> str:
    """⟨S, s⟩ as ⟨c, σ⟩."""
    return re.sub(r"\w+", lambda word: letters.get(word[0], word[0]), example.replace("′", "'"))


def _is_example(key: str, text: str) -> bool:
    if key in _EXAMPLES:
        return sorted(SLOT.findall(text)) == _EXAMPLES[key]
    if key == "store":
        return STORE_EXAMPLE.fullmatch(text) is not None
    return {"rule": "name" in text, "update": text[0] == "σ" and "x" in text and "1" in text}.get(
        key, True
    )
