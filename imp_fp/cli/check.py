"""`imp-fp check`"""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping
from dataclasses import asdict, replace
from functools import cache
from typing import get_args

import click
from returns.result import Failure, Result

from imp_fp.checking.checker import FUEL
from imp_fp.checking.report import Feedback, Report
from imp_fp.cli import inputs, options
from imp_fp.cli.console import Console
from imp_fp.cli.options import LANGUAGES, Flags
from imp_fp.core.numerals import count
from imp_fp.core.terms import Term
from imp_fp.reading.errors import ParseError


@click.command()
@click.argument("files", metavar="FILE...", nargs=-1, required=True)
@click.option("--start", metavar="PROGRAM", help="The exercise, as text or a file's name.")
@options.reading
@options.settings
@click.option(
    "--as",
    "form",
    type=click.Choice(["auto", "trace", "derivation"]),
    default="auto",
    show_default=True,
    help="What the files must hold.",
)
@click.option(
    "--feedback",
    type=click.Choice(get_args(Feedback)),
    default="hint",
    show_default=True,
    help="How much a finding gives away.",
)
@options.limit("--fuel", FUEL, "How many configurations ahead ->* looks.")
@options.formats("text", "json")
def check(**flags: Flags) -> int:
    """Mark written traces and derivations, line by line."""
    if flags["start"] is None and (flags["sets"] or flags["dialect"] or flags["expression"]):
        raise click.UsageError("--set, --dialect and --expression go with --start")
    console = Console(flags["ascii"])
    with console.progress("files") as watch:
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
    else:
        for file, result in results:
            _print(file, result, len(results) > 1, console)
        if len(results) > 1:
            console.print(f"{right} of {len(results)} files are right")
    return 2 if None in reports else 0 if right == len(reports) else 1


def _marked(flags: Mapping[str, Flags]) -> Iterator[tuple[str, Result[Report, ParseError]]]:
    from imp_fp.checking.marking import mark  # here, so that `imp-fp run` starts quickly

    exercise = flags["start"]
    in_file = exercise is not None and (
        os.path.isfile(exercise) or exercise.endswith(tuple(f".{name}" for name in LANGUAGES))
    )

    @cache
    def start(name: str) -> Term | None:
        if exercise is None:
            return None
        text = inputs.or_fail(inputs.read(exercise)) if in_file else exercise
        source = exercise if in_file else "--start"
        return inputs.configuration(text, source, flags, inputs.language_of({"lang": name}))

    for file in flags["files"]:
        language = inputs.language_of(flags, exercise if in_file else None, file)
        settings = inputs.settings_of(flags, language, "full")
        rest = flags["form"], start(language.name), flags["feedback"], flags["fuel"]
        result = inputs.read(file)
        if (text := result.value_or(None)) is None:
            yield inputs.name_of(file), Failure(result.failure())
        else:
            yield inputs.name_of(file), mark(language, settings, text, *rest)


def _json(file: str, result: Result[Report, ParseError]) -> dict[str, object]:
    report = result.value_or(None)
    return {
        "file": file,
        "ok": report is not None and report.ok,
        "findings": [] if report is None else [asdict(finding) for finding in report.findings],
        "right_under": (report and report.right_under) or None,
        "error": result.failure().message if report is None else None,
    }


def _print(file: str, result: Result[Report, ParseError], several: bool, console: Console) -> None:
    if (report := result.value_or(None)) is None:
        if several:
            console.print(f"{file}: cannot be read")
        console.complain(replace(result.failure(), source=file))
        return
    console.print(f"{file}: {'ok' if report.ok else count(len(report.findings), 'finding')}")
    for finding in report.findings:
        console.print(f"  {finding}")
