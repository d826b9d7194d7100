"""Two programs that differ, and rules that disagree, are found out."""

import json
import subprocess
import sys

import pytest

from imp_fp import Semantics, Store, extend, find_difference, parse
from imp_fp.imp.constructs.by_name import OURS
from imp_fp.laws import check_laws
from tests.helpers import OWN, environment, spawn

LOOP = "while true do skip"


def difference(a, b, *semantics, **options):
    c0, c1 = parse(a).unwrap(), parse(b).unwrap()
    return find_difference(c0, c1, *semantics, limit=300, **options).value_or(None)


@pytest.mark.parametrize(
    ("a", "b", "x"),
    [
        ("if x = 1234 then y := 1 else y := 2", "y := 2", 1234),
        ("if x > 99 then y := 1 else y := 2", "y := 2", 100),
        ("y := x / x", "y := 1", 0),
        ("while x = 1 do skip", "skip", 1),
        ("print x", "print 0", 1),
        ("p := alloc(x)", "p := alloc(0)", 1),
        ("x := x + 1 ‖ x := x + 1", "x := x + 2", 0),
        ("x := 1 □ x := 2", "x := 1", 0),
    ],
)
def test_the_smallest_difference(a, b, x):
    assert difference(a, b).store.get("x", 0) == x


@pytest.mark.parametrize(
    ("a", "b"),
    [
        ("y := x + x", "y := 2 * x"),
        ("x := x", "skip"),
        ("x := 1 □ x := 2", "x := 2 □ x := 1"),
        ("while true do x := x + 1", "x := 1"),
        (f"(print 1 □ print 2); {LOOP}", f"(print 2 □ print 1); {LOOP}"),
        (f"(print 1 ‖ print 2); {LOOP}", f"(print 2 ‖ print 1); {LOOP}"),
        ("while true do print 1", "while true do (print 1; print 1)"),
        ("while true do (print 1 □ print 2)", "while true do (print 2 □ (skip; print 1))"),
    ],
)
def test_no_difference(a, b):
    assert difference(a, b, fuel=200) is None


@pytest.mark.parametrize(
    ("a", "b"),
    [
        ("while true do print 1", "while true do print 2"),
        ("while true do print 1", "print 1; print 1"),
        ("print 1; while true do x := x + 1", "print 2"),
        (f"(print 1 □ print 2); {LOOP}", f"print 1; {LOOP}"),
        (f"(print 1 □ print 2); {LOOP}", f"print 2; {LOOP}"),
        ("while true do (print 1 □ print 2)", "while true do print 1"),
        ("while true do (print 1 □ skip)", "while true do print 1"),
    ],
)
def test_endless_runs_differ_in_what_they_print(a, b):
    assert difference(a, b, fuel=200) is not None and difference(b, a, fuel=200) is not None


@pytest.mark.parametrize(
    ("test", "store"),
    [
        ("x = 3 and y = 7 and z = 12", {"x": 3, "y": 7, "z": 12}),
        ("x > 30 and 70 > y and y > 68 and not z ≠ 12", {"x": 31, "y": 69, "z": 12}),
        (
            " and ".join(f"v{i} = {i}9" for i in range(1, 8)),
            {f"v{i}": 10 * i + 9 for i in range(1, 8)},
        ),
    ],
)
def test_the_programs_own_numerals_are_tried_together(test, store):
    assert difference(f"if {test} then w := 1", "skip").store == Store(store, w=0)


def test_none_lifts_the_limit(cli):
    done = cli("equiv", "y := x + x", "y := 2 * x", "--limit", "none", "--format", "json")
    assert done.code == 0 and json.loads(done.out)["tried"] > 1000
    assert cli("equiv", "y := x", "skip", "--limit", "none").code == 1
    assert cli("equiv", "y := x", "skip", "--limit", "0").code == 2


def test_a_temporary_can_be_ignored():
    swaps = "t := x; x := y; y := t", "x := x + y; y := x - y; x := x - y"
    assert difference(*swaps) is not None and difference(*swaps, ignore=["t"]) is None
    assert difference("y := x - x", "y := 0", Semantics(unbound="stuck")).store == Store()


def test_the_command(cli):
    same = cli("equiv", "y := x + x", "y := 2 * x", "--limit", "50")
    assert same.code == 0 and "50 stores" in same.out and "no proof" in same.out
    done = cli("equiv", "while x < 0 do x := x - 1", "skip", "--limit", "9", "--format", "json")
    data = json.loads(done.out)
    assert (done.code, data["different"], data["tried"]) == (0, False, 9) and data["undecided"]
    done = cli("equiv", "y := x", "y := 0", "--format", "json")
    data = json.loads(done.out)
    assert done.code == 1 and data["left"]["store"]["y"] == data["store"]["x"] != 0


@pytest.mark.parametrize("name", OURS)
def test_our_extensions_keep_the_laws(name):
    laws = check_laws(extend(name), examples=40)
    assert laws.ok, str(laws)


@pytest.mark.parametrize(
    ("law", "old", "new"),
    [
        ("progress", 'return axiom("TimesF", semantics.end)', "return Maybe.empty"),
        ("big_iff_small", "Num(n - 1), c.c), σ1", "Num(n - 2), c.c), σ1"),
        ("styles_agree", "if n <= 0:", 'if n <= (semantics.style == "nielson"):'),
        (
            "print_then_parse",
            "    c: Com\n",
            "    c: Com\n\n    def layout(self):\n        return 9, ['skip']\n",
        ),
        ("drawings", "n' = n - 1", "n' = n - 2"),
    ],
)
def test_each_law_can_be_broken(cli, tmp_path, law, old, new):
    text = (OWN / "times.py").read_text("utf-8").replace(old, new, 1)
    (file := tmp_path / "mine.py").write_text(text, "utf-8")
    done = cli("laws", "--with", file, "--examples", "60", "--format", "json")
    broken = next(found for found in json.loads(done.out)["laws"] if found["law"] == law)
    assert done.code == 1 and not broken["ok"] and broken["message"]
    assert "skip" in broken["program"] or "loop" in broken["program"]
    assert len(broken["program"]) < (60 if law == "drawings" else 30)


def test_without_hypothesis_the_command_says_what_to_install():
    code = "import sys; sys.modules['hypothesis'] = None; from imp_fp.cli.main import main; main()"
    command = [sys.executable, "-c", code, "laws"]
    done = subprocess.run(command, env=environment(), capture_output=True, text=True)
    assert done.returncode == 2 and "pip install" in done.stderr


def test_the_laws_leave_nothing_behind(tmp_path):
    process = spawn("laws", "--with", "assert", "--examples", "3", cwd=tmp_path)
    assert b"progress: ok" in process.communicate()[0] and [*tmp_path.iterdir()] == []


def test_a_late_difference_in_the_output_is_pointed_at(cli):
    loop = "i := 0; while true do ({}; i := i + 1)"
    done = cli("equiv", loop.format("print i"), loop.format("print i % 50"))
    assert "number 51 of the output is 50 in A, and 0 in B" in done.out
