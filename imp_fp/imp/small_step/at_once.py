"""⟦e⟧σ above the line, and the rules by which it goes wrong."""

from collections.abc import Callable

from returns.maybe import Maybe

from imp_fp.core.conditions import given
from imp_fp.core.rules import Rule
from imp_fp.core.store import Store
from imp_fp.imp import big_step
from imp_fp.imp.semantics import Semantics
from imp_fp.imp.syntax import Aexp, Bexp, Com


#    ⟦a⟧σ = abort
# ─────────────────── AssignAbort  [style=variation1|variation2]
# ⟨x := a, σ⟩ → abort
#
#           ⟦b⟧σ = abort
# ───────────────────────────────── IfAbort  [style=variation1|variation2]
# ⟨if b then c₀ else c₁, σ⟩ → abort
#
#       ⟦b⟧σ = abort
# ───────────────────────── WhileAbort  [style=variation1|variation2]
# ⟨while b do c, σ⟩ → abort
#
#          ⟦a⟧σ = abort
# ─────────────────────────────── NewvarAbort  [style=variation1|variation2 newvar=fink]
# ⟨newvar x := a in c, σ⟩ → abort
#
#          ⟦x⟧σ = abort
# ─────────────────────────────── NewvarNaiveAbort  [newvar=naive unbound=abort]
# ⟨newvar x := a in c, σ⟩ → abort
def at_once(
    construct: str,
    e: Aexp | Bexp,
    σ: Store,
    semantics: Semantics,
    then: Callable[[int], Maybe[Rule[Com]]],
) -> Maybe[Rule[Com]]:
    """The rule `then(⟦e⟧σ)`. No rule where e is stuck; `construct` + "Abort" where it aborts."""
    return given(big_step.relation(semantics).rules, e, σ, then, construct)
