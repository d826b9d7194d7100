"""`imp-fp handout` and `imp-fp grade`."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, get_args

import click

from imp_fp.checking.report import Feedback
from imp_fp.cli import inputs, names, options
from imp_fp.cli.console import Console, Stop
from imp_fp.cli.options import Flag
from imp_fp.core.numerals import count
from imp_fp.parsing.errors import ParseError, printable

if TYPE_CHECKING:
    from imp_fp.assignments.assignment import Assignment


def _sheet(path: str, console: Console) -> Assignment:
    from imp_fp.assignments.loading import load  # here, so that `imp-fp run` starts quickly

    def warn(doubt: ParseError) -> None:
        console.complain(replace(doubt, message=f"warning: {doubt.message}"))

    return inputs.or_fail(load(path, warn))


@click.command()
@click.argument("sheet", metavar="SHEET.toml", type=names.one)
@click.option(
    "--format", type=click.Choice(["latex", "markdown", "text"]), default="text", show_default=True
)
@click.option("--solutions", is_flag=True, help="Fill in a model answer for each exercise.")
@click.option(
    "--starter",
    metavar="EXERCISE",
    help="Write the rules file in which students can try their answer to this exercise.",
)
def handout(**flags: Flag) -> int:
    """Write the file that students fill in for an assignment.

    \b
      imp-fp handout sheet.toml --format latex > sheet.tex
    """
    sheet = _sheet(flags["sheet"], Console())
    if (name := flags["starter"]) is not None:
        questions = {exercise.name: exercise._question for exercise in sheet.exercises}
        if not (text := name in questions and questions[name].starter([*questions.values()])):
            raise Stop(f'the sheet has no exercise `{printable(name)}` with `ask = "rules"`')
        Console().write_file(text)
        return 0
    inputs.warn_about(*(exercise._question.language.notation for exercise in sheet.exercises))
    Console().write_file(sheet.handout(flags["format"], flags["solutions"]))
    return 0


@click.command()
@click.argument("sheet", metavar="SHEET.toml", type=names.one)
@click.argument("files", metavar="FILE...", nargs=-1, required=True, callback=names.several)
@click.option(
    "--feedback",
    type=click.Choice(get_args(Feedback)),
    default="hint",
    show_default=True,
    help="How much a finding gives away.",
)
@options.formats("text", "json", "csv", "gradescope")
def grade(**flags: Flag) -> int:
    """Give points to the files that students handed in for an assignment.

    \b
      imp-fp grade sheet.toml hand-ins/* --format csv
    """
    from imp_fp.cli import grade_books

    if flags["format"] == "gradescope" and len(flags["files"]) > 1:
        raise click.UsageError("--format gradescope takes one file")
    console = Console(flags["ascii"])
    sheet = _sheet(flags["sheet"], console)
    graded: list[grade_books.Graded] = []
    with console.progress(f"of {count(len(flags['files']), 'file')}") as watch:
        for file in flags["files"]:
            result = inputs.read(file).bind(lambda t: sheet.grade(t, feedback=flags["feedback"]))
            graded.append((inputs.name_of(file), result))
            if watch is not None:
                watch(len(graded))
    grade_books.FORMATS[flags["format"]](sheet, graded, console)
    failed = [(file, result.failure()) for file, result in graded if result.value_or(None) is None]
    for file, error in failed if flags["format"] != "text" else ():
        console.complain(replace(error, source=file))
    return 2 if failed else 0
