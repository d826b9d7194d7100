"""The terms, stores and values that written ones stand for, with each name's meaning put in."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Final, TypeAlias

from imp_fp.checking import spellings
from imp_fp.checking.claims.definitions import Definitions
from imp_fp.checking.formulas.lexicon import Lexicon, key
from imp_fp.checking.formulas.written import (
    Definition, Lookup, Text, WrittenSide, WrittenStore, unknown,
)  # fmt: skip
from imp_fp.checking.page.rows import END_PROBLEM, PROBLEM
from imp_fp.checking.rules import Rules
from imp_fp.checking.work import EMPTY_PROGRAM, OPAQUE, AnyStore, Point, Side, Unknown
from imp_fp.core.config import ABORT, EMPTY, HALT, State
from imp_fp.core.numerals import show_value
from imp_fp.core.printing import brief
from imp_fp.core.recursion import Recursion, recurse
from imp_fp.core.store import Store
from imp_fp.core.terms import Term
from imp_fp.interfaces.for_checker import ForChecker
from imp_fp.interfaces.relations import Parsed
from imp_fp.parsing.scanner import literal

MAX_EXPANSION: Final = 100_000
"""The characters that abbreviations may add to one term."""
MAX_EXPANSIONS: Final = 500_000
"""The characters that they may add to a whole file, beyond ten times its length."""

NAME: Final = re.compile(r"(?<![\w'])[^\W\d][\w']*(?:⦃[^⦃⦄]*⦄'*)?")
_NAME_BESIDE_LAMBDA: Final = re.compile(r"[^\W\dλ𝜆](?:(?![λ𝜆])[\w'])*")
_BEFORE_COMMAND: Final = re.compile(
    r"(?i)(?:^|[;({‖□:]|\)|\b(?:do|then|else|in|repeat|try|par))\s*$"
)
_AFTER_COMMAND: Final = re.compile(r"(?i)\s*(?:$|[;)}‖□]|(?:else|end|od|fi|until|catch|par)\b)")
_COMMAND_NAME: Final = re.compile(r"[A-Z]\w*'*|c_?\d*'*")

Readings: TypeAlias = dict[int, Term]
"""A text as a term of each sort that it can have."""


class Unreadable(Exception):
    def __init__(self, message: str, line: int = 0) -> None:
        """With a `line`, the fault is in the definition there."""
        self.message, self.line = message, line


class Unbound(Unknown):
    """A store has a name that nothing defines, and that has no value yet."""

    def __init__(self, name: str) -> None:
        super().__init__(f"nothing says what the store `{brief(name, 40)}` holds")
        self.name = name


@dataclass(frozen=True)
class Meaning:
    side: Side
    texts: tuple[str, str] | None = None
    """Of a term: in brackets, as we print it, and as it was written, in its author's dialect."""
    has_store: bool = False


@lru_cache(maxsize=2048)
def _remembered(language: ForChecker, text: str) -> tuple[Parsed, ...]:
    """A class hands in the same terms many times."""
    return language.readings(text)


class Meanings:
    """Its methods raise `Unreadable` and `Unconfirmed`."""

    def __init__(
        self, definitions: Definitions, lexicon: Lexicon, rules: Rules, length: int
    ) -> None:
        self._definitions, self._lexicon, self._rules = definitions, lexicon, rules
        self._language = rules.language
        self._name = _NAME_BESIDE_LAMBDA if lexicon.lambdas else NAME
        self._allowance = MAX_EXPANSIONS + 10 * length
        self._parsed: dict[str, Readings | str] = {}
        self._known: dict[Definition, Meaning | Unreadable] = {}
        self._open: dict[Definition, None] = {}
        self._given_up: set[Definition] = set()
        self.bound: dict[str, Meaning] = {}
        """The names that nothing defines, with the values that they have been given."""
        self.rests_on: dict[Definition | None, set[Definition]] = {None: set()}
        """The definitions that each one uses. Under None are those that the work itself uses."""
        self.respelled: Callable[[str], str] = str
        self.since = 0
        """The first line of the run or the tree that is being read."""

    def forget(self) -> None:
        """At the start of another exercise, whose unknown names are its own."""
        if self.bound:
            self.bound.clear()
            self._known = {
                d: m for d, m in self._known.items() if isinstance(m, Meaning) and m.texts
            }

    def give_up_definitions(self) -> bool:
        """Those that cannot be read. Their names are then unknown, so that the rest is judged."""
        broken = {d for d, meaning in self._known.items() if isinstance(meaning, Unreadable)}
        any_new = not broken <= self._given_up
        self._given_up |= broken
        return any_new

    def definition(self, name: str, line: int) -> Definition | None:
        if name in self._lexicon.variables and not self._lexicon.is_store(name):
            return None
        found = self._definitions.find(key(name), line, self.since, self._open)
        if found in self._given_up:
            return None
        if found is None and (circle := self._definitions.find(key(name), line, self.since)):
            last = [*self._open][-1] if self._open else circle
            raise Unreadable(f"the abbreviation `{brief(last.name)}` refers to itself", last.line)
        return found

    def side(self, written: WrittenSide, state: State) -> Side:
        """`state` serves where no store is written."""
        meaning = self._run(self._side(written, state))
        return meaning.side if meaning.has_store else replace(meaning.side, state=state)

    def term(self, text: Text, line: int, state: State) -> Readings:
        return {**self._run(self._term(text, line, state)).side.readings}

    def store(self, written: WrittenStore, line: int, state: State) -> Store:
        σ: Store = self._run(self._store(written, line, state)).side.state
        return σ

    def value(self, text: Text, line: int, state: State) -> int:
        return self._value_of(self._run(self._term(text, line, state)).side, AnyStore())

    def _run(self, call: Recursion[Meaning]) -> Meaning:
        try:
            return recurse(call)
        except Unreadable as unreadable:
            if self._open:
                unreadable.line = unreadable.line or [*self._open][-1].line
                self._known |= dict.fromkeys(self._open, unreadable)
            raise
        finally:
            self._open.clear()

    def _named(self, name: str, line: int) -> Recursion[Meaning]:
        """Of a name that `_has_meaning`."""
        if (definition := self.definition(name, line)) is None:
            return self.bound[key(name)]
        self.rests_on.setdefault(next(reversed(self._open), None), set()).add(definition)
        if definition not in self._known:
            self._open[definition] = None
            self._known[definition] = yield self._side(definition.body, None)
            del self._open[definition]
        if isinstance(meaning := self._known[definition], Unreadable):
            raise Unreadable(meaning.message, meaning.line)
        return meaning

    def has_meaning(self, name: str, line: int) -> bool:
        return key(name) in self.bound or self.definition(name, line) is not None

    def _side(self, written: WrittenSide, state: State) -> Recursion[Meaning]:
        line, text = written.line, written.term
        if PROBLEM in written.text:
            raise Unreadable(written.text.partition(PROBLEM)[2].partition(END_PROBLEM)[0])
        if written.problem:
            raise Unreadable(written.problem)
        if written.store is not None:
            store = yield self._store(written.store, line, state)
            if text is None:
                return store
            is_empty = text.text in (*spellings.EMPTY_PROGRAMS.split(), "")
            if is_empty and not (
                text.text in self._lexicon.variables or self.has_meaning(text.text, line)
            ):
                variable = self._readings(text.text) if text.text.isalpha() else {}
                readings = {**({} if isinstance(variable, str) else variable), 0: EMPTY_PROGRAM}
                return Meaning(replace(store.side, readings=readings), None, True)
            term = yield self._term(text, line, store.side.state)
            side = replace(
                term.side, state=store.side.state, is_only_a_name=store.side.is_only_a_name
            )
            return Meaning(side, None, True)
        assert text is not None
        if self._name.fullmatch(name := text.text) and not text.lookups:
            if self.has_meaning(name, line) and self.respelled(name) == name:
                return (yield self._named(name, line))
            if self._language.has_stores and self._lexicon.is_store(name):
                raise Unbound(name)
        if self._language.aborts and name.lower() == "abort":
            return Meaning(Side({0: ABORT}, state))
        return (yield self._term(text, line, state))

    # Stores

    def _store(self, written: WrittenStore, line: int, state: State) -> Recursion[Meaning]:
        if written.twice:
            raise Unreadable(f"`{brief(written.twice)}` stands twice in one store")
        σ, is_only_a_name = EMPTY, False
        if written.base and not self.has_meaning(written.base, line):
            raise Unbound(written.base)
        if written.base:
            base = yield self._named(written.base, line)
            if not base.has_store or base.side.readings != {0: HALT}:
                raise Unreadable(
                    f"`{brief(written.base, 40)}` is neither a store nor defined as one"
                )
            σ, is_only_a_name = base.side.state, base.side.is_only_a_name and written.is_name
        for x, text in written.entries:
            if (value := literal(text.text, self._language.booleans)) is None:
                value = self._value_of((yield self._term(text, line, state)).side, AnyStore())
            if isinstance(value, bool) and not self._language.booleans:
                raise Unreadable(f"`{brief(x)}` holds a Boolean, and a store holds integers")
            σ = σ.set(x, value)
        for name, part in written.parts:
            if (more := self._language.store_parts[name](σ, part)) is None:
                raise Unreadable(f"`{brief(part, 40)}` is no {name}")
            σ = more
        return Meaning(Side({0: HALT}, σ, None, is_only_a_name), None, True)

    def _value_of(self, side: Side, σ: State) -> int:
        if side.literal is not None:
            return side.literal
        term = side.point(max(side.readings)).term
        if self._language.results[max(side.readings)] == "store":
            raise Unreadable(f"`{brief(term, 40)}` stands where a value should")
        found = self._rules.value(Point(term, σ))
        if not isinstance(value := found[0] if isinstance(found, tuple) else found, int):
            raise Unknown(f"`{brief(term, 40)}` has no value")
        return value

    def _looked_up(self, lookup: Lookup, line: int, state: State) -> Recursion[Meaning]:
        """The expression, with the store that it is about."""
        is_generic = (
            lookup.store and lookup.store.is_name and not self.has_meaning(lookup.store.base, line)
        )
        if lookup.store is not None and not (is_generic and state is not None):
            state = (yield self._store(lookup.store, line, state)).side.state
        term = yield self._term(Text(lookup.expression), line, state)
        return Meaning(replace(term.side, state=AnyStore() if state is None else state))

    def looked_up(self, lookup: Lookup, line: int, state: State) -> Point:
        side = self._run(self._looked_up(lookup, line, state)).side
        return side.point(max(side.readings))

    # Terms

    def _term(self, written: Text, line: int, state: State) -> Recursion[Meaning]:
        text = written.text
        if not text:
            raise Unreadable("a term is missing")
        for i, lookup in enumerate(written.lookups):
            found = (yield self._looked_up(lookup, line, state)).side
            text = text.replace(unknown(i), show_value(self._value_of(found, found.state)))
        if self._language.has_stores and text not in self._lexicon.variables:
            text = spellings.TRUTHS.get(text, text)
        text = self.respelled(text)
        names: dict[str, tuple[str, str]] = {}
        for name in dict.fromkeys(
            self._name.findall(text) if self._definitions.named or self.bound else ()
        ):
            if self.has_meaning(name, line) and (texts := (yield self._named(name, line)).texts):
                names[name] = texts
        value = literal(text, True) if "term" not in self._language.results else None
        printed, own = (self._expanded(text, names, form) for form in (0, 1))
        readings = self._readings(printed)
        if isinstance(readings, str) and not isinstance(other := self._readings(own), str):
            readings = other
        if isinstance(readings, str) and value is not None:
            readings = {0: HALT}  # a result that is no term of the language
        usual, readings = readings, self._with_unknown_commands(printed, readings)
        has_unknowns = readings is not usual or OPAQUE in printed
        if isinstance(readings, str):
            raise Unreadable(f"in `{brief(text, 40)}`: {readings}")
        side = Side(readings, state, value, False, has_unknowns)
        return Meaning(side, self._texts(readings, own) if self._open else None)

    def _texts(self, readings: Readings, written: str) -> tuple[str, str]:
        term, *others = (reading.phrase() for reading in readings.values())
        own = written.join(term.brackets)
        return own if others else self._language.notation.term(term).join(term.brackets), own

    def of_term(self, term: Term, state: State) -> Meaning:
        """What an unknown name means, once the rules have given it this value."""
        sort = max("cab".find(term.sort or "c"), 0) if len(self._language.results) == 3 else 0
        texts = self._texts({sort: term}, self._language.notation.term(term))
        return Meaning(Side({sort: term}, state, None, True), texts)

    def _expanded(self, text: str, names: dict[str, tuple[str, str]], form: int) -> str:
        if not names:
            return text
        added = sum(len(names[name][form]) for name in self._name.findall(text) if name in names)
        if added > MAX_EXPANSION:
            raise Unreadable(_too_long(MAX_EXPANSION, "term"))
        if added > self._allowance:
            raise Unreadable(_too_long(MAX_EXPANSIONS, "file"))
        expanded = self._name.sub(lambda name: names.get(name[0], (name[0],) * 2)[form], text)
        self._allowance -= added // 100 if form or expanded in self._parsed else added
        return expanded

    def _readings(self, text: str) -> Readings | str:
        """Or why it has none."""
        if text not in self._parsed:
            self._rules.budget.spend(cost := self._language.cost_of_reading(text))
            read = _remembered if len(text) + cost < 2000 else _remembered.__wrapped__
            results = read(self._language, text)
            terms = enumerate(result.value_or(None) for result in results)
            readings = {sort: term for sort, term in terms if term is not None}
            largest = max((term.size for term in readings.values()), default=0)
            self._rules.budget.spend(max(largest - len(text), 0))
            errors = (result.failure() for result in results)
            self._parsed[text] = readings or max(errors, key=lambda error: error.column).message
        return self._parsed[text]

    def _with_unknown_commands(self, text: str, readings: Readings | str) -> Readings | str:
        """A name that stands where a command should is an unknown command."""

        def placeholder(name: re.Match[str]) -> str:
            x, start = name[0], name.start()
            is_free = x not in self._lexicon.variables and not self._lexicon.is_keyword(x)
            before = "x" * (start > 12) + text[max(start - 12, 0) : start]
            fits = _BEFORE_COMMAND.search(before) and _AFTER_COMMAND.match(text, name.end())
            return self._language.placeholder.format(OPAQUE + key(x)) if is_free and fits else x

        is_no_command = not isinstance(readings, str) and 0 not in readings
        is_lone = is_no_command and _COMMAND_NAME.fullmatch(key(text))
        if not self._language.placeholder or not (isinstance(readings, str) or is_lone):
            return readings
        other = self._readings(NAME.sub(placeholder, text))
        if isinstance(other, str) or 0 not in other:
            return readings
        return {0: other[0]} if isinstance(readings, str) else {0: other[0], **readings}


def _too_long(limit: int, what: str) -> str:
    return f"abbreviations expand past the limit of {limit:,} characters for one {what}"
