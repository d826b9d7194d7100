"""⟨a, σ⟩ ⇓ n,  ⟨b, σ⟩ ⇓ t,  ⟨c, σ⟩ ⇓ σ'.

`v = yield t, σ` is the premise ⟨t, σ⟩ ⇓ v. Where a premise aborts, the core concludes by
B-OpAbort, B-CmpAbort, B-NotAbort, B-AndAbort, B-OrAbort, B-AssignAbort, B-SeqAbort, B-IfAbort,
B-WhileAbort or B-NewvarAbort.
"""

from collections.abc import Callable
from functools import cache
from typing import Any

from imp_fp.core.big_step import BigStep
from imp_fp.core.config import CONFIGS
from imp_fp.core.printing import brief
from imp_fp.core.proofs import Conclusion, NoRule, Proof, Wrong, computed, conclude, last_premise
from imp_fp.core.store import Store
from imp_fp.imp.semantics import Semantics
from imp_fp.imp.syntax import (
    COMPARISONS, OPERATORS, And, Assign, Bool, Cmp, Com, If, Newvar, Not, Num, Op, Or, Par, Seq,
    Skip, Var, While,
)  # fmt: skip


def atom(e: Num | Var | Bool, σ: Store, semantics: Semantics) -> Conclusion[int]:
    match e:
        # ───────────── B-Var
        # ⟨x, σ⟩ ⇓ σ(x)
        case Var(x) if (n := σ.get(x, 0 if semantics.unbound == "zero" else None)) is not None:
            return conclude("B-Var", n)

        # ────────── B-Num
        # ⟨n, σ⟩ ⇓ n
        case Num(n):
            return conclude("B-Num", n)

        #   x ∉ dom σ
        # ────────────── B-VarAbort  [unbound=abort]
        # ⟨x, σ⟩ ⇓ abort
        case Var(x) if semantics.unbound == "abort":
            return Wrong("B-VarAbort", unbound(x))

        case Var(x):
            return NoRule(unbound(x))

        # ──────────────── B-True
        # ⟨true, σ⟩ ⇓ true
        case Bool(True):
            return conclude("B-True", True)

        # ────────────────── B-False
        # ⟨false, σ⟩ ⇓ false
        case Bool():
            return conclude("B-False", False)


def expression(e: Op | Cmp | Not | And | Or, σ: Store, semantics: Semantics) -> Proof[int]:
    """Premises stand in the order of evaluation, so `order="right"` swaps the two operands'."""
    left_first = semantics.order == "left"
    match e:
        # ⟨a₁, σ⟩ ⇓ n₁    ⟨a₂, σ⟩ ⇓ n₂    n = n₁ ⊕ n₂
        # ─────────────────────────────────────────── B-Op  [order=left]
        #              ⟨a₁ ⊕ a₂, σ⟩ ⇓ n
        #
        # ⟨a₂, σ⟩ ⇓ n₂    ⟨a₁, σ⟩ ⇓ n₁    n = n₁ ⊕ n₂
        # ─────────────────────────────────────────── B-Op  [order=right]
        #              ⟨a₁ ⊕ a₂, σ⟩ ⇓ n
        #
        # ⟨a₁, σ⟩ ⇓ n₁    ⟨a₂, σ⟩ ⇓ 0    ⊕ ∈ {/, %}
        # ───────────────────────────────────────── B-DivZero  [order=left]
        #           ⟨a₁ ⊕ a₂, σ⟩ ⇓ abort
        #
        # ⟨a₂, σ⟩ ⇓ 0    ⟨a₁, σ⟩ ⇓ n₁    ⊕ ∈ {/, %}
        # ───────────────────────────────────────── B-DivZero  [order=right]
        #           ⟨a₁ ⊕ a₂, σ⟩ ⇓ abort
        case Op(op, a1, a2):
            if left_first:
                n1, n2 = (yield a1, σ), (yield a2, σ)
            else:
                n2, n1 = (yield a2, σ), (yield a1, σ)
            if n2 == 0 and op in "/%":
                return Wrong("B-DivZero", division_by_zero(e))
            n = OPERATORS[op](n1, n2)
            return computed("B-Op", n, n)

        # ⟨a₁, σ⟩ ⇓ n₁    ⟨a₂, σ⟩ ⇓ n₂    t = (n₁ ⋈ n₂)
        # ───────────────────────────────────────────── B-Cmp  [order=left]
        #               ⟨a₁ ⋈ a₂, σ⟩ ⇓ t
        #
        # ⟨a₂, σ⟩ ⇓ n₂    ⟨a₁, σ⟩ ⇓ n₁    t = (n₁ ⋈ n₂)
        # ───────────────────────────────────────────── B-Cmp  [order=right]
        #               ⟨a₁ ⋈ a₂, σ⟩ ⇓ t
        case Cmp(relation, a1, a2):
            if left_first:
                n1, n2 = (yield a1, σ), (yield a2, σ)
            else:
                n2, n1 = (yield a2, σ), (yield a1, σ)
            return conclude("B-Cmp", COMPARISONS[relation](n1, n2))

        #  ⟨b, σ⟩ ⇓ t
        # ──────────── B-Not
        # ⟨¬b, σ⟩ ⇓ ¬t
        case Not(b):
            return conclude("B-Not", not (yield b, σ))

        # ⟨b₁, σ⟩ ⇓ true    ⟨b₂, σ⟩ ⇓ t
        # ───────────────────────────── B-AndT  [booleans=short-circuit]
        #       ⟨b₁ ∧ b₂, σ⟩ ⇓ t
        #
        #   ⟨b₁, σ⟩ ⇓ false
        # ──────────────────── B-AndF  [booleans=short-circuit]
        # ⟨b₁ ∧ b₂, σ⟩ ⇓ false
        case And(b1, b2) if semantics.booleans == "short-circuit":
            return last_premise("B-AndT", b2, σ) if (yield b1, σ) else conclude("B-AndF", False)

        #   ⟨b₁, σ⟩ ⇓ true
        # ─────────────────── B-OrT  [booleans=short-circuit]
        # ⟨b₁ ∨ b₂, σ⟩ ⇓ true
        #
        # ⟨b₁, σ⟩ ⇓ false    ⟨b₂, σ⟩ ⇓ t
        # ────────────────────────────── B-OrF  [booleans=short-circuit]
        #        ⟨b₁ ∨ b₂, σ⟩ ⇓ t
        case Or(b1, b2) if semantics.booleans == "short-circuit":
            return conclude("B-OrT", True) if (yield b1, σ) else last_premise("B-OrF", b2, σ)

        # ⟨b₁, σ⟩ ⇓ t₁    ⟨b₂, σ⟩ ⇓ t₂
        # ──────────────────────────── B-And  [booleans=strict order=left]
        #    ⟨b₁ ∧ b₂, σ⟩ ⇓ t₁ ∧ t₂
        #
        # ⟨b₂, σ⟩ ⇓ t₂    ⟨b₁, σ⟩ ⇓ t₁
        # ──────────────────────────── B-And  [booleans=strict order=right]
        #    ⟨b₁ ∧ b₂, σ⟩ ⇓ t₁ ∧ t₂
        case And(b1, b2):
            first, second = (b1, b2) if left_first else (b2, b1)
            return conclude("B-And", (yield first, σ) & (yield second, σ))

        # ⟨b₁, σ⟩ ⇓ t₁    ⟨b₂, σ⟩ ⇓ t₂
        # ──────────────────────────── B-Or  [booleans=strict order=left]
        #    ⟨b₁ ∨ b₂, σ⟩ ⇓ t₁ ∨ t₂
        #
        # ⟨b₂, σ⟩ ⇓ t₂    ⟨b₁, σ⟩ ⇓ t₁
        # ──────────────────────────── B-Or  [booleans=strict order=right]
        #    ⟨b₁ ∨ b₂, σ⟩ ⇓ t₁ ∨ t₂
        case Or(b1, b2):
            first, second = (b1, b2) if left_first else (b2, b1)
            return conclude("B-Or", (yield first, σ) | (yield second, σ))


def command(c: Com, σ: Store, semantics: Semantics) -> Proof[Store]:
    match c:
        # ───────────── B-Skip
        # ⟨skip, σ⟩ ⇓ σ
        case Skip():
            return conclude("B-Skip", σ)

        #       ⟨a, σ⟩ ⇓ n
        # ────────────────────── B-Assign
        # ⟨x := a, σ⟩ ⇓ σ[x ↦ n]
        case Assign(x, a):
            n = yield a, σ
            return conclude("B-Assign", σ.set(x, n))

        # ⟨c₀, σ⟩ ⇓ σ'    ⟨c₁, σ'⟩ ⇓ σ''
        # ────────────────────────────── B-Seq
        #       ⟨c₀; c₁, σ⟩ ⇓ σ''
        case Seq(c0, c1):
            σ1 = yield c0, σ
            return last_premise("B-Seq", c1, σ1)

        #  ⟨b, σ⟩ ⇓ true    ⟨c₀, σ⟩ ⇓ σ'
        # ────────────────────────────── B-IfT
        # ⟨if b then c₀ else c₁, σ⟩ ⇓ σ'
        #
        # ⟨b, σ⟩ ⇓ false    ⟨c₁, σ⟩ ⇓ σ'
        # ────────────────────────────── B-IfF
        # ⟨if b then c₀ else c₁, σ⟩ ⇓ σ'
        case If(b, c0, c1):
            return last_premise("B-IfT", c0, σ) if (yield b, σ) else last_premise("B-IfF", c1, σ)

        # ⟨b, σ⟩ ⇓ true    ⟨c, σ⟩ ⇓ σ'    ⟨while b do c, σ'⟩ ⇓ σ''
        # ──────────────────────────────────────────────────────── B-WhileT
        #                 ⟨while b do c, σ⟩ ⇓ σ''
        #
        #    ⟨b, σ⟩ ⇓ false
        # ───────────────────── B-WhileF
        # ⟨while b do c, σ⟩ ⇓ σ
        case While(b, body):
            if (yield b, σ):
                σ1 = yield body, σ
                return last_premise("B-WhileT", c, σ1, costs_fuel=True)
            return conclude("B-WhileF", σ)

        #    ⟨a, σ⟩ ⇓ n    ⟨c, σ[x ↦ n]⟩ ⇓ σ'
        # ─────────────────────────────────────── B-Newvar  [newvar=fink]
        # ⟨newvar x := a in c, σ⟩ ⇓ σ'[x ↦ σ(x)]
        case Newvar(x, a, body) if semantics.newvar == "fink":
            n = yield a, σ
            σ1 = yield body, σ.set(x, n)
            return conclude("B-Newvar", σ1.restore(x, σ))

        # ⟨x, σ⟩ ⇓ n    ⟨x := a; c; x := n, σ⟩ ⇓ σ'
        # ───────────────────────────────────────── B-Newvar  [newvar=naive]
        #       ⟨newvar x := a in c, σ⟩ ⇓ σ'
        case Newvar(x, a, body):
            n = yield Var(x), σ
            return last_premise("B-Newvar", naive_expansion(x, a, body, n), σ)

        case Par():
            return NoRule(f"big-step semantics has no rule for ‖, as in `{brief(c)}`")


def naive_expansion(x: str, a: Num | Var | Op, c: Com, n: int) -> Com:
    """x := a; (c; x := n)"""
    return Seq(Assign(x, a), Seq(c, Assign(x, Num(n))))


def unbound(x: str) -> str:
    return f"the variable `{brief(x)}` is unbound"


def division_by_zero(a: Op) -> str:
    return f"division by zero in `{brief(a)}`"


# Any: each function takes its own classes of term, and the table gives it no others
_RULES_FOR: dict[type, Callable[[Any, Store, Semantics], Proof[object] | Conclusion[object]]] = {
    **dict.fromkeys((Num, Var, Bool), atom),
    **dict.fromkeys((Op, Cmp, Not, And, Or), expression),
    **dict.fromkeys((Skip, Assign, Seq, If, While, Newvar, Par), command),
}


@cache
def relation(semantics: Semantics) -> BigStep[Any, Any]:  # Any: the value's type is the term's sort
    return BigStep(lambda t, σ: _RULES_FOR[type(t)](t, σ, semantics), CONFIGS)
