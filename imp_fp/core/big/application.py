"""One application of a big-step rule, taken premise by premise."""

from __future__ import annotations

from collections.abc import Generator

from imp_fp.core.big.rules import BigRules, Conclusion, LastPremise, NoRule, Oversized, Proof, Wrong
from imp_fp.core.config import ABORT, State
from imp_fp.core.terms import Term


class Application:
    """While it has a `goal`, give that premise's value to `answer`. Then read its conclusion.

    >>> from imp_fp import btl
    >>> from imp_fp.btl.big_step import RELATION
    >>> rule = Application(RELATION.rules, btl.Pred(btl.Zero()), None)
    >>> rule.answer(btl.Zero())
    >>> rule.goal, rule.name, rule.value
    (None, 'B-pred1', Zero())
    """

    def __init__(self, rules: BigRules, term: Term, state: State) -> None:
        self.goal: tuple[Term, State] | None = None
        self.name = f"B-{type(term).__name__}Abort"
        """Where a premise aborts, so does the conclusion, by a rule named after the construct."""
        self.value: object = ABORT
        self.no_rule = ""
        """Why no rule applies, if none does."""
        self._state, self._proof = state, _every_premise(rules(term, state))
        self.answer(None)

    def answer(self, value: object) -> None:
        self.goal = None
        try:
            goal = None if value is ABORT else self._proof.send(value)
        except StopIteration as concluded:
            self._conclude(concluded.value)
            return
        if isinstance(goal, LastPremise):
            self.goal = goal.term, self._state if goal.store is None else goal.store
        elif goal is not None:
            self.goal = goal if isinstance(goal, tuple) else (goal, self._state)

    def _conclude(self, conclusion: tuple[str, object] | Oversized | Wrong | NoRule) -> None:
        match conclusion:
            case (name, value) | Oversized(name, value):
                self.name, self.value = name, value
            case Wrong(name):
                self.name = name
            case NoRule(cause):
                self.name, self.no_rule = "", cause


def _every_premise(answer: Proof[object] | Conclusion[object]) -> Proof[object]:
    """A rule in one form: every premise is yielded, the last one too."""
    conclusion = (yield from answer) if isinstance(answer, Generator) else answer
    if isinstance(conclusion, LastPremise):
        return conclusion.name, (yield conclusion)
    return conclusion
