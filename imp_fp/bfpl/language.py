"""BFPL, for the command line and the checker."""

from typing import Final

from imp_fp.bfpl import big_step, parser, small_step
from imp_fp.bfpl.syntax import Arg, Binary, Function, IntConst, Program
from imp_fp.interfaces.language import Language
from imp_fp.interfaces.for_sheets import Metavariables

_PROGRAM: Final = Program(
    (Function("f", ("x", "y"), Binary("-", Arg("x"), Arg("y"))),), IntConst(0)
)

LANGUAGE: Final = Language(
    "bfpl",
    "BFPL",
    parser.parse,
    small_step.RELATION,
    big_step.RELATION,
    results=("value",),
    definitions=True,
    scanner=parser.SCANNER,
    beyond_rules_files="its rules for calls have `…`, for any number of arguments",
    metavariables=Metavariables(
        {
            "e": ["2", "true", "1 + 4", "f 7 1", "1 < 2", "not true", "if true then 3 else 4"],
            "v": ["0", "3", "7", "true", "false"],
            "op": ["-", "!", "*", "<", "&&"],
        },
        {"fs": [_PROGRAM.functions]},
        {
            "fs ⊢ eᵢ ⇓ vᵢ": "fs ⊢ e₁ ⇓ v₁    fs ⊢ e₂ ⇓ v₂",
            "(f x₁ … xₙ = e) ∈ fs": "true",
            "[v₁/x₁, …, vₙ/xₙ]e": "v₁ - v₂",
            ", …, vᵢ, e, …": ", e",
            ", …, vᵢ, e', …": ", e'",
            ", …, vₙ": ", v₂",
            ", …, eₙ": ", e₂",
        },
    ),
)
