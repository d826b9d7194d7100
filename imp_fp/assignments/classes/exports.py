"""A folder or a zip as Moodle, Canvas or Gradescope export it, or with a file or folder a student.

A zip is read in memory, one file at a time, and is never unpacked.
"""

from __future__ import annotations

import json
import os
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, suppress
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import islice
from pathlib import Path, PurePosixPath
from typing import Final, Literal, TypeAlias
from unicodedata import normalize

from returns.result import Failure, Result
from toolz import groupby

from imp_fp.parsing.errors import ParseError
from imp_fp.parsing.files import MAX_SOURCE, decode, read_file

Platform: TypeAlias = Literal["Moodle", "Canvas", "Gradescope", ""]

MAX_FILES: Final = 100_000
_MOODLE: Final = re.compile(
    r"(?P<name>.*?)_(?P<id>\d+)_assignsubmission_(?P<kind>[a-z]+)_?(?P<rest>.*)", re.DOTALL
)
_METADATA: Final = "submission_metadata.yml"


@dataclass(frozen=True)
class File:
    """With no `read`, it is a folder."""

    path: str
    read: Callable[[], Result[str, ParseError]] | None = None
    is_online_text: bool = False


@dataclass(frozen=True)
class HandIn:
    label: str
    """Its file or folder, within the path that was given."""
    files: Sequence[File] = ()
    student: str = ""
    id: str = ""
    platform: Platform = ""
    is_late: bool = False
    feedback: str = field(default="", compare=False)
    """The name under which the platform takes a feedback file back."""


def is_an_export(path: str) -> bool:
    return os.path.isdir(path) or path.lower().endswith(".zip")


def files_of(path: str, open_files: ExitStack) -> list[File]:
    """Without those that are hidden. Raises `ParseError`."""
    try:
        found = (
            _in_a_folder(Path(path))
            if os.path.isdir(path)
            else _in_a_zip(open_files.enter_context(zipfile.ZipFile(path)))
        )
        files = [*islice(found, MAX_FILES + 1)]
    except FileNotFoundError:
        raise ParseError("there is no such file", source=path) from None
    except (OSError, ValueError, NotImplementedError, zipfile.BadZipFile) as error:
        raise ParseError(
            f"this cannot be read as a zip file or a folder: {error}", source=path
        ) from None
    if len(files) > MAX_FILES:
        raise ParseError(f"this is past the limit of {MAX_FILES:,} files", source=path)
    return sorted((file for file in files if not _is_hidden(file.path)), key=lambda file: file.path)


def _is_hidden(path: str) -> bool:
    return any(
        part == "__MACOSX" or (part[0] in ".~" and not _MOODLE.match(part))
        for part in path.split("/")
    )


def _in_a_folder(root: Path) -> Iterator[File]:
    """A link is not followed, since it may lead to another student's answer."""
    for folder, inner, names in os.walk(root):
        inner[:] = [name for name in inner if not _is_hidden(name)]
        for name in (*inner, *names):
            path = Path(folder, name)
            read = (
                None
                if name in inner
                else _a_link
                if path.is_symlink() or not path.is_file()
                else partial(read_file, path)
            )
            yield File(normalize("NFC", path.relative_to(root).as_posix()), read)


def _a_link() -> Result[str, ParseError]:
    return Failure(ParseError("this is a link, and no file of its own"))


def _in_a_zip(archive: zipfile.ZipFile) -> Iterator[File]:
    for info in archive.infolist():
        name = info.filename
        with suppress(UnicodeError):  # many zips have UTF-8 names and do not say so
            name = name if info.flag_bits & 0x800 else name.encode("cp437").decode()
        parts = [
            part
            for part in normalize("NFC", name).replace("\\", "/").split("/")
            if part not in ("", ".", "..")
        ]
        if parts:
            yield File("/".join(parts), None if info.is_dir() else partial(_read, archive, info))


def _read(archive: zipfile.ZipFile, info: zipfile.ZipInfo) -> Result[str, ParseError]:
    try:
        if info.compress_type not in (
            zipfile.ZIP_STORED,
            zipfile.ZIP_DEFLATED,
        ):  # others may explode at once
            raise NotImplementedError("its method of compression is not read")
        with archive.open(info) as file:
            return decode(file.read(MAX_SOURCE + 1))
    except (OSError, EOFError, RuntimeError, ValueError, zlib.error, zipfile.BadZipFile) as error:
        return Failure(ParseError(f"this cannot be read from the zip file: {error}"))


def hand_ins(files: Sequence[File], title: str) -> list[HandIn]:
    """Each file is in one of them. `title` is the name of the export."""
    while len(tops := _by_top(files)) == 1 and _is_a_wrapper(*next(iter(tops.items())), title):
        files = _within(files)
    metadata = next((file for file in files if file.path == _METADATA and file.read), None)
    tops = _by_top([file for file in files if file is not metadata])
    if metadata and metadata.read:
        return [*_of_gradescope(tops, metadata.read().value_or(""))]
    if any(map(_MOODLE.fullmatch, tops)):
        return _merged([_of_moodle(top, own) for top, own in tops.items()])
    canvas = [_of_canvas(top, own) for top, own in tops.items()]
    attachments = [own.feedback for own in canvas if own.platform]
    is_canvas = (
        len({name.rsplit("_", 2)[-2] for name in attachments}) == len(attachments) > len(canvas) / 2
    )
    return _merged(canvas) if is_canvas else [_plain(top, own) for top, own in tops.items()]


def _by_top(files: Sequence[File]) -> dict[str, list[File]]:
    return groupby(lambda file: file.path.partition("/")[0], files)


def _within(files: Sequence[File]) -> list[File]:
    return [replace(file, path=file.path.partition("/")[2]) for file in files if "/" in file.path]


def _is_a_wrapper(top: str, files: Sequence[File], title: str) -> bool:
    """A folder that holds the whole class, and is not that of its one student."""
    inner = _by_top(_within(files))
    is_an_export = _METADATA in inner or any(
        _MOODLE.fullmatch(name) or _of_canvas(name, own).platform for name, own in inner.items()
    )
    return (
        bool(inner)
        and not _MOODLE.fullmatch(top)
        and (is_an_export or len(inner) > 1 or top == title)
    )


def _plain(top: str, files: Sequence[File]) -> HandIn:
    is_a_file = files[0].path == top and files[0].read is not None
    name = PurePosixPath(top).stem if is_a_file else top
    return HandIn(
        top, files if is_a_file else _within(files), name, feedback=f"{name}_feedback.txt"
    )


def _of_moodle(top: str, files: Sequence[File]) -> HandIn:
    if not (found := _MOODLE.fullmatch(top)):
        return _plain(top, files)
    flat = [
        replace(file, path=found["rest"] or top) for file in files if file.path == top and file.read
    ]
    own = [
        replace(file, is_online_text=found["kind"] == "onlinetext")
        for file in (*flat, *_within(files))
    ]
    prefix = f"{found['name']}_{found['id']}_assignsubmission_file"
    return HandIn(top, own, found["name"], found["id"], "Moodle", feedback=f"{prefix}_feedback.txt")


def _of_canvas(top: str, files: Sequence[File]) -> HandIn:
    """The first two parts that are all digits are the user and the attachment."""
    parts = top.split("_")
    numbers = [i for i, part in enumerate(parts[:-1]) if part.isascii() and part.isdigit()]
    is_online = parts[-1] in ("text.html", "link.html")
    if parts[0] == "anon" and len(parts) > 2:
        user = 1 + (parts[1] == "LATE")
        numbers = [user, *(i for i in numbers if i > user)]
    if len(numbers) < 2 - is_online or files[0].path != top or files[0].read is None:
        return _plain(top, files)
    user, last = numbers[0], numbers[:2][-1]
    name = "_".join(part for part in parts[:user] if part != "LATE")
    file = replace(
        files[0], path="_".join(parts[last + 1 :]), is_online_text=is_online and not numbers[1:]
    )
    feedback = "_".join([*parts[: last + 1], "feedback.txt"])
    own_id = f"anon_{parts[user]}" if parts[0] == "anon" else parts[user]
    return HandIn(
        top, [file], name or parts[user], own_id, "Canvas", "LATE" in parts[:user], feedback
    )


def _merged(parts: Sequence[HandIn]) -> list[HandIn]:
    """A student's several files are one hand-in."""
    groups = groupby(lambda own: (own.student, own.id) if own.id else own.label, parts).values()
    return [
        replace(
            own[0],
            files=[file for part in own for file in part.files],
            is_late=any(part.is_late for part in own),
        )
        for own in groups
    ]


def _of_gradescope(tops: dict[str, list[File]], metadata: str) -> Iterator[HandIn]:
    """Each of those who handed in together gets a row."""
    submitters = _submitters(metadata)
    for top in {**tops, **submitters}:
        plain = _plain(top, tops[top]) if top in tops else HandIn(top, student=top)
        for person in submitters.get(top) or [{}]:
            name, own_id = (
                person.get("name") or plain.student,
                person.get("sid") or person.get("email", ""),
            )
            feedback = f"{name}_{own_id or top}_feedback.txt"
            yield replace(plain, student=name, id=own_id, platform="Gradescope", feedback=feedback)


def _submitters(metadata: str) -> dict[str, list[dict[str, str]]]:
    """From the few lines of the YAML file that name them."""
    found: dict[str, list[dict[str, str]]] = {}
    people: list[dict[str, str]] = []
    is_within = False
    for line in metadata.splitlines():
        if top := re.fullmatch(r"[\"']?([^\s:#\"'-][^:\"']*)[\"']?:\s*", line):
            people, is_within = found.setdefault(top[1], []), False
        elif section := re.match(r" {1,2}:(\w+):", line):
            is_within = section[1] == "submitters"
        elif is_within and (entry := re.fullmatch(r" +(- )?:(\w+):\s*(.*?)\s*", line)):
            people += [{}] * bool(entry[1] or not people)
            people[-1][entry[2]] = _scalar(entry[3])
    return found


def _scalar(text: str) -> str:
    if text[:1] == text[-1:] == "'":
        return text[1:-1].replace("''", "'")
    with suppress(ValueError):
        return str(json.loads(text.replace("\\x", "\\u00"))) if text[:1] == '"' else text
    return text
