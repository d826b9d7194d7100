"""c₀ □ c₁: either command runs. Only small steps can say that."""

from __future__ import annotations


from returns.maybe import Maybe

from imp_fp.core.small.rules import Rule, axiom, either
from imp_fp.core.store import Store
from imp_fp.imp.declaring import construct
from imp_fp.imp.sorts import NewCom
from imp_fp.imp.extending.extension import Extension
from imp_fp.imp.semantics import Semantics
from imp_fp.imp.syntax import Com


@construct("{c0} □ {c1}", like="‖", also=["{c0} [] {c1}", "{c0} ⊓ {c1}", "{c0} or {c1}"])
class Choice(NewCom):
    c0: Com
    c1: Com


# ──────────── ChoiceL
# c₀ □ c₁ → c₀
#
# ──────────── ChoiceR
# c₀ □ c₁ → c₁
def small_step(c: Choice, σ: Store, semantics: Semantics) -> Maybe[Rule[Com]]:
    return either(axiom("ChoiceL", c.c0), axiom("ChoiceR", c.c1))


EXTENSION = Extension("choice", small_step)
