"""Marking a derivation. Each node is judged from its own premises, as those are written."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise

from imp_fp.checking import outlines
from imp_fp.checking.claims import Claim, Starts, misnamed, why_no_step
from imp_fp.checking.differences import difference
from imp_fp.checking.outlines import Node, Written
from imp_fp.checking.report import Fault
from imp_fp.checking.rules import LOOK_AHEAD, PastLimit, Rules
from imp_fp.checking.sides import Point
from imp_fp.checking.work import Work
from imp_fp.core.big_step import abort_rule, name_and_value
from imp_fp.core.config import ABORT, End, Halt
from imp_fp.core.derivation import Evaluates
from imp_fp.core.numerals import count
from imp_fp.core.proofs import NoRule, Proof, as_proof
from imp_fp.core.rules import Axiom, Choice, Costly, Rule, Under
from imp_fp.core.terms import Term

_DOES_NOT_FOLLOW = "this does not follow from its premises"


@dataclass(frozen=True)
class _Instance:
    """A judgement, with the lines and judgements of its premises."""

    line: int
    names: tuple[str, ...]
    judgement: Written
    premises: tuple[tuple[int, Written], ...]

    def wrong(self, hint: str, answer: str = "") -> Fault:
        return Fault(self.line, "wrong", _DOES_NOT_FOLLOW, hint, answer)

    def missing(self, rules: Rules, goal: Point) -> Fault:
        answer = f"it is about {rules.show(goal)}"
        return Fault(self.line, "unfinished", "a premise is missing", "", answer)

    def unfit(self, rules: Rules, line: int, premise: Written, goal: Point) -> Fault:
        hint = f"the premise on line {line} is not the one that is needed there"
        if not rules.same(premise.source, goal):
            hint += f"; {difference(rules, premise.source, goal)}"
        return self.wrong(hint, f"that one is about {rules.show(goal)}")

    def concludes(self, rules: Rules, name: str, right: object) -> Fault | None:
        if not rules.same(self.judgement.target, right):
            hint = f"{difference(rules, self.judgement.target, right)}; the rule is {name}"
            return self.wrong(hint, f"it gives {rules.show(right)}")
        wrong = [given for given in self.names if given.lower() != name.lower()]
        return misnamed(self.line, wrong, [name]) if wrong else None


class BigInstance(_Instance):
    def judge(self, rules: Rules) -> Fault | None:
        """Run the rule, and answer each premise that it asks for with what the student wrote."""
        source = self.judgement.source
        if isinstance(source.term, End):
            return self.wrong("⇓ needs a term on its left")
        proof = as_proof(rules.big.rules(source.term, source.state))
        name, value, used = abort_rule(source.term), None, 0
        try:
            while value is not ABORT:
                goal = source.premise(proof.send(value))
                if used == len(self.premises):
                    return self.missing(rules, goal)
                line, premise = self.premises[used]
                if not (premise.big and rules.same(premise.source, goal)):
                    return self._out_of_place(rules, proof, goal, used)
                value, used = premise.target, used + 1
        except StopIteration as concluded:
            if isinstance(concluded.value, NoRule):
                return self.wrong(f"no rule applies, since {concluded.value.cause}")
            name, value = name_and_value(concluded.value)
        for line, _ in self.premises[used:]:
            return self.wrong(f"{name} has no use for the premise on line {line}")
        return self.concludes(rules, name, value)

    def _out_of_place(self, rules: Rules, proof: Proof[object], goal: Point, i: int) -> Fault:
        """Premise `i` is not about the goal: that one comes later, is missing or is miswritten."""
        line, premise = self.premises[i]
        if rules.explains and self._only_gaps(rules, proof, goal, i):
            return self.missing(rules, goal)
        for later, other in self.premises[i + 1 :]:
            if other.big and rules.same(other.source, goal):
                return self.wrong(f"the premise on line {later} is needed before line {line}")
        return self.unfit(rules, line, premise, goal)

    def _only_gaps(self, rules: Rules, proof: Proof[object], goal: Point, i: int) -> bool:
        """Whether the premises from `i` on all find a place once the missing ones are filled in."""
        with suppress(StopIteration, PastLimit):
            while i < len(self.premises):
                _, premise = self.premises[i]
                if premise.big and rules.same(premise.source, goal):
                    result, i = (premise.target,), i + 1
                elif isinstance(evaluated := rules.evaluate(goal), tuple):
                    result = evaluated
                else:
                    break
                if result[0] is ABORT:
                    break
                goal = goal.premise(proof.send(result[0]))
        return i == len(self.premises)


class SmallInstance(_Instance):
    def judge(self, rules: Rules) -> Fault | None:
        """Right by any rule that fits. Otherwise the mildest fault counts."""
        source = self.judgement.source
        faults = [self._by(rules, rule) for rule in _options(rules, source)]
        if None in faults:
            return None
        if not faults or not rules.can_step(source):
            return self.wrong(why_no_step(rules, source))
        order = ("rule", "unfinished", "wrong")
        return min(filter(None, faults), key=lambda f: (order.index(f.kind), "rule" not in f.hint))

    def _by(self, rules: Rules, rule: Axiom[Term] | Under[Term]) -> Fault | None:
        source = self.judgement.source
        # The side condition ⟦e⟧σ = v may be written out, as the premise ⟨e, σ⟩ ⇓ v.
        e = rule.condition.e if isinstance(rule.condition, Evaluates) else None
        premises = [
            (line, premise)
            for line, premise in self.premises
            if not (e and premise.big and rules.same(premise.source, Point(e, source.state)))
        ]
        for line, _ in premises[isinstance(rule, Under) :]:
            return self.wrong(f"{rule.name} has no use for the premise on line {line}")
        if isinstance(rule, Axiom):
            state = source.state if rule.state is None else rule.state
            return self.concludes(rules, rule.name, Point(rule.target, state))
        goal = Point(rule.premise, source.state if rule.scope is None else rule.scope.inner)
        if not premises:
            return self._unproved(rules, rule, goal)
        line, premise = premises[0]
        if not (isinstance(after := premise.target, Point) and rules.same(premise.source, goal)):
            return self.unfit(rules, line, premise, goal)
        if isinstance(after.term, Halt) and rule.done is None:
            return self.wrong(f"{rule.name} has no use for the bare store on line {line}")
        name, term, state = rule.conclude(after.term, after.state)
        return self.concludes(rules, name, Point(term, state))

    def _unproved(self, rules: Rules, rule: Under[Term], goal: Point) -> Fault:
        """A conclusion with no premise: unfinished if it is true, and wrong if it is not."""
        fault = self.wrong(f"{rule.name} does not apply")
        for step in rules.steps(goal):
            name, term, state = rule.conclude(step.target.term, step.target.state)
            found = self.concludes(rules, name, Point(term, state))
            if found is None or found.kind == "rule":
                return self.missing(rules, goal)
            fault = found
        return fault


def _options(rules: Rules, source: Point) -> Iterator[Axiom[Term] | Under[Term]]:
    rules.charge_for(source)
    pending: list[Rule[Term] | None] = []
    if not isinstance(source.term, End):
        pending.append(rules.small.rules(source.term, source.state).value_or(None))
    while pending:
        match pending.pop():
            case Choice(options):
                pending += [option.value_or(None) for option in reversed(options)]
            case Costly(reason):
                raise PastLimit(reason)
            case Axiom() | Under() as rule:
                yield rule
            case _:
                pass


@dataclass(frozen=True)
class GoesOn:
    """Of several small-step derivations, none leaves out steps after the one before it."""

    line: int
    last: Point
    source: Point

    def judge(self, rules: Rules) -> Fault | None:
        if rules.same(self.last, self.source):
            return None
        with suppress(PastLimit):
            if found := rules.search(self.last, self.source, LOOK_AHEAD):
                return Fault(
                    self.line, "skipped", f"{count(found[0], 'step')} left out before this"
                )
        return None


def claims(work: Work) -> Iterator[Claim | Fault]:
    nodes, roots, faults = outlines.read(work)
    yield from faults
    yield from _whole(work, roots)
    for node in nodes:
        if (judgement := node.judgement) is None:
            continue
        premises = [(p.line, p.judgement) for p in node.premises if p.judgement is not None]
        if judgement.target is None:
            yield Fault(node.line, "wrong", "this is not the kind of result that the left side has")
        elif sum(premise.target is not None for _, premise in premises) == len(node.premises):
            instance = BigInstance if judgement.big else SmallInstance
            yield instance(node.line, node.names, judgement, tuple(premises))


def _whole(work: Work, roots: list[Node]) -> Iterator[Claim | Fault]:
    """What holds of the conclusions together."""
    if work.start is not None and roots and (first := roots[0].judgement) is not None:
        yield Starts(roots[0].line, first.source, work.start)
    for before, root in pairwise(roots):
        if before.indent > root.indent:
            yield Fault(before.line, "wrong", "this is indented, and has no conclusion above it")
        elif before.judgement is None or root.judgement is None:
            continue
        elif isinstance(last := before.judgement.target, Point) and not root.judgement.big:
            yield GoesOn(root.line, last, root.judgement.source)
        else:
            yield Fault(root.line, "wrong", "this is a second conclusion; indent it if a premise")
