"""IMP from text."""

from typing import Final, Literal, get_args

from returns.result import Failure, Result

from imp_fp.imp import slips
from imp_fp.imp.bodies import Dialect, explicit
from imp_fp.imp.syntax import (
    FALSE, SKIP, TRUE, Aexp, And, Assign, Bexp, Cmp, Com, Comparison, If, Newvar, Not, Num, Op,
    Operator, Or, Par, Seq, Var, While,
)  # fmt: skip
from imp_fp.imp.tokens import SCANNER, expression_end, join_closers, settle_names
from imp_fp.reading.errors import ParseError
from imp_fp.reading.files import Path, load_with, reading
from imp_fp.reading.grammar import Grammar
from imp_fp.reading.scanner import Token, numeral

DIALECTS: Final = get_args(Dialect)


def parse(text: str, dialect: Dialect = "auto") -> Result[Com, ParseError]:
    """Read a command. `dialect` says where an unbracketed body ends.

    >>> parse("WHILE x <> 0 DO x ::= x − 1 END")
    <Success: while x ≠ 0 do x := x - 1>
    >>> parse("while x > 0 do x := x - 1; y := 1", dialect="greedy")
    <Success: while x > 0 do (x := x - 1; y := 1)>
    """
    if dialect not in DIALECTS:
        return Failure(ParseError(f"dialect must be one of {', '.join(DIALECTS)}, not {dialect!r}"))
    return reading(text, lambda text: _read_command(text, dialect))


def parse_aexp(text: str) -> Result[Aexp, ParseError]:
    """Read an arithmetic expression.

    >>> parse_aexp("-x × 2").unwrap()
    Op('*', Op('-', Num(0), Var('x')), Num(2))
    """
    return reading(text, _read_aexp)


def parse_bexp(text: str) -> Result[Bexp, ParseError]:
    """Read a condition.

    >>> parse_bexp("not x == 1 && true")
    <Success: ¬x = 1 ∧ true>
    """
    return reading(text, _read_bexp)


def load(path: Path, dialect: Dialect = "auto") -> Result[Com, ParseError]:
    """Read a command from a file.

    >>> load("absent.imp")
    <Failure: absent.imp: there is no such file>
    """
    return load_with(lambda text: parse(text, dialect), path)


def _read_command(text: str, dialect: Dialect) -> Com:
    tokens = join_closers(SCANNER.scan(text))
    fed = explicit(text, tokens, dialect, settle_names(tokens))
    command: Com = _GRAMMAR.parse(text, tokens, fed)
    return command


def _read_aexp(text: str) -> Aexp:
    a: Aexp = _GRAMMAR.parse(text, _expression(text, "aexp"), start="aexp")
    return a


def _read_bexp(text: str) -> Bexp:
    b: Bexp = _GRAMMAR.parse(text, _expression(text, "bexp"), start="bexp")
    return b


def _expression(text: str, sort: Literal["aexp", "bexp"]) -> list[Token]:
    tokens = SCANNER.scan(text)
    expression_end(tokens, 0, sort, names=())
    return tokens


_OPERATORS: Final[dict[str, Operator]] = {
    "PLUS": "+", "MINUS": "-", "TIMES": "*", "DIVIDE": "/", "MODULO": "%",
}  # fmt: skip
_COMPARISONS: Final[dict[str, Comparison]] = {
    "EQ": "=", "NE": "≠", "LT": "<", "LE": "≤", "GT": ">", "GE": "≥",
}  # fmt: skip

_GRAMMAR: Final = Grammar(
    "imp_fp.imp",
    {
        "same": lambda c: c,
        "skip": lambda: SKIP,
        "assign": lambda x, a: Assign(x.value, a),
        "seq": Seq,
        "par": Par,
        "if": If,
        "while": While,
        "newvar": lambda x, a, c: Newvar(x.value, a, c),
        "true": lambda: TRUE,
        "false": lambda: FALSE,
        "cmp": lambda a1, op, a2: Cmp(_COMPARISONS[op.type], a1, a2),
        "not": Not,
        "and": And,
        "or": Or,
        "num": lambda n: Num(numeral(n.value)),
        "negative": lambda _, n: Num(-numeral(n.value)),
        "minus": lambda _, a: Op("-", Num(0), a),
        "var": lambda x: Var(x.value),
        "op": lambda a1, op, a2: Op(_OPERATORS[op.type], a1, a2),
    },
    {"SKIP": "a command", "TRUE": "a condition", "NUMBER": "an arithmetic expression"},
    slips.diagnose,
    starts=("program", "aexp", "bexp"),
)
