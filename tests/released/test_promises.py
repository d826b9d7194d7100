"""What a release printed is still printed, and what was stored with it still opens."""

import csv
import json
import pickle
from pathlib import Path

import pytest

from imp_fp import Config, Store, assignment, load_rules, parse
from tests.helpers import start
from tests.released import format1, release2

HERE = Path(__file__).parent


def printed(release):
    rows = (HERE / f"{release}.jsonl").read_text("utf-8").splitlines()
    return [json.loads(row) for row in rows]


def stored(release):
    return pickle.loads((HERE / f"{release}.pickle").read_bytes())


@pytest.fixture(autouse=True)
def beside_the_stored_files(monkeypatch):
    monkeypatch.chdir(HERE)


def with_keys_of(old, new):
    """Later versions may add keys."""
    if isinstance(old, dict) and isinstance(new, dict):
        return {
            key: new[key] if key == "store" else with_keys_of(old[key], new[key]) for key in old
        }
    if isinstance(old, list) and isinstance(new, list):
        return [with_keys_of(*pair) for pair in zip(old, new, strict=True)]
    return new


@pytest.mark.parametrize(
    "row", printed("format1") + printed("release2"), ids=lambda row: " ".join(row["arguments"])[:60]
)
def test_what_was_printed(row, cli):
    done = cli(*row["arguments"])
    assert done.code == row["code"]
    if "json" in row["arguments"] and row["out"]:
        old = json.loads(row["out"])
        assert with_keys_of(old, json.loads(done.out)) == old
    elif "csv" in row["arguments"]:  # later versions may add columns at the end
        old, new = ([*csv.reader(text.splitlines())] for text in (row["out"], done.out))
        assert [cells[: len(old[0])] for cells in new] == old
    else:
        assert done.out == row["out"]


def texts(row):
    """`was` is what the release printed, where the text has since been made clearer."""
    return [row[key] for key in ("out", "was") if key in row]


def test_traces_and_outlines_are_still_marked_right(cli):
    marked = 0
    for row in printed("format1"):
        words = row["arguments"]
        at = words.index("--lang")
        if row["out"] and (words[:at] in (["trace"], ["trace", "--ascii"]) or "outline" in words):
            flags = [word for word in words[at:] if word.startswith("--set")]
            flags = [*words[at : at + 2], *words[at + 4 + len(flags) :]]
            for text in texts(row):
                assert cli("check", "-", *flags, stdin=text).out.startswith("<stdin>: ok\n")
            marked += 1
    assert marked > 50


def test_work_in_a_course_or_with_extensions_is_still_marked_right(cli):
    marked = 0
    for row in printed("release2"):
        words = row["arguments"]
        if words[0] in ("trace", "derive") and row["out"] and "json" not in words:
            at = words.index("-e")
            for text in texts(row):
                done = cli("check", "-", "--start", *words[at + 1 :], stdin=text)
                assert done.out.startswith("<stdin>: ok\n"), words
            marked += 1
    assert marked > 70


@pytest.mark.parametrize("release", [format1, release2], ids=["format1", "release2"])
def test_pickles_open_whole(release):
    pickles = stored(release.__name__.rpartition(".")[2])
    for old, new in zip(pickles, release.values(), strict=True):
        assert old == new and repr(old) == repr(new)
        assert pickle.loads(pickle.dumps(old)) == new


def test_pickled_functions_still_work():
    old, new = stored("release2.functions"), release2.functions()
    assert old.keys() <= new.keys() and len(old) > 100
    for language, text, store in format1.PROGRAMS:
        config = start(language, text, **store or {})
        for name in "step", "run_star", "eval_big", "derive_step", "derive_big", "successors":
            assert old[language, name](config) == new[language, name](config)
        assert old[language, "parse"](text) == new[language, "parse"](text)
        assert old[language, "rule_sheet"]() == new[language, "rule_sheet"]()
        work = f"{config} → {config}"
        assert old[language, "check_trace"](work) == new[language, "check_trace"](work)
    assert old["imp", "meaning"](Store(x=3)).unwrap() == Store(i=3, x=3).printing(1, 2, 3)
    extended = old["imp", "extended"]
    loop = Config(extended.parse("loop 2 times print 7").unwrap())
    assert extended.run_star(loop).config.store.output == (7, 7)
    assert parse("x := 2 ⋆ 3", course=old["imp", "a course"]) == parse("x := 2 * 3")
    assert old["imp", "own language"].check_trace("pred(zero) → zero").unwrap().ok


@pytest.mark.parametrize("test", ["(k = 1)", "(k > 0) and (k = 1)", "not (k = 2)"])
def test_a_bracketed_test_is_no_remark(cli, test):
    work = f"<if {test} then skip else skip, [k -> 1]>\n->* <skip, [k -> 1]>"
    assert cli("check", "-", stdin=work).out.startswith("<stdin>: ok\n")


def test_an_assignment_file_of_version_1():
    sheet = assignment(HERE / "assignment1.toml").unwrap()
    assert sheet.grade(sheet.handout("latex", solutions=True)).unwrap().score == 7.5
    answer = "% BEGIN ANSWER reduce\n$(\\lambda x. x) y \\steps y$\n% END ANSWER"
    assert [exercise.score for exercise in sheet.grade(answer).unwrap().exercises] == [0, 0, 1]


def test_a_rules_file_of_version_1():
    own = load_rules(HERE / "rules1.rules").unwrap()
    start = own.parse("x := 0; repeat x := x + double 2 until x > 5").unwrap()
    assert str(own.run_star(start).config) == str(own.eval_big(start).unwrap()) == "{x ↦ 8}"
    assert own.derive_big(start).unwrap().premises[1].rule == "RepeatF"
    lists = load_rules(HERE / "lambda1.rules").unwrap()
    start = lists.parse("(\\r. (\\u. !r) (r := 2)) (ref 1)").unwrap()
    assert str(lists.run_star(start).config) == "<2, {l0 ↦ 2}>"
    assert (
        str(lists.eval_result(lists.parse("\\r. ref 1").unwrap(), relation="size").unwrap()) == "3"
    )
