"""Rule sheets, read from the drawings that stand above each `case` in the rule files.

A drawing is a comment: an optional line of premises four spaces apart, a bar with the rule's name,
and the conclusion. `[style=a|b]` after the name limits it to those settings. The comment
`# A, B: see other.py` takes the drawings of A and B from another file of the same folder.
"""

from __future__ import annotations

import pkgutil
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace

from imp_fp.core.display import Displayed

_BAR = re.compile(r"─{3,} (\S+)(?: +\[(.*)\])?")
_POINTER = re.compile(r"(.+): see (\w+)\.py")


@dataclass(frozen=True)
class Schema:
    """A rule as a slide states it. Side conditions are among the premises."""

    name: str
    premises: tuple[str, ...]
    conclusion: str


@dataclass(frozen=True, repr=False)
class RuleSheet(Displayed):
    title: str
    settings: str
    rules: tuple[Schema, ...]

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(rule.name for rule in self.rules))

    def only(self, name: str) -> RuleSheet:
        """The sheet of the rules of one name, in upper or lower case."""
        rules = tuple(rule for rule in self.rules if rule.name.lower() == name.lower())
        return replace(self, rules=rules)

    def __repr__(self) -> str:
        return f"<RuleSheet {self.title}: {', '.join(self.names)}>"


def drawn(modules: Iterable[str], settings: Mapping[str, str]) -> tuple[Schema, ...]:
    """The rules that hold under the settings. A later file's rule replaces one of its name."""
    rules: dict[str, Schema] = {}
    for module in modules:
        rules |= {rule.name: rule for rule in _drawings(module, settings)}
    return tuple(rules.values())


def _drawings(module: str, settings: Mapping[str, str]) -> Iterator[Schema]:
    package, _, file = module.rpartition(".")
    source = (pkgutil.get_data(package, f"{file}.py") or b"").decode("utf-8")
    lines = [line.strip() for line in source.splitlines()]
    comments = [line[1:].strip() if line.startswith("#") else "" for line in lines]
    for above, line, below in zip(comments, comments[1:], comments[2:], strict=False):
        if pointer := _POINTER.fullmatch(line):
            others = {rule.name: rule for rule in _drawings(f"{package}.{pointer[2]}", settings)}
            yield from (others[name] for name in pointer[1].split(", "))
        elif bar := _BAR.fullmatch(line):
            limits = (limit.split("=") for limit in (bar[2] or "").split())
            if all(settings[name] in values.split("|") for name, values in limits):
                yield Schema(bar[1], tuple(re.split(" {4,}", above)) if above else (), below)
