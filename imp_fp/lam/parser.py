"""The lambda calculus from text."""

from typing import Final

from returns.result import Result

from imp_fp.lam.syntax import App, Expr, Lam, Var
from imp_fp.reading.errors import ParseError, Refusal
from imp_fp.reading.files import Path, load_with, reading
from imp_fp.reading.grammar import Grammar
from imp_fp.reading.mistakes import Mistake
from imp_fp.reading.scanner import Scanner
from imp_fp.reading.spellings import HASKELL_COMMENTS, symbols


def parse(text: str) -> Result[Expr, ParseError]:
    r"""
    >>> parse(r"let first = \x y -> x in first a")
    <Success: (λfirst. first a) (λx. λy. x)>
    """
    return reading(text, lambda text: _GRAMMAR.parse(text, SCANNER.scan(text)))


def load(path: Path) -> Result[Expr, ParseError]:
    """
    >>> load("absent.lam")
    <Failure: absent.lam: there is no such file>
    """
    return load_with(parse, path)


def _diagnose(mistake: Mistake) -> Refusal | None:
    found = mistake.near(0)
    if found.kind in ("NUMBER", "DECIMAL") or found.text in ("+", "-", "*"):
        hint = "encode numbers as Church numerals: 2 is `λf. λx. f (f x)`"
        return Refusal(found.at, f"{found} is not part of the pure lambda calculus", hint)
    if found.kind == "EQUALS":
        return Refusal(found.at, "unexpected `=`", "define names as in `let a = M; b = N in P`")
    if "DOT" in mistake.expected and found.kind != "UNKNOWN":
        return mistake.refuse("an abstraction is written `λx. M`", "`.` after the parameters")
    return None


SCANNER: Final = Scanner(
    symbols("LAMBDA DOT ARROW EQUALS SEMI LPAR RPAR"), {"let": "LET", "in": "IN"}, HASKELL_COMMENTS
)
_GRAMMAR: Final = Grammar(
    "imp_fp.lam",
    {
        "var": lambda x: Var(x.value),
        "lam": lambda x, m: Lam(x.value, m),
        "app": App,
        "let": lambda x, m, p: App(Lam(x.value, p), m),
    },
    {"LAMBDA": "a term"},
    _diagnose,
)
