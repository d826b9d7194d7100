"""c₀ ‖ c₁: either side steps, and the store is shared."""

from returns.maybe import Maybe

from imp_fp.core.small.rules import Rule, axiom, either, under
from imp_fp.core.store import Store
from imp_fp.imp.semantics import Semantics
from imp_fp.imp.syntax import Com, Par, Skip


def rules(c: Par, σ: Store, semantics: Semantics) -> Maybe[Rule[Com]]:
    return either(left(c.c0, c.c1, semantics), right(c.c0, c.c1, semantics))


def left(c0: Com, c1: Com, semantics: Semantics) -> Maybe[Rule[Com]]:
    match c0:
        # ──────────── ParSkipL  [end=skip]
        # skip ‖ c → c
        case Skip() if semantics.ends_in_skip:
            return axiom("ParSkipL", c1)

        #      ⟨c₀, σ⟩ → ⟨c₀', σ'⟩
        # ───────────────────────────── ParL
        # ⟨c₀ ‖ c₁, σ⟩ → ⟨c₀' ‖ c₁, σ'⟩
        #
        #      ⟨c₀, σ⟩ → σ'
        # ─────────────────────── ParDoneL  [end=σ]
        # ⟨c₀ ‖ c₁, σ⟩ → ⟨c₁, σ'⟩
        case _:
            return under("ParL", c0, lambda c0_: Par(c0_, c1), done=("ParDoneL", c1))


def right(c0: Com, c1: Com, semantics: Semantics) -> Maybe[Rule[Com]]:
    match c1:
        # ──────────── ParSkipR  [end=skip]
        # c ‖ skip → c
        case Skip() if semantics.ends_in_skip:
            return axiom("ParSkipR", c0)

        #      ⟨c₁, σ⟩ → ⟨c₁', σ'⟩
        # ───────────────────────────── ParR
        # ⟨c₀ ‖ c₁, σ⟩ → ⟨c₀ ‖ c₁', σ'⟩
        #
        #      ⟨c₁, σ⟩ → σ'
        # ─────────────────────── ParDoneR  [end=σ]
        # ⟨c₀ ‖ c₁, σ⟩ → ⟨c₀, σ'⟩
        case _:
            return under("ParR", c1, lambda c1_: Par(c0, c1_), done=("ParDoneR", c0))
