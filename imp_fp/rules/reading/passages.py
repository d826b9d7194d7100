"""Pieces of a rules file that know where they stand, so that an error can name its line."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import astuple, dataclass, replace
from typing import Final

from imp_fp.parsing.errors import ParseError, Refusal

MOST_ERRORS: Final = 20


@dataclass(frozen=True)
class Line:
    """A line of a file, or a part of one."""

    source: str
    number: int
    whole: str
    start: int
    text: str

    def part(self, start: int, end: int | None = None) -> Line:
        """With no spaces around it."""
        text = self.text[start:end]
        indent = len(text) - len(text.lstrip())
        return replace(self, start=self.start + start + indent, text=text.strip())

    def error(self, message: str, at: int = 0, hint: str = "") -> ParseError:
        return ParseError(message, self.number, self.start + at + 1, self.source, self.whole, hint)


@dataclass(frozen=True)
class Passage:
    """Lines that are read as one text."""

    lines: tuple[Line, ...]

    @property
    def text(self) -> str:
        return "\n".join(line.text for line in self.lines)

    def error(self, message: str, at: int = 0, hint: str = "") -> ParseError:
        for line in self.lines[:-1]:
            if at <= len(line.text):
                return line.error(message, at, hint)
            at -= len(line.text) + 1
        return self.lines[-1].error(message, at, hint)

    @contextmanager
    def located(self, offset: int = 0) -> Iterator[None]:
        """A `Refusal` about its text, from `offset` on, leaves as a `ParseError`."""
        try:
            yield
        except Refusal as refusal:
            raise self.error(refusal.message, offset + refusal.at, refusal.hint) from None


class SeveralErrors(ParseError):
    """It is the first of them, and its text has them all."""

    errors: Sequence[ParseError]

    def __reduce__(self) -> tuple[object, ...]:  # type: ignore[override]  # pickle takes any function
        return together, (self.errors,)

    def spelled(self, spell: Callable[[str], str]) -> str:
        shown = [error.spelled(spell) for error in self.errors[:MOST_ERRORS]]
        more = len(self.errors) - len(shown)
        return "\n".join([*shown, *[f"and {more:,} more"] * (more > 0)])


def together(errors: Iterable[ParseError]) -> ParseError:
    each = {str(one): one for error in errors for one in errors_in(error)}
    first, *others = sorted(each.values(), key=lambda error: (error.source, error.line))
    if not others:
        return ParseError(*astuple(first))
    several = SeveralErrors(*astuple(first))
    several.errors = [first, *others]
    return several


def errors_in(error: ParseError) -> Sequence[ParseError]:
    return error.errors if isinstance(error, SeveralErrors) else [error]


class Errors:
    """It keeps what goes wrong in each `with`, so that all can be reported at once."""

    def __init__(self) -> None:
        self.found: list[ParseError] = []

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: object, traceback: object) -> bool:
        if isinstance(error, ParseError):
            self.found.append(error.with_traceback(None))
        return isinstance(error, ParseError)

    def report(self) -> None:
        if self.found:
            raise together(self.found)
