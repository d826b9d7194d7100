"""Whatever one hand-in holds, it gets a row, and so does the rest of the class."""

import json
import os
import random
import subprocess
import sys

import pytest

from imp_fp import check_trace
from imp_fp.assignments.questions import shares
from tests.assignments.sheets import FORMATS, loaded, placed, points, toml

TERM = r"(\f. f a) (\z. z)"
PROGRAM = "u := 2; v := u"


def lines(text, times=20):
    return "".join(f"\n{text.replace('#', str(n))}" for n in range(1, times + 1))


COSTLY = {
    "numerals": ({"lang": "lam", "program": TERM}, TERM + lines("-> 9876#")),
    "numerals of BTL": ({"lang": "btl", "program": "pred 1"}, "pred 1" + lines("-> pred 9876#")),
    "substitutions": (
        {"lang": "lam", "program": TERM},
        TERM + lines("-> (z z z z z z z z z)[(z z z z z z z z z)[900#/z]/z]"),
    ),
    "a leap from a run that squares": (
        {"program": PROGRAM},
        f"<{PROGRAM}, {{}}>\n-> <while true do u := u * u, {{u -> 5}}>\n->* <skip, {{}}>",
    ),
}


@pytest.mark.skipif(sys.platform != "linux", reason="memory is capped as Linux does it")
@pytest.mark.parametrize("kind", COSTLY)
def test_a_costly_answer_goes_to_review_and_the_class_goes_on(kind, tmp_path):
    import resource

    exercise, answer = COSTLY[kind]
    (tmp_path / "sheet.toml").write_text(toml([exercise]), "utf-8")
    (tmp_path / "costly.txt").write_text(placed(answer), "utf-8")
    (tmp_path / "right.txt").write_text(loaded(exercise).unwrap().handout("text", True), "utf-8")
    words = "grade sheet.toml costly.txt right.txt --format json"
    done = subprocess.run(
        [sys.executable, "-m", "imp_fp", *words.split()],
        cwd=tmp_path,
        capture_output=True,
        timeout=100,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (400 << 20, 400 << 20)),
    )
    (costly,), (right,) = (row["exercises"] for row in json.loads(done.stdout)["files"])
    assert (costly["score"], costly["review"]) == (0, True)
    assert "past the limit" in costly["unchecked"][0]["reason"]
    assert (right["score"], right["review"]) == (right["max_score"], False)


def test_a_line_that_a_limit_leaves_open_goes_to_review():
    sheet = loaded({"program": PROGRAM}).unwrap()
    answer = f"<{PROGRAM}, {{}}>\n-> <while true do u := u + 1, {{}}>\n->* <skip, {{u -> 99999}}>"
    (grade,) = sheet.grade(placed(answer)).unwrap().exercises
    assert grade.review and [claim.line for claim in grade.unchecked] == [4]


@pytest.mark.parametrize("error", [ZeroDivisionError("by zero"), MemoryError(), RecursionError()])
def test_a_fault_of_ours_costs_only_its_own_exercise(error, monkeypatch):
    def share(model, marking, share=shares.share):
        if model is sheet.exercises[0]._question.model:
            raise error
        return share(model, marking)

    sheet = loaded({"program": PROGRAM}, {"program": "w := 1", "points": 3}).unwrap()
    monkeypatch.setattr(shares, "share", share)
    solved = sheet.handout("text", solutions=True)
    assert points(sheet, solved) == [(0, True), (3, False)]
    assert type(error).__name__ in sheet.grade(solved).unwrap().exercises[0].unchecked[0].reason


SHEETS = [
    ([{"program": PROGRAM}, {"program": "if 1 < 2 then u := 1 else skip", "ask": "tree"}], {}),
    (
        [
            {"program": "while u > 0 do u := u - 1", "set": "u=1", "require": ["rule-names"]},
            {"program": "u := 1; skip", "ask": "tree"},
        ],
        {"course": "nielson"},
    ),
    (
        [
            {"lang": "lam", "program": TERM},
            {"lang": "btl", "program": "iszero (pred 1)", "ask": "tree"},
            {"lang": "arith", "program": "1 + 2 * 3"},
        ],
        {},
    ),
]
SIGNS = [*"⟨⟩<>{}[]()$\\&%#;,=λ.→⇓↦-_^'\"`~|*\t\f\v\x1b\x85\u2028\n", "->*", "987654", "\\\\", "  "]


def damaged(text, rng):
    """One to four slips within the answers' part of a file."""
    for _ in range(rng.randint(1, 4)):
        i = rng.randrange(text.find("BEGIN ANSWER e") + 1, len(text))
        j, k = i + rng.choice([1, 1, 3, 30]), rng.randrange(len(text))
        middle = rng.choice(["", rng.choice(SIGNS), text[i:j] * 2, text[k : k + j - i]])
        text = text[:i] + middle + text[j:] + "\n"
    return text


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize("number", range(len(SHEETS)))
def test_a_damaged_answer_is_marked_with_no_fault_of_ours(number, format):
    exercises, top = SHEETS[number]
    sheet, rng = loaded(*exercises, **top).unwrap(), random.Random(f"{number} {format}")
    solved, scores = sheet.handout(format, solutions=True), set()
    for _ in range(int(os.environ.get("EXAMPLES", "40"))):
        text = damaged(solved, rng)
        if (grade := sheet.grade(text).value_or(None)) is None:
            assert sheet.grade(text).failure().message
            continue
        assert len(grade.exercises) == len(exercises)
        for exercise in grade.exercises:
            assert 0 <= exercise.score <= exercise.max_score, text
            assert not any("fault of its own" in c.reason for c in exercise.unchecked), text
        scores.add(grade.score)
    assert len(scores) > 1


def test_a_tree_in_a_subscript_is_unreadable():
    (finding,) = (
        check_trace(r"$\langle u := 1, \{\}\rangle \to x_{\frac{a \to b}{c \to d}}$")
        .unwrap()
        .findings
    )
    assert finding.kind == "unreadable"


def test_writing_beside_an_empty_place_goes_to_review():
    sheet = loaded({"program": PROGRAM}).unwrap()
    assert points(sheet, sheet.handout() + "\nfirst u is two, and then v is\n") == [(0, True)]
