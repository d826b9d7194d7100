"""Modules that have moved. Users' pickles name them, so the old names still import."""

from __future__ import annotations

import sys
from collections.abc import Callable
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Final

_CONSTRUCTS: Final = "assertion choice exceptions for_loop goto heap jumps output repeat"
_RULEBOOK: Final = "guards influence meaning methods"
_COUNTEREXAMPLES: Final = "behaviour equivalence stores strategies theorems"

MOVED: Final = {
    "core.shortcuts": ["core.compiling"],
    "extended": ["imp"],
    "imp.analysis.equivalence": ["imp.counterexamples.equivalence"],
    "imp.constructs": ["imp.sorts", "imp.declaring"],
    "imp.door.constructs": ["imp.sorts", "imp.declaring"],
    "imp.door.courses": ["courses.loading", "imp.courses", "imp"],
    "imp.door.errors": ["imp.errors"],
    "imp.door.extension": ["imp.extending.extension"],
    "imp.door.operands": ["imp.extending.operands"],
    "imp.door.rulebook": ["imp.rulebook.joining"],
    **{f"imp.extending.{file}": [f"imp.rulebook.{file}"] for file in _RULEBOOK.split()},
    "imp.extending.ours": ["imp.constructs.by_name"],
    "imp.extending.rulebook": ["imp.rulebook.joining"],
    "imp.extension": ["imp.extending.extension"],
    **{f"imp.extensions.{file}": [f"imp.constructs.{file}"] for file in _CONSTRUCTS.split()},
    "imp.operands": ["imp.extending.operands"],
    "imp.staging.meanings": ["imp.rulebook.meaning"],
    **{f"imp.testing.{file}": [f"imp.counterexamples.{file}"] for file in _COUNTEREXAMPLES.split()},
    "imp.testing.drawings": ["imp.rulebook.drawings"],
    "imp.text.grammar": ["imp.parsing.habits"],
    **{f"jobs.{file}": [f"running.{file}"] for file in ("job", "languages", "summaries")},
    "language": ["interfaces.language", "interfaces.for_sheets"],
    "notation": ["core.notation"],
    "own": ["checking.own"],
    "reading.errors": ["parsing.errors"],
    "reading.scanner": ["parsing.scanner"],
    "sheets": ["core.sheets"],
}
"""Each old module of `imp_fp`, with the modules that now hold what it held."""
RENAMED: Final = {"Shortcut": "Compiler"}


class _OldNames:
    """A finder and loader for `sys.meta_path`. It is asked only about modules that have no file."""

    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        if any(f"imp_fp.{old}.".startswith(f"{name}.") for old in MOVED):
            return ModuleSpec(name, self, is_package=True)  # type: ignore[arg-type]  # a loader needs no base class
        return None

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        vars(module)["__getattr__"] = what_it_held(module.__name__)


def what_it_held(old: str) -> Callable[[str], object]:
    """The `__getattr__` of an old module."""

    def moved(name: str) -> object:
        for new in () if name.startswith("__") else MOVED.get(old.removeprefix("imp_fp."), ()):
            if hasattr(now := import_module(f"imp_fp.{new}"), new_name := RENAMED.get(name, name)):
                return getattr(now, new_name)
        raise AttributeError(f"module {old!r} has no attribute {name!r}")

    return moved


def keep_old_names() -> None:
    sys.meta_path.append(_OldNames())
