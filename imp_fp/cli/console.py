"""The terminal: its encoding, its colours, and progress."""

from __future__ import annotations

import io
import os
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import TextIO

from imp_fp.parsing.errors import ParseError
from imp_fp.rendering.ascii import in_ascii


class Stop(Exception):
    """It ends the command with a message."""

    def __init__(self, problem: ParseError | str, code: int = 2) -> None:
        self.problem, self.code = problem, code


class Console:
    """Results go to stdout; reasons, errors and progress to stderr."""

    writes = 0
    """How many results have been written."""

    def __init__(self, ascii: bool = False) -> None:
        self._asked_for_ascii = ascii
        self.ascii = ascii or not _unicode(sys.stdout)
        self.is_terminal = _terminal(sys.stdout)
        self.colour = self.is_terminal and not os.environ.get("NO_COLOR")

    @staticmethod
    def prepare_streams() -> None:
        """Neither a closed stream nor a character that it cannot encode is an error."""
        for name in ("stdout", "stderr"):
            if getattr(sys, name) is None:
                setattr(sys, name, open(os.devnull, "w"))  # noqa: SIM115  # open until exit
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(errors="backslashreplace")

    def spelled(self, text: str) -> str:
        return in_ascii(text) if self.ascii else text

    def print(self, text: str) -> None:
        self.write([self.spelled(text) + "\n"])

    def write_file(self, text: str) -> None:
        """What is to be saved is UTF-8, whatever the locale."""
        if self.ascii and isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(encoding="utf-8")
        self.write([text])

    def write_bytes(self, data: bytes) -> None:
        """As they are, whatever the locale and the system's line ends."""
        self.write(flush=True)
        try:
            sys.stdout.buffer.write(data)
        except BrokenPipeError:
            self.discard_output()

    def write(self, chunks: Iterable[str] = (), flush: bool = False) -> None:
        """A reader that has gone away ends the writing. The exit code still tells the result."""
        Console.writes += not flush
        try:
            sys.stdout.writelines(chunks)
            if flush:
                sys.stdout.flush()
        except BrokenPipeError:
            self.discard_output()

    @staticmethod
    def discard_output() -> None:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or exit flushes it again

    def json(self, data: object) -> None:
        from imp_fp.rendering.json_text import encoded  # here, so that `run` starts quickly

        self.write(["".join(encoded(data, self.ascii))])  # all of it, or nothing

    def say(self, text: str) -> None:
        self.write(flush=True)
        sys.stderr.write(self._for_stderr(text) + "\n")

    def complain(self, problem: ParseError | str) -> None:
        self.say(problem if isinstance(problem, str) else problem.spelled(self._for_stderr))

    def _for_stderr(self, text: str) -> str:
        if not self._asked_for_ascii and _unicode(sys.stderr):
            return text
        encoding = sys.stderr.encoding
        return in_ascii(text).encode(encoding, "backslashreplace").decode(encoding)

    @contextmanager
    def progress(self, noun: str) -> Iterator[Callable[[int], None] | None]:
        """A counter that appears after a second, on a terminal only, and is wiped at the end."""
        if not _terminal(sys.stderr):
            yield None
            return
        due, shown = time.monotonic() + 1, ""

        def watch(done: int) -> None:
            nonlocal due, shown
            if (now := time.monotonic()) >= due:
                pending = getattr(done, "pending", 0)
                piled_up = f", {pending:,} levels pending" * (pending >= 1000)
                due, shown = now + 0.2, f"{done:,} {noun}{piled_up}; Ctrl-C stops".ljust(len(shown))
                print(f"\r{shown}", end="", file=sys.stderr, flush=True)

        try:
            yield watch
        finally:
            if shown:
                print(f"\r{' ' * len(shown)}\r", end="", file=sys.stderr, flush=True)


def _unicode(stream: TextIO) -> bool:
    return (stream.encoding or "utf-8").lower().startswith("utf")


def _terminal(stream: TextIO) -> bool:
    return stream.isatty() and os.environ.get("TERM") != "dumb"
