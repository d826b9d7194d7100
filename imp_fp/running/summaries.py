"""How a run ended, as the command and the playground say it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from imp_fp.core.config import Abort, Config, End, SelfContained
from imp_fp.core.numerals import show_value
from imp_fp.core.outcomes import Done, Outcome, OutOfFuel, Watch, output_of
from imp_fp.core.printing import brief
from imp_fp.core.small import closure
from imp_fp.core.store import Store, parts_as_data
from imp_fp.core.terms import Term
from imp_fp.running.job import Job
from imp_fp.interfaces.relations import Relations


@dataclass(frozen=True)
class Summary:
    """In the parts that its JSON has."""

    outcome: Outcome[Term]
    steps: int | None
    store: Store | None = None
    term: Term | None = None
    value: int | None = None

    @property
    def done(self) -> bool:
        return isinstance(self.outcome, Done)

    @property
    def output(self) -> tuple[int, ...]:
        return output_of(self.outcome) if self.store is None else self.store.output

    def json(self, language: Relations, names: Sequence[str] = ()) -> dict[str, object]:
        """`names` are those that the program gives to its result."""
        data: dict[str, object] = {
            "outcome": type(self.outcome).__name__,
            "steps": self.steps,
            "store": self.store,
            "term": None if self.term is None else language.notation.term(self.term),
            "value": self.value,
            "reason": getattr(self.outcome, "reason", None),
            "heap": () if self.store is None else self.store.heap.items(),
            "output": self.output,
            **parts_as_data(self.store),
            "names": names,
        }
        if isinstance(self.outcome.config, SelfContained):
            last = self.term if isinstance(self.term, SelfContained) else None
            term, σ = last.term_and_store() if last else (None, None)
            n = getattr(term, "value", None)
            data |= {"store": σ, "term": term and str(term), "value": n if type(n) is int else None}
            data |= {"result": last and str(last)}
        return data

    def result(self, language: Relations, with_output: bool = True) -> str:
        """Of a finished run: its value, its store, both, or its last term."""
        notation, σ = language.notation, self.store
        store = "" if σ is None else notation.of_store(σ if with_output else σ.with_output(()))
        if self.value is None:
            return store or (notation.term(self.term) if self.term else "")
        value = show_value(self.value)
        return notation.of_config(value, store) if language.results == ("pair",) else value

    def line(self, language: Relations) -> str:
        is_running = isinstance(self.outcome, OutOfFuel)
        printed = ", ".join(map(show_value, self.output))
        printed = printed and f", having printed {brief(printed) if is_running else printed}"
        return f"done: {self.result(language)}" if self.done else f"{self.outcome}{printed}"


def of_outcome(outcome: Outcome[Term]) -> Summary:
    config = outcome.config
    if isinstance(config, SelfContained):
        return Summary(outcome, outcome.steps, term=config)
    term, store = (config.term, config.store) if isinstance(config, Config) else (config, None)
    if isinstance(term, End):
        return Summary(outcome, outcome.steps, None if isinstance(term, Abort) else store)
    value = getattr(term.phrase(), "value", None) if term.sort != "c" else None
    return Summary(outcome, outcome.steps, store, term.phrase(), value)


def by_small_steps(job: Job, fuel: int | None, watch: Watch | None) -> Summary:
    return of_outcome(closure.finish(closure.run(job.small, job.start, fuel, watch=watch)))


def by_big_steps(job: Job, fuel: int | None, watch: Watch | None) -> Summary:
    result, done = job.big.evaluate(job.start, fuel, watch), Done(job.start, 0)
    if (failure := result.swap().value_or(None)) is not None:
        return Summary(failure, None)
    match result.unwrap():
        case Store() as σ:
            return Summary(done, None, σ)
        case (int(n), Store() as σ):
            return Summary(done, None, σ, value=n)
        case Term() as term:
            return Summary(done, None, term=term)
        case value:
            assert isinstance(value, int)
            return Summary(done, None, getattr(job.start, "store", None), value=value)
