"""From a platform's export to its grade book: no student is dropped, or gets another's mark."""

import csv
import io
import json
import zipfile
from pathlib import Path

import pytest

from tests.assignments.sheets import placed, toml
from tests.helpers import ROOT

SHEET = toml(
    [
        {"name": "sum", "ask": "result", "program": "x := 1 + 2", "points": 2.5},
        {"name": "why", "ask": "text", "text": "Why?", "points": 3},
    ],
    title="Sheet 2",
)
RIGHT, WRONG, WHY = placed("x = 3", "sum"), placed("x = 4", "sum"), placed("Because.", "why")
EMPTY = placed("", "why")
MOODLE = {
    "Müller_11_assignsubmission_file/a.txt": RIGHT + EMPTY,
    "李_12_assignsubmission_file/one.txt": WRONG,
    "李_12_assignsubmission_file/two.txt": WHY,
    "None_13_assignsubmission_file/": "",
    "Scan_14_assignsubmission_file_a.pdf": "%PDF-1.5",
}
CANVAS = {
    "müller_LATE_11_901_a.txt": RIGHT + EMPTY,
    "李_12_902_one.txt": WRONG,
    "李_12_903_two.txt": WHY,
    "scan_14_904_a.pdf": "%PDF-1.5",
}
GRADESCOPE = {
    "assignment_1_export/submission_7/a.txt": RIGHT + EMPTY,
    "assignment_1_export/submission_7/.ipynb_checkpoints/a.txt": WRONG * 9,
    "assignment_1_export/submission_metadata.yml": (
        "submission_7:\n  :submitters:\n  - :name: Müller\n    :sid: '11'\n"
        "  - :name: 李\n    :sid: '12'\n"
    ),
}
WORKSHEET = (
    "Identifier,Full name,Grade,Last modified (grade)\r\nParticipant 12,李,,-\r\n"
    'Participant 11,"Müller",,-\r\nParticipant 14,Scan,1.00,-\r\nParticipant 15,Away,,-\r\n'
)


@pytest.fixture
def grade(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("sheet.toml").write_text(SHEET, "utf-8")

    def run(files, *flags, **written):
        with zipfile.ZipFile("class.zip", "w") as archive:
            for name, text in files.items():
                archive.writestr(name, text)
        for name, text in written.items():
            Path(f"{name}.csv").write_bytes(text if isinstance(text, bytes) else text.encode())
            flags += f"--{name}", f"{name}.csv"
        return cli("grade", "sheet.toml", "class.zip", *flags)

    return run


def rows(done):
    return [*csv.DictReader(io.StringIO(done.out))]


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        (MOODLE, {"11": "2.5", "12": "0", "13": "", "14": ""}),
        (CANVAS, {"11": "2.5", "12": "0", "14": ""}),
        (GRADESCOPE, {"11": "2.5", "12": "2.5"}),
    ],
)
def test_each_student_has_one_row(grade, files, expected):
    found = rows(grade(files, "--format", "csv"))
    assert sorted((row["id"], row["total"]) for row in found) == [*expected.items()]
    assert {row["student"].lower() for row in found} >= {"müller", "李"}
    assert all(row["error"] for row in found if not row["total"])


def test_several_files_are_one_hand_in_and_lateness_is_kept(grade):
    files = {own["id"]: own for own in json.loads(grade(CANVAS, "--format", "json").out)["files"]}
    assert files["12"]["read"] == ["one.txt", "two.txt"]
    assert [files[key]["late"] for key in ("11", "12")] == [True, False]


def reviewed(grade, points="1.5", separator=","):
    found = rows(grade(MOODLE, "--format", "review"))
    text = io.StringIO()
    writer = csv.DictWriter(text, [*found[0]], delimiter=separator)
    writer.writeheader()
    own = {"points": points, "comment": "Thin, but sound."}
    writer.writerows({**row, **own} if row["id"] == "12" else row for row in found)
    return text.getvalue()


def of_li(done):
    return next(row for row in rows(done) if row["id"] == "12")


@pytest.mark.parametrize(
    ("points", "separator", "encoding"),
    [
        ("1.5", ",", "utf-8"),
        ("1,5", ";", "utf-8-sig"),
        ("1,5", "\t", "utf-16"),
        ("1,5", ";", "cp1252"),
    ],
)
def test_marks_as_a_spreadsheet_saves_them(grade, points, separator, encoding):
    marks = reviewed(grade, points, separator).encode(encoding, "replace")
    row = of_li(grade(MOODLE, "--format", "csv", marks=marks))
    assert (row["why"], row["total"], row["review"]) == ("1.5", "1.5", "false")


def test_a_decision_outlives_a_new_answer_and_a_missing_one(grade):
    marks = reviewed(grade)
    changed = {**MOODLE, "李_12_assignsubmission_file/two.txt": placed("Since.", "why")}
    row = of_li(grade(changed, "--format", "csv", marks=marks))
    assert (row["why"], row["review"]) == ("1.5", "true")
    gone = {name: text for name, text in MOODLE.items() if "_12_" not in name}
    for files in changed, gone:
        assert of_li(grade(files, "--format", "review", marks=marks))["points"] == "1.5"


@pytest.mark.parametrize(
    ("marks", "cause"),
    [
        ("student,exercise,points\n李,why,4\n", "from 0 to 3"),
        ("student,exercise,points\n李,how,1\n", "no exercise `how`"),
        ("student,exercise,points\n李,why,1,5\n", "more cells"),
        ("student,exercise,points\n李,why,1\n李,why,2\n", "other points"),
        ("student,exercise,points,id\n李,why,1,11\n", "is not that of"),
        ("", "no column"),
    ],
)
def test_faulty_marks(grade, marks, cause):
    done = grade(MOODLE, marks=marks)
    assert (done.code, done.out) == (2, "") and cause in done.err


def test_a_marks_file_of_version_1(grade):
    marks = (ROOT / "tests" / "released" / "marks1.csv").read_bytes()
    row = of_li(grade(MOODLE, "--format", "csv", marks=marks))
    assert (row["total"], row["review"]) == ("1.5", "false")


def test_moodles_worksheet_changes_only_in_the_cells_that_are_sure(grade):
    done = grade(MOODLE, into=WORKSHEET)
    filled = WORKSHEET.replace('"Müller",', '"Müller",2.5')
    assert (done.code, done.out) == (0, filled)
    assert all(name in done.err for name in ("李", "Scan", "None", "Away"))
    marks = reviewed(grade)
    assert grade(MOODLE, into=WORKSHEET, marks=marks).out == filled.replace("李,", "李,1.5")


def test_the_grade_book_of_canvas_keeps_its_locale(grade):
    book = (
        "\ufeffStudent;ID;Section;Sheet 1 (8);Sheet 2 (9)\n    Points Possible;;;4,00;5,50\n"
        "Müller, M;11;A;3,00;\n李;12;A;;EX\n"
    )
    assert grade(CANVAS, into=book).out == book.replace("3,00;", "3,00;2,5")
    assert "not matched" in grade(MOODLE, into=book).err


@pytest.mark.parametrize(
    ("files", "name"),
    [(MOODLE, "李_12_assignsubmission_file_feedback.txt"), (CANVAS, "李_12_902_feedback.txt")],
)
def test_feedback_files(grade, files, name):
    grade(files, "--reports", "out")
    text = Path("out", name).read_text("utf-8")
    assert "sum: 0 of 2.5" in text and "provisional" in text and "ller" not in text


def test_a_zip_is_never_unpacked_by_its_own_paths(grade, tmp_path):
    grade({"../../a.txt": RIGHT, "/b.txt": WRONG}, "--reports", "out")
    assert {path.name for path in tmp_path.rglob("*.txt")} == {"a_feedback.txt", "b_feedback.txt"}


@pytest.mark.parametrize(
    ("sign", "separator", "total"), [("point", ",", "2.5"), ("comma", ";", "2,5")]
)
def test_csv_for_a_spreadsheet(grade, sign, separator, total):
    text = grade(MOODLE, "--format", "csv", "--excel", sign).out
    first = next(csv.DictReader(io.StringIO(text[1:]), delimiter=separator))
    assert (text[0], first["student"], first["total"]) == ("\ufeff", "Müller", total)


def test_gradescope_hears_of_a_review(grade):
    done = grade({"a.txt": RIGHT + WHY}, "--format", "gradescope", "--visibility", "hidden")
    results = json.loads(done.out)
    assert (results["visibility"], results["extra_data"]["review"]) == ("hidden", ["why"])
    assert "provisional" in results["tests"][1]["output"] and "why" in done.err


def test_a_comment_keeps_its_lines(grade):
    marks = 'student,exercise,points,comment\n李,why,1,"One.\r\nTwo."\n'
    assert of_li(grade(MOODLE, "--format", "review", marks=marks))["comment"] == "One.\nTwo."
