"""What a search may still spend."""

from __future__ import annotations

from dataclasses import dataclass

from imp_fp.core.limits import NEVER


class PastLimit(Exception):
    """The message names the limit."""


class Undefined(Exception):
    """A lookup has failed, or a division by zero: the rule does not apply."""


@dataclass(slots=True)
class Tank:
    """A goal costs one unit, and so does a comparable amount of any other work."""

    limit: int = NEVER
    spent: int = 0

    @staticmethod
    def of(fuel: int | None) -> Tank:
        return Tank(NEVER if fuel is None else max(fuel, 0))

    def spend(self, units: int) -> None:
        self.spent += units
        if self.spent > self.limit:
            raise PastLimit(f"still searching at the limit of {self.limit:,} goals")
