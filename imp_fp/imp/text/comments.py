"""`--`, `%` and a course's `#` start a comment only where they cannot be an operator."""

from __future__ import annotations

import re
from collections.abc import Container
from typing import Final

from imp_fp.reading.errors import Refusal
from imp_fp.reading.mistakes import ARITHMETIC, COMPARISONS
from imp_fp.reading.scanner import Token

_WANTS_OPERAND: Final = {
    *ARITHMETIC,
    *COMPARISONS,
    "EQUALS",
    "ASSIGN",
    "IF",
    "WHILE",
    "NOT",
    "AND",
    "OR",
}
_OPERAND: Final = r"[-−–(\s]*(?:[0-9]+(?!\w)|[^\W\d][\w'′’]*)[)\s]*"
_EXPRESSION: Final = re.compile(
    rf"{_OPERAND}(?:(?!//|/\*)[-−–+*×·∗⋅⋆/÷%]{_OPERAND})*(?P<then>[^\W\d]\w*|.|$)"
)
_IN_PROSE: Final = frozenset(".:?'\"`")
_LOOKED_AT: Final = 120


class Doubts:
    """Follows the tokens of one text, to know whether an expression is under way."""

    def __init__(self, text: str, keywords: Container[str], in_expression: bool) -> None:
        self._text, self._keywords = text, keywords
        self._seen, self._after = 0, "operator" if in_expression else "command"
        """After a "command", a "word" that starts one, an "operator" or an "operand"."""
        self._brackets: list[bool] = []
        """Whether each open bracket is an expression's."""
        self._in_test = in_expression

    def __call__(self, tokens: list[Token], at: int, opener: str) -> bool:
        """Whether a comment starts here."""
        for token in tokens[self._seen :]:
            self._follow(token)
        self._seen = len(tokens)
        glued = bool(tokens) and tokens[-1].end == at
        if self._after == "command" or not tokens:
            return self._after == "command" or self._rest(at + len(opener)) in ("", "words")
        if opener == "--" and glued and tokens[-1].text[-1] not in "-=":
            return self._after == "operand" and self._rest(at + 2) == "words"
        starts_line = self._text.find("\n", tokens[-1].end, at) >= 0
        rest = self._rest(at + len(opener))
        if opener == "#":
            return (
                starts_line or rest == "words" or not (self._in_test and self._after == "operand")
            )
        if opener == "%" and rest not in ("", "words") and tokens[-1].text.lower() == "not":
            return False  # a variable of that name
        if rest == "words" or (opener == "%" and self._after == "operator"):
            return True
        if opener == "--" and self._after == "word":
            return not re.match(r"-- *(?:[;)}\n]|$)", self._text[at : at + 40]) and rest != "number"
        if not rest:
            return not self._in_brackets and (opener == "--" or starts_line)
        if rest == "number" or (self._after == "operator" and self._text[at + 2 : at + 3] != " "):
            return False
        if opener == "%" and (self._in_brackets or not starts_line or self._hangs(tokens[-1], at)):
            return False
        sign, means = ("`--`", "- -") if opener == "--" else ("`%`", "%")
        raise Refusal(
            at,
            f"{sign} could start a comment here, "
            f"or go on with the {'subtraction' if opener == '--' else 'arithmetic'}",
            f"for a comment write `//`; "
            f"for arithmetic write `{means}` on the line of its left side",
        )

    @property
    def _in_brackets(self) -> bool:
        return bool(self._brackets) and self._brackets[-1]

    def _hangs(self, before: Token, at: int) -> bool:
        """Whether the line is indented under the one before it."""
        above = self._text[before.line_at : before.line_at + _LOOKED_AT]
        return at - self._text.rfind("\n", 0, at) - 1 > len(above) - len(above.lstrip())

    def _rest(self, at: int) -> str:
        """What the rest of the line is: nothing, "words", or led by a "number" or a "name"."""
        line = self._text[at : at + _LOOKED_AT].partition("\n")[0]
        if re.fullmatch(r"[(\s]*(?:(?://|/\*|#).*)?", line):
            return ""
        if (found := _EXPRESSION.match(line)) is None:
            return "words" if not re.match(r"[-−–(\s]*(?:/\*|//)|-?\s*$", line) else ""
        then, whole = found["then"], found.end() < _LOOKED_AT
        if whole and (
            then in _IN_PROSE or (then[:1].isalnum() and then.lower() not in self._keywords)
        ):
            return "words"
        return "number" if re.match(r"[-\s]*[0-9]|\s*\(", line) else "name"

    def _follow(self, token: Token) -> None:
        kind, expected = token.kind, self._after in ("operator", "word")
        if kind in ("IF", "WHILE") or token.text.lower() in ("until", "assert"):
            self._in_test = True
        elif kind in ("THEN", "DO", "SEMI", "LBRACE", "ASSIGN"):
            self._in_test = False
        if kind == "LPAR":
            is_call = self._after == "operand" and self._text[token.at - 1].isalpha()
            self._brackets.append(expected := expected or is_call)
            self._after = "operator" if expected else "command"
        elif kind == "RPAR":
            self._after = "operand" if self._brackets and self._brackets.pop() else "command"
        elif kind == "NUMBER" or (
            self._after == "operator" and token.text[0].isalpha() and kind != "NOT"
        ):
            self._after = "operand"
        elif kind in _WANTS_OPERAND or token.text == "[":
            self._after = "operator"
        elif kind == "NAME":
            is_operand = self._after == "word" and not token.first
            self._after = "operand" if is_operand else "word"
        else:
            self._after = "command"
