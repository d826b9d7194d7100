"""From the formulas of a page to the work that they make up."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator

from imp_fp.checking.claims import answer
from imp_fp.checking.claims.definitions import Definitions
from imp_fp.checking.claims.meanings import Meanings
from imp_fp.checking.claims.context import Context, Exercise, Contents
from imp_fp.checking.claims.runs import Runs
from imp_fp.checking.claims.trees import TreeClaims
from imp_fp.checking.claims.schemas import Kind
from imp_fp.checking.claims.sides import SideValues
from imp_fp.checking.formulas.lexicon import Lexicon
from imp_fp.checking.formulas.written import (
    Chain,
    Definition,
    Equation,
    Formulas,
    Inference,
    Statement,
    WrittenSide,
)
from imp_fp.checking.report import Fault
from imp_fp.checking.rules import Rules
from imp_fp.checking.work import Node, Work
from imp_fp.core.printing import brief
from imp_fp.core.store import Store


def read(
    formulas: Formulas,
    lexicon: Lexicon,
    rules: Rules,
    exercise: Exercise,
    given: Store,
    length: int,
) -> Work:
    """`given` is what a first store holds that is only a name; `length` is the file's."""
    attempts = []
    for least in sorted(Kind, reverse=True):
        definitions = Definitions(formulas)
        meanings = Meanings(definitions, lexicon, rules, length)
        sides = SideValues(meanings, definitions, lexicon, rules, given)
        found = _found(formulas, Context(exercise, definitions, lexicon, sides, rules, least))
        work = answer.work(found, exercise, rules, formulas.about_the_end)
        work.notes += () if exercise.find else _unused(definitions, meanings)
        if exercise.find or any(
            isinstance(p, Node) or p.entries[1:] or p.entries[0].arrow for p in work.answers
        ):
            return work
        attempts.append(work)
    return next((work for work in attempts if work.answers), attempts[0])


def _found(formulas: Formulas, context: Context) -> Contents:
    found, sides, statements = context.found, context.sides, formulas.statements
    has_configurations = any(s.store and s.term for own in statements for s in _sides_of(own))
    runs, trees = Runs(context, has_configurations), TreeClaims(context, formulas)
    respellings, loose = _respellings(formulas, context), []
    for statement in sorted(statements, key=lambda statement: statement in trees.parts):
        sides.meanings.respelled = respellings.get(context.definitions.section(statement.line), str)
        sides.meanings.since, sides.notes = statement.line, found.notes
        match statement:
            case Chain():
                runs.add(statement)
            case Inference():
                trees.add(statement)
                runs.open = runs.open if found.pieces[-1:] == runs.open[-1:] else []
            case Equation(is_loose=True):
                text = " = ".join(side.text for side in statement.sides)
                found.mentions.append(WrittenSide(statement.line, text))
            case Definition():
                pass
            case _:
                sides.notes = []
                loose.append((statement, [*sides.conditions([statement], [])], sides.notes))
    for remark, conditions, notes in loose:
        if remark not in sides.facts_used:
            found.conditions += conditions
            found.notes += notes
    return found


def _sides_of(statement: Statement) -> list[WrittenSide]:
    return statement.sides if isinstance(statement, Chain | Inference) else []


def _respellings(formulas: Formulas, context: Context) -> dict[int, Callable[[str], str]]:
    """Whether `xy` is one name or two is decided for each section as a whole."""
    texts: defaultdict[int, list[str]] = defaultdict(list)
    for statement in formulas.statements if context.lexicon.lambdas else ():
        sides = [statement.body] if isinstance(statement, Definition) else _sides_of(statement)
        texts[context.definitions.section(statement.line)] += [side.text for side in sides]
    defined = {d.name for known in context.definitions.named.values() for d in known}
    start = context.exercise.start.term if context.exercise.start else None
    return {n: context.rules.language.respelling(own, defined, start) for n, own in texts.items()}


def _unused(definitions: Definitions, meanings: Meanings) -> Iterator[Fault]:
    used: set[Definition] = set()
    pending = [*meanings.rests_on[None]]
    while pending:
        if (definition := pending.pop()) not in used:
            used.add(definition)
            pending += meanings.rests_on.get(definition, ())
    for known in definitions.named.values():
        texts = {definition.body.text for definition in known if definition in used}
        for definition in known:
            if definition.body.text not in texts:
                why = f"no claim uses this definition of `{brief(definition.name, 40)}`"
                yield Fault(definition.line, "unchecked", f"{why}, which may be meant as a result")
