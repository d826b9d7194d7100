"""The model answer for a trace, a tree or a step."""

from __future__ import annotations

from typing import Final

from imp_fp.core.derivation import Derivation
from imp_fp.core.outcomes import OutOfFuel
from imp_fp.core.small import closure
from imp_fp.core.small.trace import Trace
from imp_fp.core.terms import Term
from imp_fp.interfaces.for_command import Unfit
from imp_fp.running.job import Job

MAX_ANSWER: Final = 2000
"""The steps or the nodes of a model answer."""
MAX_WRITTEN: Final = 200_000
"""The nodes of all the terms in a model answer."""


def model_answer(job: Job, ask: str, steps: int | None = None) -> Trace[Term] | Derivation:
    """Raises `Unfit` where there is none, or none that a person could write."""
    answer: Trace[Term] | Derivation
    if (kind := "big step" if ask == "tree" else "small step") in job.language.lacks:
        raise Unfit(f"it has no answer: {job.language.name} declares no {kind}")
    if ask == "step":
        if (step := job.small.derive_step(job.start).value_or(None)) is None:
            raise Unfit("it has no answer: the program takes no step")
        answer, sizes = step, iter([step.size // 2])
    elif ask == "trace":
        outcome = closure.finish(closure.run(job.small, job.start, steps or MAX_ANSWER))
        if isinstance(outcome, OutOfFuel) and outcome.steps != steps:
            more = "; `steps = 5` asks for only the first five" * (steps is None)
            raise Unfit(f"it has no answer: the run does not end within {MAX_ANSWER:,} steps{more}")
        if not outcome.steps:
            raise Unfit("it has no answer: the program takes no step")
        answer = job.small.trace(job.start, fuel=steps or MAX_ANSWER)
        sizes = (job.small.shape.split(config)[0].size for config in answer)
    else:
        derived = job.big.derive(
            job.start,
            MAX_ANSWER * (50 if job.language.has_own_grammar else 1),
            100 * MAX_ANSWER,
            None,
        )
        if (tree := derived.value_or(None)) is None:
            raise Unfit(f"it has no big-step tree: {derived.failure()}")
        answer, nodes = tree, nodes_of(tree)
        if len(nodes) > MAX_ANSWER:
            raise Unfit(f"its tree is past the limit of {MAX_ANSWER:,} nodes")
        sizes = (getattr(node.conclusion.source, "size", 1) for node in nodes)
    if sum(sizes) > MAX_WRITTEN:
        raise Unfit(f"its answer is past the limit of {MAX_WRITTEN:,} symbols")
    return answer


def nodes_of(tree: Derivation) -> list[Derivation]:
    nodes = [tree]
    for node in nodes:
        nodes += node.premises
    return nodes
