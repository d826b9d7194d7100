"""Short-circuit and sequential ∧ and ∨. Each rule is named after the left operand's value."""

from imp_fp.core.big.rules import Proof, conclude, last_premise
from imp_fp.core.store import Store
from imp_fp.imp.semantics import Semantics
from imp_fp.imp.syntax import And, Or


def rules(b: And | Or, σ: Store, semantics: Semantics) -> Proof[int]:
    match b:
        # ⟨b₁, σ⟩ ⇓ true    ⟨b₂, σ⟩ ⇓ t
        # ───────────────────────────── B-AndT
        #       ⟨b₁ ∧ b₂, σ⟩ ⇓ t
        #
        #   ⟨b₁, σ⟩ ⇓ false
        # ──────────────────── B-AndF
        # ⟨b₁ ∧ b₂, σ⟩ ⇓ false
        case And(b1, b2):
            return last_premise("B-AndT", b2, σ) if (yield b1, σ) else conclude("B-AndF", False)

        #   ⟨b₁, σ⟩ ⇓ true
        # ─────────────────── B-OrT
        # ⟨b₁ ∨ b₂, σ⟩ ⇓ true
        #
        # ⟨b₁, σ⟩ ⇓ false    ⟨b₂, σ⟩ ⇓ t
        # ────────────────────────────── B-OrF
        #        ⟨b₁ ∨ b₂, σ⟩ ⇓ t
        case Or(b1, b2):
            return conclude("B-OrT", True) if (yield b1, σ) else last_premise("B-OrF", b2, σ)
