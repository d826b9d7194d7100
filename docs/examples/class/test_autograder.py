from pathlib import Path

import pytest

from imp_fp import Config, Semantics, check_trace, load

HERE = Path(__file__).parent
EXERCISE = Config(load(HERE / "exercise.imp").unwrap(), {"x": 0})


def mark(file):
    text = (HERE / file).read_text("utf-8")
    return check_trace(text, Semantics(style="classic"), start=EXERCISE).unwrap()


def test_the_trace_is_right():
    report = mark("first.txt")
    assert report.ok, str(report)


@pytest.mark.parametrize(("file", "points"), [("first.txt", 10), ("second.txt", 6)])
def test_a_point_off_for_each_finding(file, points):
    assert 10 - len(mark(file).findings) == points
