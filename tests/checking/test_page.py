"""The first stage: a file as a reader would see it."""

import json

import pytest

from imp_fp.checking.formulas.tokens import plain
from imp_fp.checking.marking import tokenizer
from imp_fp.checking.page import files
from imp_fp.checking.page.rows import TooMuch
from imp_fp.imp.language import imp


def page(text, macros=""):
    return files.read(files.opened(text), macros, tokenizer(imp(None)).arrows)


def seen(text):
    return [" ".join(plain(row.text).split()) for row in page(text).rows]


def shape(row):
    if not row.trees:
        return " ".join(plain(row.text).split())
    (tree,) = row.trees
    return shape(tree.below), [*map(shape, tree.above)], [*map(shape, tree.beside)]


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        (r"\def\a{1}{\def\a{2}\a}\a", "21"),
        (r"\def\a{1}{\gdef\a{2}}\a", "2"),
        (r"\def\a{1}\let\b\a\def\a{2}\b\a", "12"),
        (r"\let\old\to\renewcommand{\to}{\old x}\to", "→ x"),
        (r"\newcommand\a{1}\providecommand\a{2}\providecommand\b{3}\a\b", "13"),
        (r"\def\pair(#1,#2){#2#1}\pair(a,b)", "ba"),
        (r"\newcommand\a[2][x]{#1#2}\a{y}\a[z]{y}", "xyzy"),
        (r"\newif\ifa\atrue\ifa1\else2\fi\afalse\ifa3\else4\fi", "14"),
        (r"\iffalse\ifx ab1\else2\fi3\else4\fi", "4"),
        (r"\ifnum 2>1 a\else b\fi\ifdefined\nothing c\fi", "a"),
        (r"\def\a{\ifmmode m\else t\fi}\a$\a$", "t m"),
        (r"\newenvironment{mine}{(}{)}\begin{mine}x\end{mine}", "(x)"),
        (r"\DeclarePairedDelimiter\c\langle\rangle$\c*{x}\c[\big]{y}$", "⟨x⟩⟨y⟩"),
        (r"\relax $a \not\to b \not= c [\![d]\!]_\sigma \sigma_{12}'$", "a ↛ b ≠ c ⟦d⟧_σ σ₁₂'"),
        ("\\relax a % b \\to c", "a"),
    ],
)
def test_latex_is_read_as_tex_reads_it(text, shown):
    assert seen(text) == [shown]


@pytest.mark.parametrize(
    "text",
    [
        r"\[ \frac{a \to b}{c \to d} \]",
        r"\[ {a \to b \over c \to d} \]",
        r"\[ \infer{c \to d}{a \to b} \]",
        r"\usepackage{mathpartir} \[ \infer{a \to b}{c \to d} \]",
        r"\usepackage{mathpartir,proof} \[ \infer{c \to d}{a \to b} \]",
        r"\begin{prooftree} \hypo{a \to b} \infer1{c &\to d} \end{prooftree}",
        r"\AxiomC{$a \to b$} \UnaryInfC{$c \to d$} \DisplayProof",
        r"\[ \prooftree a \to b \justifies c \to d \endprooftree \]",
        "a → b\n-----\nc → d",
    ],
)
def test_each_way_to_draw_a_tree(text):
    assert [*map(shape, page(text).rows)] == [("c → d", ["a → b"], [])]


def test_markdown():
    text = "# One\n> 50% of `x -> y` is **bold** <!-- a → b -->\n```\n\\x. {x}\n```\n$\\\\{a\\\\}$"
    assert seen(text) == ["One", "50% of x -> y is bold", "\\x. {x}", "{a}"]
    assert [row.line for row in page(text).rows] == [1, 2, 4, 6]


def test_a_notebook_keeps_the_lines_of_its_file():
    cells = [
        {"cell_type": "code", "source": ["a → b"]},
        {"cell_type": "markdown", "source": ["c\n", "d"]},
    ]
    text = json.dumps({"cells": cells}, indent=1)
    lines = text.split("\n")
    assert [(row.text, lines[row.line - 1].strip()) for row in page(text).rows] == [
        ("c", '"c\\n",'),
        ("d", '"d"'),
    ]


def test_what_cannot_be_seen_is_listed():
    assert [line for line, _ in page("\\relax\n\\input{more}\n\\ifpdf x\\fi").unseen] == [2, 3]


@pytest.mark.parametrize(
    ("text", "name"),
    [("{\\rtf1 x}", "RTF"), ("<!DOCTYPE html><p>x", "HTML"), ("#set page(width: 5cm)", "Typst")],
)
def test_other_formats_are_named(text, name):
    with pytest.raises(TooMuch) as refusal:
        page(text)
    assert name in refusal.value.reason


@pytest.mark.parametrize(
    ("data", "name"), [(b"%PDF-1.5\n\x00", "PDF"), (b"PK\x03\x04..word/", "Word")]
)
def test_binary_formats_are_named(cli, data, name):
    assert name in cli("check", "-", stdin=data).err


def unseen(text):
    return [line for line, _ in page(text).unseen]


@pytest.mark.parametrize("mark", "\f\v\x1c\x1d")
def test_a_page_break_ends_a_row_and_is_no_line_of_the_file(mark):
    rows = page(f"a\n{mark}\n{mark}  b{mark}c{mark}\nd").rows
    assert [(row.line, row.indent, row.text) for row in rows] == [
        (1, 0, "a"), (3, 2, "b"), (3, 0, "c"), (4, 0, "d"),
    ]  # fmt: skip


def test_words_non_breaking_hyphen_is_a_hyphen():
    assert [row.text for row in page("b\x1ec \x1e> d").rows] == ["b-c -> d"]


@pytest.mark.parametrize("space", "\xa0\u1680\u2003\u202f\u3000\x1f")
def test_every_space_is_the_plain_one(space):
    assert [row.text for row in page(f"a{space}b{space}\n{space}\nc").rows] == ["a b", "c"]


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        *((rf"$a \{name}{{\to}} b$", "a ↛ b") for name in ("cancel", "xcancel", "bcancel", "sout")),
        (r"$a \cancel\Downarrow b$", "a ↛ b"),
        (r"$a \cancel{\to^*} b$", "a ↛ b"),
        (r"$a \cancel{=} b$", "a ≠ b"),
        (r"$a \to \cancel{3} 4$", "a → 4"),
        (r"\st{$a \to b$} c", "c"),
        (r"\xout{$a \to b$} c", "c"),
        (r"\usepackage{soul} $a \st{\to} b$", "a ↛ b"),
        ("a ~~->~~ b", "a ↛ b"),
        (r"a ~~$\to$~~ b", "a ↛ b"),
        ("~~a → b\n→ c~~ d", "d"),
        ("<s>a → b</s> <del>`c`</del> d", "d"),
        ("a →\u0336 b", "a ↛ b"),
        ("a -\u0336>\u0336 b", "a ↛ b"),
        ("a -\u0338> b", "a ↛ b"),
        ("a ⇓\u0338 b", "a ↛ b"),
        ("a \u0338→ b", "a ↛ b"),
        ("".join(c + "\u0336" for c in "a → b") + " c", "c"),
    ],
)
def test_what_is_struck_out_claims_nothing_and_is_listed(text, shown):
    assert (seen(text), set(unseen(text))) == ([shown], {1})


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("a ~~> b ~~> c", "a ~~> b ~~> c"),
        ("$a~~b~~c$", "a b c"),
        ("so ~~two words~~ a", "so a"),
        (r"\providecommand\st[1]{(#1)} \st{a}", "(a)"),
    ],
)
def test_no_formula_is_struck_out(text, shown):
    assert (seen(text), unseen(text)) == ([shown], [])


def proof(body):
    return rf"\begin{{prooftree}}{body}\end{{prooftree}}"


@pytest.mark.parametrize(
    ("body", "tree"),
    [
        (r" [separation=1em] \hypo{a \to b} \infer1{c \to d}", ("c → d", ["a → b"], [])),
        ("\n[center]\n" r"\hypo{a \to b} \infer1{c \to d}", ("c → d", ["a → b"], [])),
        (r" [x] \to b \justifies c \to d", ("c → d", ["[x] → b"], [])),
        (r"\hypo{a \to b} \infer1[r]{c} \infer[no rule]1{\to d}", ("c → d", ["a → b"], ["r"])),
        (r"\AXC{$a \to b$} \UIC{$c \to$} \noLine \UIC{$d$}", ("c → d", ["a → b"], [])),
        (r"\AXC{$(a,$} \noLine \UIC{$s) \to b$} \UIC{$c \to d$}", ("c → d", ["(a, s) → b"], [])),
        (
            r"\AXC{$a \to b$} \noLine \UIC{$e \to f$} \UIC{$c \to d$}",
            ("c → d", ["a → b", "e → f"], []),
        ),
        (
            r"\alwaysNoLine \AXC{$a \to b$} \UIC{$e \to f$} \singleLine \UIC{$c \to d$}",
            ("c → d", ["a → b", "e → f"], []),
        ),
        (r"\AXC{$D_1$} \noLine \UIC{$c \to d$}", ("c → d", ["D₁"], [])),
    ],
)
def test_options_are_no_premise_and_no_bar_is_no_inference(body, tree):
    assert [*map(shape, page(proof(body)).rows)] == [tree]


def test_work_in_a_code_cell_is_listed():
    sources = "def f(x) -> int: ...", "a → b"
    text = json.dumps({"cells": [{"cell_type": "code", "source": s} for s in sources]}, indent=1)
    assert [text.split("\n")[line - 1].strip() for line in unseen(text)] == [
        '"source": "a \\u2192 b"'
    ]


def test_our_own_marks_cannot_be_typed():
    assert seen("\\relax a\x04\x06 [U+0004]") == ["a [U+0004]"]


def test_a_bullet_that_may_stand_for_two_depths_is_listed():
    assert unseen("•\ta\no\tb\n§\tc\n•\td") == [4]
    assert unseen("•\ta\no\tb\n§\tc\no\td\n•\te") == []
    assert seen("o\tx") == ["o x"]
