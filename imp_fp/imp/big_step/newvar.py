"""Local variables, by Fink's rule and by the naive one."""

from imp_fp.core.big.rules import Proof, conclude, last_premise
from imp_fp.core.store import Store
from imp_fp.imp.semantics import Semantics
from imp_fp.imp.syntax import Aexp, Assign, Com, Newvar, Num, Seq, Var


#    ⟨a, σ⟩ ⇓ n    ⟨c, σ[x ↦ n]⟩ ⇓ σ'
# ─────────────────────────────────────── B-Newvar  [newvar=fink]
# ⟨newvar x := a in c, σ⟩ ⇓ σ'[x ↦ σ(x)]
def fink(c: Newvar, σ: Store, semantics: Semantics) -> Proof[Store]:
    n = yield c.a, σ
    σ1 = yield c.c, σ.set(c.x, n)
    return conclude("B-Newvar", σ1.restore(c.x, σ))


# ⟨x, σ⟩ ⇓ n    ⟨x := a; c; x := n, σ⟩ ⇓ σ'
# ───────────────────────────────────────── B-Newvar  [newvar=naive]
#       ⟨newvar x := a in c, σ⟩ ⇓ σ'
def naive(c: Newvar, σ: Store, semantics: Semantics) -> Proof[Store]:
    n = yield Var(c.x), σ
    return last_premise("B-Newvar", naive_expansion(c.x, c.a, c.c, n), σ)


def naive_expansion(x: str, a: Aexp, c: Com, n: int) -> Com:
    """x := a; (c; x := n)"""
    return Seq(Assign(x, a), Seq(c, Assign(x, Num(n))))
