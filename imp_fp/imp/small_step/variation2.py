"""Variation II: expressions are evaluated at once, and a run finishes in ⟨skip, σ⟩."""

from returns.maybe import Maybe, Nothing

from imp_fp.core.small.rules import Rule, axiom
from imp_fp.core.store import Store
from imp_fp.imp.semantics import Semantics
from imp_fp.imp.small_step import classic
from imp_fp.imp.small_step.at_once import at_once
from imp_fp.imp.syntax import SKIP, Assign, Com, If, Seq, Skip, While


def rules(c: Skip | Assign | Seq | If | While, σ: Store, semantics: Semantics) -> Maybe[Rule[Com]]:
    match c:
        #           ⟦a⟧σ = n
        # ────────────────────────────── Assign
        # ⟨x := a, σ⟩ → ⟨skip, σ[x ↦ n]⟩
        case Assign(x, a):
            return at_once("Assign", a, lambda n: axiom("Assign", SKIP, σ.set(x, n)))

        #     ⟨c₀, σ⟩ → ⟨c₀', σ'⟩
        # ─────────────────────────── SeqC
        # ⟨c₀; c₁, σ⟩ → ⟨c₀'; c₁, σ'⟩
        #
        # ─────────── SeqSkip
        # skip; c → c
        case Seq():
            return classic.rules(c, σ, semantics)  # the very same two rules

        #             ⟦b⟧σ = true
        # ─────────────────────────────────── IfT
        # ⟨if b then c₀ else c₁, σ⟩ → ⟨c₀, σ⟩
        #
        #            ⟦b⟧σ = false
        # ─────────────────────────────────── IfF
        # ⟨if b then c₀ else c₁, σ⟩ → ⟨c₁, σ⟩
        case If(b, c0, c1):
            return at_once("If", b, lambda t: axiom("IfT", c0) if t else axiom("IfF", c1))

        #               ⟦b⟧σ = true
        # ──────────────────────────────────────── WhileT
        # ⟨while b do c, σ⟩ → ⟨c; while b do c, σ⟩
        #
        #         ⟦b⟧σ = false
        # ───────────────────────────── WhileF
        # ⟨while b do c, σ⟩ → ⟨skip, σ⟩
        case While(b, body):
            return at_once(
                "While",
                b,
                lambda t: axiom("WhileT", Seq(body, c)) if t else axiom("WhileF", SKIP),
            )

        case Skip():
            return Nothing
