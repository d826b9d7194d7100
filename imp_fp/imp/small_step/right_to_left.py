"""`order="right"`: the right operand steps first. The axioms are those of expressions.py."""

from returns.maybe import Maybe

from imp_fp.core.small.rules import Rule, under
from imp_fp.core.store import Store
from imp_fp.imp.semantics import Semantics
from imp_fp.imp.small_step import expressions
from imp_fp.imp.syntax import Aexp, And, Bexp, Bool, Cmp, Num, Op, Or


def arithmetic(a: Op, σ: Store, semantics: Semantics) -> Maybe[Rule[Aexp]]:
    match a:
        case Op(_, Num(), Num()):
            return expressions.arithmetic(a, σ, semantics)

        #     a₁ → a₁'
        # ──────────────── OpL
        # a₁ ⊕ n → a₁' ⊕ n
        case Op(op, a1, Num() as n):
            return under("OpL", a1, lambda a1_: Op(op, a1_, n))

        #      a₂ → a₂'
        # ────────────────── OpR
        # a₁ ⊕ a₂ → a₁ ⊕ a₂'
        case Op(op, a1, a2):
            return under("OpR", a2, lambda a2_: Op(op, a1, a2_))


def comparison(b: Cmp, σ: Store, semantics: Semantics) -> Maybe[Rule[Bexp]]:
    match b:
        case Cmp(_, Num(), Num()):
            return expressions.comparison(b, σ, semantics)

        #     a₁ → a₁'
        # ──────────────── CmpL
        # a₁ ⋈ n → a₁' ⋈ n
        case Cmp(op, a1, Num() as n):
            return under("CmpL", a1, lambda a1_: Cmp(op, a1_, n))

        #      a₂ → a₂'
        # ────────────────── CmpR
        # a₁ ⋈ a₂ → a₁ ⋈ a₂'
        case Cmp(op, a1, a2):
            return under("CmpR", a2, lambda a2_: Cmp(op, a1, a2_))


def boolean(b: And | Or, σ: Store, semantics: Semantics) -> Maybe[Rule[Bexp]]:
    match b:
        case And(Bool(), Bool()) | Or(Bool(), Bool()):
            return expressions.boolean(b, σ, semantics)

        #     b₁ → b₁'
        # ──────────────── AndL  [booleans=strict]
        # b₁ ∧ t → b₁' ∧ t
        case And(b1, Bool() as t):
            return under("AndL", b1, lambda b1_: And(b1_, t))

        #      b₂ → b₂'
        # ────────────────── AndR  [booleans=strict]
        # b₁ ∧ b₂ → b₁ ∧ b₂'
        case And(b1, b2):
            return under("AndR", b2, lambda b2_: And(b1, b2_))

        #     b₁ → b₁'
        # ──────────────── OrL  [booleans=strict]
        # b₁ ∨ t → b₁' ∨ t
        case Or(b1, Bool() as t):
            return under("OrL", b1, lambda b1_: Or(b1_, t))

        #      b₂ → b₂'
        # ────────────────── OrR  [booleans=strict]
        # b₁ ∨ b₂ → b₁ ∨ b₂'
        case Or(b1, b2):
            return under("OrR", b2, lambda b2_: Or(b1, b2_))
