"""`python -m tests.benchmarks.mutation [FILE…]`: how many wrong rules the comparison catches.

Each rule of each example language is mutated in each way. Every survivor is printed.
"""

import sys
import time
from pathlib import Path

from imp_fp.rules.loading import load
from imp_fp.rules.trying.behaviour import Observer
from imp_fp.rules.trying.comparing import Pair, search
from imp_fp.rules.trying.mutants import mutants
from tests.helpers import ROOT

PROGRAMS = 4000

if __name__ == "__main__":
    examples = sorted((ROOT / "docs" / "examples" / "rules").glob("*.rules"))
    for file in [*map(Path, sys.argv[1:])] or examples:
        model, start = load(file).unwrap(), time.perf_counter()
        own = [plan for plan in model.plans if plan.rule.written.line.source == str(file)]
        every, observe = [*mutants(model, own)], Observer(model)
        survivors = [
            m for m in every if not search(Pair(observe, Observer(m.definition)), PROGRAMS, 0)
        ]
        seconds = time.perf_counter() - start
        print(
            f"{file.name}: {len(every) - len(survivors)} of {len(every)} caught, in {seconds:.0f} s"
        )
        print(*(f"    {mutant}" for mutant in survivors), sep="\n", flush=True)
