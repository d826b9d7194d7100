"""BIPL's concrete syntax, which is C's."""

from imp_fp.bipl.syntax import (
    Assign, Binary, BoolConst, Expr, If, IntConst, Phrase, Seq, Skip, Stmt, Unary, Var, While,
)  # fmt: skip
from imp_fp.core.numerals import show_value
from imp_fp.core.printing import prints
from imp_fp.core.terms import ATOM, Layout
from imp_fp.core.values import binary_layout, unary_layout

LIST = 0


@prints(Phrase)
def layout(t: Expr | Stmt) -> Layout:
    match t:
        case IntConst(v) | BoolConst(v):
            return ATOM, (show_value(v),)
        case Var(x):
            return ATOM, (x,)
        case Unary(sign, e):
            return unary_layout(sign, e)
        case Binary(op, e1, e2):
            return binary_layout(op, e1, e2)
        case Skip():
            return ATOM, ("skip;",)
        case Assign(x, e):
            return ATOM, (x, " = ", e, ";")
        case Seq(s1, s2):
            return LIST, ((s1, ATOM), " ", s2)
        case If(e, s1, s2):
            return ATOM, ("if (", e, ") ", (s1, ATOM), " else ", (s2, ATOM))
        case While(e, s):
            return ATOM, ("while (", e, ") ", (s, ATOM))
