"""`imp-fp trace`, `derive`, `explore` and `rules`."""

from __future__ import annotations

from collections.abc import Mapping

import click

from imp_fp.cli import inputs, options
from imp_fp.cli.console import Console, Stop
from imp_fp.cli.inputs import Job
from imp_fp.cli.options import Flags
from imp_fp.cli.run import explained
from imp_fp.core import closure, graph
from imp_fp.core.config import ABORT
from imp_fp.core.limits import FUEL
from imp_fp.core.numerals import count
from imp_fp.core.outcomes import Done
from imp_fp.rendering import FORMATS

# The renderers are imported inside each command, so that `imp-fp run` starts quickly.


@click.command()
@options.program
@click.option("--contexts", is_flag=True, help="Show each step's redex and context.")
@options.limit("--fuel", FUEL, "The most steps.")
@options.formats(*FORMATS["trace"])
@options.layout
def trace(**flags: Flags) -> int:
    """Show a run, one configuration a line, with the rules that fired."""
    from imp_fp.cli.output import show

    job = inputs.job(flags)
    ending = show(job.small.trace(job.start, fuel=flags["fuel"]), flags)
    if ending is None or ending.outcome == "Done":
        return 0
    Console(flags["ascii"]).say(str(ending))
    return 1


@click.command()
@options.program
@click.option("--big", is_flag=True, help="Show the big-step tree.")
@click.option("--step", type=click.IntRange(1), metavar="N", help="Show only small step N.")
@options.limit("--fuel", FUEL, "The most steps; with --big, loop rounds, calls or reductions.")
@options.formats(*FORMATS["derivation"])
@options.layout
def derive(**flags: Flags) -> int:
    """Show the derivation of each small step, or the big-step tree."""
    if flags["big"] and flags["step"]:
        raise click.UsageError("--step picks a small step, so it does not go with --big")
    derived = _derive_big if flags["big"] else _derive_one if flags["step"] else _derive_all
    return derived(inputs.job(flags), flags, Console(flags["ascii"]))


def _derive_big(job: Job, flags: Mapping[str, Flags], console: Console) -> int:
    from imp_fp.cli.output import show
    from imp_fp.rendering.limits import MAX_SHOWN

    with console.progress("loop rounds, calls or reductions") as watch:
        result = job.big.derive(job.start, flags["fuel"], MAX_SHOWN, watch)
    if (derivation := result.value_or(None)) is not None:
        show(derivation, flags)
        if derivation.conclusion.target is not ABORT:
            return 0
    failure = result.swap().value_or(None) or job.big.eval_result(job.start).failure()
    console.say(explained(failure, flags["fuel"]))
    return 1


def _derive_one(job: Job, flags: Mapping[str, Flags], console: Console) -> int:
    from imp_fp.cli.output import show

    n, fuel = flags["step"], flags["fuel"]
    if fuel is not None and n > fuel:
        raise Stop(f"step {n:,} is past the limit of {count(fuel, 'step')}; --fuel raises it")
    with console.progress("steps") as watch:
        reached = closure.finish(closure.run(job.small, job.start, n - 1, repeats=True), watch)
    derivation = job.small.derive_step(reached.config).value_or(None)
    if derivation is None or reached.steps < n - 1:
        raise Stop(f"there is no step {n:,}: the run ends after {count(reached.steps, 'step')}")
    show(derivation, flags)
    return 0


def _derive_all(job: Job, flags: Mapping[str, Flags], console: Console) -> int:
    from imp_fp.cli.output import derivations, show

    with console.progress("steps") as watch:
        steps, outcome = derivations(job, flags["fuel"], watch)
    show(steps, flags)
    if not isinstance(outcome, Done):
        console.say(explained(outcome, flags["fuel"]))
    elif not steps:
        console.say("there is no step: the program is finished as it stands")
    return 0 if isinstance(outcome, Done) else 1


@click.command()
@options.program
@options.limit("--limit", graph.LIMIT, "The most configurations.")
@options.formats(*FORMATS["graph"])
def explore(**flags: Flags) -> int:
    """List every outcome with a shortest path, or draw the graph."""
    from imp_fp.cli.output import show

    job = inputs.job(flags, strategy="full")
    with Console().progress("configurations") as watch:
        found = graph.explore(job.small, job.start, flags["limit"], watch)
    show(found, flags)
    finishes = all(isinstance(outcome, Done) for outcome in found.outcomes)
    return 0 if finishes and found.complete and not found.cycle else 1


@click.command()
@click.argument("name", required=False)
@options.settings
@click.option("--big", is_flag=True, help="Show the big-step rules.")
@options.formats(*FORMATS["rule sheet"])
@options.layout
def rules(**flags: Flags) -> int:
    """Show the rule sheet under the chosen settings, or the rule NAME."""
    from imp_fp.cli.output import show

    language, name = inputs.language_of(flags), flags["name"]
    big = flags["big"] or (name or "").upper().startswith("B-")
    sheet = language.sheet(inputs.settings_of(flags, language, "full"), big)
    if name is not None and not sheet.only(name).rules:
        under = f" under {sheet.settings}" if sheet.settings else ""
        raise Stop(f"no rule is named {name}{under}\nThe rules: {', '.join(sheet.names)}")
    show(sheet if name is None else sheet.only(name), flags)
    return 0
