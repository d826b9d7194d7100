"""IMP's syntax. This is the one place that says what its constructs are, and how each is written.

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
from imp_fp.core.operators import Operators
from imp_fp.core.terms import Constant
from imp_fp.imp.declaring import construct
from imp_fp.imp.sorts import Arithmetic, Boolean, Command, NewAexp, NewBexp, NewCom, Spelling

Operator: TypeAlias = Literal["+", "-", "*", "/", "%"]
Comparison: TypeAlias = Literal["=", "≠", "<", "≤", ">", "≥"]

OPERATORS: Final[Operators[Callable[[int, int], int]]] = Operators({
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.floordiv,  # rounds down
    "%": operator.mod,  # takes the divisor's sign
})  # fmt: skip
"""What they mean by default. `Semantics.operators` has what they mean under other settings."""
COMPARISONS: Final[Operators[Callable[[int, int], bool]]] = Operators({
    "=": operator.eq,
    "≠": operator.ne,
    "<": operator.lt,
    "≤": operator.le,
    ">": operator.gt,
    "≥": operator.ge,
})  # fmt: skip


@term
class Num(Arithmetic, Constant):
    """A numeral `n`."""

    value: int


@term
class Var(Arithmetic):
    """A variable `x`."""

    x: str


@construct("{a1} {op} {a2}")
class Op(Arithmetic):
    """`a1 op a2`, where `op` is `+`, `-`, `*`, `/` or `%`."""

    op: Operator
    a1: Aexp
    a2: Aexp


@term
class Bool(Boolean):
    """`true` or `false`."""

    value: bool


@construct("{a1} {op} {a2}")
class Cmp(Boolean):
    """`a1 op a2`, where `op` is `=`, `≠`, `<`, `≤`, `>` or `≥`."""

    op: Comparison
    a1: Aexp
    a2: Aexp


@construct("¬{b}", like="¬")
class Not(Boolean):
    b: Bexp


@construct("{b1} ∧ {b2}", like="∧")
class And(Boolean):
    b1: Bexp
    b2: Bexp


@construct("{b1} ∨ {b2}", like="∨")
class Or(Boolean):
    b1: Bexp
    b2: Bexp


@construct("skip")
class Skip(Command): ...


@construct(
    "{x} := {a}",
    also=[
        "{x} <- {a}",
        Spelling("{x} += {a}", lambda x, a: Assign(x, Op("+", Var(x), a))),
        Spelling("{x} -= {a}", lambda x, a: Assign(x, Op("-", Var(x), a))),
        Spelling("{x} *= {a}", lambda x, a: Assign(x, Op("*", Var(x), a))),
        Spelling("{x}++", lambda x: Assign(x, Op("+", Var(x), Num(1)))),
        Spelling("{x}--", lambda x: Assign(x, Op("-", Var(x), Num(1)))),
    ],
)
class Assign(Command):
    x: str
    a: Aexp


@construct("{c0}; {c1}", like=";")
class Seq(Command):
    c0: Com
    c1: Com


@construct(
    "if {b} then {c0} else {c1}",
    also=[Spelling("if {b} then {c0}", lambda b, c0: If(b, c0, Skip()))],
)
class If(Command):
    b: Bexp
    c0: Com
    c1: Com


@construct("while {b} do {c}")
class While(Command):
    metavariable: ClassVar[str] = "W"
    b: Bexp
    c: Com


@construct(
    "newvar {x} := {a} in {c}",
    like="newvar",
    also=["let {x} := {a} in {c}", Spelling("var {x} := {a} in {c}", like="while")],
)
class Newvar(Command):
    """`newvar x := a in c` runs c with a local variable x."""

    x: str
    a: Aexp
    c: Com


@construct("{c0} ‖ {c1}", like="‖", also=["{c0} || {c1}"])
class Par(Command):
    """`c0 ‖ c1` interleaves the steps of two commands."""

    c0: Com
    c1: Com


Aexp: TypeAlias = Num | Var | Op | NewAexp
Bexp: TypeAlias = Bool | Cmp | Not | And | Or | NewBexp
Com: TypeAlias = Skip | Assign | Seq | If | While | Newvar | Par | NewCom

BuiltIn: TypeAlias = (
    Num | Var | Op | Bool | Cmp | Not | And | Or | Skip | Assign | Seq | If | While | Newvar | Par
)
"""The constructs of this file. All others come from extensions."""

SKIP: Final = Skip()
TRUE: Final = Bool(True)
FALSE: Final = Bool(False)
