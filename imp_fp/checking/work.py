"""A file of written work: its abbreviations, its functions, and the lines that are left."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Final

from imp_fp.checking.abbreviations import DEFINITION, Abbreviations
from imp_fp.checking.lines import NAME, Arrow, Line, lines
from imp_fp.checking.report import Fault
from imp_fp.checking.sides import Point, Sides
from imp_fp.core.config import EMPTY, State
from imp_fp.language import NO_SETTINGS, Language

_HEAD: Final = re.compile(rf"({NAME})(?:\s+{NAME})*\s*(::|∷|=(?![=>]))")


@dataclass(frozen=True)
class Work:
    lines: list[Line]
    sides: Sides
    state: State
    """The store or the functions of a term that is written with none."""
    start: Point | None
    faults: list[Fault]

    @property
    def form(self) -> str:
        """A derivation has a whole judgement on each line, and a trace runs across lines."""
        arrows = [[isinstance(part, Arrow) for part in line.parts] for line in self.lines]
        whole = sum(line == [False, True, False] for line in arrows)
        goes_on = sum(line[0] or line[-1] or sum(line) > 1 for line in arrows if line)
        return "derivation" if whole > goes_on else "trace"


def read(text: str, language: Language, start: Point | None) -> Work:
    all_lines = lines(text, language)
    functions = _function_lines(all_lines) if language.definitions else {}
    definitions, rest = [], []
    continued = False
    for line in all_lines:
        if line.number in functions:
            continue
        defines = DEFINITION.match(line.text) and not line.has_arrow and not continued
        if defines and not (language.definitions and line.text.startswith("main")):
            definitions.append(line)
        else:
            rest.append(line)
            continued = bool(line.parts) and isinstance(line.parts[-1], Arrow)
    names = Abbreviations(language, definitions, len(text))
    state: State = () if language.definitions else None if language.stores == "none" else EMPTY
    state = state if start is None else start.state
    if functions:
        program = language.parse(_source(functions))
        if (error := program.swap().value_or(None)) is not None:
            fault = Fault(min(error.line, max(functions)), "unreadable", error.message)
            return Work([], Sides(names), state, start, [fault])
        state = language.small(NO_SETTINGS).shape.split(program.unwrap())[1]
    return Work(rest, Sides(names), state, start, names.faults)


def _function_lines(all_lines: list[Line]) -> dict[int, Line]:
    """The lines before the first term. `E = …`, capitalised and undeclared, is an abbreviation."""
    before: list[Line] = []
    declared, begins_with_term = set(), False
    for line in all_lines:
        head = _HEAD.match(line.text)
        if head and head[2] != "=":
            declared.add(head[1])
        elif line.has_arrow:
            begins_with_term = isinstance(line.parts[0], str)
            break
        named = DEFINITION.match(line.text)
        if not (named and named[1][0].isupper() and named[1] not in declared):
            before.append(line)
    if before and not begins_with_term:
        head = _HEAD.match(before[-1].text)
        del before[len(before) - (head is None or head[1] == "main") :]
    return {line.number: line for line in before}


def _source(functions: dict[int, Line]) -> str:
    """The functions as a program, each line at its own number."""
    rows = [""] * max(functions)
    for number, line in functions.items():
        rows[number - 1] = " " * line.indent + line.text
    has_main = any(re.match(r"main\s*=", line.text) for line in functions.values())
    return "\n".join(rows if has_main else [*rows, "main = 0"])
