"""All that a piece of work claims, and whether it is what the exercise asked for."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterator
from dataclasses import dataclass, field

from imp_fp.checking import derivations, traces
from imp_fp.checking.claims import Claim, Holds, Starts
from imp_fp.checking.report import Fault, Shown
from imp_fp.checking.rules import Rules
from imp_fp.checking.traces import Run
from imp_fp.checking.work import Chain, Node, Point, Work
from imp_fp.core.config import HALT
from imp_fp.core.store import Store

Judge = Callable[[Claim], Fault | None]


@dataclass
class Plan:
    claims: list[Claim | Fault] = field(default_factory=list)
    shown: Shown | None = None


@dataclass(frozen=True)
class _Main:
    """A run or a tree that stands for itself, and is no remark about another."""

    line: int
    first: Point | None
    form: str
    steps: int = 0
    leaps: Collection[int] = ()


def plan(
    work: Work, rules: Rules, start: Point | None, form: str, require: Collection[str], judge: Judge
) -> Plan:
    runs: list[Run] = []
    pieces: list[Run | Node] = []
    for written in work.pieces:
        own = traces.stitched(written, runs, rules) if isinstance(written, Chain) else written
        pieces += [own] if own else []
    found = Plan([*work.faults, *map(Holds, work.conditions)])
    asides = _asides(pieces, rules)
    mains: list[_Main] = []
    for piece in pieces:
        if piece in asides:
            found.claims += _aside(piece, asides[piece], rules, judge)
        elif isinstance(piece, Run):
            found.claims += traces.claims(piece, start, rules, True)
            first = start if piece.entries[0].arrow else next(piece.points(), None)
            line = next((entry.line for entry in piece.entries if entry.side), piece.line)
            mains.append(_Main(line, first, "trace", piece.steps, piece.leaps))
        else:
            big, claims = derivations.claims(piece, rules, judge, True)
            found.claims += claims
            mains.append(_of_tree(piece, big))
    found.claims += derivations.gaps(
        [p for p in pieces if isinstance(p, Node) and p not in asides], rules
    )
    found.claims += _asked_for(mains, rules, start, form, require)
    if mains:
        steps = sum(main.steps for main in mains)
        found.shown = Shown(mains[0].form, steps, sum(len(main.leaps) for main in mains))
    elif not work.faults:
        found.claims.append(Fault(1, "unfinished", "there is no trace or derivation here"))
    return found


def _of_tree(root: Node, big: bool) -> _Main:
    first = root.judgement and root.judgement[0].point(derivations.sort_of(root, None, big))
    if big:
        return _Main(root.line, first, "big-step")
    judged = [(node.judgement[1].steps, below) for node, below in root.walk() if node.judgement]
    steps = sum(
        n == 1 and not (below and below.judgement and below.judgement[1].steps == 1)
        for n, below in judged
    )
    return _Main(
        root.line,
        first,
        "one-step" if steps == 1 and judged and judged[0][0] == 1 else "closure",
        steps,
    )


def _points(piece: Run | Node) -> Iterator[Point]:
    if isinstance(piece, Run):
        return piece.points()
    return (
        side.point() for node, _ in piece.walk() if node.judgement for side in node.judgement[::2]
    )


def _asides(pieces: list[Run | Node], rules: Rules) -> dict[Run | Node, bool]:
    """What repeats the other work, or stands in a sentence beside it; and whether it repeats."""

    def size(piece: Run | Node) -> int:
        if isinstance(piece, Run):
            return len(piece.entries) + (piece.entries[0].arrow is not None)
        return 3 if piece.barred or piece.premises or piece.conditions else 2

    def is_long(piece: Run | Node) -> bool:
        return piece in linked or size(piece) >= 3

    linked = {root for pair in derivations.links(pieces, rules) for root in pair}
    rank = {piece: (3 if is_long(piece) else size(piece), not piece.inline) for piece in pieces}
    best = max(rank.values(), default=(0, False))
    if all(own == best or own[0] == 3 for own in rank.values()):
        return {}
    known: defaultdict[Hashable, list[Point]] = defaultdict(list)
    for piece in (piece for piece in pieces if rank[piece] == best or rank[piece][0] == 3):
        for point in _points(piece):
            known[rules.key(point.term)].append(point)
            known[None] += [point] * isinstance(point.state, Store)
    asides = {}
    for piece in (piece for piece in pieces if rank[piece] != best and rank[piece][0] < 3):
        if (first := next(_points(piece), None)) is None:
            continue
        if first.term is HALT:
            repeats = any(
                _is_part_of(first.state, p.state, piece.inline, rules) for p in known[None][-2000:]
            )
        else:
            repeats = any(
                rules.same(first, point) for point in known[rules.key(first.term)][-2000:]
            )
        if repeats or piece.inline or (size(piece) == 1 and not rules.may_step(first)):
            asides[piece] = repeats
    return asides


def _is_part_of(σ: Store, whole: Store, inline: bool, rules: Rules) -> bool:
    """A sentence may give only the variables that it is about."""
    return rules.same(σ, whole) or (inline and dict(σ).items() <= dict(whole).items())


def _aside(piece: Run | Node, repeats: bool, rules: Rules, judge: Judge) -> Iterator[Claim | Fault]:
    """It must be true, and need not be derived."""
    if isinstance(piece, Node):
        yield from derivations.claims(piece, rules, judge, False)[1]
    elif (
        len(piece.entries) > 1
        and piece.entries[1].arrow
        and piece.entries[0].side
        and piece.entries[1].side
        and piece.entries[1].arrow.steps == 1
    ):
        judgement = piece.entries[0].side, piece.entries[1].arrow, piece.entries[1].side
        yield from derivations.claims(
            Node(piece.entries[1].line, piece.entries[1].names, judgement), rules, judge, False
        )[1]
    elif len(piece.entries) > 1:
        yield from traces.claims(piece, None, rules, False)
    elif not repeats and piece.last and not rules.may_step(piece.last):
        yield Fault(
            piece.line, "wrong", "this reads as a result, and no step of the work leads to it"
        )


def _asked_for(
    mains: list[_Main], rules: Rules, start: Point | None, form: str, require: Collection[str]
) -> Iterator[Claim | Fault]:
    read = [main for main in mains if main.first is not None]
    if start is not None and read and read[0].first is not None:
        yield Starts(read[0].line, read[0].first, start)
    exercise = start or (read[0].first if read else None)
    answers = [main for main in read if rules.same(main.first, exercise)] or read[:1]
    if not answers:
        return
    line, forms = answers[0].line, {main.form for main in answers}
    if "every-step" in require:
        for leap in (leap for main in mains for leap in main.leaps):
            yield Fault(
                leap, "skipped", "the exercise asks for every step, and this arrow is a leap"
            )
    if "trace" not in forms and ("every-step" in require or form == "trace"):
        yield Fault(line, "unfinished", "the exercise asks for a trace, and this is a tree")
    if "big-step" in require and "big-step" not in forms:
        yield Fault(line, "unfinished", "the exercise asks for a big-step tree, and this is none")
    elif form == "derivation" and forms == {"trace"}:
        yield Fault(line, "unfinished", "the exercise asks for a derivation, and this is a trace")
