"""Local variables, by Fink's rule and by the naive one."""

from returns.maybe import Maybe

from imp_fp.core.config import HALT
from imp_fp.core.small.rules import Rule, axiom, scoped, under
from imp_fp.core.store import Store
from imp_fp.imp.big_step.newvar import naive_expansion
from imp_fp.imp.semantics import Semantics
from imp_fp.imp.small_step.at_once import at_once
from imp_fp.imp.syntax import SKIP, Com, Newvar, Num, Skip, Var


def fink(c: Newvar, σ: Store, semantics: Semantics) -> Maybe[Rule[Com]]:
    """The local value lives in the term between steps, so no other thread can see it."""
    match c:
        #                  a → a'
        # ──────────────────────────────────────── NewvarA  [newvar=fink operands=step]
        # newvar x := a in c → newvar x := a' in c
        case Newvar(x, a, body) if semantics.expressions_step and not isinstance(a, Num):
            return under("NewvarA", a, lambda a_: Newvar(x, a_, body))

        #                ⟦a⟧σ = n
        # ────────────────────────────────────── NewvarSkip  [newvar=fink end=skip]
        # ⟨newvar x := a in skip, σ⟩ → ⟨skip, σ⟩
        case Newvar(_, a, Skip()) if semantics.ends_in_skip:
            return at_once("Newvar", a, lambda _: axiom("NewvarSkip", SKIP))

        #                ⟦a⟧σ = n    ⟨c, σ[x ↦ n]⟩ → ⟨c', σ'⟩
        # ─────────────────────────────────────────────────────────────── NewvarC  [newvar=fink]
        # ⟨newvar x := a in c, σ⟩ → ⟨newvar x := σ'(x) in c', σ'[x ↦ σ(x)]⟩
        #
        #     ⟦a⟧σ = n    ⟨c, σ[x ↦ n]⟩ → σ'
        # ────────────────────────────────────── NewvarDone  [newvar=fink end=σ]
        # ⟨newvar x := a in c, σ⟩ → σ'[x ↦ σ(x)]
        case Newvar(x, a, body):
            return at_once(
                "Newvar",
                a,
                lambda n: scoped(
                    "NewvarC",
                    body,
                    inner=σ.set(x, n),
                    rebuild=lambda body_, σ_: Newvar(x, Num(σ_.get(x, 0)), body_),
                    leave=lambda σ_: σ_.restore(x, σ),
                    done=("NewvarDone", HALT),
                ),
            )


def naive(c: Newvar, σ: Store, semantics: Semantics) -> Maybe[Rule[Com]]:
    """The local value goes into the shared store, and the old one is put back at the end."""
    match c:
        #                       ⟦x⟧σ = n
        # ──────────────────────────────────────────────────── NewvarNaive  [newvar=naive]
        # ⟨newvar x := a in c, σ⟩ → ⟨x := a; (c; x := n), σ⟩
        case Newvar(x, a, body):
            return at_once(
                "NewvarNaive",
                Var(x),
                lambda n: axiom("NewvarNaive", naive_expansion(x, a, body, n)),
            )
