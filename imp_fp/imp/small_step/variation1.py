"""Variation I: expressions are evaluated at once, and a run finishes in a bare σ."""

from returns.maybe import Maybe

from imp_fp.core.config import HALT
from imp_fp.core.small.rules import Rule, axiom
from imp_fp.core.store import Store
from imp_fp.imp.semantics import Semantics
from imp_fp.imp.small_step import terminal, variation2
from imp_fp.imp.small_step.at_once import at_once
from imp_fp.imp.syntax import Assign, Com, If, Seq, Skip, While


def rules(c: Skip | Assign | Seq | If | While, σ: Store, semantics: Semantics) -> Maybe[Rule[Com]]:
    match c:
        #        ⟦a⟧σ = n
        # ────────────────────── Assign
        # ⟨x := a, σ⟩ → σ[x ↦ n]
        case Assign(x, a):
            return at_once("Assign", a, lambda n: axiom("Assign", HALT, σ.set(x, n)))

        # IfT, IfF: see variation2.py
        case If():
            return variation2.rules(c, σ, semantics)

        #               ⟦b⟧σ = true
        # ──────────────────────────────────────── WhileT
        # ⟨while b do c, σ⟩ → ⟨c; while b do c, σ⟩
        #
        #     ⟦b⟧σ = false
        # ───────────────────── WhileF
        # ⟨while b do c, σ⟩ → σ
        case While(b, body):
            return at_once(
                "While",
                b,
                lambda t: axiom("WhileT", Seq(body, c)) if t else axiom("WhileF", HALT),
            )

        # Skip, SeqC, SeqDone: see terminal.py
        case Skip() | Seq():
            return terminal.rules(c, σ, semantics)
