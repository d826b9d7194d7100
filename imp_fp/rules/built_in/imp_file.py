"""Core IMP as a rules file, under a course and its settings."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Final

from imp_fp.core.notation import OURS, Notation, sort_of_drawn
from imp_fp.core.sheets import Schema
from imp_fp.imp.courses import Course
from imp_fp.imp.language import Imp
from imp_fp.imp.semantics import Semantics, semantics_of
from imp_fp.interfaces.for_command import Unfit
from imp_fp.interfaces.relations import Settings
from imp_fp.rules.built_in.imp_rules import equations, rules, source_of
from imp_fp.rules.built_in.operators import SIGNS, Operators
from imp_fp.rules.built_in.writing import file, heading, sections

_FORMS: Final = {
    "t": ("true", "false"),
    "a": ("n", "x", "a ⊕ a"),
    "b": ("t", "a ⋈ a", "¬b", "b ∧ b", "b ∨ b"),
    "c": ("skip", "x := a", "c; c", "if b then c else c", "while b do c"),
}
_LEVELS: Final = {
    "infixr 1": (";",),
    "infix 2": (":=",),
    "infixl 3": ("∨",),
    "infixl 4": ("∧",),
    "prefix 5": ("¬",),
    "infix 6": SIGNS["⋈"],
    "infixl 8": ("+", "-"),
    "infixl 9": ("*", "/", "%"),
}
"""They are the format's defaults for our symbols, so a file states only those of other symbols."""
_VALUES: Final = {"c": "σ'", "a": "n", "b": "t"}
_TAKEN_LETTERS: Final = ("a", "b", "n", "t", "x", "γ")


def imp_file(language: Imp, settings: Settings) -> str:
    if language.on_sheets:
        names = ", ".join(f"`{extension.name}`" for extension in language.on_sheets)
        raise Unfit(
            f"only core IMP can be printed as a rules file, and not {names}: "
            "leave out --with, and add the construct's rules to the file"
        )
    semantics = semantics_of(language.with_defaults(settings))
    course = language.course
    notation = _notation(course) if course else OURS
    operators = Operators(notation, semantics)
    small, big = (language.sheet(settings, big, core=True).rules for big in (False, True))
    evaluations = language.sheet({**settings, "trees": "full"}, big=True, core=True).rules

    # These come first, since they tell which sorts of operators the grammar needs.
    steps = [*sections(*([*rules(drawn, notation, operators)] for drawn in (small, big)))]
    meanings = [*_meanings(evaluations, notation, operators)]
    return file(
        heading(
            f"IMP, as in {course.title}" if course else "IMP",
            _settings(semantics),
            "No rule aborts, so a run that would is stuck.",
        ),
        "\n".join(_letters(notation, semantics)),
        "\n".join([*operators.productions(), *_grammar(notation, semantics)]),
        "\n".join(_levels(operators, course)),
        *operators.functions(),
        *meanings,
        "\n".join(_small_relations(small, notation, semantics)),
        "\n".join(_big_relations(big, notation)),
        *steps,
    )


def _notation(course: Course) -> Notation:
    """The course's, but for a symbol with `#`, which would start a comment."""
    symbols = tuple(pair for pair in course._habits.symbols if "#" not in pair[1])
    notation = replace(course, _habits=replace(course._habits, symbols=symbols))._notation
    for ours, theirs in symbols:
        if ours in _FORMS["t"] and theirs != ours:
            raise Unfit(
                f"a rules file cannot write `{ours}` as `{theirs}`: "
                "its side conditions give `true` and `false`"
            )
    for key, letter in ("state", notation.state), ("command", notation.command):
        if not letter.isalpha():
            raise Unfit(f'a rules file cannot have `{key} = "{letter}"`: it must be all letters')
        if letter in _TAKEN_LETTERS or notation.state == notation.command:
            raise Unfit(f'a rules file cannot have `{key} = "{letter}"`: it has another meaning')
    return notation


def _settings(semantics: Semantics) -> str:
    """Core IMP has no `newvar`."""
    return re.sub(r", newvar=\w+", "", str(semantics))


def _letters(notation: Notation, semantics: Semantics) -> Iterator[str]:
    for letters, sort in ("nm", "Int"), ("xyz", "Name"):
        free = (x for x in letters if x not in (notation.state, notation.command))
        yield f"{', '.join(free)} ∈ {sort}"
    yield f"{notation.state} ∈ x → n" + " default 0" * (semantics.unbound == "zero")


def _grammar(notation: Notation, semantics: Semantics) -> Iterator[str]:
    for sort, forms in _FORMS.items():
        written = (re.sub(r"\S*\|\S*", r'"\g<0>"', notation.drawn_term(form)) for form in forms)
        yield f"{notation.drawn_term(sort)} ::= {' | '.join(written)}"
    if not semantics.ends_in_skip:
        yield f"γ ::= {_configuration('c', notation)} | {notation.state}"


def _levels(operators: Operators, course: Course | None) -> Iterator[str]:
    groups_left = course is not None and course._habits.sequence == "left"
    for level, ours in _LEVELS.items():
        theirs = tuple(map(operators.spelled, ours))
        if ours == (";",) and groups_left:
            yield f"infixl 1 {theirs[0]}"
        elif theirs != ours:
            yield f"{level} {' '.join(theirs)}"


def _meanings(drawn: Sequence[Schema], notation: Notation, operators: Operators) -> Iterator[str]:
    for sort in "ab":
        yield "function " + notation.drawn(f"⟦{sort}⟧σ = {_VALUES[sort]}")
        of_sort = (rule for rule in drawn if _sort(rule) == sort)
        yield "\n".join(equations(of_sort, notation, operators))


def _small_relations(
    drawn: Sequence[Schema], notation: Notation, semantics: Semantics
) -> Iterator[str]:
    for sort in _sorts(drawn):
        source = _configuration(sort, notation)
        target = "γ" if sort == "c" and not semantics.ends_in_skip else source
        yield f"small step {source} {notation.arrow(sort)} {target}"
    end = _configuration("skip", notation) if semantics.ends_in_skip else notation.state
    yield f"final {end}"


def _big_relations(drawn: Sequence[Schema], notation: Notation) -> Iterator[str]:
    for sort in _sorts(drawn):
        yield "big step " + notation.drawn(f"⟨{sort}, σ⟩ ⇓ {_VALUES[sort]}")


def _configuration(term: str, notation: Notation) -> str:
    return notation.of_config(notation.drawn_term(term), notation.state)


def _sort(rule: Schema) -> str:
    return sort_of_drawn(source_of(rule))


def _sorts(drawn: Sequence[Schema]) -> list[str]:
    """Those that have rules. Commands come first, since a program is one."""
    return [sort for sort in "cab" if sort in map(_sort, drawn)]
