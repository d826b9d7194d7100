"""`python -m tests.benchmarks`: ratios of times, each pair measured side by side in this run."""

import compileall
import gc
import platform
import subprocess
import sys
import time
import tracemalloc
from pathlib import Path

import imp_fp
from imp_fp import Store, denote, eval_big, lam, run_star, step
from tests import reference
from tests.benchmarks import workloads


def seconds(*jobs, rounds=7):
    """The best time of each job. They take turns, so that all meet the same machine."""
    best = [float("inf")] * len(jobs)
    for _ in range(rounds):
        for i, job in enumerate(jobs):
            gc.collect()
            start = time.perf_counter()
            job()
            best[i] = min(best[i], time.perf_counter() - start)
    return best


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
        first, second = seconds(ours, baseline, rounds=40)
        ratio = first / second * factor
        print(f"{name:58}{ratio:6.2f}{limit:9.1f}  {'' if ratio <= limit else 'missed'}")

    print(f"{'counting loop':58}{'ratio':>6}{'at most':>9}")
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
    literal, stepped, star, plain, big, staged = seconds(
        lambda: iterate_reference(start),
        lambda: iterate(start),
        lambda: run_star(start),
        lambda: interpret(start),
        lambda: eval_big(start),
        lambda: meaning(start.store),
        rounds=3,
    )
    ratios = stepped / literal, star / literal, big / plain, staged / plain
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
        beta, imp = seconds(lambda t=term: lam.run_star(t), lambda: run_star(loop), rounds=3)
        steps, peak = lam.run_star(term).steps, peak_megabytes(lambda t=term: lam.run_star(t))
        print(f"{name:32}{steps:9,}{beta / steps / (imp / run_star(loop).steps):9.2f}{peak:9.2f}")


if __name__ == "__main__":
    print(f"Python {platform.python_version()} on {platform.machine()}\n")
    targets()
    if "--targets" not in sys.argv:
        scaling()
