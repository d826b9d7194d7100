"""One self-contained page. Sub-trees fold, and the arrow keys step through a trace."""

from __future__ import annotations

import pkgutil
import re
from collections.abc import Iterator
from html import escape

from imp_fp.rendering.document import (
    MARK, NO_STEP, UNMARK, Document, Fit, Forest, Options, Sheet, Table, Tree,
)  # fmt: skip


def fit(kind: str, options: Options) -> Fit:
    return Fit(options.page_width or 130, marks=True, contexts=options.contexts)


def write(document: Document, options: Options) -> Iterator[str]:
    body = document.body
    title = "Trace" if isinstance(body, Table) else getattr(body, "title", "Derivation")
    yield '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
    yield '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
    yield f'<meta name="color-scheme" content="light dark">\n<title>{escape(title)}</title>\n'
    yield f"{style()}</head>\n<body>\n"
    if isinstance(body, Table):
        yield '<p class="imp-fp help">Arrow keys step through the run. Esc shows it all.</p>\n'
    elif isinstance(body, Forest):
        yield '<p class="imp-fp help">Click a judgement to fold its premises.</p>\n'
    yield from fragment(document, options)
    yield f"<script>\n{_resource('page.js')}</script>\n" if isinstance(body, Table) else ""
    yield "</body>\n</html>\n"


def style() -> str:
    return f"<style>\n{_resource('page.css')}</style>\n"


def fragment(document: Document, options: Options) -> Iterator[str]:
    yield '<div class="imp-fp">\n'
    yield f"<pre>{escape(document.definitions)}</pre>\n" if document.definitions else ""
    body = document.body
    if isinstance(body, Forest):
        yield "" if body.trees else f"<p>{NO_STEP}</p>\n"
        for caption, tree in body.trees:
            label = f"<figcaption>{escape(caption)}</figcaption>" if caption else ""
            yield f"<figure>{label}{_tree(tree, options)}</figure>\n"
    elif isinstance(body, Sheet):
        yield f"<h2>{escape(body.title)}</h2>\n<p>{escape(body.settings)}</p>\n"
        yield "".join(f"<p>{escape(line)}</p>\n" for line in body.grammar.splitlines())
        yield '<div class="sheet">\n'
        yield from (f"{_tree(rule, options)}\n" for rule in body.rules)
        yield "</div>\n"
    elif isinstance(body, Table):
        yield from _table(body, options)
    if document.legend:
        yield "<p>where</p>\n<dl>\n"
        yield from (f"<dt>{escape(x)}</dt><dd>= {escape(t)}</dd>\n" for x, t in document.legend)
        yield "</dl>\n"
    yield f'<p class="help">{escape(document.left_out)}</p>\n' if document.left_out else ""
    yield "</div>\n"


def _resource(name: str) -> str:
    return (pkgutil.get_data("imp_fp.rendering.formats", name) or b"").decode("utf-8")


def rule_name(rule: str, options: Options) -> str:
    tags = {"": "{}", "_": "<sub>{}</sub>", "^": "<sup>{}</sup>"}
    return "".join(
        tags[script].format(escape(part)) for part, script in options.notation.typeset(rule)
    )


def as_html(text: str) -> str:
    """With its redex marked."""
    marked = escape(text).replace(MARK, "<mark>").replace(UNMARK, "</mark>")
    return re.sub(r"(?<=[→⇒])_(\w)", r"<sub>\1</sub>", marked)


def _tree(tree: Tree, options: Options) -> str:
    """It recurses, since a split tree is low. The style sheet puts the premises on top."""
    conclusion = as_html(tree.conclusion)
    if not tree.rule:
        return f"<span>{conclusion}</span>"
    above = "".join(_tree(premise, options) for premise in tree.above)
    line = f'{conclusion}<span class="rule">{rule_name(tree.rule, options)}</span>'
    room = f'style="--rule: {_overhang(tree)}ch"'
    if not tree.premises:
        return f'<div class="tree" {room}><div class="above">{above}</div><div>{line}</div></div>'
    folds = f"<details open><summary>{line}</summary></details>"
    return f'<div class="tree" {room}><div class="above">{above}</div>{folds}</div>'


def _overhang(tree: Tree) -> int:
    """The room to its right for its rule's name, and for those of its last premises."""
    own = len(tree.rule) + 1 if tree.rule else 0
    return max(own, _overhang(tree.above[-1])) if tree.above else own


def _table(table: Table, options: Options) -> Iterator[str]:
    contexts = options.contexts
    headings = ["", "", "configuration", "by", *(["redex", "context"] if contexts else [])]
    yield f"<table>\n<thead><tr><th>{'</th><th>'.join(headings)}</th></tr></thead>\n<tbody>\n"
    for i, row in enumerate(table.rows):
        cells = [
            str(i),
            as_html(row.by.arrow),
            as_html(row.cell.text),
            rule_name(str(row.by), options),
        ]
        cells += [escape(row.redex), escape(row.context)] if contexts else []
        yield f"<tr><td>{'</td><td>'.join(cells)}</td></tr>\n"
    yield "</tbody>\n</table>\n"
    yield f"<p>{escape(str(table.ending))}</p>\n" if table.ending else ""
