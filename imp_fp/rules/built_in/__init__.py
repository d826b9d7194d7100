"""A built-in language as a rules file. Its rules are those of the rule sheets."""

from __future__ import annotations

from functools import cache

from imp_fp.core.sheets import BETWEEN_PRODUCTIONS
from imp_fp.courses import loading as courses
from imp_fp.imp.language import Imp, imp
from imp_fp.interfaces.for_command import Unfit
from imp_fp.interfaces.language import Language
from imp_fp.interfaces.relations import NO_SETTINGS, Settings
from imp_fp.rules.built_in.imp_file import imp_file
from imp_fp.rules.built_in.writing import file, heading, sections


def as_rules(language: Language, settings: Settings) -> str:
    """The text of the file. Raises `Unfit` if the format cannot say what is asked for."""
    if isinstance(language, Imp):
        return imp_file(language, settings)
    if (declared := language.declarations) is None:
        raise Unfit(f"a rules file cannot say {language.title}: {language.beyond_rules_files}")
    small, big = (language.sheet(settings, big, core=True) for big in (False, True))
    return file(
        heading(language.title, small.settings),
        declared.letters,
        "\n".join([*declared.grammar, *small.grammar.split(BETWEEN_PRODUCTIONS)]),
        "\n".join(declared.relations),
        *sections(small.rules, big.rules),
    )


@cache
def inherited(name: str) -> str | None:
    """The text behind `extends imp` or `extends nielson`. No other name has one."""
    if name == "imp":
        return imp_file(imp(()), NO_SETTINGS)
    if name in courses.presets():
        return imp_file(imp((), courses.load(name).unwrap()), NO_SETTINGS)
    return None
