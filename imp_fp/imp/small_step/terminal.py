"""The terminal style: expressions step, `while` unfolds, and a run finishes in a bare σ."""

from returns.maybe import Maybe

from imp_fp.core.config import HALT
from imp_fp.core.small.rules import Rule, axiom, under
from imp_fp.core.store import Store
from imp_fp.imp.semantics import Semantics
from imp_fp.imp.small_step import classic
from imp_fp.imp.syntax import Assign, Com, If, Num, Seq, Skip, While


def rules(c: Skip | Assign | Seq | If | While, σ: Store, semantics: Semantics) -> Maybe[Rule[Com]]:
    match c:
        # ───────────── Skip
        # ⟨skip, σ⟩ → σ
        case Skip():
            return axiom("Skip", HALT)

        # AssignA: see classic.py
        #
        # ────────────────────── AssignN
        # ⟨x := n, σ⟩ → σ[x ↦ n]
        case Assign(x, Num(n)):
            return axiom("AssignN", HALT, σ.set(x, n))

        #     ⟨c₀, σ⟩ → ⟨c₀', σ'⟩
        # ─────────────────────────── SeqC
        # ⟨c₀; c₁, σ⟩ → ⟨c₀'; c₁, σ'⟩
        #
        #      ⟨c₀, σ⟩ → σ'
        # ────────────────────── SeqDone
        # ⟨c₀; c₁, σ⟩ → ⟨c₁, σ'⟩
        case Seq(c0, c1):
            return under("SeqC", c0, lambda c0_: Seq(c0_, c1), done=("SeqDone", c1))

        # IfB, IfT, IfF, While: see classic.py
        case Assign() | If() | While():
            return classic.rules(c, σ, semantics)
