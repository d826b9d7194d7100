"""The base of all syntax trees: immutable, and safe to compare, hash and pickle at any depth."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import ClassVar, Literal, TypeAlias

from typing_extensions import Self

from imp_fp.core.numerals import safe_repr

Piece: TypeAlias = "str | Term | tuple[Term, int]"
"""Text, a sub-term, or a sub-term with the lowest level at which it needs no brackets."""

Layout: TypeAlias = tuple[int, "tuple[Piece, ...] | list[Piece]"]
"""How tightly a term binds, and what it is written as."""

ATOM = 100
"""The level of a term that never needs brackets."""


class Term:
    """The base of all syntax trees. A term is immutable and hashable, and works with `match`.

    `str(term)` is its text, which the parser reads back. To declare a constructor, subclass `Term`
    and decorate the class with `@term`. Its fields may hold terms, tuples of terms, or plain
    values.
    """

    __slots__ = ("_hash", "size")
    __match_args__: ClassVar[tuple[str, ...]] = ()

    size: int
    """The number of nodes, counted as a tree."""
    _hash: int

    metavariable: ClassVar[str] = "t"
    """The letter by which a legend names a long term of this class; "" if it names only the parts.
    """
    brackets: ClassVar[tuple[str, str]] = ("(", ")")
    keywords: ClassVar[frozenset[str]] = frozenset()

    _is_end: ClassVar[Literal[False]] = False
    sort: ClassVar[str] = ""
    """Where a language has several: the letter that its grammar has for this one."""

    def layout(self) -> Layout:
        """The concrete syntax of this node. A printer replaces it with `@prints`."""
        return ATOM, _call(type(self).__name__, _fields(self))

    def phrase(self) -> Term:
        """What a judgement shows of this term: all of it, but for a program's definitions."""
        return self

    def preamble(self) -> str:
        """What `phrase` leaves out."""
        return ""

    def __str__(self) -> str:
        return "".join(pieces(self))

    def __repr__(self) -> str:
        return "".join(_repr_pieces(self))

    def __eq__(self, other: object) -> bool:
        return _equal(self, other) if isinstance(other, Term) else NotImplemented

    def __hash__(self) -> int:
        if not hasattr(self, "_hash"):
            for node in bottom_up(self, lambda node: hasattr(node, "_hash")):
                object.__setattr__(node, "_hash", hash((type(node).__name__, *_fields(node))))
        return self._hash

    def __reduce__(self) -> tuple[object, ...]:
        return _unflatten, (_flatten(self),)

    def __copy__(self) -> Self:
        return self

    def __deepcopy__(self, memo: object) -> Self:
        return self


class Constant(Term):
    """A literal. Whatever iterates holds its `value` to the integer limit."""

    __slots__ = ()
    value: int


def children(node: Term) -> list[Term]:
    found = []
    for name in node.__match_args__:
        if isinstance(field := getattr(node, name), Term):
            found.append(field)
        elif type(field) is tuple:
            found += [item for item in field if isinstance(item, Term)]
    return found


def bottom_up(root: Term, done: Callable[[Term], bool]) -> Iterator[Term]:
    """The nodes that are not `done`, children first. The caller makes each one done in turn."""
    pending: list[Term | None] = [root]  # None: the children of the last parent are all done
    parents: list[Term] = []
    while pending:
        if (node := pending.pop()) is None:
            yield parents.pop()
        elif not done(node):
            parents.append(node)
            pending.append(None)
            pending += children(node)[::-1]


def nodes(root: Term) -> Iterator[Term]:
    """Each node once, however often it is shared, children first."""
    seen: set[int] = set()
    for node in bottom_up(root, lambda node: id(node) in seen):
        seen.add(id(node))
        yield node


def replaced(node: Term, name: str, value: object) -> Term:
    """The node with one field changed."""
    make: Callable[..., Term] = type(node)
    return make(
        *(value if field == name else getattr(node, field) for field in node.__match_args__)
    )


def pieces(root: Term, layout: Callable[[Term], Layout] | None = None) -> Iterator[str]:
    """The concrete syntax of a term from left to right, bracketed where the levels ask for it."""
    pending: list[Piece] = [root]
    while pending:
        piece = pending.pop()
        if isinstance(piece, str):
            yield piece
            continue
        node, needed = piece if isinstance(piece, tuple) else (piece, 0)
        if node is not root and type(node).__str__ is not Term.__str__:
            yield str(node)
            continue
        level, parts = node.layout() if layout is None else layout(node)
        if level < needed:
            yield node.brackets[0]
            pending.append(node.brackets[1])
        pending += parts[::-1]


def _fields(node: Term) -> list[object]:
    return [getattr(node, name) for name in node.__match_args__]


def _call(name: str, arguments: list[object]) -> list[Piece]:
    parts: list[Piece] = [name, "("]
    for i, argument in enumerate(arguments):
        parts += [", "] if i else []
        if type(argument) is tuple:
            parts += [*_call("", list(argument))[:-1], ",)" if len(argument) == 1 else ")"]
        else:
            parts.append(argument if isinstance(argument, Term) else safe_repr(argument))
    return [*parts, ")"]


def _repr_pieces(root: Term) -> Iterator[str]:
    pending: list[Piece] = [root]
    while pending:
        piece = pending.pop()
        if isinstance(piece, Term) and type(piece).__repr__ is Term.__repr__:
            pending += _call(type(piece).__name__, _fields(piece))[::-1]
        else:
            yield piece if isinstance(piece, str) else repr(piece)


def _equal(left: object, right: object) -> bool:
    pending = [(left, right)]
    compared = set()  # large shared sub-terms are compared once
    while pending:
        a, b = pending.pop()
        if a is b:
            continue
        if type(a) is not type(b):
            return False
        if isinstance(a, Term) and isinstance(b, Term):
            if a.size != b.size:
                return False
            if a.size > 64:
                if (id(a), id(b)) in compared:
                    continue
                compared.add((id(a), id(b)))
            pending += [(getattr(a, name), getattr(b, name)) for name in a.__match_args__]
        elif type(a) is tuple and type(b) is tuple and len(a) == len(b):
            pending += zip(a, b, strict=True)
        elif a != b:
            return False
    return True


# A pickle holds one row for each node, children first. A field is written as a row's number,
# as a tuple of fields, as a string, or as a list that holds any other atom.
_Row: TypeAlias = tuple[Callable[..., Term], tuple[object, ...]]


def _flatten(root: Term) -> list[_Row]:
    numbers: dict[int, int] = {}

    def written(field: object) -> object:
        if isinstance(field, Term) and id(field) in numbers:
            return numbers[id(field)]
        if type(field) is tuple:
            return tuple(map(written, field))
        return field if type(field) is str else [field]

    rows: list[_Row] = []
    for node in nodes(root):
        rows.append((type(node), tuple(map(written, _fields(node)))))
        numbers[id(node)] = len(rows) - 1
    return rows


def _unflatten(rows: list[_Row]) -> Term:
    made: list[Term] = []

    def read(field: object) -> object:
        if type(field) is int:
            return made[field]
        if type(field) is tuple:
            return tuple(map(read, field))
        return field[0] if type(field) is list else field

    for constructor, fields in rows:
        made.append(constructor(*map(read, fields)))
    return made[-1]
