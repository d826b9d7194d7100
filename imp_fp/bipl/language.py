"""BIPL, for the command line and the checker."""

from typing import Final

from imp_fp.bipl import big_step, parser, small_step
from imp_fp.core.store import Store
from imp_fp.interfaces.language import Language
from imp_fp.interfaces.for_sheets import Metavariables

LANGUAGE: Final = Language(
    "bipl",
    "BIPL",
    parser.parse,
    small_step.RELATION,
    big_step.RELATION,
    results=("store", "value"),
    phrases=(parser.parse_expr,),
    booleans=True,
    placeholder="{} = 0;",
    scanner=parser.SCANNER,
    beyond_rules_files="its rules are in abstract syntax, and its programs group with braces",
    metavariables=Metavariables(
        {
            "s": ["skip;", "x = x - 1;", "y = 5; x = 0;", "if (x > y) x = y;"],
            "e": ["2", "x", "y - 3", "true", "x > 0", "y < x"],
            "v": ["0", "3", "7", "true", "false"],
            "x": ["x", "y"],
            "op": ["-", "!", "*", "<", "&&"],
        },
        {"m": [Store(x=1, y=4), Store(x=0, y=2), Store(x=3, y=0)]},
    ),
)
