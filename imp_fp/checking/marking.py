"""From a text to its report, through the four stages."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Final

from toolz import unique

from imp_fp.checking.budget import Budget
from imp_fp.checking.claims import reading as claims
from imp_fp.checking.claims.context import Exercise
from imp_fp.checking.claims.sides import names_in
from imp_fp.checking.formulas import functions
from imp_fp.checking.formulas import reading as formulas
from imp_fp.checking.formulas.lexicon import Lexicon, lambdas_of
from imp_fp.checking.formulas.tokens import Tokenizer
from imp_fp.checking.names import Namer
from imp_fp.checking.page import files
from imp_fp.checking.page.rows import Page, Row, TooMuch, readable
from imp_fp.checking.report import Fault, Report, Unchecked
from imp_fp.checking.rules import Rules
from imp_fp.checking.task import Task
from imp_fp.checking.verdicts import other_settings
from imp_fp.checking.verdicts.judging import Claim, Holds, Judge, is_finding, verdict
from imp_fp.checking.verdicts.plan import Plan, Planner
from imp_fp.checking.verdicts.steps import Ends
from imp_fp.checking.work import OPAQUE, Point, Unconfirmed
from imp_fp.core.config import EMPTY, Config, State
from imp_fp.core.limits import LOOKAHEAD
from imp_fp.core.store import Store
from imp_fp.interfaces.for_checker import ForChecker
from imp_fp.interfaces.relations import Settings

_PLACEHOLDER: Final = re.compile(rf"{OPAQUE}(\S+) \S+ 0;?")


@dataclass(frozen=True)
class Marking:
    report: Report
    plan: Plan
    judge: Judge
    rules: Rules
    unconfirmed: tuple[Fault, ...]
    """Those of the findings that a limit has caused."""


@lru_cache(maxsize=64)
def tokenizer(language: ForChecker) -> Tokenizer:
    return Tokenizer(language.notation, language.has_stores, lambdas_of(language))


def report(task: Task, language: ForChecker, settings: Settings, text: str, macros: str) -> Report:
    try:
        page = files.read(files.opened(text), macros, *symbols_of(task, language))
    except TooMuch as refusal:
        return Report((Fault(refusal.line, "unreadable", refusal.reason).finding("where"),))
    return marked(task, language, settings, page, len(text), Budget.of(task.fuel, len(text))).report


def symbols_of(task: Task, language: ForChecker) -> tuple[re.Pattern[str], frozenset[str]]:
    """All that a page needs to know of an exercise: its arrows, and its styled letters."""
    if definition := getattr(language, "definition", None):
        from imp_fp.checking.by_grammar.of_rules import marks_of  # here, as `planning` is

        return marks_of(definition), frozenset()
    start = start_of(task, language)
    names = "".join([*task.given, *(names_in(start.term) if start else ())])
    return tokenizer(language).arrows, frozenset(files.STYLED_LETTER.findall(names))


def rules_for(
    language: ForChecker, settings: Settings, budget: Budget, task: Task | None = None
) -> Rules:
    task = task or Task("auto", None, "hint", LOOKAHEAD)
    namer = Namer(language, "rule-names" in task.requirements)
    rules = Rules(language, settings, task.fuel, budget, namer, bool(task.start or task.given))
    if not language.has_own_grammar:
        return rules
    from imp_fp.checking.by_grammar import planning  # here, so that IMP is marked quickly

    return planning.fitted(rules)


def marked(
    task: Task, language: ForChecker, settings: Settings, page: Page, length: int, budget: Budget
) -> Marking:
    """`length` is that of the page's file."""
    rules = rules_for(language, settings, budget, task)
    given = [Row(0, text, block=-2 * n - 2) for n, text in enumerate(task.definitions)]
    page = replace(page, rows=[*given, *page.rows])
    judged: dict[int, tuple[Claim, Fault | None]] = {}  # the claim is kept, and so is its `id`

    def judge(claim: Claim | Fault) -> Fault | None:
        if not isinstance(claim, Fault) and id(claim) not in judged:
            judged[id(claim)] = claim, verdict(claim, rules)
        return claim if isinstance(claim, Fault) else judged[id(claim)][1]

    try:
        plan, words = _plan(task, page, length, rules, judge)
    except Unconfirmed as why:
        plan, words = Plan([], [why.at(1)]), []
    plan.claims = [
        c for c in plan.claims if not (isinstance(c, Fault) and c.line == 0)
    ]  # unused definitions
    plan.claims += [Fault(line, "unchecked", why) for line, why in page.unseen]
    faults = sorted(unique(filter(None, map(judge, plan.claims))), key=lambda fault: fault.line)
    mistakes = [*unique(filter(is_finding, faults), key=_cause)] or _no_answer(
        task, plan, faults, judge
    )
    findings = [_plainly(fault).finding(task.feedback) for fault in mistakes]
    if right_under := _right_under(replace(rules, budget=budget.for_hints()), plan, judge):
        changes = ", ".join(f"{name}={value}" for name, value in right_under.items())
        message = f"{findings[0].message} (the work is right under {changes})"
        findings[0] = replace(findings[0], message=message)
    unchecked = (
        Unchecked(f.line, _plainly(f).what)
        for f in faults
        if not is_finding(f) and f not in mistakes
    )
    listed = tuple(unique(unchecked, key=lambda claim: claim.line))
    found = Report(tuple(findings), right_under, plan.shown, tuple(words), listed)
    return Marking(found, plan, judge, rules, tuple(f for f in mistakes if not f.is_sure))


def start_of(task: Task, language: ForChecker) -> Point | None:
    if (config := task.start) is None:
        return None
    if language.has_stores and not isinstance(config, Config):
        config = Config(config)
    return Point(*language.small_steps.shape.split(config))


def _plan(
    task: Task, page: Page, length: int, rules: Rules, judge: Judge
) -> tuple[Plan, list[int]]:
    language, start, rows = rules.language, start_of(task, rules.language), page.rows
    if language.has_own_grammar:
        from imp_fp.checking.by_grammar import planning

        plan, words = planning.plan(task, page, start, rules, judge)
        is_all_read = plan.answers and not any(isinstance(claim, Fault) for claim in plan.claims)
        if is_all_read or hasattr(language, "definition"):  # else our own reader may do better
            return plan, words
    state: State = (
        start.state
        if start
        else ()
        if language.definitions
        else EMPTY
        if language.has_stores
        else None
    )
    declared, rows = (
        functions.split(rows, tokenizer(language).arrows) if language.definitions else ([], rows)
    )
    if declared and not task.find:
        program = language.parse(functions.program(declared))
        if (error := program.swap().value_or(None)) is not None:
            line = declared[min(error.line, len(declared)) - 1].line
            return Plan([], [Fault(line, "unreadable", error.message)]), []
        state = language.small_steps.shape.split(program.unwrap())[1]
    given = start.state if start and isinstance(start.state, Store) else task.given
    own = {*(names_in(start.term) if start else ()), *given}
    known = {*own, *(x for f in (state if language.definitions else ()) for x in names_in(f))}
    lexicon = Lexicon(
        language, rules.namer.is_rule, {*own} if language.has_stores else set(), known
    )
    found = formulas.read(rows, tokenizer(language), lexicon)
    form = "trace" if task.form == "auto" and "every-step" in task.requirements else task.form
    exercise = Exercise(start, state, own, form, task.find)
    work = claims.read(found, lexicon, rules, exercise, given, length)
    return Planner(rules, judge, start, task.form, task.requirements, task.steps).plan(
        work
    ), found.words


def _cause(fault: Fault) -> object:
    """One cause gives one finding: an unknown macro, or whatever makes a line unreadable."""
    if fault.kind != "unreadable":
        return fault
    return fault.what if fault.what.startswith("the macro") else fault.line


def _no_answer(task: Task, plan: Plan, faults: list[Fault], judge: Judge) -> list[Fault]:
    """Work is only right if something in its answer was checked."""
    for answer in plan.answers:
        beside = (Holds, Ends) if answer.steps or answer.many_step_arrows else Holds
        if any(judge(claim) is None and not isinstance(claim, beside) for claim in answer.claims):
            return []
    if macro := next((fault for fault in faults if fault.what.startswith("the macro")), None):
        return [replace(macro, kind="unreadable")]
    if plan.answers:
        return [
            Fault(plan.answers[0].line, "unfinished", "nothing in this answer could be checked")
        ]
    what = "that begins at the start of the exercise" if task.find else "here"
    return [Fault(1, "unfinished", f"there is no trace or derivation {what}")]


def _plainly(fault: Fault) -> Fault:
    """With each unknown command under its name, and none of the page's marks."""
    what, hint, answer = (
        readable(_PLACEHOLDER.sub(r"\1", text)) for text in (fault.what, fault.hint, fault.answer)
    )
    return replace(fault, what=what, hint=hint, answer=answer)


def _right_under(rules: Rules, plan: Plan, judge: Judge) -> Settings:
    """No setting mends a fault that was found without the rules."""
    claims = [claim for claim in plan.claims if not isinstance(claim, Fault)]
    failed = [claim for claim in claims if is_finding(judge(claim))]
    if not failed or any(isinstance(claim, Fault) and is_finding(claim) for claim in plan.claims):
        return {}
    return other_settings.right_under(rules, [*unique([*failed, *claims], key=id)])
