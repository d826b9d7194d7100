"""A student's files, as the texts to grade."""

from __future__ import annotations

import posixpath
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from html.parser import HTMLParser
from typing import Final

from returns.result import Failure

from imp_fp.assignments.classes.exports import File
from imp_fp.parsing.errors import ParseError
from imp_fp.parsing.files import MAX_SOURCE

MAX_FILES: Final = 50
"""Those of one hand-in that are read."""
_WORK: Final = ".tex", ".md", ".markdown", ".ipynb", ".txt"
_NO_WORK: Final = (
    ".aux",
    ".log",
    ".out",
    ".toc",
    ".fls",
    ".fdb_latexmk",
    ".gz",
    ".bib",
    ".bbl",
    ".blg",
    ".sty",
    ".cls",
)
_INPUT: Final = re.compile(r"(?m)^((?:[^%\\\n]|\\.)*?)\\(?:input|include|subfile)\s*\{([^{}]+)\}")


@dataclass
class Documents:
    texts: list[tuple[str, str]] = field(default_factory=list)
    """Each with its name, and with the files that it inputs written out."""
    read: list[str] = field(default_factory=list)
    unread: list[tuple[str, ParseError]] = field(default_factory=list)


def documents(files: Sequence[File]) -> Documents:
    """If some files have the ending of written work, others are read only as those input them."""
    found, files = Documents(), [file for file in files if file.read]
    likely = [file for file in files if file.is_online_text or file.path.lower().endswith(_WORK)]
    chosen = likely or [file for file in files if not file.path.lower().endswith(_NO_WORK)]
    inputs, texts = _Inputs({file.path: file for file in files}), []
    for file in chosen[:MAX_FILES]:
        assert file.read is not None
        if isinstance(text := file.read(), Failure):
            found.unread.append((file.path, text.failure()))
        else:
            texts.append(
                (file.path, _shown(text.unwrap()) if file.is_online_text else text.unwrap())
            )
    whole = [(name, inputs.written_out(name, text, {name})) for name, text in texts]
    found.texts = [(name, text) for name, text in whole if name not in inputs.used] or whole[:1]
    found.read = [*dict.fromkeys([*(name for name, _ in found.texts), *inputs.used])]
    known = {*found.read, *(name for name, _ in found.unread)}
    others = (
        file.path
        for file in files
        if file.path not in known and not file.path.lower().endswith(_NO_WORK)
    )
    found.unread += [
        (name, ParseError("this is no LaTeX, Markdown, notebook or text, or one of too many"))
        for name in others
    ]
    return found


@dataclass
class _Inputs:
    files: dict[str, File]
    used: list[str] = field(default_factory=list)
    room: int = MAX_SOURCE

    def written_out(self, name: str, text: str, above: set[str]) -> str:
        """An `\\input` of a file that the hand-in lacks stays, and is listed as not checked."""

        def inner(found: re.Match[str]) -> str:
            folders = (posixpath.dirname(own) for own in (name, *sorted(above)))
            paths = (
                posixpath.normpath(posixpath.join(f, found[2].strip() + end))
                for f in folders
                for end in ("", ".tex")
            )
            file = next(
                (self.files[path] for path in paths if path in self.files and path not in above),
                None,
            )
            own = (
                file.read().value_or(None)
                if file and file.read and len(self.used) < 10 * MAX_FILES
                else None
            )
            if file is None or own is None or len(own) > self.room or len(above) > 10:
                return found[0]
            self.room -= len(own)
            self.used.append(file.path)
            return f"{found[1]}\n{self.written_out(file.path, own, {*above, file.path})}\n"

        return _INPUT.sub(inner, text) if "\\in" in text or "\\subfile" in text else text


class _Text(HTMLParser):
    """What was typed into a platform's editor."""

    def __init__(self) -> None:
        super().__init__()
        self.parts: list[str] = []
        self._within: list[str] = []

    def handle_starttag(self, tag: str, attrs: object) -> None:
        self._within += [tag] * (tag in ("pre", "head", "script", "style"))
        marks = {
            "br": "\n",
            "sub": "_",
            "s": "~~",
            "del": "~~",
            "strike": "~~",
            "img": "![](picture)",
        }
        self.parts.append(marks.get(tag, ""))

    def handle_endtag(self, tag: str) -> None:
        self._within = [own for own in self._within if own != tag]
        is_a_row = tag in ("p", "div", "li", "tr", "pre", "h1", "h2", "h3", "h4")
        self.parts.append("\n" if is_a_row else "~~" * (tag in ("s", "del", "strike")))

    def handle_data(self, data: str) -> None:
        if not {*self._within} - {"pre"}:
            self.parts.append(
                data if self._within else re.sub(r"\s*\n\s*", " " * bool(data.strip()), data)
            )


def _shown(page: str) -> str:
    parser = _Text()
    parser.feed(page)
    return "".join(parser.parts).replace("\xa0", " ")
