"""`imp-fp handout` and `imp-fp grade`."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, get_args

import click

from imp_fp.checking.report import Feedback
from imp_fp.cli import inputs, names, options
from imp_fp.cli.console import Console, Stop
from imp_fp.cli.options import Flag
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
@click.argument("files", metavar="PATH...", nargs=-1, required=True, callback=names.several)
@click.option(
    "--feedback",
    type=click.Choice(get_args(Feedback)),
    default="hint",
    show_default=True,
    help="How much a finding gives away.",
)
@options.formats("text", "json", "csv", "gradescope", "review")
@options.excel
@click.option(
    "--marks",
    type=names.one,
    metavar="FILE.csv",
    help="A filled-in --format review, whose points overrule.",
)
@click.option(
    "--into",
    type=names.one,
    metavar="EXPORT.csv",
    help="Print this grade book of Moodle or Canvas, filled in.",
)
@click.option("--column", metavar="NAME", help="With --into: the column for the points.")
@click.option(
    "--reports", type=names.path, metavar="DIR", help="Write a feedback file for each student."
)
@click.option(
    "--visibility",
    type=click.Choice(["visible", "after_due_date", "after_published", "hidden"]),
    help="Gradescope: when students see the results.",
)
def grade(**flags: Flag) -> int:
    """Give points to what students handed in for an assignment.

    A PATH is a file; or a folder or a zip, as Moodle, Canvas or Gradescope export it.

    \b
      imp-fp grade sheet.toml hand-ins/* --format csv
      imp-fp grade sheet.toml moodle.zip --marks review.csv --into worksheet.csv
    """
    from imp_fp.cli import classes

    format = flags["format"]
    for flag, fits, other in (
        ("excel", format in ("csv", "review"), "--format csv or review"),
        ("visibility", format == "gradescope", "--format gradescope"),
        ("column", flags["into"], "--into"),
        ("into", not options.was_given("format"), "no --format, since it prints the grade book"),
    ):
        if flags[flag] and not fits:
            raise click.UsageError(f"--{flag} goes with {other}")
    if format == "gradescope" and len(flags["files"]) > 1:
        raise click.UsageError("--format gradescope takes one file, or one folder")
    console = Console(flags["ascii"])
    try:
        return classes.grade(_sheet(flags["sheet"], console), flags, console)
    except ParseError as error:
        raise Stop(error) from None
