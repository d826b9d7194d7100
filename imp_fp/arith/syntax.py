"""ARITH's abstract syntax.

e ::= x | n | e + e | e × e | x := e; e
"""

from __future__ import annotations

from typing import ClassVar, TypeAlias

from imp_fp.core.constructors import term
from imp_fp.core.terms import Constant, Term


class Phrase(Term):
    __slots__ = ()
    metavariable: ClassVar[str] = "e"


@term
class Var(Phrase):
    x: str


@term
class Int(Phrase, Constant):
    value: int


@term
class Add(Phrase):
    e1: Expr
    e2: Expr


@term
class Mul(Phrase):
    e1: Expr
    e2: Expr


@term
class Assign(Phrase):
    x: str
    e1: Expr
    e2: Expr


Expr: TypeAlias = Var | Int | Add | Mul | Assign
