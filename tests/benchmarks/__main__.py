"""`python -m tests.benchmarks`: ratios of times, each pair measured side by side in this run."""

import compileall
import platform
import statistics
import subprocess
import sys
import time
import tracemalloc
from pathlib import Path

import imp_fp
from imp_fp import Store, denote, eval_big, lam, run_star, step
from tests import reference
from tests.benchmarks import workloads


def ratio(ours, baseline):
    """The median of 41 rounds, or of as many as fit in 15 seconds.

    The two take turns, so that both meet the same machine.
    """
    ratios, deadline = [], time.perf_counter() + 15
    while len(ratios) < 41 and time.perf_counter() < deadline:
        ratios.append(seconds(ours) / seconds(baseline))
    return statistics.median(ratios)


def seconds(job):
    start = time.perf_counter()
    job()
    return time.perf_counter() - start


def peak_megabytes(job):
    tracemalloc.start()
    job()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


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


def targets():
    loop, long = workloads.counting(0.2), workloads.counting(2)
    deep, term = workloads.nested(long, 1000), workloads.lambda_term(1)
    meaning, n = denote(loop.term), 200_000
    per_step = run_star(loop).steps / lam.run_star(term).steps
    compileall.compile_dir(imp_fp.__path__[0], quiet=1)  # as `pip install` does
    command = [Path(sys.executable).with_name("imp-fp"), "run", "-e", "skip"]
    imports = [sys.executable, "-c", "import returns.maybe, lark, click"]

    def spawn(arguments):
        return lambda: subprocess.run(arguments, check=True, capture_output=True)

    def row(name, limit, ours, baseline, factor=1):
        found = ratio(ours, baseline) * factor
        print(f"{name:48}{found:6.2f}{limit:9.1f}  {'' if found <= limit else 'missed'}")

    print(f"{'counting loop':48}{'ratio':>6}{'at most':>9}")
    row("iterated step / literal step", 1.5, lambda: iterate(loop), lambda: iterate_reference(loop))
    row("run_star / literal step", 0.8, lambda: run_star(loop), lambda: iterate_reference(loop))
    row("run_star, 1,000 deep / not nested", 1.5, lambda: run_star(deep), lambda: run_star(long))
    row("eval_big / plain interpreter", 2.5, lambda: eval_big(long), lambda: interpret(long))
    by_hand = workloads.counting_by_hand
    row("denote / Python by hand", 2.5, lambda: meaning(Store(n=n)), lambda: by_hand(n))
    row(
        "one β-step / one IMP step",
        10,
        lambda: lam.run_star(term),
        lambda: run_star(loop),
        per_step,
    )
    row("imp-fp run -e skip / importing its libraries", 2, spawn(command), spawn(imports))


def workload(name, start):
    meaning = denote(start.term)
    literal, plain = (lambda: iterate_reference(start)), (lambda: interpret(start))
    ratios = (
        ratio(lambda: iterate(start), literal),
        ratio(lambda: run_star(start), literal),
        ratio(lambda: eval_big(start), plain),
        ratio(lambda: meaning(start.store), plain),
    )
    steps, peak = run_star(start).steps, peak_megabytes(lambda: run_star(start))
    print(f"{name:32}{steps:9,}{''.join(f'{r:9.2f}' for r in ratios)}{peak:9.2f}")


def scaling():
    print("\nstep and run_star against the literal step; eval_big and denote against the plain")
    print("interpreter; the peak memory of run_star\n")
    headings = "steps", "step", "run_star", "eval_big", "denote", "MB"
    print(f"{'':32}{''.join(f'{heading:>9}' for heading in headings)}")
    for name, make in workloads.IMP.items():
        workload(name, make(1))
        workload("  at ten times the size", make(10))
    print(f"\n{'':32}{'steps':>9}{'β / IMP':>9}{'MB':>9}")
    loop = workloads.counting(1)
    for name, scale in ("large lambda term", 1), ("  at ten times the size", 10):
        term = workloads.lambda_term(scale)
        slower = ratio(lambda t=term: lam.run_star(t), lambda: run_star(loop))
        steps, peak = lam.run_star(term).steps, peak_megabytes(lambda t=term: lam.run_star(t))
        print(f"{name:32}{steps:9,}{slower * run_star(loop).steps / steps:9.2f}{peak:9.2f}")


if __name__ == "__main__":
    print(f"Python {platform.python_version()} on {platform.machine()}\n")
    targets()
    if "--targets" not in sys.argv:
        scaling()
