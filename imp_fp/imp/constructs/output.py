"""print a: the value is added to the output, which the store carries."""

from __future__ import annotations


from returns.maybe import Maybe

from imp_fp.core.big.rules import Proof, conclude
from imp_fp.core.parts import Stack
from imp_fp.core.small.rules import Rule, axiom
from imp_fp.core.store import Store
from imp_fp.imp.declaring import construct
from imp_fp.imp.sorts import NewCom
from imp_fp.imp.extending.extension import Extension
from imp_fp.imp.extending.operands import operands
from imp_fp.imp.semantics import Semantics
from imp_fp.imp.syntax import Aexp, Com

OUTPUT = Stack[int]("output")


@construct("print {a}", also=["write {a}", "output {a}"])
class Print(NewCom):
    a: Aexp


#               ⟦a⟧σ = n
# ───────────────────────────────── Print
# ⟨print a, σ⟩ → end(σ[output + n])
def small_step(c: Print, σ: Store, semantics: Semantics) -> Maybe[Rule[Com]]:
    return operands(
        "Print", c, σ, semantics, lambda n: axiom("Print", semantics.end, OUTPUT.push(σ, n))
    )


#          ⟨a, σ⟩ ⇓ n
# ──────────────────────────── B-Print
# ⟨print a, σ⟩ ⇓ σ[output + n]
def big_step(c: Print, σ: Store, semantics: Semantics) -> Proof[Store]:
    return conclude("B-Print", OUTPUT.push(σ, (yield c.a, σ)))


EXTENSION = Extension("print", small_step, big_step, parts=(OUTPUT,))
