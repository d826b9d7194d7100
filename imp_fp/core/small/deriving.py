"""The derivations of → and of its closure."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Final

from imp_fp.core.config import Shape, State
from imp_fp.core.derivation import Derivation, Judgement
from imp_fp.core.small.rules import Axiom
from imp_fp.core.small.search import Frames, conclusions
from imp_fp.core.small.relation import S
from imp_fp.core.terms import Term

_RAISED: Final = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def of_step(
    shape: Shape[S], term: Term, state: State, frames: Frames, axiom: Axiom[Term]
) -> Derivation:
    """The derivation of the step that `frames` and `axiom` make from ⟨term, state⟩."""
    sources = [shape.join(term, state)]
    for frame in frames:
        state = state if frame.scope is None else frame.scope.inner
        sources.append(shape.join(frame.premise, state))
    conditions = [*(frame.conditions for frame in frames), axiom.conditions]
    above: tuple[Derivation, ...] = ()
    for name, target, after in conclusions(frames, state, axiom):
        conclusion = Judgement(sources.pop(), "→", shape.join(target, after))
        above = (Derivation(name, conclusion, above, conditions.pop()),)
    return above[0]


def of_run(steps: Sequence[Derivation], last: object, counted: bool) -> Derivation:
    """The derivation of →* or, `counted`, of →ⁿ, from those of a run's steps."""

    def arrow(n: int) -> str:
        return "→" + (str(n).translate(_RAISED) if counted else "*")

    # ──────── Refl
    #  γ →* γ
    rest = Derivation("Refl", Judgement(last, arrow(0), last))

    # γ → γ'    γ' →* γ''
    # ─────────────────── Step
    #      γ →* γ''
    for n, step in enumerate(reversed(steps), 1):
        rest = Derivation("Step", Judgement(step.conclusion.source, arrow(n), last), (step, rest))
    return rest
