"""BTL, for the command line and the checker."""

from typing import Final

from imp_fp.btl import big_step, parser, small_step
from imp_fp.interfaces.language import Language
from imp_fp.interfaces.for_sheets import Declarations, Metavariables

LANGUAGE: Final = Language(
    "btl",
    "BTL",
    parser.parse,
    small_step.RELATION,
    big_step.RELATION,
    parse_all=parser.parse_all,
    unary=True,
    scanner=parser.SCANNER,
    declarations=Declarations(
        "",
        [
            "e ::= true | false | zero | succ(e) | pred(e) | iszero(e) | if(e, e, e)",
            "n ::= zero | succ(n)",
            "v ::= true | false | n",
        ],
        ["small step e → e", "final v", "big step e ⇓ v"],
    ),
    metavariables=Metavariables(
        {
            "e": ["0", "2", "true", "false", "pred 1", "pred 3", "iszero 0", "iszero 1"],
            "n": ["0", "1", "2"],
            "v": ["0", "1", "true", "false"],
        }
    ),
)
