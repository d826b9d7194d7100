"""IMP's drawn rules as a file has them: in a course's notation, and each under one name."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Final

from imp_fp.core.notation import Notation
from imp_fp.core.sheets import Schema, term_of
from imp_fp.rules.built_in.operators import SIGNS, Operators

_COMPUTATION: Final = re.compile(r"(?<== )n₁ ⊕ n₂|(?<== \()n₁ ⋈ n₂")
_EVALUATION: Final = re.compile(r"⟨(.*), σ⟩ ⇓ (.*)")
_VALUE: Final = re.compile(r"\b[nt][₁₂]?(?!\w)")
_TRUTH_VALUES: Final = ("true", "false")


def source_of(rule: Schema) -> str:
    """The term that a drawn rule is about."""
    return term_of(re.split(" [→⇓] ", rule.conclusion)[0])


def rules(drawn: Iterable[Schema], notation: Notation, operators: Operators) -> Iterator[Schema]:
    for general in drawn:
        for rule, sign, written in _by_operator(general, notation, operators):
            for named in _by_result(rule, notation) if rule.name == general.name else [rule]:
                conclusion, *premises = (
                    notation.drawn(text).replace(sign, written)
                    for text in (named.conclusion, *named.premises)
                )
                yield Schema(named.name, tuple(premises), conclusion)


def equations(drawn: Iterable[Schema], notation: Notation, operators: Operators) -> Iterator[str]:
    """Those of ⟦e⟧σ, from the big-step rules of expressions."""
    for general in drawn:
        for rule, sign, written in _by_operator(general, replace(notation, names={}), operators):
            yield notation.drawn(_equation(rule)).replace(sign, written)


def _equation(rule: Schema) -> str:
    """Each value that a premise names is put in, and any other premise is a condition."""
    values: dict[str, str] = {}
    conditions = []

    def put_in(text: str) -> str:
        return _VALUE.sub(lambda letter: values.get(letter[0], letter[0]), text)

    for premise in rule.premises:
        letter, _, meaning = _EVALUATION.sub(r"\2 = ⟦\1⟧σ", premise).partition(" = ")
        if _VALUE.fullmatch(letter):
            values[letter] = put_in(meaning)
        else:
            conditions.append(f"    if {meaning} = {letter}")
    result = put_in(rule.conclusion.partition(" ⇓ ")[2])
    return f"⟦{source_of(rule)}⟧σ = {result}{''.join(conditions)}"


def _by_operator(
    rule: Schema, notation: Notation, operators: Operators
) -> Iterator[tuple[Schema, str, str]]:
    """A rule for each group of operators that share a name and a way to be computed.

    With it come its sign, and what to write for that.
    """
    sign = next((sign for sign in SIGNS if sign in rule.conclusion), None)
    if sign is None:
        yield rule, "", ""
        return
    names = notation.names.get(rule.name, {})
    groups: dict[Schema, list[str]] = {}
    for op in SIGNS[sign]:
        computation = operators.computation(op) or r"\g<0>"
        premises = tuple(_COMPUTATION.sub(computation, premise) for premise in rule.premises)
        name = rule.name if isinstance(names, str) else names.get(op, rule.name)
        groups.setdefault(Schema(name, premises, rule.conclusion), []).append(op)
    for variant, ops in groups.items():
        yield variant, sign, operators.sign_for(sign, ops)


def _by_result(rule: Schema, notation: Notation) -> Iterator[Schema]:
    """Under the course's name; once for each truth value, where the name depends on that."""
    names = notation.names.get(rule.name, rule.name)
    if isinstance(names, str):
        yield replace(rule, name=names)
        return
    result = term_of(re.split(" [→⇓] ", rule.conclusion)[1])
    is_computed = rule.is_big and re.match("¬?t", result)
    if result in _TRUTH_VALUES:
        yield replace(rule, name=names.get(result, rule.name))
    elif names.keys() & _TRUTH_VALUES and (is_computed or result in ("t", "b")):
        for truth in _TRUTH_VALUES:
            yield replace(_with_result(rule, result, truth), name=names.get(truth, rule.name))
        if result == "b":  # it need be no truth value
            yield rule
    else:
        yield rule


def _with_result(rule: Schema, result: str, truth: str) -> Schema:
    def put_in(text: str) -> str:
        return re.sub(rf"(?<!\w){result}(?!\w)", truth, text)

    premises = [re.sub(rf"^{truth} = (.*)", rf"\1 = {truth}", put_in(p)) for p in rule.premises]
    condition = [] if result.isalpha() else [f"({result}) = {truth}"]
    return Schema(rule.name, (*premises, *condition), put_in(rule.conclusion))
