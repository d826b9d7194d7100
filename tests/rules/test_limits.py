"""Whatever the file and the program, there is an answer."""

import tracemalloc
from random import Random

import pytest

from imp_fp import Diverges, Done, OutOfFuel, parse_rules
from tests.rules.samples import FILES, SUMS, defined, language, run


def test_a_rule_that_calls_itself_for_ever(monkeypatch):
    monkeypatch.setattr("imp_fp.rules.running.search.MAX_DEPTH", 3000)
    own = defined(SUMS + "big step e ⇓ n\n\ne → e'  if e + 1 → e' + 1\ne ⇓ n  if e + 1 ⇓ n")
    start = own.parse("1").unwrap()
    assert "3,000 levels" in own.run_star(start).reason and own.step(start).value_or(None) is None
    assert "limit of 5,000 goals" in own.eval_result(start, fuel=5000).failure().reason


def test_a_rule_that_needs_itself():
    own = defined(SUMS + "big step e ⇓ n\n\ne → e'  if e → e'\ne ⇓ n  if e ⇓ n")
    start = own.parse("1").unwrap()
    assert own.run_star(start) == Done(start, 0)
    assert type(own.eval_result(start).failure()) is Diverges


@pytest.mark.parametrize(
    ("rule", "limit"), [("e → e + e", "1,000,000 nodes"), ("n → n'  if n' = n * n", "2^20")]
)
def test_what_doubles_at_each_step(rule, limit):
    outcome = run(defined(SUMS + rule), "2")
    assert type(outcome) is OutOfFuel and limit in outcome.reason


def test_steps_that_get_slower_share_one_limit(monkeypatch):
    monkeypatch.setattr("imp_fp.rules.relations.GOALS", 2000)
    own = defined(SUMS + "n → n + n\ne + n → e' + n  if e → e'")
    outcome = own.run_star(own.parse("1").unwrap(), fuel=1000)
    assert "2,000 goals" in outcome.reason and outcome.steps < 100


def test_depth_is_no_limit():
    own = language("typed")
    start = own.parse("(λy:Bool. " + "λx:Bool. (" * 1500 + "y" + ")" * 1500 + ") true").unwrap()
    assert str(own.run_star(start).config).endswith("λx:Bool. true")
    assert own.derive_big(start, relation="⊢").unwrap().size > 3000


@pytest.mark.parametrize("function", ["run_star", "eval_big"])
def test_a_loop_runs_in_constant_memory(function, monkeypatch):
    monkeypatch.setattr("imp_fp.rules.running.search._REMEMBERED", 50)
    own = language("while")

    def peak(rounds):
        start = own.parse(f"while x < {rounds} do x := x + 1").unwrap()
        tracemalloc.start()
        getattr(own, function)(start)
        found = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return found

    peak(5)
    assert peak(500) < 2 * peak(50)


def test_a_long_program_takes_linear_work():
    parser = language("while")._definition.programs.parser

    def work(n):
        before = parser.work
        language("while").parse("; ".join(["x := x + 1 * 2", "while x < 1 do skip"] * n)).unwrap()
        return parser.work - before

    assert work(200) < 11 * work(20)


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        ("#" * 200_001, "200,000 characters"),
        ("".join(f"s{'a' * i} ::= q\n" for i in range(120)), "100 sorts"),
        ("e ::= " + " | ".join(f"q{i}" for i in range(600)), "500 forms"),
        ("op ::= + | - | * | /\ne ::= q " + "op " * 30, "500 forms"),
        (SUMS + "e → " + "e + " * 60 + "e", "50 levels"),
        (SUMS + "e → e\n" * 2100, "2,000 rules"),
    ],
    ids=lambda value: value[:12],
)
def test_a_file_past_a_limit(text, limit):
    assert limit in str(parse_rules(text).failure())


def test_a_program_past_a_limit(monkeypatch):
    monkeypatch.setattr("imp_fp.rules.parsing.parser.MAX_WORK", 1000)
    own = defined(SUMS + "infix 1 +")
    assert "partial readings" in own.parse("1 + " * 100 + "1").failure().message
    assert "200,000 characters" in own.parse("1" + " " * 200_000).failure().message


@pytest.mark.parametrize("name", FILES)
def test_a_damaged_file_loads_or_is_refused(name):
    random, text = Random(0), FILES[name].read_text("utf-8")
    refused = 0
    for _ in range(8):
        at, other = random.randrange(len(text)), random.randrange(len(text))
        damaged = (
            text[:at]
            + text[other : other + random.randrange(4)]
            + text[at + random.randrange(1, 9) :]
        )
        refused += parse_rules(damaged).value_or(None) is None
    assert refused
