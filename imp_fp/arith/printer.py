"""ARITH's concrete syntax."""

from imp_fp.arith.syntax import Add, Assign, Expr, Int, Mul, Phrase, Var
from imp_fp.core.numerals import show_int
from imp_fp.core.printing import infix, prints
from imp_fp.core.terms import ATOM, Layout

ASSIGNMENT, SUM, PRODUCT = range(3)


@prints(Phrase)
def layout(e: Expr) -> Layout:
    match e:
        case Var(x):
            return ATOM, (x,)
        case Int(n):
            return ATOM, (show_int(n),)
        case Add(e1, e2):
            return infix(SUM, e1, "+", e2)
        case Mul(e1, e2):
            return infix(PRODUCT, e1, "×", e2)
        case Assign(x, e1, e2):
            return ASSIGNMENT, (x, " := ", (e1, SUM), "; ", e2)
