"""throw and try. A handler does not catch abort."""

from __future__ import annotations


from returns.maybe import Maybe, Nothing

from imp_fp.core.config import HALT
from imp_fp.core.printing import brief
from imp_fp.core.small.rules import Rule, axiom, under
from imp_fp.core.store import Store
from imp_fp.imp.declaring import construct
from imp_fp.imp.sorts import Jump, NewCom, Spelling
from imp_fp.imp.extending.extension import Extension
from imp_fp.imp.extending.operands import operands
from imp_fp.imp.semantics import Semantics
from imp_fp.imp.syntax import Aexp, Com, Num, Skip


@construct(
    "throw {a}",
    also=["raise {a}", *(Spelling(word, lambda: Throw(Num(0))) for word in ("throw", "raise"))],
)
class Throw(Jump):
    a: Aexp


@construct(
    "try {c0} catch {x} do {c1}",
    like="newvar",
    also=[
        "try {c0} catch {x} {c1}",
        "try {c0} catch ({x}) {c1}",
        "try {c0} catch ({x}) do {c1}",
        "try {c0} catch {x} with {c1}",
    ],
)
class Try(NewCom):
    c0: Com
    x: str
    c1: Com


@construct("try {c0} catch {c1}", like="newvar")
class TryAny(NewCom):
    """Its handler binds nothing."""

    c0: Com
    c1: Com


def small_step(c: Throw | Try | TryAny, σ: Store, semantics: Semantics) -> Maybe[Rule[Com]]:
    match c:
        case Throw(Num()):
            return Nothing

        #   ⟦a⟧σ = n    a is no numeral
        # ─────────────────────────── Throw  [operands=at-once]
        # ⟨throw a, σ⟩ → ⟨throw n, σ⟩
        case Throw():
            return operands("Throw", c, σ, semantics, lambda n: axiom("Throw", Throw(Num(n))))

        # ────────────────────────────────────────────── Catch
        # ⟨try throw n catch x do c, σ⟩ → ⟨c, σ[x ↦ n]⟩
        case Try(Throw(Num(n)), x, handler):
            return axiom("Catch", handler, σ.set(x, n))

        # ─────────────────────── Catch
        # try throw n catch c → c
        case TryAny(Throw(Num()), handler):
            return axiom("Catch", handler)

        #    j is no throw
        # ────────────────────── TryJump
        # try j catch x do c → j
        #
        #   j is no throw
        # ───────────────── TryJump
        # try j catch c → j
        case Try(Jump() as j) | TryAny(Jump() as j) if j.is_ready:
            return axiom("TryJump", j)

        # ──────────────────────────── TrySkip  [end=skip]
        # try skip catch x do c → skip
        #
        # ─────────────────────── TrySkip  [end=skip]
        # try skip catch c → skip
        case Try(Skip()) | TryAny(Skip()) if semantics.ends_in_skip:
            return axiom("TrySkip", Skip())

        #                     ⟨c₀, σ⟩ → ⟨c₀', σ'⟩
        # ───────────────────────────────────────────────────────────── TryC
        # ⟨try c₀ catch x do c₁, σ⟩ → ⟨try c₀' catch x do c₁, σ'⟩
        #
        #          ⟨c₀, σ⟩ → σ'
        # ────────────────────────────── TryDone  [end=σ]
        # ⟨try c₀ catch x do c₁, σ⟩ → σ'
        case Try(c0, x, c1):
            return under("TryC", c0, lambda c0_: Try(c0_, x, c1), done=("TryDone", HALT))

        #              ⟨c₀, σ⟩ → ⟨c₀', σ'⟩
        # ───────────────────────────────────────────── TryC
        # ⟨try c₀ catch c₁, σ⟩ → ⟨try c₀' catch c₁, σ'⟩
        #
        #       ⟨c₀, σ⟩ → σ'
        # ───────────────────────── TryDone  [end=σ]
        # ⟨try c₀ catch c₁, σ⟩ → σ'
        case TryAny(c0, c1):
            return under("TryC", c0, lambda c0_: TryAny(c0_, c1), done=("TryDone", HALT))


def why_stuck(c: Throw | Try | TryAny) -> str:
    if isinstance(c, Throw) and c.is_ready:
        return f"the value {brief(c.a)} is uncaught: no `try` is around `{brief(c)}`"
    return ""


EXTENSION = Extension("exceptions", small_step, why_stuck=why_stuck)
