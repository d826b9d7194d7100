"""The eight constructs: their theorems, how they go wrong, and what they cost."""

import json
import tracemalloc
from dataclasses import replace

import pytest
from hypothesis import given

from imp_fp import (
    Aborted, Config, Diverges, Done, OutOfFuel, Semantics, Store, Stuck, check_trace, eval_big,
    eval_result, explore, parse, render, run_star, trace,
)  # fmt: skip
from imp_fp.imp import small_step
from imp_fp.imp.rulebook.joining import small_steps
from imp_fp.laws import bexps, commands
from tests.helpers import STYLES, config
from tests.strategies import CORE, WITH_BIG_STEPS, semantics, stores

bodies, tests = commands(WITH_BIG_STEPS), bexps(CORE)


def ending(text, σ, semantics):
    outcome = run_star(Config(parse(text).unwrap(), σ), semantics, fuel=3000)
    return outcome.config.store if isinstance(outcome, Done) else type(outcome)


def alike(first, second):
    return first == second or OutOfFuel in (first, second)


@given(bodies, tests, stores, semantics)
def test_repeat_is_its_body_and_then_a_loop(c, b, σ, semantics):
    texts = f"repeat {c} until {b}", f"({c}); while ¬({b}) do ({c})"
    assert alike(*(ending(text, σ, semantics) for text in texts))


@given(bodies, tests, stores, semantics)
def test_a_goto_loop_is_its_while_loop(c, b, σ, semantics):
    texts = f"l: if {b} then (({c}); goto l) else skip", f"while {b} do ({c})"
    assert alike(*(ending(text, σ, semantics) for text in texts))


@given(bodies, bodies, stores, semantics)
def test_a_choice_has_the_outcomes_of_both_sides(c0, c1, σ, semantics):
    texts = f"({c0}) □ ({c1})", str(c0), str(c1)
    graphs = [explore(Config(parse(text).unwrap(), σ), semantics, limit=400) for text in texts]
    both, left, right = ({(type(o), o.config) for o in graph.outcomes} for graph in graphs)
    assert both == left | right or not all(graph.complete for graph in graphs)


@given(commands(CORE), stores, semantics)
def test_a_cell_that_is_never_named_is_untouched(c, σ, semantics):
    text = f"kept := alloc(41); p := alloc(1); q := alloc(2); ({c}); [p] := 5; free(p + 1); ({c})"
    if isinstance(end := ending(text, σ, semantics), Store):
        assert dict(end.heap.items()) == {end["kept"]: 41, end["p"]: 5}


def test_the_new_keywords_are_still_names():
    text = "print := 1; repeat := print; to := 2; goto := to; try := goto; free := try; for := 3"
    assert len(eval_big(config(text)).unwrap()) == 7


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize(
    ("text", "kind", "names"),
    [
        ("print 1; throw 3 + 4", (Aborted, Stuck), "throw 7"),
        ("print 1; goto away", (Aborted, Stuck), "goto away"),
        ("print 1; assert 1 = 2", Aborted, "assert"),
        ("print 1; x := [9]", Aborted, "[9]"),
        ("print 1; p := alloc(0); free(p); free(p)", Aborted, "free("),
    ],
)
def test_going_wrong_is_explained_and_keeps_the_output(cli, style, text, kind, names):
    outcome = run_star(config(text), Semantics(style))
    assert isinstance(outcome, kind) and names.split()[0] in outcome.reason
    done = cli("run", "-e", text, "--style", style)
    assert (done.code, done.out) == (1, "1\n")
    assert json.loads(cli("run", "-e", text, "--format", "json").out)["output"] == [1]


@pytest.mark.parametrize("text", ["try skip catch x do skip", "l: goto l", "skip □ skip"])
def test_big_steps_say_that_they_have_no_rule(text):
    reason = eval_result(config(text)).failure().reason
    assert "no rule" in reason and "use small steps" in reason


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize("ascii", [False, True])
def test_a_heap_and_an_output_read_back(style, ascii):
    start = config("p := alloc(5); q := alloc(6); x := [p + 1]; print x; free(p); print 0")
    text = render(trace(start, Semantics(style)), ascii=ascii).unwrap()
    assert check_trace(text, Semantics(style), start=start).unwrap().ok
    assert not check_trace(text.replace("[6, 0]", "[6, 1]"), Semantics(style)).unwrap().ok


SHAPES = {
    "allocations": lambda n: "p := alloc(1); " * n,
    "prints": lambda n: "print 1; " * n,
    "tries": lambda n: (
        "try " * n + "throw 1" + " catch x do throw x + 1" * (n - 1) + " catch x do skip"
    ),
    "labels": lambda n: "".join(f"l{i}: goto l{i + 1}; " for i in range(n)) + f"l{n}: skip",
    "jumps": lambda n: f"l: x := x + 1; if x < {n} then goto l else skip",
}


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("style", ["classic", "nielson"])
def test_a_run_asks_for_rules_in_proportion_to_its_steps(shape, style):
    def questions(n):
        asked, real = [], small_steps(small_step.rules_for, Semantics(style), None)
        counted = replace(real, rules=lambda t, σ: asked.append(t) or real.rules(t, σ))
        outcome = counted.run_star(config(SHAPES[shape](n)))
        assert isinstance(outcome, Done)
        return len(asked) / outcome.steps

    assert questions(1000) <= 1.2 * questions(100)


def test_a_jump_to_itself_diverges():
    assert isinstance(run_star(config("l: goto l"), fuel=None), Diverges)


@pytest.mark.parametrize(
    "text", [SHAPES["jumps"](3000), "while i < 3000 do (p := alloc(i); free(p); i := i + 1)"]
)
def test_constant_memory(text):
    start = config(text)
    run_star(start)  # so that imports and compiling are not counted
    tracemalloc.start()
    assert isinstance(run_star(start), Done)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 400_000


@pytest.mark.parametrize(
    "text",
    [
        "for i := (not) to (not) do skip",
        "try x := (not) catch y do skip",
        "repeat x := 1 + (not) until x = 1",
    ],
)
def test_a_variable_named_not_reads_back_before_a_keyword(text):
    c = parse(text).unwrap()
    assert parse(str(c)).unwrap() == c
