"""What may have been misread goes to a person."""

import pytest

from imp_fp import check_derivation, check_trace
from imp_fp.parsing.files import decode, tidy
from tests.assignments.sheets import loaded, placed, points

LAMBDA = {"lang": "lam", "program": r"(\a. a) b"}
IMP = {"program": "u := u - 1", "set": "u=4, v=9"}
TRACE = """\
⟨u := u - 1, {u ↦ 4, v ↦ 9}⟩
-> ⟨u := 4 - 1, {u ↦ 4, v ↦ 9}⟩
-> ⟨u := 3, {u ↦ 4, v ↦ 9}⟩
-> ⟨skip, {u ↦ 3, v ↦ 9}⟩"""


def marked(exercise, answer):
    (result,) = points(loaded(exercise).unwrap(), decode(placed(answer).encode()).unwrap())
    return result


@pytest.mark.parametrize(
    "answer",
    [
        *(f"(λa. a) b\n→ b {remark}" for remark in ("(normal form)", "(done)", "done", "value")),
        "(λa. a) b\nb done",
        "o\t(λa. a) b\no\tb",
        "o\t(λa. a) b\no\t→ b",
    ],
)
def test_a_remark_or_a_bullet_that_parses_as_a_variable(answer):
    assert marked(LAMBDA, answer) == (0, True)


@pytest.mark.parametrize("term", ["a", "b b", "λc. b"])
def test_a_wrong_term_with_no_new_free_name_needs_no_review(term):
    assert marked(LAMBDA, f"(λa. a) b\n→ {term}") == (0, False)


@pytest.mark.parametrize(
    "result",
    [
        "Final store: u: 4, v: 9",
        "u: -4",
        "| u | 4 |",
        "In the end u is 4.",
        "Final store: u 4, v 9",
        "Final store: u -> 4",
        "Final store: {u ↦ 4, v ↦ 9}",
        "The result is {u ↦ 4, v ↦ 9}.",
        "Final store:\n{u ↦ 4, v ↦ 9}",
    ],
)
def test_a_false_result_is_listed_above_and_below_the_work(result):
    assert marked(IMP, f"{TRACE}\n\n{result}")[1]
    assert marked(IMP, f"{result}\n\n{TRACE}")[1]


@pytest.mark.parametrize(
    "words", ["Start store: {u ↦ 4, v ↦ 9}", "Final store: {u ↦ 3, v ↦ 9}", "At first u is 4."]
)
def test_true_words_above_the_work_need_no_review(words):
    assert marked(IMP, f"{words}\n{TRACE}") == (1, False)


@pytest.mark.parametrize("control", "\x01\x07\x1a\x1e\x1f")
def test_a_stray_control_character_is_graded(control):
    assert marked(IMP, f"My run {control}\n{TRACE}") == (1, False)


def test_words_non_breaking_hyphen_is_a_minus_and_a_part_of_an_arrow():
    assert marked(IMP, TRACE.replace("-", "\x1e")) == (1, False)


def test_words_hyphens_are_no_spaces_in_a_program():
    assert tidy(decode(b"coun\x1fter := 2 \x1e -1").unwrap()) == "counter := 2 - -1"


@pytest.mark.parametrize(("typed", "name"), [("35\b", "U+0008"), ("3\a5", "U+0007")])
def test_a_control_character_that_may_change_a_line_is_named(typed, name):
    answer = placed(TRACE.replace("u ↦ 3", f"u ↦ {typed}"))
    (grade,) = loaded(IMP).unwrap().grade(decode(answer.encode()).unwrap()).unwrap().exercises
    assert grade.review
    assert [claim.line for claim in grade.unchecked if name in claim.reason] == [5]


def test_a_refused_file_names_its_line_and_character():
    assert "line 2 has the control character U+0000" in str(
        decode(b"skip;\r\nx := 1 + 1\0").failure()
    )


@pytest.mark.parametrize("name", ["E", "ε", "ϵ"])
@pytest.mark.parametrize(
    "work",
    [
        "⟨k, {}⟩ ⇓ 0",
        "⟨k, {}⟩ ⇓ 1",
        "⟨k, {}⟩ → ⟨0, {}⟩",
        "⟨u := k, {}⟩ ⇓ {u ↦ 0}\n  ⟨k, {}⟩ ⇓ 0",
        "⟨u := k, {}⟩ → ⟨u := 0, {}⟩\n  ⟨k, {}⟩ → ⟨0, {}⟩",
    ],
)
def test_a_variable_may_be_named_as_the_empty_program_is(name, work):
    assert check_derivation(work.replace("k", name)) == check_derivation(work)


@pytest.mark.parametrize("arrow", "→⇓")
def test_the_empty_program_still_ends_a_run(arrow):
    assert check_trace(f"⟨u := 1, {{}}⟩ {arrow} ⟨E, {{u ↦ 1}}⟩").unwrap().ok
    assert not check_trace(f"⟨u := 1, {{}}⟩ {arrow} ⟨E, {{u ↦ 2}}⟩").unwrap().ok
