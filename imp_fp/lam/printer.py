"""The lambda calculus's concrete syntax."""

from imp_fp.core.printing import prints
from imp_fp.core.terms import ATOM, Layout
from imp_fp.lam.syntax import App, Expr, Lam, Phrase, Var

ABSTRACTION, APPLICATION = range(2)


@prints(Phrase)
def layout(t: Expr) -> Layout:
    match t:
        case Var(x):
            return ATOM, (x,)
        case Lam(x, m):
            return ABSTRACTION, (f"λ{x}. ", m)
        case App(m, n):
            return APPLICATION, ((m, APPLICATION), " ", (n, ATOM))
