"""An answer of the search, as the derivation that the tools draw."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from imp_fp.core.derivation import Derivation, Instance
from imp_fp.core.recursion import Recursion, recurse
from imp_fp.rules.nodes import Node, rewritten
from imp_fp.rules.running.compiling import Values
from imp_fp.rules.running.contexts import plugged
from imp_fp.rules.running.plans import Ask, Plan
from imp_fp.rules.running.search import Answer


def judgement_of(answer: Answer) -> Instance:
    relation = answer.plan.relation
    arrow = {"small step": "→", "big step": "⇓"}.get(relation.kind, relation.arrow)
    return Instance(answer.goal, arrow, answer.result, relation.whole(answer.goal, answer.result))


def premises_of(answer: Answer) -> list[Answer]:
    """Those that are judgements, in the order in which the rule is written."""
    asks = (step for step in answer.plan.steps if isinstance(step, Ask))
    found = {
        id(ask.premise): above
        for ask, above in zip(asks, answer.above, strict=True)
        if ask.relation.call is None
    }
    return [found[id(premise)] for premise in answer.plan.rule.premises if id(premise) in found]


def chain(answer: Answer) -> Iterator[Answer]:
    """A small step, and each small step above it."""
    pending = [answer]
    while pending:
        yield (answer := pending.pop())
        pending += [a for a in reversed(answer.above) if a.plan.relation.kind == "small step"]


def instantiated(pattern: Node, plan: Plan, values: Values) -> Node:
    """With its letters' values put in, as far as they have any. Nothing is computed."""
    compiler = plan.compiler

    def change(node: Node, parts: Sequence[Node]) -> Node:
        if node in compiler.paths:
            return plugged(values[compiler.places[node]], Node(compiler.grammar.hole))
        if node.form.role == "letter":
            found: Node | None = values[compiler.places[node]] if node in compiler.places else None
            return found or node
        return Node(node.form, tuple(parts)) if parts else node

    return rewritten(pattern, change)


def derivation_of(root: Answer) -> Derivation:
    """A goal that two rules need is derived once, and shared."""
    done: dict[int, Derivation] = {}

    def derive(answer: Answer) -> Recursion[Derivation]:
        if id(answer) not in done:
            premises = []
            for above in premises_of(answer):
                premises.append((yield derive(above)))
            rule = answer.plan.rule
            conditions = tuple(
                instantiated(premise.formula, answer.plan, answer.values)
                for premise in rule.premises
                if premise.formula.form.role != "judgement"
            )
            done[id(answer)] = Derivation(
                rule.name, judgement_of(answer), tuple(premises), conditions
            )
        return done[id(answer)]

    return recurse(derive(root))


def answers_in(root: Answer) -> Iterator[Answer]:
    """It, and all above it, each once. Equations are among them."""
    pending, seen = [root], {id(root)}
    while pending:
        yield (answer := pending.pop())
        new = [above for above in answer.above if id(above) not in seen]
        seen.update(map(id, new))
        pending += new


def size_of(root: Answer) -> int:
    """Its judgements, counted as a tree."""
    sizes: dict[int, int] = {}

    def size(answer: Answer) -> Recursion[int]:
        if id(answer) not in sizes:
            total = 1
            for above in answer.above:
                total += (yield size(above)) if above.plan.relation.call is None else 0
            sizes[id(answer)] = total
        return sizes[id(answer)]

    return recurse(size(root))
