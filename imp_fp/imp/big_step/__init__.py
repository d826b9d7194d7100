"""⟨a, σ⟩ ⇓ n,  ⟨b, σ⟩ ⇓ t,  ⟨c, σ⟩ ⇓ σ'.

`v = yield t, σ` is the premise ⟨t, σ⟩ ⇓ v. Where a premise aborts, the core concludes by
B-OpAbort, B-CmpAbort, B-NotAbort, B-AndAbort, B-OrAbort, B-AssignAbort, B-SeqAbort, B-IfAbort,
B-WhileAbort or B-NewvarAbort.
"""

from collections.abc import Callable
from typing import Any, TypeAlias

from imp_fp.core.big.rules import Conclusion, Proof
from imp_fp.core.store import Store
from imp_fp.imp.big_step import commands, expressions, newvar, right_to_left, short_circuit
from imp_fp.imp.semantics import Semantics
from imp_fp.imp.syntax import (
    And, Assign, Bool, Cmp, If, Newvar, Not, Num, Op, Or, Par, Seq, Skip, Var, While,
)  # fmt: skip

BigRules: TypeAlias = Callable[[Any, Store, Semantics], Proof[object] | Conclusion[object]]
"""Any: each function takes its own classes of term, and is given no others."""


def rules_for(semantics: Semantics) -> dict[type, BigRules]:
    """Each constructor's rules. `test_no_relation_forgets_a_constructor` holds it to the syntax."""
    order = expressions if semantics.order == "left" else right_to_left
    connectives = order.operation if semantics.booleans == "strict" else short_circuit.rules
    return {
        **dict.fromkeys((Num, Var, Bool), expressions.atom),
        **dict.fromkeys((Op, Cmp), order.operation),
        Not: expressions.operation,
        **dict.fromkeys((And, Or), connectives),
        **dict.fromkeys((Skip, Assign, Seq, If, While, Par), commands.rules),
        Newvar: newvar.fink if semantics.newvar == "fink" else newvar.naive,
    }


def files(semantics: Semantics) -> list[str]:
    """Where those rules are drawn. A later file's rule replaces one of its name."""
    right = ["right_to_left"] * (semantics.order == "right")
    connectives = ["short_circuit"] * (semantics.booleans != "strict")
    return ["expressions", *right, *connectives, "commands", "newvar"]
