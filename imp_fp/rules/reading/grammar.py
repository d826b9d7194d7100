"""What a rules file declares: its sorts, their forms, and its relations."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple, TypeAlias

from imp_fp.rules.nodes import Form, Node
from imp_fp.rules.reading.symbols import HOLE, stems


class Production(NamedTuple):
    """A form, with the sort of each part. Those of a map are its keys' and its values'."""

    form: Form
    parts: tuple[Sort, ...] = ()


@dataclass(eq=False, repr=False)
class Sort:
    """A set of terms."""

    name: str
    bit: int
    productions: list[Production] = field(default_factory=list)
    """Once the grammar is closed, those of the sorts that it includes are among them."""
    numerals: set[int] = field(default_factory=set)
    includes: list[Sort] = field(default_factory=list)
    is_context: bool = False
    default: Node | None = None
    """Of a sort of maps: the value of a key that a map lacks."""

    @cached_property
    def forms(self) -> frozenset[Form]:
        return frozenset(production.form for production in self.productions)

    @property
    def entries(self) -> tuple[Sort, ...]:
        """The sorts of its keys and its values, if it is a sort of maps."""
        is_map = len(self.productions) == 1 and self.productions[0].form.role == "map"
        return self.productions[0].parts if is_map else ()

    def has(self, role: str) -> bool:
        has_numerals = role == "integer" and bool(self.numerals)
        return has_numerals or any(form.role == role for form in self.forms)

    def is_only(self, role: str) -> bool:
        return not self.numerals and {form.role for form in self.forms} == {role}

    def __repr__(self) -> str:
        return f"<Sort {self.name}>"


@dataclass(eq=False)
class Operators:
    """A sort such as `⊕ ::= + | - | *`. A form or a rule with it stands for one for each."""

    name: str
    symbols: list[str]


Letters: TypeAlias = Mapping[str, Sort | Operators]


def letter_of(word: str, letters: Letters) -> tuple[Sort | Operators, str] | None:
    """What a metavariable stands for, and its one spelling."""
    found = ((letters[stem], stem + marks) for stem, marks in stems(word) if stem in letters)
    return next(found, None)


Kind: TypeAlias = Literal["small step", "big step", "judgement", "function"]


@dataclass(eq=False, repr=False)
class Relation:
    """The declarations that share an arrow, or a shape. A goal is one term, and so is a result."""

    kind: Kind
    form: Form
    """Of a whole judgement or equation."""
    outputs: tuple[int, ...]
    """The places of that form which a goal leaves open."""
    question: Form
    """The same with `?` in those places."""
    results: Form
    """It holds the outputs, where there is not just one."""
    arrow: str
    call: Form | None = None
    """Of a function: what stands left of its `=`."""
    declared: list[tuple[Sort, ...]] = field(default_factory=list)
    """For each declaration, the sort of each place."""

    @property
    def is_a_step(self) -> bool:
        return self.kind in ("small step", "big step")

    @cached_property
    def sources(self) -> int:
        """Of a step: the sorts of its left sides."""
        return sum({sorts[0].bit for sorts in self.declared}) * self.is_a_step

    def apart(self, judgement: Node) -> tuple[Node, Node]:
        """Its goal and its result."""
        given = [part for i, part in enumerate(judgement.parts) if i not in self.outputs]
        found = [judgement.parts[i] for i in self.outputs]
        return (
            given[0] if self.is_a_step else Node(self.question, tuple(given)),
            found[0] if len(found) == 1 else Node(self.results, tuple(found)),
        )

    def whole(self, goal: Node, result: Node) -> Node:
        parts = [goal] if self.is_a_step else [*goal.parts]
        found = [result] if len(self.outputs) == 1 else result.parts
        for place, part in zip(self.outputs, found, strict=True):
            parts.insert(place, part)
        return Node(self.form, tuple(parts))

    def asked(self, goal: Node) -> Node:
        return Node(self.question, (goal,)) if self.is_a_step else goal

    def __repr__(self) -> str:
        return f"<Relation {'_'.join(self.form.texts)}>"


class Grammar:
    def __init__(self) -> None:
        self.sorts: list[Sort] = []
        self.forms: dict[str, Form] = {}
        self.relations: dict[Form, Relation] = {}
        self.integer, self.name, self.location = (
            self.form(Form(role, (), ("-",))) for role in ("integer", "name", "location")
        )
        self.map = self.form(Form("map", (), ()))
        self.hole = self.form(Form("term", (HOLE,), (HOLE,)))
        self.integers = self.sort("Int", Production(self.integer))
        self.holes = self.sort(HOLE, Production(self.hole))
        ends = (Form(role, (), ("", ""), f"final {role}") for role in ("judgement", "term"))
        self.final = Relation("judgement", next(ends), (), next(ends), Form("term", (), ("",)), "")
        """That a configuration is final. It has no notation, and so no declaration."""
        self.relations[self.final.form] = self.final
        self.location_letters: set[str] = set()
        self.within: set[tuple[Sort, Sort]] = set()
        """Each pair of a sort and one that has all its terms."""

    def form(self, new: Form) -> Form:
        """The one form of that shape."""
        return self.forms.setdefault(new.key, new)

    def sort(self, name: str, *productions: Production) -> Sort:
        self.sorts.append(Sort(name, 1 << len(self.sorts), [*productions]))
        return self.sorts[-1]

    def of_kind(self, kind: Kind) -> list[Relation]:
        return [
            relation
            for relation in self.relations.values()
            if relation.kind == kind and relation.declared
        ]

    def sort_of(self, letter: Node) -> Sort:
        return self.sorts[letter.sorts.bit_length() - 1]

    def may_be(self, pattern: Node, sort: Sort) -> bool:
        """Whether a term of the sort may fit a rule's pattern."""
        if pattern.form.role == "letter":
            return self.overlap(self.sort_of(pattern), sort)
        if pattern.form.role != "term":
            return pattern.form.role != "integer" or sort.has("integer")
        own = (parts for form, parts in sort.productions if form is pattern.form)
        return any(all(map(self.may_be, pattern.parts, parts)) for parts in own)

    def overlap(self, a: Sort, b: Sort) -> bool:
        """Whether they may share a term."""
        if a.entries or b.entries:
            return (a, b) in self.within or (b, a) in self.within
        return bool(a.forms & b.forms) or (a.has("integer") and b.has("integer"))

    @cached_property
    def truth_values(self) -> tuple[Node, Node]:
        """False and true, as the grammar spells them."""
        spellings = ("false", "true"), ("ff", "tt"), ("False", "True"), ("FALSE", "TRUE")
        pairs = [[Form("term", (word,), (word,)) for word in pair] for pair in spellings]
        false, true = next((p for p in pairs if any(f.key in self.forms for f in p)), pairs[0])
        return Node(self.forms.get(false.key, false)), Node(self.forms.get(true.key, true))

    def close(self) -> None:
        """Work out what follows from the declarations, once they are all there."""
        for sort in self.sorts:
            for included in [*_included(sort)]:
                sort.productions = [*dict.fromkeys([*sort.productions, *included.productions])]
                sort.numerals |= included.numerals
        for sort in self.sorts:
            for form, parts in sort.productions:
                form.members.append((sort.bit, tuple(part.bit for part in parts)))
            for n in sort.numerals:
                self.integer.numerals[n] = self.integer.numerals.get(n, 0) | sort.bit
        if any(form.shape == ("-", None) for form in self.forms.values()):
            self.integer.texts = ("−",)  # or `-5` would read back as the negation of 5
        self._find_subsorts()
        self._find_contexts()

    def _find_subsorts(self) -> None:
        def covers(b: Sort, ours: Production) -> bool:
            return any(
                form is ours.form and all(p in within for p in zip(ours.parts, parts, strict=True))
                for form, parts in b.productions
            )

        within = self.within = {
            (a, b)
            for a in self.sorts
            for b in self.sorts
            if a.forms <= b.forms and (a.numerals <= b.numerals or self.integer in b.forms)
        }
        while lost := {
            (a, b) for a, b in within if a is not b and not all(covers(b, p) for p in a.productions)
        }:
            within -= lost

    def _find_contexts(self) -> None:
        """Each term of such a sort has one hole."""
        contexts = {sort for sort in self.sorts if sort.productions and not sort.entries}

        def holes(production: Production) -> int:
            return (production.form is self.hole) + sum(p in contexts for p in production.parts)

        while lost := {sort for sort in contexts if not all(map(holes, sort.productions))}:
            contexts -= lost
        for sort in contexts:
            sort.is_context = all(holes(production) == 1 for production in sort.productions)


def _included(sort: Sort) -> Iterator[Sort]:
    found = [sort]
    for outer in found:
        found += [inner for inner in dict.fromkeys(outer.includes) if inner not in found]
    return iter(found[1:])
