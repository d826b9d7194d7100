"""The slips that people make in a rule. Programs that catch these are likely to catch others."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import combinations
from typing import Final

from imp_fp.parsing.errors import ParseError
from imp_fp.rules.definition import Definition
from imp_fp.rules.nodes import Form, Node, with_part
from imp_fp.rules.parsing.rules import Premise, Rule
from imp_fp.rules.reading.grammar import Grammar
from imp_fp.rules.running.compiling import letters_in
from imp_fp.rules.running.plans import Plan, plan_for
from imp_fp.rules.trying.generating import put

_FLIPPED: Final = {
    "=": "≠", "≠": "=", "<": "≤ >", "≤": "< >", ">": "≥ ≤", "≥": "> <", "+": "-", "-": "+",
    "*": "+", "∧": "∨", "∨": "∧", "∈": "∉", "∉": "∈",
}  # fmt: skip


@dataclass(frozen=True)
class Mutant:
    definition: Definition
    original: Plan
    plan: Plan | None
    """None where the rule is left out."""
    change: str

    def __str__(self) -> str:
        return f"{self.original.rule.name}: {self.change}"


def mutants(definition: Definition, plans: Iterable[Plan]) -> Iterator[Mutant]:
    """Of each of these rules, those that can run."""
    for plan in plans:
        yield Mutant(
            definition.with_plans(p for p in definition.plans if p is not plan),
            plan,
            None,
            "left out",
        )
        for change, rule in _changed(plan.rule, definition.grammar):
            with suppress(ParseError):
                new = plan_for(rule, definition.grammar)
                yield Mutant(
                    definition.with_plans(new if p is plan else p for p in definition.plans),
                    plan,
                    new,
                    change,
                )


def _changed(rule: Rule, grammar: Grammar) -> Iterator[tuple[str, Rule]]:
    parts = [rule.conclusion, *rule.premises]
    letters = [*dict.fromkeys(letter for part in parts for letter in letters_in(part.formula))]
    for i, part in enumerate(parts):
        if i:
            yield f"without `{part.text}`", replace(rule, premises=(*parts[1:i], *parts[i + 1 :]))
        for formula in dict.fromkeys(_formulas(part.formula, letters, grammar)):
            own: list[Premise] = [
                *parts[:i],
                replace(part, formula=formula, text=str(formula)),
                *parts[i + 1 :],
            ]
            yield (
                f"`{formula}` for `{part.formula}`",
                replace(rule, conclusion=own[0], premises=tuple(own[1:])),
            )


def _formulas(formula: Node, letters: Sequence[Node], grammar: Grammar) -> Iterator[Node]:
    places: list[tuple[Node, tuple[int, ...]]] = [(formula, ())]
    for node, way in places:
        places += [(part, (*way, i)) for i, part in enumerate(node.parts)]
        yield from (
            put(formula, way, new) for new in _others(node, letters, grammar) if new != node
        )


def _others(node: Node, letters: Sequence[Node], grammar: Grammar) -> Iterator[Node]:
    """Another letter, truth value, integer or operator; two parts swapped; no update."""
    form, (false, true) = node.form, grammar.truth_values
    if form.role == "letter":
        yield from (letter for letter in letters if letter.sorts == node.sorts)
    elif node in (false, true):
        yield true if node == false else false
    elif form.role == "integer":
        yield Node(form, (), node.value + 1)
    elif form.role in ("update", "substitution"):
        yield node.parts[0]
    elif form.role == "context":
        yield node.parts[1]
    elif form.role in ("operator", "domain"):
        sign = next(filter(None, form.shape))
        yield from (
            Node(_with_sign(form, sign, new), node.parts)
            for new in _FLIPPED.get(sign, "").split()
            if node.parts[1:]
        )
    for i, j in (
        combinations(range(len(node.parts)), 2) if form.role in ("term", "operator") else ()
    ):
        a, b = node.parts[i], node.parts[j]
        commutes = form.role == "operator" and form.shape[1] in ("=", "≠", "+", "*", "∧", "∨")
        are_alike = form.role == "operator" or any(own[i] == own[j] for _, own in form.members)
        if are_alike and not commutes:
            yield with_part(with_part(node, i, b), j, a)


def _with_sign(form: Form, old: str, new: str) -> Form:
    shape = tuple(new if token == old else token for token in form.shape)
    texts = tuple(text.replace(old, new) for text in form.texts)
    return replace(form, shape=shape, texts=texts, key=form.key.replace(old, new))
