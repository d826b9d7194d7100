"""What is shown of a program that tells two sets of rules apart."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Final

from imp_fp.core.printing import brief
from imp_fp.rules.nodes import Node
from imp_fp.rules.relations import BigSteps
from imp_fp.rules.running.derivations import chain, derivation_of
from imp_fp.rules.running.fuel import Tank
from imp_fp.rules.running.search import Answer
from imp_fp.rules.trying.comparing import MORE_FUEL, Pair, Run

_LINES: Final = 30


def gives(run: Run) -> str:
    seen = run.seen
    results = [f"`{brief(result, 200)}`" for result in seen.results.values()]
    if results:
        return " or ".join([*results[:4], *["others"] * bool(results[4:])])
    return "no result, since the run never ends" if seen.is_endless else "no result"


def behind(run: Run, other: Run, pair: Pair) -> list[str]:
    """The derivation of a result that the other side lacks, or of any; or the failed premise."""
    theirs = {pair.key(other, result) for result in other.seen.results}
    results = sorted(run.seen.results.items(), key=lambda item: pair.key(run, item[0]) in theirs)
    if not results:
        return [*_why_none(run)]
    if run.relation.kind == "small step":
        lines = [*_steps_to(results[0][1], run)]
    else:
        answer = next(answer for answer in run.seen.answers if answer.result == results[0][1])
        lines = str(derivation_of(answer)).splitlines()
    return [*lines[:_LINES], *["…"] * bool(lines[_LINES:])]


def _why_none(run: Run) -> Iterator[str]:
    if run.relation.kind == "small step":
        yield from (f"stuck: {run.observe.steps.why_stuck(end)}" for end in run.seen.stuck[:1])
        return
    big = BigSteps.of(run.observe.definition, [run.relation])
    yield from (
        big.answer(run.goal, Tank(MORE_FUEL), False).swap().map(lambda why: [str(why)]).value_or([])
    )


def _steps_to(end: Node, run: Run) -> Iterator[str]:
    following = run.observe.definition.configurations.following
    reached: dict[Node, Answer] = {}
    for answer in run.seen.answers:
        reached.setdefault(following(answer.plan.relation, answer.goal, answer.result), answer)
    steps = []
    while end != run.goal and end in reached:
        steps.append((end, answer := reached.pop(end)))
        end = answer.goal
    yield f"  {brief(run.goal, 200)}"
    for config, answer in reversed(steps):
        names = ", ".join(own.plan.rule.name for own in chain(answer))
        yield f"{answer.plan.relation.arrow} {brief(config, 200)}    by {names}"
