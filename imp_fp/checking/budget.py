"""One budget for all the work that an answer causes: reading its terms, and applying rules."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Final

from imp_fp.checking.work import Unconfirmed
from imp_fp.core.config import State
from imp_fp.core.limits import LOOKAHEAD
from imp_fp.core.store import Store
from imp_fp.core.terms import Constant, Term

PER_FUEL: Final = 40
PER_CHARACTER: Final = 5


@dataclass
class Budget:
    """It counts in rules applied, and never in seconds, so a mark is the same on each machine."""

    limit: float
    spent: int = 0
    _weighed: tuple[object, int] = (None, 0)

    @staticmethod
    def of(fuel: int | None, length: int) -> Budget:
        """For a file of `length` characters."""
        if fuel is None:
            return Budget(math.inf)
        return Budget(PER_FUEL * max(fuel, LOOKAHEAD) + PER_CHARACTER * length)

    @property
    def is_spent(self) -> bool:
        return self.spent > self.limit

    @property
    def reason(self) -> str:
        return f"this work is past the limit of {self.limit:,.0f} rule applications"

    def for_hints(self) -> Budget:
        """A part of what is left, for a search that no verdict depends on."""
        return Budget(min(self.limit / 2, self.limit - self.spent))

    def weight(self, term: Term, state: State) -> int:
        """What it costs to compute with the integers at hand: division is quadratic in length."""
        if state is not self._weighed[0] and isinstance(state, Store):
            self.spend(len(state) // 16)
            self._weighed = state, max(map(int.bit_length, state.values()), default=0)
        own = term.value.bit_length() if isinstance(term, Constant) else 0
        return (max(own, self._weighed[1]) // 4096) ** 2

    def spend(self, rules: int) -> None:
        """Raises `Unconfirmed`."""
        self.spent += rules
        if self.spent > self.limit:
            raise Unconfirmed(self.reason)
