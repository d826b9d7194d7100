"""ARITH: arithmetic expressions that can assign to variables.

>>> from imp_fp import Config
>>> eval_big(Config(parse("foo := 6 + 1; 2 × 3 × foo").unwrap())).unwrap()
(42, Store(foo=7))
"""

from imp_fp.arith import big_step, printer, small_step  # noqa: F401  # printer gives terms their str
from imp_fp.arith.language import LANGUAGE
from imp_fp.arith.parser import load, parse
from imp_fp.arith.small_step import step
from imp_fp.arith.syntax import Add, Assign, Expr, Int, Mul, Var
from imp_fp.checking.checker import Checker
from imp_fp.core.small.context import plug

trace = small_step.RELATION.trace
run_star = small_step.RELATION.run_star
derive_step = small_step.RELATION.derive_step
derive_star = small_step.RELATION.derive_star
successors = small_step.RELATION.successors
decompose = small_step.RELATION.decompose
explore = small_step.RELATION.explore
eval_big = big_step.RELATION.eval_big
eval_result = big_step.RELATION.eval_result
derive_big = big_step.RELATION.derive_big
check_trace = Checker[None](LANGUAGE).check_trace
check_derivation = Checker[None](LANGUAGE).check_derivation
rule_sheet = LANGUAGE.rule_sheet

__all__ = [
    "Add", "Assign", "Expr", "Int", "Mul", "Var", "check_derivation", "check_trace", "decompose",
    "derive_big", "derive_star", "derive_step", "eval_big", "eval_result", "explore", "load",
    "parse", "plug", "rule_sheet", "run_star", "step", "successors", "trace",
]  # fmt: skip
