"""The drivers' one hook for speed: a language may take many rounds of a loop at once."""

from __future__ import annotations

from collections.abc import Callable, Container
from dataclasses import dataclass
from typing import TypeAlias

from imp_fp.core.config import State
from imp_fp.core.terms import Term

Leap: TypeAlias = Callable[[Term, State, int, int], tuple[Term, State, int] | None]
"""Given a loop, its state, the fuel spent and the fuel left: where whole rounds lead, and what
they cost by the rules. None leaves the next round to the rules."""


@dataclass(frozen=True)
class Shortcut:
    loops: Container[type]
    start: Callable[[], Leap]
    """Called once for each run."""
