"""`imp-fp trace`, `derive`, `explore` and `rules`."""

from __future__ import annotations

from functools import partial
from typing import Final

import click

from imp_fp.cli import inputs, options
from imp_fp.cli.console import Console, Stop
from imp_fp.cli.options import Flag
from imp_fp.cli.run import explained
from imp_fp.core.config import ABORT
from imp_fp.core.limits import FUEL
from imp_fp.core.numerals import count
from imp_fp.core.outcomes import Done
from imp_fp.core.small import closure, deriving, exploring
from imp_fp.core.sheets import RuleSheet
from imp_fp.running.job import Job
from imp_fp.interfaces.for_command import Flags
from imp_fp.interfaces.language import Language
from imp_fp.interfaces.relations import Settings
from imp_fp.running.languages import is_a_rules_file
from imp_fp.rendering.kinds import FORMATS

ON_A_TERMINAL: Final = 1000
"""The steps of a text trace there, unless `--fuel` is given."""
_IMPLIED: Final = "it follows from the other rules, and is not drawn in the source"

# The renderers are imported inside each command, so that `imp-fp run` starts quickly.


@click.command()
@options.program
@click.option("--contexts", is_flag=True, help="Show each step's redex and context.")
@options.limit(
    "--fuel", FUEL, f"Stop after N steps; on a terminal, after {ON_A_TERMINAL:,} by default."
)
@options.formats(*FORMATS["trace"])
@options.layout
def trace(**flags: Flag) -> int:
    """Show each step of a run, with the rules that were used.

    \b
      imp-fp trace -e 'x := 1; y := x + 1' --course nielson
    """
    jobs = inputs.jobs(flags)
    fitted = inputs.fitted(flags, jobs[0].language)
    return inputs.each(jobs, fitted, partial(_trace, fitted, Console(flags["ascii"])))


def _trace(flags: Flags, console: Console, job: Job) -> int:
    from imp_fp.cli.output import show

    short = console.is_terminal and flags["format"] == "text" and not options.was_given("fuel")
    run = job.small.trace(job.start, fuel=ON_A_TERMINAL if short else flags["fuel"])
    ending = show(run, flags, job.language)
    if ending is None or ending.outcome == "Done":
        return 0
    more = ""
    if short and ending.outcome == "Diverges":
        more = "; from here the same steps repeat, and `derive --step N` shows any"
    elif short and ending.outcome == "OutOfFuel" and ending.steps == ON_A_TERMINAL:
        more = "; to see more, give --fuel N or --fuel none"
    console.say(f"{ending}{more}")
    return 1


@click.command()
@options.program
@click.option("--big", is_flag=True, help="Show the big-step tree.")
@options.relation
@click.option("--step", type=click.IntRange(1), metavar="N", help="Show only small step N.")
@click.option("--star", is_flag=True, help="Show the whole run as one tree of ->*.")
@click.option("--counted", is_flag=True, help="As --star, and each arrow counts its steps.")
@options.limit("--fuel", FUEL, "Stop after N steps. With --big, it counts loop rounds and calls.")
@options.formats(*FORMATS["derivation"])
@options.layout
@options.proofs
def derive(**flags: Flag) -> int:
    """Draw derivation trees: one for each small step, or one for the big step.

    \b
      imp-fp derive -e 'x := 1 + 2' --step 1
      imp-fp derive -e 'x := 1; y := x' --big --format latex
    """
    if (
        bool(flags["big"] or flags["relation"])
        + bool(flags["step"])
        + (flags["star"] or flags["counted"])
        > 1
    ):
        raise click.UsageError(
            "--big, --step and --star each pick a tree, so they do not go together"
        )
    jobs = inputs.jobs(flags)
    fitted = inputs.fitted(flags, jobs[0].language)
    derived = _derive_big if fitted["big"] else _derive_one if flags["step"] else _derive_all
    return inputs.each(jobs, fitted, partial(derived, fitted, Console(flags["ascii"])))


def _derive_big(flags: Flags, console: Console, job: Job) -> int:
    from imp_fp.cli.output import show
    from imp_fp.rendering.limits import MAX_SHOWN

    with console.progress("loop rounds, calls or reductions") as watch:
        result = job.big.derive(job.start, flags["fuel"], MAX_SHOWN, watch)
    if (derivation := result.value_or(None)) is not None:
        show(derivation, flags, job.language)
        if derivation.conclusion.target is not ABORT:
            return 0
    failure = result.swap().value_or(None) or job.big.eval_result(job.start).failure()
    console.say(explained(failure, flags["fuel"]))
    return 1


def _derive_one(flags: Flags, console: Console, job: Job) -> int:
    from imp_fp.cli.output import show

    n, fuel = flags["step"], flags["fuel"]
    if fuel is not None and n > fuel:
        raise Stop(f"step {n:,} is past the limit of {count(fuel, 'step')}; --fuel raises it")
    with console.progress("steps") as watch:
        reached = closure.finish(
            closure.run(job.small, job.start, n - 1, repeats=True, watch=watch)
        )
    derivation = job.small.derive_step(reached.config).value_or(None)
    if derivation is None or reached.steps < n - 1:
        raise Stop(f"there is no step {n:,}: the run ends after {count(reached.steps, 'step')}")
    show(derivation, flags, job.language)
    return 0


def _derive_all(flags: Flags, console: Console, job: Job) -> int:
    from imp_fp.cli.output import derivations, show

    with console.progress("steps") as watch:
        steps, outcome = derivations(job, flags["fuel"], watch)
    last = steps[-1].conclusion.target if steps else job.start
    whole = flags["star"] or flags["counted"]
    show(deriving.of_run(steps, last, flags["counted"]) if whole else steps, flags, job.language)
    if not isinstance(outcome, Done):
        console.say(explained(outcome, flags["fuel"]))
    elif not steps and not whole:
        console.say("there is no step: the program is finished as it stands")
    return 0 if isinstance(outcome, Done) else 1


@click.command()
@options.program
@options.limit("--limit", exploring.LIMIT, "Stop after N configurations.")
@options.formats(*FORMATS["graph"])
@options.page
def explore(**flags: Flag) -> int:
    """Follow every possible step, and list the outcomes or draw the graph.

    \b
      imp-fp explore -e 'x := 1 || x := 2'
    """
    from imp_fp.cli.output import show

    def explored(job: Job) -> int:
        with Console().progress("configurations") as watch:
            found = exploring.explore(job.small, job.start, flags["limit"], watch)
        show(found, flags, job.language)
        finishes = all(isinstance(outcome, Done) for outcome in found.outcomes)
        return 0 if finishes and found.complete and not found.cycle else 1

    jobs = inputs.jobs(flags, strategy="full")
    return inputs.each(jobs, inputs.fitted(flags, jobs[0].language), explored)


@click.command()
@click.argument("name", required=False)
@options.settings
@click.option("--big", is_flag=True, help="Show the big-step rules.")
@click.option(
    "--contextual", is_flag=True, help="Show the rules as a semantics with evaluation contexts."
)
@click.option(
    "--core",
    is_flag=True,
    help="Leave out abort, newvar, interleaving, and rules that the course's commands never use.",
)
@click.option("--where", is_flag=True, help="Print only the file and the line of each rule.")
@options.formats(*FORMATS["rule sheet"], "rules")
@options.layout
@options.proofs
def rules(**flags: Flag) -> int:
    """Show all the rules, or only the rule NAME.

    \b
      imp-fp rules --course nielson --core
      imp-fp rules SeqSkip
      imp-fp rules --course nielson --format rules > mine.rules
    """
    from imp_fp.cli.output import show

    if flags["big"] and flags["contextual"]:
        raise click.UsageError("--contextual is about small steps, so it does not go with --big")
    language, name = inputs.language_of(flags), flags["name"]
    settings, core = inputs.settings_of(flags, language, "full"), flags["core"] and name is None
    if flags["format"] == "rules":
        return _as_rules(flags, language, settings)
    if flags["contextual"] and is_a_rules_file(language.name):
        raise click.UsageError("--contextual does not apply to a rules file")
    if flags["big"] and "big step" in language.lacks:
        raise Stop(f"{language.name} declares no big step")
    sheet = language.sheet(settings, flags["big"], core)
    sheet = sheet.contextual() if flags["contextual"] else sheet
    if name is not None:
        sheet = _named(name, sheet, language, settings)
    if flags["where"] and flags["format"] == "json":
        places = [{"rule": rule.name, "where": rule.where or None} for rule in sheet.rules]
        Console(flags["ascii"]).json(places)
    elif flags["where"]:
        for rule in sheet.rules:
            Console(flags["ascii"]).print(f"{rule.name}: {rule.where or _IMPLIED}")
    else:
        options.check_layout(flags)
        show(sheet, flags, language)
    return 0


def _as_rules(flags: Flags, language: Language, settings: Settings) -> int:
    from imp_fp.rules.built_in import as_rules

    for flag in "name", "big", "contextual", "where", "ascii":
        if flags[flag]:
            what = "a rule's name" if flag == "name" else f"--{flag}"
            raise click.UsageError(
                f"--format rules prints a whole language, so it does not go with {what}"
            )
    if is_a_rules_file(language.name):
        raise click.UsageError(f"{language.name} is a rules file already")
    options.check_layout(flags)
    Console().write_file(as_rules(language, settings))
    return 0


def _named(name: str, sheet: RuleSheet, language: Language, settings: Settings) -> RuleSheet:
    """A name that is not on this sheet may be that of a big-step rule."""
    if (found := sheet.only(name)).rules:
        return found
    if (found := language.sheet(settings, True, False).only(name)).rules:
        return found
    under = f" under {sheet.settings}" if sheet.settings else ""
    labels = dict.fromkeys(map(language.notation.label, sheet.names))
    raise Stop(f"no rule is named {name}{under}\nThe rules: {', '.join(labels)}")
