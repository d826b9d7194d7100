"""Rendering to standard output."""

from __future__ import annotations

import shutil
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from imp_fp.cli.console import Console, Stop
from imp_fp.core.derivation import Derivation
from imp_fp.core.terms import Term
from imp_fp.core.outcomes import Outcome
from imp_fp.core.small.trace import Trace
from imp_fp.running.job import Job
from imp_fp.interfaces.for_command import Flags
from imp_fp.interfaces.language import Language
from imp_fp.rendering.document import CannotRender, Ending, Options, Table
from imp_fp.rendering.kinds import S, Showable
from imp_fp.rendering.limits import MAX_SHOWN, too_large
from imp_fp.rendering.writing import Rendering, check_length


def show(thing: Showable[S], flags: Flags, language: Language) -> Ending | None:
    """Print it, and for a trace say how it ended. Only a text trace streams."""
    format, console = flags["format"], Console(flags["ascii"])
    options = Options(
        flags.get("width") or max(shutil.get_terminal_size().columns or 80, 20),
        bool(flags.get("standalone") or flags.get("crop")),
        flags.get("contexts", False),
        console.ascii,
        console.colour,
        flags.get("crop", False),
        bool(console.is_terminal or flags.get("width")),
        language.notation,
        flags.get("proofs") or "ebproof",
        flags.get("width"),
    )
    streamed = isinstance(thing, Trace) and format == "text"
    with _refusals():
        rendering = Rendering(thing, format, options, streamed)
        if streamed and sys.stdout.isatty():  # the lines themselves show the progress
            console.write(rendering)
        elif streamed:
            console.write(_watched(rendering, console))
        else:
            text = "".join(_watched(rendering, console))
            if console.ascii and format in ("html", "dot", "svg"):
                text = text.encode("ascii", "xmlcharrefreplace").decode()
            console.write([text])
    body = rendering.document.body
    return body.ending if isinstance(body, Table) else None


def derivations(
    job: Job, fuel: int | None, watch: Callable[[int], object] | None
) -> tuple[list[Derivation], Outcome[Term]]:
    """The derivation of each step of the run, and its outcome."""
    steps: list[Derivation] = []
    judgements = 0
    with _refusals():
        outcome = check_length(trace := job.small.trace(job.start, fuel=fuel))
        for move in trace.moves():
            if (judgements := judgements + len(move.rules)) > MAX_SHOWN:
                raise too_large(f"{MAX_SHOWN:,} judgements")
            steps.append(job.small.derive_step(move.source).unwrap())
            if watch is not None:
                watch(len(steps))
    return steps, outcome


def _watched(rendering: Rendering, console: Console) -> Iterator[str]:
    with console.progress("characters written") as watch:
        length = 0
        for chunk in rendering:
            if watch is not None:
                watch(length := length + len(chunk))
            yield chunk


@contextmanager
def _refusals() -> Iterator[None]:
    try:
        yield
    except CannotRender as refusal:
        raise Stop(str(refusal), 1) from None
