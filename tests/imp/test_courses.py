"""A course's steps, names and notation; and a teacher's own file."""

import json

import pytest

from imp_fp import Semantics, course, derive_big, derive_star, eval_big, run_star
from tests.helpers import COURSES, ROOT, chain, config

SWAP = "-e", "(z := x; x := y); y := z", "--set", "x=5,y=7"
PROGRAM = "x := 2; y := 0; while ¬(x ≤ 0) ∧ true do (y := y * 2 + x; x := x - 1)"


def test_nielsons_swap(cli):
    assert cli("trace", "--course", "nielson", *SWAP).out.count("⇒") == 3
    tree = cli("derive", "--big", "--course", "nielson", "--format", "outline", *SWAP).out
    assert (tree.count("comp_ns"), tree.count("ass_ns"), len(tree.splitlines())) == (2, 3, 5)
    for format, typeset in ("html", "<sub>ns</sub>"), ("latex", "_{"):
        assert (
            typeset in cli("derive", "--big", "--course", "nielson", "--format", format, *SWAP).out
        )


@pytest.mark.parametrize("course", COURSES)
@pytest.mark.parametrize(
    "command",
    [
        "trace", "trace --ascii", "trace --width 60", "trace --format latex", "derive --big",
        "derive --big --format outline", "derive --big --format latex --standalone", "derive",
        "derive --star --format outline",
    ],
)  # fmt: skip
def test_what_a_course_prints_is_right_under_it(cli, course, command):
    work = cli(*command.split(), "--course", course, "-e", PROGRAM).out
    done = cli("check", "-", "--course", course, "--start", PROGRAM, stdin=work)
    assert done.code == 0, done.out + work
    assert cli("check", "-", "--course", course, stdin=work.replace("5", "6")).code == 1


def test_the_new_settings():
    assert eval_big(config("x := 2 - 5"), Semantics(numbers="naturals")).unwrap()["x"] == 0
    tree = derive_big(config("x := 1 + 2; skip"), Semantics(trees="commands")).unwrap()
    assert chain(tree) == ["B-Seq", "B-Assign", "B-Skip"]
    start = config("if false ∧ 1 / 0 = 0 then skip else x := 1")
    assert run_star(start, Semantics(booleans="sequential")).config.store["x"] == 1


def test_the_closure_as_a_tree_and_the_contextual_sheet(cli):
    tree = derive_star(config("x := 1; skip"), counted=True).unwrap()
    assert chain(tree) == ["Step", "SeqC", "AssignN", "Step", "SeqSkip", "Refl"]
    assert "→²" in str(tree.conclusion)
    sheet = cli("rules", "--contextual").out
    assert "E ::=" in sheet and "SeqSkip" in sheet and "SeqC" not in sheet


def test_the_grammar_of_contexts_breaks_between_its_alternatives(cli):
    def grammar(width):
        return cli("rules", "--contextual", "--width", width).out.split("\n\n")[1].splitlines()

    first, *others = lines = grammar("50")
    assert others and all(line.startswith("    | ") for line in others)
    assert max(map(len, lines)) <= 50
    assert [" ".join([first, *map(str.strip, others)])] == grammar("500")


OWN = 'version = 1\nname = "mine"\n[semantics]\nstyle = "terminal"\n[names]\nAssignN = "Ass"\n'


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_teachers_own_file(cli, tmp_path, encoding):
    (file := tmp_path / "mine.toml").write_text(OWN.replace('"Ass"', '"Zuwéisung"'), encoding)
    assert "by Zuwéisung" in cli("trace", "--course", file, "-e", "x := 1").out


def test_a_stored_course_file_of_version_1_opens(cli):
    file = ROOT / "tests" / "released" / "course1.toml"
    out = cli("trace", "--course", file, "-e", "x := 2 * 3").out
    assert out.split() == "(x := 2 × 3, []) ⇒ [x = 6] by ass_1 # redex: x := 2 × 3".split()


@pytest.mark.parametrize(
    ("old", "new", "says"),
    [
        ("[semantics]", "[semantix]", "semantics"),
        ("style =", "stile =", "style"),
        ('"terminal"', '"termnal"', "terminal"),
        ("AssignN", "AsignN", "AssignN"),
        ('"Ass"', "3", "AssignN"),
        ("version = 1", "version = 2", "version"),
        ('"mine"', '"mine', "mine.toml:2"),
    ],
)
def test_a_mistake_in_a_course_file(cli, tmp_path, old, new, says):
    (file := tmp_path / "mine.toml").write_text(OWN.replace(old, new), "utf-8")
    done = cli("run", "--course", file, "-e", "skip")
    assert done.code == 2 and says in done.err and "mine.toml" in done.err


def test_markup_in_a_name_stays_text(cli, tmp_path):
    name = r"<script>\input{x}"
    (file := tmp_path / "mine.toml").write_text(OWN.replace('"Ass"', f"'{name}'"), "utf-8")

    def derived(format):
        return cli("derive", "--course", file, "-e", "x := 1", "--format", format).out

    assert "&lt;script" in derived("html") and "<script" not in derived("html")
    assert "input" in derived("latex") and r"\input" not in derived("latex")
    assert name in derived("text") and name in json.dumps(json.loads(derived("json"))).replace(
        "\\\\", "\\"
    )


@pytest.mark.parametrize("name", COURSES)
def test_the_manual_has_each_course_and_its_departures(name):
    manual, own = (ROOT / "docs" / "courses.md").read_text("utf-8"), course(name).unwrap()
    table, _, departures = manual.partition("## Your own course")[0].partition("Some of these")
    assert own.title in table and (f"`{name}`" in departures) == bool(own.departures)
    stated = f"`{name}`: {' '.join(own.departures)}"
    assert not own.departures or stated in " ".join(departures.split())
