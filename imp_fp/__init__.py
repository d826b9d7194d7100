"""The operational semantics that programming-language courses teach, as a library that runs.

These names are IMP's. `imp_fp.arith`, `.btl`, `.bipl`, `.bfpl` and `.lam` offer the same.

>>> start = Config(parse("a := 1; while x > 0 do (a := a * x; x := x - 1)").unwrap(), Store(x=3))
>>> eval_big(start)
<Some: {a ↦ 6, x ↦ 0}>
"""

from imp_fp.checking.report import Finding, Report, Shown
from imp_fp.core import (
    ABORT, HALT, Abort, Aborted, Config, Context, Derivation, Diverges, Done, Edge, Graph, Halt,
    Judgement, Outcome, OutOfFuel, Store, Stuck, Term, Trace, Unfinished,
)  # fmt: skip
from imp_fp.extended import IMP as _IMP
from imp_fp.extended import Extended, extend
from imp_fp.imp.analysis.equivalence import Difference
from imp_fp.imp.door.courses import Course, course
from imp_fp.imp.semantics import Semantics
from imp_fp.imp.syntax import (
    Aexp, And, Assign, Bexp, Bool, Cmp, Com, If, Newvar, Not, Num, Op, Or, Par, Seq, Skip, Var,
    While,
)  # fmt: skip
from imp_fp.own import OwnLanguage
from imp_fp.reading.errors import ParseError
from imp_fp.sheets import RuleSheet, Schema

parse = _IMP.parse
parse_aexp = _IMP.parse_aexp
parse_bexp = _IMP.parse_bexp
load = _IMP.load
step = _IMP.step
successors = _IMP.successors
trace = _IMP.trace
run_star = _IMP.run_star
explore = _IMP.explore
decompose = _IMP.decompose
plug = _IMP.plug
eval_big = _IMP.eval_big
eval_result = _IMP.eval_result
denote = _IMP.denote
derive_step = _IMP.derive_step
derive_star = _IMP.derive_star
derive_big = _IMP.derive_big
compare = _IMP.compare
find_difference = _IMP.find_difference
rule_sheet = _IMP.rule_sheet
render = _IMP.render
check_trace = _IMP.check_trace
check_derivation = _IMP.check_derivation

__version__ = "0.1.0"

__all__ = [
    "ABORT", "HALT", "Abort", "Aborted", "Aexp", "And", "Assign", "Bexp", "Bool", "Cmp", "Com",
    "Config", "Context", "Course", "Derivation", "Difference", "Diverges", "Done", "Edge",
    "Extended", "Finding", "Graph", "Halt", "If", "Judgement", "Newvar", "Not", "Num", "Op", "Or",
    "OutOfFuel", "Outcome", "OwnLanguage", "Par", "ParseError", "Report", "RuleSheet", "Schema",
    "Semantics", "Seq", "Shown", "Skip", "Store", "Stuck", "Term", "Trace", "Unfinished", "Var",
    "While", "check_derivation", "check_trace", "compare", "course", "decompose", "denote",
    "derive_big", "derive_star", "derive_step", "eval_big", "eval_result", "explore", "extend",
    "find_difference", "load", "parse", "parse_aexp", "parse_bexp", "plug", "render", "rule_sheet",
    "run_star", "step", "successors", "trace",
]  # fmt: skip
