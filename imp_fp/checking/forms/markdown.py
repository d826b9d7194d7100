"""Markdown: fences, quotes, lists, tables and backticks. Its mathematics is left to latex.py."""

from __future__ import annotations

import html
import re
from typing import Final

from imp_fp.checking.forms.picture import END_FORMULA, FORMULA, GAP
from imp_fp.core.numerals import LOWERED

_QUOTE: Final = re.compile(r"(?: {0,3}>(?: |$)|>(?=>)){1,9}")
_FENCE: Final = re.compile(r"\s*(?:```+|~~~+)\s*([\w+-]*)\s*")
_VERBATIM: Final = re.compile(r"\s*\\(begin|end)\{(?:[vV]erbatim|lstlisting|minted|alltt)\*?\}")
_BULLET: Final = re.compile(r"\s*[-*+•](?= +[^\s\d]| +\d+[.)] )")
_NEGATION: Final = re.compile(r"\s*- (?:\(|-[^->])")
_CODE: Final = re.compile(r"(?<!`)`([^`\n]+)`(?!`)|\\verb(.)(.{1,500}?)\2")

PROTECTED: Final = str.maketrans("\\{}$%&_^~#", "".join(map(chr, range(0xF0000, 0xF000A))))
RESTORED: Final = {new: old for old, new in PROTECTED.items()}
"""Code within a sentence passes through the reader of LaTeX in these characters."""


def rows(text: str, negates: bool) -> list[tuple[str, bool]]:
    """Each line without its markup, and whether it is in a fence.

    With `negates`, a line may start with a term such as `- (1 - 2)`, which is no list item.
    """
    text = _without_html_comments(text)
    found, fence = [], ""
    for row in text.expandtabs(8).split("\n"):
        if quote := _QUOTE.match(row):
            row = row[quote.end() :]
        if mark := _FENCE.fullmatch(row):
            kind = mark[1] if mark[1] in ("math", "latex", "tex") else "code"
            row, fence = "$$" * ((fence or kind) == "math"), "" if fence else kind
        elif mark := _VERBATIM.match(row):
            row, fence = "", "code" * (mark[1] == "begin")
        found.append((row if fence else _plain(row, negates), fence == "code"))
    return found


def _without_html_comments(text: str) -> str:
    parts, at = [], 0
    while (start := text.find("<!--", at)) >= 0 and (end := text.find("-->", start)) >= 0:
        parts += [text[at:start], "\n" * text.count("\n", start, end)]
        at = end + 3
    return "".join([*parts, text[at:]])


def _plain(row: str, negates: bool) -> str:
    if (bullet := _BULLET.match(row)) and not (negates and _NEGATION.match(row)):
        row = " " * bullet.end() + row[bullet.end() :]
    if re.fullmatch(r"\|.*\|\s*", row):
        row = re.sub(r"(?<![|\\])\|(?![|-])", GAP, row) if row.strip("|-: ") else ""
    row = _CODE.sub(
        lambda code: FORMULA + (code[1] or code[3]).translate(PROTECTED) + END_FORMULA, row
    )
    if "<" in row:
        row = re.sub(
            r"<sub>(\w{1,9})</sub>",
            lambda s: s[1].translate(LOWERED) if s[1].isdigit() else f"_{s[1]}",
            row,
        )
        row = re.sub(
            r"<br ?/?>|</(?:sup|b|i|p|code|pre)>|<(?:b|i|p|code|pre)>",
            "",
            row.replace("<sup>", "^"),
        )
    row = re.sub(
        r"&(?:[a-z]{2,8}|#\d{2,5});",
        lambda entity: html.unescape(entity[0]).replace("\xa0", " "),
        row,
    )
    return re.sub(r"\*\*(?=[^\s*])([^*\n]{1,500})\*\*", r"\1", row)
