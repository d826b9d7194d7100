"""The solutions get full marks, and the blank handout gets none."""

import subprocess

import pytest
from hypothesis import Phase, assume, given, settings
from hypothesis import strategies as st

from imp_fp import Config, course
from tests.assignments.sheets import FORMATS, loaded, points, unmarked
from tests.helpers import COURSES, MODULES, OWN, needs
from tests.strategies import STARTS, expressions, sequential

TEXTS = [
    "Week 5 & more: 100% of $x_1 ^ {y} ~ #2 \\iffalse <!-- $$ \\[ ``` “größe” — λ 漢",
    "As in ⟨x := 1, {}⟩ → ⟨skip, {x ↦ 1}⟩ and (λx. x) y → y.",
    "\\end{document}",
]


def assert_round_trip(sheet):
    full = [(e.points, False) for e in sheet.exercises]
    starts = [e._question.job.start for e in sheet.exercises]
    shared = [starts.count(start) > 1 for start in starts]
    for format in FORMATS:
        blank, solved = sheet.handout(format), sheet.handout(format, solutions=True)
        assert points(sheet, solved) == full, solved
        assert points(sheet, blank) == points(sheet, unmarked(blank)) == [(0, False)] * len(full)
        expected = [(e.points, review) for e, review in zip(sheet.exercises, shared, strict=True)]
        assert points(sheet, unmarked(solved)) == expected, solved


@st.composite
def exercises(draw, name, own):
    start = draw(STARTS["imp"] | sequential | expressions if name == "imp" else STARTS[name])
    term = start.term if isinstance(start, Config) else start
    exercise = {
        "lang": name,
        "ask": draw(st.sampled_from(["trace", "tree"])),
        "program": course(own).unwrap()._notation.term(term) if own else str(term),
        "points": draw(st.sampled_from([1, 2.5, 10])),
        "text": draw(st.sampled_from(["", *TEXTS])),
        "require": ["rule-names"] * draw(st.booleans()),
    }
    if isinstance(start, Config):
        exercise["set"] = ", ".join(f"{x}={str(v).lower()}" for x, v in start.store.items())
    sheet = loaded(exercise, **{"course": own} if own else {}).value_or(None)
    assume(sheet and len(sheet.handout(solutions=True)) < 6000)
    return exercise


@pytest.mark.parametrize("name", [*MODULES, "mixed"])
@settings(max_examples=settings().max_examples // 4, phases=[Phase.generate])
@given(st.data())
def test_any_sheet(name, data):
    own = data.draw(st.sampled_from([None, *COURSES])) if name == "imp" else None
    names = st.sampled_from([*MODULES] if name == "mixed" else [name])
    chosen = data.draw(st.lists(names.flatmap(lambda n: exercises(n, own)), min_size=1, max_size=3))
    top = {"title": data.draw(st.sampled_from(TEXTS)), **({"course": own} if own else {})}
    assert_round_trip(loaded(*chosen, **top).unwrap())


LOOP = {"program": "while 0 < x do x := x - 1", "set": "x=3"}


@pytest.mark.parametrize("own", COURSES)
def test_each_course(own):
    loop = {
        **LOOP,
        "program": course(own)
        .unwrap()
        ._notation.term(MODULES["imp"].parse(LOOP["program"]).unwrap()),
    }
    example = {"program": "k := 8; skip", "set": "k=7"}
    assert_round_trip(loaded(loop, {**loop, "ask": "tree"}, example, course=own).unwrap())


def test_extensions_and_runs_that_do_not_finish():
    own = {"program": "loop 2 times x := x + 1", "with": [str(OWN / "times.py")]}
    sheet = loaded(
        own,
        {**own, "ask": "tree", "set": "x=1"},
        {"program": "try throw 3 catch e do print e"},
        {"program": "while true do skip"},
        {"program": "x := 1 / 0", "ask": "tree"},
        {"program": "x := 2; x := y + 1", "semantics": {"unbound": "stuck"}},
        {"program": "(λx. x x) (λx. x x)", "lang": "lam"},
        {"program": "(λx. y) ((λz. z) w)", "lang": "lam", "semantics": {"strategy": "value"}},
    )
    assert_round_trip(sheet.unwrap())


@needs("pdflatex")
@pytest.mark.parametrize("solutions", [False, True])
def test_the_latex_compiles_and_fits(tmp_path, solutions):
    long = {"program": "a := 1; while x > 0 do (a := a * x; x := x - 1)", "set": "x=6"}
    (macros := tmp_path / "macros.tex").write_text(r"\newcommand{\conf}[2]{\langle #1, #2\rangle}")
    sheet = loaded(
        {**long, "text": "\n\n".join(TEXTS), "name": "a_1 & b"},
        {**long, "ask": "tree", "course": "nielson"},
        {"program": "(λx. λy. x) (λz. z)", "lang": "lam", "ask": "tree"},
        title=TEXTS[0],
        macros=str(macros),
    ).unwrap()
    (tmp_path / "sheet.tex").write_text(sheet.handout("latex", solutions), "ascii")
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "sheet.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert done.returncode == 0 and "Overfull" not in done.stdout, done.stdout
