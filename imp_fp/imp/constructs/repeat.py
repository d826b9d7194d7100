"""repeat c until b: the body runs at least once."""

from __future__ import annotations

from typing import ClassVar

from returns.maybe import Maybe

from imp_fp.core.big.rules import Proof, conclude, last_premise
from imp_fp.core.small.rules import Rule, axiom
from imp_fp.core.store import Store
from imp_fp.imp.declaring import construct
from imp_fp.imp.sorts import NewCom, Spelling
from imp_fp.imp.extending.extension import Extension
from imp_fp.imp.semantics import Semantics
from imp_fp.imp.syntax import Bexp, Com, If, Not, Seq, Skip


@construct(
    "repeat {c} until {b}",
    also=["repeat {c} until {b} end", Spelling("do {c} while {b}", lambda c, b: Repeat(c, Not(b)))],
)
class Repeat(NewCom):
    metavariable: ClassVar[str] = "W"
    c: Com
    b: Bexp


# ───────────────────────────────────────────────────────── Repeat
# repeat c until b → c; if b then skip else repeat c until b
def small_step(c: Repeat, σ: Store, semantics: Semantics) -> Maybe[Rule[Com]]:
    return axiom("Repeat", Seq(c.c, If(c.b, Skip(), c)))


def big_step(c: Repeat, σ: Store, semantics: Semantics) -> Proof[Store]:
    σ1 = yield c.c, σ

    # ⟨c, σ⟩ ⇓ σ'    ⟨b, σ'⟩ ⇓ true
    # ───────────────────────────── B-RepeatT
    #   ⟨repeat c until b, σ⟩ ⇓ σ'
    if (yield c.b, σ1):
        return conclude("B-RepeatT", σ1)

    # ⟨c, σ⟩ ⇓ σ'    ⟨b, σ'⟩ ⇓ false    ⟨repeat c until b, σ'⟩ ⇓ σ''
    # ────────────────────────────────────────────────────────────── B-RepeatF
    #                  ⟨repeat c until b, σ⟩ ⇓ σ''
    return last_premise("B-RepeatF", c, σ1, costs_fuel=True)


EXTENSION = Extension("repeat", small_step, big_step)
