"""A rules file, with those that it extends."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Final, TypeAlias

from returns.result import Failure

from imp_fp.parsing.errors import ParseError, Refusal
from imp_fp.parsing.files import CONTROL, read_file, tidy
from imp_fp.rules.reading.lines import Contents, contents
from imp_fp.rules.reading.passages import Passage

MAX_LENGTH: Final = 200_000
MAX_FILES: Final = 16

BuiltIn: TypeAlias = Callable[[str], str | None]
"""The text behind `extends imp` or `extends nielson`."""


@dataclass(frozen=True)
class File:
    source: str
    text: str
    contents: Contents
    is_built_in: bool = False


def files(text: str, source: str, path: Path | None, built_in: BuiltIn) -> list[File]:
    """The file comes last, after all that it extends. Raises `ParseError`."""
    found = [_file(text, source)]
    seen = [path.resolve()] if path else []
    while lines := found[0].contents.of_kind("extends"):
        passage = lines[-1].passage
        if lines[1:]:
            raise passage.error("a file extends one other, and this is its second `extends`")
        if (text_of_ours := built_in(name := passage.text)) is not None:
            return [replace(_file(text_of_ours, f"<{name}>"), is_built_in=True), *found]
        path = _extended(passage, path)
        if path.resolve() in seen:
            raise passage.error(f"{name} extends itself: these files extend each other in a circle")
        if len(found) == MAX_FILES:
            raise passage.error(f"this is past the limit of {MAX_FILES} files that extend another")
        if isinstance(read := read_file(path), Failure):
            raise passage.error(f"{name}: {read.failure().message}")
        seen.append(path.resolve())
        found.insert(0, _file(read.unwrap(), str(path)))
    return found


def _file(text: str, source: str) -> File:
    if len(text) > MAX_LENGTH:
        message = f"this is past the limit of {MAX_LENGTH:,} characters for a rules file"
        raise ParseError(message, source=source)
    try:
        text = CONTROL.sub(" ", tidy(text))
    except Refusal as refusal:
        raise ParseError(refusal.message, source=source) from None
    return File(source, text, contents(text, source))


def _extended(passage: Passage, own: Path | None) -> Path:
    name = passage.text.strip("\"'").replace("\\", "/")
    if not name.lower().endswith(".rules"):
        hint = "write `imp`, a course that `imp-fp courses` lists, or a file that ends in .rules"
        raise passage.error(f"there is no language `{name}` to extend", hint=hint)
    if own is None:
        hint = "save it beside that file, and load it from there"
        raise passage.error(f"this text is in no folder, so it cannot extend {name}", hint=hint)
    try:
        is_within = (own.parent / name).resolve().is_relative_to(own.parent.resolve())
    except (OSError, RuntimeError):  # links that lead in a circle
        is_within = False
    if not is_within:
        raise passage.error("`extends` reads only files in this file's folder, or below it")
    return own.parent / name
