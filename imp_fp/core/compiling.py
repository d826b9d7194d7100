"""What a language's compiler offers the drivers: the outcome of its rules, in less time."""

from __future__ import annotations

from collections.abc import Callable, Container
from dataclasses import dataclass
from typing import Final, TypeAlias

from imp_fp.core.config import State
from imp_fp.core.outcomes import Watch
from imp_fp.core.terms import Term

WARM_UP: Final = 64
"""The fuel that the rules get first. Most runs end within it, and are not worth compiling."""

RunRounds: TypeAlias = Callable[[Term, State, int, int], tuple[Term, State, int] | None]
"""Given a loop, its state, the fuel spent and the fuel left: where whole rounds lead, and what
they cost by the rules. None leaves the next round to the rules."""


@dataclass(frozen=True)
class Reached:
    """A point of a run, at which the rules take over: E[term], with the state unchanged."""

    term: Term
    spent: int
    levels: int = 0
    """How deep the hole of E is."""
    nodes: int = 0
    """The size of E."""
    around: Callable[[Term], Term] = lambda term: term
    """E, which is only built when it is needed."""


Ahead: TypeAlias = Callable[[Term, State, int, int, Watch | None], Reached | None]
"""Given a run's start, its state, its fuel and how deep it may nest: a point near its end. None
leaves all of it to the rules."""


@dataclass(frozen=True)
class Compiler:
    """With any `Compiler`, small steps that repeat in ever deeper contexts are taken at once."""

    loops: Container[type] = ()
    start: Callable[[], RunRounds] | None = None
    """Called once for each run that has `loops`."""
    ahead: Ahead | None = None
