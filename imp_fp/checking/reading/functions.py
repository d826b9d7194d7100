"""The function definitions that stand before the work, in a language that has them."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Final

from imp_fp.checking.forms.picture import ARROW, Item, Line
from imp_fp.checking.reading.remarks import NAME

_HEAD: Final = re.compile(rf"({NAME})((?:\s+{NAME})*)\s*(::|∷|=(?![=>]))")


def function_lines(items: Sequence[Item]) -> list[Line]:
    """`E = …`, capitalised and undeclared, is an abbreviation, and `main = …` the first term."""
    found: list[Line] = []
    declared, head_line = set(), None
    lines = [item for item in items if isinstance(item, Line)]
    for line, after in zip(lines, [*lines[1:], None], strict=False):
        head = _HEAD.match(line.text) if len(line.text) < 100_000 else None
        if head and head[3] != "=":
            declared.add(head[1])
        elif ARROW.search(line.text):
            break
        if head and head[1] != "main" and (not head[1][0].isupper() or head[1] in declared):
            head_line = line
        elif head and head[1] == "main" and head[3] != "=":
            continue
        elif not (
            head_line
            and line.block == head_line.block
            and line.indent > head_line.indent
            and not (after and ARROW.match(after.text.replace("-->", "->")))
        ):
            head_line = None
            continue
        found.append(line)
    return found


def program(lines: list[Line]) -> str:
    """Each line at its own number."""
    rows = [""] * lines[-1].number
    for line in lines:
        rows[line.number - 1] = " " * line.indent + line.text
    return "\n".join([*rows, "main = 0"])
