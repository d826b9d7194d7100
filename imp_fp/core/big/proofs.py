"""The driver that runs big-step rules. It keeps the unfinished ones on a list: nothing recurses."""

from __future__ import annotations

from collections.abc import Generator
from types import GeneratorType
from typing import Any, TypeAlias

from imp_fp.core.big.rules import BigRules, Conclusion, LastPremise, NoRule, Oversized, Wrong
from imp_fp.core.config import State
from imp_fp.core.cycles import Brent
from imp_fp.core.limits import MAX_NODES, MAX_PENDING, NEVER, TERM_TOO_BIG, TOO_MUCH_PENDING
from imp_fp.core.misuse import of_another_language
from imp_fp.core.outcomes import Aborted, Diverges, OutOfFuel, Stuck, Unfinished, Watch, report
from imp_fp.core.printing import brief
from imp_fp.core.compiling import WARM_UP, Compiler
from imp_fp.core.store import Store, printed_by
from imp_fp.core.terms import Term

Failed: TypeAlias = Unfinished[tuple[Term, State]]
"""An evaluation with no result, with the goal at which it ended."""


class Tank:
    """The fuel of one evaluation. Each loop round, call or β-reduction pays here."""

    def __init__(
        self, fuel: int | None, watch: Watch | None = None, compiler: Compiler | None = None
    ) -> None:
        self.spent, self._most, self._watch = 0, NEVER if fuel is None else max(fuel, 0), watch
        self._loops = compiler.loops if compiler else ()
        self._run_rounds = compiler.start() if compiler and compiler.start else None
        self._brent: Brent[None] = Brent()
        self.deepest: int | None = None
        """How deep the evaluation may nest, where that does not follow from its term."""
        self.saved_depth = -1
        """Of the goal that later ones are compared with. It counts only while it is unproved."""

    def pay(self, term: Term, state: State, depth: int, room: int) -> tuple[Term, State] | Failed:
        """The goal to go on with. One that needs itself has no derivation."""
        goal, point = (term, state), (state, term)
        if self._brent.is_repeat(self.spent + 1, point):
            return self._needs_itself(term, state)
        if self._brent.saved is point:
            self.saved_depth = depth
        if self.spent == self._most:
            spent = (
                f"still running at the limit of {self.spent:,} loop rounds, calls or β-reductions"
            )
            return OutOfFuel(goal, self.spent, spent)
        if room < 0 or term.size > MAX_NODES:
            return OutOfFuel(goal, self.spent, TOO_MUCH_PENDING if room < 0 else TERM_TOO_BIG)
        self.spent += 1
        report(self._watch, self.spent, depth)
        run_rounds = self._run_rounds if type(term) in self._loops else None
        if run_rounds and (
            after_rounds := run_rounds(term, state, self.spent, self._most - self.spent)
        ):
            self.spent += after_rounds[2]
            return self._needs_itself(term, state) if after_rounds[:2] == goal else after_rounds[:2]
        return goal

    def saved_goal_is_proved(self) -> None:
        self._brent.saved, self.saved_depth = None, -1

    def _needs_itself(self, term: Term, state: State) -> Failed:
        reason = f"evaluating `{brief(term)}` comes back to the very same goal"
        return Diverges((term, state), self.spent, reason)


def prove_quickly(
    rules: BigRules,
    term: Term,
    state: State,
    fuel: int | None,
    watch: Watch | None,
    compiler: Compiler | None,
) -> tuple[object] | Failed:
    """`prove`, which turns to the compiler once the rules have had some fuel."""
    tank, most = Tank(fuel, watch, compiler), NEVER if fuel is None else fuel
    if compiler is not None and compiler.ahead is not None and most > WARM_UP:
        result = prove(rules, term, state, Tank(WARM_UP))
        if not (isinstance(result, OutOfFuel) and result.steps == WARM_UP):
            return result
        deepest = term.size + MAX_PENDING
        if reached := compiler.ahead(term, state, most, deepest, watch):
            term, tank.spent, tank.deepest = reached.term, reached.spent, deepest - reached.levels
    return prove(rules, term, state, tank)


def prove(
    rules: BigRules, term: Term, state: State, tank: Tank | None = None, limited: bool = True
) -> tuple[object] | Failed:
    """The value of ⟨term, state⟩, alone in a tuple, or why there is none."""
    if limited and term.size > MAX_NODES:
        return OutOfFuel((term, state), 0, TERM_TOO_BIG)
    deepest = term.size + MAX_PENDING if tank is None or tank.deepest is None else tank.deepest
    concluded: list[Conclusion[object]] = []
    levels: list[_Level] = []  # the first `depth` of them each hold an unfinished rule
    depth, value = 0, None
    sizes: dict[int, int] = {}  # of the latest last premise at each depth
    # Any: the next thing to act on is a generator or a conclusion, told apart by its type
    answer: Any = rules(term, state)
    while True:
        kind = type(answer)
        if kind is GeneratorType:  # a rule with premises starts
            if depth == len(levels):
                levels.append(_level(concluded))
                next(levels[depth])
            value = answer
        elif kind is LastPremise:  # a premise takes its rule's place
            term, state = answer.term, state if answer.store is None else answer.store
            may_go_on = depth in sizes and term.size >= sizes[depth]
            sizes[depth] = term.size
            if answer.costs_fuel or may_go_on:
                tank = tank or Tank(None)
                if not isinstance(paid := tank.pay(term, state, depth, deepest - depth), tuple):
                    return paid
                term, state = paid
            answer = rules(term, state)
            continue
        elif kind is tuple or (
            kind is Oversized and not limited and answer.value is not None
        ):  # a rule has concluded
            value = answer[1] if kind is tuple else answer.value
            if not depth:
                return (value,)
            if tank is not None and depth <= tank.saved_depth:
                tank.saved_goal_is_proved()
            sizes.pop(depth, None)
            depth -= 1
        elif answer is None:  # no `case` of the rules has taken the term
            raise of_another_language(term)
        else:
            state = value if isinstance(value, Store) and kind is Wrong else state
            return _failure(answer, term, state, 0 if tank is None else tank.spent)

        # Send the innermost rule its values, for as long as axioms answer its premises.
        level = levels[depth]
        while (goal := level.send(value)) is not None:
            if type(goal) is tuple:
                term, state = goal
                answer = rules(term, state)
            else:
                answer = goal if type(goal) is LastPremise else rules(term := goal, state)
            if type(answer) is not tuple:
                depth += 1
                break
            value = answer[1]
        else:
            answer = concluded.pop()


def _failure(why: Wrong | NoRule | Oversized, term: Term, state: State, spent: int) -> Failed:
    match why:
        case Wrong():
            return Aborted((term, state), spent, why.cause, printed_by(state))
        case NoRule():
            return Stuck((term, state), spent, why.cause)
        case Oversized():
            return OutOfFuel((term, state), spent, why.limit)


_Level: TypeAlias = Generator[Any, Any, None]
"""Any: it is sent a rule or a premise's value, and yields a goal or None."""


def _level(concluded: list[Conclusion[object]]) -> _Level:
    """Runs one rule after another. `yield from` takes a result faster than `except` can."""
    while True:
        concluded.append((yield from (yield None)))
