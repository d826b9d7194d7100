"""The manual's sheet and hand-ins, from `handout` to each report of `grade`."""

import csv
import re

import pytest

from tests.cli.manual_keys import read_json
from tests.helpers import ROOT, needs
from tests.rendering.test_real_tools import pdflatex

FOLDER = ROOT / "docs" / "examples" / "assignment"
SHEET = FOLDER / "sheet.toml"
PLACE = re.compile(r"(?s)BEGIN ANSWER (\w+).*?END ANSWER")
HAND_INS = {
    "first.tex": ("latex", (10, 4, 6)),
    "second.md": ("markdown", (6.67, 2.67, 4)),
    "third.txt": ("text", (1.33, 1.33, 0)),
}
"""The format of the handout that each fills in; its total, and its points for each exercise."""


def filled_in(cli, name):
    """Today's handout, with that student's answers in its places, and any macros."""
    work = (FOLDER / "hand-ins" / name).read_text("utf-8")
    answers = {place[1]: place[0] for place in PLACE.finditer(work)}
    handout = cli("handout", SHEET, "--format", HAND_INS[name][0]).out
    text, places = PLACE.subn(lambda place: answers[place[1]], handout)
    assert places == 2
    macros = "".join(re.findall(r"\\newcommand.*\n", work))
    return text.replace("\\begin{document}", macros + "\\begin{document}")


def from_text(report):
    return [float(score) for score in re.findall(r"(?m)^.*: ([\d.]+) of \d+", report)]


def from_json(report):
    (file,) = read_json(report, "grade")["files"]
    assert file["max_score"] == 10
    return [file["score"], *(exercise["score"] for exercise in file["exercises"])]


def from_csv(report):
    (row,) = csv.DictReader(report.splitlines(), strict=True)
    assert [*row] == ["file", "total", "double", "countdown", "review", "error"]
    return [float(row[key]) if row[key] else None for key in ("total", "double", "countdown")]


def from_gradescope(report):
    results = read_json(report, "gradescope")
    assert [(t["name"], t["max_score"]) for t in results["tests"]] == [
        ("double", 4), ("countdown", 6),
    ]  # fmt: skip
    return [results["score"], *(test["score"] for test in results["tests"])]


READERS = {"text": from_text, "json": from_json, "csv": from_csv, "gradescope": from_gradescope}


def reports(cli, work, code=0):
    done = {form: cli("grade", SHEET, "-", "--format", form, stdin=work) for form in READERS}
    assert {report.code for report in done.values()} == {code}
    return {form: READERS[form](report.out) for form, report in done.items()}


@pytest.mark.parametrize("name", HAND_INS)
def test_each_report_has_the_same_points(cli, name):
    assert reports(cli, filled_in(cli, name)) == {key: [*HAND_INS[name][1]] for key in READERS}


@pytest.mark.parametrize("format", ["latex", "markdown", "text"])
def test_the_solutions_get_all_points_and_a_blank_sheet_none(cli, format):
    for flags, points in (["--solutions"], [10, 4, 6]), ([], [0, 0, 0]):
        handout = cli("handout", SHEET, "--format", format, *flags).out
        assert reports(cli, handout) == dict.fromkeys(READERS, points)


def test_a_file_that_cannot_be_read_is_in_each_report(cli):
    assert reports(cli, b"%PDF-1.5\n\x00\xff\x00", code=2) == {
        "text": [],
        "json": [None],
        "csv": [None, None, None],
        "gradescope": [0, 0, 0],
    }


def test_the_whole_class_in_one_grade_book(cli):
    files = [*(FOLDER / "hand-ins" / name for name in HAND_INS), FOLDER / "absent.txt"]
    book = read_json(cli("grade", SHEET, *files, "--format", "json").out, "grade")["files"]
    rows = [*csv.DictReader(cli("grade", SHEET, *files, "--format", "csv").out.splitlines())]
    assert [file["file"] for file in book] == [row["file"] for row in rows] == [*map(str, files)]
    assert [file["score"] for file in book] == [10, 6.67, 1.33, None]
    assert [row["total"] for row in rows] == ["10", "6.67", "1.33", ""]
    assert [row["review"] for row in rows] == ["false", "false", "true", "true"]


@needs("pdflatex")
def test_the_latex_hand_in_compiles(cli, tmp_path):
    pdflatex(filled_in(cli, "first.tex"), tmp_path)
    assert (tmp_path / "out.pdf").is_file()
