"""The names on each sheet are exactly the names that fire."""

import re
from itertools import product

import pytest

import imp_fp
from imp_fp import Config, Semantics, explore, lam, parse_aexp, parse_bexp, rule_sheet
from imp_fp.core.sheets import drawn
from imp_fp.lam.small_step import STRATEGIES
from tests.helpers import MODULES, ROOT, chain, config, start

NUMBERS = ["x", "u", "(x + x) + (x + x)", "1 / 0", "1 / 0 + x", "x + 1 / 0"]
CONDITIONS = ["x < x", "1 / 0 < x", "x < 1 / 0", "¬x = 1", "¬x = 0", "¬1 / 0 = 0", "true", "false"]
CONDITIONS += [
    f"{b1} {op} {b2}"
    for b1, op, b2 in product(["x = 1", "x = 0", "1 / 0 = 0"], "∧∨", ["x = 1", "1 / 0 = 0"])
]
COMMANDS = [
    *(f"newvar y := {a} in ({c})" for a in ("x", "1 / 0") for c in ("y := x; skip", "y := 1 / 0")),
    *(f"if {b} then skip else skip" for b in ("x = 1", "x = 0", "1 / 0 = 0")),
    "while x > 0 do x := 0",
    "while 1 / 0 = 0 do skip",
    "y := 1 / 0; skip",
    "(skip; skip); skip",
    "newvar u := 1 in skip",
    "(skip; y := 1) ‖ (skip; y := 2)",
    "y := 1 / 0 ‖ skip",
    "skip ‖ y := 1 / 0",
]
STORE = {"x": 1, "y": 0}
IMP = [Config(parse_aexp(a).unwrap(), STORE) for a in NUMBERS]
IMP += [Config(parse_bexp(b).unwrap(), STORE) for b in CONDITIONS]
IMP += [config(c, **STORE) for c in COMMANDS]

OTHERS = {
    "arith": ["x := (x + x) + (x + x); (x × x) × (x × 1)"],
    "btl": [
        "if iszero pred succ pred 0 then if iszero succ 0 then true else true else false",
        "if false then 0 else 0",
    ],
    "bipl": ["x = 1; while (x > 0) x = -x; if (true) ; if (false) ;"],
    "bfpl": ["f x = if x < 1 then -(x + 1) else f (x - 1); f 1 + f 0"],
    "lam": ["λz. (λx. x) (λy. y) ((λx. x) z)", "(λx. x) (λy. y) ((λx. x) z)"],
}


def fired(graphs):
    return {name for graph in graphs for edge in graph.edges for name in edge.rules}


def fired_big(trees):
    return {name for tree in trees for name in tree.map(chain).value_or([])}


SOME = Semantics.all()[::47]


@pytest.mark.parametrize("semantics", SOME, ids=str)
def test_imp(semantics):
    assert fired(explore(c, semantics) for c in IMP) == set(rule_sheet(semantics).names)
    big = fired_big(imp_fp.derive_big(c, semantics) for c in IMP)
    assert big == set(rule_sheet(semantics, big=True).names)


@pytest.mark.parametrize("name", OTHERS)
def test_the_other_languages(name):
    language, starts = MODULES[name], [start(name, text) for text in OTHERS[name]]
    assert fired(map(language.explore, starts)) == set(language.rule_sheet().names)
    assert fired_big(map(language.derive_big, starts)) == set(language.rule_sheet(big=True).names)


@pytest.mark.parametrize("strategy", STRATEGIES)
def test_each_strategy(strategy):
    starts = [start("lam", text) for text in [*OTHERS["lam"], "f ((λx. x) z)"]]
    assert fired(lam.explore(m, strategy) for m in starts) == set(lam.rule_sheet(strategy).names)


@pytest.mark.parametrize(
    ("name", "styles"),
    [
        ("SeqC", ["classic", "terminal", "variation1", "variation2"]),
        ("SeqSkip", ["classic", "variation2"]),
        ("WhileT", ["variation1", "variation2"]),
    ],
)
def test_a_rule_that_is_drawn_for_several_styles_is_drawn_alike(name, styles):
    drawings = {
        rule
        for style in styles
        for rule in drawn([str(ROOT / "imp_fp" / "imp" / "small_step" / f"{style}.py")], {})
        if rule.name == name
    }
    assert len(drawings) == 1


def test_every_rule_is_found_by_searching_for_its_name():
    sheets = [rule_sheet(s, big=big) for s in SOME for big in (False, True)]
    source = "".join(path.read_text("utf-8") for path in (ROOT / "imp_fp" / "imp").rglob("*.py"))
    assert {name for sheet in sheets for name in sheet.names} <= set(re.findall(r"[\w-]+", source))


@pytest.mark.parametrize("style", ["classic", "variation1"])
def test_the_scope_of_a_local_variable_is_no_context(style):
    """Otherwise `newvar x := 1 in y := x` would read the outer x."""
    sheet = rule_sheet(Semantics(style)).contextual()
    assert "in E" not in sheet.grammar and {"NewvarC", "NewvarCAbort"} <= set(sheet.names)
