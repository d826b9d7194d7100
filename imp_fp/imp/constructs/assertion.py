"""assert b: the run aborts unless b holds."""

from __future__ import annotations


from returns.maybe import Maybe

from imp_fp.core.big.rules import Proof, Wrong, conclude
from imp_fp.core.printing import brief
from imp_fp.core.small.rules import Rule, aborts, axiom
from imp_fp.core.store import Store
from imp_fp.imp.declaring import construct
from imp_fp.imp.sorts import NewCom
from imp_fp.imp.extending.extension import Extension
from imp_fp.imp.extending.operands import operands
from imp_fp.imp.semantics import Semantics
from imp_fp.imp.syntax import Bexp, Com


@construct("assert {b}")
class Assert(NewCom):
    b: Bexp


def small_step(c: Assert, σ: Store, semantics: Semantics) -> Maybe[Rule[Com]]:
    #      ⟦b⟧σ = true
    # ────────────────────── AssertT
    # ⟨assert b, σ⟩ → end(σ)
    #
    #     ⟦b⟧σ = false
    # ───────────────────── AssertF
    # ⟨assert b, σ⟩ → abort
    def test(t: bool) -> Maybe[Rule[Com]]:
        return axiom("AssertT", semantics.end) if t else aborts("AssertF", failed(c))

    return operands("Assert", c, σ, semantics, test)


#   ⟨b, σ⟩ ⇓ true
# ───────────────── B-AssertT
# ⟨assert b, σ⟩ ⇓ σ
#
#    ⟨b, σ⟩ ⇓ false
# ───────────────────── B-AssertF
# ⟨assert b, σ⟩ ⇓ abort
def big_step(c: Assert, σ: Store, semantics: Semantics) -> Proof[Store]:
    return conclude("B-AssertT", σ) if (yield c.b, σ) else Wrong("B-AssertF", failed(c))


def failed(c: Assert) -> str:
    return f"the assertion `{brief(c)}` is false"


EXTENSION = Extension("assert", small_step, big_step)
