import pytest
from returns.maybe import Nothing, Some

from imp_fp import Diverges, Done, Store, Stuck, arith, bfpl, bipl, btl, lam
from imp_fp.core import SmallStep
from tests.helpers import EXAMPLES, MODULES, chain, start

OMEGA = "((λx. x x) (λx. x x))"


def test_arith():
    first = start("arith", "(foo + 2) × (bar + 1)", foo=4, bar=3)
    assert arith.run_star(first) == Done(start("arith", "24", foo=4, bar=3), 5)
    assert chain(arith.derive_step(first).unwrap()) == ["LMUL", "LADD", "VAR"]
    assert arith.eval_big(start("arith", "foo := 6 + 1; 2 × 3 × foo")) == Some((42, Store(foo=7)))


def test_an_arith_assignment_reaches_as_far_right_as_it_can():
    assert str(start("arith", "2 * x := 1; x + 3").term) == "2 × (x := 1; x + 3)"


def test_btl():
    first = start("btl", "pred(if(iszero(zero), succ(zero), zero))")
    assert btl.run_star(first) == Done(btl.Zero(), 3)
    assert chain(btl.derive_step(first).unwrap()) == ["pred1", "if1", "iszero2"]


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("btl", "pred(true)", "`true` is a Boolean"),
        ("btl", "succ(true)", "`true` is a Boolean"),
        ("btl", "iszero(false)", "`false` is a Boolean"),
        ("btl", "pred(succ(true))", "`succ(true)` needs a number"),
        ("btl", "if(zero, zero, zero)", "needs a Boolean"),
        ("bipl", "x = y;", "`y` is unbound"),
        ("bipl", "x = 1 + true;", "wrong type in `1 + true`"),
        ("bipl", "x = true == true;", "wrong type"),
        ("bipl", "x = false && 1;", "wrong type"),
        ("bipl", "while (1) ;", "not a Boolean"),
        ("bfpl", "f 1", "no function `f`"),
        ("bfpl", "f x = x; 1 + f 1 2", "takes 1 argument"),
        ("bfpl", "if 1 then 2 else 3", "not a Boolean"),
        ("bfpl", "not 0", "wrong type"),
    ],
)
def test_stuck_is_neither_finished_nor_diverging(name, text, cause):
    language, first = MODULES[name], start(name, text)
    for outcome in language.run_star(first), language.eval_result(first).failure():
        assert isinstance(outcome, Stuck) and cause in outcome.reason


def test_one_and_true_are_told_apart_in_the_search_for_a_cycle():
    for rounds in range(6):
        text = (
            f"n = {rounds}; while (n > 0) n = n - 1; x = 1; while (true) {{ y = x + 0; x = true; }}"
        )
        assert isinstance(bipl.run_star(start("bipl", text, y=1)), Stuck)
        assert isinstance(bipl.eval_result(start("bipl", text, y=1)).failure(), Stuck)
    program = start("bfpl", "f x = f (x == 1); f 1")
    assert isinstance(bfpl.run_star(program), Stuck)
    assert isinstance(bfpl.eval_result(program).failure(), Stuck)


def test_bipl_blocks_nest_to_the_right_and_minus_to_the_left():
    a, b, c = (start("bipl", f"{x} = 1;").term for x in "abc")
    assert start("bipl", "{ a = 1; b = 1; c = 1; }").term == bipl.Seq(a, bipl.Seq(b, c))
    assert bipl.eval_big(start("bipl", "x = 9 - 3 - 2")) == Some(Store(x=4))


def test_bfpl_reads_sections_layout_and_signatures():
    program = start(
        "bfpl",
        "gap :: Int -> Int -> Int\ngap a b =\n  if (<) a b\n    then (-) b a\n    else - (b - a)\n"
        "\nmain :: IO ()\nmain = print $ gap (-4) 3 -- seven",
    )
    assert program.functions[0].signature == ("Int", "Int", "Int")
    assert bfpl.eval_big(program) == Some(7)


@pytest.mark.parametrize(
    ("strategy", "result"),
    [
        ("normal", "λw. ((λa. a) b) ((λc. c) w)"),
        ("applicative", "(λx. λw. x w) ((λa. a) b)"),
        ("name", "λw. ((λa. a) b) ((λc. c) w)"),
        ("value", "(λx. λw. x ((λc. c) w)) b"),
    ],
)
def test_each_strategy_picks_its_redex(strategy, result):
    m = start("lam", "(λx. λw. x ((λc. c) w)) ((λa. a) b)")
    assert lam.step(m, strategy) == Some(start("lam", result))


def test_weak_strategies_stop_at_a_lambda():
    m = start("lam", f"λy. {OMEGA}")
    assert lam.run_star(m, "name") == lam.run_star(m, "value") == Done(m, 0)
    assert isinstance(lam.run_star(m), Diverges)


def test_a_binder_is_renamed_only_where_it_would_capture():
    assert str(lam.step(start("lam", "(λx. λy. λz. x z) y")).unwrap()) == "λy'. λz. y z"
    assert str(lam.step(start("lam", "(λx. x (λy. y)) y")).unwrap()) == "y (λy. y)"


def test_many_free_variables():
    xs = [f"x{i}" for i in range(100)]
    m = lam.step(start("lam", f"(λy. λx7. y {' '.join(xs)}) ({' '.join(xs)})")).unwrap()
    assert m.x not in xs and lam.free_variables(m) == set(xs)


def test_lambda_big_steps_are_not_its_small_steps():
    assert isinstance(lam.run_star(start("lam", "x y")), Done)
    assert lam.eval_big(start("lam", "x y")) == Nothing
    assert lam.run_star(start("lam", f"(λx. y) {OMEGA}")).config == lam.Var("y")
    assert lam.eval_big(start("lam", f"(λx. y) {OMEGA}")) == Nothing
    assert lam.eval_big(start("lam", "(λx. λy. x) z")) == Some(start("lam", "λy. z"))


def test_a_mistyped_strategy_lists_the_right_ones():
    with pytest.raises(ValueError, match="normal, applicative, name, value"):
        lam.step(lam.Var("x"), "lazy")


def test_any_step_function_gets_outcomes_and_graphs():
    halving = SmallStep.of_function(lambda n: Some(n // 2) if n % 2 == 0 else Nothing, (1).__eq__)
    assert [type(halving.run_star(n)) for n in (8, 12, 0)] == [Done, Stuck, Diverges]
    assert halving.explore(8).nodes == tuple(halving.trace(8)) == (8, 4, 2, 1)


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.name)
def test_each_example_gives_the_result_in_its_comment(path, cli):
    said = path.read_text("utf-8").partition("Result: ")[2].partition("\n")[0]
    assert cli("run", path).out.splitlines()[-1] == said
