"""One file gives a construct everything, and a mistake in it is placed."""

import json
import pickle
import re
from typing import get_args

import pytest
from returns.maybe import Maybe, Nothing

import imp_fp
from imp_fp import Aexp, Bexp, Com, Config, Done, Num, Semantics, Store, Stuck, While, extend
from imp_fp.core import Rule, axiom
from imp_fp.extension import Extension, NewAexp, NewBexp, NewCom, construct, operands
from tests.helpers import OWN, ROOT, STYLES, config

TIMES = OWN / "times.py"
PROGRAM = "loop 1 + 1 times x := x + 3"


@pytest.mark.parametrize("style", STYLES)
def test_a_construct_runs_and_is_marked_in_every_style(cli, style):
    flags = "--with", TIMES, "--style", style
    assert cli("run", "-e", PROGRAM, *flags).out == "{x ↦ 6}\n"
    assert cli("run", "--big", "-e", PROGRAM, *flags).out == "{x ↦ 6}\n"
    assert "done after" in cli("explore", "-e", PROGRAM, *flags).out
    for command in ["trace"], ["derive", "--big"], ["derive", "--format", "latex"]:
        work = cli(*command, "-e", PROGRAM, *flags).out
        assert cli("check", "-", *flags, stdin=work).code == 0, work
        assert cli("check", "-", *flags, stdin=work.replace("6", "7")).code == 1


@pytest.mark.parametrize("format", ["text", "latex", "html", "json"])
def test_its_rules_are_on_the_sheet(cli, format):
    sheet = cli("rules", "--with", TIMES, "--format", format).out
    assert all(name in sheet for name in ("TimesA", "TimesT", "TimesF", "SeqSkip"))


@pytest.mark.parametrize(
    ("text", "x", "y"),
    [
        ("loop 2 times x := x + 1; y := y + 1", 2, 1),
        ("loop 2 times { x := x + 1; y := y + 1 }", 2, 2),
        ("LOOP 2 TIMES x := x + 1; y := y + 1 END", 2, 2),
        ("loop := 2; times := 1; x := loop; y := times", 2, 1),
    ],
)
def test_it_is_read_in_every_dialect(cli, text, x, y):
    store = json.loads(cli("run", "--with", TIMES, "-e", text, "--format", "json").out)["store"]
    assert (store["x"], store["y"]) == (x, y)


def test_a_slip_in_it_has_the_usual_error(cli):
    done = cli("run", "--with", TIMES, "-e", "loop 2 x := 1")
    assert done.code == 2 and "-e:1:8" in done.err and "`times`" in done.err


@pytest.mark.parametrize(
    ("old", "new", "at", "says"),
    [
        ("{a} times", "{count} times", "@construct", "not a field"),
        ("loop {a} times {c}", "loop {a}", "@construct", "c"),
        ("EXTENSION =", "EXTENSON =", None, "EXTENSION"),
        ("if n <= 0:", "if n / 0 <= 0:", "n / 0", "ZeroDivisionError"),
        ("c: Times, σ", "c, σ", "def small_step", "annotate"),
        ("a: Aexp", "a: Aexp)", "a: Aexp)", "SyntaxError"),
        ("a: Aexp", "a: float", "@construct", "the field `a`"),
    ],
)
def test_a_mistake_has_its_file_and_line(cli, tmp_path, old, new, at, says):
    text = TIMES.read_text("utf-8").replace(old, new, 1)
    (file := tmp_path / "mine.py").write_text(text, "utf-8")
    done = cli("run", "--with", file, "-e", PROGRAM)
    line = f":{text[: text.index(at)].count(chr(10)) + 1}" if at else ""
    assert done.code == 2 and f"mine.py{line}" in done.err and says in done.err, done.err
    assert "Traceback" not in done.err


def test_a_clash_names_both(cli):
    done = cli("run", "--with", "repeat", "--with", OWN / "wrong_repeat.py", "-e", "skip")
    assert done.code == 2 and "wrong_repeat.py:10" in done.err and "repeat.py" in done.err


@construct("{a1} ^ {a2}", like="*")
class Power(NewAexp):
    a1: Aexp
    a2: Aexp


@construct("even({a})")
class Even(NewBexp):
    a: Aexp


def powers(e: Power | Even, σ: Store, semantics: Semantics) -> Maybe[Rule[Aexp | Bexp]]:
    if isinstance(e, Even):
        return operands("Even", e, σ, semantics, lambda n: axiom("Even", imp_fp.Bool(n % 2 == 0)))
    return operands("Power", e, σ, semantics, lambda m, n: axiom("Power", Num(m**n)))


@pytest.mark.parametrize("style", STYLES)
def test_new_expressions(style):
    language = extend(Extension("powers", powers))
    c = language.parse("if even(2 ^ 3) then x := 1 + (1 + 1) ^ 3 else skip").unwrap()
    assert language.parse(str(c)).unwrap() == c == pickle.loads(pickle.dumps(c))
    assert language.run_star(Config(c), Semantics(style)).config.store == Store(x=9)
    assert "no rule" in language.eval_result(Config(c)).failure().reason
    assert imp_fp.parse(str(c)).value_or(None) is None


def test_a_replaced_rule_is_asked_first_and_may_fall_through():
    def small_step(c: While, σ: Store, semantics: Semantics) -> Maybe[Rule[Com]]:
        return axiom("Enough", semantics.end) if σ.get("x") == 500 else Nothing

    language = extend(Extension("enough", small_step))
    assert language.run_star(config("while x < 900 do x := x + 1")).config.store == Store(x=500)


def test_no_relation_forgets_a_constructor():
    """Every member of the three sorts has a small step, a big step and a meaning."""
    text = "newvar y := 1 + x in while ¬(y = 0 ∨ false) ∧ true do (skip; if y > 0 then y := 0)"
    terms = [*imp_fp.core.terms.nodes(config(text).term), config("skip ‖ x := 1").term]
    members = {*get_args(Com), *get_args(Aexp), *get_args(Bexp)} - {NewCom, NewAexp, NewBexp}
    assert {type(t) for t in terms} == members
    for semantics in Semantics.all()[::13]:
        for t in terms:
            start = Config(t, Store(x=0, y=1))
            assert isinstance(imp_fp.run_star(start, semantics), Done)
            result = imp_fp.eval_result(start, semantics).swap().value_or(None)
            assert isinstance(result, Stuck) if "‖" in str(t) else result is None


def test_the_rule_files_name_no_extension():
    rules = [*(OWN.parents[2] / "imp_fp" / "imp").glob("*_step/*.py")]
    assert rules and not any(re.search(r"imp\.extensions", f.read_text("utf-8")) for f in rules)


SWITCH = ROOT / "tests" / "imp" / "switch.py"
LONG_SWITCH = "switch x - 1 case -1: y := 1; z := 22222 default: y := 2; z := 33333 end; w := 1"


@pytest.mark.parametrize(
    "flags", [["derive"], ["derive", "--big"], ["trace", "--course", "bristol"]]
)
def test_punctuation_in_a_notation_does_not_end_a_written_term(cli, flags):
    work = cli(*flags, "--with", SWITCH, "-e", LONG_SWITCH).out
    check = "check", "-", "--with", SWITCH, *(flags[1:] if "--course" in flags else ())
    marked = cli(*check, stdin=work)
    assert marked.code == 0 and "not checked" not in marked.out
    assert cli(*check, stdin=work.replace("z ↦ 22222", "z ↦ 7")).code == 1


def test_a_hole_for_a_numeral_takes_any_integer_and_nothing_else(cli):
    assert cli("run", "--with", SWITCH, "-e", LONG_SWITCH).out == "{w ↦ 1, y ↦ 1, z ↦ 22222}\n"
    refused = cli("run", "--with", SWITCH, "-e", LONG_SWITCH.replace("-1", "y")).err
    assert "expected a numeral, but found `y`" in refused
    assert cli("laws", "--with", SWITCH, "--examples", "30").code == 0


def test_a_users_expression_is_not_mistaken_for_a_command_that_looks_the_same(cli):
    flags = "--with", OWN / "increment.py"
    assert cli("check", "-", *flags, stdin=cli("derive", *flags, "-e", "y := x++").out).code == 0
    assert "drawings: ok" in cli("laws", *flags, "--examples", "5").out


def test_a_forgotten_done_is_named(cli, tmp_path):
    source = (OWN / "blocks.py").read_text("utf-8")
    file = tmp_path / "forgot.py"
    file.write_text(source.replace(', done=("BlockDone", semantics.end)', ""), "utf-8")
    assert "`done=`" in cli("run", "--with", file, "--style", "nielson", "-e", "block skip end").err


def test_a_drawn_equation_may_have_its_unknown_on_either_side(cli, tmp_path):
    source = (OWN / "times.py").read_text("utf-8")
    for equation, code in ("n - 1 = n'", 0), ("n - 2 = n'", 1):
        (file := tmp_path / f"times{code}.py").write_text(
            source.replace("n' = n - 1", equation), "utf-8"
        )
        assert cli("laws", "--with", file, "--examples", "1").code == code


@construct("when {b} -> {c}")
class When(NewCom):
    b: Bexp
    c: Com


@pytest.mark.parametrize("test", ["true", "x = 1", "x < y - 1"])
def test_an_arrow_in_a_notation_is_no_subtraction(test):
    def rules(c: When, σ: Store, semantics: Semantics) -> Maybe[Rule[Com]]:
        return Nothing

    text = f"when {test} -> skip"
    assert str(extend(Extension("when", rules)).parse(text).unwrap()) == text
