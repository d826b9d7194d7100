"""IMP's small steps: ⟨c, σ⟩ → ⟨c', σ'⟩.

    classic  terminal  variation1  variation2     commands, one file for each style
    expressions  right_to_left  short_circuit     expressions
    newvar  interleaving                          what every style adds in its own manner

Where a step above the line aborts, the conclusion aborts by the rule's name plus Abort: OpLAbort,
OpRAbort, CmpLAbort, CmpRAbort, NotBAbort, AndLAbort, AndRAbort, OrLAbort, OrRAbort, AssignAAbort,
SeqCAbort, IfBAbort, NewvarAAbort, NewvarCAbort, ParLAbort, ParRAbort. That is said once, in
`imp_fp.core.rules.Under.conclude`.
"""

from collections.abc import Callable
from functools import cache
from typing import Any, TypeVar

from returns.maybe import Maybe

from imp_fp.core.conditions import why_no_value
from imp_fp.core.config import Config
from imp_fp.core.rules import Rule
from imp_fp.core.small_step import SmallStep
from imp_fp.core.store import Store
from imp_fp.core.terms import Term
from imp_fp.imp import big_step
from imp_fp.imp.semantics import DEFAULT, Semantics
from imp_fp.imp.small_step import (
    classic, expressions, interleaving, newvar, right_to_left, short_circuit, terminal, variation1,
    variation2,
)  # fmt: skip
from imp_fp.imp.syntax import (
    Aexp, And, Assign, Bexp, Bool, Cmp, Com, If, Newvar, Not, Num, Op, Or, Par, Seq, Skip, Var,
    While,
)  # fmt: skip

P = TypeVar("P", Com, Aexp, Bexp, Term)
"""A step keeps a term's sort."""


def step(config: Config[P], semantics: Semantics = DEFAULT) -> Maybe[Config[P]]:
    """`step :: Config -> Maybe Config`. `Nothing` where the run is finished, aborted or stuck.

    >>> from imp_fp import Store, parse
    >>> step(Config(parse("x := x + 1").unwrap(), Store(x=3)))
    <Some: ⟨x := 3 + 1, {x ↦ 3}⟩>
    >>> step(Config(Skip()))
    <Nothing>
    """
    return (_DEFAULT if semantics is DEFAULT else relation(semantics)).step(config)


STYLES = {
    "classic": classic,
    "terminal": terminal,
    "variation1": variation1,
    "variation2": variation2,
}


@cache
def relation(semantics: Semantics) -> SmallStep[Config[Any]]:  # Any: it serves every sort
    """The rules that `semantics` picks, joined into one relation."""
    order = expressions if semantics.order == "left" else right_to_left
    strict = semantics.booleans == "strict"
    # Any: each function takes its own classes of term, and the table gives it no others
    rules_for: dict[type, Callable[[Any, Store, Semantics], Maybe[Rule[Term]]]] = {
        Num: expressions.arithmetic,
        Var: expressions.arithmetic,
        Op: order.arithmetic,
        Cmp: order.comparison,
        Bool: expressions.boolean,
        Not: expressions.boolean,
        And: order.boolean if strict else short_circuit.rules,
        Or: order.boolean if strict else short_circuit.rules,
        **dict.fromkeys((Skip, Assign, Seq, If, While), STYLES[semantics.style].rules),
        Newvar: newvar.fink if semantics.newvar == "fink" else newvar.naive,
        Par: interleaving.rules,
    }

    def finished(t: Term) -> bool:
        return isinstance(t, Num | Bool | Skip)

    def why_stuck(t: Term, σ: Store) -> str:
        return why_no_value(big_step.relation(semantics).rules, t, σ)

    return SmallStep.of_configs(
        lambda t, σ: rules_for[type(t)](t, σ, semantics), finished, why_stuck, keeps_place=True
    )


_DEFAULT = relation(DEFAULT)
