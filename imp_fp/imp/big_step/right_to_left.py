"""`order="right"`: premises stand in the order of evaluation, so the right operand's is first."""

from imp_fp.core.big.rules import Proof, conclude
from imp_fp.core.store import Store
from imp_fp.imp.big_step.expressions import applied
from imp_fp.imp.semantics import Semantics
from imp_fp.imp.syntax import COMPARISONS, And, Cmp, Op, Or


def operation(e: Op | Cmp | And | Or, σ: Store, semantics: Semantics) -> Proof[int]:
    match e:
        # ⟨a₂, σ⟩ ⇓ n₂    ⟨a₁, σ⟩ ⇓ n₁    n = n₁ ⊕ n₂
        # ─────────────────────────────────────────── B-Op
        #              ⟨a₁ ⊕ a₂, σ⟩ ⇓ n
        #
        # ⟨a₂, σ⟩ ⇓ 0    ⟨a₁, σ⟩ ⇓ n₁    ⊕ ∈ {/, %}
        # ───────────────────────────────────────── B-DivZero
        #           ⟨a₁ ⊕ a₂, σ⟩ ⇓ abort
        case Op(_, a1, a2):
            n2 = yield a2, σ
            n1 = yield a1, σ
            return applied(e, n1, n2, semantics)

        # ⟨a₂, σ⟩ ⇓ n₂    ⟨a₁, σ⟩ ⇓ n₁    t = (n₁ ⋈ n₂)
        # ───────────────────────────────────────────── B-Cmp
        #               ⟨a₁ ⋈ a₂, σ⟩ ⇓ t
        case Cmp(relation, a1, a2):
            n2 = yield a2, σ
            n1 = yield a1, σ
            return conclude("B-Cmp", COMPARISONS[relation](n1, n2))

        # ⟨b₂, σ⟩ ⇓ t₂    ⟨b₁, σ⟩ ⇓ t₁
        # ──────────────────────────── B-And  [booleans=strict]
        #    ⟨b₁ ∧ b₂, σ⟩ ⇓ t₁ ∧ t₂
        case And(b1, b2):
            return conclude("B-And", (yield b2, σ) & (yield b1, σ))

        # ⟨b₂, σ⟩ ⇓ t₂    ⟨b₁, σ⟩ ⇓ t₁
        # ──────────────────────────── B-Or  [booleans=strict]
        #    ⟨b₁ ∨ b₂, σ⟩ ⇓ t₁ ∨ t₂
        case Or(b1, b2):
            return conclude("B-Or", (yield b2, σ) | (yield b1, σ))
