"""BIPL's abstract syntax.

s ::= skip | assign(x, e) | seq(s, s) | if(e, s, s) | while(e, s)
e ::= i | true | false | x | unary(op, e) | binary(op, e, e)
"""

from __future__ import annotations

from typing import ClassVar, TypeAlias

from imp_fp.core.constructors import term
from imp_fp.core.terms import Constant, Term
from imp_fp.core.values import BinaryOp, UnaryOp


class Phrase(Term):
    __slots__ = ()
    metavariable: ClassVar[str] = "e"
    keywords = frozenset({"skip", "if", "else", "while"})


class Statement(Phrase):
    __slots__ = ()
    metavariable: ClassVar[str] = "s"
    brackets = ("{ ", " }")


@term
class IntConst(Phrase, Constant):
    value: int


@term
class BoolConst(Phrase):
    value: bool


@term
class Var(Phrase):
    x: str


@term
class Unary(Phrase):
    op: UnaryOp
    e: Expr


@term
class Binary(Phrase):
    op: BinaryOp
    e1: Expr
    e2: Expr


@term
class Skip(Statement): ...


@term
class Assign(Statement):
    x: str
    e: Expr


@term
class Seq(Statement):
    s1: Stmt
    s2: Stmt


@term
class If(Statement):
    e: Expr
    s1: Stmt
    s2: Stmt


@term
class While(Statement):
    metavariable: ClassVar[str] = "W"
    e: Expr
    s: Stmt


Expr: TypeAlias = IntConst | BoolConst | Var | Unary | Binary
Stmt: TypeAlias = Skip | Assign | Seq | If | While
