"""Rules as people lay them out, and what is said about a faulty file."""

import pytest

from imp_fp import load_rules, parse_rules
from tests.rules.samples import EXAMPLES, SUMS, defined, run

ADD = "n₁ + n₂ → n"


@pytest.mark.parametrize(
    "rule",
    [
        f"n = n₁ + n₂\n─────────── Add\n{ADD}",
        f"n = n1 + n_2\n=========== (Add)\n{ADD}",
        f"     n = n₁ + n₂\n[Add] ___________\n     {ADD}",
        f"———— Add  if n = n₁ + n₂\n{ADD}",
        f"[Add] ------ n == n₁ + n₂\n{ADD}",
        f"------ n=n₁+n₂ (Add)\n{ADD}",
        f"------ Add\n{ADD}\n  where n = n₁ + n₂",
        f"n = n'' n'' = n' and\nn′ = n₁ + n₂,\n------ Add # a remark\n{ADD}",
        "n1 + n2 --> n  where n = n1 + n2 (Add)",
        f"[Add]  {ADD}  if n = n₁ + n₂",
        "n₁ + n₂ →\n\tn if n = n₁ + n₂\n(Add)",
    ],
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_the_ways_to_lay_a_rule_out(rule, line_end):
    own = defined(("\ufeff" + SUMS + rule).replace("\n", line_end))
    tree = own.derive_step(own.parse("2 + 3").unwrap()).unwrap()
    assert (tree.rule, str(tree.conclusion)) == ("Add", "2 + 3 → 5")


def test_a_condition_beside_a_bar_is_never_taken_for_a_name():
    own = defined(SUMS + "------ n>0\nn + e → e")
    assert (run(own, "1 + 2").steps, run(own, "0 + 2").steps) == (1, 0)
    assert "two readings" in parse_rules(SUMS + "n + e → e   (n > 0)").failure().message


@pytest.mark.parametrize(
    ("condition", "result"),
    [
        ("n = n₁ / n₂", "-4"),
        ("n = n₁ % n₂", "1"),
        ("n = n₁ / 0", "-7 + 2"),
        ("n = 0 - n₁ * n₂ + 1 and not (n₁ ≥ n₂ or n₁ != -7)", "15"),
        ("n = 1, n₁ < 0 ∧ n₂ < 0 ∨ n₂ = 2", "1"),
    ],
)
def test_side_conditions_are_computed(condition, result):
    assert str(run(defined(f"{SUMS}{ADD}  if {condition}"), "-7 + 2").config) == result


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (SUMS + f"───── Add\n{ADD}", 7, "in the rule Add: nothing gives `n` a value"),
        (SUMS + "e → e'  if e'' → e', e' → e''  (Round)", 6, "nothing gives `e''` a value first"),
        (SUMS + "n * n → n", 6, "`*`"),
        (SUMS + "w + e → e", 6, "`w` is no declared letter"),
        (SUMS + "e ⇓ e", 6, "the arrow `⇓`"),
        (SUMS + "e → e'\n───── Up", 7, "no conclusion"),
        (SUMS + "e + x → e[1/x]", 6, "`binding`"),
        (SUMS + "e + e → e'  if e →* e'", 6, "no `→*`"),
        (SUMS + "e + e → e  if e ↛", 6, "negative premises"),
        (SUMS + "e + e → n  if n is the size of e", 6, "English"),
        (SUMS + "e₁ + … + eₙ → e₁", 6, "dots"),
        (SUMS + "small step e --n--> e", 6, "labelled transitions"),
        (SUMS + "big step ⟨e, σ⟩ ⇓ n", 6, "`σ` is not declared"),
        (SUMS + "infixl 3 -", 6, "`-`"),
        (SUMS + "binding λx. e binds x in e", 6, "no form"),
        (SUMS + "x ∈ Var", 6, "twice"),
        (SUMS + "k ∈ Nat", 6, "no set `Nat`"),
        (SUMS + "e ::= stop", 6, "declared twice"),
        (SUMS + "f ::= e | | stop", 6, "empty"),
        (SUMS + "f ::= g\ng ::= f | f ! g", 6, "cycle"),
        (SUMS + "start e + e'", 6, "one letter"),
        ("version 2\n" + SUMS, 1, "version 2"),
        ("extends pascal", 1, "no language `pascal`"),
        ("extends other.rules", 1, "no folder"),
        ("n ∈ Int", 1, "no small step"),
    ],
)
def test_an_error_has_its_line_and_its_cause(text, line, cause):
    error = parse_rules(text).failure()
    assert error.line == line and cause in error.message


def test_all_faulty_rules_are_reported_at_once():
    text = str(parse_rules(SUMS + "e → n  (One)\ne → e  (Fine)\nq → e  (Two)").failure())
    assert [line.partition(": ")[0] for line in text.splitlines() if line[0] == "<"] == [
        "<text>:6:5",
        "<text>:8:1",
    ]


def test_a_sort_may_include_itself():
    assert (
        run(defined(SUMS.replace("e ::= n", "f ::= e\ne ::= f | n") + "n + e → e"), "1 + 2").steps
        == 1
    )


def test_extends_stays_within_its_folder_and_finds_a_circle(tmp_path):
    (inner := tmp_path / "inner").mkdir()
    (tmp_path / "sums.rules").write_bytes((EXAMPLES / "sums.rules").read_bytes())
    for name, other in ("a", "b"), ("b", "a"), ("c", "../sums"), ("d", "none"):
        (inner / f"{name}.rules").write_text(f"extends {other}.rules")
    causes = [load_rules(inner / f"{name}.rules").failure().message for name in "acd"]
    assert "circle" in causes[0] and "folder" in causes[1] and "no such file" in causes[2]


def test_a_rule_that_starts_with_a_bracket_has_its_name_at_its_end():
    own = defined(SUMS + "(n + x) + e → e (Drop)")
    assert own.derive_step(own.parse("1 + k + 2").unwrap()).unwrap().rule == "Drop"
