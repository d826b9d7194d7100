"""What a release printed is still printed, and what was stored with it still opens."""

import json
import pickle
from pathlib import Path

import pytest

from tests.released.record import values

HERE = Path(__file__).parent
PRINTED = [json.loads(row) for row in (HERE / "format1.jsonl").read_text("utf-8").splitlines()]


def with_keys_of(old, new):
    """Later versions may add keys."""
    if isinstance(old, dict) and isinstance(new, dict):
        return {
            key: new[key] if key == "store" else with_keys_of(old[key], new[key]) for key in old
        }
    if isinstance(old, list) and isinstance(new, list):
        return [with_keys_of(*pair) for pair in zip(old, new, strict=True)]
    return new


@pytest.mark.parametrize("row", PRINTED, ids=lambda row: " ".join(row["arguments"])[:60])
def test_what_was_printed(row, cli):
    done = cli(*row["arguments"])
    assert done.code == row["code"]
    if "json" in row["arguments"] and row["out"]:
        old = json.loads(row["out"])
        assert with_keys_of(old, json.loads(done.out)) == old
    else:
        assert done.out == row["out"]


def test_traces_and_outlines_are_still_marked_right(cli):
    marked = 0
    for row in PRINTED:
        words = row["arguments"]
        at = words.index("--lang")
        if row["out"] and (words[:at] in (["trace"], ["trace", "--ascii"]) or "outline" in words):
            flags = [word for word in words[at:] if word.startswith("--set")]
            flags = [*words[at : at + 2], *words[at + 4 + len(flags) :]]
            assert cli("check", "-", *flags, stdin=row["out"]).out.startswith("<stdin>: ok\n")
            marked += 1
    assert marked > 50


def test_pickles_open_whole():
    stored = pickle.loads((HERE / "format1.pickle").read_bytes())
    for old, new in zip(stored, values(), strict=True):
        assert old == new and repr(old) == repr(new)
        assert pickle.loads(pickle.dumps(old)) == new
