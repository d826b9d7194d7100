"""The lectures' rules and those of some extensions, joined into the two relations."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import cached_property, lru_cache, partial
from typing import Any, Final, TypeAlias, get_args

from returns.maybe import Maybe, Nothing

from imp_fp.core.big.driver import BigStep
from imp_fp.core.big.rules import BigRules, Conclusion, NoRule, Oversized, Proof, Wrong
from imp_fp.core.config import CONFIGS, HALT, Config
from imp_fp.core.outcomes import Aborted, Done, OutOfFuel
from imp_fp.core.printing import brief
from imp_fp.core.compiling import RunRounds, Compiler
from imp_fp.core.small.conditions import settled, why_no_value
from imp_fp.core.small.driver import SmallStep
from imp_fp.core.small.relation import no_rule
from imp_fp.core.small.rules import Rule
from imp_fp.core.store import Store
from imp_fp.core.terms import Term
from imp_fp.imp import big_step, small_step
from imp_fp.imp.big_step import commands
from imp_fp.imp.rulebook import guards
from imp_fp.imp.sorts import Jump, Phrase
from imp_fp.imp.extending import extension as own
from imp_fp.imp.courses import Course, semantics_in
from imp_fp.imp.constructs.by_name import EVERY_EXTENSION
from imp_fp.imp.extending.extension import NEW, Extension, SmallRules
from imp_fp.imp.constructs import jumps
from imp_fp.imp.extending.operands import expressions_of
from imp_fp.imp.semantics import Semantics
from imp_fp.imp.compiling import LOOPS
from imp_fp.imp.syntax import Bool, BuiltIn, Newvar, Num, Seq, Skip

Extensions: TypeAlias = tuple[Extension, ...] | None
"""None stands for all that come with the library."""
RulesFor: TypeAlias = Callable[[BuiltIn, Semantics], SmallRules]

# Any, in these two: one relation serves terms of every sort, and each sort has its own values.
SmallSteps: TypeAlias = SmallStep[Any]
BigSteps: TypeAlias = BigStep[Any, Any]

_EXPRESSIONS: Final = frozenset("ab")
_WATCHED: Final = 300
"""The nodes of the largest expression whose small steps are tried beside its big-step rule."""


def small_steps(
    rules: RulesFor, semantics: Semantics | Course, extensions: Extensions, compiles: bool = True
) -> SmallSteps:
    """The relation → of these rules and the extensions' together. Each is made once."""
    if type(semantics) is not Semantics:
        semantics = semantics_in(semantics)
    return _small_steps(rules, semantics, extensions, compiles)


def big_steps(
    rules: own.BigRules,
    semantics: Semantics | Course,
    extensions: Extensions,
    compiles: bool = True,
) -> BigSteps:
    """The relation ⇓ of these rules and the extensions' together. Each is made once."""
    return _big_steps(rules, semantics_in(semantics), extensions, compiles)


@lru_cache(maxsize=2048)
def _small_steps(
    rules: RulesFor, semantics: Semantics, extensions: Extensions, compiles: bool
) -> SmallSteps:
    return Rulebook(extensions, semantics, compiles).small(rules)


@lru_cache(maxsize=2048)
def _big_steps(
    rules: own.BigRules, semantics: Semantics, extensions: Extensions, compiles: bool
) -> BigSteps:
    return Rulebook(extensions, semantics, compiles).big(rules)


def _no_step(t: Term, σ: Store, semantics: Semantics) -> Maybe[Rule[Term]]:
    return Nothing


def with_needs(extensions: Iterable[Extension] | None) -> tuple[Extension, ...]:
    """Each once, and what they need after them."""
    found = [*dict.fromkeys(EVERY_EXTENSION if extensions is None else extensions)]
    for extension in found:
        found += [needed for needed in extension.needs if needed not in found]
    if any(issubclass(cls, Jump) for extension in found for cls in extension.constructs):
        found = [*(e for e in found if e is not jumps.EXTENSION), jumps.EXTENSION]
    return tuple(found)


class Rulebook:
    """Some extensions under one `Semantics`, ready to be joined to the lectures' rules."""

    def __init__(self, extensions: Extensions, semantics: Semantics, compiles: bool = True) -> None:
        self.extensions, self.semantics, self._compiles = (
            with_needs(extensions),
            semantics,
            compiles,
        )
        self.constructs = [cls for extension in self.extensions for cls in extension.constructs]
        self._parts = {"heap", "output", *(part.name for e in self.extensions for part in e.parts)}

    def __reduce__(self) -> tuple[object, ...]:
        return Rulebook, (self.extensions, self.semantics, self._compiles)

    def small(self, rules: RulesFor) -> SmallSteps:
        semantics, evaluator = self.semantics, self._evaluator
        table: dict[type, SmallRules] = {
            cls: rules(object.__new__(cls), semantics)  # only its class is looked at
            for cls in get_args(BuiltIn)
        }
        for cls, usual in table.items():
            if cls is Newvar or (
                getattr(cls, "sort", "") == "c" and not semantics.expressions_step
            ):
                table[cls] = partial(_settled, evaluator, usual)
        for cls in dict.fromkeys(cls for e in self.extensions for cls in self._expanded(e.takes)):
            table[cls] = self._asking_first(cls, table.get(cls, _no_step))
        return SmallStep(
            lambda t, σ: table.get(type(t), _no_step)(t, σ, semantics),
            CONFIGS,
            lambda t: isinstance(t, Num | Bool | Skip),
            self._why_stuck,
            keeps_place=True,
            shortcut=self._compiler(True),
        )

    def big(self, rules: own.BigRules) -> BigSteps:
        aside = _EXPRESSIONS if self.semantics.trees == "commands" else frozenset()
        joined = self._big_rules(rules, self._no_big_rule)
        return BigStep(joined, CONFIGS, aside, self._compiler(False))

    @cached_property
    def is_compiled(self) -> bool:
        """The compiler knows only our rules, so it is off where one of them is replaced."""
        return self._compiles and all(
            issubclass(cls, NEW) and not cls.__module__.startswith("imp_fp.")
            for extension in self.extensions
            if not extension.is_ours
            for cls in (*extension.takes, *extension.takes_big)
        )

    def _compiler(self, small: bool) -> Compiler | None:
        def start() -> RunRounds:
            from imp_fp.imp.compiling.rounds import (
                CompiledLoops,
            )  # here, so that `import imp_fp` stays quick

            return CompiledLoops(self.semantics, small, self.constructs).run_rounds

        return Compiler(LOOPS, start) if self.is_compiled else None

    def _expanded(self, classes: Iterable[type[Phrase]]) -> Iterator[type[Phrase]]:
        for cls in classes:
            yield from (
                [new for new in self.constructs if issubclass(new, cls)] if cls in NEW else [cls]
            )

    def _asking_first(self, cls: type[Phrase], usual: SmallRules) -> SmallRules:
        asked = [e for e in self.extensions if issubclass(cls, e.takes)]
        evaluator, all_ours = self._evaluator, all(e.is_ours for e in asked)

        def ask(t: Term, σ: Store, semantics: Semantics) -> Maybe[Rule[Term]]:
            for extension in asked:
                try:
                    found = extension.small_step(t, σ, semantics)
                    found = settled(evaluator, found, σ) if isinstance(found, Maybe) else found
                except Exception as error:
                    raise guards.blamed(extension, error)  # noqa: B904  # `blamed` sets the cause
                if not extension.is_ours:
                    guards.check_small(extension, t, found, σ, self._parts)
                if found is not Nothing:
                    break
            else:
                found = usual(t, σ, semantics)
            return guards.within_limits(found if all_ours else guards.asked_anew(found))

        if issubclass(cls, NEW) or not all(e.around for e in asked):
            return ask
        around = frozenset(
            new for new in self.constructs for e in asked if issubclass(new, e.around)
        )
        first, last = cls.__match_args__[0], cls.__match_args__[-1]

        def ask_if_around(t: Term, σ: Store, semantics: Semantics) -> Maybe[Rule[Term]]:
            if type(getattr(t, first)) in around or type(getattr(t, last)) in around:
                return ask(t, σ, semantics)
            return usual(t, σ, semantics)

        def ask_about_sequence(t: Seq, σ: Store, semantics: Semantics) -> Maybe[Rule[Term]]:
            """The same, for what most steps pass through."""
            return (ask if type(t.c0) in around or type(t.c1) in around else usual)(t, σ, semantics)

        if cls is Seq:
            return ask_about_sequence
        return ask_if_around if len(cls.__match_args__) <= 2 or cls is Newvar else ask

    def _big_rules(self, rules: own.BigRules, otherwise: own.BigRules) -> BigRules:
        semantics, table = self.semantics, dict.fromkeys(get_args(BuiltIn), rules)
        for extension in reversed(self.extensions):
            for cls in self._expanded(extension.takes_big):
                table[cls] = guards.big(extension, table.get(cls, otherwise))
        users = (cls for e in self.extensions if not e.is_ours for cls in self._expanded(e.takes))
        for cls in {cls for cls in users if cls.sort in _EXPRESSIONS}:
            if cls in table or otherwise != self._by_small_steps:
                table[cls] = partial(self._without_effect, table.get(cls, otherwise))
        return lambda t, σ: table.get(type(t), otherwise)(t, σ, semantics)

    def _no_big_rule(self, t: Term, σ: Store, semantics: Semantics) -> NoRule:
        if type(t) not in self.constructs:
            return NoRule(_not_in_the_language(t))
        assert isinstance(t, Phrase) and t.notation is not None
        words = (word for text, _ in t.notation.spellings[0].parts() for word in text.split())
        keyword = next(words)
        construct = "a label" if keyword == ":" else f"`{keyword}`"
        return NoRule(f"{commands.no_rule(construct, t)}; use small steps")

    @cached_property
    def _evaluator(self) -> BigRules:
        """⟦e⟧σ. An expression that has no big-step rule gets its value by small steps."""
        return self._big_rules(big_step.rules, self._by_small_steps)

    def _by_small_steps(self, e: Term, σ: Store, semantics: Semantics) -> Conclusion[object]:
        outcome = self._stepping.run_star(Config(e, σ))
        if isinstance(outcome, Done):
            if outcome.config.store != σ:
                return self._has_effect(e, σ)
            return "", getattr(outcome.config.term, "value", None)
        if isinstance(outcome, OutOfFuel):
            return Oversized("", None, outcome.reason)
        return Wrong("", outcome.reason) if isinstance(outcome, Aborted) else NoRule(outcome.reason)

    def _without_effect(
        self, rules: own.BigRules, e: Term, σ: Store, semantics: Semantics
    ) -> Proof[object] | Conclusion[object]:
        """An expression's big step gives only a value, so its small steps must keep the store."""
        if e.size <= _WATCHED:
            outcome = self._stepping.run_star(Config(e, σ), fuel=_WATCHED**2)
            if isinstance(outcome, Done) and outcome.config.store != σ:
                return self._has_effect(e, σ)
        return rules(e, σ, semantics)

    def _has_effect(self, e: Term, σ: Store) -> NoRule:
        moves = self._stepping.trace(Config(e, σ)).moves()
        first = next(move for move in moves if move.target.store != σ)
        culprit = self._stepping.decompose(first.source).unwrap()[1].term
        return NoRule(
            f"{commands.NO_RULE} `{brief(culprit)}`, and neither has a style that evaluates "
            "expressions at once, since it changes the store; use small steps, in the style "
            "classic or terminal"
        )

    @cached_property
    def _stepping(self) -> SmallSteps:
        classic = replace(self.semantics, style="classic")
        return small_steps(small_step.rules_for, classic, self.extensions)

    def _why_stuck(self, t: Term, σ: Store) -> str:
        if t is HALT:
            return "a command has ended in a bare store, and the `under` around it has no `done=`"
        if not isinstance(t, NEW):
            return why_no_value(self._evaluator, t, σ) if isinstance(t, Phrase) else _foreign(t)
        if type(t) not in self.constructs:
            return _not_in_the_language(t)
        explainers: list[Callable[[Term], str]] = [
            e.why_stuck for e in self.extensions if e.why_stuck and isinstance(t, e.constructs)
        ]
        reasons = [why(t) for why in explainers]
        for e in expressions_of(t).values():
            reasons.append((why := why_no_value(self._evaluator, e, σ)) * (why != no_rule(e)))
        return next(filter(None, reasons), no_rule(t))


def _settled(
    evaluator: BigRules, rules: SmallRules, t: Term, σ: Store, semantics: Semantics
) -> Maybe[Rule[Term]]:
    return settled(evaluator, rules(t, σ, semantics), σ)


def _not_in_the_language(t: Term) -> str:
    if not isinstance(t, Phrase):
        return _foreign(t)
    return f"`{brief(t)}` is not part of this language; `extend` or --with adds it"


def _foreign(t: Term) -> str:
    return f"{no_rule(t)}, which is no term of IMP, but a {type(t).__module__}.{type(t).__name__}"
