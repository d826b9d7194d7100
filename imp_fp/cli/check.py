"""`imp-fp check`"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import asdict, replace
from functools import cache
from typing import TypeAlias, get_args

import click
from returns.result import Failure, Result

from imp_fp.checking.checker import mark
from imp_fp.core.limits import LOOKAHEAD
from imp_fp.checking.report import Feedback, Report, Requirement
from imp_fp.checking.task import Task
from imp_fp.cli import inputs, names, options
from imp_fp.cli.console import Console, Stop
from imp_fp.cli.options import Flag
from imp_fp.cli.reports import as_csv, remarks
from imp_fp.core.numerals import count
from imp_fp.interfaces.for_command import Flags
from imp_fp.interfaces.language import Language
from imp_fp.parsing.errors import ParseError, printable

Marked: TypeAlias = tuple[str, Result[Report, ParseError]]


@click.command()
@click.argument("files", metavar="FILE...", nargs=-1, required=True, callback=names.several)
@click.option(
    "--start", metavar="PROGRAM", help="The program or file at which the work must begin."
)
@click.option("--find", is_flag=True, help="Mark only what begins at --start, in a longer file.")
@options.first_store
@options.reading
@options.settings
@click.option(
    "--as",
    "form",
    type=click.Choice(["auto", "trace", "derivation"]),
    default="auto",
    show_default=True,
    help="Insist on a trace, or on a derivation.",
)
@click.option(
    "--require",
    type=click.Choice(get_args(Requirement)),
    multiple=True,
    help="What the exercise asks for.",
)
@click.option(
    "--macros",
    metavar="FILE",
    multiple=True,
    callback=names.several,
    help="A LaTeX file that defines the course's macros.",
)
@click.option(
    "--feedback",
    type=click.Choice(get_args(Feedback)),
    default="hint",
    show_default=True,
    help="How much a finding gives away.",
)
@options.limit("--fuel", LOOKAHEAD, "Search at most N configurations to confirm an arrow ->*.")
@options.formats("text", "json", "csv")
@options.excel
def check(**flags: Flag) -> int:
    """Mark written traces and derivations.

    Each FILE may be plain text, Markdown, LaTeX or a notebook.

    \b
      imp-fp check homework.tex --start 'x := 1; y := x' --require every-step
    """
    for name in "expression", "find":
        if flags["start"] is None and flags[name]:
            raise click.UsageError(f"--{name} goes with --start")
    console = Console(flags["ascii"])
    with console.progress(f"of {count(len(flags['files']), 'file')}") as watch:
        results = []
        for marked in _marked(flags):
            results.append(marked)
            if watch is not None:
                watch(len(results))
    reports = [result.value_or(None) for _, result in results]
    right = sum(report is not None and report.ok for report in reports)
    if flags["format"] == "json":
        files = [_json(file, result) for file, result in results]
        console.json(
            {"ok": right == len(files), "passed": right, "total": len(files), "files": files}
        )
    elif flags["format"] == "csv":
        console.write_bytes(as_csv(_rows(results, console), flags["excel"]))
    else:
        for file, result in results:
            _print(printable(file), result, len(results) > 1, console)
        if len(results) > 1:
            console.print(f"{right} of {len(results)} files are right")
    return 2 if None in reports else 0 if right == len(reports) else 1


def _marked(flags: Flags) -> Iterator[Marked]:
    exercise = flags["start"] and inputs.program_or_file(flags["start"], "--start")
    macros = "".join(inputs.or_fail(inputs.read(file)) + "\n\\relax" for file in flags["macros"])

    @cache
    def set_in(name: str) -> tuple[Language, Task]:
        language, start = inputs.language_of({**flags, "lang": name}), None
        if flags["start"] is not None:
            start, *others = inputs.starts(*exercise or ("", "--start"), flags, language).terms
            if others:
                raise Stop("--start has several terms, and an exercise has one")
        given = inputs.first_store(flags, language)
        return language, Task(
            flags["form"],
            start,
            flags["feedback"],
            flags["fuel"],
            flags["require"],
            macros,
            given,
            flags["find"],
        )

    for file in flags["files"]:
        language, task = set_in(inputs.name_of_language(flags, exercise and exercise[1], file))
        settings = inputs.settings_of(flags, language, "full")
        result = inputs.read(file)
        text = result.value_or(None)
        yield (
            inputs.name_of(file),
            Failure(result.failure()) if text is None else mark(task, language, settings, text),
        )


def _json(file: str, result: Result[Report, ParseError]) -> dict[str, object]:
    report = result.value_or(None)
    return {
        "file": file,
        "ok": report is not None and report.ok,
        "findings": [] if report is None else [asdict(finding) for finding in report.findings],
        "right_under": (report and report.right_under) or None,
        "error": result.failure().message if report is None else None,
        "shown": report and report.shown and asdict(report.shown),
        "ignored": () if report is None else report.ignored,
        "unchecked": [] if report is None else [asdict(claim) for claim in report.unchecked],
    }


def _rows(results: list[Marked], console: Console) -> Iterator[Sequence[object]]:
    of_the_first, of_the_work = ["line", "kind", "message"], ["form", "steps", "leaps"]
    yield ["file", "ok", "findings", *of_the_first, *of_the_work, "error", "unchecked"]
    for file, result in results:
        if (report := result.value_or(None)) is None:
            yield [file, False, *[""] * 7, console.spelled(result.failure().message), ""]
            continue
        first = [(f.line, f.kind, console.spelled(f.message)) for f in report.findings[:1]]
        shown = asdict(report.shown).values() if report.shown else [""] * 3
        found = len(report.findings), *(first[0] if first else [""] * 3)
        yield [file, report.ok, *found, *shown, "", len(report.unchecked)]


def _print(file: str, result: Result[Report, ParseError], several: bool, console: Console) -> None:
    if (report := result.value_or(None)) is None:
        if several:
            console.print(f"{file}: cannot be read")
        console.complain(replace(result.failure(), source=file))
        return
    console.print(f"{file}: {'ok' if report.ok else count(len(report.findings), 'finding')}")
    for line in remarks(report.findings, report.unchecked):
        console.print(f"  {line}")
    if report.shown is not None:
        console.print(f"  read as {report.shown}")
