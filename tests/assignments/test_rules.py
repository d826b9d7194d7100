"""`ask = "rules"`: no wrong answer gets full points, and no right one is called wrong."""

from functools import cache

import pytest

from imp_fp import parse_rules
from tests.assignments.sheets import FORMATS, loaded, placed, points, toml
from tests.rules.samples import FILES

pytestmark = pytest.mark.xdist_group("rules")
REPEAT = {
    "ask": "rules",
    "lang": str(FILES["repeat"]),
    "write": ["RepeatT", "RepeatF"],
    "points": 6,
}
STOP = "⟨repeat S until b, s⟩ → s'  if ⟨S, s⟩ → s', B[b]s' = tt\n\n"
AGAIN = "⟨repeat S until b, s⟩ → s''  if ⟨S, s⟩ → s', B[b]s' = ff, ⟨repeat S until b, s'⟩ → s''"
LOOP = r"\langle \mathtt{repeat}\ S\ \mathtt{until}\ b, s\rangle \to s_2"
BODY = r"\langle S, s\rangle \to s_1"
REST = r"\langle \mathtt{while}\ \neg b\ \mathtt{do}\ S, s_1\rangle \to s_2"


@cache
def sheet():
    return loaded(REPEAT).unwrap()


def graded(answer, feedback="where"):
    return sheet().grade(placed(answer), feedback=feedback).unwrap().exercises[0]


@pytest.mark.parametrize(
    "answer",
    [
        "My rules:\n\n" + STOP + AGAIN,
        "```\n<c; while not B do c, σ0> -> σ1\n=========== rep\n<repeat c until B, σ0> -> σ1\n```",
        "<S,s> -> t  <if b then skip else repeat S until b, "
        "t> -> u\n______\n<repeat S until b, s> -> u",
        rf"$$\frac{{{BODY} \quad {REST}}}{{{LOOP}}}\ \textsc{{Rep}}$$",
        rf"\[ \inferrule*[right=Rep]{{{BODY} \\ {REST}}}{{{LOOP}}} \]",
        rf"\[ \infer[rep]{{{LOOP}}}{{{BODY} & {REST}}} \]",
        rf"\begin{{prooftree}}\AxiomC{{${BODY}$}}\AxiomC{{${REST}$}}\BinaryInfC{{${LOOP}$}}\end{{prooftree}}",
        rf"\begin{{prooftree}}\hypo{{{BODY}}}\hypo{{{REST}}}\infer2[R]{{{LOOP}}}\end{{prooftree}}",
        rf"\[ [a]\ \frac{{{BODY.replace('1', '2')}}}{{{LOOP}}} "
        rf"\text{{ if }} \mathcal{{B}}[\![b]\!]s_2 = \mathit{{tt}}"
        rf" \qquad [b]\ \frac{{{BODY} \quad {REST}}}{{{LOOP}}} \]",
    ],
)
def test_right_answers_in_any_shape(answer):
    grade = graded(answer)
    assert (grade.score, grade.review, grade.findings, grade.unchecked) == (6, False, (), ())
    assert "programs; this is a test, and no proof" in grade.remark


@pytest.mark.parametrize(
    "answer",
    [
        STOP,
        STOP.replace("s' = tt", "s = tt") + AGAIN,
        STOP + AGAIN.replace(", B[b]s' = ff", ""),
        STOP + AGAIN.replace("⟨repeat S until b, s'⟩", "⟨S, s'⟩"),
        STOP + AGAIN.replace("b, s'⟩", "b, s⟩"),
        "⟨repeat S until b, s⟩ → s'  if ⟨while ¬b do S, s⟩ → s'",
        STOP + AGAIN + "\n\n⟨repeat x := 1234 until b, s⟩ → s",
    ],
)
def test_wrong_answers_get_at_most_half(answer):
    grade = graded(answer)
    assert grade.score <= 3 and not grade.review and [f.kind for f in grade.findings] == ["wrong"]


@pytest.mark.parametrize(
    ("answer", "why"),
    [
        (
            STOP + AGAIN.replace("⟨repeat S until b, s'⟩ → s''", "1 = 1"),
            "nothing gives `s''` a value",
        ),
        ("Run the body until the test holds.", "no rule"),
        ("S ::= … | repeat S until b\n\n" + STOP + AGAIN, "only rules"),
        (STOP + AGAIN.replace("= ff", "= F"), "`F`"),
        (
            STOP
            + AGAIN.replace(", B[b]s' = ff", "")
            + "\n\nThe second only applies if b is false.",
            "words",
        ),
        (STOP + AGAIN + "\n\nprovided that b is true.", "a condition"),
        (STOP + AGAIN + "   (only if b is true)", "a condition"),
        (STOP + AGAIN.replace(", B[b]s' = ff", "") + "   (b false)", "a condition"),
        (STOP + AGAIN + "\n⟨repeat S until b, s⟩ ⇒ s  (Small)", "small step"),
        (STOP + AGAIN + "\n⟨repeat S until b, s⟩ → s  if 1 = 2  (Never)", "uses Never"),
        ("⟨repeat S until b, s⟩ → s'  if ⟨repeat (S; skip) until b, s⟩ → s'", "fuel"),
        ("⟨repeat S until b, s⟩ → s\n" * 40, "30 rules"),
    ],
)
def test_what_goes_to_a_person(answer, why):
    grade = graded(answer)
    assert (grade.score, grade.review) == (0, True)
    assert why in " ".join(map(str, (*grade.findings, *grade.unchecked)))


def test_a_small_step_may_not_lean_on_a_big_one():
    own = loaded({**REPEAT, "write": ["Repeat"]}).unwrap()
    assert points(own, placed("⟨repeat S until b, s⟩ ⇒ s'  if ⟨repeat S until b, s⟩ → s'")) == [
        (0, True)
    ]


def test_feedback_gives_away_as_much_as_it_is_asked_to():
    where, hint, answer = (
        graded(STOP, level).findings[0].message for level in ("where", "hint", "answer")
    )
    assert "⟨" not in where and hint.startswith(where) and answer.startswith(hint)
    assert "it should give `{" in hint and "(RepeatF)" in answer and "RepeatF" not in hint


@pytest.mark.parametrize("format", FORMATS)
def test_the_handout_hides_the_rules_and_its_solutions_are_right(format):
    blank = sheet().handout(format)
    assert "RepeatT" not in blank and blank.count("until") == 2 and "how to write a rule" in blank
    assert points(sheet(), blank) == [(0, False)]
    assert points(sheet(), sheet().handout(format, solutions=True)) == [(6, False)]


def test_another_meaning_may_be_accepted(tmp_path):
    first = "⟨repeat S until b, s⟩ → s'  if ⟨while ¬b do S, s⟩ → s'"
    (file := tmp_path / "first.rules").write_text(
        f"extends nielson\nS ::= … | repeat S until b\n\n{first}", "utf-8"
    )
    own = loaded({**REPEAT, "also": [str(file)], "programs": ["repeat skip until true"]}).unwrap()
    assert points(own, placed(first)) == [(6, False)]


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"write": ["Loop"]}, "no rule named `Loop`"),
        ({"lang": "imp"}, "FILE.rules"),
        ({"programs": ["repeat"]}, "expected"),
    ],
)
def test_a_faulty_exercise(keys, cause):
    assert cause in loaded({**REPEAT, **keys}).failure().message


def test_a_student_tries_her_rules_without_the_model(cli, tmp_path):
    (tmp_path / "sheet.toml").write_text(toml([REPEAT]), "utf-8")
    starter = cli("handout", tmp_path / "sheet.toml", "--starter", "e1").out
    assert "Repeat" not in starter and parse_rules(starter).unwrap()
    (tmp_path / "starter.rules").write_text(starter, "utf-8")
    (tmp_path / "mine.tex").write_text(rf"\[ \frac{{{BODY} \quad {REST}}}{{{LOOP}}} \]")
    words = (
        "run",
        "--big",
        "--lang",
        tmp_path / "starter.rules",
        "-e",
        "repeat x := x + 2 until x > 4",
    )
    assert (cli(*words).code, cli(*words, "--rules", tmp_path / "mine.tex").out) == (1, "{x ↦ 6}\n")


LET = """
n ∈ Int
x ∈ Name
e ::= n | x | () | e + e | let x = e in e
v ::= n | ()
binding let x = e1 in e2 binds x in e2
small step e → e
n1 + n2 → n  if n = n1 + n2
e1 + e2 → e1' + e2  if e1 → e1'
v + e2 → v + e2'  if e2 → e2'
let x = v in e → e[v/x]  (LetV)
let x = e1 in e2 → let x = e1' in e2  if e1 → e1'  (Let1)
"""
INNER = "\nlet x = M in N → let x = M' in N  if M → M'"


@pytest.mark.parametrize(
    ("answer", "score", "review"),
    [
        ("let x = V in N → N[x := V]" + INNER, 1, False),
        ("let x = e1 in e2 → e2[e1/x]   (e1 a value)" + INNER, 0, True),
        (f"let x = v in e → e[v/x]{INNER}\nlet x = v in e → let x = v in e'  if e → e'", 0, True),
    ],
)
def test_values_and_choices_of_steps(tmp_path, answer, score, review):
    (file := tmp_path / "let.rules").write_text(LET, "utf-8")
    own = loaded({"ask": "rules", "lang": str(file), "write": ["LetV", "Let1"]}).unwrap()
    assert points(own, placed(answer)) == [(score, review)]
