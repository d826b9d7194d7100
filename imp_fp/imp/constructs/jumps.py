"""Jumps. j is a `Jump`, such as `throw n` or `goto l`: it has no step, and travels outward.

These rules come with each extension that has a jump, and are asked after that one's own. An
extension that takes some of their terms, as `goto` does, draws the rule with its side condition.
"""

from __future__ import annotations


from returns.maybe import Maybe, Nothing

from imp_fp.core.small.rules import Rule, axiom, either
from imp_fp.core.store import Store
from imp_fp.imp.sorts import Jump
from imp_fp.imp.extending.extension import Extension
from imp_fp.imp.extending.operands import operands
from imp_fp.imp.semantics import Semantics
from imp_fp.imp.small_step import interleaving
from imp_fp.imp.syntax import Com, Newvar, Par, Seq


def is_jump(c: Com) -> bool:
    return isinstance(c, Jump) and c.is_ready


def small_step(c: Seq | Newvar | Par, σ: Store, semantics: Semantics) -> Maybe[Rule[Com]]:
    match c:
        # ──────── SeqJump
        # j; c → j
        case Seq(j, _) if is_jump(j):
            return axiom("SeqJump", j)

        #              ⟦a⟧σ = n
        # ──────────────────────────────── NewvarJump  [newvar=fink]
        # ⟨newvar x := a in j, σ⟩ → ⟨j, σ⟩
        case Newvar(_, _, j) if is_jump(j) and semantics.newvar == "fink":
            return operands("Newvar", c, σ, semantics, lambda _: axiom("NewvarJump", j))

        # ───────── ParJumpL
        # j ‖ c → j
        #
        # ───────── ParJumpR
        # c ‖ j → j
        case Par(c0, c1):
            return either(
                axiom("ParJumpL", c0) if is_jump(c0) else interleaving.left(c0, c1, semantics),
                axiom("ParJumpR", c1) if is_jump(c1) else interleaving.right(c0, c1, semantics),
            )

        case _:
            return Nothing


EXTENSION = Extension("jumps", small_step, around=(Jump,))
