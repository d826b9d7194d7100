"""IMP's theorems, as properties over every `Semantics`."""

from dataclasses import replace
from itertools import pairwise

from hypothesis import example, given, settings
from hypothesis import strategies as st
from returns.maybe import Nothing

from imp_fp import (
    ABORT, Aborted, Bool, Config, Diverges, Done, If, Num, OutOfFuel, Semantics, Seq, Skip,
    Store, Stuck, While, decompose, denote, derive_big, derive_step, eval_big, eval_result, explore,
    plug, run_star, step, successors, trace,
)  # fmt: skip
from imp_fp.imp.constructs.jumps import Jump
from imp_fp.laws import bexps, commands
from tests.helpers import STYLES, config
from tests.strategies import (
    WITH_BIG_STEPS,
    concurrent,
    expressions,
    semantics,
    sequential,
    stores,
)

FUEL = 300
thorough = settings(max_examples=5 * settings().max_examples)


def run(start, semantics, fuel=40):
    """The run by `step` alone."""
    configs = [start]
    while len(configs) <= fuel and (after := step(configs[-1], semantics).value_or(None)):
        configs.append(after)
    return configs


def finished(c, semantics):
    return c.term == semantics.end or isinstance(c.term, Num | Bool)


@given(sequential | expressions, semantics)
def test_deterministic(start, semantics):
    for c in run(start, semantics):
        assert successors(c, semantics) == step(c, semantics).map(lambda n: (n,)).value_or(())


@given(concurrent, semantics)
def test_step_is_the_first_successor(start, semantics):
    for c in run(start, semantics):
        assert step(c, semantics).value_or(None) == next(iter(successors(c, semantics)), None)


@given(concurrent | expressions, semantics)
def test_final_iff_finished_aborted_or_stuck(start, semantics):
    for c in run(start, semantics):
        ended = finished(c, semantics) or c.term == ABORT
        outcome = run_star(c, semantics, fuel=0)
        if step(c, semantics) == Nothing:
            assert isinstance(outcome, (Done | Aborted) if ended else Stuck)
            assert ended or semantics.unbound == "stuck" or isinstance(c.term, Jump)
        else:
            assert not ended and isinstance(outcome, OutOfFuel)


@given(concurrent | expressions, semantics)
@example(config("(y := x; z := 1) ‖ (z := 5; x := 1; z := 2)"), Semantics(unbound="stuck"))
def test_star_is_n_steps(start, semantics):
    configs = run(start, semantics, 80)
    outcome = run_star(start, semantics, fuel=80)
    assert outcome.config == configs[outcome.steps]
    assert [*trace(start, semantics, fuel=80)] == configs
    if isinstance(outcome, Diverges):
        assert outcome.config in configs[: outcome.steps]
    else:
        assert outcome.steps == len(configs) - 1


@given(concurrent | expressions, semantics)
def test_unique_decomposition(start, semantics):
    for c in run(start, semantics):
        parts = decompose(c, semantics).value_or(None)
        assert (parts is None) == (step(c, semantics) == Nothing)
        if parts is not None:
            context, redex = parts
            assert str(decompose(redex, semantics).unwrap()[0]) == "[ ]"
            assert str(context).count("[ ]") == 1
            if semantics.expressions_step or "newvar" not in str(context):
                assert plug(context, redex) == c


@given(concurrent | expressions, semantics)
def test_contextual_step_is_structural_step(start, semantics):
    configs = run(start, semantics)
    for c, after in pairwise(configs):
        context, redex = decompose(c, semantics).unwrap()
        assert plug(context, step(redex, semantics).unwrap()) == after
        conclusion = derive_step(c, semantics).unwrap().conclusion
        assert (conclusion.source, conclusion.target) == (c, after)


@given(sequential, semantics)
@example(config("newvar x := 2 in y := x"), Semantics())
@example(config("if 1 / 0 = y then skip else skip"), Semantics(order="right", unbound="stuck"))
@thorough
def test_big_iff_small(start, semantics):
    small, big = run_star(start, semantics, fuel=FUEL), eval_result(start, semantics, fuel=FUEL)
    if isinstance(small, OutOfFuel):
        if big.value_or(None) is not None:
            assert run_star(start, semantics, fuel=100_000).config.store == big.unwrap()
    elif isinstance(small, Done):
        assert big.unwrap() == small.config.store
        assert derive_big(start, semantics).unwrap().conclusion.target == small.config.store
    else:
        assert type(big.failure()) is type(small)


@given(sequential, semantics)
def test_big_abort_iff_small_abort(start, semantics):
    tree = derive_big(start, semantics, fuel=20).value_or(None)
    if tree is not None:
        aborts = isinstance(run_star(start, semantics, fuel=100_000), Aborted)
        assert (tree.conclusion.target == ABORT) == aborts


@given(sequential, semantics)
@thorough
def test_styles_agree(start, semantics):
    outcomes = [run_star(start, replace(semantics, style=style), fuel=FUEL) for style in STYLES]
    ended = [o for o in outcomes if not isinstance(o, OutOfFuel)]
    assert len({type(o) for o in ended}) <= 1
    assert len({o.config.store for o in ended if isinstance(o, Done)}) <= 1


@given(concurrent, semantics, st.integers(0, 8) | st.just(2000))
@example(config("x := y; z := 0 * y"), Semantics(), 1)
@example(config("if " + "¬" * 400 + "true then x := 1 else skip"), Semantics(), 1)
@example(config("x := 1; " + "while x > 0 do " * 40 + "x := 0"), Semantics(), 2000)
@example(config("y := x * x", x=2**600_000), Semantics(), 1)
@example(config("y := x + x", x=2**600_000), Semantics(), 1)
@example(config("rounds := 3; pause := rounds; None := pause"), Semantics(), 1)
@thorough
def test_denotational_is_big_step(start, semantics, fuel):
    meaning = denote(start.term, semantics, fuel=fuel)
    assert meaning(start.store) == eval_big(start, semantics, fuel=fuel)


@given(bexps(WITH_BIG_STEPS), commands(WITH_BIG_STEPS), stores, semantics)
def test_while_unfold(b, c, σ, semantics):
    loop = While(b, c)
    unfolded = eval_big(Config(If(b, Seq(c, loop), Skip()), σ), semantics, fuel=50)
    assert (unfolded == Nothing) or eval_big(Config(loop, σ), semantics, fuel=51) == unfolded
    folded = eval_big(Config(loop, σ), semantics, fuel=50)
    assert folded in (Nothing, unfolded)


@given(expressions, semantics)
@thorough
def test_termination_and_progress_of_expressions(start, semantics):
    outcome = run_star(start, semantics, fuel=start.term.size)
    assert isinstance(outcome, Done | Aborted | Stuck)
    assert isinstance(outcome, Stuck) <= (semantics.unbound == "stuck")
    value = outcome.config.term.value if isinstance(outcome, Done) else None
    assert repr(eval_big(start, semantics).value_or(None)) == repr(value)
    everything = Config(start.term, Store(x=1, y=2, z=3))
    assert not isinstance(run_star(everything, semantics), Stuck)


@given(concurrent, semantics)
def test_the_graph_is_the_closure_of_successors(start, semantics):
    graph = explore(start, semantics, limit=60)
    assert len(set(graph.nodes)) == len(graph.nodes)
    for node in set(graph.nodes) - set(graph.frontier):
        targets = tuple(edge.target for edge in graph.edges if edge.source == node)
        assert targets == successors(node, semantics)
        assert (node in [o.config for o in graph.outcomes]) == (not targets)
