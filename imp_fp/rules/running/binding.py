"""Bound names: substitution that avoids capture, and terms that differ only in them."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from itertools import count

from imp_fp.core.recursion import Recursion, recurse
from imp_fp.rules.nodes import Form, Node, inside, with_inside
from imp_fp.rules.running.fuel import Tank


class FreeNames:
    """It remembers those of each term that it has seen."""

    def __init__(self) -> None:
        self._known: dict[int, tuple[Node, frozenset[str]]] = {}

    def __len__(self) -> int:
        return len(self._known)

    def __call__(self, term: Node) -> frozenset[str]:
        known = self._known.get(id(term))
        return known[1] if known else recurse(self._of(term))

    def _of(self, term: Node) -> Recursion[frozenset[str]]:
        names = frozenset([term.value] if term.form.role == "name" else ())
        for place, part in _with_variables(term):
            known = self._known.get(id(part))
            inner = known[1] if known else (yield self._of(part))
            names |= inner - bound_in(term, place) if term.form.binders else inner
        self._known[id(term)] = term, names
        return names


def bound_in(term: Node, place: int) -> set[str]:
    binders = term.form.binders.items()
    return {term.parts[binder].value for binder, scope in binders if place in scope}


def _with_variables(term: Node) -> Iterator[tuple[int, Node]]:
    """The parts in which a name may be a variable. A map's key is none."""
    form = term.form
    for place, part in enumerate(inside(term)):
        is_a_key = form.role == "map" and place % 2 == 0
        if not (place in form.binders or place in form.labels or is_a_key):
            yield place, part


def substituted(body: Node, new: Node, x: str, tank: Tank) -> Node:
    """body[new/x]"""
    free, done = FreeNames(), dict[tuple[int, int, str], tuple[Node, Node]]()

    def visit(term: Node, new: Node, x: str) -> Recursion[Node]:
        if term.form.role == "name":
            return new
        if (key := (id(term), id(new), x)) in done:
            return done[key][0]
        parts = [*inside(term)]
        places = [
            place
            for place, part in _with_variables(term)
            if x in free(part) and x not in bound_in(term, place)
        ]
        for binder, scope in term.form.binders.items():
            if scope.intersection(places) and (old := parts[binder]).value in free(new):
                taken = free(new).union(*(free(parts[i]) for i in (*scope, *term.form.binders)))
                parts[binder] = fresh = Node(old.form, (), fresh_name(old.value, {x, *taken}))
                for place in (place for place in scope if old.value in free(parts[place])):
                    parts[place] = yield visit(parts[place], fresh, old.value)
        for place in places:
            parts[place] = yield visit(parts[place], new, x)
        made = with_inside(term, parts)
        if not made.sorts and new.form.role != "name":  # as in `x := 1`, where no term can stand
            old_parts = inside(term)
            kept = (
                old_parts[i] if _takes_only_names(term.form, i) else p for i, p in enumerate(parts)
            )
            made = with_inside(term, [*kept])
        done[key] = made, new  # `new` is kept, and so is its `id`
        return made

    result = recurse(visit(body, new, x)) if x in free(body) else body
    tank.spend((len(free) + 4 * len(done)) // 4)
    return result


def _takes_only_names(form: Form, place: int) -> bool:
    return place in form.names and place not in form.binders


def fresh_name(like: str, taken: Collection[str]) -> str:
    stem = like.rstrip("0123456789'′") or like
    return next(name for n in count(1) if (name := f"{stem}{n}") not in taken)


def nameless(term: Node) -> Node:
    """The same term for all that differ only in their bound names."""

    def visit(term: Node, names: Mapping[str, Node], depth: int) -> Recursion[Node]:
        if term.form.role == "name":
            return names.get(term.value, term)
        parts, binders = [*inside(term)], term.form.binders
        if not parts:
            return term
        if not names and id(term) in closed:
            return closed[id(term)]
        for n, binder in enumerate(binders):
            parts[binder] = Node(parts[binder].form, (), f"#{depth + n}")
        for place, part in _with_variables(term):
            own = {term.parts[b].value: parts[b] for b, scope in binders.items() if place in scope}
            parts[place] = yield visit(
                part, {**names, **own} if own else names, depth + len(binders) * bool(own)
            )
        made = with_inside(term, parts)
        if not names:
            closed[id(term)] = made
        return made

    closed: dict[int, Node] = {}
    return recurse(visit(term, {}, 0))
