"""JSON, read by the standard library and held to the keys that docs/formats.md lists."""

import json
import re

from tests.helpers import ROOT

_PAGE = (ROOT / "docs" / "formats.md").read_text("utf-8").partition("## JSON")[2]


def _table(heading):
    rows = re.search(rf"^\| {heading} \|.*\n\|-.*\n((?:\|.*\n)+)", _PAGE, re.MULTILINE)[1]
    cells = (row.strip("| ").split(" | ") for row in rows.splitlines())
    return {name.replace("`", ""): set(re.findall("`(.*?)`", keys)) for name, keys in cells}


_OF, _IN = _table("output"), _table("inside")
_ROOT = _OF["derive --big, derive --step"]
_NODE = _IN["nodes"]
_SIDE = _OF["run"] | _IN["left, right"] - {"run"}

# The keys of each object, by the output and the keys that lead to it.
KEYS = {
    "run": _OF["run"],
    "run --compare": _OF["run"] | _OF["run --compare"],
    "derive": _ROOT,
    "derive.premises": _ROOT - {"definitions"},
    "trace": _OF["trace"],
    "trace.trace": _NODE | _IN["trace"],
    "explore": _OF["explore"],
    "explore.nodes": _NODE,
    "explore.edges": _IN["edges"],
    "explore.outcomes": _IN["outcomes"],
    "compare": _OF["compare"],
    "rules": _OF["rules"],
    "rules.rules": _IN["rules of a sheet"],
    "rules --where": _OF["rules --where"],
    "check": _OF["check"],
    "check.files": _IN["files of check"],
    "check.files.findings": _IN["findings"],
    "check.files.unchecked": _IN["unchecked"],
    "check.files.shown": _IN["shown"],
    "grade": _OF["grade"],
    "grade.files": _IN["files of grade"],
    "grade.files.exercises": _IN["exercises"],
    "grade.files.exercises.findings": _IN["findings"],
    "grade.files.exercises.unchecked": _IN["unchecked"],
    "gradescope": _OF["grade --format gradescope"],
    "gradescope.tests": _IN["tests"],
    "gradescope.extra_data": _IN["extra_data"],
    "equiv": _OF["equiv"],
    "equiv.left": _SIDE,
    "equiv.right": _SIDE,
    "equiv.left.outcomes": _OF["run"],
    "equiv.right.outcomes": _OF["run"],
    "laws": _OF["laws"],
    "laws.laws": _IN["laws"],
}
_KEYED_BY_NAMES = "store", "parts", "semantics", "right_under"


def _without_twins(pairs):
    assert len(dict(pairs)) == len(pairs), "a key stands twice"
    return dict(pairs)


def _refuse(constant):
    raise AssertionError(f"{constant} is not JSON")


def read_json(text, output):
    """Each object in it has just the keys that the manual lists for its place."""
    data = json.loads(text, object_pairs_hook=_without_twins, parse_constant=_refuse)
    pending = [(output, data)]
    while pending:
        path, value = pending.pop()
        if isinstance(value, list):
            pending += [(path, item) for item in value]
        elif isinstance(value, dict) and not path.endswith(_KEYED_BY_NAMES):
            optional = {"parts"} if "heap" in value else set()
            assert value.keys() - optional == KEYS[path], path
            inner = path.removesuffix(".premises")
            pending += [(f"{inner}.{key}", item) for key, item in value.items()]
    return data
