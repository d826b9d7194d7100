"""`imp-fp run`"""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import Final

import click

from imp_fp.running import summaries
from imp_fp.cli import inputs, options
from imp_fp.cli.console import Console
from imp_fp.cli.options import Flag
from imp_fp.core.config import Config
from imp_fp.core.numerals import count, show_value
from imp_fp.core.terms import Term
from imp_fp.core.outcomes import Outcome, OutOfFuel
from imp_fp.core.printing import brief
from imp_fp.running.job import Job
from imp_fp.interfaces.for_command import Flags
from imp_fp.core.comparing import compared
from imp_fp.running.summaries import Summary

FUEL: Final = 10_000_000


@click.command()
@options.program
@click.option("--big", is_flag=True, help="Use the big-step rules.")
@options.relation
@click.option("--compare", is_flag=True, help="IMP: also run under the other styles and settings.")
@click.option("--no-staging", is_flag=True, help="Do not compile long loops to Python.")
@options.limit("--fuel", FUEL, "Stop after N steps. With --big, it counts loop rounds and calls.")
@options.formats("text", "json")
def run(**flags: Flag) -> int:
    """Run a program, and print its result.

    FILE holds the program, and - stands for standard input.

    \b
      imp-fp run -e 'y := x * x' --set x=3
    """
    if flags["big"] and flags["compare"]:
        raise click.UsageError("--compare counts small steps, so it does not go with --big")
    do = _compare if flags["compare"] else _run
    jobs = inputs.jobs(flags)
    fitted = inputs.fitted(flags, jobs[0].language)
    return inputs.each(jobs, fitted, partial(do, fitted, Console(flags["ascii"])))


def _run(flags: Flags, console: Console, job: Job) -> int:
    running = summaries.by_big_steps if flags["big"] else summaries.by_small_steps
    with console.progress("loop rounds, calls or reductions" if flags["big"] else "steps") as watch:
        summary = running(job, flags["fuel"], watch)
    names = job.names_of(summary.term) if summary.done and summary.term else ()
    if flags["format"] == "json":
        console.json(summary.json(job.language, names))
        return 0 if summary.done else 1
    console.write(f"{show_value(n)}\n" for n in summary.output)
    if summary.done:
        beside = "   -- = " + " = ".join(names) if names else ""
        console.print(summary.result(job.language, with_output=False) + beside)
        return 0
    console.say(explained(summary.outcome, flags["fuel"]))
    if summary.steps is not None and summary.term is not None:
        last = summary.outcome.config.phrase()
        last = Config(last.term, last.store.with_output(())) if isinstance(last, Config) else last
        console.say(f"after {count(summary.steps, 'step')}, at {brief(last, 200)}")
    return 1


def explained(outcome: Outcome[Term], fuel: int | None) -> str:
    spent = isinstance(outcome, OutOfFuel) and outcome.steps == fuel
    return f"{outcome}{'; --fuel raises it' if spent else ''}"


def _compare(flags: Flags, console: Console, job: Job) -> int:
    fuel, language = flags["fuel"], job.language
    with console.progress("steps") as watch:
        results = compared(
            language.choices,
            job.settings,
            lambda settings: summaries.by_small_steps(replace(job, settings=settings), fuel, watch),
        )
    ends = dict(results)
    if flags["format"] == "json":
        console.json(
            {"semantics": {**job.settings, name: value}, **summary.json(language)}
            for (name, value), summary in ends.items()
        )
    else:
        with console.progress("loop rounds") as watch:
            big = summaries.by_big_steps(job, fuel, watch)
        for (name, value), summary in ends.items():
            console.print(_row(f"--{name} {value}", summary, job))
        console.print(_row("--big", big, job))
    return 0 if ends["style", job.settings["style"]].done else 1


def _row(flag: str, summary: Summary, job: Job) -> str:
    steps = "" if summary.steps is None else count(summary.steps, "step")
    return f"{flag:26}{steps:>16}  {summary.line(job.language)}"
