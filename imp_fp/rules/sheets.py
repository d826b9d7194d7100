"""A rules file's rules as a slide shows them: in symbols, however they were typed."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Final

from imp_fp.core.numerals import LOWERED
from imp_fp.core.sheets import RuleSheet, Schema, with_bar
from imp_fp.rules.definition import Definition
from imp_fp.rules.nodes import Form
from imp_fp.rules.reading.grammar import letter_of
from imp_fp.rules.reading.symbols import WORD
from imp_fp.rules.running.plans import Plan

_SYMBOLS: Final = {
    "|->": "↦", "-->": "⟶", "->": "→", "==>": "⇓", "=>": "⇒", "|-": "⊢", "\\": "λ", "...": "…",
    "~>": "⇝", '"|"': "|",
}  # fmt: skip
_TYPED: Final = re.compile(
    rf"(?<![-=|~/\]!])(?:{'|'.join(map(re.escape, _SYMBOLS))})(?![/>])|{WORD}"
)
_IN_ANGLES: Final = re.compile(
    r"(?<!\S)<(?![\s=>-])((?:[^<>]|[-=]>)+,(?:[^<>]|[-=]>)+)(?<![-=\s])>"
)
"""A configuration in ASCII, as in `<c, s>`."""


def sheet(definition: Definition, big: bool) -> RuleSheet:
    """Other judgements, and equations, are on both sheets."""
    has_both = bool(definition.relations("small step") and definition.relations("big step"))
    other = ("small step" if big else "big step") * has_both
    return RuleSheet(
        f"{definition.title}, {'big' if big else 'small'} steps" if has_both else definition.title,
        "",
        tuple(schemas(definition, (p for p in definition.plans if p.relation.kind != other))),
        "\n".join(grammar_of(definition)),
        _keywords=keywords_of(definition),
    )


def schemas(definition: Definition, plans: Iterable[Plan]) -> Iterator[Schema]:
    """A rule with a sort of operators stands once."""
    for plan in {plan.rule.written: plan for plan in plans}.values():
        rule = plan.rule.schema
        conclusion, *premises = (
            in_symbols(t, definition) for t in (rule.conclusion, *rule.premises)
        )
        name = "def" if plan.relation.call and not plan.rule.is_named else rule.name
        yield replace(rule, name=name, premises=tuple(premises), conclusion=conclusion)


def grammar_of(definition: Definition) -> Iterator[str]:
    for file in definition.files:
        for declaration in file.contents.of_kind("letters", "sort"):
            text = in_symbols(" ".join(declaration.passage.text.split()), definition)
            yield text.replace(" in ", " ∈ ", 1) if declaration.kind == "letters" else text


def form_as_declared(form: Form, definition: Definition) -> str:
    sorts = definition.grammar.sorts
    parts = next(parts for sort in sorts for own, parts in sort.productions if own is form)
    return "".join(map(str.__add__, form.texts, [*(part.name for part in parts), ""]))


def relations_of(definition: Definition) -> Iterator[str]:
    """Each as it is declared, without its keyword."""
    for file in definition.files:
        for declaration in file.contents.of_kind("small step", "big step", "judgement", "function"):
            text = re.sub(r"\s+gives\s.*", "", declaration.passage.text)
            yield in_symbols(" ".join(text.split()), definition)


def as_a_file(definition: Definition, plans: Iterable[Plan]) -> str:
    """With only these of its rules, and no comment. It needs no other file."""
    own = [file for file in definition.files if not file.is_built_in]
    sources, lines = {file.source for file in own}, ["version 1", f"title {definition.title}"]
    for declaration in (d for file in own for d in file.contents.declarations):
        is_a_file = declaration.kind == "extends" and ".rules" in declaration.passage.text.lower()
        if declaration.kind not in ("version", "title") and not is_a_file:
            keyword = "" if declaration.kind in ("letters", "sort") else f"{declaration.kind} "
            lines.append(keyword + declaration.passage.text.replace("\n", "\n    "))
    rules = {
        plan.rule.written: plan.rule for plan in plans if plan.rule.written.line.source in sources
    }
    drawn = (
        with_bar(replace(rule.schema, name=f"[{rule.name}]" * rule.is_named))
        for rule in rules.values()
    )
    return "\n\n".join(["\n".join(lines), *drawn]) + "\n"


def keywords_of(definition: Definition) -> frozenset[str]:
    return frozenset(word for form in definition.grammar.forms.values() for word in form.keywords)


def in_symbols(text: str, definition: Definition) -> str:
    def shown(found: re.Match[str]) -> str:
        is_a_letter = letter_of(found[0], definition.rule_parser.letters) is not None
        if is_a_letter and found[0] not in definition.programs.parser.vocabulary.own:
            return re.sub(r"_?\{?(\d+)\}?", lambda digits: digits[1].translate(LOWERED), found[0])
        return _SYMBOLS.get(found[0], found[0])

    return _TYPED.sub(shown, _IN_ANGLES.sub(r"⟨\1⟩", text))
