"""BTL's concrete syntax."""

from imp_fp.btl.syntax import FALSE, TRUE, Expr, If, IsZero, Phrase, Pred, Succ, Zero
from imp_fp.core.printing import prints
from imp_fp.core.terms import ATOM, Layout


@prints(Phrase)
def layout(e: Expr) -> Layout:
    name = type(e).__name__.lower()
    match e:
        case TRUE() | FALSE() | Zero():
            return ATOM, (name,)
        case Succ(e1) | Pred(e1) | IsZero(e1):
            return ATOM, (f"{name}(", e1, ")")
        case If(e0, e1, e2):
            return ATOM, ("if(", e0, ", ", e1, ", ", e2, ")")
