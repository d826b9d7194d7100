"""⟦c⟧, a command's meaning: a partial function on stores, built from the meanings of its parts.

These equations are the definition. `denote` gives the same function, faster and at any depth, and
`test_denote_is_the_equations` holds it to them.

>>> from imp_fp import parse
>>> command(parse("while x < 3 do x := x + 1").unwrap(), Semantics(), 9)(Store())
<Some: {x ↦ 3}>
"""

from collections.abc import Callable
from typing import TypeAlias

from returns.maybe import Maybe, Nothing, Some

from imp_fp.core.store import Store
from imp_fp.imp.sorts import NewAexp, NewBexp, NewCom
from imp_fp.imp.semantics import Semantics
from imp_fp.imp.syntax import (
    COMPARISONS, Aexp, And, Assign, Bexp, Bool, Cmp, Com, If, Newvar, Not, Num, Op, Or,
    Par, Seq, Skip, Var, While,
)  # fmt: skip

Meaning: TypeAlias = Callable[[Store], Maybe[Store]]


def command(c: Com, semantics: Semantics, n: int) -> Meaning:
    """⟦c⟧, with each fixed point taken as far as its nth approximation."""

    def C(c: Com) -> Meaning:
        return command(c, semantics, n)

    def E(e: Aexp | Bexp) -> Callable[[Store], Maybe[int]]:
        return lambda σ: expression(e, σ, semantics)

    def cond(b: Bexp, f: Meaning, g: Meaning) -> Meaning:
        return lambda σ: E(b)(σ).bind(lambda t: f(σ) if t else g(σ))

    def then(f: Meaning, g: Meaning) -> Meaning:
        return lambda σ: f(σ).bind(g)

    match c:
        case Skip():  # ⟦skip⟧ = id
            return Some
        case Assign(x, a):  # ⟦x := a⟧σ = σ[x ↦ ⟦a⟧σ]
            return lambda σ: E(a)(σ).map(lambda v: σ.set(x, v))
        case Seq(c0, c1):  # ⟦c₀; c₁⟧ = ⟦c₁⟧ ∘ ⟦c₀⟧
            return then(C(c0), C(c1))
        case If(b, c0, c1):  # ⟦if b then c₀ else c₁⟧ = cond(⟦b⟧, ⟦c₀⟧, ⟦c₁⟧)
            return cond(b, C(c0), C(c1))
        case While(b, body):  # ⟦while b do c⟧ = fix (λw. cond(⟦b⟧, w ∘ ⟦c⟧, id))
            return fix(lambda w: cond(b, then(C(body), w), Some), n)
        case Newvar(x, a, body) if semantics.newvar == "fink":  # (⟦c⟧ σ[x ↦ ⟦a⟧σ])[x ↦ σ(x)]
            return lambda σ: C(Seq(Assign(x, a), body))(σ).map(lambda σ_: σ_.restore(x, σ))
        case Newvar(x, a, body):  # the same, but that x is read first and assigned last
            inner = C(Seq(Assign(x, a), body))
            return lambda σ: E(Var(x))(σ).bind(lambda v: inner(σ).map(lambda σ_: σ_.set(x, v)))
        case Par() | NewCom():  # the lectures give no equation
            return lambda σ: Nothing


def fix(F: Callable[[Meaning], Meaning], n: int) -> Meaning:
    """Fⁿ(⊥). The least fixed point of F is the union of these."""
    return lambda σ: F(fix(F, n - 1))(σ) if n else Nothing


def expression(e: Aexp | Bexp, σ: Store, semantics: Semantics) -> Maybe[int]:
    """⟦e⟧σ"""

    def E(e: Aexp | Bexp) -> Maybe[int]:
        return expression(e, σ, semantics)

    def both(e1: Aexp | Bexp, e2: Aexp | Bexp, f: Callable[[int, int], int]) -> Maybe[int]:
        return E(e1).bind(lambda v1: E(e2).map(lambda v2: f(v1, v2)))

    match e:
        case Num(v) | Bool(v):
            return Some(v)
        case Var(x):
            return Some(σ.get(x, 0)) if x in σ or semantics.unbound == "zero" else Nothing
        case Op("/" | "%", _, a2) if E(a2) == Some(0):
            return Nothing
        case Op(op, a1, a2):
            return both(a1, a2, semantics.operators[op])
        case Cmp(relation, a1, a2):
            return both(a1, a2, COMPARISONS[relation])
        case Not(b):
            return E(b).map(lambda t: not t)
        case And(b1, b2) | Or(b1, b2) if semantics.booleans == "strict":
            return both(b1, b2, min if isinstance(e, And) else max)
        case And(b1, b2):
            return E(b1).bind(lambda t: E(b2) if t else Some(t))
        case Or(b1, b2):
            return E(b1).bind(lambda t: Some(t) if t else E(b2))
        case NewAexp() | NewBexp():
            return Nothing
