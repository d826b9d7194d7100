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
from typing import Any, Final, TypeAlias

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
    And, Assign, Bool, Cmp, If, Newvar, Not, Num, Op, Or, Par, Seq, Skip, Var, While,
)  # fmt: skip

SmallRules: TypeAlias = Callable[[Any, Store, Semantics], Maybe[Rule[Term]]]
"""Any: each function takes its own classes of term, and is given no others."""

STYLES: Final = {
    "classic": classic,
    "terminal": terminal,
    "variation1": variation1,
    "variation2": variation2,
    "nielson": nielson,
    "nipkow": nipkow,
}


def rules_for(semantics: Semantics) -> dict[type, SmallRules]:
    """Each constructor's rules. `test_no_relation_forgets_a_constructor` holds it to the syntax."""
    order = expressions if semantics.order == "left" else right_to_left
    connectives: dict[str, SmallRules] = {
        "strict": order.boolean,
        "short-circuit": short_circuit.rules,
        "sequential": sequential.rules,
    }
    return {
        Num: expressions.arithmetic,
        Var: expressions.arithmetic,
        Op: order.arithmetic,
        Cmp: order.comparison,
        Bool: expressions.boolean,
        Not: expressions.boolean,
        And: connectives[semantics.booleans],
        Or: connectives[semantics.booleans],
        **dict.fromkeys((Skip, Assign, Seq, If, While), STYLES[semantics.style].rules),
        Newvar: newvar.fink if semantics.newvar == "fink" else newvar.naive,
        Par: interleaving.rules,
    }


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
