"""IMP's tokens: deciding, by where it stands, what a word or a symbol with two meanings is.

Only a few words are reserved. `end`, `par` or `TRUE` is a name wherever only a name makes sense,
`=` assigns or compares, and `||` joins conditions or commands.
"""

from collections.abc import Collection
from typing import Final, Literal

from imp_fp.reading.mistakes import ARITHMETIC, COMPARISONS
from imp_fp.reading.scanner import Scanner, Token
from imp_fp.reading.spellings import C_COMMENTS, symbols, words

SCANNER: Final = Scanner(
    symbols(
        "ASSIGN SEMI COMMA LPAR RPAR LBRACE RBRACE PLUS MINUS TIMES DIVIDE MODULO"
        " EQUALS EQ NE LT LE GT GE NOT AND OR PAR"
    ),
    words("SKIP IF THEN ELSE WHILE DO NEWVAR IN TRUE FALSE NOT AND OR PAR INT BEGIN END OD FI"),
    C_COMMENTS,
)
RESERVED: Final = {"skip", "if", "then", "else", "while", "do", "true", "false", "newvar"}

_ON_NUMBERS: Final = ARITHMETIC | COMPARISONS | {"EQUALS"}


def settle_expressions(tokens: list[Token], names: Collection[str]) -> dict[int, int]:
    """Settle every expression of a program. Maps where each starts to where it ends."""
    ends, i = {}, 0
    while i < len(tokens):
        kind, i = tokens[i].kind, i + 1
        if kind in ("IF", "WHILE", "ASSIGN", "EQUALS"):
            sort: Literal["aexp", "bexp"] = "bexp" if kind in ("IF", "WHILE") else "aexp"
            ends[i] = expression_end(tokens, i, sort, names)
            i = ends[i]
    return ends


def expression_end(
    tokens: list[Token], i: int, sort: Literal["aexp", "bexp"], names: Collection[str]
) -> int:
    """Settle the tokens of the expression that starts at `i`, and say where it ends.

    `names` are those that the program assigns to.
    """
    depth, wants_operand = 0, True
    while True:
        token = tokens[i]
        kind = token.kind
        if wants_operand:
            if is_soft(token) and _is_name(tokens, i, sort, names):
                kind = token.kind = "NAME"
            if kind in ("NAME", "NUMBER", "TRUE", "FALSE"):
                wants_operand = False
            elif kind == "LPAR":
                depth += 1
            elif kind not in ("MINUS", "NOT"):
                return i
        elif kind == "RPAR" and depth:
            depth -= 1
        elif kind in _ON_NUMBERS:
            token.kind, wants_operand = "EQ" if kind == "EQUALS" else kind, True
        elif kind in ("AND", "OR") and (sort == "bexp" or depth):
            wants_operand = True
        else:
            return i
        i += 1


def settle_names(tokens: list[Token]) -> set[str]:
    """Make a name of each word that is assigned to or declared, and give all such names."""
    names = set()
    declaring = in_condition = False
    for before, token, after in zip([tokens[-1], *tokens], tokens, tokens[1:], strict=False):
        if token.kind == "NAME" or is_soft(token):
            declared = declaring and before.kind in ("INT", "COMMA")
            # In a condition `=` compares, and `expression_end` decides about the word before it.
            if declared or after.kind == "ASSIGN" or (after.kind == "EQUALS" and not in_condition):
                token.kind = "NAME"
                names.add(token.text)
        operand = before.kind in _ON_NUMBERS or before.kind == "ASSIGN"
        if token.kind == "INT" and not operand and not in_condition:
            declaring = True
        elif token.kind == "SEMI" or (token.first and before.kind != "COMMA"):
            declaring = False
        if token.kind in ("IF", "WHILE") and not operand:
            in_condition = True
        elif token.kind in ("THEN", "DO", "LBRACE", "BEGIN", "SEMI") or (
            token.kind == "LPAR" and before.kind in ("RPAR", "NAME", "NUMBER", "TRUE", "FALSE")
        ):
            in_condition = False
    return names


def join_closers(tokens: list[Token]) -> list[Token]:
    """`end while` and `end if`, at the end of a command, are one closing keyword."""
    joined: list[Token] = []
    for i, token in enumerate(tokens):
        if token.kind in ("IF", "WHILE") and not token.first and tokens[i - 1].kind == "END":
            after = tokens[i + 1]
            if after.first or after.kind in ("SEMI", "EOF"):
                joined[-1].kind = "FI" if token.kind == "IF" else "OD"
                continue
        joined.append(token)
    return joined


def is_soft(token: Token) -> bool:
    """Whether a keyword can also be a name."""
    return token.kind != "NAME" and token.text[:1].isalpha() and token.text not in RESERVED


def _is_name(tokens: list[Token], i: int, sort: str, names: Collection[str]) -> bool:
    """Whether a soft keyword, where an operand is wanted, is a variable."""
    token, after = tokens[i], tokens[i + 1]
    if token.kind not in ("TRUE", "FALSE", "NOT"):
        return True
    if token.kind == "NOT":
        starts_operand = after.kind in ("NUMBER", "LPAR", "MINUS", "NOT", "TRUE", "FALSE", "NAME")
        if sort == "aexp" or tokens[i - 1].kind in _ON_NUMBERS:
            return after.kind == "MINUS" or after.first or not starts_operand
        return not (starts_operand or (is_soft(after) and after.kind not in ("AND", "OR")))
    left, right = i - 1, i + 1
    while tokens[left].kind == "LPAR" and tokens[right].kind == "RPAR":
        left, right = left - 1, right + 1
    number = sort == "aexp" or tokens[left].kind in _ON_NUMBERS or tokens[right].kind in _ON_NUMBERS
    return number and token.text in names
