"""BFPL's concrete syntax, which is Haskell's, with infix operators."""

from imp_fp.bfpl.syntax import (
    Apply, Arg, Binary, BoolConst, Expr, Function, If, IntConst, Phrase, Program, Unary,
)  # fmt: skip
from imp_fp.core.numerals import show_int, show_value
from imp_fp.core.printing import prints, separated
from imp_fp.core.terms import ATOM, Layout
from imp_fp.core.values import UNARY, binary_layout, unary_layout

CONDITIONAL, APPLICATION = 0, UNARY + 1


@prints(Phrase)
def layout(t: Expr | Function | Program) -> Layout:
    match t:
        case IntConst(n):
            return ATOM if n >= 0 else UNARY, (show_int(n),)
        case BoolConst(truth):
            return ATOM, (show_value(truth),)
        case Arg(x):
            return ATOM, (x,)
        case If(e0, e1, e2):
            return CONDITIONAL, ("if ", e0, " then ", e1, " else ", e2)
        case Unary(sign, e):
            return unary_layout("not " if sign == "!" else sign, e)
        case Binary(op, e1, e2):
            return binary_layout(op, e1, e2)
        case Apply(f, arguments):
            parts = separated(" ", [f, *((argument, ATOM) for argument in arguments)])
            return APPLICATION if arguments else ATOM, parts
        case Function(name, parameters, body, signature):
            declared = f"{name} :: {' -> '.join(signature)}\n" if signature else ""
            return ATOM, (declared, " ".join([name, *parameters]), " = ", body)
        case Program(functions, main):
            return ATOM, (*separated("\n", [*functions, "main = print $ "]), main)
