"""One slip costs its own line, and padding earns nothing."""

import pytest

from tests.assignments.sheets import loaded, placed, points

EXERCISE = {"program": "a := 1; b := 2; c := 3; d := 4", "set": "k=0"}
TRACE = loaded({**EXERCISE, "points": 4}, semantics={"style": "nielson"}).unwrap()
RUN = [
    "⟨a := 1; b := 2; c := 3; d := 4, {}⟩",
    "→ ⟨b := 2; c := 3; d := 4, {a ↦ 1}⟩",
    "→ ⟨c := 3; d := 4, {a ↦ 1, b ↦ 2}⟩",
    "→ ⟨d := 4, {a ↦ 1, b ↦ 2, c ↦ 3}⟩",
    "→ {a ↦ 1, b ↦ 2, c ↦ 3, d ↦ 4}",
]


@pytest.mark.parametrize(
    ("lines", "score", "review"),
    [
        (RUN, 4, False),
        ([], 0, False),
        (RUN[:1], 0, False),
        (RUN[:3], 2, False),
        (RUN[1:], 4, False),
        ([line.replace("a ↦ 1", "a ↦ 9") for line in RUN], 3, False),
        ([*RUN[:2], RUN[2].replace("a ↦ 1", "a ↦ 9"), *RUN[3:]], 3, False),
        ([*RUN[:2], *RUN[3:]], 3, False),
        ([RUN[0], RUN[4]], 0, False),
        ([RUN[0], RUN[4].replace("→", "→*")], 0, False),
        ([*RUN[:2], RUN[4].replace("→", "→*")], 1, False),
        ([*RUN[:2], "", *RUN[:2], "", *RUN[:2]], 1, False),
        ([*RUN[:2], "→ " + RUN[0], RUN[1], "→ " + RUN[0], RUN[1]], 1, False),
        ([RUN[4][2:]], 0, True),
        ([RUN[2][2:], *RUN[3:]], 0, True),
        (
            [*RUN[:2], "", "Also:", "", "⟨e := 1; e := 2, {}⟩ → ⟨e := 2, {e ↦ 1}⟩ → {e ↦ 2}"],
            1,
            True,
        ),
        ([*RUN[:4], RUN[4] + "  by Skip"], 3.5, False),
        ([*RUN, "→ {a ↦ 2}"], 3.5, False),
        ([*RUN[:2], "→ ⟨c := ; d := 4, {a ↦ 1, b ↦ 2}⟩", *RUN[3:]], 2, True),
        ([*RUN, "", "In general ⟨x := a, σ⟩ → σ[x ↦ n]."], 4, True),
        ([RUN[0], "→ γ1", "→ γ2", "→ γ3", RUN[4]], 1, True),
        (["See the photograph."], 0, True),
    ],
)
def test_a_trace(lines, score, review):
    assert points(TRACE, placed("\n".join(lines))) == [(score, review)]


TREE = loaded({"program": "a := 1 + 2; b := a", "ask": "tree", "points": 7}).unwrap()
NODES = [
    "⟨a := 1 + 2; b := a, {}⟩ ⇓ {a ↦ 3, b ↦ 3}",
    "  ⟨a := 1 + 2, {}⟩ ⇓ {a ↦ 3}",
    "    ⟨1 + 2, {}⟩ ⇓ 3",
    "      ⟨1, {}⟩ ⇓ 1",
    "      ⟨2, {}⟩ ⇓ 2",
    "  ⟨b := a, {a ↦ 3}⟩ ⇓ {a ↦ 3, b ↦ 3}",
    "    ⟨a, {a ↦ 3}⟩ ⇓ 3",
]


@pytest.mark.parametrize(
    ("lines", "score", "review"),
    [
        (NODES, 7, False),
        (NODES[:1], 0, False),
        ([line.replace("3", "4") for line in NODES], 6, False),
        ([*NODES[:3], NODES[3] + "0", *NODES[4:]], 6, False),
        ([*NODES[:3], "      ⟨5, {}⟩ ⇓ 1", *NODES[4:]], 6, False),
        ([*NODES[:3], *NODES[4:]], 6, False),
        (NODES[:5], 5, False),
        ([*NODES[:2], NODES[5]], 3, True),  # right by the rules of another course
        ([*NODES[:5], *NODES[1:5], *NODES[1:5]], 4, False),
        ([*NODES[:5], "", *NODES[:5]], 5, False),
        ([*NODES[:2], "    ⟨1 +, {}⟩ ⇓ 3", *NODES[3:]], 6, True),
        (NODES[1:5], 0, True),
        (["⟨a := 1 + 2; b := a, {}⟩ →* ⟨skip, {a ↦ 3, b ↦ 3}⟩"], 0, False),
    ],
)
def test_a_tree(lines, score, review):
    assert points(TREE, placed("\n".join(lines))) == [(score, review)]


def test_a_slip_that_makes_the_run_longer_earns_no_more():
    sheet = loaded(
        {"program": "while x > 0 do x := x - 1", "set": "x=1", "points": 3},
        semantics={"style": "variation1"},
    ).unwrap()
    loop, lines = "while x > 0 do x := x - 1", []
    for x in range(9, 0, -1):
        lines += [f"→ ⟨x := x - 1; {loop}, {{x ↦ {x}}}⟩", f"→ ⟨{loop}, {{x ↦ {x - 1}}}⟩"]
    text = "\n".join([f"⟨{loop}, {{x ↦ 1}}⟩", *lines, "→ {x ↦ 0}"])
    assert points(sheet, placed(text)) == [(2, False)]


def test_a_shorter_reduction_is_measured_by_its_own_length():
    sheet = loaded({"program": "(λx. x x) ((λy. y) z)", "lang": "lam", "points": 6}).unwrap()
    for last, score in ("→ z z", 6), ("→ z", 3), ("", 3):
        assert points(sheet, placed(f"(λx. x x) ((λy. y) z)\n→ (λx. x x) z\n{last}")) == [
            (score, False)
        ]


def test_a_jump_to_another_program_earns_nothing_and_a_shorter_run_is_reviewed():
    program = "if iszero pred succ 0 then pred pred pred 0 else pred 0"
    sheet = loaded({"program": program, "lang": "btl", "points": 6}).unwrap()
    junk = "→ succ succ pred succ pred 0\n→ succ succ pred succ 0\n→ succ succ 0"
    assert points(sheet, placed(f"{program}\n{junk}")) == [(0, True)]
    branches = "then pred pred pred 0 else pred 0"
    slip = f"→ if iszero 0 {branches}\n→ if false {branches}\n→ pred 0\n→ 0"
    assert points(sheet, placed(f"{program}\n{slip}")) == [(3, True)]


@pytest.mark.parametrize("rest", ["The rest is on paper.", "![](rest.jpg)"])
def test_an_answer_that_goes_on_elsewhere_is_reviewed(rest):
    assert points(TRACE, placed("\n".join([*RUN[:3], "", rest]))) == [(2, True)]
