"""The terms of a rules file's language. A rule's patterns are such terms too."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import FrozenInstanceError, dataclass, field
from functools import lru_cache
from typing import Any, Final, Literal, TypeAlias

from imp_fp.core.config import SelfContained
from imp_fp.core.constructors import setter
from imp_fp.core.limits import NEVER
from imp_fp.core.numerals import digest as digest_of_integer
from imp_fp.core.numerals import show_int
from imp_fp.core.persistent import HashTrieMap
from imp_fp.core.printing import brief
from imp_fp.core.recursion import Recursion, recurse
from imp_fp.core.store import Store
from imp_fp.core.terms import ATOM, Layout, Piece, bottom_up

Role: TypeAlias = Literal[
    # In any term:
    "term", "integer", "name", "location", "map",
    # Only in a rule:
    "letter", "operator", "lookup", "update", "literal map", "domain", "substitution", "context",
    "call", "judgement", "list",
]  # fmt: skip

Shape: TypeAlias = tuple[str | None, ...]
"""The tokens of a form, with None in each place for a part."""


@dataclass(eq=False, repr=False, slots=True)
class Form:
    """What all terms of one shape share, such as `if _ then _ else _`. Loading fills it in."""

    role: Role
    shape: Shape
    texts: tuple[str, ...]
    """What is printed before, between and after the parts."""
    key: str = ""
    """It is the same in two grammars that both have this form."""
    level: int = 13
    grouping: Literal["left", "right", "none"] = "none"
    members: list[tuple[int, tuple[int, ...]]] = field(default_factory=list)
    """For each production: the sorts that have it, and the sort of each part. A sort is a bit."""
    numerals: dict[object, int] = field(default_factory=dict)
    """Of integers: the sorts that list a value by itself, as `b ::= 0 | 1` does."""
    bracketed: dict[int, frozenset[str]] = field(default_factory=dict)
    """For a place, the keys of the forms that need brackets there."""
    binders: dict[int, frozenset[int]] = field(default_factory=dict)
    """For the place of a name that is bound, the places in which it is."""
    names: frozenset[int] = frozenset()
    """The places in which only a name can stand."""
    labels: frozenset[int] = frozenset()
    """Those of them whose names are no variables, such as the fields of a record."""
    letter: str = ""
    """That of the sort that declares it. A configuration that only a relation declares has none."""
    keywords: frozenset[str] = frozenset()
    arrows: dict[int, str] = field(default_factory=dict)
    """For a sort, the arrow of its small steps."""
    known_sorts: dict[tuple[int, ...], int] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.key = self.key or " ".join([self.role, *(token or "\0" for token in self.shape)])

    @property
    def opens_left(self) -> bool:
        return len(self.shape) > 1 and self.shape[0] is None

    @property
    def opens_right(self) -> bool:
        return len(self.shape) > 1 and self.shape[-1] is None

    def sorts_of(self, parts: tuple[int, ...]) -> int:
        """The sorts of a term of this form, from those of its parts."""
        if parts not in self.known_sorts:
            sorts = 0
            for own, wanted in self.members:
                if all(has & sort for has, sort in zip(parts, wanted, strict=False)):
                    sorts |= own
            self.known_sorts[parts] = sorts
        return self.known_sorts[parts]

    def __repr__(self) -> str:
        return f"<Form {'_'.join(self.texts) or self.role}>"


Entries: TypeAlias = "HashTrieMap[Node, Node]"


class Node(SelfContained):
    """A term, a map or a configuration of a rules file's language. It is immutable and hashable.

    `parts` are its sub-terms, from left to right. `value` is the `int` of an integer, the `str` of
    a name or a location, or the entries of a map. `str` gives it in the file's own notation.
    """

    __slots__ = ("digest", "form", "parts", "sorts", "value")
    __match_args__ = ("form", "parts", "value")

    form: Form
    parts: tuple[Node, ...]
    value: Any  # Any: its type is that which the form's role says
    sorts: int
    digest: int

    def __init__(self, form: Form, parts: tuple[Node, ...] = (), value: object = None) -> None:
        if value is not None:
            size, sorts, digest = _facts(form, value)
        elif len(parts) == 2:  # as below, written out for the commonest case
            a, b = parts
            size, digest = 1 + a.size + b.size, hash((form.key, a.digest, b.digest))
            sorts = form.known_sorts.get((a.sorts, b.sorts)) or form.sorts_of((a.sorts, b.sorts))
        else:
            size, digest, of_parts = 1, hash(form.key), tuple[int, ...]()
            for part in parts:
                size += part.size
                digest = hash((digest, part.digest))
                of_parts += (part.sorts,)
            sorts = form.known_sorts.get(of_parts) or form.sorts_of(of_parts)
        _set_form(self, form)
        _set_parts(self, parts)
        _set_value(self, value)
        _set_size(self, size if size < NEVER else NEVER)
        _set_sorts(self, sorts)
        _set_digest(self, digest)

    def __setattr__(self, name: str, value: object) -> None:
        raise FrozenInstanceError(f"cannot assign to field {name!r}")

    def __hash__(self) -> int:
        return self.digest

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Node):
            return NotImplemented
        return self is other or (self.digest == other.digest and _same(self, other))

    def __reduce__(self) -> tuple[object, ...]:
        """A row for each node, so that depth is no limit."""
        rows: list[tuple[Form, object, list[int]]] = []

        def add(node: Node, parts: Sequence[Node]) -> Node:
            value = None if node.form.role == "map" else node.value
            rows.append((node.form, value, [numbers[id(part)] for part in parts]))
            numbers[id(node)] = len(rows) - 1
            return node

        numbers: dict[int, int] = {}
        rewritten(self, add)
        return _from_rows, (rows,)

    def __repr__(self) -> str:
        return f"<Node {brief(self, 200)}>"

    @property
    def metavariable(self) -> str:  # type: ignore[override]  # it is only read
        return self.form.letter or {"map": "σ", "integer": "n"}.get(self.form.role, "")

    @property
    def keywords(self) -> frozenset[str]:  # type: ignore[override]  # it is only read
        return self.form.keywords

    def step_arrow(self) -> str:
        arrows = self.form.arrows
        return next((arrow for sort, arrow in arrows.items() if sort & self.sorts), "→")

    def term_and_store(self) -> tuple[Node | None, Store | None]:
        parts = [self] if self.form.role == "map" else self.parts
        maps = [part.value for part in parts if part.form.role == "map"]
        terms = [part for part in parts if part.form.role != "map"]
        stores = (Store({x.value: n.value for x, n in σ.items()}) for σ in maps if _is_a_store(σ))
        return self if not maps or terms[1:] else next(iter(terms), None), next(stores, None)

    def layout(self) -> Layout:
        form = self.form
        match form.role:
            case "integer":
                return ATOM, (show_int(self.value).replace("-", form.texts[0]),)
            case "name" | "location":
                return ATOM, (self.value,)
            case "map":
                return ATOM, ("{", *_listed(sorted(self.value.items(), key=_in_order)), "}")
            case "literal map":
                return ATOM, ("{", *_listed(pairs(self.parts)), "}")
            case "update":
                return ATOM, (self.parts[0], "[", *_listed(pairs(self.parts[1:])), "]")
            case _:
                return self._with_its_parts()

    def _with_its_parts(self) -> Layout:
        form = self.form
        pieces: list[Piece] = [form.texts[0]]
        for place, part in enumerate(self.parts):
            needs_brackets = part.form.key in form.bracketed.get(place, ()) or (
                _is_negative(part) and place > 0 and not form.texts[place].strip(" -")
            )
            pieces += [(part, ATOM + 1 if _is_negative(part) else 1) if needs_brackets else part]
            pieces += [form.texts[place + 1]]
        return 0 if form.opens_left or form.opens_right else ATOM, [p for p in pieces if p != ""]


_set_form, _set_parts, _set_value, _set_size, _set_sorts, _set_digest = (
    setter(Node, name) for name in ("form", "parts", "value", "size", "sorts", "digest")
)
_WORD: Final = (1 << 61) - 1


def _facts(form: Form, value: Any) -> tuple[int, int, int]:  # Any: as `Node.value`
    """The size, the sorts and the digest of a node that has a value."""
    sorts = form.known_sorts.get(()) or form.sorts_of(())
    if type(value) is int:
        return (
            1,
            sorts | (form.numerals.get(value, 0) if form.numerals else 0),
            (digest_of_integer(0, value)),
        )
    return 1, sorts, 0 if form.role == "map" else hash(value)


def _from_rows(rows: list[tuple[Form, object, list[int]]]) -> Node:
    """Pickles name this function."""
    made: list[Node] = []
    for form, value, numbers in rows:
        parts = tuple(made[n] for n in numbers)
        made.append(map_of(form, pairs(parts)) if form.role == "map" else Node(form, parts, value))
    return made[-1]


def map_of(form: Form, entries: Iterable[tuple[Node, Node]] = ()) -> Node:
    made = Node(form, (), HashTrieMap())
    for key, value in entries:
        made = updated(made, key, value)
    return made


def updated(σ: Node, key: Node, value: Node) -> Node:
    """σ[key ↦ value]"""
    size, digest = σ.size + key.size + value.size, σ.digest + hash((key.digest, value.digest))
    if (old := σ.value.get(key)) is not None:
        size, digest = size - key.size - old.size, digest - hash((key.digest, old.digest))
    made = object.__new__(Node)
    _set_form(made, σ.form)
    _set_parts(made, ())
    _set_value(made, σ.value.insert(key, value))
    _set_size(made, min(size, NEVER))
    _set_sorts(made, σ.sorts & σ.form.sorts_of((key.sorts, value.sorts)))
    _set_digest(made, digest % _WORD)
    return made


@lru_cache(maxsize=4096)
def metavariable(name: str, sorts: int, typed: str = "") -> Node:
    """`e1` and `e₁` have one name, and so are equal, and each prints as it was typed."""
    return Node(Form("letter", (), (typed or name,), f"{name} {sorts}", members=[(sorts, ())]))


def with_part(node: Node, place: int, part: Node) -> Node:
    return Node(node.form, (*node.parts[:place], part, *node.parts[place + 1 :]))


def pairs(parts: Sequence[Node]) -> list[tuple[Node, Node]]:
    return [*zip(parts[::2], parts[1::2], strict=True)]


def inside(node: Node) -> Sequence[Node]:
    """Its parts; or of a map, each key and its value."""
    if node.form.role == "map":
        return [part for entry in sorted(node.value.items(), key=_in_order) for part in entry]
    return node.parts


def with_inside(node: Node, parts: Sequence[Node], form: Form | None = None) -> Node:
    """It undoes `inside`."""
    if node.form.role == "map":
        return map_of(form or node.form, pairs(parts))
    return Node(form or node.form, tuple(parts), node.value)


def within(root: Node) -> Iterator[Node]:
    """The root and all its sub-terms, each once, from the outside in and from left to right."""
    pending, seen = [root], set()
    while pending:
        if id(node := pending.pop()) not in seen:
            seen.add(id(node))
            yield node
            pending += reversed(inside(node))


def rewritten(root: Node, change: Callable[[Node, Sequence[Node]], Node]) -> Node:
    """From the leaves up, `change` gets each node, and what has become of that inside it."""
    done: dict[int, Node] = {}

    def visit(node: Node) -> Recursion[Node]:
        if id(node) not in done:
            parts = []
            for part in inside(node):
                parts.append((yield visit(part)))
            done[id(node)] = change(node, parts)
        return done[id(node)]

    return recurse(visit(root))


def depth_of(root: Node) -> int:
    depths: dict[int, int] = {}
    for node in bottom_up(root, lambda node: id(node) in depths):
        depths[id(node)] = 1 + max((depths[id(p)] for p in getattr(node, "parts", ())), default=0)
    return depths[id(root)]


def _same(left: Node, right: Node) -> bool:
    pending, compared = [(left, right)], set()
    while pending:
        a, b = pending.pop()
        if a is b:
            continue
        if a.digest != b.digest or a.form.key != b.form.key or len(a.parts) != len(b.parts):
            return False
        if a.size > 64:  # large shared sub-terms are compared once
            if (id(a), id(b)) in compared:
                continue
            compared.add((id(a), id(b)))
        if a.form.role == "map":
            if len(a.value) != len(b.value) or not all(key in b.value for key in a.value.keys()):  # noqa: SIM118  # it is no dict
                return False
            pending += [(value, b.value[key]) for key, value in a.value.items()]
        elif a.value != b.value:
            return False
        pending += zip(a.parts, b.parts, strict=True)
    return True


def _is_a_store(entries: Entries) -> bool:
    return all(type(x.value) is str and type(n.value) is int for x, n in entries.items())


def _is_negative(node: Node) -> bool:
    return node.form.role == "integer" and node.value < 0


def _in_order(entry: tuple[Node, Node]) -> tuple[int, int, str]:
    """Integers go by their value, locations by their number, and all else by its text."""
    key = entry[0]
    if key.form.role == "integer":
        return 0, key.value, ""
    text = key.value if isinstance(key.value, str) else brief(key, 1000)
    return 1, len(text) if text[1:].isdigit() and key.form.role == "location" else 0, text


def _listed(entries: Iterable[tuple[Node, Node]]) -> list[Piece]:
    pieces: list[Piece] = []
    for key, value in entries:
        pieces += [", ", key, " ↦ ", value]
    return pieces[1:]
