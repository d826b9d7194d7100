"""The seven points on which courses disagree."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import product, zip_longest
from typing import Final, Literal, TypeAlias, get_args

from imp_fp.core.config import HALT, Halt
from imp_fp.imp.syntax import SKIP, Skip

Style: TypeAlias = Literal["classic", "terminal", "variation1", "variation2", "nielson", "nipkow"]
Order: TypeAlias = Literal["left", "right"]
Booleans: TypeAlias = Literal["strict", "short-circuit", "sequential"]
Unbound: TypeAlias = Literal["zero", "stuck", "abort"]
NewvarRule: TypeAlias = Literal["fink", "naive"]
Numbers: TypeAlias = Literal["integers", "naturals"]
Trees: TypeAlias = Literal["full", "commands"]

CHOICES: Final = {
    "style": get_args(Style),
    "order": get_args(Order),
    "booleans": get_args(Booleans),
    "unbound": get_args(Unbound),
    "newvar": get_args(NewvarRule),
    "numbers": get_args(Numbers),
    "trees": get_args(Trees),
}


@dataclass(frozen=True)
class Semantics:
    """The rules of one course. Every combination works.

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
    numbers: Numbers = "integers"
    trees: Trees = "full"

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
        return self.style in ("classic", "variation2", "nipkow")

    @property
    def unfolds_while(self) -> bool:
        """Whether `while` steps to an `if`, and does not test directly."""
        return self.style not in ("variation1", "variation2")

    @property
    def end(self) -> Skip | Halt:
        """What a finished command steps to: `skip`, or the bare σ."""
        return SKIP if self.ends_in_skip else HALT

    def settings(self) -> dict[str, str]:
        return {name: getattr(self, name) for name in CHOICES}

    def __str__(self) -> str:
        """`numbers` and `trees` show only where they are not the default."""
        shown = [pair for pair in self.settings().items() if pair[1] not in ("integers", "full")]
        return ", ".join(f"{name}={value}" for name, value in shown)

    def __reduce__(self) -> tuple[object, ...]:
        return Semantics, tuple(self.settings().values())

    def __setstate__(self, state: list[str]) -> None:
        """A pickle of format 1 holds the first five fields."""
        for (name, values), value in zip_longest(CHOICES.items(), state):
            object.__setattr__(self, name, value or values[0])

    @staticmethod
    def all() -> tuple[Semantics, ...]:
        return tuple(Semantics(*values) for values in product(*CHOICES.values()))


DEFAULT: Final = Semantics()
