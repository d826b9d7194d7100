"""Depth is no limit, and every limit on size is named."""

import copy
import pickle
import tracemalloc
from dataclasses import replace

import pytest

import imp_fp
from imp_fp import (
    Config, Diverges, Done, OutOfFuel, Semantics, Store, bfpl, btl, denote, eval_big, eval_result,
    lam, parse, run_star, step, trace,
)  # fmt: skip
from imp_fp.imp import small_step
from imp_fp.imp.rulebook.joining import small_steps
from imp_fp.core import BigStep, conclude, last_premise
from tests.helpers import STYLES, config, start

SHAPES = {
    "statements": lambda n: "x := x + 1; " * n,
    "statements to the left": lambda n: "(" * n + "skip" + "; x := x + 1)" * n,
    "summands": lambda n: "x := " + " + ".join("1" * n),
    "brackets": lambda n: "x := " + "1 + (" * n + "0" + ")" * n,
    "ifs": lambda n: "if true then " * n + f"x := {n}" + " else skip" * n,
    "newvars": lambda n: "newvar y := y + 1 in " * n + "x := y",
    "threads": lambda n: " ‖ ".join(["x := x + 1"] * n),
    "threads to the left": lambda n: "(" * n + "skip" + " ‖ x := x + 1)" * n,
}
OTHERS = [Semantics("terminal", "right"), Semantics("variation1", newvar="naive")]
OTHERS += [Semantics("variation2", booleans="short-circuit", unbound="stuck")]


@pytest.mark.parametrize(("shape", "n"), [*((s, 3000) for s in SHAPES), ("brackets", 30_000)])
def test_every_operation_works_at_depth(shape, n):
    c = parse(SHAPES[shape](n)).unwrap()
    again = parse(str(c)).unwrap()
    assert again == c == pickle.loads(pickle.dumps(c)) == copy.deepcopy(c)
    assert hash(again) == hash(c)
    assert len(repr(c)) > n
    first = Config(c, Store(x=0, y=0))
    assert step(first).unwrap() != first
    for semantics in [Semantics(), *OTHERS] if n < 10_000 else [Semantics()]:
        assert run_star(first, semantics).config.store["x"] == n
    if "threads" not in shape:
        assert eval_big(first).unwrap()["x"] == denote(c)(first.store).unwrap()["x"] == n


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("semantics", [Semantics(), *OTHERS], ids=str)
def test_a_run_asks_for_rules_in_proportion_to_the_size(shape, semantics):
    def questions(n):
        asked, real = [], small_steps(small_step.rules_for, semantics, ())
        counted = replace(real, rules=lambda t, σ: asked.append(t) or real.rules(t, σ))
        counted.run_star(config(SHAPES[shape](n), x=0, y=0))
        return len(asked)

    assert questions(1000) <= 11 * questions(100)


def test_the_other_languages_work_at_depth():
    n = 20_000
    number = start("btl", "succ " * n + "pred 0")
    assert btl.run_star(number).config == btl.eval_big(number).unwrap()
    assert btl.run_star(number).config.size == n + 1
    recursion = start("bfpl", "f n = if n == 0 then 0 else 1 + f (n - 1); f 20000")
    assert bfpl.run_star(recursion).config.main.value == bfpl.eval_big(recursion).unwrap() == 20000
    church = start("lam", "(λf x. " + "f (" * n + "x" + ")" * n + ") (λy. y) z")
    assert lam.run_star(church) == Done(lam.Var("z"), n + 2)
    assert lam.alpha_eq(church, pickle.loads(pickle.dumps(church)))


def test_a_long_numeral_reads_and_prints():
    text = "x := " + "123456789" * 1000
    assert str(config(text).term) == text
    assert str(eval_big(config(text)).unwrap()) == "{x ↦ " + text[5:] + "}"
    assert text[5:] in repr(run_star(config(text)))


@pytest.mark.parametrize("style", STYLES)
def test_a_loop_that_repeats_itself_ends_at_once(style):
    outcome = run_star(config("while true do skip"), Semantics(style), fuel=None)
    assert isinstance(outcome, Diverges) and outcome.steps < 10
    assert outcome.config in [*trace(outcome.config, Semantics(style), fuel=5)][1:]
    assert isinstance(eval_result(config("while true do skip"), fuel=None).failure(), Diverges)
    assert denote(config("while true do skip").term, fuel=None)(Store()).value_or(None) is None


def test_fuel_counts_steps_or_rounds():
    outcome = run_star(config("while true do x := x + 1"), fuel=500)
    assert isinstance(outcome, OutOfFuel) and outcome.steps == 500 and "500" in outcome.reason
    loop = config("while x < 7 do x := x + 1")
    for fuel, result in (7, Store(x=7)), (6, None):
        assert eval_big(loop, fuel=fuel).value_or(None) == result
        assert denote(loop.term, fuel=fuel)(Store()).value_or(None) == result


def test_the_integer_limit_stops_whatever_iterates():
    squares = config("x := 2; while true do x := x * x")
    for outcome in run_star(squares), run_star(squares, OTHERS[1]), eval_result(squares).failure():
        assert isinstance(outcome, OutOfFuel) and "2^20" in outcome.reason
    assert "2^20" in imp_fp.explore(squares).reason
    assert denote(squares.term)(Store()).value_or(None) is None
    last = [*trace(squares, OTHERS[1])][-1]
    assert step(last, OTHERS[1]).unwrap().store["x"].bit_length() > 2**20  # one step has no limit


def test_growing_lambda_terms_run_out_of_fuel():
    doubling = lam.run_star(start("lam", "(λf. f f a) (λf x. f f (x x))"))
    assert isinstance(doubling, OutOfFuel) and "10,000,000 nodes" in doubling.reason
    growing = lam.run_star(start("lam", "(λx. x x x) (λx. x x x)"), fuel=5000)
    assert isinstance(growing, OutOfFuel) and growing.steps == 5000


@pytest.mark.parametrize("run", [run_star, eval_big])
def test_a_long_loop_runs_in_constant_memory(run):
    loop = config("while i < 3000 do i := i + 1")
    run(loop)  # a long loop imports the compiler, and Python needs megabytes to compile its source
    for staging in True, False:
        tracemalloc.start()
        run(loop, staging=staging)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert peak < 300_000  # Python's own free lists take half of that


def test_a_last_premise_that_never_shrinks_costs_fuel_unasked():
    def rules(t):
        match t:
            case lam.App(m, n):
                match (yield m):
                    case lam.Lam(x, body):
                        return last_premise("App", lam.substitute(body, (yield n), x))
        return conclude("Value", t)

    omega = start("lam", "(λx. x x) (λx. x x) ")
    failure = BigStep.of_terms(rules).eval_result(omega, fuel=100).failure()
    assert isinstance(failure, OutOfFuel | Diverges)
