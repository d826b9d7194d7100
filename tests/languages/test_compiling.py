"""Nobody can tell that BFPL's calls were compiled, or that a lambda term's growth was repeated."""

from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from imp_fp import Diverges, Done, OutOfFuel, Stuck, bfpl, lam
from imp_fp.bfpl import big_step, small_step
from imp_fp.bfpl.compiling import running
from imp_fp.core.big import proofs
from imp_fp.core.small import closure, growth, machine
from imp_fp.lam.small_step import relation
from tests.strategies import bfpl_terms, lam_terms

SMALL = replace(small_step.RELATION, shortcut=None)
BIG = replace(big_step.RELATION, shortcut=None)
FIB = "fib n = if n < 2 then n else fib (n - 1) + fib (n - 2); fib {}"
PROGRAMS = [
    FIB.format(5),
    "g n = if n == 0 then 0 else n + g (n - 2); g 7",
    "g n = g (n + 3); g 0",
    "g n = 1 + g n; g 0",
    "g n = if n == 9 then g 2 else g (n + 1); h n = n * n; h 3 + g 0",
    "h n = n; g n = if h n == 4 then g (h 0) else g (h n + 1); g 0",
    "g n = if n == 9 then true else -(g (n + 1)); g 0",
    "g n = if n == 0 then h 1 2 else g (n - 1); h x = x; g 9",
    "e n = if n == 0 then true else not (e (n - 1)) && true; if e 6 then 1 else e 1",
    "a m n = if m == 0 then n + 1 else a (m - 1) (if n == 0 then 1 else a m (n - 1)); a 2 2",
    "g n = (if n < 3 then n + 1 else 0) * g (n + 1) + g (n + 1) - g (n + 2) * n; g 0",
]


@pytest.fixture
def at_once(monkeypatch):
    for module in closure, proofs:
        monkeypatch.setattr(module, "WARM_UP", 1)
    monkeypatch.setattr(running, "STRETCH", 3)
    monkeypatch.setattr(running, "_UNFOLDED", 2)


@pytest.fixture
def low_limits(monkeypatch):
    def lower(pending, nodes):
        for module in closure, proofs:
            monkeypatch.setattr(module, "MAX_PENDING", pending)
        for module in closure, machine, growth, running:
            monkeypatch.setattr(module, "MAX_NODES", nodes)

    return lower


def agree(program, fuel):
    assert bfpl.run_star(program, fuel=fuel) == SMALL.run_star(program, fuel=fuel), fuel
    assert bfpl.eval_result(program, fuel=fuel) == BIG.eval_result(program, fuel=fuel), fuel


@pytest.mark.parametrize("text", PROGRAMS)
def test_compiled_calls_at_every_fuel(at_once, text):
    for fuel in range(110):
        agree(bfpl.parse(text).unwrap(), fuel)


@given(bfpl_terms, st.lists(st.integers(0, 150), min_size=3, max_size=3))
@settings(max_examples=3 * settings().max_examples)
def test_compiled_calls_are_the_rules(at_once, program, fuels):
    for fuel in fuels:
        agree(program, fuel)


@pytest.mark.parametrize("limits", [(40, 10**6), (200, 10**6), (200, 300)])
@pytest.mark.parametrize("text", PROGRAMS)
def test_compiled_calls_meet_the_limits_where_the_rules_do(at_once, low_limits, limits, text):
    low_limits(*limits)
    agree(bfpl.parse(text).unwrap(), 2000)


def test_a_long_integer_stops_compiled_calls():
    program = bfpl.parse("g n k = if k < 99 then g n (k + 1) else g (n * n) k; g 2 0").unwrap()
    assert "bits" in bfpl.run_star(program).reason
    agree(program, None)


def test_calls_are_compiled(monkeypatch):
    """The rules would substitute once for each call."""
    made, real = [], big_step.substitute
    monkeypatch.setattr(big_step, "substitute", lambda *given: made.append(0) or real(*given))
    program = bfpl.parse(FIB.format(20)).unwrap()
    assert bfpl.run_star(program) == Done(
        bfpl.Program(program.functions, bfpl.IntConst(6765)), 98508
    )
    assert bfpl.eval_big(program).unwrap() == 6765
    endless = [bfpl.run_star(bfpl.parse(text).unwrap(), fuel=100_000) for text in PROGRAMS[1:4]]
    assert {(type(outcome), outcome.steps) for outcome in endless} == {(OutOfFuel, 100_000)}
    assert len(made) < 2500


def test_other_endings_are_still_told():
    ends = [type(bfpl.run_star(bfpl.parse(text).unwrap(), fuel=None)) for text in PROGRAMS[4:8]]
    assert ends == [Diverges, Diverges, Stuck, Stuck]


Y = r"(\f. (\x. f (x x)) (\x. f (x x)))"
RUNAWAYS = [f"{Y} h", r"(\x. x x x) (\x. x x x)", rf"{Y} (\r. \n. s (r n) ((\z. z) n)) a"]
runaways = st.sampled_from(RUNAWAYS).map(lambda text: lam.parse(text).unwrap())
fixed_points = lam_terms.map(lambda m: lam.App(lam.parse(Y).unwrap(), lam.Lam("x", m)))


@given(
    runaways | fixed_points,
    st.sampled_from(["normal", "applicative", "name", "value"]),
    st.integers(0, 700),
    st.sampled_from([(200, 10**4), (400, 1500)]),
)
def test_repeated_growth_is_the_rules(low_limits, m, strategy, fuel, limits):
    low_limits(*limits)
    by_the_rules = replace(relation(strategy), shortcut=None).run_star(m, fuel=fuel)
    assert lam.run_star(m, strategy, fuel=fuel) == by_the_rules


@pytest.mark.parametrize("text", RUNAWAYS)
def test_growth_is_repeated(monkeypatch, text):
    made, real = [], machine.Machine.contract
    monkeypatch.setattr(machine.Machine, "contract", lambda *given: made.append(0) or real(*given))
    assert lam.run_star(lam.parse(text).unwrap(), fuel=50_000).steps == 50_000 > 10 * len(made)
