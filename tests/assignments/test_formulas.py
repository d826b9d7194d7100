"""`$…$` in a title or a text is typeset where that is safe, and is otherwise printed as typed."""

import random
import subprocess

import pytest

from imp_fp.assignments import mathematics
from tests.assignments.sheets import loaded, points, unmarked
from tests.helpers import needs
from tests.assignments.test_round_trip import assert_round_trip

STEP = r"$\langle S, s\rangle \to s$"
TYPESET = [
    STEP,
    r"$\sigma_1' \to^* \sigma[x \mapsto \frac{1}{2}]$",
    r"$\mathcal{A}(a) \to_\beta \{x\}^{n+1}_\mathit{sos}$",
    r"$\text{if } x < 1$",
    r"$ a \le b $",
]
LITERAL = [
    "$5 and $6", "5$ or 6$", "5 $ or 6 $", "$$x$$", "$x", r"$\input{x}$", r"$\def\a{\a}\a$",
    "${x$", "$x}$", "$}x{$", "$x^$", "$x^a^b$", "$x_a_b$", "$x^a'$", r"$\frac{1}$", "$a & b$",
    "$a % b$", "$#1$", r"$a \\ b$", "$^^5cinput$", r"$\text{a_b}$", r"$\left($", "$a\n\nb$",
    "$<!-- x$", r"$\tox$",
]  # fmt: skip


def sheet(text, title="Sheet"):
    return loaded({"program": "x := 1", "text": text}, title=title).unwrap()


@pytest.mark.parametrize("formula", TYPESET)
@pytest.mark.parametrize("format", ["latex", "markdown", "text"])
def test_a_formula_is_kept(formula, format):
    assert sheet(f"Show {formula}.", f"On {formula}").handout(format).count(formula) == 2


@pytest.mark.parametrize("text", LITERAL)
@pytest.mark.parametrize("format", ["latex", "markdown"])
def test_anything_else_is_no_markup(text, format):
    assert sheet(text).handout(format).count(r"\$") == text.count("$")


def test_no_line_of_markdown_ends_within_a_formula():
    assert "$a + b + c + d$" in sheet("word " * 17 + "$a + b + c + d$").handout("markdown")


def test_the_formulas_of_a_handout_are_no_answer():
    assert_round_trip(sheet(r"As in $\langle x := 1, \{\}\rangle \to \{x \mapsto 2\}$.", STEP))


@pytest.mark.parametrize(
    ("format", "older"),
    [
        ("latex", r"\$\textbackslash{}langle S, s\textbackslash{}rangle \textbackslash{}to s\$"),
        ("markdown", r"\$\\langle S, s\\rangle \\to s\$"),
    ],
)
def test_a_handout_that_printed_the_dollars_is_still_no_answer(format, older):
    own = sheet(STEP, STEP)
    assert points(own, unmarked(own.handout(format).replace(STEP, older))) == [(0, False)]


@needs("pdflatex")
def test_whatever_is_typeset_compiles(tmp_path):
    signs = [
        *"xy1_^_^''{}+(<~σ→…é⟦ ", "{x}", "{}", r"\frac", r"\mathit", r"\bar", r"\sqrt", r"\to ",
        r"\beta ", r"\text{a}", r"\dots ", r"\,", r"\not", r"\llbracket ", r"\xrightarrow", "[",
        r"\mathbb", r"\operatorname", r"\overset", r"\mathrel", r"\underline", r"\sum ", r"\bmod ",
    ]  # fmt: skip
    rng = random.Random(0)
    formulas = ["".join(rng.choices(signs, k=rng.randint(1, 7))) for _ in range(6000)]
    formulas += [rf"a \{name} b" for name in mathematics._SYMBOLS.split()]
    formulas += [rf"a_\{name}" for name in mathematics._SYMBOLS.split()]
    text = "\n\n".join([*TYPESET, *LITERAL, *(f"${formula}$" for formula in formulas)])
    (tmp_path / "sheet.tex").write_text(sheet(text, " ".join(TYPESET)).handout("latex"), "utf-8")
    command = "pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-draftmode", "sheet.tex"
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, timeout=120, check=False)
    assert done.returncode == 0, done.stdout[-600:]
