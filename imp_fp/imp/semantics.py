"""The five points on which courses disagree."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import product
from typing import Final, Literal, TypeAlias, get_args

Style: TypeAlias = Literal["classic", "terminal", "variation1", "variation2"]
Order: TypeAlias = Literal["left", "right"]
Booleans: TypeAlias = Literal["strict", "short-circuit"]
Unbound: TypeAlias = Literal["zero", "stuck", "abort"]
NewvarRule: TypeAlias = Literal["fink", "naive"]

CHOICES: Final = {
    "style": get_args(Style),
    "order": get_args(Order),
    "booleans": get_args(Booleans),
    "unbound": get_args(Unbound),
    "newvar": get_args(NewvarRule),
}


@dataclass(frozen=True, slots=True)
class Semantics:
    """The rules of one course. All 96 combinations work.

    >>> print(Semantics(style="terminal"))
    style=terminal, order=left, booleans=strict, unbound=zero, newvar=fink
    >>> Semantics(order="rigth")
    Traceback (most recent call last):
    ValueError: order must be one of 'left', 'right', not 'rigth'
    """

    style: Style = "classic"
    order: Order = "left"
    booleans: Booleans = "strict"
    unbound: Unbound = "zero"
    newvar: NewvarRule = "fink"

    def __post_init__(self) -> None:
        for name, value in self.settings().items():
            if value not in CHOICES[name]:
                allowed = ", ".join(map(repr, CHOICES[name]))
                raise ValueError(f"{name} must be one of {allowed}, not {value!r}")

    @property
    def expressions_step(self) -> bool:
        """Whether expressions are evaluated step by step, and not at once."""
        return self.style in ("classic", "terminal")

    @property
    def ends_in_skip(self) -> bool:
        """Whether a finished run is ⟨skip, σ⟩, and not a bare σ."""
        return self.style in ("classic", "variation2")

    def settings(self) -> dict[str, str]:
        return {name: getattr(self, name) for name in CHOICES}

    def __str__(self) -> str:
        return ", ".join(f"{name}={value}" for name, value in self.settings().items())

    @staticmethod
    def all() -> tuple[Semantics, ...]:
        return tuple(Semantics(*values) for values in product(*CHOICES.values()))


DEFAULT: Final = Semantics()
