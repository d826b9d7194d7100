"""The one reader of files and of standard input, whatever their encoding and line ends."""

from __future__ import annotations

import codecs
import os
import re
from collections.abc import Callable
from dataclasses import replace
from typing import BinaryIO, Final, TypeAlias, TypeVar
from unicodedata import combining, normalize

from returns.result import Failure, Result, Success

from imp_fp.parsing.errors import ParseError, Refusal
from imp_fp.parsing.other_formats import other_format

T = TypeVar("T")
Path: TypeAlias = str | os.PathLike[str]

MAX_SOURCE: Final = 5 * 2**20
_TOO_LONG: Final = "the source is over the limit of 5 MB"

_MARKS: Final = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NO_TEXT: Final = b"%PDF-", b"PK\x03\x04", b"\xd0\xcf"
CONTROL: Final = re.compile("[\x00-\x08\x0e-\x1f]")
_WORDS_HYPHENS: Final = str.maketrans("\x1e\x1f", "-\u00ad")
"""Word's non-breaking and optional hyphens, which would otherwise pass for spaces."""
_LINE_END: Final = re.compile("\r\n?|[\x85\u2028\u2029]")
_INVISIBLE: Final = re.compile("[\u00ad\u200b-\u200f\u202a-\u202e\u2060-\u2064\u2066-\u2069\ufeff]")
JOINERS: Final = "\u200c\u200d"
"""They are invisible too, but they shape the letters of some scripts, and emoji."""
_COLOUR: Final = re.compile(r"\x1b(?:\[[\d;:?]*[mKhl]|\(B|\][^\x07\x1b\n]*(?:\x07|\x1b\\))")
"""A terminal's codes that show nothing and move nothing: colours, modes, titles and links."""


class _Guessed(str):
    """Text that is not UTF-8, and is taken to be Windows-1252."""


def load_with(parse: Callable[[str], Result[T, ParseError]], path: Path) -> Result[T, ParseError]:
    """Read a file and parse it. Errors carry its name."""
    return read_file(path).bind(parse).alt(lambda error: replace(error, source=str(path)))


def read_file(path: Path) -> Result[str, ParseError]:
    try:
        with open(path, "rb") as file:
            return read_stream(file, str(path))
    except FileNotFoundError:
        problem = "there is no such file"
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", error)
        problem = "this is a folder, not a file" if os.path.isdir(path) else f"cannot read: {cause}"
    return Failure(ParseError(problem, source=str(path)))


def as_stored(path: Path) -> Result[tuple[str, str], ParseError]:
    """Its text, and an encoding that gives the very same bytes back."""

    def exact(_: str) -> tuple[str, str]:
        with open(path, "rb") as file:
            data = file.read()
        wide = {codecs.BOM_UTF16_LE: "utf-16-le", codecs.BOM_UTF16_BE: "utf-16-be"}.get(data[:2])
        try:
            return data.decode(wide or "utf-8"), wide or "utf-8"
        except UnicodeDecodeError:
            return data.decode("latin-1"), "latin-1"

    return read_file(path).map(exact)


def read_stream(stream: BinaryIO, source: str) -> Result[str, ParseError]:
    return decode(stream.read(MAX_SOURCE + 1)).alt(lambda error: replace(error, source=source))


def decode(data: bytes) -> Result[str, ParseError]:
    """
    >>> decode("ö := 1".encode("utf-16")), decode("ö := 1".encode("cp1252"))
    (<Success: ö := 1>, <Success: ö := 1>)
    """
    if len(data) > MAX_SOURCE:
        return Failure(ParseError(_TOO_LONG))
    if data.startswith(_NO_TEXT) and (advice := other_format(data[:4000].decode("latin-1"))):
        return Failure(ParseError(advice))
    hint = "save it as plain text, in UTF-8"
    for encoding in _encodings(data):
        try:
            text = data.decode(encoding).removesuffix("\x1a")
        except UnicodeDecodeError:
            continue
        shown, is_guessed = _COLOUR.sub("", text), encoding == "cp1252"
        if not (first := CONTROL.search(shown)) or (not is_guessed and _is_mostly_text(shown)):
            return Success(_Guessed(text) if is_guessed else text.translate(_WORDS_HYPHENS))
        at = shown.index("\0") if "\0" in shown else first.start()
        line = _LINE_END.sub("\n", shown[:at]).count("\n") + 1
        hint = (
            f"line {line} has the control character U+{ord(shown[at]):04X}; save it as plain text"
        )
    message = "this is a binary or damaged file, not text in UTF-8, UTF-16 or Windows-1252"
    return Failure(ParseError(message, hint=hint))


def _is_mostly_text(text: str) -> bool:
    """Word processors and terminals leave a few control characters behind, but no zero."""
    return "\0" not in text and len(CONTROL.findall(text)) <= len(text) // 5


def _encodings(data: bytes) -> list[str]:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return [encoding]
    even, odd = data[::2].count(0), data[1::2].count(0)
    if max(even, odd) * 8 > len(data):  # UTF-16 with no mark: ASCII leaves every other byte 0
        return ["utf-16-le" if odd > even else "utf-16-be"]
    # Damaged UTF-8 is not taken for Windows-1252, which would turn its symbols into letters.
    has_symbols = re.search(rb"\xe2[\x80-\xbf]{2}|\xc3[\x80-\xbf]|\xce\xbb", data)
    return ["utf-8"] if has_symbols else ["utf-8", "cp1252"]


def tidy(text: str, kept: str = "") -> str:
    """The text as a person sees it: one kind of line end, nothing invisible, accents composed."""
    if len(text) > MAX_SOURCE or len(text.encode("utf-8", "replace")) > MAX_SOURCE:
        raise Refusal(0, _TOO_LONG)
    text = _LINE_END.sub("\n", _COLOUR.sub("", text))
    text = _INVISIBLE.sub(lambda found: found[0] if found[0] in kept else "", text)
    if text.isascii():
        return text
    for run in re.findall(r"[^\x00-\x7f\w]{200,}", text):  # NFC is quadratic in such a run
        if sum(1 for c in run if combining(c)) >= 200:
            raise Refusal(0, "one letter carries hundreds of accents")
    return normalize("NFC", text)


def reading(text: str, read: Callable[[str], T]) -> Result[T, ParseError]:
    """Run a reader on the tidied text, and turn its `Refusal` into a `ParseError`."""
    guessed = isinstance(text, _Guessed)
    try:
        text = tidy(text)
    except Refusal as refusal:
        return Failure(ParseError(refusal.message))
    try:
        return Success(read(text))
    except Refusal as refusal:
        error = _stray_closer(refusal, text).located(text)
        if guessed and not (error.excerpt or "").isascii():
            hint = "the file is not UTF-8, so it was read as Windows-1252; save it as UTF-8"
            error = replace(error, hint=f"{error.hint}\n{hint}".strip())
        return Failure(error)


def _stray_closer(refusal: Refusal, text: str) -> Refusal:
    """A mistake on a line that ends a comment which is not open is most likely just that."""
    start, end = text.rfind("\n", 0, refusal.at) + 1, text.find("\n", refusal.at)
    for opener, closer in ("/*", "*/"), ("(*", "*)"), ("{-", "-}"):
        at = text.find(closer, max(refusal.at - 1, start))
        on_line = at >= 0 and (end < 0 or at < end or text.count(opener, 0, start) > 1)
        if on_line and opener not in text[refusal.at : at] and "(*)" not in text[at - 1 : at + 2]:
            hint = "a comment in `/* */` ends at the first `*/`: they do not nest"
            return Refusal(at, f"this `{closer}` closes no comment", hint * (closer == "*/"))
    return refusal
