"""IMP's concrete syntax, with the fewest brackets that read back as the same term."""

from imp_fp.core.numerals import show_int, show_value
from imp_fp.core.printing import infix, prints
from imp_fp.core.terms import ATOM, Layout, Term
from imp_fp.imp.syntax import (
    Aexp, And, Assign, Bexp, Bool, Cmp, Com, If, Newvar, Not, Num, Op, Or, Par, Phrase, Seq, Skip,
    Var, While,
)  # fmt: skip

LIST, BODY, OR, AND, NOT, CMP, SUM, PRODUCT = range(8)


@prints(Phrase)
def layout(t: Aexp | Bexp | Com) -> Layout:
    match t:
        case Num(n):
            return ATOM, (show_int(n),)
        case Var(x):
            return ATOM, (x,)
        case Op("-", Var("not" | "Not" | "NOT" as x), a2):  # or it reads as the negation of -a2
            return SUM, (f"({x}) - ", (a2, PRODUCT))
        case Op(op, a1, a2):
            return infix(SUM if op in "+-" else PRODUCT, a1, op, a2)
        case Bool(truth):
            return ATOM, (show_value(truth),)
        case Cmp(op, a1, a2):
            return CMP, (a1, f" {op} ", a2)
        case Not(b):
            return NOT, ("¬", (b, NOT))
        case And(b1, b2):
            return infix(AND, b1, "∧", b2)
        case Or(b1, b2):
            return infix(OR, b1, "∨", b2)
        case Skip():
            return ATOM, ("skip",)
        case Assign(x, a):
            return BODY, (x, " := ", a)
        case Seq(c0, c1):
            return LIST, ((c0, BODY), "; ", _rest(t, c1))
        case Par(c0, c1):
            return LIST, ((c0, BODY), " ‖ ", _rest(t, c1))
        case If(b, c0, c1):
            return BODY, ("if ", b, " then ", (c0, BODY), " else ", (c1, BODY))
        case While(b, c):
            return BODY, ("while ", b, " do ", (c, BODY))
        case Newvar(x, a, c):
            return BODY, ("newvar ", x, " := ", a, " in ", (c, BODY))


def _rest(whole: Seq | Par, rest: Term) -> tuple[Term, int]:
    """`;` and `‖` each group to the right, and need brackets beside the other."""
    return rest, LIST if type(rest) is type(whole) else BODY
