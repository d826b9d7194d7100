"""Sheets and hand-ins as people type, paste and save them."""

import json

import pytest

from imp_fp import assignment, course
from tests.assignments.sheets import FORMATS, loaded, placed, points, toml

HEAD = toml([{"program": "a := 1"}])
SHEET = loaded({"program": "a := 1; skip"}).unwrap()
RUN = "⟨a := 1; skip, {}⟩\n→ ⟨skip; skip, {a ↦ 1}⟩\n→ ⟨skip, {a ↦ 1}⟩"


@pytest.fixture
def saved(tmp_path):
    def save(text, name="sheet.toml"):
        (tmp_path / name).write_text(text, "utf-8")
        return tmp_path / name

    return save


@pytest.mark.parametrize("word", ["times", "neg", "to", "frac", "rangle", "ne", "textbf"])
@pytest.mark.parametrize("quotes", ['"', '"""'])
def test_an_escape_that_spells_a_command_is_warned_of(cli, saved, word, quotes):
    sheet = saved(f"{HEAD}text = {quotes}so $\\{word} x${quotes}\n")
    for done in cli("handout", sheet), cli("grade", sheet, saved("", "empty.txt")):
        assert done.code == 0 and "warning" not in done.out
        assert f":7:{12 + len(quotes)}: warning: in double quotes, `\\{word}`" in done.err
        assert "single quotes" in done.err
    with pytest.warns(UserWarning, match="single quotes"):
        assignment(sheet).unwrap()


@pytest.mark.parametrize(
    "value", [r"'\times'", r"'''it's \neg'''", r'"\\times"', r'"one\ntwo\tthree"', r'"a" # "\to"']
)
def test_an_escape_that_is_meant_is_not(cli, saved, value):
    assert cli("handout", saved(f"{HEAD}text = {value}\n")).err == ""


@pytest.mark.parametrize(
    "line",
    [
        r'title = "\frac12"', r'title = "\neg"', r'macros = "tex\ne.tex"', r'course = "a\b.toml"',
        r'title = "\underline"', r'title = "\sigma"', r'macros = ["a\fact.tex"]',
    ],
)  # fmt: skip
def test_a_refused_escape_names_the_cure(saved, line):
    error = assignment(saved(f"{line}\n{HEAD}")).failure()
    assert error.line == 1 and "single quotes" in error.hint


@pytest.mark.parametrize("line", [r'file = "progs\fact.imp"', 'program = "skip"\ntext = "\\beta"'])
def test_so_it_does_in_an_exercise(saved, line):
    text = HEAD.replace('program = "a := 1"', line)
    assert "single quotes" in assignment(saved(text)).failure().hint


@pytest.mark.parametrize("line", [r'step = "\to"', r'step = {c = "\rightarrow"}', r'empty = "\nu"'])
def test_and_in_a_course(saved, line):
    assert "single quotes" in course(saved(f"version = 1\n[notation]\n{line}\n")).failure().hint


@pytest.mark.parametrize("title", ["Sheet\xa03", "a\u202f: b", "👩\u200d💻 3", "می\u200cشود"])
def test_a_title_keeps_its_spaces_and_joiners(saved, title):
    sheet = loaded({"program": "a := 1", "text": title}, title=title).unwrap()
    assert sheet.title == sheet.exercises[0].text == title
    assert title in sheet.handout() and "U+200" not in sheet.handout("latex")
    for format in FORMATS:
        assert points(sheet, sheet.handout(format, solutions=True)) == [(1, False)]
    assert course(saved(f'version = 1\ntitle = "{title}"\n')).unwrap().title == title


@pytest.mark.parametrize("quotes", ['"""', "'''"])
@pytest.mark.parametrize("rest", ["", "[[exercise]]\ntext = {0}more{0}\n"])
def test_a_string_that_is_never_closed_is_told_at_its_start(saved, quotes, rest):
    error = assignment(saved(f"{HEAD}text = {quotes}a\nb\n{rest.format(quotes)}")).failure()
    assert (error.line, error.column) == (7, 8) and "never closed" in error.message


@pytest.mark.parametrize("arrow", ["\x1b[1;31m→\x1b[0m", "\x1b[m\x1b[K→\x1b(B", "\f→", "\f\n→"])
def test_colours_and_page_breaks_cost_nothing(cli, saved, arrow):
    text = placed(RUN.replace("→", arrow))
    assert points(SHEET, text) == [(1, False)]
    sheet = saved(toml([{"program": "a := 1; skip"}]))
    assert "1 of 1" in cli("grade", sheet, saved(text, "work.txt")).out


def notebook(*cells, **options):
    own = [{"cell_type": kind, "source": text.splitlines(True)} for kind, text in cells]
    return json.dumps({"cells": own}, **options)


@pytest.mark.parametrize("indent", [None, 1])
@pytest.mark.parametrize("kind", ["code", "raw"])
def test_an_answer_in_any_cell_counts(kind, indent):
    def graded(*cells):
        return points(SHEET, notebook(("code", "import this"), *cells, indent=indent))

    begin, end = ("markdown", "<!-- BEGIN ANSWER e1 -->"), ("markdown", "<!-- END ANSWER -->")
    assert graded((kind, RUN)) == graded((kind, placed(RUN))) == [(1, False)]
    assert graded(begin, (kind, RUN), end) == [(1, False)]
    assert graded(begin, end, (kind, RUN)) == graded(begin, (kind, "no idea"), end) == [(0, True)]
    for quoted in f'answer = """{RUN}"""', "# " + RUN.replace("\n", "\n# "):
        assert graded((kind, quoted))[0] in [(1, False), (1, True), (0, True)]


@pytest.mark.parametrize(
    "bullets",
    [
        ("•\t", "    o\t", "        o\t"), ("•\t", "o\t", "§\t"), ("\uf0b7\t", "o\t", "\uf0a7\t"),
        ("● ", "  ○ ", "    ■ "), ("•\t", "\to\t", "\t\t▪\t"), ("1.\t", "  a.\t", "    i.\t"),
        ("-\t", "  -\t", "    -\t"), ("• ", "  o ", "    o "),
    ],
)  # fmt: skip
def test_a_list_from_a_word_processor_keeps_its_depths(bullets):
    exercise = {"program": "skip; skip; skip", "ask": "tree"}
    items = (0, "skip; skip; skip"), (1, "skip"), (1, "skip; skip"), (2, "skip"), (2, "skip")
    text = "\n".join(f"{bullets[depth]}⟨{c}, {{}}⟩ ⇓ {{}}" for depth, c in items)
    assert points(loaded(exercise).unwrap(), placed(text)) == [(1, False)]
