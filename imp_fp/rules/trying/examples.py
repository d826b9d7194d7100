"""Programs whose run or tree is short enough to be a handout's example."""

from __future__ import annotations

from collections.abc import Iterator

from imp_fp.rules.definition import Definition
from imp_fp.rules.nodes import Node
from imp_fp.rules.running.derivations import size_of
from imp_fp.rules.trying.behaviour import Observer
from imp_fp.rules.trying.exploring import Explorer


def short_programs(definition: Definition, kind: str) -> Iterator[Node]:
    """Those with two steps, or three judgements, come first."""
    plans = [plan for plan in definition.plans if plan.relation.kind == kind]
    explorer = Explorer(Observer(definition), [kind], plans, 0, parts=[])
    explorer.generator.starts = explorer.generator.starts[:1]
    found: list[tuple[int, tuple[int, int], int, Node]] = []
    for trial, seen, _ in explorer.trials(150):
        if seen.answers and len(seen.results) == 1:
            distance = (
                len(seen.answers) - 2 if kind == "small step" else size_of(seen.answers[0]) - 3
            )
            found.append((abs(distance), trial.size, len(found), trial.goal(definition)))
    return (goal for *_, goal in sorted(found))
