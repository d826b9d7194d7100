"""IMP's small steps: ⟨c, σ⟩ → ⟨c', σ'⟩.

    classic  terminal  variation1  variation2  nielson  nipkow    commands, a file for each style
    expressions  right_to_left  short_circuit  sequential         expressions
    newvar  interleaving                                          what every style adds

Where a step above the line aborts, the conclusion aborts by the rule's name plus Abort: OpLAbort,
OpRAbort, CmpLAbort, CmpRAbort, NotBAbort, AndLAbort, AndRAbort, OrLAbort, OrRAbort, AssignAAbort,
SeqCAbort, IfBAbort, NewvarAAbort, NewvarCAbort, ParLAbort, ParRAbort. That is said once, in
`imp_fp.core.small.rules.Under.conclude`.
"""

from collections.abc import Callable
from typing import Any, TypeAlias

from returns.maybe import Maybe

from imp_fp.core.small.rules import Rule
from imp_fp.core.store import Store
from imp_fp.core.terms import Term
from imp_fp.imp.semantics import Semantics
from imp_fp.imp.small_step import (
    classic, expressions, interleaving, newvar, nielson, nipkow, right_to_left, sequential,
    short_circuit, terminal, variation1, variation2,
)  # fmt: skip
from imp_fp.imp.syntax import (
    And, Assign, Bool, BuiltIn, Cmp, If, Newvar, Not, Num, Op, Or, Par, Seq, Skip, Var, While,
)  # fmt: skip


Rules: TypeAlias = Callable[[Any, Store, Semantics], Maybe[Rule[Term]]]
"""Any: each function takes its own classes of term, and is given no others."""


def rules_for(t: BuiltIn, semantics: Semantics) -> Rules:
    """The rules for a term, from the file that the settings pick. It is asked once for a class."""
    match t:
        case Seq() | Assign() | If() | While() | Skip():
            match semantics.style:
                case "classic":
                    return classic.rules
                case "terminal":
                    return terminal.rules
                case "variation1":
                    return variation1.rules
                case "variation2":
                    return variation2.rules
                case "nielson":
                    return nielson.rules
                case "nipkow":
                    return nipkow.rules

        case Op() if semantics.order == "right":
            return right_to_left.arithmetic
        case Op() | Var() | Num():
            return expressions.arithmetic

        case Cmp() if semantics.order == "right":
            return right_to_left.comparison
        case Cmp():
            return expressions.comparison

        case And() | Or() if semantics.booleans == "short-circuit":
            return short_circuit.rules
        case And() | Or() if semantics.booleans == "sequential":
            return sequential.rules
        case And() | Or() if semantics.order == "right":
            return right_to_left.boolean
        case And() | Or() | Not() | Bool():
            return expressions.boolean

        case Newvar() if semantics.newvar == "naive":
            return newvar.naive
        case Newvar():
            return newvar.fink

        case Par():
            return interleaving.rules


def rules(t: BuiltIn, σ: Store, semantics: Semantics) -> Maybe[Rule[Term]]:
    """The rule that fits a term, with no extension."""
    return rules_for(t, semantics)(t, σ, semantics)


def files(semantics: Semantics) -> list[str]:
    """Where those rules are drawn. A later file's rule replaces one of its name."""
    right = ["right_to_left"] * (semantics.order == "right")
    connectives = [semantics.booleans.replace("-", "_")] * (semantics.booleans != "strict")
    return [
        semantics.style,
        "expressions",
        *right,
        *connectives,
        "newvar",
        "interleaving",
        "at_once",
    ]
