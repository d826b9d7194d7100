"""IMP's abstract syntax.

a ::= n | x | a ⊕ a
b ::= true | false | a ⋈ a | ¬b | b ∧ b | b ∨ b
c ::= skip | x := a | c ; c | if b then c else c | while b do c | newvar x := a in c | c ‖ c

>>> print(While(Cmp(">", Var("x"), Num(0)), Assign("x", Op("-", Var("x"), Num(1)))))
while x > 0 do x := x - 1
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from typing import ClassVar, Final, Literal, TypeAlias

from imp_fp.core.constructors import term
from imp_fp.core.terms import Constant, Term

Operator: TypeAlias = Literal["+", "-", "*", "/", "%"]
Comparison: TypeAlias = Literal["=", "≠", "<", "≤", ">", "≥"]

OPERATORS: Final[dict[Operator, Callable[[int, int], int]]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.floordiv,  # rounds down
    "%": operator.mod,  # takes the divisor's sign
}
COMPARISONS: Final[dict[Comparison, Callable[[int, int], bool]]] = {
    "=": operator.eq,
    "≠": operator.ne,
    "<": operator.lt,
    "≤": operator.le,
    ">": operator.gt,
    "≥": operator.ge,
}


class Phrase(Term):
    """Any term of IMP."""

    __slots__ = ()
    metavariable: ClassVar[str] = "e"
    keywords = frozenset({"skip", "if", "then", "else", "while", "do", "newvar", "in"})


class Command(Phrase):
    __slots__ = ()
    metavariable: ClassVar[str] = "c"


@term
class Num(Phrase, Constant):
    value: int


@term
class Var(Phrase):
    x: str


@term
class Op(Phrase):
    op: Operator
    a1: Aexp
    a2: Aexp


@term
class Bool(Phrase):
    value: bool


@term
class Cmp(Phrase):
    op: Comparison
    a1: Aexp
    a2: Aexp


@term
class Not(Phrase):
    b: Bexp


@term
class And(Phrase):
    b1: Bexp
    b2: Bexp


@term
class Or(Phrase):
    b1: Bexp
    b2: Bexp


@term
class Skip(Command): ...


@term
class Assign(Command):
    x: str
    a: Aexp


@term
class Seq(Command):
    c0: Com
    c1: Com


@term
class If(Command):
    b: Bexp
    c0: Com
    c1: Com


@term
class While(Command):
    metavariable: ClassVar[str] = "W"
    b: Bexp
    c: Com


@term
class Newvar(Command):
    x: str
    a: Aexp
    c: Com


@term
class Par(Command):
    c0: Com
    c1: Com


Aexp: TypeAlias = Num | Var | Op
Bexp: TypeAlias = Bool | Cmp | Not | And | Or
Com: TypeAlias = Skip | Assign | Seq | If | While | Newvar | Par

SKIP: Final = Skip()
TRUE: Final = Bool(True)
FALSE: Final = Bool(False)
