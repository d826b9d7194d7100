"""`--lang FILE.rules`, in each command and each format."""

import json
import subprocess
from xml.etree import ElementTree

import pytest

from tests.helpers import needs
from tests.rules.samples import FILES, SUMS

WHILE = "--lang", FILES["while"]


def test_json_has_the_usual_keys_and_the_result(cli):
    def data(*words):
        return json.loads(cli(*words, "-e", "y := x", "--set", "x=2", "--format", "json").out)

    run, big = data("run", *WHILE), data("run", "--big", *WHILE)
    assert run == data("run") | {"result": "⟨skip, {x ↦ 2, y ↦ 2}⟩"}
    assert big == data("run", "--big") | {"result": "{x ↦ 2, y ↦ 2}"}
    trace, tree = data("trace", *WHILE), data("derive", "--big", *WHILE)
    assert (trace["result"], tree["result"]) == (run["result"], big["result"])
    assert trace["trace"][1] == data("trace")["trace"][1] | {
        "rules": ["Assign", "Load"],
        "labels": ["Assign", "Load"],
    }
    assert (tree["rule"], tree["label"]) == ("E-Assign", "E-Assign")
    assert data("explore", *WHILE).keys() == data("explore").keys()


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["trace", "--lang", FILES["closures"], "-e", "1"], "declares no small step"),
        (["run", "--big", "--lang", FILES["cek"], "-e", "1"], "declares no big step"),
        (["derive", "--relation", "⊨", "--lang", FILES["typed"], "-e", "x"], "they have `⟶`, `⊢`"),
        (["run", "--relation", "⊢", "-e", "skip"], "--relation does not apply"),
        (["run", "--lang", FILES["sums"], "-e", "1", "--set", "x=1"], "x=1"),
        (["run", *WHILE, "-e", "skip", "--course", "sf"], "--course does not apply"),
        (["run", *WHILE, "-e", "x := "], "expected `a`, but this ends"),
        (["run", "--lang", "none.rules", "-e", "1"], "no such file"),
        (["run", FILES["while"]], "--lang"),
    ],
)
def test_what_is_refused(cli, words, cause):
    done = cli(*words)
    assert done.code == 2 and cause in done.err


PROGRAMS = {
    "while": "x := 1 + 2",
    "typed": "(λx:Bool. x) true",
    "closures": "(fn x => x) 1",
    "own/stack": "catch(fail; 1)",
    "own/sums": "(1, ()).1 == 1",
}


@needs("pdflatex")
def test_all_that_is_written_as_latex_compiles(cli, tmp_path):
    parts = [cli("rules", "--lang", file, "--format", "latex").out for file in FILES.values()]
    for name, program in PROGRAMS.items():
        for verb in ["derive", "trace"][: 1 if name == "closures" else 2]:
            parts.append(cli(verb, "--lang", FILES[name], "-e", program, "--format", "latex").out)
    page = cli("rules", "--lang", FILES["own/stack"], "--format", "latex", "--standalone").out
    assert "U+" not in "".join(parts)
    (tmp_path / "all.tex").write_text(
        page.replace(r"\end{document}", "\n".join([*parts, r"\end{document}"]))
    )
    done = subprocess.run(
        ["pdflatex", "-halt-on-error", "all.tex"], cwd=tmp_path, capture_output=True
    )
    assert done.returncode == 0, done.stdout[-800:]


@needs("dot")
@pytest.mark.parametrize("verb", ["derive", "explore"])
def test_pictures_hold_the_files_own_names(cli, verb):
    svg = cli(verb, "--lang", FILES["typed"], "-e", PROGRAMS["typed"], "--format", "svg").out
    assert "E-Beta" in "".join(ElementTree.fromstring(svg).itertext())


def laws(cli, tmp_path, text):
    (file := tmp_path / "own.rules").write_text(text, "utf-8")
    done = cli("laws", "--lang", file, "--examples", 40, "--format", "json")
    found = {
        law["law"]: (law["program"], law["message"])
        for law in json.loads(done.out)["laws"]
        if not law["ok"]
    }
    assert done.code == bool(found)
    return found


def test_laws_find_each_kind_of_fault_with_a_small_program(cli, tmp_path):
    sums = FILES["sums"].read_text("utf-8") + "\nfinal n\n"
    assert laws(cli, tmp_path, sums) == {}
    ((program, message),) = laws(cli, tmp_path, sums + "0 + e → 0  (Zero)").values()
    assert program == "0 + 1" and "by Add" in message and "by Zero" in message
    big = "big step e ⇓ n\nn ⇓ n\ne₁ + e₂ ⇓ n₁ * n₂  if e₁ ⇓ n₁, e₂ ⇓ n₂"
    assert (
        "the big step gives `0`"
        in laws(cli, tmp_path, sums + big)["big steps agree with small steps"][1]
    )
    found = laws(cli, tmp_path, SUMS.replace("x | ", "") + "final n\nn + e → e  if n < n  (Never)")
    assert found["no program is stuck"][0] == "0 + 0" and "Never" in found["every rule applies"][1]


def test_laws_go_round_a_loop(cli):
    assert cli("laws", *WHILE, "--examples", 80).code == 0


def test_laws_on_numerals_on_a_judgement_alone_and_on_inherited_rules(cli, tmp_path):
    numerals = "t ::= 0 | succ t | pred t\nk ::= 0 | succ k\nsmall step t → t\npred (succ k) → k"
    assert laws(cli, tmp_path, numerals) == {}
    subtypes = "T ::= A | T → T\njudgement T <: T'\nA <: A\nT → T' <: T₁ → T₂  if T₁ <: T, T' <: T₂"
    assert laws(cli, tmp_path, subtypes) == laws(cli, tmp_path, "extends imp") == {}


def test_a_sheet_is_in_symbols_however_it_was_typed(cli):
    sheet = json.loads(cli("rules", "--lang", FILES["own/stack"], "--format", "json").out)
    assert sheet["grammar"].startswith("n ∈ Int\n")
    assert sheet["rules"][1]["conclusion"] == "k ▷ ap(e₁; e₂) ↦ k; ap([.]; e₂) ▷ e₁"
