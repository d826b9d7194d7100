"""The derivation of a whole run, by the rules of the closure."""

from __future__ import annotations

from collections.abc import Sequence

from imp_fp.core.derivation import Derivation, Judgement
from imp_fp.core.numerals import RAISED


def of_run(steps: Sequence[Derivation], last: object, counted: bool) -> Derivation:
    """The derivation of →* or, `counted`, of →ⁿ, from those of a run's steps."""

    def arrow(n: int) -> str:
        return "→" + (str(n).translate(RAISED) if counted else "*")

    # ──────── Refl
    #  γ →* γ
    rest = Derivation("Refl", Judgement(last, arrow(0), last))

    # γ → γ'    γ' →* γ''
    # ─────────────────── Step
    #      γ →* γ''
    for n, step in enumerate(reversed(steps), 1):
        rest = Derivation("Step", Judgement(step.conclusion.source, arrow(n), last), (step, rest))
    return rest
