"""`booleans="sequential"`: as short-circuit, but the right side steps where it stands."""

from returns.maybe import Maybe

from imp_fp.core.small.rules import Rule, axiom, under
from imp_fp.core.store import Store
from imp_fp.imp.semantics import Semantics
from imp_fp.imp.small_step import short_circuit
from imp_fp.imp.syntax import FALSE, TRUE, And, Bexp, Bool, Or


def rules(b: And | Or, σ: Store, semantics: Semantics) -> Maybe[Rule[Bexp]]:
    match b:
        # ──────────── And
        # true ∧ t → t
        case And(Bool(True), Bool() as t):
            return axiom("And", t)

        #        b → b'
        # ──────────────────── AndR
        # true ∧ b → true ∧ b'
        case And(Bool(True), b2):
            return under("AndR", b2, lambda b2_: And(TRUE, b2_))

        # ───────────── Or
        # false ∨ t → t
        case Or(Bool(False), Bool() as t):
            return axiom("Or", t)

        #         b → b'
        # ────────────────────── OrR
        # false ∨ b → false ∨ b'
        case Or(Bool(False), b2):
            return under("OrR", b2, lambda b2_: Or(FALSE, b2_))

        # AndL, AndF, OrL, OrT: see short_circuit.py
        case And() | Or():
            return short_circuit.rules(b, σ, semantics)
