"""The baseline for `step`: one recursive `Maybe` function, whose store is a copied dict."""

import operator

from returns.maybe import Nothing, Some

from imp_fp import And, Assign, Bool, Cmp, If, Newvar, Not, Num, Op, Or, Seq, Skip, Var, While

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


def run(config):
    state = config.term, dict(config.store)
    while (state := step(*state).value_or(None)) is not None:
        pass
