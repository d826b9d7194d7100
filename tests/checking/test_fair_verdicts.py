"""Wrong work never passes in silence, and right work is never called a mistake."""

import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from imp_fp import Config, Semantics, check_derivation, check_trace, lam, parse, render, trace

RUN = "⟨u := 4, {u ↦ 1}⟩\n→ ⟨skip, {u ↦ 4}⟩\n\n"


def verdicts(result):
    report = result.unwrap()
    return [(f.line, f.kind) for f in report.findings], [u.line for u in report.unchecked]


@pytest.mark.parametrize("between", ["\n", "\n\n"])
def test_a_line_that_two_traces_share_belongs_to_each(between):
    def second(*rows):
        first = "⟨u := 4, {}⟩\n⟨skip, {u ↦ 4}⟩\n\nThe other one:\n\n"
        return verdicts(check_trace(first + between.join([*rows, "⟨skip, {u ↦ 4}⟩"])))

    assert second("⟨u := 2 * 2, {}⟩", "⟨u := 4, {}⟩") == ([], [])
    assert second("⟨u := 5, {}⟩") == ([(6 + len(between), "wrong")], [])


@pytest.mark.parametrize("before", ["Take $u,v$;", "Take u, v;", "For $u + v$;", "Take $u$ -"])
@pytest.mark.parametrize(("value", "findings"), [(4, []), (5, [(3, "wrong")])])
def test_a_definition_after_another_formula(before, value, findings):
    text = f"{before} $s_1 = s[u ↦ {value}]$.\n\n⟨u := 4, s⟩ → ⟨skip, s₁⟩"
    assert verdicts(check_trace(text)) == (findings, [])


@pytest.mark.parametrize(
    ("text", "unchecked"),
    [
        (RUN + "It ends in {u ↦ 4}.", []),
        ("It starts in {u ↦ 1}.\n\n" + RUN, []),
        (RUN + "It ends in {u ↦ 1}.", [4]),
        (RUN + "Result: {u ↦ 1}", [4]),
        (RUN + "It ends in {}.", [4]),
        (RUN + RUN.replace("4", "5") + "It ends in {u ↦ 4}.", [7]),
    ],
)
def test_a_store_after_the_work_must_be_its_result(text, unchecked):
    assert verdicts(check_trace(text)) == ([], unchecked)


@pytest.mark.parametrize(
    ("condition", "unchecked"),
    [
        ("⟦u > 0⟧{u ↦ 2} = true", []),
        ("⟦u > 0⟧ = true", []),
        ("⟦u > 0⟧{u ↦ 0} = false", [2]),
        ("⟦u > 0⟧{u ↦ 3} = true", [2]),
        ("{u ↦ 3}(u) = 3", [2]),
    ],
)
def test_a_side_condition_is_about_the_store_of_its_node(condition, unchecked):
    text = (
        "⟨if u > 0 then skip else u := 1, {u ↦ 2}⟩ ⇓ {u ↦ 2}\n"
        f"  {condition}\n  ⟨skip, {{u ↦ 2}}⟩ ⇓ {{u ↦ 2}}"
    )
    assert verdicts(check_derivation(text, Semantics(trees="commands"))) == ([], unchecked)


@given(st.sets(st.integers(0, 6)), st.integers(0, 3), st.sampled_from("45"))
def test_a_judgement_of_a_drawn_tree_may_break_after_any_comma_or_beside_its_arrow(
    breaks, indent, value
):
    parts = [
        *("⟨4,", "{v ↦ 1}⟩", "⇓", "4\n" + "-" * 40 + "\n⟨u := 4,"),
        *("{v ↦ 1}⟩", "⇓", "{v ↦ 1,", f"u ↦ {value}}}"),
    ]
    text = "".join(
        part + ("\n" + " " * indent if i in breaks else " ") for i, part in enumerate(parts)
    )
    line = text[: text.index("⟨u")].count("\n") + 1
    assert verdicts(check_derivation(text)) == ([(line, "wrong")] * (value == "5"), [])


@pytest.mark.parametrize("remark", ["where v = 0", "(v = 0)", "[v = 0]", "// v = 0", "as v = 0"])
def test_a_remark_gives_the_value_of_a_variable_that_no_store_lists(remark):
    text = f"⟨u := v, {{}}⟩\n→ ⟨u := 0, {{}}⟩   {remark}\n→ ⟨skip, {{u ↦ 0}}⟩"
    assert verdicts(check_trace(text)) == ([], [])


def test_a_name_with_another_value_may_be_an_abbreviation():
    assert verdicts(check_trace("⟨u := v, s⟩ → ⟨skip, s[u ↦ 3]⟩   where v = 3")) == ([], [])
    text = "⟨u := v, s⟩\n→ ⟨u := 3, s⟩   where v = 3\n→ ⟨skip, s[u ↦ 3]⟩"
    assert verdicts(check_trace(text)) == ([], [2])


@pytest.mark.parametrize("label", ["by {} as 4 > 0 is true", "by {} - u is set", "({} as 4 > 0)"])
@pytest.mark.parametrize(("rule", "findings"), [("AssignN", []), ("SeqC", [(1, "rule")])])
def test_a_reason_may_follow_the_name_of_a_rule(label, rule, findings):
    text = "⟨u := 4, {}⟩ → ⟨skip, {u ↦ 4}⟩   " + label.format(rule)
    assert verdicts(check_trace(text, require="rule-names")) == (findings, [])


@pytest.mark.parametrize("sign", ["--", "//", "%"])
@pytest.mark.parametrize("arrow", [" →\n", "\n→ "])
@pytest.mark.parametrize(("value", "findings"), [(4, []), (5, [(3, "wrong")])])
def test_a_trace_behind_comment_signs(sign, arrow, value, findings):
    text = arrow.join(["⟨u := 2 * 2, {}⟩", "⟨u := 4, {}⟩", f"⟨skip, {{u ↦ {value}}}⟩"])
    assert verdicts(check_trace(re.sub("(?m)^", sign + " ", text))) == (findings, [])


def test_a_tree_behind_comment_signs():
    text = "-- ⟨4, {}⟩ ⇓ 4\n-- ---------------------\n-- ⟨u := 4, {}⟩ ⇓ {u ↦ 4}"
    assert verdicts(check_derivation(text)) == ([], [])


def test_comments_between_steps_stay_comments():
    text = "⟨u := 2 * 2, {}⟩\n// here 2 * 2 -> 4\n// by arithmetic\n→* ⟨skip, {u ↦ 4}⟩"
    assert verdicts(check_trace(text))[0] == []


NAMES = st.sampled_from(["e", "n1", "s", "c", "a1", "b", "m", "t", "v2", "e'", "total"])


def renamed(text, name):
    return re.sub(r"\bk\b", name, text)


@given(
    NAMES,
    st.sampled_from(["j := k", "k := k + 1", "k := 2; j := k", "if k < 1 then j := 1 else skip"]),
    st.sampled_from([{}, {"k": 3}]),
    st.sampled_from(["", RUN]),
    st.booleans(),
)
def test_a_verdict_does_not_depend_on_what_a_variable_is_called(name, program, σ, other, spoilt):
    text = other + render(trace(Config(parse(program).unwrap(), σ))).unwrap().rstrip()
    text = re.sub(r"\{[^{]*$", "{j ↦ 77}⟩", text) if spoilt else text
    expected = [(text.count("\n") + 1, "wrong")] * spoilt, []
    assert verdicts(check_trace(text)) == verdicts(check_trace(renamed(text, name))) == expected


@given(NAMES, st.sampled_from(["", "(λy. y) z → z\n\n"]), st.booleans())
def test_nor_on_what_a_free_variable_of_a_lambda_term_is_called(name, other, spoilt):
    text = other + "(λx. x x) k\n→ k k" + " k" * spoilt
    expected = [(text.count("\n") + 1, "wrong")] * spoilt, []
    assert verdicts(lam.check_trace(renamed(text, name))) == expected


@pytest.mark.parametrize("marks", [("", "i. ", "ii. "), ("", "(iii) ", "(iv) "), ("# ",) * 3])
def test_an_outline_with_roman_numbers_or_behind_comment_signs(marks):
    rows = "{}⟨u + 1, {{u ↦ 2}}⟩ ⇓ 3", "  {}⟨u, {{u ↦ 2}}⟩ ⇓ 2", "  {}⟨1, {{u ↦ 2}}⟩ ⇓ 1"
    text = "\n".join(row.format(mark) for row, mark in zip(rows, marks, strict=True))
    assert verdicts(check_derivation(text.replace("  # ", "#   "))) == ([], [])


def test_a_lambda_trace_behind_comment_signs():
    assert verdicts(lam.check_trace("# (λp. p) q\n# → q")) == ([], [])
    assert verdicts(lam.check_trace("# (λp. p) q\n# → λp. p"))[0] == [(2, "wrong")]


@pytest.mark.parametrize(
    "words",
    ["  so finally u is 5", "\nThe final store maps u to 5.", "\nThe final store is empty."],
)
def test_a_result_in_words_is_listed(words):
    assert verdicts(check_trace(RUN.strip() + words)) == ([], [2 + words.count("\n")])
