"""`python -m tests.benchmarks`: ratios of times, each pair measured side by side in this run."""

import compileall
import json
import os
import platform
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from imp_fp import Semantics, denote, eval_big, lam, run_star, step
from tests import reference
from tests.benchmarks import workloads
from tests.helpers import ROOT, STYLES

RELEASE = "150c505"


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


def iterate_reference(config):
    state = config.term, dict(config.store)
    while (state := reference.step(*state).value_or(None)) is not None:
        pass


def interpret(config):
    """A long sequence is taken apart first, since the plain interpreter recurses on it."""
    c, σ = config.term, dict(config.store)
    while hasattr(c, "c1") and c.size > 500:
        c, σ = c.c1, reference.interpret(c.c0, σ)
    return reference.interpret(c, σ)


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
        iterate_reference(loop)

    row("iterated step / literal step", ratio(lambda: iterate(loop), literal), 1.5)
    row("run_star, staging=False / literal step", ratio(small(loop), literal))
    row("the same, 1,000 deep / not nested", ratio(small(deep), small(long)), 1.5)
    found = ratio(small(large), lambda: iterate_reference(large))
    row("the same, with 10,000 variables / literal step", found)
    found = ratio(lambda: eval_big(long, staging=False), lambda: interpret(long))
    row("eval_big, staging=False / plain interpreter", found)
    per_step = run_star(loop).steps / lam.run_star(term).steps
    row("one β-step / one IMP step", ratio(lambda: lam.run_star(term), small(loop)) * per_step, 10)


def python(source, *arguments):
    """A process that imports the library from this folder."""
    options = {"env": {**os.environ, "PYTHONPATH": str(source)}, "cwd": source}
    return subprocess.run([sys.executable, *arguments], capture_output=True, text=True, **options)


def command(source, *arguments, code=0):
    def run():
        assert python(source, "-m", "imp_fp", *arguments).returncode == code

    return run


TIMED = """import timeit, imp_fp as imp
start = imp.Config(imp.parse({!r}).unwrap())
meaning = imp.denote(start.term)
print(min(timeit.repeat(lambda: {}, number=1, repeat=15)))"""

SEARCHED = """import json, sys, time, imp_fp
from imp_fp.checking import marking
name = "_right_under" if hasattr(marking, "_right_under") else "_other_settings"
search, spent = getattr(marking, name), []
def timed(*arguments):
    start, found = time.perf_counter(), search(*arguments)
    spent.append(time.perf_counter() - start)
    return found
setattr(marking, name, timed)
for form, text in json.load(open(sys.argv[1])):
    getattr(imp_fp, "check_" + form)(text)
print(sum(spent))"""


def against_the_release(folder):
    archive = subprocess.check_output(["git", "archive", RELEASE, "imp_fp"], cwd=ROOT)
    subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
    for source in folder, ROOT:
        compileall.compile_dir(source / "imp_fp", quiet=1)  # as `pip install` does

    def timed(*script):
        def once(source):
            return float(python(source, "-c", *script).stdout)

        return statistics.median(once(ROOT) / once(folder) for _ in range(9))

    straight = str(workloads.straight(1).term)
    short_loops = "i := 0; while i < 5 do (i := i + 1; s := s + i); " * 100
    for name, text in ("no loop", straight), ("100 short loops", short_loops):
        for call in "run_star", "eval_big":
            row(f"{name}: {call} / release", timed(TIMED.format(text, f"imp.{call}(start)")), 1.25)
    long_loop = f"n := 200000; {workloads.counting(1).term}"
    row("counting loop: denote / release", timed(TIMED.format(long_loop, "meaning(imp.Store())")))
    (wrong := folder / "wrong.json").write_text(json.dumps(workloads.mistakes()))
    row("the search for right_under / release", timed(SEARCHED, wrong), 1)

    def marking(source, suffix):
        files = [folder / f"{i}.{suffix}" for i in range(200)]
        for i, file in enumerate(files):
            file.write_text(workloads.homework(i, suffix == "tex"), "utf-8")
        return command(source, "check", *files)

    found = ratio(marking(ROOT, "tex"), marking(folder, "txt"))
    row("check, 200 LaTeX files / release, 200 plain files", found, 2)
    skip = "run", "-e", "skip"
    endless = command(ROOT, "run", "-e", "while true do x := x + 1", code=1)
    row("run, an endless counter / run -e skip", ratio(endless, command(ROOT, *skip)), 4)
    row("run -e skip / release", ratio(command(ROOT, *skip), command(folder, *skip)))


if __name__ == "__main__":
    print(f"Python {platform.python_version()} on {platform.machine()}\n")
    print(f"{'':64}{'ratio':>6}{'at most':>9}")
    counting, primes = workloads.counting(200), workloads.primes(1000)
    whole_runs("counting", counting, lambda: workloads.counting_by_hand(counting.store["n"]))
    whole_runs("primes", primes, lambda: workloads.primes_by_hand(primes.store["limit"]))
    by_the_rules()
    with tempfile.TemporaryDirectory() as folder:
        against_the_release(Path(folder))
