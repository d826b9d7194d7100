"""The strings of a TOML file as they were typed, for what its parser does not tell."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Final

BACKSLASHES: Final = "a backslash stands for itself only in single quotes, as in '\\x. x'"

_STRING: Final = re.compile(
    r'#.*|(?P<long>"""(?:[^\\]|\\[\s\S]?)*?(?:"{3,5}|(?P<open>\Z))'
    r"|'''[\s\S]*?(?:'{3,5}|(?P<open_literal>\Z)))"
    r"""|"(?:[^"\\\n]|\\.)*"?|'[^'\n]*'?"""
)
_ESCAPE: Final = re.compile(r"\\(?:[btnfr][A-Za-z]*|.)")
_MEANINGS: Final = {
    "b": "a backspace", "t": "a tab", "n": "a line break", "f": "a page break", "r": "a line break",
}  # fmt: skip
_LATEX: Final = re.compile(
    r"\\(?:[bfr][A-Za-z]+"
    r"|t(?:o|op|t|tt|au|an|ag|imes|heta|ilde|iny|frac|rue|herefore|ext\w*|riangle\w*|wohead\w+)"
    r"|n(?:e|eg|eq|i|u|ot|otin|abla|mid|eg\w+space|ew(?:line|page|command)|o(?:indent|number|tag)"
    r"|[lg]eq\w*|less|gtr|sim|cong|equiv|exists|subseteq|v[dD]ash|\w+arrow))"
)
"""A tab or a line break may well be meant before a word. The other three never are."""


def escapes(text: str) -> Iterator[tuple[int, re.Match[str]]]:
    """Each one that makes a control character, with where its string starts."""
    for string in _STRING.finditer(text):
        for escape in _ESCAPE.finditer(text, *string.span()) if string[0][0] == '"' else ():
            if escape[0][1] in _MEANINGS:
                yield string.start(), escape


def latex_commands(text: str) -> Iterator[tuple[int, str]]:
    r"""Where an escape spells one, and what it means to TOML.

    >>> [*latex_commands(r'a = "x \times y\nand z"')]
    [(7, 'in double quotes, `\\times` is a tab and `imes`')]
    """
    for _, escape in escapes(text):
        if _LATEX.fullmatch(word := escape[0]):
            meaning = f"{_MEANINGS[word[1]]} and `{word[2:]}`"
            yield escape.start(), f"in double quotes, `{word}` is {meaning}"


def unclosed(text: str, at: int) -> int | None:
    """The start of a long string that runs to the end, or into the next one just before `at`."""
    for string in _STRING.finditer(text):
        is_open = string["open"] is not None or string["open_literal"] is not None
        takes_a_key = string["long"] and string[0].rstrip("\"'").rstrip(" \t").endswith("=")
        if string.start() <= at and (is_open or (takes_a_key and "\n" in string[0])):
            return string.start()
    return None
