"""Formulas as they are written. No name in them has been looked up yet."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal, TypeAlias


@dataclass(frozen=True)
class Lookup:
    """⟦expression⟧store, or store(x). With no store, it is about the store on its line."""

    expression: str
    store: WrittenStore | None


@dataclass(frozen=True)
class Text:
    """A term or a value. `unknown(i)` stands in it for the i-th of its lookups."""

    text: str
    lookups: tuple[Lookup, ...] = ()


def unknown(i: int) -> str:
    return f"lookup{i}_"


@dataclass(frozen=True)
class WrittenStore:
    base: str
    """The name of the store that is updated, if there is one."""
    entries: tuple[tuple[str, Text], ...] = ()
    """A later entry hides an earlier one."""
    parts: tuple[tuple[str, str], ...] = ()
    """What it holds beside its variables, such as ("heap", "{1 ↦ 5}")."""
    twice: str = ""
    """A variable that stands twice in one pair of brackets."""

    @property
    def is_name(self) -> bool:
        return bool(self.base) and not self.entries and not self.parts


@dataclass(frozen=True)
class WrittenSide:
    """What stands beside an arrow: a term, a store, or both."""

    line: int
    text: str
    term: Text | None = None
    store: WrittenStore | None = None
    problem: str = ""
    """Why it has neither."""
    is_marked: bool = True
    """Whether it has a sign that only a formula has. A bare `x` or `1` may be a word."""
    is_guessed: bool = False
    """Whether it stands in a sentence, with nothing to show where it starts or ends."""


@dataclass(frozen=True)
class Arrow:
    steps: int | None = 1
    """None for any number."""
    means: Literal["small", "big", "either"] = "either"
    is_the_courses: bool = False
    """Whether it means a big step only by the course's habit."""
    sign: Literal["", "=", "+", "over", "not"] = ""
    """It is written as `=`; as →⁺; with its number over it, which may be a label; or as ↛."""
    is_written: bool = True


@dataclass(frozen=True)
class Names:
    """The labels of a step. Those after `by` must be rules' names; the others may be remarks."""

    line: int = 0
    by: tuple[str, ...] = ()
    labels: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.by or self.labels)

    def __add__(self, other: Names) -> Names:
        line = self.line if self else other.line
        return Names(line, self.by + other.by, self.labels + other.labels)


@dataclass(frozen=True, eq=False)
class Equation:
    """Its sides are equal; or its one side is true."""

    line: int
    sides: tuple[WrittenSide, ...]
    is_guessed: bool = False
    """Whether the words around it may deny it, or only suppose it."""
    is_loose: bool = False
    """Whether it stands in a sentence, with no store to be about."""


@dataclass(frozen=True)
class Membership:
    """x ∈ dom σ, or x ∉ dom σ"""

    line: int
    x: str
    store: WrittenStore
    holds: bool


@dataclass(frozen=True)
class Redex:
    """The remark `redex: t`, which our own traces have."""

    line: int
    text: str


@dataclass(frozen=True)
class Stray:
    """A piece of a formula that did not parse."""

    line: int
    reason: str


Remark: TypeAlias = Equation | Membership | Redex | Stray


@dataclass(frozen=True, eq=False)
class Definition:
    line: int
    name: str
    body: WrittenSide


@dataclass
class Link:
    """An arrow, and what it leads to. A chain's first may lack the one, and its last the other."""

    line: int
    arrow: Arrow | None
    side: WrittenSide | None
    names: Names = Names()
    remarks: list[Remark] = field(default_factory=list)
    has_dots: bool = False
    """Whether `…` stands where its side would."""


@dataclass(eq=False)
class Chain:
    links: list[Link]
    inline: bool = False
    """Whether it stands in a sentence."""
    follows_closely: bool = False
    """Whether it stands right below the chain before it."""
    is_one_row: bool = True
    defines: bool = False
    """Whether it starts with the body of a definition."""

    @property
    def line(self) -> int:
        return self.links[0].line

    @property
    def sides(self) -> list[WrittenSide]:
        return [link.side for link in self.links if link.side]

    @property
    def is_judgement(self) -> bool:
        """One arrow between two sides. The second may go on with `=`."""
        first, *others = self.links
        arrows = [link.arrow for link in others if link.arrow and link.side]
        is_whole = first.arrow is None and 0 < len(arrows) == len(others)
        return is_whole and arrows[0].sign != "=" and all(a.sign == "=" for a in arrows[1:])


@dataclass(frozen=True)
class Reference:
    """The name of a derivation that stands elsewhere."""

    line: int
    name: str


@dataclass(eq=False)
class Inference:
    line: int
    conclusion: Chain | Stray
    premises: list[Inference | Reference] = field(default_factory=list)
    remarks: list[Remark] = field(default_factory=list)
    names: Names = Names()
    is_barred: bool = False
    captions: list[str] = field(default_factory=list)
    """The names around it, by one of which another tree may refer to it."""

    def walk(self) -> Iterator[Inference]:
        pending = [self]
        while pending:
            yield (tree := pending.pop())
            pending += [p for p in reversed(tree.premises) if isinstance(p, Inference)]

    @property
    def sides(self) -> list[WrittenSide]:
        chains = (tree.conclusion for tree in self.walk())
        return [side for chain in chains if isinstance(chain, Chain) for side in chain.sides]


Statement: TypeAlias = Chain | Inference | Definition | Remark


@dataclass(frozen=True)
class Formulas:
    statements: list[Statement]
    sections: list[int]
    """The line of each heading."""
    words: list[int]
    """The lines that hold no formula."""
    about_the_end: set[int]
    """The lines whose words speak of a result."""
