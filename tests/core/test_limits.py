"""Each limit of docs/limits.md stops what passes it. Most are lowered here, to be quick."""

import sys

import pytest

from imp_fp import (
    Done, OutOfFuel, bfpl, btl, check_trace, denote, derive_big, eval_result, explore, lam, load,
    render, run_star, trace, Store,
)  # fmt: skip
from tests.helpers import config, needs, start

LOOP = "while x < 300 do x := x + 1"
RECURSION = "f n = 1 + f (n + 1); f 0"


@pytest.fixture
def lower(monkeypatch):
    def lower(name, value):
        modules = [
            m for n, m in [*sys.modules.items()] if n.startswith("imp_fp") and name in vars(m)
        ]
        assert modules
        for module in modules:
            monkeypatch.setattr(module, name, value)

    return lower


def test_nesting(lower):
    lower("MAX_PENDING", 500)
    for outcome in (
        bfpl.run_star(start("bfpl", RECURSION), fuel=50_000),
        bfpl.eval_result(start("bfpl", RECURSION), fuel=50_000).failure(),
    ):
        assert isinstance(outcome, OutOfFuel) and "50,000" not in outcome.reason


def test_judgements(lower):
    assert derive_big(config(LOOP)).value_or(None) is not None
    lower("MAX_JUDGEMENTS", 100)
    assert derive_big(config(LOOP)).value_or(None) is None


def test_nodes_that_explore_builds(lower):
    assert explore(config(LOOP)).complete
    lower("MAX_BUILT", 100)
    assert "nodes" in explore(config(LOOP)).reason


@pytest.mark.parametrize("body", ["print x", "p := alloc(x)"])
def test_the_heap_and_the_output(lower, body):
    loop = config(f"while x < 300 do (x := x + 1; {body})")
    assert isinstance(run_star(loop), Done)
    lower("MAX_WORDS", 100)
    assert isinstance(run_star(loop), OutOfFuel)
    assert isinstance(eval_result(loop).failure(), OutOfFuel)
    assert denote(loop.term)(Store()).value_or(None) is None


@pytest.mark.parametrize(
    ("name", "thing", "format"),
    [
        ("MAX_OUTPUT", lambda: trace(config(LOOP)), "text"),
        ("MAX_STEPS", lambda: trace(config(LOOP)), "json"),
        ("MAX_SHOWN", lambda: derive_big(config(LOOP)).unwrap(), "json"),
        ("MAX_NODES", lambda: derive_big(config(LOOP)).unwrap(), "json"),
    ],
)
def test_output(lower, name, thing, format):
    assert render(thing(), format).value_or(None)
    lower(name, 100)
    assert "limit" in render(thing(), format).failure()


def test_a_cropped_page():
    assert "1,000" in render(trace(config(LOOP)), "latex", crop=True).failure()


@needs("dot")
def test_pictures(lower):
    assert "3,000" in render(explore(config(LOOP)), "svg").failure()
    lower("SECONDS", 0)
    assert "seconds" in render(explore(config("x := 1")), "svg").failure()


def test_a_source(tmp_path):
    (tmp_path / "long.imp").write_text("skip" + " " * 5 * 2**20)
    assert "5 MB" in load(tmp_path / "long.imp").failure().message


def test_unary_numerals_and_definitions():
    doubling = "d0 = λx. x\n" + "".join(f"d{i + 1} = d{i} d{i}\n" for i in range(40)) + "d40"
    for result in btl.parse("1000001"), lam.parse("1000001"), lam.parse(doubling):
        assert "limit" in result.failure().message


def messages(text, **options):
    return " ".join(f.message for f in check_trace(text, **options).unwrap().findings)


def test_how_far_the_checker_looks():
    assert "100 configurations" in messages(f"⟨{LOOP}, {{}}⟩ → ⟨skip, {{x ↦ 300}}⟩")
    one_run = f"⟨{LOOP}, {{}}⟩ →* ⟨skip, {{x ↦ 300}}⟩"
    assert messages(one_run) == "" and "limit" in messages(one_run, fuel=500)


def test_what_the_checker_spends_on_one_file(lower):
    two_runs = "\n\n".join(f"⟨{LOOP}, {{y ↦ {i}}}⟩ →* ⟨skip, {{x ↦ 300, y ↦ {i}}}⟩" for i in (1, 2))
    assert messages(two_runs) == ""
    lower("PER_FUEL", 0.75)
    assert messages(two_runs.partition("\n")[0]) == ""
    assert "cannot be confirmed" in messages(two_runs)


def test_abbreviations():
    names = "C0 = x := 1\n" + "".join(f"C{i + 1} = C{i}; C{i}\n" for i in range(40))
    assert "for one term" in messages(names + "⟨C40, {}⟩ → ⟨skip, {}⟩")
    uses = "".join(f"⟨C12; y := {i}, {{}}⟩ → ⟨skip, {{}}⟩\n" for i in range(15))
    assert "for one file" in messages(names + uses, feedback="where", fuel=1)


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        ("x" * 1_000_001, "1,000,000 characters"),
        ("x\n" * 50_001, "50,000 lines"),
        ("$\\langle " + "{" * 90 + "$", "80 levels"),
        ("\\def\\a{\\a\\a}\n$\\langle \\a \\rangle \\to x$", "100,000 tokens"),
        (
            "\\def\\a{" + "1 " * 5000 + "}\n" + "$\\langle \\a \\rangle \\to x$\n" * 120,
            "1,000,000 tokens",
        ),
    ],
    ids=lambda value: value[:12],
)
def test_written_work(text, limit):
    assert limit in messages(text)
