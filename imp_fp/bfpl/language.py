"""BFPL, for the command line and the checker."""

from typing import Final

from imp_fp.bfpl import big_step, parser, small_step
from imp_fp.language import Language

LANGUAGE: Final = Language(
    "bfpl",
    "BFPL",
    parser.SCANNER,
    parser.parse,
    small=lambda _: small_step.RELATION,
    big=lambda _: big_step.RELATION,
    results=("value",),
    definitions=True,
)
