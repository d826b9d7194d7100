"""Text for a terminal. A trace has one configuration a line, and reads back as written work."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import Final

from imp_fp.core.numerals import count
from imp_fp.parsing.errors import width
from imp_fp.rendering.ascii import in_ascii
from imp_fp.rendering.document import (
    MARK, UNMARK, Arc, By, Document, Fit, Forest, Network, Options, Row, Sheet, Table, Tree,
    unmarked,
)  # fmt: skip
from imp_fp.rendering.splitting import GAP, Extent, extent

_REDEX, _RULE, _PLAIN = "\x1b[1;4;33m", "\x1b[36m", "\x1b[0m"
_LISTED: Final = 200
"""A graph of more nodes than this shows only its outcomes."""


def fit(kind: str, options: Options) -> Fit:
    fitted = kind == "trace" and options.legend
    columns = max(options.width, 20) if kind == "derivation" or fitted else None
    return Fit(columns, options.ascii, options.colour, options.contexts, fitted)


def write(document: Document, options: Options) -> Iterator[str]:
    for line in document.definitions.splitlines():
        yield "\n".join(
            _wrapped(line, options)
            if isinstance(document.body, Forest) or options.legend
            else [line]
        )
        yield "\n"
    yield "\n" * bool(document.definitions)
    match document.body:
        case Forest(trees):
            lines = _forest(trees, options)
        case Sheet() as sheet:
            lines = _sheet(sheet, options)
        case Table(rows):
            lines = (
                _contexts(rows, options)
                if options.contexts
                else (_fitted if options.legend else _trace)(rows, options)
            )
        case Network() as network:
            lines = _network(network, options)
    for line in chain(lines, _legend(document, options)):
        yield line.rstrip().replace(MARK, _REDEX).replace(UNMARK, _PLAIN) + "\n"


def _named(rules: str, options: Options) -> str:
    return f"{_RULE}{rules}{_PLAIN}" if options.colour else rules


def _wrapped(text: str, options: Options, indent: str = "    ") -> list[str]:
    if width(text) <= options.width:
        return [text]
    columns = max(options.width * len(text) // width(text), 10)
    return textwrap.wrap(
        text, columns, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
    )


def _forest(trees: Sequence[tuple[str, Tree]], options: Options) -> Iterator[str]:
    for i, (caption, tree) in enumerate(trees):
        yield from [""] * bool(i) + [f"{caption}:"] * bool(caption)
        yield from _tree(tree, options)


def _legend(document: Document, options: Options) -> Iterator[str]:
    yield from ["", "where"] * bool(document.legend)
    for name, text in document.legend:
        yield from _wrapped(f"  {name} = {text}", options, " " * (len(name) + 5))


def _tree(tree: Tree, options: Options) -> list[str]:
    size, lines = _drawn(tree, options)
    if size.width <= options.width or not tree.rule:
        return [line for line, _ in lines]
    # Too wide even when split: the premises stand one below the other.
    stacked = [line for above in tree.above for line in _wrapped(above.conclusion, options)]
    below = _wrapped(tree.conclusion, options)
    bar = min(max(map(width, stacked + below)), max(options.width - 1 - len(tree.rule), 3))
    return [*stacked, f"{_bar(options) * bar} {_named(tree.rule, options)}", *below]


def _bar(options: Options) -> str:
    return "-" if options.ascii else "─"


def _drawn(tree: Tree, options: Options) -> tuple[Extent, list[tuple[str, int]]]:
    """A tree's lines, each with its width. It recurses, since a split tree is low."""
    parts = [_drawn(premise, options) for premise in tree.above]
    size = extent(tree, [part[0] for part in parts])
    if not tree.rule:
        return size, [(tree.conclusion, size.width)]
    lines = []
    for row in range(max((len(part) for _, part in parts), default=0), 0, -1):
        line, used, column = "", 0, (size.bar - size.above) // 2
        for part_size, part in parts:
            if row <= len(part):
                text, columns = part[-row]
                line, used = line + " " * (column - used) + text, column + columns
            column += part_size.width + GAP
        lines.append((line, used))
    bar = f"{_bar(options) * size.bar} {_named(tree.rule, options)}"
    indent = (size.bar - width(tree.conclusion)) // 2
    conclusion = " " * indent + tree.conclusion
    return size, [*lines, (bar, size.bar + 1 + len(tree.rule)), (conclusion, width(conclusion))]


def _grammar(grammar: str, options: Options) -> list[str]:
    """Its lines break between the alternatives."""
    first, *others = grammar.split(" | ")
    lines = [first]
    for other in others:
        if width(f"{lines[-1]} | {other}") > options.width:
            lines.append("   ")
        lines[-1] += f" | {other}"
    return lines


def _sheet(sheet: Sheet, options: Options) -> Iterator[str]:
    yield sheet.title
    yield from _wrapped(sheet.settings, options, "") if sheet.settings else ()
    yield from [""] * bool(sheet.grammar)
    yield from (line for own in sheet.grammar.splitlines() for line in _grammar(own, options))
    for rule in sheet.rules:
        yield ""
        yield from _tree(rule, options)


def _pages(rows: Iterable[Row]) -> Iterator[list[Row]]:
    """Columns are aligned a page at a time, so that a long run streams."""
    page: list[Row] = []
    length = 0
    for row in rows:
        page.append(row)
        if (length := length + len(row.cell.text) + 50) > 20_000:
            yield page
            page, length = [], 0
    yield page


def _padded(text: str, columns: int) -> str:
    return text + " " * (columns - width(unmarked(text)))


def _arrow(by: By, options: Options) -> str:
    """Where there is no step, as many spaces."""
    usual = options.notation.arrow("c")
    return (by.arrow or " " * len(in_ascii(usual) if options.ascii else usual)) + " "


def _trace(rows: Iterable[Row], options: Options) -> Iterator[str]:
    redex = ""
    for page in _pages(rows):
        widths = [width(unmarked(row.cell.text)) for row in page]
        column = max((w for w in widths if w < options.width - 20), default=0)
        names = max((w for row in page if (w := len(str(row.by))) < 40), default=0)
        for row in page:
            line = _arrow(row.by, options) + _padded(row.cell.text, column)
            if by := str(row.by):
                line += f"   by {_named(by, options)}"
                remark = f"{' ' * (names - len(by))}   # redex: {redex}"
                line += "" if options.colour or not redex else remark
            yield line
            redex = "" if row.is_all_redex else row.redex


def _fitted(rows: Iterable[Row], options: Options) -> Iterator[str]:
    """The rules stand in one column, and go on below where they are too many for it."""
    for page in _pages(rows):
        lines = [_arrow(row.by, options) + row.cell.text for row in page]
        widths = [width(unmarked(line)) for line in lines]
        column = max((w for w in widths if w + GAP + 14 <= options.width), default=0) + GAP
        for row, line, used in zip(page, lines, widths, strict=True):
            room = max(options.width - column - 3, 1)
            names = textwrap.wrap(str(row.by), room, break_long_words=False, break_on_hyphens=False)
            if used + GAP > column or not names:
                yield from _wrapped(line, options) if used > options.width else [line]
                line = ""
            for part in names:
                start = min(column, options.width - 3 - width(part))
                if line and start < column:
                    yield line
                    line = ""
                yield f"{_padded(line, start)}by {_named(part, options)}"
                line = ""


def _contexts(rows: Iterable[Row], options: Options) -> Iterator[str]:
    heading = [("configuration", "redex", "context")]
    for page in _pages(rows):
        cells = heading + [(row.cell.text, row.redex, row.context) for row in page]
        first, second, third = (
            max((width(unmarked(texts[i])) for texts in cells), default=0) for i in range(3)
        )
        if first + second + third + 2 * GAP <= options.width:
            for config, redex, context in cells:
                yield _padded(config, first + GAP) + _padded(redex, second + GAP) + context
        else:
            for config, redex, context in cells[len(heading) :]:
                yield config
                yield from [f"    redex    {redex}", f"    context  {context}"] if redex else ()
        heading = []


def _network(network: Network, options: Options) -> Iterator[str]:
    def step(arc: Arc, number: str = "") -> str:
        target = number or network.cell(arc.target).text
        return f"  {_arrow(arc.by, options)}{target}   by {_named(str(arc.by), options)}"

    def path(start: int, arcs: Sequence[Arc]) -> Iterator[str]:
        yield f"  {_arrow(By(), options)}{network.cell(start).text}"
        yield from map(step, arcs)

    sizes = (network.size, "configuration"), (len(network.arcs), "step")
    yield ", ".join([*(count(*size) for size in sizes), count(len(network.ends), "outcome")])
    if network.reason:
        yield f"The search was cut short, so there may be more: {network.reason}."
    for i, ending in network.ends.items():
        yield from ["", f"{network.cell(i).text}   {ending}"]
        yield from path(0, network.path_to(i))
    if network.cycle:
        yield from [
            "",
            f"Some run never ends. It has a cycle of {count(len(network.cycle), 'step')}:",
        ]
        yield from path(network.cycle[0].source, network.cycle)
    if network.size > _LISTED:
        yield from ["", "The formats json and dot hold the whole graph."]
        return
    yield from ["", "The whole graph:"]
    for i in range(network.size):
        end = (
            network.ends[i].word if i in network.ends else "not followed" * (i in network.frontier)
        )
        yield f"[{i}] {network.cell(i).text}   {end}"
        yield from (step(arc, f"[{arc.target}]") for arc in network.arcs if arc.source == i)
