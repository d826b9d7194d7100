"""A notation, taken apart: its tokens and holes, how tightly it binds, and where its body ends."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from itertools import pairwise, product
from typing import Final

from imp_fp.core.terms import ATOM, Term
from imp_fp.imp.sorts import Notation, Phrase, Spelling
from imp_fp.imp.errors import ExtensionError
from imp_fp.imp.parsing.tokens import KEYWORDS, SYMBOLS

LIST, BODY, OR, AND, NOT, CMP, SUM, PRODUCT, UNARY, POSTFIX = range(10)
LEVELS: Final = {
    "OR": OR, "AND": AND, "NOT": NOT, "PLUS": SUM, "MINUS": SUM,
    **dict.fromkeys(("EQUALS", "EQ", "NE", "LT", "LE", "GT", "GE"), CMP),
    **dict.fromkeys(("TIMES", "DIVIDE", "MODULO"), PRODUCT),
}  # fmt: skip
PHRASES: Final = ("a", "b", "c")

_KNOWN: Final = "|".join(map(re.escape, sorted(SYMBOLS, key=len, reverse=True)))
_TOKEN: Final = re.compile(rf"[^\W\d]\w*|\d+|{_KNOWN}|\S")
_CLOSERS: Final = {"DO": "OD", "THEN": "FI", "ELSE": "FI"}


@dataclass(frozen=True)
class Item:
    """A token, by its key (see `tokens.keys`); or, with a `field`, a hole, by what it takes."""

    key: str
    field: str = ""
    glued: bool = False
    """Whether it is the later part of a symbol such as `+=`."""


@dataclass(frozen=True, eq=False)
class Form:
    owner: type[Phrase]
    text: str
    where: str
    printed: bool
    items: tuple[Item, ...]
    build: Callable[..., Term]
    level: int
    left: int
    """The lowest level that needs no brackets in a hole at its start."""
    right: int
    """The same, at its end. For a command, LIST is the rest of the sequence."""
    closers: frozenset[str]
    """The keywords that end its body under the dialect `closed`. With none, the enclosing do."""

    @property
    def is_infix(self) -> bool:
        return bool(self.items[0].field) and self.items[0].key in PHRASES


def forms(cls: type[Phrase]) -> Iterator[tuple[Mapping[str, str], Form]]:
    """Each spelling of a construct, once for each choice of its operators."""
    if (notation := cls.notation) is not None:
        choices = {x: takes for x, takes in notation.fields.items() if isinstance(takes, tuple)}
        for spelling, symbols in product(notation.spellings, product(*choices.values())):
            chosen = dict(zip(choices, symbols, strict=True))
            yield chosen, _form(cls, notation, spelling, chosen)


def _form(
    cls: type[Phrase], notation: Notation, spelling: Spelling, chosen: dict[str, str]
) -> Form:
    items: list[Item] = []
    for text, hole in spelling.parts():
        items += _tokens(text + chosen.get(hole or "", ""), cls.sort)
        if hole and hole not in chosen:
            items.append(Item(str(notation.takes(hole)), hole))
    like = spelling.like or next((op for op in chosen.values() if op in SYMBOLS), None)
    try:
        if all(item.field for item in items):
            raise ValueError("it has no keyword and no symbol")
        level, left, right = _command(items, like) if cls.sort == "c" else _expression(items, like)
    except ValueError as problem:
        raise ExtensionError.at(notation.where, f"`{spelling.text}`: {problem}") from None
    closers: set[str] = set()
    ends_in_body = cls.sort == "c" and items[-1].key == "c" and right == BODY and len(items) > 1
    if ends_in_body and (like or ("newvar" if items[-2].key == "IN" else "while")) != "newvar":
        closers = {"END", _CLOSERS.get(items[-2].key, "OD"), own_closer(items[0].key)}
    build = partial(spelling.build or cls, **chosen)
    printed = spelling is notation.spellings[0]
    head = cls, spelling.text, notation.where, printed
    return Form(*head, tuple(items), build, level, left, right, frozenset(closers))


def pairs_of_tokens(cls: type[Phrase]) -> Iterator[tuple[str, str]]:
    """("", "case") and ("case", ":"), for `case {n}: {c}`."""
    for spelling in cls.notation.spellings if cls.notation else ():
        texts = (text.lower() for text, _ in spelling.parts())
        yield from pairwise(["", *(token for text in texts for token in _TOKEN.findall(text))])


def own_closer(keyword: str) -> str:
    """`endfor`, by the key of `for`."""
    return "'end" + keyword.strip("'").lower()


def _tokens(text: str, sort: str) -> Iterator[Item]:
    for token in _TOKEN.finditer(text):
        kind = SYMBOLS.get(token[0]) or KEYWORDS.get(token[0])
        if kind == "EQUALS":
            kind = "ASSIGN" if sort == "c" else "EQ"
        elif kind in ("OR", "AND") and sort == "c":  # `||` and `or` join commands in different ways
            kind = None
        pair = text[max(token.start() - 1, 0) : token.start() + 1]
        glued = pair == "[]" or bool(re.fullmatch(r"[^\w\s()\[\]{},;]{2}", pair))
        yield Item(kind or f"'{token[0].lower()}", glued=glued)


def _command(items: list[Item], like: str | None) -> tuple[int, int, int]:
    if like not in (None, ";", "‖", "||", "while", "if", "newvar"):
        raise ValueError(f"a command is like 'while', 'newvar', ';' or '‖', not {like!r}")
    if items[0].key in ("a", "b"):
        raise ValueError("a command cannot start with an expression")
    if items[0].key == items[-1].key == "c" and sum(bool(item.field) for item in items) == 2:
        return LIST, BODY, BODY
    return (LIST, ATOM, LIST) if like == ";" else (BODY if items[1:] else ATOM, ATOM, BODY)


def _expression(items: list[Item], like: str | None) -> tuple[int, int, int]:
    opens, ends = (item.key in PHRASES for item in (items[0], items[-1]))
    level = LEVELS.get(SYMBOLS.get(like or "") or KEYWORDS.get(like or "", ""))
    if items[0].key == "c" or items[-1].key == "c":
        raise ValueError("in an expression, a command needs a keyword on each side")
    if level is None and like:
        raise ValueError(f"`like` names an operator, such as '*', '+', '<' or 'and', not {like!r}")
    if level is None and opens and ends:
        raise ValueError("say how tightly it binds, as in like='*'")
    if opens:
        level = level or POSTFIX
        return level, level + (level == CMP), level + 1
    if not ends:
        return ATOM, ATOM, ATOM
    if level is not None:
        return level, ATOM, level
    if len(items) == 2:  # as a sign does
        return UNARY, ATOM, UNARY
    return BODY, ATOM, SUM if items[-1].key == "a" else OR  # as far right as it can
