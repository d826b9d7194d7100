"""IMP's three sorts of term, as the base classes of its constructs."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from string import Formatter
from typing import ClassVar, TypeAlias, get_args, get_origin


from imp_fp.core.terms import Constant, Term, children

Takes: TypeAlias = str | tuple[str, ...]
"""What a hole takes: the sort "a", "b" or "c", a name "x", a numeral "n", or a listed symbol."""


@dataclass(frozen=True)
class Spelling:
    """Another way to write a construct, for `also=` of `@construct`.

    `build` makes the term, and gets the holes by name. If a hole is not a field of the construct,
    its first letter says what it takes: a, b, c, n or x.
    """

    text: str
    build: Callable[..., Term] | None = None
    like: str | None = None

    def parts(self) -> list[tuple[str, str | None]]:
        """Each stretch of text, with the hole after it."""
        return [(text, hole) for text, hole, _, _ in Formatter().parse(self.text)]


@dataclass(frozen=True)
class Notation:
    spellings: tuple[Spelling, ...]
    """The first is the one that is printed."""
    fields: Mapping[str, Takes]
    where: str

    def takes(self, hole: str) -> Takes:
        return self.fields.get(hole) or (hole[0] if hole[0] in "abcn" else "x")


class Phrase(Term):
    """Any term of IMP."""

    __slots__ = ()
    metavariable: ClassVar[str] = "e"
    keywords = frozenset({"skip"})
    notation: ClassVar[Notation | None] = None


class Arithmetic(Phrase):
    __slots__ = ()
    sort = "a"


class Boolean(Phrase):
    __slots__ = ()
    sort = "b"


class Command(Phrase):
    __slots__ = ()
    sort = "c"
    metavariable: ClassVar[str] = "c"


class NewAexp(Arithmetic):
    """The base of a new arithmetic expression."""

    __slots__ = ()


class NewBexp(Boolean):
    """The base of a new condition."""

    __slots__ = ()


class NewCom(Command):
    """The base of a new command."""

    __slots__ = ()


class Jump(NewCom):
    """The base of a command that has no step of its own, and travels outward until a rule takes it.

    It leaves `;`, `newvar`, `‖`, `try` and labels with no rule of yours.

    >>> from imp_fp.extension import Jump, construct
    >>> @construct("leave")
    ... class Leave(Jump): ...
    >>> Leave().is_ready
    True
    """

    __slots__ = ()

    @property
    def is_ready(self) -> bool:
        """Whether it travels now. Until then, it has operands that are no values yet."""
        operands = (part for part in children(self) if part.sort != "c")
        return all(isinstance(operand, Constant) for operand in operands)


def sort_of(kind: object) -> str:
    """What a hole of this type takes: "a", "b", "c", a name "x" or a numeral "n"; or ""."""
    if kind in (str, int):
        return "x" if kind is str else "n"
    members = get_args(kind) if get_origin(kind) is not tuple else ()
    sorts = {getattr(member, "sort", "") for member in members}
    return sorts.pop() if len(sorts) == 1 else ""
