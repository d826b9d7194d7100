"""`right_under` finds the fewest changes, and tries only the settings that play a part."""

from dataclasses import replace
from functools import partial
from itertools import combinations

import pytest
from hypothesis import assume, given

import imp_fp
from imp_fp import Diverges, OutOfFuel, Semantics, check_derivation, check_trace, render
from imp_fp.core.big.application import Application
from imp_fp.core.small.search import redexes
from imp_fp.core.terms import nodes
from imp_fp.imp import language
from imp_fp.imp.semantics import CHOICES
from tests.helpers import FACTORIAL, config
from tests.strategies import concurrent, expressions, semantics, sequential

starts = concurrent | sequential | expressions
IMP = language.imp(None)


def written(form, start, meant):
    if form == "trace":
        assume(not isinstance(imp_fp.run_star(start, meant, fuel=12), OutOfFuel | Diverges))
        return render(imp_fp.trace(start, meant)).unwrap()
    derive = partial(imp_fp.derive_big, fuel=2) if form == "big" else imp_fp.derive_step
    assume(tree := derive(start, meant).value_or(None))
    return render(tree, "outline").unwrap()


@pytest.mark.parametrize("form", ["trace", "step", "big"])
@given(starts, semantics, semantics)
def test_work_that_is_right_under_other_settings_is_told_the_fewest(form, start, usual, meant):
    text, check = written(form, start, meant), check_trace if form == "trace" else check_derivation
    found = check(text, usual).unwrap().right_under
    assert check(text, replace(usual, **found)).unwrap().ok, text
    changes = meant.settings().items() - usual.settings().items()
    for fewer in combinations(sorted(changes), len(found) - 1) if found else ():
        assert not check(text, replace(usual, **dict(fewer))).unwrap().ok, text


def answers(t, σ, settings, big):
    """What the rules say of a term, and the nodes that they were asked about on the way."""
    if big:
        rule, goals = Application(IMP.big(settings).rules, t, σ), []
        while rule.goal is not None and len(goals) < 4:
            goals.append(rule.goal)
            rule.answer({"a": len(goals), "b": True, "c": σ}[rule.goal[0].sort])
        return (rule.name, rule.value, goals), [(t, σ)]
    relation, asked = IMP.small(settings), []
    list(redexes(lambda *at: asked.append(at) or relation.rules(*at), t, σ, True))
    start = imp_fp.Config(t, σ)
    return (relation.derive_step(start), relation.successors(start)), asked


@pytest.mark.parametrize("big", [False, True], ids=["small", "big"])
@given(starts, semantics, semantics)
def test_a_setting_that_is_not_read_changes_no_rule(big, start, one, other):
    for t in nodes(start.term):
        answer, asked = answers(t, start.store, one.settings(), big)
        read = IMP.settings_read(one.settings(), asked, big)
        changed = other.settings() | {name: getattr(one, name) for name in read}
        assert answers(t, start.store, changed, big)[0] == answer, (t, read)


@pytest.mark.parametrize(
    ("text", "change"),
    [
        ("⟨x := 1 - 2, {}⟩ → ⟨x := 0, {}⟩ → ⟨skip, {x ↦ 0}⟩", {"numbers": "naturals"}),
        ("⟨x := 1 - 2, {}⟩ → {x ↦ 0}", {"style": "variation1", "numbers": "naturals"}),
        ("⟨x := y + 1, {}⟩ → abort", {"unbound": "abort"}),
        ("⟨newvar x := 1 in skip, {}⟩ → abort", {"unbound": "abort", "newvar": "naive"}),
        (
            "⟨if false ∧ 1 / 0 = 0 then skip else x := 1, {}⟩ → ⟨x := 1, {}⟩ → {x ↦ 1}",
            {"style": "variation1", "booleans": "short-circuit"},
        ),
    ],
)
def test_settings_that_count_only_for_some_values(text, change):
    assert check_trace(text).unwrap().right_under == change


def test_the_order_decides_between_stuck_and_abort():
    report = check_trace("⟨x := 1 / 0 + y, {}⟩ ↛", Semantics("variation1", unbound="stuck"))
    assert report.unwrap().right_under == {"order": "right"}


def test_a_total_store_is_found_where_only_the_written_stores_need_it():
    text = "⟨skip; skip, {x ↦ 0}⟩ → ⟨skip, {}⟩"
    assert check_trace(text, Semantics(unbound="stuck")).unwrap().right_under == {"unbound": "zero"}


def test_a_slip_is_tried_under_few_of_all_the_settings(monkeypatch):
    tried, small = set(), language.Imp.small
    monkeypatch.setattr(
        language.Imp, "small", lambda it, s: tried.add(tuple(s.items())) or small(it, s)
    )
    text = render(imp_fp.trace(config(FACTORIAL, x=3))).unwrap().replace("a ↦ 6", "a ↦ 7")
    report = check_trace(text).unwrap()
    assert not report.ok and not report.right_under
    assert len(tried) == len(CHOICES["style"])


def test_a_small_step_in_another_style_is_not_taken_for_a_big_one():
    text = "⟨skip; x := 1, {}⟩ → ⟨x := 1, {}⟩   by SeqDone\n  ⟨skip, {}⟩ → {}   by Skip"
    assert check_derivation(text).unwrap().right_under == {"style": "terminal"}


def test_work_about_a_comparison_is_not_taken_for_an_assignment():
    partial_store = Semantics(unbound="abort")
    text = "⟨z = y, {}⟩ → abort   by CmpLAbort\n  ⟨z, {}⟩ → abort   by VarAbort"
    assert check_derivation(text, partial_store).unwrap().ok
    assert check_trace(text.splitlines()[0], partial_store).unwrap().ok
    assert check_trace("⟨z = y, {}⟩ → abort   by AssignAAbort", partial_store).unwrap().ok
    text = "⟨z = y, {}⟩ → ⟨z = 0, {}⟩   by CmpR\n  ⟨y, {}⟩ → ⟨0, {}⟩   by Var"
    assert check_derivation(text, Semantics(order="right")).unwrap().ok
