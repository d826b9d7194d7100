"""What imports what, and what is loaded when."""

import ast
import pickle
import subprocess
import sys
from graphlib import TopologicalSorter
from importlib import import_module

import pytest

import imp_fp
from imp_fp.core.old_names import MOVED
from tests.helpers import MODULES, ROOT, environment

FILES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for path in (ROOT / "imp_fp").rglob("*.py")
}


def imports(path):
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.ImportFrom):
            for name in (f"{node.module}.{alias.name}" for alias in node.names):
                yield name if name in FILES else node.module


def test_no_file_needs_itself():
    """Imports inside functions count too."""
    order = [*TopologicalSorter({m: imports(path) for m, path in FILES.items()}).static_order()]
    assert order.index("imp_fp.core.terms") < order.index("imp_fp.cli.main")


def loaded_by(code):
    command = [sys.executable, "-c", f"{code}; import sys; print(*sys.modules)"]
    return subprocess.check_output(command, env=environment(), text=True).split()


def test_no_tool_is_loaded_before_it_is_used():
    tools = "imp_fp.checking", "imp_fp.rendering", "imp_fp.courses", "imp_fp.cli", "lark", "click"
    loaded = loaded_by("from imp_fp import arith, bfpl, bipl, btl, lam")
    assert [name for name in loaded if name.startswith(tools)] == []
    assert "imp_fp.imp.parsing.parser" not in loaded
    assert "imp_fp.checking" in loaded_by("from imp_fp.btl import check_trace")


@pytest.mark.parametrize("language", MODULES)
@pytest.mark.parametrize("name", ["step", "run_star", "eval_big"])
def test_the_three_functions_are_plain_defs_in_their_own_folder(language, name):
    function = getattr(MODULES[language], name)
    assert FILES[function.__module__].is_relative_to(ROOT / "imp_fp" / language)
    assert function.__qualname__ == name and ">>>" in function.__doc__
    assert pickle.loads(pickle.dumps(function)) is function


def test_an_extended_language_has_the_same_functions():
    extended = imp_fp.extend("repeat")
    assert extended.step.__doc__ == imp_fp.step.__doc__
    parse = pickle.loads(pickle.dumps(extended.parse))
    assert parse("repeat skip until true").unwrap() and parse("print 1").failure()
    assert {*imp_fp.__all__} <= {*dir(imp_fp)}


def test_a_language_is_an_attribute_of_the_package():
    assert "imp_fp.btl" in loaded_by("import imp_fp; imp_fp.btl.step")


@pytest.mark.parametrize("old", MOVED)
def test_a_module_that_has_moved_still_gives_what_it_held(old):
    new = import_module(f"imp_fp.{MOVED[old][0]}")
    name = next(name for name in reversed(vars(new)) if not name.startswith("_"))
    assert getattr(import_module(f"imp_fp.{old}"), name) is getattr(new, name)
