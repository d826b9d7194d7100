"""What runs the Python code of denotation.py: its variables, its fuel and its limits.

The code counts loop rounds down, and pauses every few hundred. Only then is it asked whether the
fuel is spent, whether the state repeats, and whether an integer is getting long. That is enough:
between pauses each addition adds at most one bit, and products are checked as they are made.
"""

from __future__ import annotations

import ast
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Final, NoReturn

from returns.maybe import Maybe, Nothing, Some

from imp_fp.core.limits import MAX_BITS
from imp_fp.core.store import Store

_SAFE_BITS: Final = MAX_BITS // 2
_ROUNDS: Final = 512


class _Undefined(Exception):
    """The meaning is undefined at this store."""


class _Unsure(Exception):
    """An integer is near the limit, and `eval_big` has to decide."""


class _Unset(int):
    """What a variable that is not in a total store holds: a 0 that is told apart by identity."""


_UNSET: Final = _Unset()


def load(name: str) -> ast.expr:
    return ast.Name(name, ast.Load())


def assign(name: str, value: ast.expr) -> ast.stmt:
    return ast.Assign([ast.Name(name, ast.Store())], value)


def call(name: str, *arguments: ast.expr) -> ast.expr:
    return ast.Call(load(name), list(arguments), [])


def constant(n: int) -> ast.expr:
    return ast.Constant(n) if n.bit_length() < _SAFE_BITS else call("unsure")


def number(e: ast.expr) -> ast.expr:
    """A variable's value as a plain integer. It raises if the variable is unbound."""
    return ast.UnaryOp(ast.UAdd(), e) if isinstance(e, ast.Name) else e


def bounded(product: ast.expr) -> ast.expr:
    return call("bounded", product)


def pay_for_round(loop: int) -> list[ast.stmt]:
    """rounds -= 1;  if not rounds: rounds = pause(loop, locals())"""
    pause = assign("rounds", call("pause", ast.Constant(loop), call("locals")))
    return [
        ast.AugAssign(ast.Name("rounds", ast.Store()), ast.Sub(), ast.Constant(1)),
        ast.If(ast.UnaryOp(ast.Not(), load("rounds")), [pause], []),
    ]


def _bounded(n: int) -> int:
    if n.bit_length() >= _SAFE_BITS:
        raise _Unsure
    return n


def _undefined() -> NoReturn:
    raise _Undefined


def _unsure() -> NoReturn:
    raise _Unsure


@dataclass(frozen=True)
class Staged:
    function: Callable[..., tuple[int | None, ...]]
    variables: tuple[str, ...]
    between_pauses: int

    def run(
        self,
        σ: Mapping[str, int],
        total: bool,
        fuel: int | None,
        watch: Callable[[int], object] | None,
        otherwise: Callable[[Store], Maybe[Store]],
    ) -> Maybe[Store]:
        σ = σ if isinstance(σ, Store) else Store(σ)
        unset = _UNSET if total else None  # arithmetic on None raises TypeError
        values = [σ.get(x, unset) for x in self.variables]
        pauses = _Pauses(self.between_pauses, fuel, watch)
        try:
            if self.between_pauses < 1 or bool in map(type, values):
                raise _Unsure
            _check_lengths(values)
            results = self.function(values, pauses.allow(), pauses.pause)
        except (_Undefined, ZeroDivisionError, TypeError):
            return Nothing
        except _Unsure:
            return otherwise(σ)
        for x, old, new in zip(self.variables, values, results, strict=True):
            if new is not old and new is not None:
                σ = σ.set(x, new)
        return Some(σ)


def compiled(body: list[ast.stmt], variables: Mapping[str, str], additions: int) -> Staged:
    """def meaning(values, rounds, pause):  v0, … = values;  body;  return v0, …"""
    names = list(variables.values())
    module = ast.parse("def meaning(values, rounds, pause): pass")
    targets = ast.Tuple([ast.Name(name, ast.Store()) for name in names], ast.Store())
    results = ast.Return(ast.Tuple([load(name) for name in names], ast.Load()))
    for function in module.body:
        if isinstance(function, ast.FunctionDef):
            function.body = [ast.Assign([targets], load("values")), *body, results]
    code = compile(ast.fix_missing_locations(module), "<denotation>", "exec")
    scope = {"bounded": _bounded, "undefined": _undefined, "unsure": _unsure}
    made: dict[str, Callable[..., tuple[int | None, ...]]] = {}
    exec(code, scope, made)
    # Up to the first round, and from one round to the next, no addition is made twice.
    between_pauses = min(_ROUNDS, _SAFE_BITS // (additions + 1) - 2)
    return Staged(made["meaning"], tuple(variables), between_pauses)


def _check_lengths(values: list[int | None]) -> None:
    for value in values:
        if value is not None:
            _bounded(value)


@dataclass
class _Pauses:
    """Finds a repeated state among those at the pauses, by Brent's method."""

    rounds: int
    fuel: int | None
    watch: Callable[[int], object] | None
    spent: int = 0
    saved: object = None
    saved_at: int = 0

    def allow(self) -> int:
        """The rounds until the next pause. It comes no later than the first round past the fuel."""
        allowed = self.rounds
        if self.fuel is not None:
            allowed = min(allowed, max(self.fuel, 0) + 1 - self.spent)
        self.spent += allowed
        return allowed

    def pause(self, loop: int, variables: Mapping[str, object]) -> int:
        values = [v for v in variables.values() if v is None or isinstance(v, int)]
        _check_lengths(values)
        if self.watch is not None:
            self.watch(self.spent)
        if (self.fuel is not None and self.spent > self.fuel) or (loop, values) == self.saved:
            raise _Undefined
        if self.spent > 2 * self.saved_at:
            self.saved, self.saved_at = (loop, values), self.spent
        return self.allow()
