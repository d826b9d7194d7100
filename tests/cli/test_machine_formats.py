"""What each command writes for machines, for each outcome, read by parsers that are not ours."""

import csv
import io
import json
import re
import subprocess
import sys
from html.parser import HTMLParser
from xml.etree import ElementTree

import pytest

from imp_fp.cli.main import command
from imp_fp.rendering.kinds import FORMATS
from tests.cli.manual_keys import read_json
from tests.helpers import COURSES, EXAMPLES, OWN, ROOT, needs
from tests.rendering.test_real_tools import pdflatex

if sys.version_info >= (3, 11):
    import tomllib
else:
    import tomli as tomllib

RUNS = {
    "no step": ("Done", ["-e", "skip"]),
    "done": ("Done", ["-e", "größe := 1; print größe"]),
    "aborted": ("Aborted", ["-e", "x := 1 / 0"]),
    "stuck at once": ("Stuck", ["-e", "x := y", "--unbound", "stuck"]),
    "stuck later": ("Stuck", ["-e", "skip; x := y", "--unbound", "stuck"]),
    "diverges": ("Diverges", ["-e", "while true do skip"]),
    "out of fuel": ("OutOfFuel", ["-e", "while true do x := x + 1"]),
    "a value": ("Done", ["-e", "1 < 2", "--expression"]),
    "a bare store": ("Done", ["-e", "x := 1", "--course", "nielson"]),
    "own parts": ("Done", ["-e", "a[1] := 5", "--with", OWN / "arrays.py"]),
    "lam": ("Done", ["--lang", "lam", "-e", r"(\x. x) y"]),
    "btl, stuck": ("Stuck", ["--lang", "btl", "-e", "succ true"]),
}
VIEWS = {
    "trace": ["trace", "--fuel", "12"],
    "explore": ["explore", "--limit", "12"],
    "derive": ["derive", "--fuel", "12"],
    "derive --star": ["derive", "--star", "--fuel", "12"],
    "derive --big": ["derive", "--big", "--fuel", "12"],
}
KINDS = {"trace": "trace", "explore": "graph", "derive": "derivation"}
JSON = "--format", "json"
each_run = pytest.mark.parametrize(("outcome", "program"), RUNS.values(), ids=RUNS)


def test_no_format_is_left_out_of_these_tests():
    """`grade` and `handout` are in test_grade_books.py. Text and outlines are for people."""
    offered = {
        name: {*parameter.type.choices} - {"text", "outline", "markdown"}
        for name, subcommand in command.commands.items()
        for parameter in subcommand.params
        if parameter.name == "format"
    }
    assert offered == {
        **{key: {"json"} for key in ["run", "equiv", "compare", "laws"]},
        "trace": {"json", "latex", "html"},
        "rules": {"json", "latex", "html", "rules"},  # tests/rules/test_built_in.py reads the last
        "derive": {"json", "latex", "html", "dot", "svg"},
        "explore": {"json", "latex", "dot", "svg"},
        "check": {"json", "csv"},
        "grade": {"json", "csv", "gradescope", "review"},
        "handout": {"latex"},
    }


@each_run
def test_run_as_json(cli, outcome, program):
    for big in [], ["--big"]:
        done = cli("run", *program, *big, "--fuel", "2000", *JSON)
        assert read_json(done.out, "run")["outcome"] == outcome
        assert done.code == (outcome != "Done")
    if "--lang" not in program:
        done = cli("run", *program, "--compare", "--fuel", "2000", *JSON)
        assert outcome in [row["outcome"] for row in read_json(done.out, "run --compare")]


@each_run
@pytest.mark.parametrize("ascii", [[], ["--ascii"]], ids=["unicode", "ascii"])
def test_each_view_as_json(cli, outcome, program, ascii):
    printed = {name: cli(*view, *program, *ascii, *JSON).out for name, view in VIEWS.items()}
    assert not ascii or all(map(str.isascii, printed.values()))
    data = {name: read_json(text, VIEWS[name][0]) for name, text in printed.items()}
    trace, graph = data["trace"], data["explore"]
    assert trace["outcome"] == outcome
    assert len(trace["trace"]) - 1 == trace["steps"] == len(data["derive"])
    ends = [end["outcome"] for end in graph["outcomes"]]
    assert ends == ([] if outcome in ("Diverges", "OutOfFuel") else [outcome])
    assert bool(graph["cycle"]) == (outcome == "Diverges")
    assert graph["complete"] == (outcome != "OutOfFuel")
    assert data["derive --star"]["conclusion"]
    assert (data["derive --big"] is None) == (outcome not in ("Done", "Aborted"))


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.name)
def test_each_example_as_json(cli, path):
    for view in ["run"], ["derive", "--step", "1"], *VIEWS.values():
        done = cli(*view, path, *JSON)
        assert read_json(done.out, view[0]) or done.code == 1


def test_a_result_has_its_names(cli):
    done = cli("run", "--lang", "lam", "-e", "one = λf x. f x\n(λy. y) one", *JSON)
    assert read_json(done.out, "run")["names"] == ["one", "1"]


def test_several_terms_are_one_list_whatever_becomes_of_each(cli):
    terms = "--lang", "lam", "-e", r"(\x. x) y; y; (\x. x x) (\x. x x)"
    for view in ["run"], *VIEWS.values():
        assert len(read_json(cli(*view, *terms, *JSON).out, view[0])) == 3
    done = cli("derive", "--step", "1", *terms, *JSON)
    assert [tree and tree["rule"] for tree in read_json(done.out, "derive")] == [
        "Beta", None, "Beta",
    ]  # fmt: skip
    assert done.code == 2 and "there is no step 1" in done.err
    refused = cli("derive", "--proofs", "ebproof", *terms, *JSON)
    assert (refused.code, refused.out) == (2, "")


def test_output_past_a_limit_is_null(cli, monkeypatch):
    monkeypatch.setattr("imp_fp.rendering.limits.MAX_OUTPUT", 50)
    for view in VIEWS.values():
        done = cli(*view, "-e", "x := 1", *JSON)
        assert (done.code, json.loads(done.out)) == (1, None) and "limit" in done.err


@pytest.mark.parametrize("language", ["imp", "arith", "btl", "bipl", "bfpl", "lam"])
def test_rules_as_json(cli, language):
    for flags in [], ["--big"], ["--contextual"]:
        arguments = "rules", "--lang", language, *flags, *JSON
        rules = read_json(cli(*arguments).out, "rules")["rules"]
        places = read_json(cli(*arguments, "--where").out, "rules --where")
        assert {place["rule"] for place in places} == {rule["rule"] for rule in rules} != set()


@pytest.mark.parametrize(
    ("left", "right", "outcomes"),
    [
        ("skip", "skip; skip", None),
        ("x := 1", "x := 1 / 0", ["Aborted"]),
        ("x := 1", "x := y", ["Stuck"]),
        ("x := 1", "while true do skip", ["Diverges"]),
        ("x := 1", "x := 1 □ x := 2", ["Done", "Done"]),
    ],
)
def test_equiv_as_json(cli, left, right, outcomes):
    data = read_json(cli("equiv", left, right, "--unbound", "stuck", *JSON).out, "equiv")
    assert data["different"] == bool(outcomes)
    assert (data["right"] and [end["outcome"] for end in data["right"]["outcomes"]]) == outcomes


def test_laws_as_json(cli):
    done = cli("laws", "--with", OWN / "wrong_repeat.py", "--examples", "20", *JSON)
    laws = read_json(done.out, "laws")["laws"]
    assert {(law["ok"], law["program"] is None) for law in laws} == {(True, True), (False, False)}


def test_check_says_the_same_in_json_and_in_csv(cli, tmp_path):
    works = {
        "right": "<x := 1, {}> -> <skip, {x=1}>",
        "wrong, and a comma": "<x := 1, {}> -> <skip, {x=2}>",
        "another style": (ROOT / "docs/examples/class/third.txt").read_text("utf-8"),
        "not checked": "<x := 1, {}> -> <skip, {x=1}>\nSo the last store is {x -> 3}.",
        "only words": "I ran out of time.",
        "empty": "",
    }
    for name, work in works.items():
        (tmp_path / name).write_text(work, "utf-8")
    arguments = "check", *(tmp_path / name for name in (*works, "absent"))
    files = read_json(cli(*arguments, *JSON).out, "check")["files"]
    assert not [key for key in files[0] if not any(file[key] for file in files)]
    header, *rows = csv.reader(cli(*arguments, "--format", "csv").out.splitlines(), strict=True)
    page = (ROOT / "docs" / "checking.md").read_text("utf-8")
    assert header == re.findall("`(.*?)`", re.search(r"(?s)the\s+columns(.*?)\.", page)[1])
    for cells, file in zip(rows, files, strict=True):
        row = dict(zip(header, cells, strict=True))
        assert (row["file"], json.loads(row["ok"])) == (file["file"], file["ok"])
        assert row["error"] == (file["error"] or "")
        assert int(row["findings"] or 0) == len(file["findings"])
        assert int(row["unchecked"] or 0) == len(file["unchecked"])
        assert row["message"] == "".join(first["message"] for first in file["findings"][:1])


def pages(cli, format, *flags):
    """Of every view of every run. Only a big step that has no tree gives none."""
    for outcome, program in RUNS.values():
        for name, view in VIEWS.items():
            if format in FORMATS[KINDS[view[0]]]:
                page = cli(*view, *program, "--format", format, *flags).out
                assert bool(page) == (name != "derive --big" or outcome in ("Done", "Aborted"))
                yield from [page] if page else []
    if format in FORMATS["rule sheet"]:
        yield cli("rules", "--lang", "btl", "--format", format, *flags).out


@needs("pdflatex")
def test_latex_has_a_page_for_each_outcome(cli, tmp_path):
    """The documents share one preamble, so one run sets them all. TeX stops at an empty one."""
    split = [page.split("\\begin{document}") for page in pages(cli, "latex", "--standalone")]
    bodies = [body.removesuffix("\\end{document}\n") for _, body in split]
    (preamble,) = {preamble for preamble, _ in split}
    ends_a_page = r"\par\ifdim\pagetotal=0pt \errmessage{an empty page}\fi\clearpage"
    whole = "".join(body + ends_a_page for body in bodies)
    pdflatex(rf"{preamble}\begin{{document}}{whole}\end{{document}}", tmp_path)
    written = re.search(r"\((\d+) pages", (tmp_path / "out.log").read_text("latin-1"))
    assert int(written[1]) >= len(bodies)


@needs("dot")
def test_graphviz_reads_each_outcome(cli):
    graphs = [*pages(cli, "dot")]
    done = subprocess.run(["dot", "-Tsvg"], input="".join(graphs).encode(), capture_output=True)
    assert (done.returncode, done.stderr) == (0, b"")
    pictures = done.stdout.decode().split("<?xml")[1:]
    assert len(pictures) == len(graphs)
    assert all(ElementTree.fromstring(f"<?xml{svg}").findall(".//{*}text") for svg in pictures)


@needs("dot")
@pytest.mark.parametrize("view", ["derive", "explore"])
def test_svg_is_xml_in_ascii_too(cli, view):
    for program, says in ("größe := 1", "größe"), ("skip", "s"):
        picture = cli(view, "-e", program, "--format", "svg", "--ascii").out
        assert says in "".join(ElementTree.fromstring(picture.encode("ascii")).itertext())


class Page(HTMLParser):
    """Each tag is closed in its turn. `shown` is the text of the trees and tables."""

    def __init__(self, html):
        super().__init__()
        self.open, self.shown = [], ""
        self.feed(html)
        self.close()

    def handle_starttag(self, tag, attributes):
        self.open += [tag] * (tag != "meta")

    def handle_endtag(self, tag):
        assert self.open.pop() == tag

    def handle_data(self, data):
        self.shown += data.strip() * ("div" in self.open)


def test_html_is_whole_for_each_outcome(cli):
    for page in map(Page, pages(cli, "html")):
        assert page.shown and not page.open


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
def test_a_course_is_the_same_toml_in_any_locale(cli, encoding, tmp_path, monkeypatch):
    own = tmp_path / "mine.toml"
    own.write_text("version = 1\ntitle = 'Hüttel: ⇒ and 𝒜'\n", "utf-8")
    ours = {name: ROOT / "imp_fp" / "courses" / f"{name}.toml" for name in COURSES}
    for name, file in {**ours, own: own}.items():
        monkeypatch.setattr("sys.stdout", out := io.TextIOWrapper(io.BytesIO(), encoding))
        assert cli("courses", name).code == 0
        printed, stored = out.buffer.getvalue().decode("utf-8"), file.read_text("utf-8")
        assert tomllib.loads(printed) == tomllib.loads(stored)
