"""Independent references: literal, recursive transliterations of the Haskell style.

They share only the term classes with the library. `step` is IMP under the default semantics, on
pairs of a term and a plain dict that is copied at each assignment.
"""

import operator

from returns.maybe import Nothing, Some

from imp_fp import And, Assign, Bool, Cmp, If, Newvar, Not, Num, Op, Or, Seq, Skip, Var, While, btl

APPLY = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.floordiv,
    "%": operator.mod, "=": operator.eq, "≠": operator.ne, "<": operator.lt, "≤": operator.le,
    ">": operator.gt, "≥": operator.ge,
}  # fmt: skip


def step_expression(e, σ):
    """Division by zero raises, as it does in Haskell."""
    match e:
        case Var(x):
            return Some(Num(σ.get(x, 0)))
        case Op(op, Num(n1), Num(n2)):
            return Some(Num(APPLY[op](n1, n2)))
        case Op(op, Num() as n, a2):
            return step_expression(a2, σ).map(lambda a: Op(op, n, a))
        case Op(op, a1, a2):
            return step_expression(a1, σ).map(lambda a: Op(op, a, a2))
        case Cmp(op, Num(n1), Num(n2)):
            return Some(Bool(APPLY[op](n1, n2)))
        case Cmp(op, Num() as n, a2):
            return step_expression(a2, σ).map(lambda a: Cmp(op, n, a))
        case Cmp(op, a1, a2):
            return step_expression(a1, σ).map(lambda a: Cmp(op, a, a2))
        case Not(Bool(t)):
            return Some(Bool(not t))
        case Not(b):
            return step_expression(b, σ).map(Not)
        case And(Bool(t1), Bool(t2)):
            return Some(Bool(t1 and t2))
        case Or(Bool(t1), Bool(t2)):
            return Some(Bool(t1 or t2))
        case And(Bool() as t, b2) | Or(Bool() as t, b2):
            return step_expression(b2, σ).map(lambda b: type(e)(t, b))
        case And(b1, b2) | Or(b1, b2):
            return step_expression(b1, σ).map(lambda b: type(e)(b, b2))
    return Nothing


def step(c, σ):
    match c:
        case Assign(x, Num(n)):
            return Some((Skip(), {**σ, x: n}))
        case Assign(x, a):
            return step_expression(a, σ).map(lambda a_: (Assign(x, a_), σ))
        case Seq(Skip(), c1):
            return Some((c1, σ))
        case Seq(c0, c1):
            return step(c0, σ).map(lambda next: (Seq(next[0], c1), next[1]))
        case If(Bool(True), c0, _):
            return Some((c0, σ))
        case If(Bool(False), _, c1):
            return Some((c1, σ))
        case If(b, c0, c1):
            return step_expression(b, σ).map(lambda b_: (If(b_, c0, c1), σ))
        case While(b, body):
            return Some((If(b, Seq(body, c), Skip()), σ))
        case Newvar(_, Num(), Skip()):
            return Some((Skip(), σ))
        case Newvar(x, Num(n), body):
            return step(body, {**σ, x: n}).map(lambda next: leave(x, σ, *next))
        case Newvar(x, a, body):
            return step_expression(a, σ).map(lambda a_: (Newvar(x, a_, body), σ))
    return Nothing


def leave(x, σ, body, σ_):
    return Newvar(x, Num(σ_[x]), body), {
        y: σ[y] if y == x else σ_[y] for y in σ_ if y in σ or y != x
    }


def value(e, σ):
    match e:
        case Num(v) | Bool(v):
            return v
        case Var(x):
            return σ.get(x, 0)
        case Op(op, a1, a2) | Cmp(op, a1, a2):
            return APPLY[op](value(a1, σ), value(a2, σ))
        case Not(b):
            return not value(b, σ)
        case And(b1, b2):
            return value(b1, σ) & value(b2, σ)
        case Or(b1, b2):
            return value(b1, σ) | value(b2, σ)


def interpret(c, σ):
    """A plain recursive `match` interpreter."""
    match c:
        case Skip():
            return σ
        case Assign(x, a):
            return {**σ, x: value(a, σ)}
        case Seq(c0, c1):
            return interpret(c1, interpret(c0, σ))
        case If(b, c0, c1):
            return interpret(c0 if value(b, σ) else c1, σ)
        case While(b, body):
            while value(b, σ):
                σ = interpret(body, σ)
            return σ


def is_nat(e):
    return isinstance(e, btl.Zero) or (isinstance(e, btl.Succ) and is_nat(e.e))


def step_btl(e):
    """In the lecture's order: a guard that fails falls through to the next equation."""
    match e:
        case btl.Succ(e0) if (stepped := step_btl(e0)) != Nothing:
            return stepped.map(btl.Succ)
        case btl.Pred(e0) if (stepped := step_btl(e0)) != Nothing:
            return stepped.map(btl.Pred)
        case btl.Pred(btl.Zero()):
            return Some(btl.Zero())
        case btl.Pred(btl.Succ(n)) if is_nat(n):
            return Some(n)
        case btl.IsZero(e0) if (stepped := step_btl(e0)) != Nothing:
            return stepped.map(btl.IsZero)
        case btl.IsZero(btl.Zero()):
            return Some(btl.TRUE())
        case btl.IsZero(btl.Succ(n)) if is_nat(n):
            return Some(btl.FALSE())
        case btl.If(e0, e1, e2) if (stepped := step_btl(e0)) != Nothing:
            return stepped.map(lambda e0_: btl.If(e0_, e1, e2))
        case btl.If(btl.TRUE(), e1, _):
            return Some(e1)
        case btl.If(btl.FALSE(), _, e2):
            return Some(e2)
    return Nothing
