"""The site's files, and the answers that the page gets, with no browser."""

import json
import re
import zipfile
from html import unescape

import pytest

from imp_fp.playground.examples import EXAMPLES
from imp_fp.playground.views import VIEWS, answer
from tests.helpers import OWN, ROOT


def asked(**fields):
    return json.loads(answer(json.dumps(fields)))


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_example_has_every_view(name):
    for view in VIEWS:
        assert asked(**{**EXAMPLES[name], "view": view}).get("html"), view


def test_the_stepper_offers_each_successor():
    race = {"program": "x := 1 || x := 2", "view": "steps"}
    assert asked(**race)["html"].count("data-choice") == 2
    ends = [asked(**race, path=path)["html"].partition('"now"')[2] for path in ("0.1", "1.0")]
    assert "x ↦ 2" in ends[0] and "x ↦ 1" in ends[1]
    assert "step 2" in asked(**race, path="0.7")["error"]


@pytest.mark.parametrize(
    ("fields", "says"),
    [
        ({"program": "x := "}, "^"),
        ({"course": "/etc/course.toml"}, "nielson"),
        ({"lang": "os"}, "bfpl"),
        ({"lang": "btl", "style": "terminal"}, "no value"),
        ({"set": "x=y"}, "first store"),
        ({"set": "x=3", "program": "a", "rules": "e ::= a\nsmall step e -> e"}, "empty it"),
        ({"program": "skip;" * 1500}, "1,000 levels"),
        ({"program": " " * 20_001}, "20,000"),
    ],
)
def test_errors(fields, says):
    assert says in asked(**fields)["error"]


def test_a_link_loads_no_extension(tmp_path):
    (tmp_path / "mine.py").write_text(f"open({str(tmp_path / 'ran')!r}, 'w')")
    assert asked(**dict.fromkeys(["with", "with_"], str(tmp_path / "mine.py")))["html"]
    assert not (tmp_path / "ran").exists()


def test_a_build_replaces_only_a_build(cli, tmp_path):
    site = tmp_path / "site"
    assert [cli("playground", "--build", site).code for _ in range(2)] == [0, 0]
    names = zipfile.ZipFile(site / "library.zip").namelist()
    assert sum("LICEN" in name for name in names) >= 4 and "imp_fp/courses/sf.toml" in names
    (site / "notes.txt").write_text("mine")
    done = cli("playground", "--build", site)
    assert done.code == 2 and "notes.txt" in done.err and (site / "index.html").exists()
    (tmp_path / "other").mkdir()
    (tmp_path / "other" / "index.html").write_text("mine")
    assert cli("playground", "--build", tmp_path / "other").code == 2
    assert (tmp_path / "other" / "index.html").read_text() == "mine"


def test_missing_packages_are_named(cli, tmp_path):
    done = cli("playground", "--build", tmp_path / "site", "--vendor", tmp_path)
    assert done.code == 2 and cli("playground", "--packages").out.split()[0] in done.err
    assert not (tmp_path / "site").exists()


@pytest.mark.parametrize("view", ["result", "steps", "tree", "graph"])
def test_an_exercise_has_no_view_that_solves_it(view):
    shown = asked(program="x := 6 * 7", view=view, exercise="1", question="Is <b> so?")
    assert "42" not in json.dumps(shown) and "Is &lt;b&gt; so?" in shown["question"]


def test_a_site_holds_an_extension_with_the_neighbours_that_it_imports(cli, tmp_path, monkeypatch):
    (tmp_path / "mine.py").write_text("from beside_mine import EXTENSION")
    (tmp_path / "beside_mine.py").write_bytes((OWN / "times.py").read_bytes())
    (tmp_path / "answers.py").write_text("")
    assert cli("playground", "--build", tmp_path / "site", "--with", tmp_path / "mine.py").code == 0
    archive = zipfile.ZipFile(tmp_path / "site" / "library.zip")
    own = [name for name in archive.namelist() if name.startswith("own/")]
    assert own == ["own/mine/beside_mine.py", "own/mine/mine.py"]
    archive.extractall(tmp_path / "browser", own)
    monkeypatch.chdir(tmp_path / "browser")
    offered = json.dumps(json.loads((tmp_path / "site" / "site.json").read_text())["own"])

    def shown(**fields):
        return json.loads(answer(json.dumps({"program": "loop 2 times skip", **fields}), offered))

    assert "TimesT" in shown()["html"] and "error" in shown(**{"with": "none"})
    assert "can have mine, none" in shown(**{"with": "own/mine/beside_mine.py"})["error"]


@pytest.mark.parametrize(
    ("flag", "name", "text", "says"),
    [
        ("--course", "mine.toml", "version = 1\n[nonsense]", "mine.toml:2"),
        ("--with", "mine.py", "1 / 0", "mine.py:1"),
        ("--with", "mine.py", "import click\n" + (OWN / "times.py").read_text("utf-8"), "click"),
        ("--with", "times.py", (OWN / "increment.py").read_text("utf-8"), "taken"),
    ],
    ids=["course", "raises", "package", "name"],
)
def test_what_would_not_load_in_a_browser_is_refused(cli, tmp_path, flag, name, text, says):
    (tmp_path / name).write_text(text, "utf-8")
    flags = "--with", OWN / "times.py" if name == "times.py" else "print", flag, tmp_path / name
    done = cli("playground", "--build", tmp_path / "site", *flags)
    assert done.code == 2 and says in done.err and not (tmp_path / "site").exists()


def test_a_link_may_require_several_things():
    fields = {
        "program": "x := 1 + 2",
        "view": "check",
        "work": "<x := 1 + 2, {}> ->* <skip, {x = 3}>",
    }
    assert "Right" in asked(**fields)["html"]
    assert "skipped" in asked(**fields, require="every-step,rule-names")["html"]


REPEAT = ROOT / "docs" / "examples" / "rules" / "repeat.rules"


@pytest.mark.parametrize("view", VIEWS)
def test_every_view_runs_the_rules_of_the_editor(view):
    fields = {"program": "repeat x := x + 1 until x > 1", "set": "x=1", "view": view}
    assert asked(**fields, rules=REPEAT.read_text("utf-8"))["html"]
    assert asked(**fields, rules="e ::= a\n\nwhat?")["lines"].keys() == {"rules"}


def test_the_editor_reads_no_file():
    assert "extends" in asked(rules=f"extends {REPEAT}", program="skip")["error"]


@pytest.mark.parametrize(
    ("fields", "rule", "shows"),
    [
        ({"program": "x := 1 + 2"}, "AssignA", "= 1 + 2"),
        ({"program": "x := 4; skip", "course": "nielson"}, "[asssos]", "n = 4"),
        ({"lang": "btl", "program": "if true then 0 else 1"}, "if2", "= succ"),
    ],
)
def test_a_rule_with_the_values_of_a_step(fields, rule, shows):
    html = asked(**fields, ask="rule", rule=rule, choice="0")["html"]
    assert 'class="rule"' in html and shows in html.partition('class="letters"')[2]


def test_rules_to_write_are_hidden_and_a_slip_gets_a_counterexample():
    fields = {"rules": REPEAT.read_text("utf-8"), "write": "RepeatT, RepeatF", "exercise": "1"}
    shown = asked(**fields, view="rules")["html"]
    assert "while" in shown and "Repeat" not in shown
    rule = "<repeat S until b, s> -> s'  if <{}while not b do S, s> -> s'"
    assert ">Right<" in asked(**fields, work=rule.format("S; "))["html"]
    assert "it should give" in asked(**fields, work=rule.format(""))["html"]


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_samples_are_right_work(name):
    fields = {**EXAMPLES[name], "view": "check", "work": ""}
    samples = re.findall(r'(?s)<pre class="sample">(.*?)</pre>', asked(**fields)["html"])
    assert len(samples) == 2
    for sample in samples:
        assert ">Right<" in asked(**{**fields, "program": "", "work": unescape(sample)})["html"]


@pytest.mark.parametrize(
    ("fields", "says", "never"),
    [
        ({"program": "x := 1 || x := 2"}, "one of 2 outcomes", "`"),
        ({"program": "while true do x := x + 1", "view": "graph"}, "no end", "0 outcomes"),
        ({"program": "while true do skip", "view": "tree"}, "diverges", "It is"),
        (
            {"view": "check", "work": "<x := 1, {}> -> <skip, {x \\mapsto 1}>"},
            ">Right<",
            "finding<",
        ),
        (
            {"view": "check", "work": "1. <1, {}> => 1\n2. <x := 1, {}> => {x = 1}"},
            "is a big step",
            "wrong",
        ),
        (
            {
                "view": "check",
                "work": "<x := 1, {}> -> <skip, {x = 1}>\n\nSo ⟨x := a, σ⟩ → σ[x ↦ n].",
            },
            "Not sure",
            ">Right<",
        ),
        (
            {"view": "check", "work": "<x := 1, {}> -> <skip, {x = 2}>", "require": "rule-names"},
            "does not follow",
            "Assign",
        ),
    ],
)
def test_a_view_says_no_more_and_no_less_than_is_true(fields, says, never):
    html = asked(**fields)["html"]
    assert says in html and never not in html


def test_the_edges_of_a_graph_are_typeset():
    dot = asked(program="x := 1; skip", course="nielson", view="graph")["dot"]
    assert "ass<sub>sos</sub>" in dot and "_sos" not in dot


def test_a_site_has_a_teachers_rules_only_if_she_asks(cli, tmp_path):
    done = cli("playground", "--build", tmp_path, "--lang", REPEAT)
    own = json.loads((tmp_path / "site.json").read_bytes())["own"]
    fields = json.dumps({"lang": "repeat", "program": "repeat x := 3 until true"})
    assert "x ↦ 3" in json.loads(answer(fields, json.dumps(own)))["html"]
    assert "every visitor can read" in done.err
    cli("playground", "--build", tmp_path)
    assert "RepeatT" not in (tmp_path / "site.json").read_text("utf-8")
