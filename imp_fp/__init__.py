"""The operational semantics that programming-language courses teach, as a library that runs.

These names are IMP's. `imp_fp.arith`, `.btl`, `.bipl`, `.bfpl` and `.lam` offer the same.

>>> start = Config(parse("a := 1; while x > 0 do (a := a * x; x := x - 1)").unwrap(), Store(x=3))
>>> eval_big(start)
<Some: {a ↦ 6, x ↦ 0}>
"""

from imp_fp.checking.checker import SemanticsChecker
from imp_fp.checking.report import Finding, Report
from imp_fp.core import (
    ABORT, HALT, Abort, Aborted, Config, Context, Derivation, Diverges, Done, Edge, Graph, Halt,
    Judgement, Outcome, OutOfFuel, Store, Stuck, Term, Trace, Unfinished,
)  # fmt: skip
from imp_fp.imp.comparison import compare
from imp_fp.imp.denotation import denote
from imp_fp.imp.language import LANGUAGE as _IMP, rule_sheet
from imp_fp.imp.operations import (
    decompose, derive_big, derive_step, eval_big, eval_result, explore, plug, run_star, successors,
    trace,
)  # fmt: skip
from imp_fp.imp.parser import load, parse, parse_aexp, parse_bexp
from imp_fp.imp.semantics import Semantics
from imp_fp.imp.small_step import step
from imp_fp.imp.syntax import (
    Aexp, And, Assign, Bexp, Bool, Cmp, Com, If, Newvar, Not, Num, Op, Or, Par, Seq, Skip, Var,
    While,
)  # fmt: skip
from imp_fp.reading.errors import ParseError
from imp_fp.rendering import render
from imp_fp.sheets import RuleSheet, Schema

check_trace = SemanticsChecker(_IMP).check_trace
check_derivation = SemanticsChecker(_IMP).check_derivation

__version__ = "0.1.0"

__all__ = [
    "ABORT", "HALT", "Abort", "Aborted", "Aexp", "And", "Assign", "Bexp", "Bool", "Cmp", "Com",
    "Config", "Context", "Derivation", "Diverges", "Done", "Edge", "Finding", "Graph", "Halt", "If",
    "Judgement", "Newvar", "Not", "Num", "Op", "Or", "OutOfFuel", "Outcome", "Par", "ParseError",
    "Report", "RuleSheet", "Schema", "Semantics", "Seq", "Skip", "Store", "Stuck", "Term", "Trace",
    "Unfinished", "Var", "While", "check_derivation", "check_trace", "compare", "decompose",
    "denote", "derive_big", "derive_step", "eval_big", "eval_result", "explore", "load", "parse",
    "parse_aexp", "parse_bexp", "plug", "render", "rule_sheet", "run_star", "step", "successors",
    "trace",
]  # fmt: skip
