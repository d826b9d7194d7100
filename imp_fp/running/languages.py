"""The one list of the languages, and of the settings by which the command picks their rules."""

from __future__ import annotations

from importlib import import_module
from typing import Final

from imp_fp.imp import counterexamples
from imp_fp.imp.counterexamples import equivalence
from returns.result import Failure

from imp_fp.courses import loading as courses
from imp_fp.imp.constructs.by_name import from_flag, is_built_in
from imp_fp.imp.constructs.by_name import EVERY_EXTENSION
from imp_fp.interfaces.for_command import Flags, Unfit
from imp_fp.imp.errors import ExtensionError, raised_in
from imp_fp.imp.language import Imp, imp
from imp_fp.imp.semantics import CHOICES, semantics_of
from imp_fp.imp.parsing.habits import DIALECTS
from imp_fp.lam.language import LANGUAGE as LAMBDA
from imp_fp.lam.language import NAMES
from imp_fp.interfaces.language import Language

__all__ = [
    "ExtensionError",
    "Imp",
    "counterexamples",
    "equivalence",
    "is_built_in",
    "raised_in",
    "semantics_of",
]
"""What the subcommands that are about IMP alone need of it."""

LANGUAGES: Final = ("imp", "arith", "btl", "bipl", "bfpl", "lam")
DEFAULT: Final = LANGUAGES[0]

SETTINGS: Final = {**CHOICES, **LAMBDA.choices}
READINGS: Final = {"dialect": DIALECTS, "names": NAMES}
MEANINGS: Final = {
    "style": "IMP: which textbook's small-step rules to use for commands.",
    "order": "IMP: which operand of an operator is evaluated first.",
    "booleans": "IMP: whether `and` and `or` always evaluate both sides.",
    "unbound": "IMP: what happens when a variable that is not in the store is read.",
    "newvar": "IMP: whether a local variable is hidden from other threads (fink) or not.",
    "numbers": "IMP: with naturals, subtraction stops at 0.",
    "trees": "IMP: with commands, a big-step tree has expressions only as side conditions.",
    "division": "IMP: how / rounds, which also decides the sign of %.",
    "strategy": "Lambda: which redex is reduced. full allows any, and is the default for explore, "
    "rules and check.",
    "dialect": "IMP: where a body without brackets ends, as in `while b do c1; c2`.",
    "names": "Lambda: whether `xy` is two variables (letters) or one (words).",
    "expression": "IMP: read an expression, not a command.",
    "course": "IMP: use a course's settings, rule names and notation. `imp-fp courses` lists them.",
    "with": "IMP: use only these extensions; repeat it for several. Give a Python file, none, or "
    f"one of {', '.join(e.name for e in EVERY_EXTENSION)}.",
}


def is_a_rules_file(name: str) -> bool:
    return name.lower().endswith(".rules")


def language(name: str) -> Language:
    """By its name, or from its rules file. Raises `Unfit`."""
    if is_a_rules_file(name):
        from imp_fp.rules import loading  # here, so that other languages start quickly
        from imp_fp.rules.language import FromRules

        if isinstance(loaded := loading.load(name), Failure):
            raise Unfit(loaded.failure())
        return FromRules.of(loaded.unwrap())
    found: Language = (
        imp(None) if name == DEFAULT else import_module(f"imp_fp.{name}.language").LANGUAGE
    )
    return found


def adapted(language: Language, flags: Flags) -> Language:
    """As the flags have it. For IMP, they may name extensions and a course. Raises `Unfit`."""
    if isinstance(language, Imp):
        try:
            named = [e for name in flags.get("with_") or () for e in from_flag(name)]
            extensions = tuple(dict.fromkeys(named)) if flags.get("with_") else None
            course = None
            if flags.get("course") is not None:
                if isinstance(loaded := courses.load(flags["course"], extensions or ()), Failure):
                    raise Unfit(loaded.failure())
                course = loaded.unwrap()
            language = imp(extensions, course)
        except ExtensionError as error:
            raise Unfit(str(error)) from None
    return language.adapted(flags)
