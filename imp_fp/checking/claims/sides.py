"""The configurations and side conditions of the work. Unknown names get their values here."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

from imp_fp.checking.claims.definitions import Definitions
from imp_fp.checking.claims.meanings import NAME, Meaning, Meanings, Unbound, Unreadable
from imp_fp.checking.formulas.lexicon import Lexicon, key
from imp_fp.checking.formulas.written import (
    Arrow, Equation, Membership, Redex, Remark, Stray, Text, WrittenSide, unknown,
)  # fmt: skip
from imp_fp.checking.report import Fault
from imp_fp.checking.rules import Rules
from imp_fp.checking.work import (
    AnyStore, Computed, Condition, Operand, Point, Side, Unconfirmed, Unknown, opaque_name,
)  # fmt: skip
from imp_fp.core.config import ABORT, HALT, End, State
from imp_fp.core.printing import brief
from imp_fp.core.store import Store
from imp_fp.core.terms import Term, children, nodes
from imp_fp.parsing.scanner import literal


def names_in(term: Term) -> set[str]:
    fields = (getattr(t, field) for t in nodes(term) for field in t.__match_args__)
    return {x for x in fields if isinstance(x, str) and NAME.match(x)}


class SideValues:
    """`first` and `target` raise `Unreadable` and `Unconfirmed`. They add to the `notes`."""

    def __init__(
        self,
        meanings: Meanings,
        definitions: Definitions,
        lexicon: Lexicon,
        rules: Rules,
        given: Store,
    ) -> None:
        """`given` is what a first store holds that is only a name."""
        self.meanings, self._definitions, self._lexicon = meanings, definitions, lexicon
        self._rules, self._given = rules, given
        self.notes: list[Fault] = []
        self.facts_used: set[Equation] = set()

    def peek(self, written: WrittenSide, state: State) -> Side | None:
        """As `first` would read it, but with nothing remembered."""
        meanings = self.meanings
        before = {**meanings.bound}, self.notes, self.facts_used, meanings.rests_on[None]
        self.notes, self.facts_used, meanings.rests_on[None] = [], set(), set()
        try:
            return self.first(written, state)
        except (Unreadable, Unconfirmed):
            return None
        finally:
            if meanings.bound != before[0]:
                meanings.forget()
            meanings.bound, self.notes, self.facts_used, meanings.rests_on[None] = before

    def first(self, written: WrittenSide, state: State, start: Point | None = None) -> Side:
        """A first store that is only a name is any store. Unknown commands may be the start's."""
        try:
            side = self.meanings.side(written, state)
        except Unbound as store:
            held = AnyStore({**self._facts(store.name, written.line, self._given), **self._given})
            self.meanings.bound[key(store.name)] = Meaning(Side({0: HALT}, held), None, True)
            side = self.meanings.side(written, state)
        if start and (found := self._matched(side, start.term)):
            return self._with_commands(found, written, state)
        for name in _unknown_commands(side) if len(side.readings) == 1 else ():
            self._note(written.line, f"nothing says what the command `{brief(name, 40)}` is")
        return side

    def target(
        self, written: WrittenSide, source: Point | None, arrow: Arrow, state: State
    ) -> Side:
        """A name that nothing defines takes the value that the rules give."""
        if source is not None and (name := self._unknown_name(written, source)):
            self._bind(name, self._meaning_from_rules(name, source, arrow), written.line)
        try:
            side = self.meanings.side(written, state)
        except Unbound as store:
            if source is None:
                raise
            self._bind_store(store.name, written, source, arrow)
            side = self.meanings.side(written, state)
        names = set(_unknown_commands(side))
        is_command = source is not None and source.term.sort not in ("a", "b")
        if names and source and is_command and names - set(map(opaque_name, nodes(source.term))):
            found = (self._matched(side, point.term) for point in self._ahead(source, arrow))
            side = self._with_commands(next(filter(None, found), {}), written, state)
        is_value = arrow.means == "big" and self._lexicon.has_stores and written.store is None
        if is_value and written.term and side.literal is None and max(side.readings) > 0:
            side = replace(side, literal=self.meanings.value(written.term, written.line, state))
        return side

    def _note(self, line: int, reason: str) -> None:
        self.notes.append(Fault(line, "unchecked", reason))

    def _bind(self, name: str, meaning: Meaning, line: int) -> None:
        self.meanings.bound[key(name)] = meaning
        if meaning.side.is_only_a_name:
            self._note(
                line, f"nothing defines `{brief(name, 40)}`, so it stands for what the rules give"
            )

    def _facts(self, store: str, line: int, given: Store) -> dict[str, int]:
        facts = self._definitions.facts(store, line)
        self.facts_used |= {
            f.equation for x, f in facts.items() if given.get(x, f.value) == f.value
        }
        return {x: fact.value for x, fact in facts.items()}

    def _bind_store(self, name: str, written: WrittenSide, source: Point, arrow: Arrow) -> None:
        if written.store is None or written.term is None or arrow.means == "big":
            σ = self._end(source, arrow).state
        else:
            terms = self.meanings.term(written.term, written.line, source.state).values()
            ahead = [*self._ahead(source, arrow)]
            fitting = (
                p for p in ahead for t in terms if _holes(self._rules, t, p.term) is not None
            )
            σ = next(fitting, ahead[0] if ahead else source).state
        facts = self._facts(name, written.line, Store())
        for x, value in facts.items():
            σ = σ.set(x, value)
        self._bind(name, Meaning(Side({0: HALT}, σ, None, not facts), None, True), written.line)

    def _unknown_name(self, written: WrittenSide, source: Point) -> str:
        """A side that is just a name, and that can be no variable and no store."""
        name, lexicon = written.text, self._lexicon
        if written.store or not NAME.fullmatch(name):
            return ""
        if lexicon.is_keyword(name) or name in lexicon.variables:
            return ""
        if self.meanings.has_meaning(name, written.line) or name in names_in(source.term):
            return ""
        if not lexicon.has_stores:
            return name * (
                len(key(name).rstrip("'0123456789")) == 1
                and (name[0].isupper() or not lexicon.words_are_terms)
            )
        return name * (name not in ("tt", "ff") and (name[0] == "γ" or not lexicon.is_store(name)))

    def _meaning_from_rules(self, name: str, source: Point, arrow: Arrow) -> Meaning:
        is_one_step = arrow.steps == 1 and arrow.means != "big"
        is_configuration = name[0] in "γC" or source.term.sort != "c"
        point = next(self._ahead(source, arrow), None) if is_one_step and is_configuration else None
        if point is None and arrow.means == "big" and source.term.sort != "c":
            if isinstance(value := self._rules.value(source), int):
                text = str(value).lower()
                return Meaning(Side({0: HALT}, source.state, value, True), (f"({text})",) * 2)
            point = Point(value, source.state) if isinstance(value, Term) else None
        point = point or self._end(source, arrow)
        if source.term.sort == "c" or isinstance(point.term, End):
            return Meaning(Side({0: point.term}, point.state, None, True), None, True)
        return self.meanings.of_term(point.term, point.state)

    def _ahead(self, source: Point, arrow: Arrow) -> Iterator[Point]:
        """Where the arrow may lead."""
        if arrow.steps == 1:
            return (step.target for step in self._rules.steps(source))
        path = self._rules.path(source)
        return path if arrow.steps is None else islice(path, arrow.steps, arrow.steps + 1)

    def _end(self, source: Point, arrow: Arrow) -> Point:
        """The bare store in which a command ends."""
        if arrow.steps == 0:
            return Point(HALT, source.state)
        result = self._rules.evaluate(source) if self._lexicon.has_stores else None
        if isinstance(result, tuple) and isinstance(
            σ := result[0][1] if isinstance(result[0], tuple) else result[0], Store
        ):
            return Point(HALT, σ)
        *_, last = self._rules.path(source)
        return (
            Point(HALT, last.state) if source.term.sort == "c" and last.term is not ABORT else last
        )

    def _matched(self, side: Side, actual: Term) -> dict[str, Term] | None:
        holes = _holes(self._rules, side.readings[0], actual) if _unknown_commands(side) else None
        return holes and {name: t for name, t in holes.items() if opaque_name(t) != name}

    def _with_commands(self, found: dict[str, Term], written: WrittenSide, state: State) -> Side:
        for name, term in found.items():
            self._bind(name, self.meanings.of_term(term, state), written.line)
        return self.meanings.side(written, state)

    # Remarks

    def conditions(self, remarks: Sequence[Remark], points: Sequence[Point]) -> Iterator[Condition]:
        """`points` are the configurations on their line."""
        for remark in remarks:
            try:
                match remark:
                    case Equation() if remark not in self.facts_used or points:
                        yield self._equation(remark, points)
                    case Membership():
                        yield self._membership(remark, points)
                    case Redex() if not self._is_part(remark, points):
                        self._note(
                            remark.line, f"`{brief(remark.text, 40)}` is not part of the term"
                        )
                    case Stray():
                        self._note(remark.line, remark.reason)
                    case _:
                        pass
            except (Unreadable, Unconfirmed) as why:
                self._note(remark.line, why.message if isinstance(why, Unreadable) else str(why))

    def _equation(self, equation: Equation, points: Sequence[Point]) -> Condition:
        own = {x for point in points for x in names_in(point.term)} | self._lexicon.variables
        states = [*{id(point.state): point.state for point in points}.values()] or [None]
        readings = [[self._operand(side, σ, own) for side in equation.sides] for σ in states]
        lookups = (x for side in equation.sides if side.term for x in side.term.lookups)
        for lookup in lookups if equation not in self.facts_used else ():
            σ = self.meanings.looked_up(lookup, equation.line, states[0]).state
            self._note_another_store(σ, equation.line, points)
        doubt = "this stands in a sentence, which may not assert it" * (
            equation.is_guessed or equation.is_loose
        )
        return Condition(equation.line, readings, doubt)

    def _note_another_store(self, σ: State, line: int, points: Sequence[Point]) -> None:
        """A side condition may be true of another store, and then says nothing of this step."""
        if points and not any(self._rules.same(σ, point.state) for point in points):
            self._note(line, "this is about another store than that of its step")

    def _operand(self, written: WrittenSide, state: State, variables: set[str]) -> Operand:
        line, text, meanings = written.line, written.term, self.meanings
        if text is not None and (value := literal(text.text, True)) is not None:
            return value
        lookups = enumerate(text.lookups if text else ())
        unknowns = {unknown(i): meanings.looked_up(x, line, state) for i, x in lookups}
        if text is not None and text.text in unknowns:
            side, unknowns = Side({0: unknowns[text.text].term}, unknowns[text.text].state), {}
        else:
            side = meanings.side(replace(written, term=text and Text(text.text)), state)
        point = side.point(max(side.readings))
        if side.literal is not None:
            return side.literal
        if isinstance(point.term, End):
            return ABORT if point.term is ABORT else point.state
        terms = point.term, *(p.term for p in unknowns.values())
        for term in terms if self._lexicon.has_stores else ():
            for x in names_in(term) - variables - unknowns.keys():
                if NAME.fullmatch(x):
                    raise Unknown(f"nothing says what `{brief(x, 40)}` is")
        if point.state is None:
            point = Point(point.term, AnyStore() if self._lexicon.has_stores else ())
        return Computed(point, unknowns)

    def _membership(self, claim: Membership, points: Sequence[Point]) -> Condition:
        store, line = claim.store, claim.line
        is_generic = store.is_name and not self.meanings.has_meaning(store.base, line)
        σ = points[0].state if is_generic and points else self.meanings.store(store, line, None)
        if claim.x not in σ and self._rules.absent() is not None:
            raise Unknown(
                f"the store is total, so whether it lists `{brief(claim.x)}` says nothing"
            )
        self._note_another_store(σ, claim.line, points)
        return Condition(claim.line, [[(claim.x in σ) == claim.holds]])

    def _is_part(self, redex: Redex, points: Sequence[Point]) -> bool:
        if not points:
            return False
        whole, shown = points[0].term, self._lexicon.language.notation.term
        if whole.size < 2000 and redex.text in shown(whole):
            return True
        parts = self.meanings.term(Text(redex.text), redex.line, points[0].state).values()
        return any(
            part.phrase() == t
            for part in parts
            for t in nodes(whole)
            if t.size == part.phrase().size
        )


def _unknown_commands(side: Side) -> list[str]:
    term = side.readings.get(0) if side.has_unknowns else None
    return [name for t in nodes(term) if (name := opaque_name(t))] if term else []


def _holes(rules: Rules, pattern: Term, actual: Term) -> dict[str, Term] | None:
    """What the pattern's unknown commands must be for it to be the actual term, if any will do."""
    if isinstance(pattern, End) or isinstance(actual, End):
        return {} if rules.same(pattern, actual) else None
    found: dict[str, Term] = {}
    pending = [(rules.language.ungrouped(pattern), rules.language.ungrouped(actual))]
    while pending:
        ours, theirs = pending.pop()
        if name := opaque_name(ours):
            if found.setdefault(name, theirs) != theirs:
                return None
        elif type(ours) is not type(theirs) or (not children(ours) and ours != theirs):
            return None
        else:
            pending += zip(children(ours), children(theirs), strict=False)
    return found
