"""A rule's patterns as functions, made once: one matches a term, and one builds a term."""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence
from typing import Any, Final, TypeAlias

from imp_fp.core.limits import INTEGER_TOO_BIG, MAX_BITS
from imp_fp.rules.nodes import Node, map_of, pairs, updated, within
from imp_fp.rules.parsing.patterns import map_sort_of
from imp_fp.rules.reading.grammar import Grammar
from imp_fp.rules.running.binding import substituted
from imp_fp.rules.running.contexts import path_to_the_hole, plugged
from imp_fp.rules.running.fuel import PastLimit, Undefined

Values: TypeAlias = list[Any]
"""The search's `Tank`, and then what each letter of a rule stands for.

Any: that is a `Node`; or a `Path`, for a context that the rule has split off; or None so far.
"""
Build: TypeAlias = Callable[[Values], Node]
Match: TypeAlias = Callable[[Node, Values], object]
"""Its result is true if the term fits. It has then given the pattern's letters their values."""

_ON_INTEGERS: Final[dict[str | None, Callable[[int, int], int]]] = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.floordiv,
    "%": operator.mod, "<": operator.lt, "≤": operator.le, ">": operator.gt, "≥": operator.ge,
}  # fmt: skip
_SHORT: Final = 1024
"""An integer of more bits costs fuel."""


def letters_in(pattern: Node) -> list[Node]:
    return [*dict.fromkeys(node for node in within(pattern) if node.form.role == "letter")]


def is_computed(pattern: Node) -> bool:
    """Whether it can only be built, and never be taken apart."""
    return pattern.form.role not in ("term", "integer", "letter")


class Compiler:
    """Of one rule. `places` has the letters that have a value so far, each with its place."""

    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self.places: dict[Node, int] = {}
        self.paths: set[Node] = set()
        """Those of the letters whose value is a `Path`."""

    def knows(self, pattern: Node) -> bool:
        return all(letter in self.places for letter in letters_in(pattern))

    def place_for(self, letter: Node) -> int:
        return self.places.setdefault(letter, len(self.places) + 1)

    def match(self, pattern: Node) -> Match:
        """All that is computed in the pattern must be known."""
        if pattern.form.role == "letter" and pattern not in self.places:
            return _binding(self.place_for(pattern), pattern.sorts)
        if pattern.form.role != "term":
            build = self.build(pattern)
            return lambda term, values: (own := build(values)) is term or own == term
        form, parts = pattern.form, [self.match(part) for part in pattern.parts]
        match parts:
            case []:
                return lambda term, values: term.form is form
            case [only]:
                return lambda term, values: term.form is form and only(term.parts[0], values)
            case [first, second]:
                return lambda term, values: (
                    term.form is form
                    and first(term.parts[0], values)
                    and second(term.parts[1], values)
                )
            case _:
                return lambda term, values: term.form is form and _each(parts, term.parts, values)

    def build(self, pattern: Node) -> Build:
        """The function raises `Undefined` where there is no such term."""
        form = pattern.form
        if form.role == "letter" and pattern in self.paths:
            place, hole = self.places[pattern], Node(self.grammar.hole)
            return lambda values: plugged(values[place], hole)
        if form.role == "letter":
            return operator.itemgetter(self.places[pattern])
        if form.role == "context":
            return self._filled(*pattern.parts)
        if not pattern.parts and form.role != "literal map":
            return lambda values: pattern
        parts = [self.build(part) for part in pattern.parts]
        match form.role, parts:
            case "operator", _:
                return self._operator(next(filter(None, form.shape)), parts)
            case "lookup", [σ, key]:
                return _lookup(σ, key, map_sort_of(form, self.grammar).default)
            case "domain", [key, σ]:
                answers = self.grammar.truth_values[:: 1 if "∈" in form.shape else -1]
                return lambda values: answers[key(values) in _entries(σ(values))]
            case "literal map", _:
                return lambda values: map_of(self.grammar.map, pairs([p(values) for p in parts]))
            case "update", [σ, *entries]:
                return _update(σ, [*zip(entries[::2], entries[1::2], strict=True)])
            case "substitution", [body, new, x]:
                return lambda values: substituted(
                    body(values), new(values), x(values).value, values[0]
                )
            case _, [only]:
                return lambda values: Node(form, (only(values),))
            case _, [first, second]:
                return lambda values: Node(form, (first(values), second(values)))
            case _:
                return lambda values: Node(form, tuple([part(values) for part in parts]))

    def holds(self, condition: Node) -> Callable[[Values], bool]:
        build, true = self.build(condition), self.grammar.truth_values[True].form
        return lambda values: build(values).form is true

    def _filled(self, context: Node, inner: Node) -> Build:
        place, build = self.places[context], self.build(inner)
        if context in self.paths:
            return lambda values: plugged(values[place], build(values))
        contexts = sum(sort.bit for sort in self.grammar.sorts if sort.is_context)
        return lambda values: plugged(path_to_the_hole(values[place], contexts), build(values))

    def _operator(self, sign: str, operands: Sequence[Build]) -> Build:
        truths, left, right = self.grammar.truth_values, operands[0], operands[-1]

        def is_true(term: Node) -> bool:
            if term.form is not truths[True].form and term.form is not truths[False].form:
                raise Undefined
            return term.form is truths[True].form

        match sign:
            case "¬":
                return lambda values: truths[not is_true(left(values))]
            case "∧":
                return lambda values: truths[is_true(left(values)) and is_true(right(values))]
            case "∨":
                return lambda values: truths[is_true(left(values)) or is_true(right(values))]
            case "=" | "≠":
                return lambda values: truths[(left(values) == right(values)) == (sign == "=")]
            case "-" if len(operands) == 1:
                zero = Node(self.grammar.integer, (), 0)
                return self._arithmetic(sign, lambda values: zero, right)
            case _:
                return self._arithmetic(sign, left, right)

    def _arithmetic(self, sign: str, left: Build, right: Build) -> Build:
        integer, truths, apply = self.grammar.integer, self.grammar.truth_values, _ON_INTEGERS[sign]
        divides = sign in "/%"

        def compute(values: Values) -> Node:
            a, b = left(values), right(values)
            if a.form is not integer or b.form is not integer or (divides and not b.value):
                raise Undefined
            if (bits := a.value.bit_length() + b.value.bit_length()) > _SHORT:
                values[0].spend(bits // _SHORT * (bits // (8 * _SHORT) + 1 if sign in "*/%" else 1))
            if type(n := apply(a.value, b.value)) is bool:
                return truths[n]
            if n.bit_length() > MAX_BITS:
                raise PastLimit(INTEGER_TOO_BIG)
            return Node(integer, (), n)

        return compute


def _binding(place: int, sorts: int) -> Match:
    def bind(term: Node, values: Values) -> object:
        values[place] = term
        return term.sorts & sorts

    return bind


def _each(matches: Sequence[Match], terms: Sequence[Node], values: Values) -> bool:
    for match, term in zip(matches, terms, strict=False):  # noqa: SIM110  # a generator is slower
        if not match(term, values):
            return False
    return True


def _entries(σ: Node) -> Any:  # Any: as `Node.value`
    if σ.form.role != "map":
        raise Undefined
    return σ.value


def _lookup(σ: Build, key: Build, default: Node | None) -> Build:
    def look_up(values: Values) -> Node:
        found: Node | None = _entries(σ(values)).get(key(values)) or default
        if found is None:
            raise Undefined
        return found

    return look_up


def _update(σ: Build, entries: Sequence[tuple[Build, Build]]) -> Build:
    def update(values: Values) -> Node:
        _entries(made := σ(values))
        for key, value in entries:
            made = updated(made, key(values), value(values))
        return made

    return update
