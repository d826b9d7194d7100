"""Written work as the judge sees it: runs, trees and side conditions, with their lines."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Final, TypeAlias

from imp_fp.checking.formulas.written import Arrow, Names
from imp_fp.checking.report import Fault
from imp_fp.core.config import ABORT, HALT, End, State
from imp_fp.core.constructors import term
from imp_fp.core.printing import brief
from imp_fp.core.store import Store
from imp_fp.core.terms import Term
from imp_fp.interfaces.relations import Kind

OPAQUE: Final = "opaque_"
"""It starts the variable of a language's `placeholder`, which stands for an unknown command."""


class Unconfirmed(Exception):
    """The checker cannot tell within its limits, for the reason that the message gives."""

    def at(self, line: int) -> Fault:
        return Fault(line, "wrong", f"this cannot be confirmed: {self}", is_sure=False)


class Unknown(Unconfirmed):
    """It takes a value that nobody gave, and that is never guessed."""

    def at(self, line: int) -> Fault:
        return Fault(line, "unchecked", str(self))


def opaque_name(t: Term) -> str:
    """The name of the unknown command that this term is, or ""."""
    x = getattr(t, "x", "")
    return x[len(OPAQUE) :] if isinstance(x, str) and x.startswith(OPAQUE) else ""


class AnyStore(Store):
    """A store that is only a name. It holds what was given, and nobody knows what else."""

    __slots__ = ()

    def get(self, x: str, /, default: object = None) -> int:
        if (value := super().get(x)) is None:
            raise Unknown(
                f"nothing says what `{brief(x)}` is; "
                f"--set or a fact such as σ({brief(x)}) = 0 would"
            )
        return value

    def __contains__(self, x: object) -> bool:
        return isinstance(x, str) and self.get(x) is not None


@term
class EmptyProgram(End):
    """In ⟨E, σ⟩, which is the finished form of whichever style."""


EMPTY_PROGRAM: Final = EmptyProgram()


@dataclass(frozen=True)
class Point:
    """A configuration, taken apart."""

    term: Term
    state: State


@dataclass(frozen=True)
class Side:
    """What stands beside an arrow, as a term of each sort that it can have."""

    readings: Mapping[int, Term]
    state: State
    literal: int | None = None
    is_only_a_name: bool = False
    """Whether it, or its store, is written as a name whose value has come from the rules."""
    has_unknowns: bool = False
    """Whether it has a command that nothing defines."""

    def sort(self, preferred: int) -> int:
        return preferred if preferred in self.readings else min(self.readings)

    def point(self, preferred: int = 0) -> Point:
        return Point(self.readings[self.sort(preferred)].phrase(), self.state)

    def result(self, wanted: Kind, state: State) -> object:
        """As what a big step from `state` gives; None where it is not of the kind wanted."""
        t = self.point(max(self.readings)).term
        value = getattr(t, "value", None) if self.literal is None else self.literal
        if t is ABORT or wanted == "term":
            return t
        if wanted == "store":
            return self.state if t is HALT or self.readings.get(0) is EMPTY_PROGRAM else None
        if wanted == "pair" or value is None:
            return (value, self.state) if type(value) is int else None
        fits = wanted in ("value", "Boolean" if isinstance(value, bool) else "integer")
        return value if fits and self.state == state else None


@dataclass(frozen=True)
class Computed:
    """A term's value, where each of its `unknowns` is a variable that stands for another's."""

    point: Point
    unknowns: Mapping[str, Point] = field(default_factory=dict)


Operand: TypeAlias = Computed | Store | int | End


@dataclass(frozen=True)
class Condition:
    """Its sides are all equal; or its one side is true."""

    line: int
    readings: Sequence[Sequence[Operand]]
    """Its sides, in each of the stores that it may be about. It need hold in only one."""
    doubt: str = ""
    """Why it is only not checked, if it fails."""


NO_ARROW: Final = Arrow(1, "small", is_written=False)
"""Between the lines of a trace that has no arrows."""
MISSING: Final = Arrow(None, "either", is_written=False)
"""Before a line that has none, in a trace that has arrows."""


@dataclass
class Entry:
    """A configuration of a trace, with the arrow that leads to it."""

    line: int
    arrow: Arrow | None
    side: Side | None
    """None where it is unreadable, or takes a value that nobody gave."""
    names: Names = field(default_factory=Names)
    doubt: str = ""


@dataclass(eq=False)
class Run:
    entries: list[Entry]
    inline: bool
    conditions: list[Condition] = field(default_factory=list)
    notes: list[Fault] = field(default_factory=list)
    """What could not be read in it, and what is not checked."""
    judgements: list[Node] | None = None
    """The same as trees with no premises, where each of its rows is one whole step."""
    ends_in: str = ""
    """An arrow that leads to nothing, or `…`."""

    @property
    def line(self) -> int:
        return self.entries[0].line

    @property
    def has_arrows(self) -> bool:
        return any(entry.arrow and entry.arrow.is_written for entry in self.entries[:50])

    @property
    def sorts(self) -> list[int]:
        """Those that most of its terms can have. `x = 1` is a command, and a condition."""
        sides = (entry.side for entry in self.entries[-50:] if entry.side)
        counts = Counter(n for side in sides for n, t in side.readings.items() if t is not ABORT)
        return sorted(sort for sort, n in counts.items() if n == max(counts.values())) or [0]

    def points(self) -> Iterator[Point]:
        sort = self.sorts[0]
        return (entry.side.point(sort) for entry in self.entries if entry.side)

    @property
    def last(self) -> Point | None:
        side = self.entries[-1].side
        return side.point(self.sorts[0] if len(side.readings) > 1 else 0) if side else None


@dataclass(eq=False)
class Node:
    line: int
    names: Names
    judgement: tuple[Side, Arrow, Side] | None
    """None where it is unreadable, or takes a value that nobody gave."""
    premises: list[Node] = field(default_factory=list)
    conditions: list[Condition] = field(default_factory=list)
    notes: list[Fault] = field(default_factory=list)
    barred: bool = False
    inline: bool = False
    doubt: str = ""
    derived_at: Node | None = None
    """Another tree that concludes it, so that it needs no premises."""

    def points(self) -> Iterator[Point]:
        judgements = (node.judgement for node, _ in self.walk() if node.judgement)
        return (side.point() for judgement in judgements for side in judgement[::2])

    def walk(self) -> Iterator[tuple[Node, Node | None]]:
        """Each node once, with the one below it."""
        pending: list[tuple[Node, Node | None]] = [(self, None)]
        seen = set()
        while pending:
            if (pair := pending.pop())[0] not in seen:
                seen.add(pair[0])
                yield pair
                pending += [(premise, pair[0]) for premise in reversed(pair[0].premises)]


Piece: TypeAlias = Run | Node


@dataclass
class Work:
    answers: list[Piece] = field(default_factory=list)
    """They stand for themselves: a run must end, and a tree must have its premises."""
    lemmas: list[Node] = field(default_factory=list)
    """The trees that conclude a premise of another."""
    asides: list[Piece] = field(default_factory=list)
    """What repeats the answers, or stands in a sentence beside them. It need only be true."""
    conditions: list[Condition] = field(default_factory=list)
    """Those that stand in no run and no tree."""
    notes: list[Fault] = field(default_factory=list)
