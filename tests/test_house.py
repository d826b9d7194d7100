"""No circle of imports, those inside functions included."""

import ast
from graphlib import TopologicalSorter

from tests.helpers import ROOT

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
    order = [*TopologicalSorter({m: imports(path) for m, path in FILES.items()}).static_order()]
    assert order.index("imp_fp.core.terms") < order.index("imp_fp.cli.main")
