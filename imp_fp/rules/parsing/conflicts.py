"""Where binding levels choose: between `(P x) Q y` and `P (x Q y)`, if the sorts allow both.

The parser and the printer both go by this, so a term is printed with just the brackets that it
needs to be read back.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence

from imp_fp.rules.nodes import Form
from imp_fp.rules.parsing.productions import Phrase, Production


class Conflicts:
    def __init__(self, phrases: Sequence[Phrase]) -> None:
        self._productions = [p for phrase in phrases for p in phrase.productions]
        forms = dict.fromkeys(p.form for p in self._productions if p.form)
        self._bits = {f: 1 << i for i, f in enumerate(forms) if f.opens_left or f.opens_right}
        for production in self._productions:
            if (form := production.form) in self._bits:
                production.bit = self._bits[form]
                production.bit_at_right_edge = production.bit * form.opens_right
        _find_edges(phrases)
        self._after: dict[Form, int] = defaultdict(int)
        """Of a form P: the forms that can start its last part."""
        self._before: dict[Form, int] = defaultdict(int)
        """Of a form Q: the forms that can end its first part."""
        for p in self._productions:
            if p.form and p.bit and isinstance(p.items[-1], Phrase):
                self._after[p.form] |= p.items[-1].left_edge
            if p.form and p.bit and isinstance(p.items[0], Phrase):
                self._before[p.form] |= p.items[0].right_edge
        self._not_last: dict[Form | None, int] = defaultdict(int)
        self._not_first: dict[Form | None, int] = defaultdict(int)
        self._undecided: set[tuple[Form, Form]] = set()
        self._decide()
        self._cut_off = self._cut_off_by_each_token()

    def _decide(self) -> None:
        for p, after in self._after.items():
            for q, before in self._before.items():
                if not (after & self._bits[q] and before & self._bits[p]):
                    continue
                if p.level > q.level or (p.level == q.level and q.grouping == "left"):
                    self._not_last[p] |= self._bits[q]
                elif p.level < q.level or q.grouping == "right" or not p.opens_left:
                    self._not_first[q] |= self._bits[p]
                else:
                    self._undecided.add((p, q))

    def banned_within(self, production: Production, place: int) -> int:
        """The forms that may not start this item."""
        if place + 1 == len(production.items):
            return self._not_last[production.form]
        return -1 if production.bit and _is_beside_a_part(production.items, place) else 0

    def banned_before(self, production: Production, place: int) -> int:
        """The forms that may not end this item."""
        return self._not_first[production.form] if place == 0 else 0

    def cut_off_by(self, tokens: Iterable[str]) -> int:
        """The forms that cannot end before these tokens, so that `c; c; c; …` takes linear time."""
        forms = -1
        for token in tokens:
            forms &= self._cut_off.get(token, 0)
        return max(forms, 0)

    def _cut_off_by_each_token(self) -> dict[str, int]:
        forms: dict[str, int] = defaultdict(lambda: -1)
        for production in self._productions:
            for place, item in enumerate(production.items):
                if isinstance(item, str):
                    is_operator = place == 1 and isinstance(production.items[0], Phrase)
                    forms[item] &= self._not_first[production.form] if is_operator else 0
        return dict(forms)

    def set_brackets(self, forms: Iterable[Form]) -> None:
        """Tell each of these forms which parts to print in brackets."""
        for form in forms:
            places = [i for i, token in enumerate(form.shape) if token is None]
            for place, at in enumerate(places):
                inner = (f for f in self._bits if self._needs_brackets(f, form, at))
                form.bracketed[place] = frozenset(f.key for f in inner)

    def _needs_brackets(self, inner: Form, outer: Form, at: int) -> bool:
        if outer not in self._bits or 0 < at < len(outer.shape) - 1:
            return self._needs_them_between(inner, outer, at)
        if at == 0:
            return self._loses(inner, outer, True) or any(
                self._loses(inner, p, False) and not self._loses(outer, p, False)
                for p, after in self._after.items()
                if after & self._bits[outer] and self._before[outer] & self._bits[inner]
            )
        return (
            self._loses(inner, outer, False)
            or self._needs_them_between(inner, outer, at)
            or any(
                self._loses(inner, q, True) and not self._loses(outer, q, True)
                for q, before in self._before.items()
                if before & self._bits[outer]
            )
        )

    def _loses(self, inner: Form, outer: Form, is_first: bool) -> bool:
        if is_first:
            return (
                bool(self._not_first[outer] & self._bits[inner])
                or (inner, outer) in self._undecided
            )
        return bool(self._not_last[outer] & self._bits[inner]) or (outer, inner) in self._undecided

    def _needs_them_between(self, inner: Form, outer: Form, at: int) -> bool:
        """Beside another part; beside its own operator; and where an `else` could dangle."""
        shape = outer.shape
        if outer.level < 0:
            return False
        if at == len(shape) - 1:
            is_crowded = len(shape) > 2 and shape[at - 1] is None
        else:
            beside = shape[max(at - 1, 0) : at + 2]
            is_crowded = _is_beside_a_part(shape, at) or (
                inner.opens_left and inner.shape[1] is not None and inner.shape[1] in beside
            )
        stem = shape[: at + 1]
        alike = [form for form in self._bits if form.shape[: at + 1] == stem]
        if is_crowded or not (alike[1:] and any(form.shape == stem for form in alike)):
            return is_crowded
        ends = self._bits[inner] | self._right_edge_of(inner)
        return any(ends & self._bits[form] for form in alike)

    def _right_edge_of(self, form: Form) -> int:
        edge = 0
        for production in self._productions:
            if production.form is form and isinstance(last := production.items[-1], Phrase):
                edge |= last.right_edge
        return edge


def _is_beside_a_part(items: Sequence[object], at: int) -> bool:
    return any(
        not isinstance(item, str) for item in (*items[max(at - 1, 0) : at], *items[at + 1 : at + 2])
    )


def _find_edges(phrases: Sequence[Phrase]) -> None:
    has_changed = True
    while has_changed:
        has_changed = False
        for phrase in phrases:
            left, right = phrase.left_edge, phrase.right_edge
            for production in phrase.productions:
                if isinstance(first := production.items[0], Phrase):
                    left |= production.bit | first.left_edge
                if isinstance(last := production.items[-1], Phrase):
                    right |= production.bit | last.right_edge
            has_changed |= (left, right) != (phrase.left_edge, phrase.right_edge)
            phrase.left_edge, phrase.right_edge = left, right
