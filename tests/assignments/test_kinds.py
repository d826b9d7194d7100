"""Each kind of question, in each language where it has a meaning."""

from functools import cache

import pytest

from imp_fp import assignment
from tests.assignments.sheets import FORMATS, loaded, placed, points
from tests.helpers import ROOT
from tests.rules.samples import FILES

WHILE = str(FILES["while"])
PROGRAMS = {
    "imp": "x := 1; y := x + 1",
    "arith": "(1 + 2) * 3",
    "btl": "if iszero pred succ 0 then succ 0 else 0",
    "bipl": "x = 1; y = x + 1;",
    "bfpl": "f n = n + 1; f (f 1)",
    "lam": r"(\x. x x) ((\y. y) z)",
    WHILE: "x := 1; y := x + 1",
}
MAX = {
    "ask": "program",
    "solution": "if x <= y then z := y else z := x",
    "tests": [{"set": "x=1, y=2", "expect": "z=2"}, {"set": "x=5, y=-3", "expect": "z=5"}],
    "points": 2,
}
COPY = {"ask": "program", "solution": "y := x", "tests": [{"set": "x=2", "expect": "y=2"}]}
NOT = {
    "ask": "program",
    "lang": "lam",
    "definitions": [r"T = \t. \f. t", r"F = \t. \f. f"],
    "solution": r"\b. b F T",
    "tests": [{"apply": ["T"], "expect": "F"}, {"apply": ["F"], "expect": "T"}],
    "points": 2,
}
ORDER = {"ask": "counterexample", "program": "x := y; y := x", "other": "y := x; x := y"}
RESULT = {"ask": "result", "program": "x := 1; y := x + 1"}
ENDLESS = {"ask": "result", "program": "while true do skip"}
TWICE = {"lang": "lam", "definitions": [r"I = \x. x"], "program": "I (I z)", "points": 2}


@cache
def every_kind():
    return loaded(
        *(
            {**keys, "lang": lang, "program": program}
            for lang, program in PROGRAMS.items()
            for keys in ({"ask": "result"}, {"ask": "step"}, {"ask": "trace", "steps": 1})
        ),
        *({**keys, "points": 1} for keys in (MAX, NOT, ORDER, ENDLESS)),
        *({**keys, "lang": WHILE} for keys in (ORDER, COPY)),
    ).unwrap()


@pytest.mark.parametrize("format", FORMATS)
def test_solutions_get_full_points_and_a_blank_handout_none(format):
    sheet = every_kind()
    n = len(sheet.exercises)
    assert points(sheet, sheet.handout(format, solutions=True)) == [(1, False)] * n
    assert points(sheet, sheet.handout(format)) == [(0, False)] * n


@pytest.mark.parametrize("format", FORMATS)
def test_the_sheet_of_the_manual(format):
    sheet = assignment(ROOT / "docs" / "examples" / "moodle" / "sheet.toml").unwrap()
    *marked, _ = points(sheet, sheet.handout(format, solutions=True))
    assert marked == [(exercise.points, False) for exercise in sheet.exercises[:-1]]
    assert "RepeatT" not in sheet.handout(format)


@pytest.mark.parametrize(
    ("exercise", "answer", "score", "review"),
    [
        (RESULT, "x = 1, y = 2", 1, False),
        (RESULT, "The final store is [y -> 2, x -> 1].", 1, False),
        (RESULT, "x = 1, y = 3", 0, False),
        (RESULT, "diverges", 0, False),
        (RESULT, "I ran out of time", 0, True),
        (ENDLESS, "It never terminates.", 1, False),
        (ENDLESS, "stuck", 0, False),
        (MAX, "z := x; if z <= y then z := y else skip", 2, False),
        (MAX, "z := y", 1, False),
        (MAX, "while true do skip", 0, False),
        (MAX, "z :=", 0, True),
        (NOT, r"\b. \t. \f. b f t", 2, False),
        (NOT, r"\b. T", 1, False),
        (ORDER, "x = 1, y = 2", 1, False),
        (ORDER, "x = 1, y = 1", 0, False),
        (TWICE, "I (I z) -> I z -> z", 2, False),
        ({"ask": "text", "text": "Why?"}, "By induction.", 0, True),
        ({"ask": "text", "text": "Why?"}, "", 0, False),
    ],
)
def test_an_answer(exercise, answer, score, review):
    assert points(loaded(exercise).unwrap(), placed(answer)) == [(score, review)]


@pytest.mark.parametrize(
    ("exercise", "cause"),
    [
        ({**MAX, "solution": "z := y"}, "does not pass test 2"),
        ({**MAX, "tests": []}, "`tests`"),
        ({**ORDER, "other": ORDER["program"]}, "differ on none"),
        ({**ORDER, "lang": "lam"}, "has none"),
        ({**RESULT, "ask": "tree", "steps": 2}, "`steps` goes with a trace"),
        ({**RESULT, "ask": "tree", "relation": "⊢"}, "goes with a rules file"),
        ({"ask": "trace", "program": "while true do x := x + 1"}, "steps = 5"),
    ],
)
def test_a_faulty_exercise(exercise, cause):
    assert cause in str(loaded(exercise).failure())


@pytest.mark.parametrize(
    ("exercise", "answer"),
    [
        (
            {
                "lang": "lam",
                "program": r"(\x. x x) ((\y. y) (\z. z))",
                "semantics": {"strategy": "value"},
            },
            r"(\x. x x) ((\y. y) (\z. z)) -> (\y. y) (\z. z) ((\y. y) (\z. z))"
            r" -> (\z. z) ((\y. y) (\z. z)) -> (\y. y) (\z. z) -> \z. z",
        ),
        (TWICE, "I (I z) -> I\n\nwrong, ignore that\n\nI (I z) -> I z -> z"),
    ],
)
def test_another_strategy_and_an_attempt_taken_back_go_to_a_person(exercise, answer):
    assert points(loaded(exercise).unwrap(), placed(answer))[0][1]


LOOP = "while true do x := x + 1"
RUN = [
    f"<{LOOP}, [x -> 0]>",
    f"=> <if true then (x := x + 1; {LOOP}) else skip, [x -> 0]>",
    f"=> <x := x + 1; {LOOP}, [x -> 0]>",
    f"=> <{LOOP}, [x -> 1]>",
]


@pytest.mark.parametrize(
    ("lines", "score"),
    [
        (RUN, 3),
        ([*RUN[:3], RUN[3].replace("-> 1", "-> 5")], 2),
        ([*RUN[:3], RUN[1].replace("-> 0", "-> 4")], 2.5),
        ([*RUN, RUN[1].replace("-> 0", "-> 7")], 2.5),
    ],
)
def test_a_slip_that_a_later_round_would_reach_costs_only_its_line(lines, score):
    keys = {"program": LOOP, "set": "x=0", "steps": 3, "points": 3}
    sheet = loaded(keys, course="nielson").unwrap()
    assert points(sheet, placed("\n".join(lines))) == [(score, False)]


@pytest.mark.parametrize(
    ("exercise", "answer"),
    [
        (
            {"ask": "step", "program": "x := 1; skip"},
            "<x := 1, []> => [x -> 1]\n<x := 1; skip, []> => <skip, [x -> 1]>",
        ),
        (MAX, "if y > x then\n  z := y\nelse\n  t := x;\n  z := t"),
    ],
)
def test_layout_that_has_two_readings_goes_to_a_person(exercise, answer):
    assert points(loaded(exercise, course="nielson").unwrap(), placed(answer))[0][1]
