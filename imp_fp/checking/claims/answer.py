"""Which of a file's runs and trees are the answer, and which only stand beside it."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from itertools import pairwise
from typing import Final

from imp_fp.checking.claims import lists
from imp_fp.checking.claims.context import Exercise, Contents
from imp_fp.checking.formulas.written import WrittenSide
from imp_fp.checking.report import Fault
from imp_fp.checking.rules import Rules
from imp_fp.checking.work import Node, Piece, Point, Run, Side, Work
from imp_fp.core.config import ABORT, HALT
from imp_fp.core.printing import brief
from imp_fp.core.store import Store

_RECENT: Final = 2000
_LONG, _SHORT, _IN_A_SENTENCE, _ALONE, _ALONE_IN_A_SENTENCE = 4, 3, 2, 1, 0
_NO_STEP: Final = "no step of the work leads to it"


def work(found: Contents, exercise: Exercise, rules: Rules, about_the_end: set[int]) -> Work:
    pieces = lists.joined(found.pieces, rules)
    uses, linked = _lemmas(pieces, rules), dict(_links(pieces, rules))
    if exercise.find:
        pieces = _at_the_start(pieces, uses, linked, exercise, rules)
    lemmas = {lemma for piece in pieces for lemma in uses.get(piece, ())}
    lemmas -= {piece for piece in pieces if starts_at(piece, exercise.start, rules)}
    if all(piece in lemmas for piece in pieces):
        lemmas = set()
    result = Work(lemmas=[piece for piece in pieces if isinstance(piece, Node) and piece in lemmas])
    others = [piece for piece in pieces if piece not in lemmas]
    _sort_out(others, {*linked, *linked.values()}, about_the_end, exercise, rules, result)
    if not exercise.find:
        result.conditions += found.conditions
        result.notes += [*found.notes, *_unquoted(found.mentions, result, exercise, rules)]
    return result


def first_side(piece: Piece) -> Side | None:
    if isinstance(piece, Run):
        return None if piece.entries[0].arrow else piece.entries[0].side
    return piece.judgement and piece.judgement[0]


def starts_at(piece: Piece, start: Point | None, rules: Rules) -> bool:
    if isinstance(piece, Run) and piece.entries[0].arrow:
        return start is not None
    side = first_side(piece)
    return side is not None and rules.may_be(side, start)


def _at_the_start(
    pieces: list[Piece],
    uses: dict[Piece, list[Node]],
    linked: dict[Node, Node],
    exercise: Exercise,
    rules: Rules,
) -> list[Piece]:
    """With the trees that they use, and the derivations of the steps that follow."""
    pending = [piece for piece in pieces if starts_at(piece, exercise.start, rules)]
    kept: set[Piece] = set()
    while pending:
        if (piece := pending.pop()) not in kept:
            kept.add(piece)
            pending += uses.get(piece, [])
            pending += [linked[piece]] if isinstance(piece, Node) and piece in linked else []
    return [piece for piece in pieces if piece in kept]


def _links(pieces: list[Piece], rules: Rules) -> Iterator[tuple[Node, Node]]:
    """The trees of which the second takes the step after the first's."""
    for before, root in pairwise(
        piece for piece in pieces if isinstance(piece, Node) and not piece.inline
    ):
        if not (before.judgement and root.judgement) or before.judgement[1].means == "big":
            continue
        if rules.same(before.judgement[2].point(), root.judgement[0].point()):
            yield before, root


def _lemmas(pieces: list[Piece], rules: Rules) -> dict[Piece, list[Node]]:
    """For each tree, the other trees that conclude one of its leaves."""
    roots: defaultdict[Hashable, list[Node]] = defaultdict(list)
    trees = [piece for piece in pieces if isinstance(piece, Node) and not piece.inline]
    for root in trees if trees[1:] else ():
        if root.judgement and (root.premises or root.barred or root.conditions):
            roots[rules.key(root.judgement[0].point().term)].append(root)
    uses: defaultdict[Piece, list[Node]] = defaultdict(list)
    for tree in trees if roots else ():
        for leaf, below in tree.walk():
            if leaf.judgement and not leaf.premises:
                for root in roots.get(rules.key(leaf.judgement[0].point().term), [])[-20:]:
                    is_same = root.judgement and all(
                        rules.same(a.point(), b.point())
                        for a, b in zip(leaf.judgement[::2], root.judgement[::2], strict=True)
                    )
                    if is_same and root is not tree and root.premises:
                        leaf.derived_at = root
                        uses[tree] += [root] * (below is not None)
    return uses


def _rank(piece: Piece, linked: set[Node]) -> int:
    if isinstance(piece, Run):
        arrows = len(piece.entries) - (piece.entries[0].arrow is None) + bool(piece.ends_in)
        is_long = arrows > 1 and not piece.inline
    else:
        arrows = 1
        is_long = bool(piece.premises or piece.conditions or piece in linked) and not piece.inline
    if not arrows:
        return _ALONE_IN_A_SENTENCE if piece.inline else _ALONE
    return _LONG if is_long else _IN_A_SENTENCE if piece.inline else _SHORT


def _sort_out(
    pieces: list[Piece], linked: set[Node], about_the_end: set[int],
    exercise: Exercise, rules: Rules, result: Work,
) -> None:  # fmt: skip
    """The longest kind of piece is the answer. So is any display that says something new."""
    ranks = {piece: _rank(piece, linked) for piece in pieces}
    best = max(ranks.values(), default=0)
    at_start = {piece for piece in pieces if starts_at(piece, exercise.start, rules)}
    best_at_start = max((ranks[piece] for piece in at_start), default=0)
    known: defaultdict[Hashable, list[Point]] = defaultdict(list)
    ends: list[tuple[int, Point, Point]] = []  # where each main piece stands, starts and ends
    for i, piece in enumerate(pieces if len(set(ranks.values())) > 1 else ()):
        points = [*piece.points()] if ranks[piece] in (best, _LONG) else []
        for point in points:
            known[rules.key(point.term)].append(point)
        if points:
            ends.append((i, points[0], points[1 if isinstance(piece, Node) else -1]))

    def repeats(first: Point, i: int) -> bool:
        """A store may be the result of the work above it, or either end of the work below it."""
        if first.term is not HALT:
            return any(rules.same(first, p) for p in known[rules.key(first.term)][-_RECENT:])
        n = bisect_left(ends, i, key=lambda end: end[0])
        near = [*(ends[n - 1][2:] if n else ()), *(ends[n][2:] if n < len(ends) else ())]
        near += [ends[n][1]] if n < len(ends) and pieces[i].line not in about_the_end else []
        return _is_among(first.state, near, pieces[i].inline, rules)

    for i, piece in enumerate(pieces):
        rank, first = ranks[piece], next(piece.points(), None)
        is_new = first is None or (rank < _LONG and not repeats(first, i))
        stands_for_itself = rank in (best, _LONG) or (rank == _SHORT and is_new)
        is_an_axiom = isinstance(piece, Node) and piece.barred and rank == _SHORT and bool(at_start)
        is_a_result = first is not None and first.term is HALT
        is_asked_for = piece in at_start and rank == best_at_start >= _IN_A_SENTENCE
        if is_asked_for or (stands_for_itself and not is_an_axiom and not is_a_result):
            result.answers.append(piece)
            continue
        result.asides.append(piece)
        if first is None or rank > _ALONE or not is_new:
            continue
        elsewhere = (point for _, *points in ends[-_RECENT:] for point in points)
        if is_a_result and _is_among(first.state, elsewhere, False, rules):
            where = "below" if i < ends[0][0] else "above"
            note = Fault(piece.line, "unchecked", f"the work {where} does not end in this store")
        elif rank == _ALONE and isinstance(first.state, Store) and not rules.may_step(first):
            note = Fault(piece.line, "wrong", f"this reads as a result, and {_NO_STEP}")
        else:
            note = Fault(piece.line, "unchecked", f"this stands alone, and {_NO_STEP}")
        result.notes.append(note)


def _is_among(σ: Store, points: Iterable[Point], inline: bool, rules: Rules) -> bool:
    """A sentence may give only the variables that it is about."""
    stores = (point.state for point in points if isinstance(point.state, Store))
    return any(
        rules.same(σ, whole) or (inline and σ and dict(σ).items() <= dict(whole).items())
        for whole in stores
    )


def _unquoted(
    mentions: list[WrittenSide], result: Work, exercise: Exercise, rules: Rules
) -> Iterator[Fault]:
    """A term that only quotes the work claims nothing."""

    def squeezed(text: str) -> str:
        return re.sub(r"[\s(){};]", "", text)

    shown = rules.language.notation.term
    pieces = result.answers[:20] if mentions else []
    ends = [[point for point in piece.points() if point.term is not ABORT] for piece in pieces]
    points = [p for own in ends for p in (own[:1] * rules.language.has_stores + own[-1:])]
    terms = [
        point.term for point in (*points, *filter(None, [exercise.start])) if point.term.size < 2000
    ]
    quoted = "\n".join(squeezed(text) for term in terms for text in {str(term), shown(term)})
    for mention in mentions:
        is_formula = mention.is_marked or "(" in mention.text
        if is_formula and squeezed(mention.text) not in quoted:
            why = f"`{brief(mention.text, 40)}` stands alone, and is not part of a step"
            yield Fault(mention.line, "unchecked", why)
