"""Things to render, with the text that is hardest to carry."""

from imp_fp import Semantics, derive_big, derive_step, explore, lam, rule_sheet, trace
from tests.helpers import FACTORIAL, MODULES, RACE, config, start

AWKWARD = config(
    "my_x := größe' % 2; if my_x < 1 ∧ ¬true then имя := 変数 else skip", **{"größe'": 3}
)
LONG = config(
    f"{'long_name' * 30} := {'1234567890' * 30}; " + "x := x + 1; " * 30 + FACTORIAL, x=-30
)
STARTS = {
    "arith": start("arith", "(foo + 2) × (bar := 1; bar)", foo=4),
    "btl": start("btl", "pred if iszero 0 then succ 0 else 0"),
    "bipl": start("bipl", "while (n > 0 && !false) n = n - 1;", n=2),
    "bfpl": start("bfpl", "f :: Int -> Int\nf x = if x < 1 then 1 else x * f (x - 1)\nf 2"),
    "lam": start("lam", r"(\n. \l. n) (\G. G)"),
}

DERIVATIONS = {
    "factorial": derive_big(config(FACTORIAL, x=3)).unwrap(),
    "awkward": derive_big(AWKWARD).unwrap(),
    "long": derive_big(LONG).unwrap(),
    "steps": [derive_step(c, Semantics("variation2")).unwrap() for c in trace(AWKWARD, fuel=1)],
    **{name: MODULES[name].derive_big(first).unwrap() for name, first in STARTS.items()},
}
TRACES = {
    "awkward": trace(AWKWARD),
    "long": trace(LONG, fuel=12),
    "aborted": trace(config("my_x := 1 % 0")),
    **{name: MODULES[name].trace(first) for name, first in STARTS.items()},
}
GRAPHS = {
    "race": explore(config(RACE, x=1)),
    "awkward": explore(AWKWARD),
    "cut short": explore(LONG, limit=5),
    "lam": lam.explore(STARTS["lam"]),
}
SHEETS = {
    "variation1": rule_sheet(Semantics("variation1", "right", "short-circuit", "abort", "naive")),
    **{name: module.rule_sheet() for name, module in MODULES.items()},
    **{f"big {name}": module.rule_sheet(big=True) for name, module in MODULES.items()},
}
