"""A program that tells two sets of rules apart."""

import pytest

from imp_fp import compare_rules
from imp_fp.rules.trying.behaviour import Observer
from imp_fp.rules.trying.comparing import Pair, search
from imp_fp.rules.trying.mutants import mutants
from tests.cli.manual_keys import read_json
from tests.rules.samples import FILES, defined, language

REPEAT = FILES["repeat"].read_text("utf-8")


def test_a_slip_that_shows_only_in_a_loops_second_round():
    wrong = defined(REPEAT.replace("⟨repeat S until b, s'⟩ → s''", "⟨S, s'⟩ → s''"))
    found = compare_rules(language("repeat"), wrong)
    assert found.different and found.relation == "big step" and found.left != found.right
    for own, results in (language("repeat"), found.left), (wrong, found.right):
        assert own.eval_big(found.program).map(lambda σ: (σ,)).value_or(()) == results


def test_other_steps_with_the_same_results_are_no_difference(cli, tmp_path):
    (file := tmp_path / "other.rules").write_text(cli("rules", "--format", "rules").out, "utf-8")
    (tmp_path / "ours.rules").write_text("extends nielson")
    done = cli("compare", file, tmp_path / "ours.rules", "--programs", 400, "--format", "json")
    report = read_json(done.out, "compare")
    assert (done.code, report["different"]) == (0, False) and report["tried"] > 100
    assert {"SeqSkip", "comp_sos^2"} <= {*report["used"]}


def test_the_exit_codes_and_the_failed_premise(cli, tmp_path):
    (file := tmp_path / "mine.rules").write_text(REPEAT.replace("s' = tt", "s = tt"), "utf-8")
    done = cli("compare", FILES["repeat"], file)
    assert done.code == 1 and done.out.startswith("different on ⟨repeat ")
    assert "by Repeat" in done.out
    assert (
        cli("compare", FILES["repeat"], FILES["typed"]).code
        == cli("compare", file, "no.rules").code
        == 2
    )


@pytest.mark.parametrize(
    ("name", "rule"), [("repeat", "RepeatT"), ("closures", "Call"), ("typed", "T-App")]
)
def test_every_mutant_is_caught(name, rule):
    model = language(name)._definition
    every = [*mutants(model, [plan for plan in model.plans if plan.rule.name == rule])]
    pairs = ((str(m), Pair(Observer(model), Observer(m.definition))) for m in every)
    assert len(every) > 5 and [m for m, pair in pairs if not search(pair, 4000, 0)] == []
