"""`rules`: the student writes inference rules, which are marked by what programs do under them."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Final

from imp_fp.assignments.questions.question import (
    Display,
    Formulas,
    Mark,
    Question,
    Schemas,
    Written,
)
from imp_fp.assignments.tables import ExerciseTable
from imp_fp.checking.by_grammar import answers
from imp_fp.checking.report import Feedback, Finding, Unchecked
from imp_fp.checking.work import Unconfirmed
from imp_fp.core.numerals import count
from imp_fp.parsing.errors import ParseError, Refusal
from imp_fp.rules import sheets
from imp_fp.rules.definition import Definition
from imp_fp.rules.language import FromRules
from imp_fp.rules.reading.passages import errors_in
from imp_fp.rules.running.explaining import name_of
from imp_fp.rules.running.plans import Ask, Plan
from imp_fp.rules.trying import evidence
from imp_fp.rules.trying.comparing import kinds_of, unlike
from imp_fp.rules.trying.generating import Trial, shapes_of
from imp_fp.rules.trying.suites import Result, Suite

AT_MOST: Final = 0.5
"""The share of a wrong answer that is right on all but one of the programs."""


@dataclass(eq=False)
class Rules(Question):
    keys = "write", "also", "programs"

    language: FromRules
    hidden: Sequence[Plan]
    meanings: Sequence[Definition]
    """The model, and then the others that are accepted."""
    programs: Sequence[str]

    @staticmethod
    def read(table: ExerciseTable) -> Rules:
        if not isinstance(language := table.language(), FromRules):
            raise table.refusal(
                "lang", '`ask = "rules"` needs the model rules, as `lang = "FILE.rules"`'
            )
        model, names = language.definition, table.several("write")
        if not names:
            raise table.refusal(
                "write", "`write` must list the rules that the student is to supply"
            )
        for name in (name for name in names if name not in language.rule_names()):
            own = dict.fromkeys(plan.rule.name for plan in model.plans if plan.rule.is_named)
            raise table.refusal(
                "write", f"there is no rule named `{name}`", f"the rules: {', '.join(own)}"
            )
        others = [table.rules_file("also", file) for file in table.several("also")]
        question = Rules(
            language,
            [plan for plan in model.plans if plan.rule.name in names],
            [model, *(other.definition for other in others if isinstance(other, FromRules))],
            table.several("programs"),
        )
        try:
            question._trials(model)
        except Refusal as refusal:
            raise table.refusal("programs", refusal.message) from None
        return question

    @cached_property
    def given(self) -> list[Plan]:
        return [plan for plan in self.meanings[0].plans if plan not in self.hidden]

    def _trials(self, meaning: Definition) -> list[Trial]:
        """The teacher's own programs. Raises `Refusal`."""
        goals = [meaning.parse(text, {}) for text in self.programs]
        starts = [
            s for s in meaning.configurations.starts if s.relation.kind in kinds_of(self.hidden)
        ]
        trials = []
        for goal, start in ((goal, start) for goal in goals for start in starts):
            found = meaning.configurations.goal(goal, [start.relation])
            if parts := found and start.apart(found[1]):
                trials.append(Trial(start, parts[0], tuple(parts[1].items())))
        return trials

    # The handout

    def asked(self) -> Sequence[tuple[str, Display | None]]:
        model = self.meanings[0]
        relations = dict.fromkeys(plan.relation for plan in self.hidden)
        kinds = " and ".join(
            dict.fromkeys(f"{r.kind.replace(' ', '-')} rules ({r.arrow})" for r in relations)
        )
        forms = dict.fromkeys(s.form for plan in self.hidden for s in shapes_of(plan)[:1])
        shown = " and ".join(sheets.form_as_declared(form, model) for form in forms)
        about = f"for {shown}" if 0 < len(forms) < 4 else "that are missing"
        lines = [*sheets.grammar_of(model), *sheets.relations_of(model)]
        return [
            ("The language is", Formulas(["\n".join(lines)], sheets.keywords_of(model))),
            (
                f"Write the {kinds} {about}. You may write any number of rules, under any names.",
                None,
            ),
        ]

    def solution(self) -> Display:
        return self._shown(self.hidden)

    def example(self, sheet: Sequence[Question]) -> tuple[str, Display] | None:
        """It is no rule that the sheet asks for, and about no construct that one is about."""
        free = [
            plan for plan in self._not_asked(sheet, keeps_its_kind=False) if not plan.relation.call
        ]
        best = sorted(
            free,
            key=lambda p: (
                p.relation is not self.hidden[0].relation,
                abs(len(p.rule.premises) - 2),
                len(p.steps) == sum(isinstance(s, Ask) for s in p.steps),
            ),
        )
        return ("a rule", self._shown(best[:1])) if best else None

    def hidden_names(self) -> Collection[str]:
        return {plan.rule.name for plan in self.hidden}

    def starter(self, sheet: Sequence[Question]) -> str:
        """A rule of another relation for the same construct would give the answer away."""
        return sheets.as_a_file(self.meanings[0], self._not_asked(sheet, keeps_its_kind=True))

    def _not_asked(self, sheet: Sequence[Question], keeps_its_kind: bool) -> list[Plan]:
        asked = [plan for other in sheet if isinstance(other, Rules) for plan in other.hidden]
        keys = {shape.form.key for plan in asked for shape in shapes_of(plan)[:1]}
        names, kinds = (
            {plan.rule.name for plan in asked},
            {plan.relation.kind for plan in self.hidden},
        )
        return [
            plan
            for plan in self.given
            if plan.rule.name not in names
            and (
                (keeps_its_kind and plan.relation.kind in kinds)
                or keys.isdisjoint(s.form.key for s in shapes_of(plan)[:1])
            )
        ]

    def _shown(self, plans: Sequence[Plan]) -> Schemas:
        model = self.meanings[0]
        return Schemas([*sheets.schemas(model, plans)], sheets.keywords_of(model))

    # Marking

    @cached_property
    def _suites(self) -> list[Suite]:
        model = self.meanings[0]
        return [
            Suite(
                own,
                self.hidden if own is model else unlike(own.plans, self.given) or own.plans,
                kinds_of(self.hidden),
                self._trials(own),
            )
            for own in self.meanings
        ]

    def mark(self, written: Written) -> Mark:
        try:
            answer = answers.read(written.lines, written.page, self.meanings[0], written.budget)
            if doubts := tuple(self._of_another_kind(answer.plans)):
                return Mark(0, (), doubts)
            mark = self._marked(answer.plans, written)
            if mark.findings and any(
                not self._marked(other, written).findings for other in answer.others
            ):
                return Mark(0).doubted(
                    written.line, "this is right if an undeclared letter stands for fewer terms"
                )
        except ParseError as error:
            errors = (
                Finding(max(e.line, written.line), "unreadable", e.message)
                for e in errors_in(error)
            )
            return Mark(0, tuple(errors))
        except Unconfirmed as limit:
            return Mark(0).doubted(written.line, str(limit))
        doubts_now = answer.doubts if mark.findings else ()
        for line, why in dict.fromkeys((*written.page.unseen, *answer.conditions, *doubts_now)):
            mark = replace(mark, share=0).doubted(line, why)
        return mark

    def _of_another_kind(self, plans: Sequence[Plan]) -> Iterator[Unchecked]:
        """Results alone cannot tell a small step from a big step that is dressed as one."""
        concluded = {plan.relation.kind for plan in self.hidden}
        for plan in plans:
            line, asks = (
                plan.rule.written.line.number,
                (s for s in plan.steps if isinstance(s, Ask)),
            )
            if plan.relation.kind not in concluded:
                yield Unchecked(
                    line,
                    f"this is a rule for a {plan.relation.kind}, "
                    f"which the exercise does not ask for",
                )
            elif plan.relation.kind == "small step" and any(
                self._is_a_shortcut(ask) for ask in asks
            ):
                yield Unchecked(line, "this small step has a big step as a premise")

    def _is_a_shortcut(self, ask: Ask) -> bool:
        """A big step of a sort that the model's small steps take none of."""
        if ask.relation.kind != "big step":
            return False
        small = (p.rule for p in self.meanings[0].plans if p.relation.kind == "small step")
        theirs = [
            p.formula
            for rule in small
            for p in rule.premises
            if p.formula.form is ask.relation.form
        ]
        grammar = self.meanings[0].grammar
        sorts = [
            own[0]
            for own in ask.relation.declared
            if grammar.may_be(ask.premise.formula.parts[0], own[0])
        ]
        return not any(
            grammar.may_be(formula.parts[0], sort) for formula in theirs for sort in sorts
        )

    def _marked(self, plans: Sequence[Plan], written: Written) -> Mark:
        model, results = self.meanings[0], []
        at = model.plans.index(self.hidden[0])
        theirs = model.with_plans([*self.given[:at], *plans, *self.given[at:]])
        for suite in self._suites:
            results.append(result := suite.result(theirs, plans, written.budget.spend))
            if result.difference is None and not result.undecided:
                return self._right(result, plans, written)
        if undecided := next((own for own in results if own.difference is None), None):
            why = f"these rules run out of fuel on {undecided.undecided[0]}, so we cannot tell"
            return Mark(0).doubted(written.line, why)
        best = max(results, key=lambda result: result.share)
        line = plans[0].rule.written.line.number
        return Mark(
            AT_MOST * best.share, (Finding(line, "wrong", self._message(best, written.feedback)),)
        )

    def _right(self, result: Result, plans: Sequence[Plan], written: Written) -> Mark:
        used = {plan.rule.written for plan in result.pair.used}
        for plan in (plan for plan in plans if plan.rule.written not in used):
            why = f"no program that we tried uses {name_of(plan)}, so it is not tested"
            return Mark(0).doubted(plan.rule.written.line.number, why)
        if (goal := result.pair.forked) is not None:
            why = f"the results are right, but these rules give a choice of steps in `{goal}`"
            return Mark(0).doubted(written.line, f"{why}, and the model rules give none")
        tried = count(result.pair.tried, "program")
        return Mark(
            1, remark=f"no difference from the model rules on {tried}; this is a test, and no proof"
        )

    def _message(self, result: Result, feedback: Feedback) -> str:
        message = "a program tells these rules from the model rules"
        if feedback == "where" or result.difference is None:
            return message
        _, model, theirs = result.pair.smallest(*result.difference)
        lines = [
            f"{message}: {theirs.goal}",
            f"it should give {evidence.gives(model)}",
            f"these rules give {evidence.gives(theirs)}",
            *(f"  {line}" for line in evidence.behind(theirs, model, result.pair)),
        ]
        for rule in self._shown(self.hidden).rules if feedback == "answer" else ():
            conditions = f"  if {', '.join(rule.premises)}" * bool(rule.premises)
            lines.append(f"the model has {rule.conclusion}{conditions}  ({rule.name})")
        return "\n".join(lines)
