"""Is a drawing true? Fill in its metavariables at random, and ask the rules.

Wherever its premises hold, the rule of its name must give its conclusion.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, partial
from itertools import islice, product
from random import Random
from typing import Final, TypeAlias

from imp_fp.core.big.application import Application
from imp_fp.core.big.proofs import Tank, prove
from imp_fp.core.config import ABORT, HALT, End, State
from imp_fp.core.memory import shown
from imp_fp.core.numerals import show_value
from imp_fp.core.outcomes import Aborted
from imp_fp.core.parts import Stack, Table, datum, split
from imp_fp.core.small.rules import Under, alternatives
from imp_fp.core.small.steps import steps
from imp_fp.core.store import Store
from imp_fp.core.terms import Term, children
from imp_fp.interfaces.language import Language
from imp_fp.interfaces.relations import Settings
from imp_fp.core.sheets import Schema

Filling: TypeAlias = Mapping[str, object]
"""Each metavariable's text, or its state."""
Point: TypeAlias = tuple[Term, State]

_STORE: Final = r"(?:σ|m)'*(?:\[(?:[^\[\]]|\[[^\]]*\])*\])*"
_PLAIN: Final = ("x", "y", "f", "l", "op", "⊕", "⋈")
_VALUES: Final = "nmptvV"
_TRIES: Final = 5000
_FEW_TRIES: Final = 100
_PROBES: Final = 24
_OPERANDS: Final = {"a": ("z + 1", "0", "1", "2"), "b": ("z < 1", "true", "false")}
"""Of each sort, one that can step, and some values."""


class _NoInstance(Exception):
    """This filling gives a text that is no term, or a value that does not exist."""


@dataclass(frozen=True)
class Falsehood:
    rule: Schema
    start: object
    """The configuration at which the drawing fails. None if it never applies."""
    message: str


@dataclass(frozen=True)
class Instance:
    """A drawn rule with its letters filled in, so that its premises hold."""

    source: Point
    target: Point
    problem: str
    """What the rules say instead. Empty where they agree."""


class Drawings:
    """The drawings of one language under some settings."""

    def __init__(self, language: Language, settings: Settings, seed: int = 0) -> None:
        assert language.metavariables is not None
        self._letters, self._random = language.metavariables, Random(seed)
        self._language, self._read = language, cache(language.readings)
        self._small, self._big = language.small(settings), language.big(settings)
        letters = "|".join(map(re.escape, [*self._letters.samples, *self._letters.states]))
        self._metavariable = re.compile(rf"(?<![^\W\dλ])(?P<letter>{letters})[₀-₉0-9]*'*(?!\w)")

    def falsehood(self, rule: Schema, instances: int = 12) -> Falsehood | None:
        if not self._has_samples(rule):
            return Falsehood(rule, None, "it is about jumps, and this language has none")
        applies, unread = False, ""
        for found in self._attempts(rule, instances, _TRIES):
            if isinstance(found, str):
                unread = f"; {found}"
            elif found.problem:
                return Falsehood(rule, self._small.shape.join(*found.source), found.problem)
            else:
                applies = True
        never = Falsehood(rule, None, f"it applies to no program that was tried{unread}")
        return None if applies else never

    def instances(self, rule: Schema, wanted: int) -> Iterator[Instance]:
        """Those that a short search finds, so perhaps none."""
        attempts = self._attempts(rule, wanted, _FEW_TRIES) if self._has_samples(rule) else ()
        return islice((found for found in attempts if isinstance(found, Instance)), wanted)

    def never_holds(self, rule: Schema) -> bool:
        """Whether it has instances, and the rules contradict each of them."""
        with suppress(Exception):  # a rule that raises is reported when it runs
            problems = (instance.problem for instance in self.instances(rule, _PROBES))
            return bool(next(problems, "")) and all(problems)
        return False

    def steps_first(self, rule: Schema, operand: str) -> bool:
        """Whether the rules step that letter of its source, where the other operands are values.

        Where the source cannot be tried, it is taken to step, as `operands` would have it.
        """
        source = _source(self._spelled_out(rule)[-1])
        operands = [m for m in self._open(source, {}) if m["letter"] in _OPERANDS]
        was_tried = False
        for _ in range(_PROBES):
            with suppress(Exception):  # no instance; or a rule raises, which a run reports
                filling = {
                    **self._sampled(source, False),
                    **{m[0]: self._random.choice(_OPERANDS[m["letter"]][1:]) for m in operands},
                    operand: _OPERANDS[operand[0]][0],
                }
                found = alternatives(self._small.rules(*self._point(source, filling)))
                if self._term(operand, filling) in (r.premise for r in found if type(r) is Under):
                    return True
                was_tried = True
        return not was_tried

    def _has_samples(self, rule: Schema) -> bool:
        letters = self._open(_source(self._spelled_out(rule)[-1]), {})
        return all(self._letters.samples.get(m["letter"], "σ") for m in letters)

    def _attempts(self, rule: Schema, wanted: int, tries: int) -> Iterator[Instance | str]:
        """Random instances, and for a filling that cannot be read, why not."""
        *premises, conclusion = self._spelled_out(rule)
        source, applied = _source(conclusion), 0
        for tried in range(tries):
            is_rare = not applied and tried > tries // 2
            filling = self._sampled(source, is_rare or "∉ dom σ" in "".join(premises))
            try:
                start = self._point(source, filling)
                for whole in self._satisfying(premises, filling):
                    yield self._instance(rule, start, premises, conclusion, whole)
                    applied += 1
            except _NoInstance as why:
                yield from why.args
            if applied >= wanted or (applied and tried > 100 * wanted):
                return

    def _spelled_out(self, rule: Schema) -> list[str]:
        text = "    ".join([*rule.premises, rule.conclusion])
        for short, long in self._letters.spelled_out.items():
            text = text.replace(short, long)
        return [self._with_unknown_first(part) for part in text.split("    ")]

    def _with_unknown_first(self, premise: str) -> str:
        """`σ(x) = n` as `n = σ(x)`."""
        left, equals, right = premise.partition(" = ")
        is_letter = self._metavariable.fullmatch
        turns = is_letter(right) and not is_letter(left) and "⟦" not in left
        return right + equals + left if turns else premise

    def _sampled(self, text: str, unbound: bool) -> Filling:
        pools = {
            **self._letters.samples,
            **self._letters.states,
            **({"x": ["u"]} if unbound else {}),
        }
        return {
            m[0]: self._random.choice(pools[m["letter"]]) for m in self._metavariable.finditer(text)
        }

    # From a text to what it stands for:

    def _filled(self, text: str, filling: Filling) -> str:
        made: list[str] = []

        def kept(text: str) -> str:
            made.append(text)
            return f"\0{len(made) - 1}\0"

        def applied(meaning: object, found: re.Match[str]) -> str:
            arguments = [
                filling.get(x) if x[0] in _PLAIN else self._term(x, filling) for x in found.groups()
            ]
            if not callable(meaning) or (term := meaning(*arguments)) is None:
                raise _NoInstance
            return kept(str(term).join(term.brackets))

        for pattern, meaning in self._letters.functions.items():
            text = re.sub(pattern, partial(applied, meaning), text)
        reads = rf"fresh\((σ)\)|({_STORE})\(((?:[^()]|\([^()]*\))*)\)"
        text = re.sub(reads, lambda found: kept(self._looked_up(found, filling)), text)
        text = self._metavariable.sub(lambda found: kept(self._text(found, filling)), text)
        return re.sub("\0(\\d+)\0", lambda found: made[int(found[1])], text)

    def _text(self, found: re.Match[str], filling: Filling) -> str:
        if not isinstance(text := filling.get(found[0]), str):
            raise _NoInstance(f"nothing gives `{found[0]}` a value")
        if found["letter"] in _PLAIN or text.isdecimal():
            return text
        return text.join(self._parsed(text)[-1].brackets)

    def _looked_up(self, found: re.Match[str], filling: Filling) -> str:
        σ = self._store(found[1] or found[2], filling)
        if found[1]:
            return str(σ.heap.fresh)
        name, _, key = found[3].partition(" ")
        v: object
        match self._letters.parts.get(name):
            case Table() as table:
                v = table.of(σ).get(self._datum(key, table._types[0], filling))
            case Stack() as stack:
                v = stack.top(σ).value_or(None)
            case _:
                v = σ.get(str(filling.get(found[3], found[3])))
        if v is None:
            raise _NoInstance
        return f"({show_value(v)})" if isinstance(v, int) else shown(v)

    def _datum(self, text: str, kind: object, filling: Filling) -> object:
        """A key or a value of a part of the store."""

        def atom(text: str, kind: object) -> object:
            if kind is str:
                return self._filled(text, filling)
            return self._value(text, filling) if kind is int else self._term(text, filling)

        try:
            return datum(text, kind, atom)
        except ValueError:
            raise _NoInstance(f"`{text}` is not of its part's type") from None

    def _parsed(self, text: str) -> list[Term]:
        results = self._read(text)
        if not (terms := [t.phrase() for result in results if (t := result.value_or(None))]):
            raise _NoInstance(f"`{text}` cannot be read: {results[0].failure().message}")
        return terms

    def _term(self, text: str, filling: Filling) -> Term:
        return self._parsed(self._filled(text, filling))[-1]

    def _value(self, text: str, filling: Filling) -> int:
        state = next(iter(self._letters.states.values()))[0]
        match prove(self._big.rules, self._term(text, filling), state):
            case (int(v),) | ((int(v), _),):
                return v
            case _:
                raise _NoInstance

    def _store(self, text: str, filling: Filling) -> Store:
        name, *updates = re.split(r"\]\[|\[", text.removesuffix("]"))
        if not isinstance(σ := filling.get(name), Store):
            raise _NoInstance(f"nothing gives `{name}` a value")
        for update in (entry for entries in updates for entry in split(entries, ", ")):
            σ = self._updated(σ, update, filling)
        return σ

    def _updated(self, σ: Store, update: str, filling: Filling) -> Store:
        name, _, rest = update.partition(" ")
        match self._letters.parts.get(name), split(rest, "↦|^[+−]", 1), rest[:1]:
            case Stack() as stack, ["", value], "+":
                return stack.push(σ, self._datum(value, stack._types[0], filling))
            case Stack() as stack, ["", ""], "−":
                return stack.pop(σ)
            case Table() as table, ["", key], "−":
                return table.remove(σ, self._datum(key, table._types[0], filling))
            case Table() as table, [key, value], _:
                pair = zip((key, value), table._types, strict=True)
                return table.set(σ, *(self._datum(text, kind, filling) for text, kind in pair))
            case None, ["", n], "↦" if name in filling or not self._open(name, filling):
                return σ.set(str(filling.get(name, name)), self._value(n, filling))
            case _:
                raise _NoInstance(f"`{update}` is not an update such as `x ↦ n`")

    def _point(self, text: str, filling: Filling, state: State = None) -> Point:
        """A configuration, a bare store, abort, or a term that keeps `state`."""
        is_store = re.compile(
            _STORE if "m" in self._letters.states else _STORE.replace("|m", "")
        ).fullmatch
        if text == "abort" or is_store(text):
            return (ABORT, None) if text == "abort" else (HALT, self._store(text, filling))
        if found := re.fullmatch(r"(\w+) ⊢ (.*)", text):
            return self._term(found[2], filling), filling[found[1]]
        for comma in re.finditer(", ", text) if text[0] + text[-1] == "⟨⟩" else ():
            left, right = text[1 : comma.start()], text[comma.end() : -1]
            for term, store in (left, right), (right, left):
                if is_store(store):
                    return self._term(term, filling), self._store(store, filling)
        return self._term(text, filling), state

    # What the rules say:

    def _steps(self, term: Term, state: State) -> Iterator[tuple[str, Point]]:
        for step in steps(self._small, self._small.shape.join(term, state)):
            rule, target, after = step.conclusions()[-1]
            yield rule, (target, after)

    def _evaluated(self, term: Term, state: State) -> object:
        result = prove(self._big.rules, term, state, Tank(20))
        if not isinstance(result, tuple | Aborted):
            raise _NoInstance
        return result[0] if isinstance(result, tuple) else ABORT

    def _as_point(self, value: object, state: State) -> Point:
        match value:
            case Term():
                return value, state
            case (int(n), after):
                return self._as_point(n, after)
            case int():
                return self._parsed(show_value(value))[-1], state
            case _:
                return HALT, value

    # Making the premises hold:

    def _satisfying(self, premises: list[str], filling: Filling) -> Iterator[Filling]:
        ready = [
            p
            for p in premises
            if not self._open(re.split(" [→⇓] | = (?!.*[⟦⟧])", p)[self._given(p)], filling)
        ]
        if not premises:
            yield filling
        elif not ready:
            raise _NoInstance(f"nothing gives `{self._open(premises[0], filling)[0][0]}` a value")
        else:
            for more in self._holding(ready[0], filling):
                yield from self._satisfying([p for p in premises if p is not ready[0]], more)

    def _given(self, premise: str) -> int:
        """Which side of it must be known for the other to be worked out."""
        return 0 if re.search("[→⇓⟦]", premise) or " = " not in premise else 1

    def _open(self, text: str, filling: Filling) -> list[re.Match[str]]:
        found = {m[0]: m for m in self._metavariable.finditer(text) if m[0] not in filling}
        return [*found.values()]

    def _holding(self, premise: str, filling: Filling) -> Iterator[Filling]:
        if found := re.fullmatch(rf"⟦(.*)⟧({_STORE}) = (.*)", premise):
            premise = f"⟨{found[1]}, {found[2]}⟩ ⇓ {found[3]}"
        if found := re.fullmatch("(.*) ([→⇓]) (.*)", premise):
            source = self._point(found[1], filling)
            if found[2] == "⇓" or premise.startswith("m ⊢"):
                targets = [self._as_point(self._evaluated(*source), source[1])]
            else:
                targets = [target for _, target in self._steps(*source)]
            for target in targets:
                yield from self._matching(found[3], target, source[1], filling)
        elif (
            (found := re.fullmatch(r"(\S+) = (.*)", premise))
            and found[1] not in filling
            and self._open(found[1], filling)
        ):
            letter = found[1][0]
            if letter in self._letters.states:
                yield {**filling, found[1]: self._store(found[2], filling)}
            elif letter in _VALUES:
                yield {**filling, found[1]: show_value(self._value(found[2], filling))}
            else:
                yield {**filling, found[1]: str(self._term(found[2], filling))}
        elif self._is_true(premise, filling):
            yield filling

    def _is_true(self, condition: str, filling: Filling) -> bool:
        parts = self._letters.parts
        found = re.fullmatch(r"(.+) ([∈∉]) dom (\w+)\((.*)\)", condition)
        if found and isinstance(table := parts.get(found[3]), Table):
            key = self._datum(found[1], table._types[0], filling)
            return (key in table.of(self._store(found[4], filling))) == (found[2] == "∈")
        found = re.fullmatch(r"(\w+)\((.*)\) ([=≠]) \[\]", condition)
        if found and isinstance(stack := parts.get(found[1]), Stack):
            return bool(stack.of(self._store(found[2], filling))) == (found[3] == "≠")
        if found := re.fullmatch(r"(\S+) ([∈∉]) (?:\{(.*)\}|dom (.*))", condition):
            names = self._store(found[4], filling) if found[4] else found[3].split(", ")
            return (filling[found[1]] in names) == (found[2] == "∈")
        if found := re.fullmatch(r"(.+) is undefined", condition):
            try:
                self._term(found[1], filling)
            except _NoInstance as why:
                return not why.args
            return False
        if found := re.fullmatch(r"(\S+) is no (.*)", condition):
            term = self._term(found[1], filling)
            if found[2] == "numeral":
                return not self._small.finished(term)
            return not any(
                str(term).startswith(self._filled(what, filling)) for what in found[2].split(" or ")
            )
        return self._value(condition, filling) is True

    def _matching(
        self, pattern: str, real: Point, state: State, filling: Filling
    ) -> Iterator[Filling]:
        """The ways to fill in the rest of the pattern so that it is the real result."""
        unknown = self._open(pattern, filling)
        for values in product(*(self._candidates(m["letter"], real) for m in unknown)):
            more = {**filling, **{m[0]: v for m, v in zip(unknown, values, strict=True)}}
            try:
                if _same(self._point(pattern, more, state), real):
                    yield more
                    return
            except _NoInstance:
                continue

    def _candidates(self, letter: str, real: Point) -> list[object]:
        term, state = real
        if letter in self._letters.states or isinstance(term, End):
            return [state] * (letter in self._letters.states)
        if letter in _PLAIN:
            return [
                x for field in term.__match_args__ if isinstance(x := getattr(term, field), str)
            ]
        kinds = {type(self._parsed(text)[-1]) for text in self._letters.samples[letter]}
        return [
            str(t) for t in (term, *children(term)) if letter not in _VALUES or type(t) in kinds
        ]

    # Holding the conclusion to the rules:

    def _instance(
        self, rule: Schema, start: Point, premises: list[str], conclusion: str, filling: Filling
    ) -> Instance:
        text = re.split(" [→⇓] ", conclusion)[1]
        drawn = self._point(text, filling, start[1])
        if rule.is_big:
            application, goals = Application(self._big.rules, *start), []
            while (goal := application.goal) is not None:
                goals.append(goal)
                application.answer(self._evaluated(*goal))
            if isinstance(application.value, int):  # it may be drawn as an expression, such as ¬t
                drawn = (
                    self._as_point(self._value(text, filling), start[1])
                    if text != "abort"
                    else drawn
                )
            asked = iter(goals)
            for premise in (p.partition(" ⇓ ")[0] for p in premises if " ⇓ " in p):
                if self._point(premise, filling) not in asked:
                    extra = (
                        f"it has a premise about `{premise}` that the rules do not ask for there"
                    )
                    return Instance(start, drawn, extra)
            real = [(application.name, self._as_point(application.value, start[1]))] * bool(
                application.name
            )
        else:
            real = [*self._steps(*start)]
        if any(name == rule.name and _same(drawn, target) for name, target in real):
            return Instance(start, drawn, "")
        given = " or ".join(f"{self._shown(target)} by {name}" for name, target in real)
        problem = f"as drawn it gives {self._shown(drawn)}, and the rules give {given or 'nothing'}"
        return Instance(start, drawn, problem)

    def _shown(self, point: Point) -> str:
        return str(self._small.shape.join(*point).phrase())


def _source(judgement: str) -> str:
    return re.split(" [→⇓] ", judgement)[0]


def _same(drawn: Point, real: Point) -> bool:
    return drawn[0] == real[0] and (real[0] is ABORT or drawn[1] == real[1])
