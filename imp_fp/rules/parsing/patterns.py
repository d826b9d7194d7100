"""The productions by which a rule is read: terms with metavariables, and what is computed."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Sequence
from functools import partial
from typing import Final, TypeAlias

from imp_fp.rules.nodes import Form, Node, Role
from imp_fp.rules.parsing.lexer import GAP, INTEGER, OURS, letter_token
from imp_fp.rules.parsing.productions import Maker, Phrase, filled
from imp_fp.rules.parsing.terms import Terms, constant, listed, ours
from imp_fp.rules.reading import levels
from imp_fp.rules.reading.grammar import Grammar, Relation, Sort
from imp_fp.rules.reading.symbols import other_spellings

ARITHMETIC: Final = ("+", "-", "*", "/", "%")
ORDER: Final = ("<", "≤", ">", "≥")
EQUALITY: Final = ("=", "≠")
LOGIC: Final = ("∧", "∨")

MAY_NOT_FIT: Final = 3
"""The cost of a letter, or a result, whose sort has more terms than its place takes."""

Cost: TypeAlias = Callable[[Sort], int | None]

PLACED: Final = Form("list", (), (), "placed")
"""A premise or a conclusion, and where its text starts and ends."""


class Patterns(Terms):
    def __init__(self, grammar: Grammar) -> None:
        self._forms: dict[str, Form] = {}
        self._literal = Form("literal map", (), ())
        super().__init__(grammar)
        self._maps = [sort for sort in grammar.sorts if sort.entries]
        self._names = Phrase("a name")
        self._truth, self._value = Phrase("a truth value"), Phrase("a value")
        self._add_pseudo_sorts()
        for sort, phrase in self.of.items():
            self._add_results(phrase, sort)
            self._add_operators(phrase, sort.forms, sort.has("integer"), self._has_truth(sort))
        for sort in self._maps:
            self._add_updates(sort)
        self.condition, self.judgement = self._conditions(), Phrase("a judgement")
        self.equation = Phrase("an equation")
        for relation in grammar.relations.values():
            self._add_relation(relation)
        self.premises = self._premises()
        self.rule = self.with_conditions(self.judgement, self.equation)
        self._set_brackets()

    # What stands for a term

    def _add_letters(self, sort: Sort, phrase: Phrase) -> None:
        for inner in self.grammar.sorts:
            if (cost := self._cost(inner, sort)) is not None:
                phrase.add([letter_token(inner)], cost=cost)

    def _cost(self, inner: Sort, outer: Sort | None) -> int | None:
        """Of a term of one sort in a place for another; None if it never fits."""
        if outer is None or (inner, outer) in self.grammar.within:
            return 0
        return MAY_NOT_FIT if self.grammar.overlap(inner, outer) else None

    def _map(self, parts: tuple[Node, ...]) -> Node:
        return Node(self._literal, listed(parts).parts)

    def _add_pseudo_sorts(self) -> None:
        """`any` holds the grammar's terms. In a side condition a `value` is computed."""
        grammar, truth = self.grammar, self._truth
        for sort in grammar.sorts:
            self._names.productions += self.of[sort].productions * sort.is_only("name")
            if self._has_truth(sort):
                truth.add([letter_token(sort)], cost=int(len(sort.forms) > 2))
        for spelled, value in zip(("false", "true"), grammar.truth_values, strict=True):
            is_a_value = partial(constant, value)
            truth.add(filled(value.form, []), make=is_a_value)
            for sort in (sort for sort in grammar.sorts if value.form in sort.forms):
                self.of[sort].add(ours(spelled), make=is_a_value, cost=1)
            for phrase in truth, self._value:
                phrase.add(ours(spelled), make=is_a_value, cost=1)
        truth.add([*ours("("), truth, *ours(")")])
        for sort in (sort for sort in grammar.sorts if self._has_truth(sort)):
            self._add_lookups_and_calls(truth, partial(self._cost, outer=sort))
        self._add_operators(truth, (), False, True)
        computed = {
            s for sign in (*ARITHMETIC, *ORDER, *EQUALITY, *LOGIC, "¬") for s in _spellings(sign)
        }
        for production in self.any.productions:
            tokens = [item for item in production.items if isinstance(item, str)]
            is_computed = production.form and len(tokens) == 1 and tokens[0] in computed
            items = [self._value if item is self.any else item for item in production.items]
            self._value.add(
                items, production.form, production.cost + 8 * bool(is_computed), production.make
            )
        self._value.add([INTEGER])
        self._add_results(self._value, None)
        self._add_operators(self._value, (), True, True)
        self._add_results(self.any, None)
        has_truth = any(map(self._has_truth, grammar.sorts))
        self._add_operators(self.any, [*grammar.forms.values()], True, has_truth)

    def _has_truth(self, sort: Sort) -> bool:
        return any(value.form in sort.forms for value in self.grammar.truth_values)

    def _add_results(self, phrase: Phrase, sort: Sort | None) -> None:
        """Lookups, calls, substitutions and filled contexts."""
        self._add_lookups_and_calls(phrase, lambda inner: self._cost(inner, sort))
        for context in (own for own in self.grammar.sorts if own.is_context):
            if sort is None or context.forms & sort.forms:
                self._add_ours(phrase, "context", "_ [ _ ]", [_letter(context), self.any])
        if sort is not None and not (sort.has("name") or any(p.parts for p in sort.productions)):
            return
        if sort is not None and (sort.entries or sort.is_only("name")):
            return
        body, term, name = phrase if sort else self.any, self.any, self._names
        for text, parts, order in (
            ("_ [ _ / _ ]", [body, term, name], (0, 1, 2)),
            ("_ { _ / _ }", [body, term, name], (0, 1, 2)),
            ("_ [ _ ↦ _ ]", [body, name, term], (0, 2, 1)),
            ("_ [ _ := _ ]", [body, name, term], (0, 2, 1)),
            ("[ _ / _ ] _", [term, name, body], (2, 0, 1)),
            ("{ _ / _ } _", [term, name, body], (2, 0, 1)),
            ("[ _ ↦ _ ] _", [name, term, body], (2, 1, 0)),
        ):
            usual = self._form("substitution", "_ [ _ / _ ]")
            make = partial(_reordered, usual, order)
            self._add_ours(phrase, "substitution", text, parts, 2, make)

    def _add_lookups_and_calls(self, phrase: Phrase, cost_of: Cost) -> None:
        for sort in self._maps:
            if (cost := cost_of(sort.entries[1])) is not None:
                form = self._form("lookup", "_ ( _ )", sort.bit)
                items = [self.of[sort], *ours("("), self.of[sort.entries[0]], *ours(")")]
                phrase.add(items, form, cost)
        for relation in self.grammar.of_kind("function"):
            for *arguments, result in relation.declared:
                if relation.call and (cost := cost_of(result)) is not None:
                    for items in self._calls(relation.call, arguments):
                        phrase.add(items, relation.call, cost)

    def _calls(self, call: Form, arguments: Sequence[Sort]) -> Iterator[list[str | Phrase]]:
        """`⟦a⟧s` may also be typed `[[a]]s`, `A⟦a⟧s` or `A[a]s`."""
        items = filled(call, [self.of[sort] for sort in arguments])
        yield items
        if call.shape[:3] == ("⟦", None, "⟧"):
            letter = {"a": "A", "b": "B"}.get(arguments[0].name)
            for start, opener, closer in (
                ("", "⟦", "⟧"),
                *[(letter, "⟦", "⟧"), (letter, "[", "]")] * bool(letter),
            ):
                yield [*ours(f"{start} {opener}"), items[1], *ours(closer), *items[3:]]

    def _add_operators(
        self, phrase: Phrase, own: Collection[Form], numbers: bool, truths: bool
    ) -> None:
        """Those that are computed here, since this place holds no term with them."""
        shapes = {form.shape for form in own}
        integers = self.of[self.grammar.integers]
        for signs, operand, fits, cost in (
            (ARITHMETIC, integers, numbers, 0),
            (ORDER, integers, truths, 1),
            (EQUALITY, self._value, truths, 1),
            (LOGIC, self._truth, truths, 0),
        ):
            for sign in signs if fits else ():
                if not any((None, s, None) in shapes for s in _spellings(sign)):
                    self._add_ours(phrase, "operator", f"_ {sign} _", [operand, operand], cost)
        for sign, operand, fits in ("-", integers, numbers), ("¬", self._truth, truths):
            if fits and not any((s, None) in shapes for s in _spellings(sign)):
                self._add_ours(phrase, "operator", f"{sign} _", [operand], 2 * (sign == "-"))

    def _add_updates(self, sort: Sort) -> None:
        key, value = (self.of[part] for part in sort.entries)
        base, form = self.of[sort], self._form("update", "_ [ _ ]")
        in_order, swapped = partial(_update, form, 1), partial(_update, form, -1)
        places = [p for s, p in self.of.items() if (sort, s) in self.grammar.within]
        for phrase in (*places, self.any, self._value):
            for opener, closer in "[]", "{}":
                start, end = [base, *ours(opener)], ours(closer)
                phrase.add([*start, self.entries(sort.entries), *end], form, 0, in_order)
                phrase.add([*start, value, *ours("/"), key, *end], form, 0, swapped)
        base.add(
            [base, *ours(","), key, *ours(":"), value],
            self._form("update", "_ , _ : _"),
            1,
            in_order,
        )

    # Conditions, judgements and rules

    def _conditions(self) -> Phrase:
        condition, integers = Phrase("a side condition"), self.of[self.grammar.integers]
        for signs, operand in (ORDER, integers), (EQUALITY, self._value), (LOGIC, condition):
            for sign in signs:
                form = self._form("operator", f"_ {sign} _", "of a condition")
                form.level -= 20  # in `t = t₁ ∧ t₂` it is loosest
                condition.add([operand, *ours(sign), operand], form)
        form = self._form("operator", "¬ _", "of a condition")
        form.level -= 20
        condition.add([*ours("¬"), condition], form)
        condition.add([*ours("("), condition, *ours(")")])
        condition.add([self._truth], cost=4)
        for sort in self._maps:
            key, σ = self.of[sort.entries[0]], self.of[sort]
            for sign, typed in ("∈", "∈"), ("∉", "∉"), ("∉", "¬ ∈"):
                form = self._form("domain", f"_ {sign} dom ( _ )")
                condition.add([key, *ours(f"{typed} dom"), σ], form)
            lookup = partial(
                _has_entry,
                self._form("lookup", "_ ( _ )", sort.bit),
                self._form("operator", "_ = _", "of a condition"),
            )
            for sign in ":↦":
                condition.add(
                    [key, *ours(sign), self.of[sort.entries[1]], *ours("∈"), σ], make=lookup
                )
        return condition

    def _add_relation(self, relation: Relation) -> None:
        for sorts in relation.declared:
            parts = [self.of[sort] for sort in sorts]
            if relation.call is None:
                self.judgement.add(filled(relation.form, parts), relation.form)
                continue
            for items in self._calls(relation.call, sorts[:-1]):
                self.equation.add([*items, *ours("="), parts[-1]], relation.form)

    def _premises(self) -> Phrase:
        premise, premises = (
            self._placed("a premise", self.judgement, self.condition),
            Phrase("a premise"),
        )
        premises.add([premise], make=listed)
        for between, cost in (
            ([GAP], 0),
            (ours(","), 0),
            (ours("∧"), 1),
            (ours(", ∧"), 0),
            (ours("if"), 0),
            (ours(", if"), 0),
        ):
            premises.add([premises, *between, premise], make=listed, cost=cost)
        whole = Phrase("a premise")
        for start in [], ours("if"):
            for end in [], ours(","):
                whole.add([*start, premises, *end])
        self._list_of_premises = premises
        return whole

    def with_conditions(self, *statements: Phrase) -> Phrase:
        """It gives a list: the statement, and then each premise that follows an `if`."""
        statement, whole = self._placed("a conclusion", *statements), Phrase("a conclusion")
        for end in (
            [],
            ours("otherwise"),
            [*ours("if"), self._list_of_premises],
            [*ours(", if"), self._list_of_premises],
        ):
            whole.add([statement, *end], make=listed)
        return whole

    @staticmethod
    def _placed(name: str, *inner: Phrase) -> Phrase:
        phrase = Phrase(name)
        for own in inner:
            phrase.add([own], PLACED)
            phrase.productions[-1].keeps_its_place = True
        return phrase

    def _add_ours(
        self,
        phrase: Phrase,
        role: Role,
        text: str,
        parts: Sequence[Phrase],
        cost: int = 0,
        make: Maker | None = None,
    ) -> None:
        form = self._form(role, text)
        items = (OURS + item if isinstance(item, str) else item for item in filled(form, parts))
        phrase.add(items, form, cost, make)

    def _form(self, role: Role, text: str, variant: object = "") -> Form:
        """From its tokens, with `_` for a part. A lookup's variant is the bit of its map's sort."""
        if (key := f"{role} {text} {variant}") not in self._forms:
            shape = tuple(None if token == "_" else token for token in text.split())
            is_infix = role == "domain" or (role == "operator" and len(shape) == 3)
            shown = text.replace("dom ( _ )", "dom(_)") if is_infix else text.replace(" ", "")
            self._forms[key] = form = Form(role, shape, tuple(shown.split("_")), key)
            if role == "operator" or "," in shape:
                levels.set_default(form)
        return self._forms[key]

    def _set_brackets(self) -> None:
        """Of our own forms, for the side conditions that a derivation shows."""
        calls = [relation.call for relation in self.grammar.of_kind("function") if relation.call]
        terms = [
            f
            for f in self.grammar.forms.values()
            if f.role == "term" and (f.opens_left or f.opens_right)
        ]
        operators = [form for form in self._forms.values() if form.role == "operator"]
        for form in (*self._forms.values(), *calls):
            last = form.shape.count(None) - 1
            for place in [0] * form.opens_left + [last] * form.opens_right:
                level = form.level + (place > 0) if form.role == "operator" else 99
                is_a_condition = form.level < 0
                inner = [
                    f for f in operators if f.level < level or (is_a_condition and 0 < f.level < 7)
                ]
                form.bracketed[place] = frozenset(
                    f.key for f in (*inner, *([] if is_a_condition else terms))
                )


def map_sort_of(lookup: Form, grammar: Grammar) -> Sort:
    return grammar.sorts[int(lookup.key.split()[-1]).bit_length() - 1]


def _spellings(sign: str) -> set[str]:
    return {sign, *other_spellings(sign)}


def _letter(sort: Sort) -> Phrase:
    phrase = Phrase(f"`{sort.name}`")
    phrase.add([letter_token(sort)])
    return phrase


def _reordered(form: Form, order: Sequence[int], parts: tuple[Node, ...]) -> Node:
    return Node(form, tuple(parts[i] for i in order))


def _update(form: Form, direction: int, parts: tuple[Node, ...]) -> Node:
    return Node(form, (parts[0], *listed(parts[1:]).parts[::direction]))


def _has_entry(lookup: Form, equals: Form, parts: tuple[Node, ...]) -> Node:
    """`x : τ ∈ Γ` is `Γ(x) = τ`."""
    key, value, σ = parts
    return Node(equals, (Node(lookup, (σ, key)), value))
