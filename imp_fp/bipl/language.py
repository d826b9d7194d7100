"""BIPL, for the command line and the checker."""

from typing import Final

from imp_fp.bipl import big_step, parser, small_step
from imp_fp.language import Language

LANGUAGE: Final = Language(
    "bipl",
    "BIPL",
    parser.SCANNER,
    parser.parse,
    small=lambda _: small_step.RELATION,
    big=lambda _: big_step.RELATION,
    stores="values",
    results=("store", "value"),
    phrases=lambda text: (parser.parse(text), parser.parse_expr(text)),
)
