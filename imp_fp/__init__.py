"""The operational semantics that programming-language courses teach, as a library that runs.

This module is about IMP. The modules `imp_fp.arith`, `imp_fp.btl`, `imp_fp.bipl`, `imp_fp.bfpl` and
`imp_fp.lam` have the same functions for the other languages. To read the source, start with
`imp_fp.literal`, which has the three main functions as a lecture writes them.

>>> from imp_fp import Config, Store, eval_big, parse
>>> eval_big(Config(parse("y := x * x").unwrap(), Store(x=3)))
<Some: {x ↦ 3, y ↦ 9}>
"""

from importlib import import_module
from typing import TYPE_CHECKING

from imp_fp.core import (
    ABORT, HALT, Abort, Aborted, Config, Context, Derivation, Diverges, Done, Edge, End, Graph,
    Halt, Judgement, Outcome, OutOfFuel, Store, Stuck, Term, Trace, Unfinished,
)  # fmt: skip
from imp_fp.core.display import Displayed
from imp_fp.core.first_use import on_first_use
from imp_fp.core.old_names import keep_old_names
from imp_fp.core.sheets import RuleSheet, Schema
from imp_fp.imp import (
    Extended, check_derivation, check_trace, course, extend, load, parse, parse_aexp, parse_bexp,
    render, rule_sheet,
)  # fmt: skip
from imp_fp.imp.courses import Course
from imp_fp.imp.operations import (
    compare, decompose, denote, derive_big, derive_star, derive_step, eval_big, eval_result,
    explore, find_difference, plug, run_star, step, successors, trace,
)  # fmt: skip
from imp_fp.imp.semantics import Semantics
from imp_fp.imp.syntax import (
    Aexp, And, Assign, Bexp, Bool, Cmp, Com, If, Newvar, Not, Num, Op, Or, Par, Seq, Skip, Var,
    While,
)  # fmt: skip
from imp_fp.parsing.errors import ParseError

if TYPE_CHECKING:
    from imp_fp import arith, bfpl, bipl, btl, extension, lam, literal  # noqa: F401
    from imp_fp.assignments.assignment import Assignment
    from imp_fp.assignments.grading import ExerciseGrade, Grade
    from imp_fp.assignments.loading import assignment
    from imp_fp.checking.own import OwnLanguage
    from imp_fp.checking.report import Finding, Report, Shown, Unchecked
    from imp_fp.imp.counterexamples.equivalence import Difference
    from imp_fp.rules.comparison import RulesComparison, compare_rules
    from imp_fp.rules.functions import RulesLanguage, load_rules, parse_rules
    from imp_fp.rules.nodes import Node
else:
    on_first_use(
        globals(),
        **{
            name: f"imp_fp.{name}"
            for name in ("arith", "bfpl", "bipl", "btl", "extension", "lam", "literal")
        },
        Assignment="imp_fp.assignments.assignment",
        ExerciseGrade="imp_fp.assignments.grading",
        Grade="imp_fp.assignments.grading",
        assignment="imp_fp.assignments.loading",
        OwnLanguage="imp_fp.checking.own",
        Finding="imp_fp.checking.report",
        Report="imp_fp.checking.report",
        Shown="imp_fp.checking.report",
        Unchecked="imp_fp.checking.report",
        Difference="imp_fp.imp.counterexamples.equivalence",
        RulesLanguage="imp_fp.rules.functions",
        load_rules="imp_fp.rules.functions",
        parse_rules="imp_fp.rules.functions",
        RulesComparison="imp_fp.rules.comparison",
        compare_rules="imp_fp.rules.comparison",
        Node="imp_fp.rules.nodes",
    )

Displayed.as_html = lambda thing: import_module("imp_fp.rendering.notebook").display(thing)
keep_old_names()

__version__ = "0.2.0"

__all__ = [
    "ABORT",
    "HALT",
    "Abort",
    "Aborted",
    "Aexp",
    "And",
    "Assign",
    "Assignment",
    "Bexp",
    "Bool",
    "Cmp",
    "Com",
    "Config",
    "Context",
    "Course",
    "Derivation",
    "Difference",
    "Diverges",
    "Done",
    "Edge",
    "End",
    "ExerciseGrade",
    "Extended",
    "Finding",
    "Grade",
    "Graph",
    "Halt",
    "If",
    "Judgement",
    "Newvar",
    "Node",
    "Not",
    "Num",
    "Op",
    "Or",
    "OutOfFuel",
    "Outcome",
    "OwnLanguage",
    "Par",
    "ParseError",
    "Report",
    "RuleSheet",
    "RulesComparison",
    "RulesLanguage",
    "Schema",
    "Semantics",
    "Seq",
    "Shown",
    "Skip",
    "Store",
    "Stuck",
    "Term",
    "Trace",
    "Unchecked",
    "Unfinished",
    "Var",
    "While",
    "assignment",
    "check_derivation",
    "check_trace",
    "compare",
    "compare_rules",
    "course",
    "decompose",
    "denote",
    "derive_big",
    "derive_star",
    "derive_step",
    "eval_big",
    "eval_result",
    "explore",
    "extend",
    "find_difference",
    "load",
    "load_rules",
    "parse",
    "parse_aexp",
    "parse_bexp",
    "parse_rules",
    "plug",
    "render",
    "rule_sheet",
    "run_star",
    "step",
    "successors",
    "trace",
]  # fmt: skip
