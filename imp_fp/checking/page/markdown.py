"""Markdown, of which plain text is a case. Its mathematics is handed to the typesetter."""

from __future__ import annotations

import html
import re
from bisect import bisect_right
from collections.abc import Sequence
from typing import Final

from imp_fp.checking.page import struck
from imp_fp.checking.page.rows import COLUMN, Layout, Stream
from imp_fp.checking.page.tex.typesetter import Typesetter
from imp_fp.core.numerals import LOWERED

MARKS: Final = re.compile(r"(?m)^(?:#+ \S|> | {0,3}```)|^[^%\n]*(?:\*\*\w|<!--|<br>)")
"""What a LaTeX file does not have."""

_IN_PARAGRAPH: Final = r"(?:[^$\n]|\n(?! *\n))"
DOLLARS: Final = re.compile(rf"\$\$[^$]*(?:\$[^$]+)*?\$\$|(?<!print )\${_IN_PARAGRAPH}+\$")
_FORMULA: Final = re.compile(
    rf"{DOLLARS.pattern}|\\\[(?s:.{{0,100000}}?)\\\]|\\\(.{{0,5000}}?\\\)"
    r"|\\begin\{(?P<name>[^{}]+)\}"
)
_STRUCK: Final = (
    r"(?<!~)~~(?P<tildes>[^\s~>](?:[^~\n]|~(?!~)|\n(?! *\n))*)(?<=\S)~~(?![~>])"
    r"|<(?P<tag>s|del|strike)>(?P<tagged>(?:(?!<(?P=tag)>)(?s:.))+?)</(?P=tag)>"
)
_SPECIAL: Final = re.compile(rf"\n|\$|\\[\[(A-Za-z]|`[^`\n]+`|(?P<struck>{_STRUCK})")
_QUOTED_IN_LATEX: Final = re.compile(r"`\w\w+'.*\$")
_FENCE: Final = re.compile(r" *(```+|~~~+) *\{?\.?([\w+-]*)[^`\n]*(?:\n|\Z)")
_QUOTE: Final = re.compile(r"(?m)^(?: {0,3}>(?: |$)|>(?=>)){1,9}")
_HEADING: Final = re.compile(r" {0,3}#+ +(?=\S)")
_COMMENTS: Final = re.compile(r"(?m)^# .*(?:\n# .*)+")
"""Rows that each start so are no headings, if they hold an arrow."""
_ARROW: Final = re.compile(r"[→⟶⇒⟹⇓⇝]|[-=~]>")
_TABLE_ROW: Final = re.compile(r" *\|.*\| *(?=\n|\Z)")
_DOUBLED: Final = re.compile(r"(?<!\\)\\\\(?:[{}]|langle|lambda|to\b)")
_SINGLE: Final = re.compile(r"(?<!\\)\\[{}]")
_ELEMENTS: Final = "em|strong|code|pre|center|span|div|section|details|summary|kbd|font|img|h[1-6]"
_TAG: Final = re.compile(
    rf"</?(?:[bipu]|(?:{_ELEMENTS})(?: +[\w-]+(?:=\"[^\"]*\"|='[^']*')?)* */?)>|</sup>"
    r"|\*\*(?=\S)|(?<=\S)\*\*"
)
_LINK: Final = re.compile(r"!?\[([^][]*)\]\((?:https?:|#|\.{0,2}/)[^\s()]*\)|\[\[#([^][]*)\]\]")
_FRONT_MATTER: Final = re.compile(r"\A---\n(?:(?:[\w-]+:|[ -] ).*\n)+---(?=\n)")
_BETWEEN_BACKQUOTES: Final = re.compile(r"\$`([^`\n]+)`\$?")
"""GitHub's way to write a formula."""


def write(text: str, numbers: Sequence[int], stream: Stream, tex: Typesetter) -> None:
    text = _FRONT_MATTER.sub(lambda found: "\n" * found[0].count("\n"), text)
    text = _BETWEEN_BACKQUOTES.sub(r"$\1$", _QUOTE.sub("", _without_comments(text)))
    if _DOUBLED.search(text) and not _SINGLE.search(text):  # Markdown itself would halve them
        text = text.replace("\\\\", "\\")
    _Writer(text, numbers, stream, tex).write()


def _without_comments(text: str) -> str:
    parts, at = [], 0
    while (start := text.find("<!--", at)) >= 0 and (end := text.find("-->", start)) >= 0:
        parts += [text[at:start], "\n" * text.count("\n", start, end)]
        at = end + 3
    return "".join([*parts, text[at:]])


class _Writer:
    def __init__(self, text: str, numbers: Sequence[int], stream: Stream, tex: Typesetter) -> None:
        self._text, self._numbers, self._stream, self._tex = text, numbers, stream, tex
        self._starts = [0, *(found.end() for found in re.finditer("\n", text))]
        self._has_commands = tex.has_commands(text)
        self._unclosed: set[str] = set()
        blocks = (found for found in _COMMENTS.finditer(text) if _ARROW.search(found[0]))
        self._comments = {
            i for b in blocks for i in range(self._index(b.start()), self._index(b.end()) + 1)
        }

    def write(self) -> None:
        at = 0
        while at < len(self._text):
            if fence := _FENCE.match(self._text, at):
                at = self._fenced(fence)
            elif (heading := _HEADING.match(self._text, at)) and (
                self._index(at) not in self._comments
            ):
                self._stream.write(Layout.HEADING)
                at = self._row(heading.end())
            else:
                at = self._row(at)

    def _index(self, at: int) -> int:
        return bisect_right(self._starts, at) - 1

    def _fenced(self, fence: re.Match[str]) -> int:
        closer = re.compile(rf"(?m)^ *{fence[1]}+ *$").search(self._text, fence.end())
        end, after = closer.span() if closer else (len(self._text),) * 2
        inside, first = self._text[fence.end() : end], self._index(fence.end())
        self._stream.write(Layout.BLOCK)
        if fence[2] == "math":
            self._tex.island(f"$${inside}$$", self._numbers, first)
        elif fence[2] in ("latex", "tex"):
            self._tex.island(inside, self._numbers, first)
        else:
            self._tex.verbatim(inside, self._numbers, first)
        self._stream.write(Layout.BLOCK)
        return after

    def _row(self, at: int) -> int:
        """Write one row, and say where the next starts. A formula may hold several lines."""
        text, start = self._text, at
        in_table = _TABLE_ROW.match(text, at) is not None
        searched = at
        while (special := _SPECIAL.search(text, searched)) and special[0] != "\n":
            searched = special.end()
            if special[0][0] == "`" and _QUOTED_IN_LATEX.match(special[0]):
                searched = special.start() + 1
            elif special[0][0] == "`":
                self._words(at, special.start(), in_table)
                self._stream.write(special[0][1:-1], self._numbers[self._index(at)], True)
                at = searched
            elif special["struck"]:
                self._words(at, special.start(), in_table)
                self._struck(special["tildes"] or special["tagged"], self._index(special.start()))
                at = searched
            elif end := self._end_of_latex(special.start()):
                self._words(at, special.start(), in_table)
                self._tex.island(text[special.start() : end], self._numbers, self._index(at))
                at = searched = end
        end = special.start() if special else len(text)
        self._words(at, end, in_table)
        self._stream.write(Layout.ROW if text[start:end].strip() else Layout.BLOCK)
        return end + 1

    def _struck(self, text: str, index: int) -> None:
        stream, numbers = self._stream, self._numbers[index : index + text.count("\n") + 1]
        start = len(stream.symbols)
        _Writer(text, numbers, stream, self._tex).write()
        stream.write(struck.in_place_of(stream.cut(start), numbers[0], stream.unseen), numbers[0])

    def _end_of_latex(self, at: int) -> int | None:
        r"""`\x. x` is a λ, and `print $ e` no formula."""
        text, opener = self._text, self._text[at : at + 2]
        if opener not in self._unclosed and (found := _FORMULA.match(text, at)):
            if found["name"]:
                return self._end_of_environment(found["name"], at)
            is_price = found[0][1] != "$" and (found[0][1].isspace() or found[0][-2].isspace())
            return None if is_price and "\\" not in found[0] else found.end()
        if opener in ("$$", "\\["):
            self._unclosed.add(opener)
        if self._has_commands and self._tex.has_commands(text[at : at + 80], at_start=True):
            return self._end_of_paragraph(at)
        return None

    def _end_of_environment(self, name: str, at: int) -> int:
        level = 0
        for mark in re.compile(rf"\\(begin|end)\{{{re.escape(name)}\}}").finditer(self._text, at):
            if not (level := level + (1 if mark[1] == "begin" else -1)):
                return mark.end()
        return len(self._text)

    def _end_of_paragraph(self, at: int) -> int:
        level = 0
        for mark in re.compile(r"\\.|[{}]|\n(?= *\n)").finditer(self._text, at):
            level += (mark[0] == "{") - (mark[0] == "}")
            if mark[0] == "\n" and level <= 0:
                return mark.start()
        return len(self._text)

    def _words(self, start: int, end: int, in_table: bool) -> None:
        words, line = self._text[start:end], self._numbers[self._index(start)]
        if in_table:
            words = re.sub(r"(?<![|\\])\|(?!\||->)", COLUMN, words)
        words = re.sub(r"<sub>(\w{1,9})</sub>", lambda found: _lowered(found[1]), words)
        words = _LINK.sub(r"“\1\2”", _TAG.sub("", words.replace("<sup>", "^")))
        words = re.sub(r"&(?:[a-z]{2,8}|#\d{2,5});", lambda name: _character(name[0]), words)
        for i, part in enumerate(re.split(r"<br ?/?>", words)):
            self._stream.write(Layout.ROW if i else "")
            self._stream.write(part, line)


def _lowered(text: str) -> str:
    return text.translate(LOWERED) if text.isdigit() else f"_{text}"


def _character(entity: str) -> str:
    return re.sub(r"\s", " ", html.unescape(entity))
