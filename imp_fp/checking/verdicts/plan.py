"""All that a piece of work claims, and whether it is what the exercise asked for."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace

from imp_fp.checking.formulas.written import Names
from imp_fp.checking.report import Fault, Shown
from imp_fp.checking.rules import Rules
from imp_fp.checking.verdicts import derivations, traces
from imp_fp.checking.verdicts.judging import Claim, Holds, Judge, Starts, fewest_findings
from imp_fp.checking.verdicts.steps import ManySteps
from imp_fp.checking.work import Node, Piece, Point, Run, Side, Work


@dataclass(frozen=True)
class Answer:
    """A run or a tree that stands for itself, as it has been read."""

    piece: Piece
    line: int
    first: Point | None
    form: str
    claims: Sequence[Claim | Fault]
    steps: int = 0
    many_step_arrows: Collection[int] = ()


@dataclass
class Plan:
    answers: list[Answer] = field(default_factory=list)
    claims: list[Claim | Fault] = field(default_factory=list)
    """Those of the answers, and all others."""
    start: Point | None = None

    @property
    def shown(self) -> Shown | None:
        steps, many_step_arrows = (
            sum(a.steps for a in self.answers),
            sum(len(a.many_step_arrows) for a in self.answers),
        )
        return Shown(self.answers[0].form, steps, many_step_arrows) if self.answers else None


@dataclass(frozen=True)
class Planner:
    rules: Rules
    judge: Judge
    start: Point | None
    form: str
    require: Collection[str]
    steps: int | None = None
    """After so many, a trace need not go on."""

    def plan(self, work: Work) -> Plan:
        answers = [answer for piece in work.answers for answer in self._answers(piece)]
        claims: list[Claim | Fault] = [*work.notes, *map(Holds, work.conditions)]
        claims += [claim for answer in answers for claim in answer.claims]
        claims += [claim for lemma in work.lemmas for claim in self._tree(lemma).claims]
        claims += [claim for piece in work.asides for claim in self._aside(piece)]
        trees = [piece for piece in work.answers if isinstance(piece, Node)]
        claims += derivations.gaps(trees, self.start is not None)
        return Plan(answers, [*claims, *self._asked_for(answers)], self.start)

    def _answers(self, piece: Piece) -> list[Answer]:
        """Whole steps, one below the other, are a trace; or else each is a derivation."""
        if isinstance(piece, Node):
            return [self._tree(piece)]

        def readings() -> Iterator[list[Answer]]:
            may_be_trees = (
                piece.judgements and self.form != "trace" and "every-step" not in self.require
            )
            trees_first = self.form == "derivation" or "big-step" in self.require
            if not (may_be_trees and trees_first):
                yield from ([self._run(piece, sort)] for sort in piece.sorts)
            if may_be_trees and piece.judgements:
                first, *others = map(self._tree, piece.judgements)
                gaps = derivations.gaps(piece.judgements, self.start is not None)
                yield [replace(first, claims=[*first.claims, *gaps]), *others]

        return fewest_findings(
            readings(), lambda own: [c for a in own for c in a.claims], self.judge
        )

    def _run(self, run: Run, sort: int) -> Answer:
        trace = traces.claims(run, sort, self.start, self.rules, True, self.require, self.steps)
        entry = next((entry for entry in run.entries if entry.side), run.entries[0])
        first = (
            self.start if run.entries[0].arrow else entry.side.point(sort) if entry.side else None
        )
        return Answer(
            run, entry.line, first, "trace", trace.claims, trace.steps, trace.many_step_arrows
        )

    def _tree(self, root: Node) -> Answer:
        big, sort, claims = derivations.claims(
            root, self.rules, self.judge, True, "big-step" in self.require
        )
        first = root.judgement and root.judgement[0].point(sort)
        if big:
            return Answer(root, root.line, first, "big-step", claims)
        judged = [(node.judgement[1].steps, below) for node, below in root.walk() if node.judgement]
        steps = sum(
            n == 1 and not (below and below.judgement and below.judgement[1].steps == 1)
            for n, below in judged
        )
        form = "one-step" if steps == 1 and judged and judged[0][0] == 1 else "closure"
        if self.start and first and judged and not steps and self.rules.may_step(first):
            claims.append(Fault(root.line, "unfinished", "this takes no step from the start"))
        return Answer(root, root.line, first, form, claims, steps)

    def _aside(self, piece: Piece) -> Sequence[Claim | Fault]:
        """It must be true, and need not be derived."""
        if isinstance(piece, Run) and not (piece.judgements and len(piece.judgements) == 1):
            traces_ = (
                traces.claims(piece, sort, self.start, self.rules, False) for sort in piece.sorts
            )
            return fewest_findings(traces_, lambda trace: trace.claims, self.judge).claims
        node = piece if isinstance(piece, Node) else (piece.judgements or [])[0]
        return derivations.claims(node, self.rules, self.judge, False)[2]

    def _asked_for(self, answers: list[Answer]) -> Iterator[Claim | Fault]:
        start, require = self.start, self.require
        read = [answer for answer in answers if answer.first is not None]
        if start is not None and read and read[0].first is not None:
            yield from self._starts(read[0], read[0].first, start)
        exercise = start or (read[0].first if read else None)
        own = [answer for answer in read if self.rules.same(answer.first, exercise)] or read[:1]
        if not own:
            return
        line, forms = own[0].line, {answer.form for answer in own}
        for at, result in map(_result, (answer.piece for answer in own)) if start else ():
            if result is not None and result.is_only_a_name:
                yield Fault(at, "unfinished", "the result is only a name: give its value")
        if "every-step" in require:
            why = "the exercise asks for every step, and this arrow covers many"
            yield from (Fault(at, "skipped", why) for a in answers for at in a.many_step_arrows)
        if "trace" not in forms and ("every-step" in require or self.form == "trace"):
            yield Fault(line, "unfinished", "the exercise asks for a trace, and this is a tree")
        if "big-step" in require and "big-step" not in forms:
            yield Fault(
                line, "unfinished", "the exercise asks for a big-step tree, and this is not one"
            )
        elif self.form == "derivation" and forms == {"trace"}:
            yield Fault(
                line, "unfinished", "the exercise asks for a derivation, and this is a trace"
            )

    def _starts(self, answer: Answer, first: Point, start: Point) -> Iterator[Claim]:
        """Where a run's first line cannot be read, the next must be reachable from the start."""
        piece = answer.piece
        if isinstance(piece, Run) and piece.entries[0].side is None and not piece.entries[0].arrow:
            yield ManySteps(answer.line, start, first, Names(), None)
        else:
            yield Starts(answer.line, first, start)


def _result(piece: Piece) -> tuple[int, Side | None]:
    if isinstance(piece, Run):
        return piece.entries[-1].line, piece.entries[-1].side
    return piece.line, piece.judgement and piece.judgement[2]
