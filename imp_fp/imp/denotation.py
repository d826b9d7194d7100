"""⟦c⟧, a command's meaning: a partial function on stores.

`denote` translates a command once into a Python function whose locals are its variables, one
`case` for each equation. It builds a Python `ast`, and no name of the user's is a name in it.
Whatever that function cannot settle, such as an integer near the limit, is left to `eval_big`.
"""

from __future__ import annotations

import ast
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Final
from unicodedata import normalize

from returns.maybe import Maybe

from imp_fp.core.config import Config
from imp_fp.core.limits import FUEL, MAX_NODES
from imp_fp.core.store import Store
from imp_fp.imp import big_step, staging
from imp_fp.imp.semantics import DEFAULT, Semantics
from imp_fp.imp.staging import assign, call, load
from imp_fp.imp.syntax import (
    Aexp, And, Assign, Bexp, Bool, Cmp, Com, If, Newvar, Not, Num, Op, Or, Par, Seq, Skip, Var,
    While,
)  # fmt: skip


def denote(
    command: Com, semantics: Semantics = DEFAULT, *, fuel: int | None = FUEL
) -> Callable[[Store], Maybe[Store]]:
    """⟦command⟧, which is `eval_big` curried, and many times faster on loops.

    >>> from imp_fp import parse
    >>> double = denote(parse("y := 0; while x > 0 do (y := y + 2; x := x - 1)").unwrap())
    >>> double(Store(x=21))
    <Some: {x ↦ 0, y ↦ 42}>
    """
    return watched(command, semantics, fuel, None)


def watched(
    command: Com, semantics: Semantics, fuel: int | None, watch: Callable[[int], object] | None
) -> Callable[[Store], Maybe[Store]]:
    """`denote`, which tells `watch` the loop rounds so far."""

    def evaluate(σ: Store) -> Maybe[Store]:
        result = big_step.relation(semantics).evaluate(Config(command, σ), fuel, watch)
        return Maybe.from_optional(result.value_or(None))

    if command.size > MAX_NODES:
        return evaluate
    meaning = _Meaning(semantics)
    try:
        staged = staging.compiled(meaning.command(command, 0), meaning.variables, meaning.additions)
    except (RecursionError, SyntaxError):  # CPython compiles only so much nesting
        return evaluate
    total = semantics.unbound == "zero"
    return lambda σ: staged.run(σ, total, fuel, watch, evaluate)


_DEEPEST: Final = 100
_OPERATORS: Final = {"+": ast.Add, "-": ast.Sub, "*": ast.Mult, "/": ast.FloorDiv, "%": ast.Mod}
_COMPARISONS: Final = {
    "=": ast.Eq, "≠": ast.NotEq, "<": ast.Lt, "≤": ast.LtE, ">": ast.Gt, "≥": ast.GtE,
}  # fmt: skip


@dataclass
class _Meaning:
    """The equations. Where a meaning is undefined, the Python code raises."""

    semantics: Semantics
    variables: dict[str, str] = field(default_factory=dict)
    additions: int = 0
    loops: int = 0

    def local(self, x: str) -> str:
        return self.variables.setdefault(normalize("NFC", x), f"v{len(self.variables)}")

    def expression(self, e: Aexp | Bexp, depth: int) -> ast.expr:
        if depth > _DEEPEST:
            raise RecursionError

        def meaning(operand: Aexp | Bexp) -> ast.expr:
            return self.expression(operand, depth + 1)

        match e:
            # ⟦n⟧σ = n    ⟦t⟧σ = t
            case Num(n) | Bool(n):
                return staging.constant(n)

            # ⟦x⟧σ = σ(x)
            case Var(x):
                return load(self.local(x))

            # ⟦a₁ * a₂⟧σ = ⟦a₁⟧σ * ⟦a₂⟧σ
            case Op("*", a1, a2):
                return staging.bounded(ast.BinOp(meaning(a1), ast.Mult(), meaning(a2)))

            # ⟦a₁ ⊕ a₂⟧σ = ⟦a₁⟧σ ⊕ ⟦a₂⟧σ
            case Op(op, a1, a2):
                self.additions += 1
                return ast.BinOp(meaning(a1), _OPERATORS[op](), meaning(a2))

            # ⟦a₁ ⋈ a₂⟧σ = ⟦a₁⟧σ ⋈ ⟦a₂⟧σ
            case Cmp(relation, a1, a2):
                n1, n2 = meaning(a1), meaning(a2)
                if relation in "=≠":
                    n1, n2 = staging.number(n1), staging.number(n2)
                return ast.Compare(n1, [_COMPARISONS[relation]()], [n2])

            # ⟦¬b⟧σ = not ⟦b⟧σ
            case Not(b):
                return ast.UnaryOp(ast.Not(), meaning(b))

            # ⟦b₁ ∧ b₂⟧σ = ⟦b₁⟧σ and ⟦b₂⟧σ
            case And(b1, b2):
                return self.connective(ast.And(), ast.BitAnd(), meaning(b1), meaning(b2))

            # ⟦b₁ ∨ b₂⟧σ = ⟦b₁⟧σ or ⟦b₂⟧σ
            case Or(b1, b2):
                return self.connective(ast.Or(), ast.BitOr(), meaning(b1), meaning(b2))

    def connective(
        self, short_circuit: ast.boolop, strict: ast.operator, t1: ast.expr, t2: ast.expr
    ) -> ast.expr:
        if self.semantics.booleans == "strict":
            return ast.BinOp(t1, strict, t2)
        return ast.BoolOp(short_circuit, [t1, t2])

    def command(self, c: Com, depth: int) -> list[ast.stmt]:
        if depth > _DEEPEST:
            raise RecursionError
        depth += 1

        match c:
            # ⟦skip⟧ = id
            case Skip():
                return [ast.Pass()]

            # ⟦x := a⟧σ = σ[x ↦ ⟦a⟧σ]
            case Assign(x, a):
                return [assign(self.local(x), staging.number(self.expression(a, depth)))]

            # ⟦c₀; c₁⟧ = ⟦c₁⟧ ∘ ⟦c₀⟧
            case Seq():
                return [line for part in _in_order(c) for line in self.command(part, depth)]

            # ⟦if b then c₀ else c₁⟧σ = ⟦c₀⟧σ if ⟦b⟧σ, else ⟦c₁⟧σ
            case If(b, c0, c1):
                t = self.expression(b, depth)
                return [ast.If(t, self.command(c0, depth), self.command(c1, depth))]

            # ⟦while b do c⟧ = fix (λw. λσ. w (⟦c⟧σ) if ⟦b⟧σ, else σ)
            case While(b, body):
                self.loops += 1
                pay = staging.pay_for_round(self.loops)
                return [ast.While(self.expression(b, depth), self.command(body, depth) + pay, [])]

            # ⟦newvar x := a in c⟧σ = (⟦c⟧ σ[x ↦ ⟦a⟧σ])[x ↦ σ(x)]
            case Newvar(x, a, body):
                v, saved = self.local(x), f"saved{depth}"
                old = load(v) if self.semantics.newvar == "fink" else staging.number(load(v))
                inner = self.command(Assign(x, a), depth) + self.command(body, depth)
                return [assign(saved, old), *inner, assign(v, load(saved))]

            # ⟦c₀ ‖ c₁⟧ is undefined
            case Par():
                return [ast.Expr(call("undefined"))]


def _in_order(c: Com) -> list[Com]:
    """The commands of a sequence, however it is grouped: composition is associative."""
    pending = [c]
    parts: list[Com] = []
    while pending:
        if isinstance(part := pending.pop(), Seq):
            pending += (part.c1, part.c0)
        else:
            parts.append(part)
    return parts
