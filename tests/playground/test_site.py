"""The site's files, and the answers that the page gets, with no browser."""

import json
import zipfile

import pytest

from imp_fp.playground.examples import EXAMPLES
from imp_fp.playground.views import VIEWS, answer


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
