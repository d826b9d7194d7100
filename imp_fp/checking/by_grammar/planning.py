"""From a page to all that it claims, for a language that brings its own parser."""

from __future__ import annotations

from dataclasses import fields, replace

from imp_fp.checking.by_grammar.formulas import OfAParser
from imp_fp.checking.by_grammar.instances import PlannerOfAFile, RulesOfAFile, parts_of
from imp_fp.checking.by_grammar.lines import LineReader
from imp_fp.checking.by_grammar.of_rules import OfRules
from imp_fp.checking.by_grammar.reading import Reader
from imp_fp.checking.page.rows import Page
from imp_fp.checking.report import Fault
from imp_fp.checking.rules import Rules
from imp_fp.checking.task import Task
from imp_fp.checking.verdicts.judging import Judge
from imp_fp.checking.verdicts.plan import Plan, Planner
from imp_fp.checking.work import Node, Piece, Point, Run, Work
from imp_fp.rules import nodes
from imp_fp.rules.language import FromRules


def fitted(rules: Rules) -> Rules:
    if not isinstance(language := rules.language, FromRules):
        return rules
    given = {own.name: getattr(rules, own.name) for own in fields(rules)}
    return RulesOfAFile(**given, definition=language.definition)


def plan(
    task: Task, page: Page, start: Point | None, rules: Rules, judge: Judge
) -> tuple[Plan, list[int]]:
    """With the lines that hold only words."""
    formulas = (
        OfRules(rules.definition, rules.budget)
        if isinstance(rules, RulesOfAFile)
        else OfAParser(rules.language, rules.budget)
    )
    term = start.term if start else None
    variables = (
        {n.value for n in nodes.within(term) if isinstance(n.value, str)}
        if isinstance(term, nodes.Node)
        else set()
    )
    reader = Reader(LineReader(formulas, rules.namer.is_rule), variables, task.form == "derivation")
    work = _sorted(reader.read(page.rows), rules)
    planner = Planner(rules, judge, start, task.form, task.requirements, task.steps)
    if isinstance(rules, RulesOfAFile):
        roots = [piece for piece in work.answers if isinstance(piece, Node)]
        start = start and _as_the_work_has_it(start, work, rules)
        planner = PlannerOfAFile(
            rules, judge, start, task.form, task.requirements, task.steps, roots
        )
    if task.find:
        work = Work([piece for piece in work.answers if rules.same(_first(piece), start)])
    return planner.plan(work), reader.words


def _first(piece: Piece) -> Point | None:
    if isinstance(piece, Run):
        return next(piece.points(), None)
    return piece.judgement and piece.judgement[0].point()


def _sorted(work: Work, rules: Rules) -> Work:
    """Beside other work, a configuration that stands alone must be one of that work."""
    alone = [
        p
        for p in work.answers
        if isinstance(p, Run) and len(p.entries) == 1 and not p.entries[0].arrow and not p.ends_in
    ]
    if len(alone) == len(work.answers):
        return work
    answers = [piece for piece in work.answers if not any(piece is own for own in alone)]
    known = {rules.key(point.term) for piece in answers for point in piece.points()}
    strays = [run for run in alone if not (run.last and rules.key(run.last.term) in known)]
    notes = [
        Fault(run.line, "unchecked", "this stands alone, and is no part of the work")
        for run in strays
    ]
    return replace(
        work, answers=answers, notes=[*work.notes, *notes, *(n for run in alone for n in run.notes)]
    )


def _as_the_work_has_it(start: Point, work: Work, rules: RulesOfAFile) -> Point:
    """A small step and a big step may have left sides of different shapes."""
    configurations, first = rules.definition.configurations, next(iter(work.answers), None)
    relation = parts_of(first)[0] if isinstance(first, Node) and first.judgement else None
    relations = [relation] if relation else rules.definition.relations("small step")
    found = configurations.goal(term := configurations.own(start.term), relations)
    return Point(found[1] if found else term, None)
