"""The lines of a rules file, laid out as on a slide."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Final

from imp_fp.core.sheets import Schema, with_bar

_GAP: Final = " " * 4


def file(*paragraphs: str) -> str:
    return "\n\n".join(filter(None, (text.strip("\n") for text in paragraphs))) + "\n"


def heading(title: str, *comments: str) -> str:
    lines = ["version 1", f"title {' '.join(title.split())}"]
    return "\n".join([*lines, *(f"# {comment}" for comment in comments if comment)])


def sections(small: Sequence[Schema], big: Sequence[Schema]) -> Iterator[str]:
    for title, rules in ("Small steps", small), ("Big steps", big):
        yield f"# {title}"
        for has_premises, group in groupby(rules, lambda rule: bool(rule.premises)):
            alike = [*group]
            yield from map(with_bar, alike) if has_premises else [_axioms(alike)]


def _axioms(rules: Sequence[Schema]) -> str:
    width = max(len(rule.conclusion) for rule in rules)
    return "\n".join(f"{rule.conclusion:{width}}{_GAP}({rule.name})" for rule in rules)
