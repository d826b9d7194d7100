"""Plain text: its comments, the numbers of its lines, and configurations over several lines."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Final

from imp_fp.checking.forms.picture import Item, Line, depth

_LONGEST_CONFIGURATION: Final = 20
_NO_COMMENT: Final = (
    r"-{2,}>|--[\w\[(][^\s>]{0,60}(?:, ?[^\s>]{1,30}){0,9}-{1,2}>|-{3,}|\(\*+\)|[:=]//|#define "
)
_NUMBERING: Final = re.compile(
    r"\s*(?:(?:\(\d{1,4}\)|\[\d{1,4}\]|(?i:step ?)\d{1,4}[:.]?|\d{1,4}[.):]|[a-z]\))"
    r"(?= +(?![+*/%×]|- |=[ =]\d|[<>≤≥] ?\d)\S)"
    r"|\d{1,4}(?=\s+(?:(?:[→⟶⇒⟹]|-+>|=>)\s*)?⟨))"
)
_LEADING_ARROW: Final = re.compile(r"[→⟶⇒⟹⇓⇝]|[-=−]+[>→]")
_IN_ANGLES: Final = re.compile(r"(?:[-=]+>\S*\s*)?<(?![-=])")
_ANGLE_CLOSED: Final = re.compile(r",.*\S\s*(?<![-=|])>(?!\s?[\w=])|,.*> ?(?:by\b|=+>)")


def uncommented(
    text: str, comments: Mapping[str, str], hash_is_operator: bool
) -> tuple[str, dict[int, str]]:
    """The text, and each line's comment. One that is never closed stays, and so is unreadable."""
    closers = {"//": "\n", **comments, "#": "\n"}
    openers = re.compile(f"(?P<no>{_NO_COMMENT})|" + "|".join(map(re.escape, closers)))
    text, kept, remarks = text + "\n", [], {}
    at = searched = 0
    line = 1
    unclosed: set[str] = set()
    while opener := openers.search(text, searched):
        start, searched = opener.span()
        is_operator = (
            hash_is_operator
            and opener[0] == "#"
            and re.search(r"\S ?\Z", text[max(start - 2, 0) : start])
        )
        if opener["no"] or opener[0] in unclosed or is_operator:
            continue
        if (end := text.find(closers[opener[0]], searched)) < 0:
            unclosed.add(opener[0])
            continue
        line += text.count("\n", at, start)
        remarks[line], searched = text[searched:end].strip(), end + len(closers[opener[0]])
        kept += [text[at:start], " ", "\n" * (lines := text.count("\n", start, searched))]
        at, line = searched, line + lines
    return "".join([*kept, text[at:]])[:-1], remarks


def unnumbered(row: str) -> str:
    """With spaces in the place of its number, so that the columns stay."""
    found = _NUMBERING.match(row)
    return " " * found.end() + row[found.end() :] if found else row


def line_of(number: int, row: str, displayed: bool, comment: str) -> Line:
    text = row.lstrip()
    return Line(number, text.rstrip(), len(row) - len(text), displayed=displayed, comment=comment)


def whole_configurations(items: Sequence[Item]) -> Iterator[Item]:
    """Lines are joined until their brackets close, where no arrow comes between."""
    i = 0
    while i < len(items):
        first, end = items[i], i
        if isinstance(first, Line) and _is_open(first.text):
            whole = first
            for j, line in enumerate(items[i + 1 : i + _LONGEST_CONFIGURATION], i + 1):
                if not isinstance(line, Line) or line.inline or _LEADING_ARROW.match(line.text):
                    break
                if not _is_open((whole := whole.joined(line)).text):
                    first, end = (whole, j) if depth(whole.text) == 0 else (first, i)
                    break
        yield first
        i = end + 1


def _is_open(text: str) -> bool:
    if len(text) > 100_000 or re.search(r"[}\]] ?(?:[→⟶⇒⟹]|[-=]+>)\*?$", text[-8:]):
        return False
    return depth(text) > 0 or bool(
        _IN_ANGLES.match(text) and len(text) < 2000 and not _ANGLE_CLOSED.search(text)
    )
