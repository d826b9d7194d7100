"""What the reading of runs and of trees shares: the exercise, and the way to a side."""

from __future__ import annotations

from collections.abc import Container
from dataclasses import dataclass, field

from imp_fp.checking.claims.definitions import Definitions
from imp_fp.checking.claims.meanings import NAME, Unreadable
from imp_fp.checking.claims.schemas import Kind, kind_of
from imp_fp.checking.claims.sides import SideValues
from imp_fp.checking.formulas.lexicon import Lexicon, key
from imp_fp.checking.formulas.written import Arrow, Chain, Inference, Link, WrittenSide
from imp_fp.checking.report import Fault
from imp_fp.checking.rules import Rules
from imp_fp.checking.work import MISSING, AnyStore, Condition, Piece, Point, Side, Unconfirmed
from imp_fp.core.config import State
from imp_fp.core.printing import brief
from imp_fp.parsing.scanner import literal


@dataclass
class Contents:
    """All that a file holds, before it is known what the answer is."""

    pieces: list[Piece] = field(default_factory=list)
    conditions: list[Condition] = field(default_factory=list)
    notes: list[Fault] = field(default_factory=list)
    mentions: list[WrittenSide] = field(default_factory=list)
    """Terms that stand alone, and that may only quote the work."""


@dataclass(frozen=True)
class Exercise:
    start: Point | None
    state: State
    """The store or the functions of a first term that is written with none."""
    names: Container[str]
    form: str
    find: bool


@dataclass(frozen=True)
class Context:
    exercise: Exercise
    definitions: Definitions
    lexicon: Lexicon
    sides: SideValues
    rules: Rules
    least: Kind
    """What is less concrete than this is not checked."""
    found: Contents = field(default_factory=Contents)

    def is_start(self, side: Side | None) -> bool:
        return side is not None and self.rules.may_be(side, self.exercise.start)

    def passes_over(self, statement: Chain | Inference, first: Side | None) -> bool:
        """Whether it is about metavariables. Its lines are then listed as not checked."""
        own = self.exercise.names
        kind = kind_of(statement.sides, first, self.lexicon, self.definitions, own, self.rules)
        can_be_judged = kind > Kind.SCHEMA or (first is not None and not first.has_unknowns)
        if (kind >= self.least and can_be_judged) or self.is_start(first):
            return False
        parts = statement.links if isinstance(statement, Chain) else statement.walk()
        why = "this is about metavariables, as a rule or a proof is"
        self.found.notes += [Fault(part.line, "unchecked", why) for part in parts]
        return True

    def begin(self, first: WrittenSide | None) -> None:
        """Another exercise starts, unless this goes on from a name that the rules have given."""
        bound = self.sides.meanings.bound
        names = [key(name) for name in NAME.findall(first.text)] if first and bound else []
        if not any(name in bound and bound[name].side.is_only_a_name for name in names):
            self.sides.meanings.forget()

    def side(
        self, link: Link, source: Point | None, state: State, is_first: bool, inline: bool = False
    ) -> Side | None:
        """Where there is none, the notes say why."""
        assert link.side is not None
        try:
            if is_first:
                return self.sides.first(link.side, state, self.exercise.start)
            return self.sides.target(link.side, source, link.arrow or MISSING, state)
        except Unreadable as why:
            in_sentence = (inline or link.side.is_guessed) and not why.line
            fault = Fault(
                why.line or link.line, "unchecked" if in_sentence else "unreadable", why.message
            )
            self.sides.notes.append(fault)
            if why.line and self.lexicon.has_stores and self.sides.meanings.give_up_definitions():
                return self.side(link, source, state, is_first, inline)
        except Unconfirmed as why:
            self.sides.notes.append(why.at(link.line))
        return None

    def doubt(
        self, written: WrittenSide | None, side: Side | None, arrow: Arrow | None = None
    ) -> str:
        """Why a false claim about this side may only have been misread."""
        if written is not None and written.is_guessed:
            return "this stands in a sentence, and we cannot tell where its terms start and end"
        if written and written.term and side and isinstance(side.state, AnyStore):
            for name in NAME.findall(written.term.text):
                found = self.definitions.find(key(name), written.line, written.line)
                if found and literal(found.body.text, False) is not None:
                    return f"`{brief(name, 40)}` may be a variable, or stand for its value"
        free = self.lexicon.language.free_names(side.point().term) if side else ()
        own = () if arrow and arrow.steps == 0 else self.exercise.names  # `≡` may write one out
        undefined = sorted(x for x in free if x[0].isupper() and x not in own)
        return f"nothing says what `{brief(undefined[0], 40)}` stands for" if undefined else ""
