"""Nobody can tell that a loop was compiled."""

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from imp_fp import (
    Config, Diverges, Done, OutOfFuel, Semantics, Store, denote, eval_result, extend, run_star,
    trace,
)  # fmt: skip
from imp_fp.imp import denotation
from imp_fp.imp.compiling import rounds
from imp_fp.imp.syntax import Assign, Cmp, Num, Op, Seq, Var, While
from imp_fp.laws import commands
from tests.helpers import STYLES, config
from tests.strategies import CORE, semantics, stores

bodies = commands(CORE) | commands(extend("repeat", "for", "print", "assert"))
loops = st.builds(
    lambda c, n: While(Cmp("<", Var("i"), Num(n)), Seq(c, Assign("i", Op("+", Var("i"), Num(1))))),
    bodies,
    st.integers(0, 6),
)
starts = st.builds(lambda c, σ: Config(c, σ.set("i", 0)), loops | bodies, stores)
thorough = settings(max_examples=5 * settings().max_examples)


@pytest.fixture(autouse=True, scope="module")
def at_once():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(rounds, "THRESHOLD", 0)
        yield


@given(starts, semantics, st.lists(st.integers(0, 400), min_size=3, max_size=3))
@example(config("newvar z := y in while true do skip"), Semantics("variation1"), [1, 2, 3])
@thorough
def test_a_compiled_run_is_iterated_step(start, semantics, fuels):
    configs = [*trace(start, semantics, fuel=400)]
    for fuel in 400, *fuels:
        compiled = run_star(start, semantics, fuel=fuel)
        plain = run_star(start, semantics, fuel=fuel, staging=False)
        assert compiled.config == configs[compiled.steps]
        if isinstance(compiled, Diverges):
            assert compiled.config in configs[: compiled.steps]
        elif isinstance(plain, Diverges):
            assert isinstance(compiled, OutOfFuel) and compiled.steps == fuel
        else:
            assert compiled == plain


@given(starts, semantics, st.integers(0, 40))
@thorough
def test_a_staged_big_step_is_the_big_step(start, semantics, fuel):
    compiled, plain = (eval_result(start, semantics, fuel=fuel, staging=s) for s in (True, False))
    if compiled != plain:  # one side has seen that the run repeats, and the other needs more fuel
        assert {type(compiled.failure()), type(plain.failure())} <= {Diverges, OutOfFuel}
        for staging in True, False:
            longer = eval_result(start, semantics, fuel=100_000, staging=staging)
            assert isinstance(longer.failure(), Diverges)


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize(
    "text",
    [
        "while i < 4 do (if i % 2 = 0 ∨ s > 1 then s := s + i else skip; i := i + 1); t := s",
        "for i := 1 to 3 do repeat print i; s := s + 1 until s > i",
        "while true do (i := i + 1; newvar i := 3 - i in s := 6 / i)",
    ],
)
def test_at_every_fuel(text, style):
    start, chosen = config(text), Semantics(style)
    for fuel in range(run_star(start, chosen, staging=False).steps + 2):
        assert run_star(start, chosen, fuel=fuel) == run_star(
            start, chosen, fuel=fuel, staging=False
        )


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize(
    "text",
    [
        "while i < 2000000 do i := i + 1",
        "repeat i := i + 1; assert i > 0 until i = 2000000",
        "for i := 1 to 2000000 do skip",
    ],
)
def test_loops_are_compiled(text, style, monkeypatch):
    """The rules would build a store for each round."""
    made, real = [], Store.set
    monkeypatch.setattr(Store, "set", lambda *given: made.append(0) or real(*given))
    outcome = run_star(config(text), Semantics(style), fuel=None)
    assert isinstance(outcome, Done) and outcome.config.store == Store(i=2_000_000)
    assert len(made) < 1000


def test_divergence_is_still_proved():
    assert isinstance(run_star(config("while true do x := (x + 1) % 5000"), fuel=None), Diverges)


@given(commands(CORE), stores, semantics)
@thorough
def test_denote_is_the_equations(c, σ, semantics):
    by_equations = denotation.command(c, semantics, 8)(σ).value_or(None)
    if by_equations is not None:
        assert denote(c, semantics, fuel=10_000)(σ).unwrap() == by_equations
    else:  # no loop of it ends within 8 unfoldings, so neither do all within 6 rounds
        assert denote(c, semantics, fuel=6)(σ).value_or(None) is None
