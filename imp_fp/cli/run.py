"""`imp-fp run`"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Final

import click

from imp_fp.cli import inputs, options
from imp_fp.cli.console import Console
from imp_fp.cli.inputs import Job
from imp_fp.cli.options import Flags
from imp_fp.core import closure
from imp_fp.core.config import Abort, Config, End
from imp_fp.core.derivation import side
from imp_fp.core.numerals import count
from imp_fp.core.outcomes import Done, Outcome, OutOfFuel
from imp_fp.core.printing import brief
from imp_fp.core.proofs import out_of_rounds
from imp_fp.core.store import Store
from imp_fp.core.terms import Term
from imp_fp.imp import comparison, denotation
from imp_fp.imp.language import semantics_of
from imp_fp.imp.syntax import Com

FUEL: Final = 10_000_000

# Any, in this file: the configurations of whichever language


@dataclass(frozen=True)
class Summary:
    """How a run ended, in the parts that its JSON has."""

    outcome: Outcome[Any]
    steps: int | None
    store: Store | None = None
    term: Term | None = None
    value: int | None = None

    @property
    def done(self) -> bool:
        return isinstance(self.outcome, Done)

    def json(self) -> dict[str, object]:
        return {
            "outcome": type(self.outcome).__name__,
            "steps": self.steps,
            "store": self.store,
            "term": None if self.term is None else str(self.term),
            "value": self.value,
            "reason": getattr(self.outcome, "reason", None),
        }

    def result(self, job: Job) -> str:
        """Of a finished run: its value, its store, both, or its last term."""
        if job.language.results == ("pair",):
            shown: object = self.value, self.store
        else:
            shown = next(part for part in (self.value, self.store, self.term) if part is not None)
        return "".join(map(str, side(shown)))


@click.command()
@options.program
@click.option("--big", is_flag=True, help="Use the big-step rules.")
@click.option("--compare", is_flag=True, help="IMP: run under each setting that matters.")
@options.limit("--fuel", FUEL, "The most steps; with --big, loop rounds, calls or reductions.")
@options.formats("text", "json")
def run(**flags: Flags) -> int:
    """Run a program, and print its result."""
    if flags["big"] and flags["compare"]:
        raise click.UsageError("--compare counts small steps, so it does not go with --big")
    job, console = inputs.job(flags), Console(flags["ascii"])
    if flags["compare"]:
        return _compare(job, flags["fuel"], flags["format"], console)
    with console.progress("loop rounds, calls or reductions" if flags["big"] else "steps") as watch:
        if flags["big"]:
            summary = _big(job, flags["fuel"], watch)
        else:
            running = closure.run(job.small, job.start, flags["fuel"])
            summary = _small(closure.finish(running, watch))
    if flags["format"] == "json":
        console.json(summary.json())
    elif summary.done:
        console.print(summary.result(job))
    else:
        console.say(explained(summary.outcome, flags["fuel"]))
        if summary.steps is not None and summary.term is not None:
            last = brief(summary.outcome.config.phrase(), 200)
            console.say(f"after {count(summary.steps, 'step')}, at {last}")
    return 0 if summary.done else 1


def explained(outcome: Outcome[Any], fuel: int | None) -> str:
    spent = isinstance(outcome, OutOfFuel) and outcome.steps == fuel
    return f"{outcome}{'; --fuel raises it' if spent else ''}"


def _small(outcome: Outcome[Any]) -> Summary:
    config = outcome.config
    term, store = (config.term, config.store) if isinstance(config, Config) else (config, None)
    if isinstance(term, End):
        return Summary(outcome, outcome.steps, None if isinstance(term, Abort) else store)
    value = getattr(term.phrase(), "value", None)
    return Summary(outcome, outcome.steps, store, term.phrase(), value)


def _big(job: Job, fuel: int | None, watch: Callable[[int], object] | None) -> Summary:
    start = job.start
    if isinstance(start, Config) and isinstance(start.term, Com):
        rounds = 0

        def counted(spent: int) -> None:
            nonlocal rounds
            rounds = spent
            if watch is not None:
                watch(spent)

        meaning = denotation.watched(start.term, semantics_of(job.settings), fuel, counted)
        if (σ := meaning(start.store).value_or(None)) is not None:
            return Summary(Done(start, 0), None, σ)
        if fuel is not None and rounds > fuel:  # the reason is known, and is slow to find again
            return Summary(OutOfFuel(start, fuel, out_of_rounds(fuel)), None)
    result = job.big.evaluate(start, fuel, watch)
    if (failure := result.swap().value_or(None)) is not None:
        return Summary(failure, None)
    match result.unwrap():
        case Store() as σ:
            return Summary(Done(start, 0), None, σ)
        case (n, σ):
            return Summary(Done(start, 0), None, σ, value=n)
        case Term() as term:
            return Summary(Done(start, 0), None, term=term)
        case value:
            return Summary(Done(start, 0), None, getattr(start, "store", None), value=value)


def _compare(job: Job, fuel: int | None, format: str, console: Console) -> int:
    assert isinstance(job.start, Config)
    chosen = semantics_of(job.settings)
    with console.progress("steps") as watch:
        outcomes = comparison.watched(job.start, chosen, fuel, watch)
    summaries = {semantics: _small(outcome) for semantics, outcome in outcomes.items()}
    if format == "json":
        console.json([{"semantics": s.settings(), **end.json()} for s, end in summaries.items()])
    for semantics, summary in summaries.items() if format == "text" else ():
        changed = semantics.settings().items() - chosen.settings().items()
        name, value = changed.pop() if changed else ("style", chosen.style)
        result = f"done: {summary.result(job)}" if summary.done else str(summary.outcome)
        console.print(
            f"{f'--{name} {value}':26}{count(summary.outcome.steps, 'step'):>16}  {result}"
        )
    return 0 if summaries[chosen].done else 1
