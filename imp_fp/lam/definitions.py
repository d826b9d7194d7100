"""Putting definitions and Church numerals in the place of their names, and naming a result."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from imp_fp.core.recursion import Recursion, recurse
from imp_fp.core.terms import Term
from imp_fp.lam.alpha import alpha_eq
from imp_fp.lam.names import fresh
from imp_fp.lam.syntax import App, Expr, Lam, Var


@dataclass
class Definitions:
    terms: dict[str, Expr] = field(default_factory=dict)
    _applied: list[Expr] = field(default_factory=lambda: [Var("x")])
    """x, f x, f (f x), …, which all numerals share."""

    def church(self, n: int) -> Expr:
        f = Var("f")
        while len(self._applied) <= n:
            self._applied.append(App(f, self._applied[-1]))
        return Lam("f", Lam("x", self._applied[n]))

    def names_of(self, result: Term) -> list[str]:
        if not isinstance(result, Expr):
            return []
        names = [x for x, m in self.terms.items() if x != "main" and alpha_eq(m, result)]
        n = _church_value(result)
        return names if n is None or str(n) in self.terms else [*names, str(n)]


def expanded(m: Expr, meanings: Mapping[str, Expr]) -> Expr:
    """M with all of these substituted at once. A binder is renamed only where it would capture."""
    scope, loose = dict(meanings), frozenset(x for n in meanings.values() for x in n.free)

    def within(t: Expr) -> Recursion[Expr]:
        match t:
            case Var(x):
                return scope.get(x, t)
            case App(p, q):
                return App((yield within(p)), (yield within(q)))
            case Lam(x, body):
                hidden, y = scope.pop(x, None), x
                if x in taken and any(x in scope[z].free for z in body.free if z in scope):
                    y = fresh(x, frozenset(taken), body.free)
                    scope[x] = Var(y)
                    taken.add(y)
                body = yield within(body)
                scope.pop(x, None)
                scope.update({} if hidden is None else {x: hidden})
                return Lam(y, body)

    taken = set(loose)
    return recurse(within(m)) if meanings else m


def _church_value(m: Expr) -> int | None:
    match m:
        case Lam(f, Lam(x, body)):
            n = 0
            while isinstance(body, App) and body.m == Var(f) and f != x:
                body, n = body.n, n + 1
            return n if body == Var(x) else None
        case _:
            return None
