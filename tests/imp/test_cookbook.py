"""The example extensions, which use only what any user has."""

import ast
import importlib
import json
import pickle
import subprocess
import sys
from functools import cache

import pytest
from returns.maybe import Nothing

import imp_fp
from imp_fp import Aborted, Config, Semantics, Store, Stuck, extend, render
from imp_fp.core import axiom, conclude
from imp_fp.extension import Extension, ExtensionError, NewAexp, NewCom, Stack, Table, construct
from imp_fp.imp.constructs.by_name import from_flag
from imp_fp.imp.constructs.by_name import EVERY_EXTENSION
from imp_fp.laws import check_laws
from tests.helpers import COURSES, OWN, ROOT, STYLES, environment

FILES = "conditional", "increment", "loop_exits", "arrays", "procedures", "blocks"


@cache
def loaded(name):
    return from_flag(str(OWN / f"{name}.py"))[0] if name in FILES else name


def language(names):
    return extend(*map(loaded, names.split()))


def start(names, text):
    return Config(language(names).parse(text).unwrap())


PROGRAMS = [
    ("conditional", "y := (x > 0 ? 1 / x : 7) * (2 + 1)", "{y ↦ 21}"),
    ("conditional", "if ((true ? 1 : 2) = 1 ? 3 : 4) = 3 then y := 1 else skip", "{y ↦ 1}"),
    ("arrays", "a[1] := 5; a[a[1]] := a[1] + b[0]", "{}, arrays {(a, 1) ↦ 5, (a, 5) ↦ 5}"),
    (
        "arrays heap",
        "p := alloc(2); x := [p]; s[x] := 1",
        "{p ↦ 1, x ↦ 2}, arrays {(s, 2) ↦ 1}, heap {1 ↦ 2}",
    ),
    ("procedures", "proc f is (if x < 2 then (x := x + 1; call f) else skip) in call f", "{x ↦ 2}"),
    ("procedures", "proc f is x := x + 1 in ((proc f is x := 5 in call f); call f)", "{x ↦ 6}"),
    ("procedures exceptions", "try (proc f is throw 4 in call f) catch e do skip", "{e ↦ 4}"),
    ("loop_exits", "while true do break; while x < 1 do x := x + 1", "{x ↦ 1}"),
    ("loop_exits", "while x < 2 do (x := x + 1; continue; y := 1)", "{x ↦ 2}"),
    ("loop_exits", "while x < 2 do (while true do break; x := x + 1)", "{x ↦ 2}"),
    (
        "loop_exits exceptions goto",
        "while true do newvar y := 1 in try (l: (break ‖ skip)) catch skip",
        "{}",
    ),
    ("loop_exits goto", "while true do goto l; x := 1; l: y := 1", "{y ↦ 1}"),
    ("loop_exits procedures", "proc f is break in while true do call f", "{}"),
    ("blocks", "block x := 2; return x + 1; x := 9 end; y := result", "{result ↦ 3, x ↦ 2, y ↦ 3}"),
    ("blocks loop_exits", "while true do block block skip end; break end", "{}"),
]


@pytest.mark.parametrize(("names", "text", "result"), PROGRAMS)
def test_every_style_runs_it_and_reads_it_back(names, text, result):
    own, first = language(names), start(names, text)
    for semantics in map(Semantics, STYLES):
        assert str(own.run_star(first, semantics).config.store) == result
        assert {str(o.config.store) for o in own.explore(first, semantics).outcomes} == {result}
        report = own.check_trace(render(own.trace(first, semantics)).unwrap(), semantics).unwrap()
        assert (report.findings, report.unchecked) == ((), ())
    assert str(own.eval_big(first).value_or(result)) == result


@pytest.mark.parametrize(("names", "text", "_"), PROGRAMS[:6])
@pytest.mark.parametrize("format", ["text", "latex", "outline"])
def test_a_tree_reads_back_under_each_course(names, text, _, format):
    own, first = language(names), start(names, text)
    first = Config(first.term, {"x": 0})
    for name in COURSES:
        tree = own.derive_big(first, imp_fp.course(name).unwrap()).unwrap()
        written = render(tree, format, course=name, ascii=format == "outline").unwrap()
        report = own.check_derivation(written, course=name, start=first).unwrap()
        assert (report.findings, report.unchecked) == ((), ()), written


def test_a_wrong_cell_is_a_finding():
    step = "⟨a[1] := 5, {}⟩ → ⟨skip, {}, arrays {(a, 1) ↦ 6}⟩"
    assert "the arrays" in str(language("arrays").check_trace(step).unwrap())


def test_what_goes_wrong():
    assert isinstance(language("procedures").run_star(start("procedures", "call f")), Aborted)
    later = start("loop_exits", "break; while true do skip")
    assert "no loop is running" in language("loop_exits").run_star(later).reason
    assert "own-construct" in imp_fp.parse("a[1] := 2").failure().hint
    assert "arrays" not in language("arrays").parse("a[1] := ").failure().message


@construct("tick")
class Tick(NewAexp): ...


def tick(a: Tick, σ, semantics):
    return axiom("Tick", imp_fp.Num(0), σ.set("t", 1))


def forgetful(a: Tick, σ, semantics):
    return conclude("B-Tick", 0)


def test_no_side_effect_is_lost():
    for own, text, culprit in (
        (language("increment"), "y := 1 + x++; z := x", "`x++`"),
        (extend(Extension("tick", tick, forgetful)), "y := 1 + tick; z := t", "`tick`"),
    ):
        first = Config(own.parse(text).unwrap())
        for style in STYLES[:2]:
            assert own.run_star(first, Semantics(style)).config.store["z"] == 1
        refusals = [own.run_star(first, Semantics(style)) for style in STYLES[2:]]
        for refusal in *refusals, own.eval_result(first).failure():
            assert isinstance(refusal, Stuck) and culprit in refusal.reason
            assert "classic or terminal" in refusal.reason


@pytest.mark.parametrize("name", [name for name in FILES if name != "increment"])
def test_the_laws_hold(name):
    laws = check_laws(language(name), examples=40)
    assert laws.ok, str(laws)


@pytest.mark.parametrize("name", FILES)
def test_a_hot_loop_is_the_rules(name):
    first = Config(
        start(name, "while x < 900 do x := x + 1").term, Table[str, int]("own").set(Store(), "k", 1)
    )
    assert language(name).run_star(first) == language(name).run_star(first, staging=False)


def test_they_pass_mypy(tmp_path):
    command = [sys.executable, "-m", "mypy", "--strict", *(OWN / f"{name}.py" for name in FILES)]
    env = environment(MYPYPATH=str(ROOT))
    done = subprocess.run(
        command, cwd=tmp_path, env=env, capture_output=True, text=True, check=False
    )
    assert done.returncode == 0, done.stdout


def test_our_extensions_use_only_public_names():
    modules = map(importlib.import_module, ("imp_fp", "imp_fp.core", "imp_fp.extension"))
    public = {name for module in modules for name in module.__all__}
    for file in {file for extension in EVERY_EXTENSION for file in extension.files()}:
        nodes = ast.walk(ast.parse((ROOT / file).read_bytes()))
        imports = [n for n in nodes if isinstance(n, ast.ImportFrom) and "imp_fp" in n.module]
        assert {alias.name for node in imports for alias in node.names} <= public, file


def test_a_part_counts_pickles_and_shows_in_json(cli):
    saved = Stack[tuple[str, int]]("saved")
    σ = Store(x=1)
    for n in range(300):
        σ = saved.push(σ, ("k", n))
    assert pickle.loads(pickle.dumps(σ)) == σ != Store(x=1)
    for n in reversed(range(300)):
        assert saved.top(σ).unwrap() == ("k", n) and hash(σ) == hash(
            saved.push(saved.pop(σ), ("k", n))
        )
        σ = saved.pop(σ)
    assert (σ, saved.top(σ)) == (Store(x=1), Nothing)
    done = cli("run", "--with", OWN / "arrays.py", "-e", "a[1] := 5", "--format", "json")
    assert json.loads(done.out)["parts"] == {"arrays": [[["a", 1], 5]]}


@construct("hoard")
class Hoard(NewCom): ...


HOARD = Stack[int]("hoard")


def hoard(c: Hoard, σ, semantics):
    return axiom("Hoard", c, HOARD.push(σ, 1 << 500_000))


def test_a_part_has_a_limit_and_must_be_declared():
    declared = Extension("hoard", hoard, parts=(HOARD,))
    assert "the hoard grew past" in extend(declared).run_star(Config(Hoard())).reason
    with pytest.raises(ExtensionError, match="parts="):
        extend(Extension("hoard", hoard)).run_star(Config(Hoard()))
    with pytest.raises(ExtensionError, match="the types are"):
        Extension("hoard", hoard, parts=(Stack[float]("hoard"),))
