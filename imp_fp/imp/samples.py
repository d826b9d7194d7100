"""What the letters of IMP's drawn rules stand for, when a drawing is tried against the rules."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import product
from typing import Final, get_args, get_origin

from imp_fp.core.parts import Part, Stack, Table
from imp_fp.core.store import Store
from imp_fp.core.terms import Term
from imp_fp.imp.sorts import Jump, sort_of
from imp_fp.imp.rulebook.joining import with_needs
from imp_fp.imp.extending.extension import Extension
from imp_fp.imp.constructs.goto import from_
from imp_fp.imp.syntax import FALSE, SKIP, TRUE, Assign, Com, Num, Var
from imp_fp.interfaces.for_sheets import Metavariables

_NUMERALS: Final = "0", "1", "2", "3", "5", "-1"
_COMMANDS: Final = (
    "skip", "x := 7", "x := x - 1", "y := x; x := 0", "x := 1 / y", "y := 1 / 0",
    "if x < y then x := y else skip",
)  # fmt: skip
_OF_SORT: Final[Mapping[str, tuple[object, ...]]] = {
    "n": (1, 2),
    "x": ("x", "f"),
    "a": (Num(1), Var("x")),
    "b": (TRUE, FALSE),
    "c": (Assign("x", Num(7)), SKIP),
}


def metavariables(extensions: tuple[Extension, ...], parts: Mapping[str, Part]) -> Metavariables:
    has_labels = any(extension.is_ours and extension.name == "goto" for extension in extensions)
    constructs = (cls for extension in with_needs(extensions) for cls in extension.constructs)
    return Metavariables(
        {
            "a": [*_NUMERALS, "x", "y", "x + 1", "y - x", "2 * y", "x / 0", "1 / y", "1 / 0"],
            "b": ["true", "false", "x > 0", "y < x", "x = 0", "¬y = 2", "1 / x = 1", "1 / 0 = 0"],
            "c": [*_COMMANDS, *["y := 1; m: x := 2; l: y := 3"] * has_labels],
            "j": [_written(cls, x) for cls in constructs if issubclass(cls, Jump) for x in "kl"],
            **dict.fromkeys("np", _NUMERALS),
            "t": ["true", "false"],
            **dict.fromkeys("xy", ("x", "y")),
            "f": ["f", "g"],
            "l": ["l", "m"],
            "⊕": "+-*/%",
            "⋈": "=≠<≤>≥",
        },
        {"σ": _stores(parts)},
        functions={r"from\((l), (c)\)": _label_ahead},
        parts=parts,
    )


def _written(jump: type[Jump], name: str) -> str:
    """One that is ready to travel."""
    assert jump.notation is not None
    texts = {"a": "1", "n": "1", "b": "true", "c": "skip", "x": name}
    holes = {x: texts.get(str(takes), takes[0]) for x, takes in jump.notation.fields.items()}
    return jump.notation.spellings[0].text.format(**holes)


def _label_ahead(label: str, c: Com) -> Term | None:
    return from_(label, c).value_or(None)


def _stores(parts: Mapping[str, Part]) -> list[Store]:
    """In the last one, a stack is empty."""
    stores = [Store(x=x, y=y) for x, y in ((1, 4), (0, 2), (3, 0), (2, 1))]
    for part in parts.values():
        keys, values = _data(part._types[0]), _data(part._types[-1])
        for key, value in zip(keys, values[::-1] * len(keys), strict=False):
            if isinstance(part, Table):
                stores = [part.set(σ, key, value) for σ in stores]
            elif isinstance(part, Stack) and part.name != "output":
                stores[:-1] = [part.push(σ, value) for σ in stores[:-1]]
    return stores


def _data(kind: object) -> list[object]:
    if get_origin(kind) is not tuple:
        return [*_OF_SORT[sort_of(kind)]]
    return [*product(*(_data(own) for own in get_args(kind) if own is not ...))]
