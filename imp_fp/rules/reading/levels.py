"""How tightly each form binds: by default, and as `infixl` and its like declare."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Final, Literal, TypeAlias

from imp_fp.parsing.errors import Refusal
from imp_fp.rules.nodes import Form
from imp_fp.rules.reading.symbols import is_word, other_spellings, tokens

Grouping: TypeAlias = Literal["left", "right", "none"]

_INFIX: Final[tuple[tuple[int, Grouping, str], ...]] = (
    (0, "left", "‖ ∥ || □"),
    (1, "right", "; ;;"),
    (2, "right", ":= ≔ ::= ← <-"),
    (3, "right", "→"),
    (3, "left", "∨ or \\/"),
    (4, "left", "∧ and && & /\\"),
    (6, "none", "= == ≠ != <> < ≤ <= > ≥ >= ∈ ∉"),
    (7, "right", ":: ·"),
    (8, "left", "+ -"),
    (9, "left", "* × ⋆ / % ÷ div mod"),
)
_OPERATORS: Final = {s: (level, side) for level, side, row in _INFIX for s in row.split()}
_BINDERS: Final = ("λ", "fun", "fn", "rec", "let", "letrec")
_GROUPINGS: Final[dict[str, Grouping]] = {"infixl": "left", "infixr": "right"}


def set_default(form: Form, has_conjunction: bool = False) -> None:
    """Beside `&&`, the symbol `||` is a disjunction."""
    first, second = (*form.shape, "", "")[:2]
    is_one_prefix = not any(form.shape[1:])
    if form.level < 0:
        return
    if form.opens_left and second is None:
        form.level, form.grouping = 11, "left"
    elif form.opens_left and second:
        usual: tuple[int, Grouping] = 10 if form.opens_right or is_word(second) else 13, "left"
        symbol = "∨" if second == "||" and has_conjunction else second
        form.level, form.grouping = _OPERATORS.get(symbol, usual)
    elif first in _BINDERS or (first in ("μ", "Λ", "∀", "∃", "Π", "ν") and not is_one_prefix):
        form.level = 0
    elif first in ("¬", "not"):
        form.level = 5
    elif first and is_word(first):
        form.level = 11 if is_one_prefix else 2
    else:
        form.level = 12 if is_one_prefix else 2


def declare(kind: str, text: str, forms: Iterable[Form], symbols_of: dict[str, list[str]]) -> None:
    """`symbols_of` has those of each sort of operators. Raises `Refusal`."""
    written = tokens(text)
    if len(written) < 2 or not written[0].typed.isdecimal() or len(written[0].typed) > 3:
        raise Refusal(0, f"write a level and its operators, as in `{kind} 8 + -`")
    place = 0 if kind == "prefix" else 1
    fitting = [
        f for f in forms if f.role == "term" and f.level >= 0 and f.opens_left == bool(place)
    ]
    for token in written[1:]:
        exact = [tokens(s)[0].symbol for s in symbols_of.get(token.typed, [token.typed])]
        for symbols in exact, [*other_spellings(token.symbol)]:
            if own := [form for form in fitting if {*form.shape[place : place + 1]} & {*symbols}]:
                break
        else:
            where = "starts with" if kind == "prefix" else "has after its first part"
            raise Refusal(token.at, f"no form of the grammar {where} `{token.typed}`")
        for form in own:
            form.level, form.grouping = int(written[0].typed), _GROUPINGS.get(kind, "none")
