"""Every drawing above a `case` is what that case does."""

from dataclasses import replace

import pytest

from imp_fp import Semantics
from imp_fp.imp.rulebook.drawings import Drawings
from imp_fp.running.languages import language
from imp_fp.lam.small_step import STRATEGIES
from tests.helpers import STYLES

SOME = [
    *map(Semantics, STYLES),
    Semantics("classic", "right", "short-circuit", "stuck", "naive", "naturals"),
    Semantics("terminal", "left", "sequential", "abort", "naive", trees="commands"),
]
SHEETS = [
    *(("imp", semantics.settings()) for semantics in SOME),
    *((name, {}) for name in ("arith", "btl", "bipl", "bfpl")),
    *(("lam", {"strategy": strategy}) for strategy in STRATEGIES),
]


@pytest.mark.parametrize(("name", "settings"), SHEETS, ids=str)
def test_every_drawing_is_true(name, settings):
    drawings = Drawings(own := language(name), settings)
    rules = [*own.schemas(settings, False), *own.schemas(settings, True)]
    found = filter(None, (drawings.falsehood(rule, 6) for rule in rules))
    assert len(rules) > 4 and [(f.rule.name, f.message) for f in found] == []


@pytest.mark.parametrize(
    ("name", "true", "false"),
    [("IfT", "→ ⟨c₀", "→ ⟨c₁"), ("B-Seq", "⇓ σ''", "⇓ σ'"), ("NewvarC", "in c'", "in c")],
)
def test_a_false_drawing_is_caught(name, true, false):
    imp, settings = language("imp"), Semantics().settings()
    rule = next(r for r in imp.schemas(settings, name.startswith("B-")) if r.name == name)
    assert true in rule.conclusion
    wrong = replace(rule, conclusion=rule.conclusion.replace(true, false))
    assert Drawings(imp, settings).falsehood(wrong) is not None
