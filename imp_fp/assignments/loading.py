"""The TOML file of an assignment."""

from __future__ import annotations

import math
import os
import re
import warnings
from collections.abc import Callable, Sequence
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from typing import Any, Final

from returns.result import Result

from imp_fp.assignments.assignment import Assignment
from imp_fp.assignments.exercises import Exercise
from imp_fp.assignments.tables import ExerciseTable, SheetFile
from imp_fp.parsing.errors import ParseError, Refusal
from imp_fp.parsing.files import CONTROL, load_with, reading
from imp_fp.parsing.toml import Table
from imp_fp.running.languages import SETTINGS

VERSION: Final = 1

QUESTIONS: Final = {
    "trace": "work.Work",
    "tree": "work.Work",
    "step": "work.Work",
    "result": "result.Result",
    "rules": "rules.Rules",
    "program": "program.Program",
    "counterexample": "counterexample.Counterexample",
    "text": "text.Text",
}
"""Each value of `ask`, and its class in questions/. That is loaded when a sheet first has it."""

_OF_BOTH: Final = "course", "lang", "with", "semantics"
_OF_THE_SHEET: Final = "version", "title", "intro", "show_rules", *_OF_BOTH, "macros", "exercise"
_OF_ANY_EXERCISE: Final = "name", "ask", "points", "text", "latex", *_OF_BOTH
_STRATEGIES: Final = {
    "normal": "in normal order",
    "applicative": "in applicative order",
    "value": "by value",
    "name": "by name",
}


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
        file = SheetFile(text, typed, Path(path))
        loaded = _sheet(file)
        for doubt in file.warnings():
            warn(replace(doubt, source=str(path)))
        return loaded

    return load_with(lambda typed: reading(typed, lambda text: sheet(text, typed)), path)


def _sheet(file: SheetFile) -> Assignment:
    top = file.top
    file.check_version("an assignment file", VERSION)
    file.known(top, _OF_THE_SHEET, "key")
    title = file.words("title", file.string("title", top.get("title", file.path.stem)))
    macros = [file.read("macros", name) for name in file.several(top, "macros")]
    file.choices(top, "semantics", SETTINGS)
    file.language(top, {}, file.lang(top, None))
    tables = top.get("exercise")
    if not (tables and isinstance(tables, list) and all(isinstance(t, dict) for t in tables)):
        raise file.refusal("exercise", "there is no exercise: start each one with [[exercise]]")
    starts = (found.start() for found in re.finditer(r"(?m)^ *\[\[ *exercise *\]\]", file.text))
    exercises: list[Exercise] = []
    for n, table in enumerate(tables, 1):
        file.start, name = next(starts, 0), table.get("name")
        try:
            exercises.append(_exercise(file, table, exercises))
        except Refusal as refusal:
            which = f"exercise `{name}`" if isinstance(name, str) else f"exercise {n}"
            raise Refusal(refusal.at, f"{which}: {refusal.message}", refusal.hint) from None
    extensions = tuple(file.extension_files)
    intro, shows_rules = file.words("intro", top.get("intro", "")), top.get("show_rules", False)
    if not isinstance(shows_rules, bool):
        raise file.refusal("show_rules", "`show_rules` is true or false, without quotes")
    own = CONTROL.sub("", "\n".join(macros))
    return Assignment(title, tuple(exercises), own, extensions, intro, shows_rules)


def _exercise(file: SheetFile, table: Table, earlier: Sequence[Exercise]) -> Exercise:
    for key in table.keys() & {*_OF_THE_SHEET} - {*_OF_ANY_EXERCISE}:
        raise file.refusal(key, f"`{key}` is for the whole sheet", "move it above the exercises")
    ask = file.one_of("ask", table.get("ask", "trace"), tuple(QUESTIONS))
    module, _, class_name = QUESTIONS[ask].partition(".")
    # Any: it is a subclass of `Question`, with a `read` that makes one
    kind: Any = getattr(import_module(f"imp_fp.assignments.questions.{module}"), class_name)
    file.known(table, (*_OF_ANY_EXERCISE, *kind.keys), "key")
    for key in ("name", "ask"):
        if key not in table:
            raise file.refusal("", f"`{key}` is missing")
    name = _name(file, table["name"], earlier)
    points = table.get("points", 1)
    if type(points) not in (int, float) or not 0 <= points < 1e9 or math.isnan(points):
        raise file.refusal("points", "`points` must be a number from 0 up, without quotes")
    text, own = file.words("text", table.get("text", "")), ExerciseTable(file, table, ask)
    question = kind.read(own)
    course = getattr(language := own.language(), "course", None)
    title, given = course.title if course else language.title, own.given()
    strategy = _STRATEGIES.get(given.get("strategy", ""), "")
    rules, with_settings = (
        ", ".join(filter(None, [title, strategy])),
        ", ".join([title, *map(" = ".join, given.items())]),
    )
    latex, require = file.words("latex", table.get("latex", "")), getattr(question, "require", ())
    return Exercise(name, ask, points, text, require, question, rules, with_settings, latex)


def _name(file: SheetFile, stated: object, earlier: Sequence[Exercise]) -> str:
    name = " ".join(file.words("name", file.string("name", stated)).split())
    if "--" in name or not any(map(str.isalnum, name)):
        raise file.refusal("name", "a name must have a letter or a digit, and must not have `--`")
    if any(name == exercise.name for exercise in earlier):
        raise file.refusal("name", "an earlier exercise has this name")
    return name
