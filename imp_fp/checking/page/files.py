"""A file as it was handed in. Its format is told from its text, and never from its name."""

from __future__ import annotations

import json
import re
from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count
from typing import Final
from unicodedata import normalize

from imp_fp.checking.page import bars, bullets, markdown, struck
from imp_fp.checking.page.rows import Page, Stream, TooMuch
from imp_fp.checking.page.tex.symbols import SYMBOLS
from imp_fp.checking.page.tex.typesetter import Typesetter
from imp_fp.parsing.errors import Refusal
from imp_fp.parsing.files import tidy
from imp_fp.parsing.other_formats import other_format

MAX_LENGTH: Final = 1_000_000
MAX_LINES: Final = 50_000

_LOOKALIKES: Final = str.maketrans("〈〉‹›⟪⟫〚〛′’", "⟨⟩⟨⟩⟨⟩⟦⟧''")
_CONTROL: Final = re.compile("[\x00-\x08\x0e-\x1b\x7f]")
_BREAKS: Final = "\v\f\x1c\x1d"
"""Each ends a row, as the end of a page does, but editors count no new line for it."""
_BREAK: Final = re.compile(f"[{_BREAKS}]+")
_HYPHEN: Final = "\x1e"
"""Word's non-breaking hyphen."""
_DOUBTFUL: Final = re.compile(r"(?<=\w)[\x00-\x07\x0e-\x1a\x1f\x7f]+(?=\w)|[\x08\x1b]")
"""Control characters that may part two words, or change what stands beside them."""
_SPACE: Final = re.compile(r"[^\S\n\t ]")
_WORK: Final = re.compile(r"^(?! *def ).*?(?:[⟨↦→⟶⇒⟹⇓⇝λ]|[-=~]>|:=|\\\w+ *[.{]|\\langle|\\lambda)")
"""What tells written work from the code that a notebook runs."""
_PASTED_NOT_EQUAL: Final = re.compile(r"(?<=[^\W\d] )6=(?= )|\u0338=")
STYLED_LETTER: Final = re.compile("[𝐀-𝑧ℎ𝚨-𝜛]")
"""The bold and italic letters of a formula that is pasted from a PDF or from Word."""
_JSON_STRING: Final = re.compile(r'"[^"\\]*(?:\\.[^"\\]*)*"')


@dataclass(frozen=True)
class File:
    text: str
    """Of a notebook, that of its cells."""
    numbers: Sequence[int]
    """For each line of the text, its number in the file."""
    is_notebook: bool
    code: Sequence[range] = ()
    """The lines of the text that are a notebook's code cells, and are not read."""
    unseen: Sequence[tuple[int, str]] = ()
    """The lines that may not be read as they were meant, and why."""

    @cached_property
    def lines(self) -> Sequence[tuple[int, str]]:
        """Each with its number in the file."""
        return [*zip(self.numbers, self.text.split("\n"), strict=False)]


def opened(text: str) -> File:
    """Raises `TooMuch`."""
    if advice := other_format(text):
        raise TooMuch(1, advice)
    cells = notebook_cells(text)
    whole = [(False, [*zip(text.split("\n", MAX_LINES), count(1))])] if cells is None else cells
    lines: list[tuple[str, int]] = []
    code = []
    for is_code, own in whole:
        start = len(lines)
        lines += ((row, n) for line, n in own for row in _BREAK.split(line.strip(_BREAKS)))
        code += [range(start, len(lines))] * is_code
    text, numbers = "\n".join(line for line, _ in lines), [n for _, n in lines] or [1]
    if len(text) > MAX_LENGTH:
        raise TooMuch.past(1, f"{MAX_LENGTH:,} characters of written work")
    if len(numbers) > MAX_LINES:
        raise TooMuch.past(numbers[MAX_LINES], f"{MAX_LINES:,} lines of written work")
    unseen = [
        (n, f"this line has the control character U+{ord(found[0][0]):04X}, which is not read")
        for line, n in lines
        if (found := _DOUBTFUL.search(line))
    ]
    return File(_plain(text), numbers, cells is not None, code, unseen)


def _plain(text: str) -> str:
    """With one kind of space, and none of the characters that mark the parts of a row."""
    return _SPACE.sub(" ", _CONTROL.sub("", text.replace(_HYPHEN, "-")))


def with_work_in_code(file: File) -> File:
    """Those of its code cells that look like written work are then read."""
    lines = file.text.split("\n")
    return replace(file, code=[c for c in file.code if not any(_WORK.search(lines[i]) for i in c)])


def _without_code(file: File, unseen: list[tuple[int, str]]) -> str:
    lines = file.text.split("\n")
    for cell in file.code:
        work = [file.numbers[i] for i in cell if _WORK.search(lines[i])]
        unseen += [(n, "a code cell is not read: make it a Markdown cell") for n in work[:1]]
        lines[cell.start : cell.stop] = [""] * len(cell)
    return "\n".join(lines)


def read(file: File, macros: str, arrows: re.Pattern[str], kept: Container[str] = ()) -> Page:
    """`macros` are read first, and show nothing. A bar over one of the `arrows` makes a tree.

    A styled letter is the plain one, unless it is `kept`. Raises `TooMuch`.
    """
    stream = Stream()
    tex = Typesetter(stream, arrows)
    tex.learn(_plain(macros))
    stream.unseen += file.unseen
    text = _PASTED_NOT_EQUAL.sub("≠", _without_code(file, stream.unseen).translate(_LOOKALIKES))
    text = STYLED_LETTER.sub(lambda c: c[0] if c[0] in kept else normalize("NFKC", c[0]), text)
    text = struck.without_strokes(text, file.numbers, stream.unseen)
    text = bullets.indented(text, file.numbers, stream.unseen).expandtabs(8)
    text = _with_lone_commands_as_symbols(text)
    if not file.is_notebook and is_latex(text, tex):
        tex.document(text, file.numbers)
    else:
        markdown.write(text, file.numbers, stream, tex)
    return Page([*bars.with_trees(stream.cut(), arrows)], stream.unseen)


def _with_lone_commands_as_symbols(text: str) -> str:
    r"""In plain work such as `<skip, {x \mapsto 1}>`, the braces are a store's, and no group."""
    symbols = {name: SYMBOLS.get(name) for name in re.findall(r"\\(?:[A-Za-z]+|.)", text)}
    are_symbols = all(name[2:] and isinstance(own, str) for name, own in symbols.items())
    if "$" in text or not are_symbols or not re.search(r",\s*\{[^{}]*\}\s*[>⟩]", text):
        return text
    return re.sub(r"\\[A-Za-z]+", lambda name: str(symbols[name[0]]), text)


def is_latex(text: str, tex: Typesetter) -> bool:
    """Markdown may hold LaTeX too, but it has marks of its own, or keeps that between dollars."""
    if re.search(r"(?m)^[^%`\n]*\\(?:documentclass|begin\{document\})", text):
        return "```" not in text
    return not markdown.MARKS.search(text) and (
        tex.has_commands(markdown.DOLLARS.sub("", text))
        or (text.lstrip().startswith("%") and tex.has_commands(text))
    )


def notebook_cells(text: str) -> list[tuple[bool, list[tuple[str, int]]]] | None:
    """For each, whether it is code, and its lines with their numbers in the file."""
    if not (text.lstrip().startswith("{") and '"cells"' in text):
        return None
    try:
        strings = _strings(text)
        return [
            (cell["cell_type"] == "code", _cell(cell["source"], strings))
            for cell in json.loads(text)["cells"]
            if cell["cell_type"] in ("markdown", "raw", "code")
        ]
    except (ValueError, LookupError, TypeError, RecursionError, Refusal):
        raise TooMuch(1, "this notebook is damaged: open it, and save it again") from None


def _strings(text: str) -> Iterator[tuple[str, int]]:
    for number, line in enumerate(text.split("\n"), 1):
        yield from ((json.loads(string), number) for string in _JSON_STRING.findall(line))


def _cell(source: Sequence[str], strings: Iterator[tuple[str, int]]) -> list[tuple[str, int]]:
    lines = [("", 1)]
    for part in [source] if isinstance(source, str) else source:
        number = next((n for string, n in strings if string == part), lines[-1][1])
        first, *others = tidy(part).split("\n")
        lines[-1:] = [(lines[-1][0] + first, number), *((line, number) for line in others)]
    return [*lines, ("", lines[-1][1])]
