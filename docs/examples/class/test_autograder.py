from pathlib import Path

from imp_fp import Config, check_trace, load, render, trace

HERE = Path(__file__).parent
EXERCISE = Config(load(HERE / "exercise.imp").unwrap(), {"x": 0})


def points(text):
    """Three off for each finding, and none for work that is unreadable or unfinished."""
    report = check_trace(text, start=EXERCISE, require="every-step").value_or(None)
    if report is None or any(f.kind in ("unreadable", "unfinished") for f in report.findings):
        return 0
    return max(10 - 3 * len(report.findings), 0)


def test_the_model_answer():
    assert points(render(trace(EXERCISE)).unwrap()) == 10


def test_the_class():
    files = "first.txt", "second.txt", "homework.tex"
    assert [points((HERE / file).read_text("utf-8")) for file in files] == [7, 0, 4]
