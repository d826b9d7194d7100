import pytest

from imp_fp import Semantics, check_trace, lam
from tests.helpers import MODULES, config, start

WORK = """\
W = while x > 0 do x := x - 1
⟨x := 1; W, {x ↦ 0}⟩
→ ⟨skip; W, {x ↦ 1}⟩      by SeqC, AssignN
→ ⟨W, {x ↦ 1}⟩
→* ⟨skip, {x ↦ 0}⟩
"""


def found(result):
    return [(finding.line, finding.kind) for finding in result.unwrap().findings]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("imp", WORK),
        (
            "imp",
            "<x := x+1, [x -> 3]> -->\n<x := 3+1, [x -> 3]> =>\n(x = 4, {x=3}) ⇒ (skip, {x: 4})",
        ),
        (
            "imp",
            "// mine\nσ1 = {x ↦ 3}\n\n⟨y := x, σ₁⟩ # start\n→² ⟨skip, σ1[y ↦ 3]⟩ by Var, AssignN",
        ),
        ("imp", "⟨x := 1 + 1 + 1, ∅⟩\n->^3 ⟨skip, s⟩\nwhere s = [][3/x]"),
        ("imp", "⟨x := 1 / 0, {}⟩ → abort"),
        ("imp", "⟨x := 0, {y ↦ 0}⟩ → ⟨skip, {}⟩"),
        ("imp", "⟨x + y, {x ↦ 10, y ↦ 42}⟩ → 10 + y → 10 + 42 → 52"),
        ("imp", "⟨x = 1, {}⟩ → ⟨0 = 1, {}⟩ → ⟨false, {}⟩"),
        ("imp", "⟨x := 1 ‖ x := 2, {}⟩ → ⟨x := 1 ‖ skip, {x ↦ 2}⟩ ->* ⟨skip, {x ↦ 1}⟩"),
        ("imp", "⟨skip;\n  x := 1, {}⟩\n→ ⟨x := 1, {}⟩\n⇓ {x ↦ 1} by B-Assign"),
        ("imp", "⟨x := 1, {}⟩ → by AssignN\n⟨skip, {x ↦ 1}⟩\n= ⟨skip, {x ↦ 1, y ↦ 0}⟩"),
        ("imp", "⟨by := 1, {}⟩ → ⟨skip, {by ↦ 1}⟩ by AssignN"),
        (
            "imp",
            "⟨x := 1; skip, {}⟩ ->\n⟨skip; skip, {x=1}⟩ by SeqC ->\n⟨skip, {x=1}⟩\nby (SeqSkip)",
        ),
        ("imp", "⟨x := 1; skip, {}⟩ by SeqC\n→ ⟨skip; skip, {x=1}⟩ by SeqSkip\n→ ⟨skip, {x=1}⟩"),
        ("imp", "W = while x > 0 do x := 0 od\n⟨W, {}⟩ → ⟨if x > 0 then x := 0; W fi, {}⟩ ⇓ {}"),
        ("arith", "⟨x + 2, {x ↦ 4}⟩ → ⟨4 + 2, {x ↦ 4}⟩ by LADD, VAR\n→ ⟨6, {x ↦ 4}⟩"),
        ("btl", "pred succ pred 0\n--> pred(succ(zero)) -- inside first\n--> 0"),
        ("bipl", "W = while (b) b = false;\n⟨{b ↦ true}, W⟩ →* ⟨{b ↦ false}, skip⟩"),
        ("bfpl", "f :: Int -> Int\nf x =\n  x + 1\nE = f 1\n\nE * 2\n-> (1 + 1) * 2\n->* 4"),
        ("bfpl", "f x = x\nmain = print $ f 1\n→ 1 by apply2"),
        ("lam", "I = \\x -> x\n(\\f y -> f y) I\n-> \\a -> I a\n→β λb. b"),
        ("lam", "(λx. x) by\n→ by   by Beta"),
    ],
)
def test_work_as_it_is_written_on_paper(name, text):
    assert found(MODULES[name].check_trace(text)) == []


@pytest.mark.parametrize(
    ("old", "new", "findings"),
    [
        ("skip; W, {x ↦ 1}⟩", "skip; W, {x ↦ -2}⟩", [(3, "wrong"), (4, "wrong")]),
        ("{x ↦ 1}", "{x ↦ 2}", [(3, "wrong")]),
        ("→ ⟨skip; W, {x ↦ 1}⟩      by SeqC, AssignN\n", "", [(3, "skipped")]),
        ("AssignN", "AssignA", [(3, "rule")]),
        ("→* ⟨skip, {x ↦ 0}⟩", "", [(4, "unfinished")]),
        ("⟨skip; W,", "⟨skip; W +,", [(3, "unreadable")]),
        ("{x ↦ 1}⟩      by", "{x ↦ 1}      by", [(3, "unreadable")]),
        ("→ ⟨W", "⟨W", [(4, "unreadable")]),
        ("{x ↦ 0}⟩\n→ ⟨skip;", "{x ↦ 0}⟩ by Op\n→ ⟨skip;", [(2, "rule"), (3, "rule")]),
        ("→*", "→³", [(5, "wrong")]),
        ("skip, {x ↦ 0}", "skip, {x ↦ 1}", [(5, "wrong")]),
        ("x - 1", "x - ", [(1, "unreadable")]),
        ("x := x - 1", "W", [(1, "unreadable")]),
        ("skip, {x ↦ 0}⟩", "skip, {x ↦ 0}⟩\n→ ⟨skip, {x ↦ 0}⟩", [(6, "wrong")]),
        ("{x ↦ 0}⟩\n→ ⟨skip;", "{x ↦ 0, x ↦ 1}⟩\n→ ⟨skip;", [(2, "unreadable")]),
    ],
)
def test_one_slip_costs_one_line(old, new, findings):
    assert found(check_trace(WORK.replace(old, new))) == findings


@pytest.mark.parametrize("text", ["", "# nothing\n", "W = skip", "→"])
@pytest.mark.parametrize("name", MODULES)
def test_no_work_is_not_ok(name, text):
    assert not MODULES[name].check_trace(text).unwrap().ok
    assert not MODULES[name].check_derivation(text).unwrap().ok


def test_feedback_sets_how_much_is_given_away():
    text = "⟨x := 20 + 22, {}⟩\n→ ⟨x := 43, {}⟩\n→ ⟨skip, {x ↦ 43}⟩"
    where, hint, answer = (
        str(check_trace(text, feedback=level).unwrap()) for level in ("where", "hint", "answer")
    )
    assert "43" not in where and "Op" not in where
    assert "`43`" in hint and "AssignA, Op" in hint and "42" not in hint
    assert "⟨x := 42, {}⟩" in answer
    assert str(check_trace(text).unwrap()) == hint


def test_the_report_names_the_semantics_under_which_the_work_is_right():
    text = "⟨x := y + z, {}⟩ → ⟨x := y + 0, {}⟩ →* {x ↦ 0}"
    report = check_trace(text).unwrap()
    assert report.right_under == {"style": "terminal", "order": "right"}
    assert "style=terminal, order=right" in str(report)
    assert check_trace(text, Semantics("terminal", "right")).unwrap().ok


def test_zeros_count_in_a_partial_store():
    assert found(check_trace("⟨x := 0, {}⟩ → ⟨skip, {}⟩", Semantics(unbound="stuck"))) == [
        (1, "wrong")
    ]


def test_one_is_not_true():
    assert found(MODULES["bipl"].check_trace("⟨x = 1;, {}⟩ → ⟨skip, {x ↦ true}⟩")) == [(1, "wrong")]


def test_a_strategy_narrows_what_is_right():
    text = "(λx. y) ((λz. z) w)\n→ (λx. y) w\n→ y"
    assert lam.check_trace(text).unwrap().ok and lam.check_trace(text, "value").unwrap().ok
    assert found(lam.check_trace(text, "normal")) == [(2, "wrong")]
    assert found(lam.check_trace("(λx. λy. x) y → λy. y")) == [(1, "wrong")]


def test_start_holds_the_first_line_to_the_exercise():
    exercise = config("x := 1; while x > 0 do x := x - 1")
    assert check_trace(WORK, start=exercise).unwrap().ok
    assert found(check_trace("⟨skip, {}⟩", start=exercise)) == [(1, "wrong")]
    assert found(check_trace("→* ⟨skip, {}⟩", start=exercise)) == []
    program, check = start("bfpl", "f x = x + 1; f 1"), MODULES["bfpl"].check_trace
    assert found(check("f 1 → 1 + 1 → 2", start=program)) == []
    assert found(check("f x = 2\nf 1 → 2", start=program)) == [(2, "wrong")]


def test_looking_ahead_has_limits_that_are_named():
    loop = "⟨while x < 100 do x := x + 1, {}⟩ → ⟨skip, {x ↦ 100}⟩"
    assert "100 configurations" in str(check_trace(loop).unwrap())
    assert found(check_trace(loop.replace("100", "10"))) == [(1, "skipped")]
    assert "84 steps" in str(check_trace(loop.replace("100", "10")).unwrap())
    assert check_trace(loop.replace("→", "→*")).unwrap().ok
    (finding,) = check_trace(loop.replace("→", "→*"), fuel=500).unwrap().findings
    assert finding.kind == "wrong" and "500" in finding.message


def test_abbreviations_that_explode_or_nest_deep_end_quickly():
    doubling = "A0 = skip\n" + "".join(f"A{i + 1} = A{i}; A{i}\n" for i in range(60))
    (finding,) = check_trace(doubling + "⟨A60, {}⟩").unwrap().findings
    assert finding.kind == "unreadable" and "100,000 characters" in finding.message
    chained = "".join(f"s{i} = s{i + 1}\n" for i in range(5000)) + "s5000 = {}\n⟨skip, s0⟩"
    assert check_trace(chained).unwrap().ok
    assert found(check_trace("A = B\nB = A\n⟨A, {}⟩")) == [(2, "unreadable")]


@pytest.mark.parametrize("arrow", ["→* ⟨skip, {}⟩", "⇓ {}"])
@pytest.mark.parametrize("style", ["classic", "variation2"])
def test_arithmetic_on_huge_integers_counts_against_the_limit(arrow, style):
    grow = "n := 19; while n > 0 do (x := x * x; n := n - 1)"
    text = f"⟨{grow}; while true do i := i + x * (x - 1) / x / x, {{x = 2}}⟩ {arrow}"
    assert "rule applications" in str(check_trace(text, Semantics(style)).unwrap())
