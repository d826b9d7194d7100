"""`python -m tests.benchmarks`: ratios of times, each pair measured side by side in this run."""

import compileall
import os
import platform
import re
import statistics
import subprocess
import sys
import tempfile
import time
import zipfile
from functools import partial
from pathlib import Path

from imp_fp import Semantics, assignment, bfpl, denote, eval_big, lam, load_rules, run_star, step
from tests.assignments.sheets import placed, toml
from tests.benchmarks import interpreter, recursive_step
from tests.benchmarks import workloads
from tests.helpers import ROOT, STYLES, config, spawn


def ratio(ours, baseline):
    """The median of 41 rounds, or of as many as fit in 4 seconds but at least 3.

    The two take turns, so that both meet the same machine.
    """
    ratios, deadline = [], time.perf_counter() + 4
    while len(ratios) < 3 or (len(ratios) < 41 and time.perf_counter() < deadline):
        ratios.append(seconds(ours) / seconds(baseline))
    return statistics.median(ratios)


def seconds(job):
    start = time.perf_counter()
    job()
    return time.perf_counter() - start


def iterate(config):
    while (config := step(config).value_or(None)) is not None:
        pass


def interpret(config):
    """A long sequence is taken apart first, since the plain interpreter recurses on it."""
    c, σ = config.term, dict(config.store)
    while hasattr(c, "c1") and c.size > 500:
        c, σ = c.c1, interpreter.interpret(c.c0, σ)
    return interpreter.interpret(c, σ)


def row(name, found, limit=None):
    target = "" if limit is None else f"{limit:9.2f}  {'' if found <= limit else 'missed'}"
    print(f"{name:64}{found:6.2f}{target}", flush=True)


def whole_runs(name, start, by_hand):
    def slower(job):
        return ratio(job, by_hand)

    meaning = denote(start.term, fuel=None)
    for style in map(Semantics, STYLES):
        found = slower(lambda style=style: run_star(start, style, fuel=None))
        row(f"{name}: run_star, {style.style} / Python", found, 5)
    row(f"{name}: eval_big / Python", slower(lambda: eval_big(start, fuel=None)), 4)
    row(f"{name}: denote / Python", slower(lambda: meaning(start.store)), 2.5)


def by_the_rules():
    loop, long = workloads.counting(0.2), workloads.counting(2)
    deep, term = workloads.nested(long, 1000), workloads.lambda_term(1)
    large = workloads.large_store(1)

    def small(start):
        return lambda: run_star(start, staging=False)

    def literal():
        recursive_step.run(loop)

    row("iterated step / literal step", ratio(lambda: iterate(loop), literal), 1.5)
    row("run_star, staging=False / literal step", ratio(small(loop), literal))
    row("the same, 1,000 deep / not nested", ratio(small(deep), small(long)), 1.5)
    found = ratio(small(large), lambda: recursive_step.run(large))
    row("the same, with 10,000 variables / literal step", found)
    found = ratio(lambda: eval_big(long, staging=False), lambda: interpret(long))
    row("eval_big, staging=False / plain interpreter", found)
    per_step = run_star(loop).steps / lam.run_star(term).steps
    row("one β-step / one IMP step", ratio(lambda: lam.run_star(term), small(loop)) * per_step, 10)


def rules_files():
    file = ROOT / "docs" / "examples" / "rules" / "while.rules"
    own, loop = load_rules(file).unwrap(), "while x < {} do x := x + 1"
    short, long = (own.parse(loop.format(rounds)).unwrap() for rounds in (2000, 20_000))
    for name, built_in, limit in ("run_star", run_star, 5), ("eval_big", eval_big, 10):
        ours, baseline = (
            getattr(own, name),
            partial(built_in, config(loop.format(2000)), staging=False),
        )
        row(f"rules file: {name} / IMP by its rules", ratio(partial(ours, short), baseline), limit)
        row(
            f"rules file: {name}, ten times the rounds",
            ratio(partial(ours, long), partial(ours, short)),
            12,
        )
    skip = partial(command, "run", "-e", "skip")
    row(
        "run --lang while.rules -e skip / run -e skip",
        ratio(partial(skip, "--lang", file), skip),
        2,
    )
    statements = "; ".join(["x := x + 1 * 2", "if x < 3 then skip else (y := 2; z := 3)"] * 100)
    row("rules file: seconds to parse 200 statements", seconds(partial(own.parse, statements)), 1)


def bfpl_calls():
    program = bfpl.parse(workloads.FIBONACCI).unwrap()
    for name in "run_star", "eval_big":
        found = ratio(partial(getattr(bfpl, name), program), lambda: workloads.fibonacci(20))
        row(f"BFPL fib 20: {name} / Python", found, 20)


def command(*arguments, code=0):
    """Runs it as a process, and gives the most memory that it held, in MB."""
    process = spawn(*arguments, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    assert os.waitstatus_to_exitcode(status) == code
    return usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def runaways():
    compileall.compile_dir(ROOT / "imp_fp", quiet=1)  # as `pip install` does
    for name, (language, text, limit) in workloads.RUNAWAYS.items():
        endless = partial(command, "run", "--lang", language, "-e", text, code=1)
        row(f"{name} / run -e skip", ratio(endless, partial(command, "run", "-e", "skip")), limit)
        row(f"{name}: MB", endless(), 400)


def importing():
    def python(code):
        return partial(subprocess.run, [sys.executable, "-c", code], cwd=ROOT, check=True)

    found = ratio(python("import imp_fp"), python("import returns.maybe, returns.result"))
    row("import imp_fp / import returns", found, 2)


def marking(folder):
    def a_class(suffix):
        files = [folder / f"{i}.{suffix}" for i in range(200)]
        for i, file in enumerate(files):
            file.write_text(workloads.homework(i, suffix == "tex"), "utf-8")
        return partial(command, "check", *files)

    row("check, 200 LaTeX files / 200 plain files", ratio(a_class("tex"), a_class("txt")))


def grading(folder):
    """200 hand-ins of five exercises, against the same thousand answers as files of their own."""
    exercises = [{"program": "while x > 0 do x := x - 1", "set": f"x=1, y={n}"} for n in range(5)]
    (file := folder / "sheet.toml").write_text(toml(exercises), "utf-8")
    text = assignment(file).unwrap().handout("latex", solutions=True)
    answers = re.findall(r"(?s)BEGIN ANSWER.*?\n(.*?)% END", text)
    for i in range(200):
        (folder / f"{i}.in").write_text(text, "utf-8")
        for n, answer in enumerate(answers):
            (folder / f"{i}-{n}.one").write_text(answer, "utf-8")
    grade = partial(command, "grade", file, *folder.glob("*.in"))
    check = partial(command, "check", *folder.glob("*.one"))
    row("grade, 200 hand-ins / check, their 1,000 answers", ratio(grade, check), 1)


def written_rules(folder):
    """150 answers to one question, each with other letters: half are right, and half wrong."""
    lang = str(ROOT / "docs" / "examples" / "rules" / "repeat.rules")
    exercise = {"ask": "rules", "lang": lang, "write": ["RepeatT", "RepeatF"]}
    (file := folder / "rules.toml").write_text(toml([exercise]), "utf-8")
    for i in range(150):
        rest = f"while ¬b do S, s{i}" if i % 2 else f"S, s{i}"
        rule = f"⟨repeat S until b, s⟩ → s'  if ⟨S, s⟩ → s{i}, ⟨{rest}⟩ → s'"
        (folder / f"{i}.rule").write_text(placed(rule), "utf-8")
    found = seconds(partial(command, "grade", file, *folder.glob("*.rule")))
    row("seconds to grade 150 answers that are rules", found, 60)


def zipped_classes(folder):
    sheet = ROOT / "docs" / "examples" / "assignment" / "sheet.toml"
    text = (sheet.parent / "hand-ins" / "second.md").read_text("utf-8")
    for n in 150, 1500:
        with zipfile.ZipFile(folder / f"{n}.zip", "w", zipfile.ZIP_DEFLATED) as archive:
            for i in range(n):
                archive.writestr(f"S_{i}_assignsubmission_file/a.md", f"{text}\n{i}")
    large, small = (partial(command, "grade", sheet, folder / f"{n}.zip") for n in (1500, 150))
    row("grade, a zip of 1,500 hand-ins / one of 150", ratio(large, small), 12)


if __name__ == "__main__":
    print(f"Python {platform.python_version()} on {platform.machine()}\n")
    print(f"{'':64}{'ratio':>6}{'at most':>9}")
    runaways()  # first, since a child's peak of memory is at least its parent's
    importing()
    counting, primes = workloads.counting(200), workloads.primes(1000)
    whole_runs("counting", counting, lambda: workloads.counting_by_hand(counting.store["n"]))
    whole_runs("primes", primes, lambda: workloads.primes_by_hand(primes.store["limit"]))
    bfpl_calls()
    by_the_rules()
    rules_files()
    with tempfile.TemporaryDirectory() as folder:
        marking(Path(folder))
        grading(Path(folder))
        written_rules(Path(folder))
        zipped_classes(Path(folder))
