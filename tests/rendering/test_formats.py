import json
import re

import pytest

from imp_fp import Config, derive_big, derive_step, explore, render, rule_sheet, trace
from imp_fp.parsing.errors import width
from tests.helpers import FACTORIAL, chain, config
from tests.rendering.samples import DERIVATIONS, GRAPHS, SHEETS, TRACES


def test_a_tree_has_premises_over_a_line_with_the_name_beside_it():
    assert render(derive_big(config("x := 1 + y")).unwrap()).unwrap().splitlines() == [
        "─────────── B-Num   ─────────── B-Var",
        "⟨1, {}⟩ ⇓ 1         ⟨y, {}⟩ ⇓ 0",
        "─────────────────────────────── B-Op",
        "        ⟨1 + y, {}⟩ ⇓ 1",
        "─────────────────────────────── B-Assign",
        "  ⟨x := 1 + y, {}⟩ ⇓ {x ↦ 1}",
    ]


@pytest.mark.parametrize("columns", [30, 60, 80, 200])
@pytest.mark.parametrize("name", DERIVATIONS)
def test_text_fits_the_width_and_loses_no_rule(name, columns):
    thing = DERIVATIONS[name]
    text = render(thing, width=columns).unwrap()
    too_wide = [line.strip() for line in text.splitlines() if width(line) > columns]
    for line in too_wide:  # only a word that fits on no line: a broken one would not read back
        assert name == "long" and " " not in line and width(line) > columns
    rules = [rule for d in (thing if isinstance(thing, list) else [thing]) for rule in chain(d)]
    assert sorted(re.findall(r"─ ([\w-]+)", text)) == sorted(rules)
    for part in re.findall("D[₀-₉]+", text):
        assert f"\n{part}:\n" in text


def test_a_legend_avoids_the_programs_own_names():
    text = render(derive_big(config("while W < 2 do (W := W + 1; σ₁ := W)")).unwrap()).unwrap()
    legend = re.findall(r"^  (\S+) = ", text.partition("where")[2], re.MULTILINE)
    assert legend and not {"W", "σ₁"} & set(legend)


def test_ascii_is_ascii():
    for thing in DERIVATIONS["factorial"], TRACES["lam"], GRAPHS["race"], *SHEETS.values():
        assert render(thing, ascii=True).unwrap().isascii()


def test_a_json_derivation():
    assert json.loads(render(derive_step(config("x := y")).unwrap(), "json").unwrap()) == {
        "rule": "AssignA",
        "label": "AssignA",
        "conclusion": "⟨x := y, {}⟩ → ⟨x := 0, {}⟩",
        "conditions": [],
        "premises": [
            {
                "rule": "Var",
                "label": "Var",
                "conclusion": "⟨y, {}⟩ → ⟨0, {}⟩",
                "conditions": [],
                "premises": [],
            }
        ],
        "definitions": "",
    }


def test_a_json_graph_has_a_path_to_each_outcome():
    graph = json.loads(render(GRAPHS["race"], "json").unwrap())
    edges = {(edge["source"], edge["target"]) for edge in graph["edges"]}
    assert {graph["nodes"][o["node"]]["store"]["x"] for o in graph["outcomes"]} == {2, 3, 4}
    for outcome in graph["outcomes"]:
        assert set(zip(outcome["path"], outcome["path"][1:], strict=False)) <= edges
        assert len(outcome["path"]) == outcome["steps"] + 1


def test_a_long_loop_renders_as_json_and_is_refused_as_an_outline():
    tree = derive_big(config("while i < 10000 do i := i + 1")).unwrap()
    assert render(tree, "json").unwrap().count('"rule": "B-WhileT"') == 10_000
    assert "limit of 50,000,000 characters" in render(tree, "outline").failure()
    assert "judgements left out" in tree._repr_html_()


def test_a_deep_term_is_refused_ahead_of_time():
    deep = config("x := " + " + ".join("1" * 10_000))
    assert "limit of 10,000,000 nodes" in render(derive_step(deep).unwrap(), "json").failure()
    assert "limit of 10,000,000 nodes" in render(trace(deep), "html").failure()
    assert "limit of 100,000 steps" in render(trace(config("while true do x := x + 1"))).failure()


def test_a_format_that_does_not_fit_lists_those_that_do():
    assert "text, latex, dot, svg, json" in render(GRAPHS["race"], "html").failure()


def test_svg_says_how_to_install_graphviz(monkeypatch):
    monkeypatch.setenv("PATH", "")
    assert "apt install graphviz" in render(GRAPHS["race"], "svg").failure()
    assert "ParL" in GRAPHS["race"]._repr_html_()


def test_values_display_themselves_in_a_notebook():
    run = trace(config("x := 1"))
    assert "<mark>x := 1</mark>" in run._repr_html_()
    assert len([*run]) == 2  # displaying it does not use it up
    assert "SeqSkip" in rule_sheet()._repr_html_()
    assert "B-WhileT" in DERIVATIONS["factorial"]._repr_html_()


def test_a_huge_value_shows_its_start_and_says_how_much_is_left_out():
    counting = config("while x < 100 do x := x + 1")
    assert "744 more steps left out" in trace(counting)._repr_html_()
    assert "745 more configurations left out" in explore(counting)._repr_html_()
    page = trace(Config(config("skip; " * 30_000).term))._repr_html_()
    assert "left out" in page and len(page) < 10_000


@pytest.mark.parametrize("width", [40, 80, 120])
def test_a_trace_fits_its_width_and_reads_back(cli, width):
    program = "-e", FACTORIAL, "--set", "x=3"
    text = cli("trace", *program, "--width", width).out
    assert max(map(len, text.splitlines())) <= width and "W = while" in text
    assert cli("check", "-", "--start", *program[1:], "--require=every-step", stdin=text).code == 0
