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
        pairs = [(mutant, Pair(observe, Observer(mutant.definition))) for mutant in every]
        survivors = [(mutant, pair) for mutant, pair in pairs if not search(pair, PROGRAMS, 0)]
        caught, seconds = len(every) - len(survivors), time.perf_counter() - start
        print(f"{file.name}: {caught} of {len(every)} caught, in {seconds:.0f} s", flush=True)
        for mutant, pair in survivors:
            print(f"    {'undecided' if pair.undecided else 'survives '}  {mutant}")
