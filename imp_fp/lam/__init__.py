"""The untyped lambda calculus.

>>> print(run_star(parse("(λf. λx. f (f x)) (λy. y) z").unwrap()))
done in 4 steps: z
"""

from imp_fp.checking.checker import Checker
from imp_fp.core.small.context import plug
from imp_fp.lam import big_step, printer  # noqa: F401  # printer gives terms their str
from imp_fp.lam.alpha import alpha_eq
from imp_fp.lam.language import LANGUAGE, rule_sheet
from imp_fp.lam.operations import (
    decompose,
    derive_star,
    derive_step,
    explore,
    run_star,
    successors,
    trace,
)
from imp_fp.lam.parser import load, parse, parse_all
from imp_fp.lam.small_step import Strategy, step
from imp_fp.lam.substitution import substitute
from imp_fp.lam.syntax import App, Expr, Lam, Var, free_variables

eval_big = big_step.RELATION.eval_big
eval_result = big_step.RELATION.eval_result
derive_big = big_step.RELATION.derive_big
check_trace = Checker[Strategy](LANGUAGE).check_trace
check_derivation = Checker[Strategy](LANGUAGE).check_derivation

__all__ = [
    "App", "Expr", "Lam", "Strategy", "Var", "alpha_eq", "check_derivation", "check_trace",
    "decompose", "derive_big", "derive_star", "derive_step", "eval_big", "eval_result", "explore",
    "free_variables", "load", "parse", "parse_all", "plug", "rule_sheet", "run_star", "step",
    "substitute", "successors", "trace",
]  # fmt: skip
