"""The examples that the lectures work through, and what each setting changes."""

import pytest
from returns.maybe import Nothing

from imp_fp import (
    ABORT, HALT, Aborted, Config, Diverges, Done, Semantics, Store, Stuck, compare, decompose,
    derive_big, derive_step, eval_big, eval_result, explore, parse_aexp, parse_bexp, run_star,
    successors, trace,
)  # fmt: skip
from tests.helpers import FACTORIAL, chain, config

STYLES = ["classic", "terminal", "variation1", "variation2"]


def terms(expression, semantics=Semantics(), **store):  # noqa: B008  # it is immutable
    term = parse_aexp(expression).value_or(None) or parse_bexp(expression).unwrap()
    return [str(c.term) for c in trace(Config(term, store), semantics)][1:]


def finals(x, text, semantics, /, **store):
    return {o.config.store[x] for o in explore(config(text, **store), semantics).outcomes}


def test_expressions_step_from_the_left():
    assert terms("x + y", x=10, y=42) == ["10 + y", "10 + 42", "52"]
    assert terms("(4 + 3) + (2 + 1)") == ["7 + (2 + 1)", "7 + 3", "10"]


def test_or_from_the_right():
    assert terms("x + y", Semantics(order="right"), x=10, y=42) == ["x + 42", "10 + 42", "52"]


def test_division_rounds_down_and_the_remainder_takes_the_sign_of_the_divisor():
    assert [terms(a)[-1] for a in ("-7 / 2", "-7 % 2", "7 % -2")] == ["-4", "1", "-1"]


def test_short_circuit_never_looks_right():
    assert terms("false ∧ 1 / 0 = 0", Semantics(booleans="short-circuit")) == ["false"]
    assert terms("false ∧ 1 / 0 = 0") == ["abort"]


def test_the_terminal_style_ends_in_a_bare_store():
    outcome = run_star(config("x := 10 + 12; x := x + 1"), Semantics("terminal"))
    assert outcome == Done(Config(HALT, Store(x=23)), 5)


@pytest.mark.parametrize("style", STYLES)
def test_factorial(style):
    outcome = run_star(config(FACTORIAL, x=3, y=2, a=9), Semantics(style))
    assert outcome.config.store == {"a": 6, "x": 3, "y": 0}
    assert isinstance(run_star(config("while true do skip"), Semantics(style)), Diverges)


@pytest.mark.parametrize(("style", "steps"), [("classic", 14), ("variation2", 6)])
def test_the_styles_count_steps_differently(style, steps):
    outcome = run_star(config("foo := 3; while foo < 4 do foo := foo + 5"), Semantics(style))
    assert (outcome.config.store, outcome.steps) == ({"foo": 8}, steps)


def test_redexes_and_contexts():
    parts = [decompose(c).unwrap() for c in [*trace(config("x := 1; x := x + 1", x=0))][:-1]]
    assert [(str(redex.term), str(context)) for context, redex in parts] == [
        ("x := 1", "[ ]; x := x + 1"),
        ("skip; x := x + 1", "[ ]"),
        ("x", "x := [ ] + 1"),
        ("1 + 1", "x := [ ]"),
        ("x := 2", "[ ]"),
    ]


def test_big_step():
    start = config("x := 5; if x > 3 then y := 1 else y := 2", x=0, y=0)
    assert eval_big(start).unwrap() == {"x": 5, "y": 1}
    rules = "B-Seq B-Assign B-Num B-IfT B-Cmp B-Var B-Num B-Assign B-Num"
    assert chain(derive_big(start).unwrap()) == rules.split()


def test_a_race_loses_an_update_only_where_expressions_step():
    assert finals("x", "x := x + 1 ‖ x := x + 1", Semantics("classic")) == {1, 2}
    assert finals("x", "x := x + 1 ‖ x := x + 1", Semantics("variation2")) == {2}


def test_the_naive_rule_leaks_a_local_variable():
    text = "(newvar x := 1 in skip) ‖ y := x"
    assert finals("y", text, Semantics(newvar="fink"), x=0) == {0}
    assert finals("y", text, Semantics(newvar="naive"), x=0) == {0, 1}


@pytest.mark.parametrize("style", STYLES)
def test_newvar_removes_a_variable_that_was_not_there(style):
    start = config("newvar x := 2 in (x := x + 1; y := x)")
    assert run_star(start, Semantics(style)).config.store == {"y": 3}


@pytest.mark.parametrize(
    ("text", "semantics", "rules"),
    [
        ("x := 1 + 1 / 0; skip", Semantics(), "SeqCAbort AssignAAbort OpRAbort DivZero"),
        ("x := y", Semantics(unbound="abort"), "AssignAAbort VarAbort"),
        ("while 1 % 0 = 0 do skip", Semantics("variation2"), "WhileAbort"),
        ("newvar x := 1 / 0 in skip", Semantics("variation2"), "NewvarAbort"),
        ("newvar x := 1 in y := 1 / 0", Semantics("variation1"), "NewvarCAbort AssignAbort"),
        ("newvar x := 1 in skip", Semantics(unbound="abort", newvar="naive"), "NewvarNaiveAbort"),
    ],
)
def test_an_abort_above_the_line_aborts_in_the_same_step(text, semantics, rules):
    assert chain(derive_step(config(text), semantics).unwrap()) == rules.split()
    outcome = run_star(config(text), semantics)
    assert (type(outcome), outcome.config, outcome.steps) == (Aborted, Config(ABORT), 1)


def test_an_outcome_names_the_sub_term_and_the_cause():
    assert run_star(config("x := 2 + 7 % y")).reason == "division by zero in `7 % 0`"
    stuck = run_star(config("skip; x := 1 + y"), Semantics(unbound="stuck"))
    assert isinstance(stuck, Stuck) and stuck.reason == "the variable `y` is unbound"


def test_the_right_side_frees_a_stuck_left_side():
    outcome = run_star(config("y := x ‖ (x := 1; y := 2)"), Semantics(unbound="stuck"))
    assert isinstance(outcome, Done) and outcome.config.store == {"x": 1, "y": 2}


def test_successors_are_left_first_and_each_once():
    assert [c.store for c in successors(config("x := 1 ‖ x := 2"))] == [{"x": 1}, {"x": 2}]
    assert len(successors(config("skip ‖ skip"))) == 1


def test_big_step_has_no_rule_for_interleaving():
    assert eval_big(config("skip ‖ skip")) == Nothing
    assert "no rule for ‖" in eval_result(config("skip ‖ skip")).failure().reason


def test_explore_finds_cycles_and_says_when_it_is_cut_short():
    waiting = explore(config("(while x = 0 do skip) ‖ x := 1"))
    assert waiting.complete and waiting.cycle[0].source == waiting.cycle[-1].target
    (outcome,) = waiting.outcomes
    assert len(waiting.path_to(outcome.config)) == outcome.steps
    counting = explore(config("while true do x := x + 1"), limit=50)
    assert (len(counting.nodes), counting.complete, counting.outcomes) == (50, False, ())


def test_compare_lists_every_style_and_only_the_settings_that_matter():
    outcomes = compare(config("if false ∧ 1 / 0 = 0 then skip else skip"))
    styles = [*map(Semantics, [*STYLES, "nielson", "nipkow"])]
    lazy = [Semantics(booleans="short-circuit"), Semantics(booleans="sequential")]
    assert [*outcomes] == styles + lazy
    assert [type(o) for o in outcomes.values()] == [Aborted] * 6 + [Done] * 2
