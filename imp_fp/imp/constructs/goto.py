"""Labels and goto. A label reaches to the end of the sequence that it stands in.

from(l, l: c) = l: c
from(l, m: c) = run from(l, c) within m: c
from(l, c₀; c₁) = from(l, c₁)
"""

from __future__ import annotations


from returns.maybe import Maybe, Nothing, Some

from imp_fp.core.config import HALT
from imp_fp.core.printing import brief
from imp_fp.core.small.rules import Rule, axiom, under
from imp_fp.core.store import Store
from imp_fp.imp.declaring import construct
from imp_fp.imp.sorts import Jump, NewCom
from imp_fp.imp.extending.extension import Extension
from imp_fp.imp.semantics import Semantics
from imp_fp.imp.syntax import Com, Seq, Skip


@construct("goto {label}")
class Goto(Jump):
    label: str


@construct("{label}: {c}", like=";")
class Label(NewCom):
    label: str
    c: Com


@construct("run {c0} within {label}: {c}", like=";")
class Run(NewCom):
    """What is left of the labelled command, and all of it, for a `goto` to come back to."""

    c0: Com
    label: str
    c: Com


def small_step(c: Goto | Label | Run | Seq, σ: Store, semantics: Semantics) -> Maybe[Rule[Com]]:
    match c:
        # ──────────────────────── Label
        # l: c → run c within l: c
        case Label(label, body):
            return axiom("Label", Run(body, label, body))

        # ───────────────────────────── GotoBack
        # run goto l within l: c → l: c
        case Run(Goto(target), label, body) if target == label:
            return axiom("GotoBack", Label(label, body))

        #    j is no goto l
        # ───────────────────── RunJump
        # run j within l: c → j
        case Run(Jump() as j) if j.is_ready:
            return axiom("RunJump", j)

        # ─────────────────────────── RunSkip  [end=skip]
        # run skip within l: c → skip
        case Run(Skip()) if semantics.ends_in_skip:
            return axiom("RunSkip", Skip())

        #                   ⟨c₀, σ⟩ → ⟨c₀', σ'⟩
        # ─────────────────────────────────────────────────────── RunC
        # ⟨run c₀ within l: c, σ⟩ → ⟨run c₀' within l: c, σ'⟩
        #
        #         ⟨c₀, σ⟩ → σ'
        # ──────────────────────────── RunDone  [end=σ]
        # ⟨run c₀ within l: c, σ⟩ → σ'
        case Run(c0, label, body):
            return under("RunC", c0, lambda c0_: Run(c0_, label, body), done=("RunDone", HALT))

        # c' = from(l, c)
        # ─────────────── GotoAhead
        # goto l; c → c'
        #
        # from(l, c) is undefined
        # ─────────────────────── SeqJump
        #   goto l; c → goto l
        #
        # j is no goto
        # ──────────── SeqJump
        #   j; c → j
        case Seq(Goto(label), rest):
            return from_(label, rest).bind(lambda there: axiom("GotoAhead", there))

        case Goto() | Seq():
            return Nothing


def from_(label: str, c: Com) -> Maybe[Com]:
    passed: list[Label] = []
    while not (isinstance(c, Label) and c.label == label):
        if not isinstance(c, Label | Seq):
            return Nothing
        passed += [c] if isinstance(c, Label) else []
        c = c.c if isinstance(c, Label) else c.c1
    for other in reversed(passed):
        c = Run(c, other.label, other.c)
    return Some(c)


def why_stuck(c: Goto | Label | Run) -> str:
    return f"no label `{brief(c.label)}` is within reach of `{brief(c)}`" * isinstance(c, Goto)


EXTENSION = Extension("goto", small_step, around=(Goto,), why_stuck=why_stuck)
