"""The classic style: expressions step, `while` unfolds, and a run finishes in ⟨skip, σ⟩.

σ is left out of a rule that only passes it on.
"""

from returns.maybe import Maybe, Nothing

from imp_fp.core.small.rules import Rule, axiom, under
from imp_fp.core.store import Store
from imp_fp.imp.semantics import Semantics
from imp_fp.imp.syntax import SKIP, Assign, Bool, Com, If, Num, Seq, Skip, While


def rules(c: Skip | Assign | Seq | If | While, σ: Store, semantics: Semantics) -> Maybe[Rule[Com]]:
    match c:
        # ────────────────────────────── AssignN
        # ⟨x := n, σ⟩ → ⟨skip, σ[x ↦ n]⟩
        case Assign(x, Num(n)):
            return axiom("AssignN", SKIP, σ.set(x, n))

        #      a → a'
        # ──────────────── AssignA
        # x := a → x := a'
        case Assign(x, a):
            return under("AssignA", a, lambda a_: Assign(x, a_))

        # ─────────── SeqSkip
        # skip; c → c
        case Seq(Skip(), c1):
            return axiom("SeqSkip", c1)

        #     ⟨c₀, σ⟩ → ⟨c₀', σ'⟩
        # ─────────────────────────── SeqC
        # ⟨c₀; c₁, σ⟩ → ⟨c₀'; c₁, σ'⟩
        case Seq(c0, c1):
            return under("SeqC", c0, lambda c0_: Seq(c0_, c1))

        # ──────────────────────────── IfT
        # if true then c₀ else c₁ → c₀
        case If(Bool(True), c0, _):
            return axiom("IfT", c0)

        # ───────────────────────────── IfF
        # if false then c₀ else c₁ → c₁
        case If(Bool(False), _, c1):
            return axiom("IfF", c1)

        #                    b → b'
        # ──────────────────────────────────────────── IfB
        # if b then c₀ else c₁ → if b' then c₀ else c₁
        case If(b, c0, c1):
            return under("IfB", b, lambda b_: If(b_, c0, c1))

        # ──────────────────────────────────────────────────── While
        # while b do c → if b then (c; while b do c) else skip
        case While(b, body):
            return axiom("While", If(b, Seq(body, c), SKIP))

        case Skip():
            return Nothing
