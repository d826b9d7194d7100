"""⟦e⟧σ above the line, and the rules by which it goes wrong."""

from collections.abc import Callable
from typing import TypeVar

from returns.maybe import Maybe

from imp_fp.core.maybes import just
from imp_fp.core.small.rules import Given, Rule
from imp_fp.core.terms import Term

T = TypeVar("T", bound=Term)


#    ⟦a⟧σ = abort
# ─────────────────── AssignAbort  [operands=at-once]
# ⟨x := a, σ⟩ → abort
#
#           ⟦b⟧σ = abort
# ───────────────────────────────── IfAbort  [operands=at-once]
# ⟨if b then c₀ else c₁, σ⟩ → abort
#
#       ⟦b⟧σ = abort
# ───────────────────────── WhileAbort  [style=variation1|variation2]
# ⟨while b do c, σ⟩ → abort
#
#          ⟦a⟧σ = abort
# ─────────────────────────────── NewvarAbort  [operands=at-once newvar=fink]
# ⟨newvar x := a in c, σ⟩ → abort
#
#          ⟦x⟧σ = abort
# ─────────────────────────────── NewvarNaiveAbort  [newvar=naive unbound=abort]
# ⟨newvar x := a in c, σ⟩ → abort
def at_once(construct: str, e: Term, then: Callable[[int], Maybe[Rule[T]]]) -> Maybe[Rule[T]]:
    """The rule `then(⟦e⟧σ)`. No rule where e is stuck; `construct` + "Abort" where it aborts."""
    return just(Given(e, then, construct))
