"""`program`: the student writes a program or a term, which earns its share of the tests."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Final

from imp_fp.assignments.definitions import LINE, Definitions, as_shown
from imp_fp.assignments.questions.endings import Comparer, Ending, Stated, endings, listed, stated
from imp_fp.assignments.questions.question import Display, Formulas, Mark, Question, Written
from imp_fp.assignments.tables import ExerciseTable
from imp_fp.checking.budget import Budget
from imp_fp.checking.report import Fault, Finding
from imp_fp.checking.work import Unconfirmed
from imp_fp.core.config import EMPTY, Config
from imp_fp.core.limits import LOOKAHEAD
from imp_fp.core.printing import brief
from imp_fp.core.store import Store
from imp_fp.core.terms import Term, nodes
from imp_fp.interfaces.language import Language
from imp_fp.interfaces.relations import Settings
from imp_fp.parsing.errors import ParseError

_LEAST_BUDGET: Final = 20_000
_TIMES_THE_SOLUTION: Final = 20
"""A test may cost an answer so much work, or so many times what it costs the solution."""
MAX_TESTS: Final = 50


@dataclass
class Test:
    store: Store
    arguments: Sequence[str]
    main: str
    expected: Stated
    shown: str
    expect: str
    budget: int = _LEAST_BUDGET


@dataclass(eq=False)
class Program(Question):
    keys = "solution", "tests", "definitions"

    language: Language
    settings: Settings
    definitions: Definitions
    model: str
    tests: Sequence[Test]

    @staticmethod
    def read(table: ExerciseTable) -> Program:
        tables = table.table.get("tests")
        if not (
            isinstance(tables, list)
            and 0 < len(tables) <= MAX_TESTS
            and all(isinstance(t, dict) for t in tables)
        ):
            hint = 'as in tests = [{ set = "x=1", expect = "y=2" }]'
            raise table.refusal("tests", f"`tests` must be a list of 1 to {MAX_TESTS} tests", hint)
        if not isinstance(model := table.table.get("solution"), str):
            raise table.refusal(
                "solution", "`solution` must be a program that passes the tests, in quotes"
            )
        tests = [
            _test(ExerciseTable(table.file, own, table.ask), table.language()) for own in tables
        ]
        question = Program(
            table.language(), table.settings("normal"), table.definitions(), model, tests
        )
        with table.at("solution"):
            for n, test in enumerate(tests, 1):
                if problem := question._calibrate(test):
                    raise table.refusal(
                        "solution", f"the solution does not pass test {n}: {problem}"
                    )
        return question

    def _calibrate(self, test: Test) -> str:
        """Run the solution, and give the test its budget."""
        is_endless = test.expected.way == "diverges"
        budget = Budget(_LEAST_BUDGET) if is_endless else Budget.of(LOOKAHEAD, 0)
        try:
            failed = self._failure(self.model, test, budget)
        except (ParseError, Unconfirmed) as error:
            return getattr(error, "message", str(error))
        test.budget = (
            _LEAST_BUDGET
            if is_endless
            else max(_LEAST_BUDGET, min(_TIMES_THE_SOLUTION * budget.spent, 2 * int(budget.limit)))
        )
        return "" if failed is None else f"it {self._did(failed)}"

    def asked(self) -> Sequence[tuple[str, Display | None]]:
        given = [("You may use", Formulas(["\n".join(self.definitions.lines)]))] * bool(
            self.definitions.texts
        )
        return [*given, ("Give only your program. It is marked by tests.", None)]

    def solution(self) -> Display:
        term = self._start(self.model, self.tests[0], Budget.of(None, 0), is_applied=False)
        term = term.term if isinstance(term, Config) else term
        keywords = {word for node in nodes(term) for word in node.keywords}
        is_as_typed = self.language.has_own_grammar or self.definitions.texts or term.preamble()
        text = (
            "\n".join(map(as_shown, self.model.strip().splitlines()))
            if is_as_typed
            else self.language.notation.term(term)
        )
        return Formulas([text], keywords)

    def mark(self, written: Written) -> Mark:
        try:
            text = self._program(written)
            failures = [self._failure(text, test, Budget(test.budget)) for test in self.tests]
        except ParseError as error:
            return Mark(0, (Finding(written.line, "unreadable", error.message),))
        except Unconfirmed as limit:
            return Mark(0).doubted(written.line, str(limit))
        mark = Mark(failures.count(None) / len(failures), tuple(self._findings(failures, written)))
        if any(failed and failed.way == "unknown" for failed in failures):
            mark = mark.doubted(
                written.line, "this reaches the limit of a test, and may only be slow"
            )
        start = self._start(text, self.tests[0], Budget.of(None, 0), is_applied=False)
        if any(failures) and (free := self.language.free_names(start)):
            mark = mark.doubted(
                written.line, f"nothing says what `{brief(min(free), 40)}` stands for"
            )
        return mark.with_unseen(written)

    def _findings(self, failures: Sequence[Ending | None], written: Written) -> Iterator[Finding]:
        for n, (test, failed) in enumerate(zip(self.tests, failures, strict=True), 1):
            if failed is not None:
                hint, answer = f"{test.shown}it {self._did(failed)}", f"expected {test.expect}"
                yield Fault(written.line, "wrong", f"test {n} fails", hint, answer).finding(
                    written.feedback
                )

    def _did(self, ending: Ending) -> str:
        shown = brief(ending.shown(self.language), 200)
        return (
            f"gives {shown}"
            if ending.way == "done"
            else "is stuck"
            if ending.way == "stuck"
            else shown
        )

    def _program(self, written: Written) -> str:
        """As it is typed, or else as it looks; perhaps as a definition. Raises `ParseError`."""
        errors = []
        typed, seen = written.typed(), "\n".join(written.texts())
        for text in [typed] if typed.split() == seen.split() else [typed, seen]:
            named = LINE.fullmatch(" ".join(text.split()))
            for own in (text, named[2]) if named and not self.language.has_stores else (text,):
                try:
                    self._start(own, self.tests[0], written.budget)
                except ParseError as error:
                    errors.append(error)
                else:
                    return own
        raise errors[-1]

    def _start(self, text: str, test: Test, budget: Budget, is_applied: bool = True) -> Term:
        """Raises `ParseError` or `Unconfirmed`."""
        language, text = self.language, self.definitions.expanded(text)
        budget.spend(language.cost_of_reading(text))
        if test.main:
            own = language.parse(text).value_or(None)
            text = f"{own.preamble() if own else text}\n{test.main}"
        elif test.arguments and is_applied:
            function = self._parsed(text, EMPTY)
            shown = language.program_of(function)
            text = " ".join(
                f"({own})"
                for own in (brief(shown, 10**6), *map(self.definitions.expanded, test.arguments))
            )
        term = self._parsed(text, test.store)
        return Config(term, test.store) if language.has_stores else term

    def _parsed(self, text: str, σ: Store) -> Term:
        parsed = self.language.programs(text, {**self.settings, "names": "auto"}, σ)
        if (found := parsed.value_or(None)) is None:
            raise parsed.failure()
        if len(found.terms) != 1:
            raise ParseError(f"this has {len(found.terms)} terms, and the exercise asks for one")
        return found.terms[0]

    def _failure(self, text: str, test: Test, budget: Budget) -> Ending | None:
        """An ending that the test does not expect, if the program has one."""
        found = endings(self.language, self.settings, self._start(text, test, budget), budget)
        comparer = Comparer(self.language, self.settings, self.definitions, Budget.of(LOOKAHEAD, 0))
        return next(
            (ending for ending in found if not _passes(ending, test.expected, comparer)), None
        )


def _passes(ending: Ending, expected: Stated, comparer: Comparer) -> bool:
    if expected.way != "done" or ending.way != "done":
        return ending.way == expected.way or (ending.way, expected.way) == ("unknown", "diverges")
    if expected.term is not None and not comparer.term_fits(expected.term, ending):
        return False
    return expected.values is None or (
        ending.store is not None and not comparer.differing(expected.values, ending.store)
    )


def _test(table: ExerciseTable, language: Language) -> Test:
    table.file.known(table.table, ("set", "apply", "main", "expect"), "key of a test")
    if type(expect := table.table.get("expect")) not in (str, int, bool, dict):
        raise table.refusal(
            "tests", 'each test needs `expect`: some variables, a term or "diverges"'
        )
    text = (
        listed(expect)
        if isinstance(expect, dict) and all(isinstance(v, int) for v in expect.values())
        else str(expect)
    )
    text = text.lower() if isinstance(expect, bool) else text
    σ, arguments = table.file.store(table.table, language), table.several("apply")
    main = table.file.string("main", table.table["main"]) if "main" in table else ""
    given = [listed(σ), *map(as_shown, arguments), main]
    shown = f"with {', '.join(filter(None, given))}, " * any(given)
    return Test(σ, arguments, main, stated(text, σ), shown, as_shown(text))
