"""Nielson and Nielson's style: Variation I, but `while` unfolds to `if`."""

from returns.maybe import Maybe

from imp_fp.core.small.rules import Rule
from imp_fp.core.store import Store
from imp_fp.imp.semantics import Semantics
from imp_fp.imp.small_step import classic, variation1
from imp_fp.imp.syntax import Assign, Com, If, Seq, Skip, While


def rules(c: Skip | Assign | Seq | If | While, σ: Store, semantics: Semantics) -> Maybe[Rule[Com]]:
    match c:
        # Skip, Assign, SeqC, SeqDone, IfT, IfF: see variation1.py
        case Skip() | Assign() | Seq() | If():
            return variation1.rules(c, σ, semantics)

        # While: see classic.py
        case While():
            return classic.rules(c, σ, semantics)
