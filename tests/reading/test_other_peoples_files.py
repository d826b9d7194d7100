"""Files as other interpreters have them: read rightly, or refused with the true cause."""

import json

import pytest

from imp_fp import bfpl, bipl, btl, eval_big, lam, parse
from tests.helpers import config


@pytest.mark.parametrize(
    ("text", "result"),
    [
        ("(λxy.x) a b", "a"),
        ("(λx.xx)(λy.y)", "λy. y"),
        ("#define K \\p q. p\nK a b", "a"),
        ("twice := fun f x => f (f x)\ntwice g z", "g (g z)"),
        ("let id = lambda x. x;\nid 1", "λf. λx. f x"),
        ("\\x. \\xs. x", "λx. λxs. x"),
        ("(λn. no) a", "no"),
    ],
)
def test_lambda_files(text, result):
    assert str(lam.run_star(lam.parse(text).unwrap()).config) == result


def test_lisp_is_not_misread():
    assert "Lisp" in lam.parse("((lambda (x) x) y)").failure().message
    assert lam.parse("λlambda. f (lambda (g x))").unwrap().x == "lambda"


def test_several_terms(cli):
    two = "(\\x. x) a\n(\\y. y) b"
    assert len(lam.parse_all(two).unwrap()) == 2 and "second" in lam.parse(two).failure().message
    printed = cli("run", "--lang", "lam", "-e", two, "--format", "json").out
    assert [result["term"] for result in json.loads(printed)] == ["a", "b"]
    assert btl.parse_all("succ 1;\n/* c */ iszero 0;").unwrap()[0] == btl.parse("2").unwrap()


def test_names_are_letters_or_words(cli):
    assert lam.parse("λxy.x", names="words").unwrap() == lam.Lam("xy", lam.Var("x"))
    assert lam.parse("ab", names="letters").unwrap() == lam.parse("a b").unwrap()
    assert "letter" in cli("run", "--lang", "lam", "-e", "λxy.x").err
    assert "= K" in cli("run", "--lang", "lam", "-e", "K = λa b. a\n(λx. x) (λp q. p)").out


def test_the_constructor_form():
    assert bipl.parse("seq(assign(x, intconst(1)), skip)") == bipl.parse("x = 1; skip;")
    assert (
        bfpl.eval_big(bfpl.parse("if(boolconst(true), intconst(1), intconst(2))").unwrap()).unwrap()
        == 1
    )


@pytest.mark.parametrize(
    ("text", "x"),
    [
        ("int x, y; x += 2; x++; x *= 3", 9),
        ("var x = 4; x--", 3),
        ("x ← 2 -- two of them", 2),
        ("% a remark\nx := 7 % 4 (* and another *) {- a third -}", 3),
        ("y := 1; x := y--2", 3),
    ],
)
def test_imp_spellings(text, x):
    assert eval_big(config(text)).unwrap()["x"] == x


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("total := 3; x := 5 -- total", "comment"),
        ("if p > 0 then\n  if p > 5 then\n    r := 1\nelse\n  r := 2", "inner"),
        ("def f(n) { return n }", "function"),
        ("proc p is skip; call p", "procedure"),
        ("a[1] := 2", "array"),
        ("a = [1, 2, 3]; x = 1", "array"),
        ("program fact; x := 1", "header"),
        ('print "hello"', "string"),
        ("read n", "input"),
        ("while true do break", "break"),
        ("while true do { continue; }", "continue"),
        ("(\\x. x) y", "--lang lam"),
        ("iszero (pred 0)", "--lang btl"),
    ],
)
def test_the_true_cause(text, cause):
    assert (
        cause in str(parse(text).failure()).lower().split("\n", 1)[0] + parse(text).failure().hint
    )


def test_input_needs_a_value(cli):
    assert cli("run", "-e", "n := input").code == 2
    assert cli("run", "-e", "n := input", "--set", "input=4").out == "{input ↦ 4, n ↦ 4}\n"
