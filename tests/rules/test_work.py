"""Traces and trees that are written in a rules file's language."""

import re
from itertools import islice

import pytest

from imp_fp import Derivation, render
from imp_fp.rules.running.derivations import size_of
from tests.assignments.sheets import FORMATS, loaded, points
from tests.rules.samples import FILES, defined, goals, language


def findings(result):
    report = result.unwrap()
    return [(f.line, f.kind) for f in report.findings] + [
        (u.line, "unchecked") for u in report.unchecked
    ]


def exercises(name):
    """Up to two of each kind, of a size that a teacher might set."""
    for kind, ask in ("small step", "trace"), ("big step", "tree"):
        fitting = (
            {"ask": ask, "lang": str(FILES[name]), "program": str(goal), "points": 4}
            for _, goal, seen in goals(name, (kind,), 400)
            if len(seen.results) == 1
            and not seen.fork
            and 1 < (len(seen.answers) if ask == "trace" else size_of(seen.answers[0])) < 14
        )
        yield from islice(fitting, 2)


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize("name", [name for name in FILES if name != "own/code"])
def test_solutions_get_full_points_and_a_changed_value_never_does(name, format):
    sheet = loaded(*exercises(name)).unwrap()
    n, solved = len(sheet.exercises), sheet.handout(format, solutions=True)
    assert points(sheet, sheet.handout(format)) == [(0, False)] * n
    assert points(sheet, solved) == [(4, False)] * n
    for i, place in enumerate(re.finditer(r"(?s)BEGIN ANSWER e\d.*?\n(.*?)END ANSWER", solved)):
        values = [*re.finditer(r"(?<![\w{.=])\d+(?![\w.]|\\linewidth)|\btrue\b", place[1])]
        for value in values[:: len(values) // 3 + 1]:
            at, other = place.start(1) + value.start(), "false" if value[0] == "true" else "77"
            assert points(sheet, solved[:at] + other + solved[at + len(value[0]) :])[i][0] < 4


@pytest.mark.parametrize(
    ("format", "width"), [("text", 50), ("text", 200), ("outline", 40), ("latex", 50)]
)
@pytest.mark.parametrize(
    ("name", "program"),
    [
        ("while", "y := 1; while x < 2 do x := x + y"),
        ("closures", "let f = fn a => a + 1 in f (f 2)"),
    ],
)
def test_our_own_trees_read_back_at_any_width(name, program, format, width):
    own = language(name)
    tree = own.derive_big(start := own.parse(program).unwrap()).unwrap()
    text = render(tree, format, width=width).unwrap()
    assert isinstance(tree, Derivation)
    assert findings(own.check_derivation(text, start=start, require="rule-names")) == []


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("<x := 1 + 1, []> -> <x := 2, []> -> <skip, [x |-> 2, y |-> 0]>", []),
        ("We run it:\n1. ⟨x := 2, {}⟩\n2. → ⟨skip, σ₁⟩   (Store)   where σ₁ = {}[x ↦ 2]", []),
        ("⟨x := 1 + 1, {}⟩\n⟨x := 2, {}⟩\n⟨skip, {x ↦ 2}⟩", []),
        ("⟨x := 1 + 1, {}⟩ → ⟨x := 2, {}⟩\n⟨x := 2, {}⟩ → ⟨skip, {x ↦ 2}⟩", []),
        ("⟨x := 1 + 1,\n  {}⟩ →* ⟨skip, {x ↦ 2}⟩", []),
        ("⟨x := 1 + 1, {}⟩\n→ ⟨skip, {x ↦ 2}⟩", [(2, "skipped")]),
        ("⟨x := 1 + 1, {}⟩\n→ ⟨x := 3, {}⟩\n→ ⟨skip, {x ↦ 3}⟩", [(2, "wrong")]),
        ("⟨x := 1 + 1, {}⟩\n→ ⟨x := 2, {}⟩", [(2, "unfinished")]),
        ("⟨x := 2, {}⟩\n→ ⟨skip, {x ↦ 2}⟩  by Next", [(2, "rule")]),
        ("⟨x := 2, {}⟩\n→ ⟨skip, {x ↦ 2}⟩  since 1 + 1 = 3", [(2, "wrong")]),
        ("⟨x := 1 + 1, {}⟩\n→ ⟨x := ?, {}⟩\n→ ⟨skip, {x ↦ 2}⟩", [(2, "unreadable")]),
        ("⟨x := 2, {}⟩\n→ ⟨skip, {x ↦ 2}⟩\n\nSo the final store is {x ↦ 3}.", [(4, "unchecked")]),
        ("⟨x := 2, {}⟩\n→ ⟨skip, {x ↦ 2}⟩\n\nIn the end x is 3.", [(4, "unchecked")]),
    ],
)
def test_a_trace(text, expected):
    assert findings(language("while").check_trace(text)) == expected


def test_bound_names_and_sentences_in_a_language_with_juxtaposition():
    text = (
        "Here is my answer\n\n(λa:Bool. λb:Bool. a) true\n⟶ "
        "λc:Bool. true   by E-Beta\n\nThat is all"
    )
    assert findings(language("typed").check_trace(text)) == []


OR = (
    "n ∈ Int\ne ::= n | e or e\nbig step e ⇓ n\n\nn ⇓ n  (N)\ne or "
    "e' ⇓ n  if e ⇓ n  (L)\ne or e' ⇓ n  if e' ⇓ n  (R)"
)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1 or 2 ⇓ 1  by L\n  1 ⇓ 1", []),
        ("1 or 2 ⇓ 2  by R\n  2 ⇓ 2", []),
        ("  2 ⇓ 2\n1 or 2 ⇓ 2", []),
        ("1 or 2 ⇓ 2  by L\n  2 ⇓ 2", [(1, "rule")]),
        ("1 or 2 ⇓ 2\n  1 ⇓ 1", [(1, "wrong")]),
        ("1 or 2 ⇓ 2", [(1, "unfinished")]),
        ("1 or 2 ⇓ 3\n  2 ⇓ 3", [(2, "wrong")]),
        ("1 ⇓ 1  2 ⇓ 2\n------------\n1 or 2 ⇓ 2", [(3, "wrong")]),
        ("2 ⇓ 2   2 < 1\n------------\n1 or 2 ⇓ 2", [(1, "wrong")]),
    ],
)
def test_a_node_is_right_by_any_rule_that_fits(text, expected):
    assert findings(defined(OR).check_derivation(text)) == expected


def test_any_fresh_location_will_do():
    own = defined(
        "n ∈ Int\nx ∈ Name\nl ∈ Loc\nμ ∈ l → n\ne ::= n | x "
        "| l | ref e\nsmall step ⟨e, μ⟩ → ⟨e, μ⟩\n\n"
        "⟨ref n, μ⟩ → ⟨l, μ[l ↦ n]⟩  if l ∉ dom(μ)"
    )
    assert findings(own.check_trace("⟨ref 5, {}⟩ → ⟨l7, {l7 ↦ 5}⟩")) == []
    assert findings(own.check_trace("⟨ref 5, {}⟩ → ⟨l7, {l6 ↦ 5}⟩")) == [(1, "wrong")]


def test_a_python_language_whose_terms_hold_signs():
    from imp_fp import OwnLanguage

    own = language("own/sums")
    python = OwnLanguage("Sums", lambda text: own.parse(f"{{}} ⊢ {text}"), own._small)
    assert findings(python.check_trace("(1, 2).1 == 1\n-> 1 == 1")) == [
        (2, "wrong"),
        (2, "unfinished"),
    ]
    assert (
        findings(
            python.check_trace("case inl 1 of inl a => a == 1 | inr b => 0\n-> 1 == 1\n-> true")
        )
        == []
    )


@pytest.mark.parametrize("format", FORMATS)
def test_a_typing_derivation_is_a_tree(format):
    keys = {"ask": "tree", "lang": str(FILES["typed"]), "relation": "⊢", "points": 3}
    sheet = loaded({**keys, "program": "if true then false else true"}).unwrap()
    solved = sheet.handout(format, solutions=True)
    assert "T-If" in solved and points(sheet, solved) == [(3, False)]
    assert points(sheet, "T-Var".join(solved.rsplit("T-If", 1)))[0][0] < 3
