"""A rules file's language, as a user's program sees it."""

from __future__ import annotations

import os
from collections.abc import Mapping
from typing import TYPE_CHECKING

from returns.maybe import Maybe, Nothing, Some
from returns.result import Result

from imp_fp.core.derivation import Derivation
from imp_fp.core.graph import Graph
from imp_fp.core.limits import FUEL, LOOKAHEAD, MAX_JUDGEMENTS
from imp_fp.core.outcomes import Outcome, Unfinished
from imp_fp.core.sheets import RuleSheet
from imp_fp.core.small.context import Context, plug
from imp_fp.core.small.driver import SmallStep
from imp_fp.core.small.exploring import LIMIT
from imp_fp.core.small.trace import Trace
from imp_fp.core.store import Store
from imp_fp.parsing.errors import ParseError
from imp_fp.parsing.files import load_with
from imp_fp.rules import loading
from imp_fp.rules.definition import Definition
from imp_fp.rules.language import FromRules, parse
from imp_fp.rules.nodes import Node
from imp_fp.rules.relations import BigSteps, SmallSteps

if TYPE_CHECKING:
    from imp_fp.checking.checker import Checker, Macros, Required
    from imp_fp.checking.report import Feedback, Report


def load_rules(path: str | os.PathLike[str]) -> Result[RulesLanguage, ParseError]:
    """Load a language from its rules file. The text of a `Failure` names every faulty rule.

    >>> from imp_fp import load_rules
    >>> sums = load_rules("docs/examples/rules/sums.rules").unwrap()
    >>> print(sums.run_star(sums.parse("1 + 2 + 3").unwrap()))
    done in 2 steps: 6
    """
    return loading.load(path).map(RulesLanguage)


def parse_rules(text: str) -> Result[RulesLanguage, ParseError]:
    """Read a language from the text of a rules file. It may extend IMP or a course, and no file.

    >>> from imp_fp import parse_rules
    >>> coins = parse_rules('''
    ...     e ::= heads | tails | flip e
    ...     small step e → e
    ...     flip heads → tails   (Flip)
    ... ''').unwrap()
    >>> coins.parse("flip heads").map(coins.step).unwrap()
    <Some: tails>
    """
    return loading.define(text).map(RulesLanguage)


class RulesLanguage:
    """A language from a rules file, with the functions that `imp_fp.btl` has.

    Its terms, maps and configurations are all of the class `Node`. `parse` gives a configuration
    that serves for small steps and big steps alike.
    """

    __slots__ = ("_big", "_definition", "_language", "_small")

    def __init__(self, _definition: Definition) -> None:
        self._definition, self._language = _definition, FromRules.of(_definition)
        self._small: SmallStep[Node] = SmallSteps(_definition).relation()
        self._big = BigSteps.of(_definition, self._language.big_relations)

    def __repr__(self) -> str:
        return f"<RulesLanguage {self.title}>"

    def __reduce__(self) -> tuple[object, ...]:
        return _restored, ([(f.source, f.text, f.is_built_in) for f in self._definition.files],)

    @property
    def title(self) -> str:
        """That of its `title` line, or else the name of its file."""
        return self._definition.title

    def parse(self, text: str, store: Mapping[str, int] | None = None) -> Result[Node, ParseError]:
        """Read a program, or a whole configuration. `store` fills a map, as `--set` does."""
        return parse(self._definition, text, Store(store or {}))

    def parse_all(self, text: str) -> Result[tuple[Node, ...], ParseError]:
        """Read the programs of a text. In a rules file's language, a text holds one."""
        return self.parse(text).map(lambda config: (config,))

    def load(self, path: str | os.PathLike[str]) -> Result[Node, ParseError]:
        """Read a program from a file."""
        return load_with(self.parse, path)

    def step(self, config: Node) -> Maybe[Node]:
        """Take one small step, by the first rule that applies. It is `Nothing` if none does."""
        return self._small.step(config)

    def successors(self, config: Node) -> tuple[Node, ...]:
        """Return every configuration that is one step away, each once."""
        return self._small.successors(self._start(config))

    def trace(self, config: Node, *, fuel: int | None = FUEL) -> Trace[Node]:
        """Return an iterator over the configurations of a run, from the start on."""
        return self._small.trace(self._start(config), fuel=fuel)

    def run_star(self, config: Node, *, fuel: int | None = FUEL) -> Outcome[Node]:
        """Take small steps until the run ends, and return its outcome. This is the relation →*."""
        return self._small.run_star(self._start(config), fuel=fuel)

    def derive_step(self, config: Node) -> Maybe[Derivation]:
        """Return the derivation of the next step, or `Nothing` if there is no step."""
        return self._small.derive_step(config)

    def derive_star(
        self, config: Node, *, fuel: int | None = FUEL, counted: bool = False
    ) -> Maybe[Derivation]:
        """Return the derivation of a whole run, as one tree for the relation →*."""
        return self._small.derive_star(self._start(config), fuel=fuel, counted=counted)

    def decompose(self, config: Node) -> Maybe[tuple[Context[Node], Node]]:
        """Split a configuration into an evaluation context and the redex of its next step."""
        return self._small.decompose(config)

    def plug(self, context: Context[Node], config: Node) -> Node:
        """Put a configuration into the hole of an evaluation context. This undoes `decompose`."""
        return plug(context, self._definition.configurations.own(config))

    def explore(self, config: Node, *, limit: int | None = LIMIT) -> Graph[Node]:
        """Follow every possible step, and return a graph of at most `limit` configurations."""
        return self._small.explore(self._start(config), limit=limit)

    def eval_big(self, config: Node, *, fuel: int | None = FUEL) -> Maybe[Node]:
        """Evaluate by the big-step rules. It returns `Nothing` if there is no result.

        Each goal of the search costs one unit of fuel.
        """
        return self._big.eval_big(config, fuel=fuel)

    def eval_result(
        self, config: Node, *, fuel: int | None = FUEL, relation: str | None = None
    ) -> Result[Node, Unfinished[Node]]:
        """Evaluate as `eval_big` does. If there is no result, a `Failure` says why.

        `relation` is a symbol or a word of another judgement to use, such as "⊢".
        """
        return self._of(relation).eval_result(config, fuel=fuel)

    def derive_big(
        self, config: Node, *, fuel: int | None = FUEL, relation: str | None = None
    ) -> Maybe[Derivation]:
        """Return the derivation of the big step, or of that `relation`, if there is one."""
        return (
            self._of(relation)
            .derive(config, fuel, MAX_JUDGEMENTS, None)
            .map(Some)
            .value_or(Nothing)
        )

    def rule_sheet(self, *, big: bool = False) -> RuleSheet:
        """Return the small-step rules, or with `big` the big-step rules. Others are on both."""
        return self._language.rule_sheet(big=big)

    def check_trace(
        self, text: str, *, start: Node | None = None, feedback: Feedback = "hint",
        fuel: int | None = LOOKAHEAD, require: Required = (), macros: Macros = "",
        find: bool = False,
    ) -> Result[Report, ParseError]:  # fmt: skip
        """Mark a trace that somebody has written, as `imp_fp.check_trace` does."""
        return self._checker().check_trace(
            text,
            start=start,
            feedback=feedback,
            fuel=fuel,
            require=require,
            macros=macros,
            find=find,
        )

    def check_derivation(
        self, text: str, *, start: Node | None = None, feedback: Feedback = "hint",
        fuel: int | None = LOOKAHEAD, require: Required = (), macros: Macros = "",
        find: bool = False,
    ) -> Result[Report, ParseError]:  # fmt: skip
        """Mark a derivation. A node is right if it is an instance of any rule."""
        return self._checker().check_derivation(
            text,
            start=start,
            feedback=feedback,
            fuel=fuel,
            require=require,
            macros=macros,
            find=find,
        )

    def _checker(self) -> Checker[None]:
        from imp_fp.checking.checker import Checker

        return Checker(self._language)

    def _start(self, config: Node) -> Node:
        return self._small.shape.join(*self._small.shape.split(config))

    def _of(self, relation: str | None) -> BigSteps:
        return (
            self._big
            if relation is None
            else BigSteps.of(self._definition, self._definition.named(relation))
        )


def _restored(files: list[tuple[str, str, bool]]) -> RulesLanguage:
    """Pickles name this function."""
    return RulesLanguage(loading.restored(files))
