"""for x := a₁ to a₂ do c: the bounds are evaluated once, and both are included."""

from __future__ import annotations

from typing import ClassVar

from returns.maybe import Maybe

from imp_fp.core.big.rules import Proof, conclude, last_premise
from imp_fp.core.small.rules import Rule, axiom
from imp_fp.core.store import Store
from imp_fp.imp.declaring import construct
from imp_fp.imp.sorts import NewCom, Spelling
from imp_fp.imp.extending.extension import Extension
from imp_fp.imp.extending.operands import operands
from imp_fp.imp.semantics import Semantics
from imp_fp.imp.syntax import Aexp, Com, Num, Seq, While


@construct(
    "for {x} := {a1} to {a2} do {c}",
    also=[
        Spelling("for ({c0}; {b}; {c1}) {c}", lambda c0, b, c1, c: Seq(c0, While(b, Seq(c, c1))))
    ],
)
class For(NewCom):
    metavariable: ClassVar[str] = "W"
    x: str
    a1: Aexp
    a2: Aexp
    c: Com


def small_step(c: For, σ: Store, semantics: Semantics) -> Maybe[Rule[Com]]:
    def between(n1: int, n2: int) -> Maybe[Rule[Com]]:
        #             ⟦a₁⟧σ = n₁    ⟦a₂⟧σ = n₂    n₁ ≤ n₂    n = n₁ + 1
        # ─────────────────────────────────────────────────────────────────────── ForT
        # ⟨for x := a₁ to a₂ do c, σ⟩ → ⟨c; for x := n to n₂ do c, σ[x ↦ n₁]⟩
        if n1 <= n2:
            return axiom("ForT", Seq(c.c, For(c.x, Num(n1 + 1), Num(n2), c.c)), σ.set(c.x, n1))

        # ⟦a₁⟧σ = n₁    ⟦a₂⟧σ = n₂    n₁ > n₂
        # ──────────────────────────────────── ForF
        # ⟨for x := a₁ to a₂ do c, σ⟩ → end(σ)
        return axiom("ForF", semantics.end)

    return operands("For", c, σ, semantics, between)


def big_step(c: For, σ: Store, semantics: Semantics) -> Proof[Store]:
    n1 = yield c.a1, σ
    n2 = yield c.a2, σ

    # ⟨a₁, σ⟩ ⇓ n₁    ⟨a₂, σ⟩ ⇓ n₂    n₁ > n₂
    # ─────────────────────────────────────── B-ForF
    #     ⟨for x := a₁ to a₂ do c, σ⟩ ⇓ σ
    if n1 > n2:
        return conclude("B-ForF", σ)

    #     ⟨a₁, σ⟩ ⇓ n₁    ⟨a₂, σ⟩ ⇓ n₂    n₁ ≤ n₂    n = n₁ + 1
    # ⟨c, σ[x ↦ n₁]⟩ ⇓ σ'    ⟨for x := n to n₂ do c, σ'⟩ ⇓ σ''
    # ──────────────────────────────────────────────────────── B-ForT
    #             ⟨for x := a₁ to a₂ do c, σ⟩ ⇓ σ''
    σ1 = yield c.c, σ.set(c.x, n1)
    return last_premise("B-ForT", For(c.x, Num(n1 + 1), Num(n2), c.c), σ1, costs_fuel=True)


EXTENSION = Extension("for", small_step, big_step)
