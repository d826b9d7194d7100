"""The words and symbols of a rules file, and the other ways to type each."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Final
from unicodedata import name as character_name
from unicodedata import normalize

SPELLINGS: Final = {
    "→": "-> --> ⟶ ↪", "⇒": "=> ⟹", "⇓": "==> ↓", "↦": "|-> ⟼", "⇝": "~> ↝", "←": "<-", "⊢": "|-",
    "λ": "\\", "⟨": "< 〈", "⟩": "> 〉", "‖": "|| ∥", "□": "[]", "…": "...", ":=": "≔",
    "=": "==", "≠": "!= <>", "≤": "<= ⩽", "≥": ">= ⩾", "∈": "in", "-": "− –", "*": "× ⋆ ∗",
    "∧": "&& /\\ and", "∨": "|| \\/ or", "¬": "! ~ not", "·": "⋅", "•": "∙",
}  # fmt: skip
"""Any spelling of a row may stand for another, unless the grammar has both."""

_ONE_SHAPE: Final = {"->": "→", "=>": "⇒", "==>": "⇓", "|->": "↦", "|-": "⊢", "\\": "λ", "−": "-"}
"""A form is the same form with either spelling."""

HOLE: Final = "[·]"
HOLES: Final = r"\[\s*[·⋅•∙._]\s*\]|\[\s+\]"
DOTS: Final = ("…", "...", "⋯")
OPENERS, CLOSERS = "([{⟨⟦", ")]}⟩⟧"

_GREEK: Final = "Α-Ωα-ωϵϕϑϱϖ"
_LOWERED: Final = "₀-₉ₐ-ₜᵢ-ᵥⱼ"
_PRIMES: Final = "'′″‴’"
WORD: Final = (
    rf"(?:[{_GREEK}]|[^\W\d_{_LOWERED}][^\W_{_GREEK}{_LOWERED}]*)"
    rf"(?:[\d{_LOWERED}{_PRIMES}]|_\{{\w+\}}|_[^\W_]+)*"
)
"""A Greek letter is a word by itself, so that `λx` is two."""
_SCRIPTS: Final = re.compile(rf"(?:[\d{_LOWERED}{_PRIMES}]|_\{{\w+\}}|_[^\W_]+)*")
SUBSCRIPT: Final = rf"[{_LOWERED}]+|_\{{\w+\}}|_[^\W_]+"
_TOKEN: Final = re.compile(
    rf'(?P<space>\s*)(?:"(?P<quoted>[^"\s]+)"|(?P<hole>{HOLES})|(?P<plain>{WORD}|\d+'
    rf"|(?:[→⇒⇓⇝↦⟶⟹↪⊢]|[-=~|]+>|\|-)(?:{SUBSCRIPT})|<(?=<*\w)|(?<=[\w{_PRIMES}])>(?![=\w])"
    r"|[-+*/\\=<>!&|^~:;.?@$%#]+|\S))"
)


@dataclass(frozen=True)
class Token:
    """Of a declaration."""

    typed: str
    at: int
    follows_a_space: bool
    is_quoted: bool = False
    symbol: str = ""
    """What it counts as in a shape."""

    def is_(self, *symbols: str) -> bool:
        return self.symbol in symbols and not self.is_quoted


def tokens(text: str, start: int = 0) -> list[Token]:
    found = []
    for token in _TOKEN.finditer(text, start):
        typed = token["quoted"] or token["hole"] or token["plain"]
        symbol = HOLE if token["hole"] else canonical(typed)
        at = token.end("space")
        found.append(Token(typed, at, bool(token["space"]), bool(token["quoted"]), symbol))
    return found


@lru_cache(maxsize=4096)
def canonical(symbol: str) -> str:
    """`->_1` is `→₁`."""
    if is_word(symbol) or not (script := re.search(rf"(?<=.)(?:{SUBSCRIPT})$", symbol)):
        return _ONE_SHAPE.get(symbol, symbol)
    return f"{canonical(symbol[: script.start()])}_{normalize('NFKC', script[0]).strip('_{}')}"


def other_spellings(symbol: str) -> Iterator[str]:
    for first, others in SPELLINGS.items():
        if symbol in (row := [first, *others.split()]):
            yield from row


def is_word(text: str) -> bool:
    return text[:1].isalpha()


def is_arrow(symbol: str) -> bool:
    if re.match(r"[-=~|>]+>", symbol):
        return True
    name = character_name(symbol[0], "")
    return ("ARROW" in name and "LEFT" not in name) or symbol[0] in "⊳▷⊲"


def stems(word: str) -> Iterator[tuple[str, str]]:
    """Each way to take a word as a letter and its marks, longest first. The marks are made plain.

    >>> [*stems("e₁′")][-1] == [*stems("e_1'")][-1] == ("e", "1'")
    True
    """
    for end in range(len(word), 0, -1):
        if _SCRIPTS.fullmatch(word, end):
            marks = normalize("NFKC", word[end:]).translate({0x2032: "'", 0x2019: "'"})
            yield word[:end], re.sub(r"[_{}']", "", marks) + "'" * marks.count("'")


def with_angle_brackets(form: list[Token], is_letter: list[bool]) -> list[Token]:
    """`<` and `>` are brackets where the one follows no part and the other leads to none."""
    form, opened = [*form], []
    for i, token in enumerate(form):
        if token.is_("<") and not (i and is_letter[i - 1]) and i + 1 < len(form):
            opened.append(i)
        elif token.is_(">") and opened and not any(is_letter[i + 1 : i + 2]):
            form[opened[-1]] = replace(form[opened[-1]], symbol="⟨")
            form[i] = replace(token, symbol="⟩")
            opened.pop()
    return form
