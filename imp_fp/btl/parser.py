"""BTL from text."""

from typing import Final

from returns.result import Result

from imp_fp.btl.syntax import FALSE, TRUE, Expr, If, IsZero, Pred, Succ, Zero
from imp_fp.reading.errors import ParseError, Refusal
from imp_fp.reading.files import Path, load_with, reading
from imp_fp.reading.grammar import Grammar
from imp_fp.reading.mistakes import Mistake
from imp_fp.reading.scanner import Scanner
from imp_fp.reading.spellings import C_COMMENTS, HASKELL_COMMENTS, symbols, words


def parse(text: str) -> Result[Expr, ParseError]:
    """
    >>> parse("if iszero 0 then succ 0 else 0")
    <Success: if(iszero(zero), succ(zero), zero)>
    """
    return reading(text, _read)


def load(path: Path) -> Result[Expr, ParseError]:
    """
    >>> load("absent.btl")
    <Failure: absent.btl: there is no such file>
    """
    return load_with(parse, path)


def _read(text: str) -> Expr:
    tokens = SCANNER.scan(text)
    for token in tokens:
        if token.text == "0":
            token.kind = "ZERO"
    e: Expr = _GRAMMAR.parse(text, tokens)
    return e


def _diagnose(mistake: Mistake) -> Refusal | None:
    found = mistake.near(0)
    if found.kind == "NUMBER":
        return Refusal(found.at, "BTL's only numeral is 0", "write 2 as `succ(succ(zero))`")
    if found.kind == "NAME":
        hint = "there are no variables; the words are true, false, zero, succ, pred, iszero and if"
        return Refusal(found.at, f"{found} is not part of BTL", hint)
    return None


SCANNER: Final = Scanner(
    symbols("LPAR RPAR COMMA SEMI"),
    words("TRUE FALSE ZERO SUCC PRED ISZERO IF THEN ELSE")
    | dict.fromkeys(("isZero", "IsZero"), "ISZERO"),
    C_COMMENTS + HASKELL_COMMENTS,
)
_GRAMMAR: Final = Grammar(
    "imp_fp.btl",
    {kind.__name__.lower(): kind for kind in (TRUE, FALSE, Zero, Succ, Pred, IsZero, If)},
    {"ZERO": "an expression"},
    _diagnose,
)
