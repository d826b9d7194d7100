"""Graphviz's dot."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable, Iterator
from itertools import count
from typing import Final

from imp_fp.rendering.document import NO_STEP, Document, Fit, Forest, Network, Options, Tree

_ENDS: Final = {
    "Done": 'peripheries=2, fillcolor="#dff3e0"',
    "Aborted": 'shape=octagon, style=filled, fillcolor="#fadbd8"',
    "Stuck": 'style="filled,bold", fillcolor="#fdebc8"',
}
_FONT: Final = 'fontname="DejaVu Sans"'


def fit(kind: str, options: Options) -> Fit:
    return Fit(60 if kind == "graph" else 120, options.ascii)


def write(document: Document, options: Options) -> Iterator[str]:
    yield f'digraph {{\n  graph [{_FONT}, fontsize=11, ranksep=0.35, labeljust="l"]\n'
    yield f'  node [{_FONT}, fontsize=11, shape=box, style="rounded,filled", fillcolor=white]\n'
    yield f'  edge [{_FONT}, fontsize=9, fontcolor="#1f5f99", arrowsize=0.7]\n'
    notes = document.definitions.splitlines()
    if isinstance(document.body, Network):
        yield from _network(document.body)
        notes += [f"cut short: {document.body.reason}"] if document.body.reason else []
    elif isinstance(document.body, Forest):
        yield from _forest(document.body)
        notes += [] if document.body.trees else [NO_STEP]
    notes += [f"{name} = {text}" for name, text in document.legend]
    if notes:
        yield "  label=" + _label([" ", *notes], "\\l", 100) + "\n"
    yield "}\n"


def _label(lines: Iterable[str], end: str = "\\n", columns: int = 70) -> str:
    """One string for each line, since dot limits the length of a string.

    No line is empty: some versions of Graphviz crash on one.
    """
    rows = (row for line in lines for row in textwrap.wrap(line, columns) or [" "])
    escaped = (row.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;") for row in rows)
    return " + ".join(f'"{row}{end}"' for row in escaped)


def _network(network: Network) -> Iterator[str]:
    frontier, cycle = set(network.frontier), set(network.cycle)
    for i in range(network.size):
        lines, style = [network.cell(i).text], "penwidth=2" if i == 0 else ""
        if i in network.ends:
            style = _ENDS[network.ends[i].outcome]
            lines += ["stuck"] if network.ends[i].outcome == "Stuck" else []
        elif i in frontier:
            style = 'style="rounded,dashed"'
        yield f"  n{i} [{', '.join(filter(None, [f'label={_label(lines)}', style]))}]\n"
    for arc in network.arcs:
        label = _label([" " + str(arc.by)], columns=22)
        style = ', color="#c0392b"' if arc in cycle else ""
        yield f"  n{arc.source} -> n{arc.target} [label={label}{style}]\n"


def _forest(forest: Forest) -> Iterator[str]:
    """Premises point down at their conclusion. A graph has room, so split trees are joined."""
    numbers: dict[Tree, int] = {}
    fresh = count()
    parts = dict(forest.trees)
    for caption, root in forest.trees:
        for tree, _ in root.walk():
            if not tree.rule:
                continue
            step = f"{caption}: " if tree is root and caption.startswith("Step") else ""
            label = _label([*tree.conditions, tree.conclusion, f"{step}by {tree.rule}"])
            yield f"  n{numbers.setdefault(tree, next(fresh))} [label={label}, ordering=in]\n"
            for premise in tree.premises:
                above = numbers.setdefault(
                    premise if premise.rule else parts[premise.conclusion], next(fresh)
                )
                yield f"  n{above} -> n{numbers[tree]}\n"
