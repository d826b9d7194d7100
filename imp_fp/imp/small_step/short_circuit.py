"""`booleans="short-circuit"`: ∧ and ∨ start on the left, and may never look right."""

from returns.maybe import Maybe

from imp_fp.core.small.rules import Rule, axiom, under
from imp_fp.core.store import Store
from imp_fp.imp.semantics import Semantics
from imp_fp.imp.syntax import FALSE, TRUE, And, Bexp, Bool, Or


def rules(b: And | Or, σ: Store, semantics: Semantics) -> Maybe[Rule[Bexp]]:
    match b:
        # ──────────── AndT
        # true ∧ b → b
        case And(Bool(True), b2):
            return axiom("AndT", b2)

        # ───────────────── AndF
        # false ∧ b → false
        case And(Bool(False), _):
            return axiom("AndF", FALSE)

        #      b₁ → b₁'
        # ────────────────── AndL
        # b₁ ∧ b₂ → b₁' ∧ b₂
        case And(b1, b2):
            return under("AndL", b1, lambda b1_: And(b1_, b2))

        # ─────────────── OrT
        # true ∨ b → true
        case Or(Bool(True), _):
            return axiom("OrT", TRUE)

        # ───────────── OrF
        # false ∨ b → b
        case Or(Bool(False), b2):
            return axiom("OrF", b2)

        #      b₁ → b₁'
        # ────────────────── OrL
        # b₁ ∨ b₂ → b₁' ∨ b₂
        case Or(b1, b2):
            return under("OrL", b1, lambda b1_: Or(b1_, b2))
