"""The formulas of a rules file's language, read by its own grammar."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import Final

from imp_fp.checking.budget import Budget
from imp_fp.checking.by_grammar.formulas import Formulas, Judged, step_arrows
from imp_fp.checking.formulas.written import Arrow
from imp_fp.checking.spellings import ARROWS, any_of
from imp_fp.checking.work import Side, Unconfirmed
from imp_fp.parsing.errors import Refusal
from imp_fp.rules.definition import Definition
from imp_fp.rules.nodes import Node
from imp_fp.rules.parsing.lexer import Lexer, one_spelling
from imp_fp.rules.parsing.parser import Parser, Unreadable
from imp_fp.rules.parsing.productions import Phrase
from imp_fp.rules.reading.grammar import Relation
from imp_fp.rules.reading.symbols import canonical, is_word, other_spellings
from imp_fp.rules.running.closed import value_of
from imp_fp.rules.running.fuel import PastLimit, Tank
from imp_fp.rules.trying.behaviour import without_defaults

MAX_SIZE: Final = 100_000
"""Of a term, with each name for a term written out."""


@dataclass(frozen=True)
class ArrowOf(Arrow):
    relation: Relation | None = None


def _spellings(relation: Relation) -> list[str]:
    bare = canonical(relation.arrow).partition("_")[0]
    return [relation.arrow, bare, *other_spellings(bare)]


def marks_of(definition: Definition) -> re.Pattern[str]:
    """What tells a judgement from other text, on a page that is not yet parsed."""
    relations = [r for r in definition.grammar.relations.values() if r.declared and not r.call]
    signs = [s for r in relations if not is_word(r.arrow) for s in _spellings(r) if not is_word(s)]
    words = [rf"(?<!\w)(?={re.escape(r.arrow)}\b)\w" for r in relations if is_word(r.arrow)]
    return re.compile("|".join([any_of([*filter(None, signs), "→", "⇒", "⇓"]), *words]))


@contextmanager
def tank_from(budget: Budget) -> Iterator[Tank]:
    """A goal of the search costs as much as a rule that is applied. Raises `Unconfirmed`."""
    tank = Tank(int(min(max(budget.limit - budget.spent, 0), 1 << 60)))
    try:
        yield tank
    except PastLimit as limit:
        budget.spend(tank.spent)
        raise Unconfirmed(str(limit)) from None
    budget.spend(tank.spent)


class OfRules(Formulas):
    def __init__(self, definition: Definition, budget: Budget) -> None:
        self._definition, self._budget = definition, budget
        self._defined: dict[str, Node] = {}
        self._programs, self._patterns = definition.programs, definition.rule_parser.patterns
        own = [s for relation in definition.relations("small step") for s in _spellings(relation)]
        self.arrows = step_arrows([*own, *ARROWS["→"].split()[:5]])

    def is_token(self, word: str) -> bool:
        return word in self._programs.parser.vocabulary.own

    def define(self, name: str, text: str) -> None:
        self._defined[one_spelling(name)] = self._term(
            text, [self._programs.terms.any], [self._patterns.any]
        )

    def configuration(self, text: str, before: Side | None, is_first: bool) -> Side:
        grammar, configurations = self._definition.grammar, self._definition.configurations
        small = self._definition.relations("small step")
        sorts = dict.fromkeys(
            sort for relation in small for own in relation.declared for sort in own
        )
        phrases = [self._programs.configuration, *[self._programs.program] * is_first]
        term = self._term(text, phrases, [self._patterns.of[sort] for sort in sorts])
        source = before and before.point().term
        if isinstance(source, Node) and (found := configurations.goal(source, small)):
            term = configurations.following(*found, term)
        elif is_first and (found := configurations.goal(term, small)):
            term = found[1]
        return _side(without_defaults(term, grammar))

    def judgement(self, text: str) -> Judged:
        whole = self._term(text, [self._programs.judgement], [self._patterns.judgement])
        relation = self._definition.grammar.relations[whole.form]
        goal, result = (
            without_defaults(part, self._definition.grammar) for part in relation.apart(whole)
        )
        if relation.kind == "small step":
            result = self._definition.configurations.following(relation, goal, result)
        arrow = ArrowOf(1, "small" if relation.kind == "small step" else "big", relation=relation)
        return _side(goal), arrow, _side(result)

    def condition(self, text: str) -> Node | None:
        condition = self._read(self._definition.rule_parser.parser, self._patterns.condition, text)
        with tank_from(self._budget) as tank:
            value = value_of(condition, self._definition.grammar, self._definition.rules, tank)
        return condition if value == self._definition.grammar.truth_values[True] else None

    def _term(self, text: str, plain: Sequence[Phrase], computed: Sequence[Phrase]) -> Node:
        """As a program has it; or else as a rule does, with `σ[x ↦ 1]` and the like worked out."""
        refusals = []
        for phrase in plain:
            try:
                return self._read(self._programs.parser, phrase, text)
            except Unreadable as refusal:
                refusals.append(refusal)
        for phrase in computed:
            with suppress(Refusal), tank_from(self._budget) as tank:
                pattern = self._read(self._definition.rule_parser.parser, phrase, text)
                if term := value_of(
                    pattern, self._definition.grammar, self._definition.rules, tank
                ):
                    return term
        raise max(refusals, key=lambda refusal: refusal.at)

    def _read(self, parser: Parser, phrase: Phrase, text: str) -> Node:
        before = parser.work
        try:
            term = parser.read(phrase, Lexer(parser.vocabulary, text, defined=self._defined))
        finally:
            self._budget.spend((parser.work - before) // 8)
        if term.size > MAX_SIZE:
            raise Refusal(0, f"this is past the limit of {MAX_SIZE:,} nodes for one term")
        return term


def _side(term: Node) -> Side:
    return Side({0: term}, None)
