"""A document from a derivation, a trace, a graph or a rule sheet."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import islice
from typing import Final

from imp_fp.core.config import Abort, Config, End, SelfContained
from imp_fp.core.derivation import Derivation, Evaluates
from imp_fp.core.graph import Edge, Graph
from imp_fp.core.outcomes import Done, Outcome, output_of
from imp_fp.core.recursion import Recursion, recurse
from imp_fp.core.small.context import Context, Hole
from imp_fp.core.small.trace import Trace
from imp_fp.core.store import Store
from imp_fp.core.terms import Layout, Term
from imp_fp.core.notation import Notation
from imp_fp.rendering.ascii import in_ascii, schema_in_ascii
from imp_fp.rendering.document import (
    MARK, UNMARK, Arc, By, Cell, Document, Ending, Fit, Forest, Network, Row, Sheet, Table, Tree,
)  # fmt: skip
from imp_fp.rendering.kinds import S, Showable
from imp_fp.rendering.legend import InFull, WithNames
from imp_fp.rendering.limits import MAX_OUTPUT, MAX_SHOWN, check_nodes, too_large
from imp_fp.rendering.splitting import Splitter, fits
from imp_fp.core.sheets import RuleSheet, term_of

_SMALL: Final = 5000
"""Derivations of more nodes than this are not even tried without a legend."""


def document(thing: Showable[S], fit: Fit, notation: Notation) -> Document:
    match thing:
        case RuleSheet():
            return _sheet(thing, fit, notation)
        case Trace():
            return _table(thing, fit, notation)
        case Graph():
            return _network(thing, fit, notation)
        case Derivation():
            return _forest([thing], True, fit, notation)
        case _:
            return _forest(thing, False, fit, notation)


def _around(body: Forest | Table | Network, start: object, write: InFull) -> Document:
    term = _term(start)
    return Document(
        body, write.legend, term.preamble() if isinstance(term, Term) else "", write.keywords
    )


def _term(config: object) -> object:
    return config.term if isinstance(config, Config) else config


def _named(tree: Tree, rule: str, label: str, notation: Notation) -> Tree:
    tree.rule, tree.names = notation.shown(label), (rule, label)
    return tree


def _by(rules: tuple[str, ...], source: object, target: object, write: InFull) -> By:
    before, after, notation = _term(source), _term(target), write.notation
    labels = (
        notation.labels(rules, before, after)
        if isinstance(before, Term) and isinstance(after, Term)
        else rules
    )
    return By(write(write.arrow(source)), rules, labels, tuple(map(notation.shown, labels)))


def _sheet(sheet: RuleSheet, fit: Fit, notation: Notation) -> Document:
    spell = schema_in_ascii if fit.ascii else str
    rules = []
    for schema in sheet.rules:
        for label, texts in notation.variants(schema.name, [schema.conclusion, *schema.premises]):
            conclusion, *premises = (spell(notation.drawn(text)) for text in texts)
            rules.append(_named(Tree(conclusion, "", (), premises), schema.name, label, notation))
    grammar = spell(" | ".join(map(notation.drawn_term, sheet.grammar.split(" | "))))
    drawn = " ".join(
        notation.drawn_term(term_of(re.split(" [⇓→] ", rule.conclusion)[0])) for rule in sheet.rules
    )
    keywords = set(re.findall(r"[a-z]{2,}", drawn)) - {"op", "fs", notation.command}
    keywords = keywords if sheet._keywords is None else {*sheet._keywords}
    return Document(Sheet(sheet.title, sheet.settings, rules, grammar), keywords=keywords)


def _forest(
    derivations: Sequence[Derivation], single: bool, fit: Fit, notation: Notation
) -> Document:
    captions = [""] if single else [f"Step {i + 1}" for i in range(len(derivations))]
    start = derivations[0].conclusion.source if derivations else None
    nodes, columns = sum(derivation.size for derivation in derivations), fit.width
    if columns is None or nodes < _SMALL:
        check_nodes(nodes)
        write = InFull(notation, fit.ascii)
        trees = _trees(derivations, write, fit)
        if columns is None or all(fits(tree, columns) for tree in trees):
            return _around(Forest([*zip(captions, trees, strict=True)], single), start, write)
    big = bool(derivations) and derivations[0].conclusion.arrow == "⇓"
    two_terms = not big or isinstance(derivations[0].conclusion.target, Term)
    longest = min(max((columns - 32) // (2 if two_terms else 1), 8), 44)
    write = WithNames(notation, fit.ascii, longest, 4, start)
    trees = _trees(derivations, write, fit)
    splitter = Splitter(columns, len(str(sum(1 for t in trees for _ in t.walk()))), fit.ascii)
    parts = [part for pair in zip(captions, trees, strict=True) for part in splitter.parts(*pair)]
    return _around(Forest(parts, single), start, write)


def _trees(derivations: Sequence[Derivation], write: InFull, fit: Fit) -> list[Tree]:
    judgements, length, roots = 0, 0, {*map(id, derivations)}

    def tree(derivation: Derivation) -> Recursion[Tree]:
        nonlocal judgements, length
        if not derivation.rule:  # it stands for premises that are left out
            return Tree("⋮")
        # The left side comes first and the right side last, so a legend counts σ₁, σ₂, … in order.
        if isinstance(write, WithNames):
            write(derivation.conclusion.source)
        premises = []
        for premise in derivation.premises:
            premises.append((yield tree(premise)))
        conclusion = write(derivation.conclusion)
        judgements, length = judgements + 1, length + len(conclusion)
        if judgements > MAX_SHOWN or length > MAX_OUTPUT:
            raise too_large(f"{MAX_SHOWN:,} judgements") if length <= MAX_OUTPUT else too_large()
        ends = _term(derivation.conclusion.source), _term(derivation.conclusion.target)
        conditions = derivation.conditions if fit.bare_conditions else _with_stores(derivation)
        made = Tree(conclusion, "", premises, [*map(write, conditions)])
        if fit.has_results and isinstance(ends[1], SelfContained) and id(derivation) in roots:
            made.result = write(ends[1])
        return _named(
            made, derivation.rule, write.notation.label(derivation.rule, *ends), write.notation
        )

    return [recurse(tree(derivation)) for derivation in derivations]


def _with_stores(derivation: Derivation) -> Iterator[Term]:
    """Its side conditions, each with the store in which it holds."""
    for condition in derivation.conditions:
        match condition, derivation.conclusion.source:
            case Evaluates(e, value, None), Config(_, σ):
                yield Evaluates(e, value, σ)
            case _:
                yield condition


def cell(config: object, write: InFull) -> Cell:
    if isinstance(config, SelfContained):
        own, σ = config.term_and_store()
        is_named = isinstance(write, WithNames)  # a legend must not name what is not shown
        return Cell(write(config), None if own is None or is_named else write(own), σ)
    if not isinstance(config, Config):
        text = write(config)
        return Cell(text, text, None)
    if isinstance(config.term, End):
        return Cell(write(config), None, None if isinstance(config.term, Abort) else config.store)
    term = write(config.term)
    return Cell(write(write.notation.of_config(term, write(config.store))), term, config.store)


def ending(outcome: Outcome[object], ascii: bool = False) -> Ending:
    if isinstance(outcome, Done):
        return Ending("Done", outcome.steps, "", "done", output_of(outcome))
    reason = in_ascii(outcome.reason) if ascii else outcome.reason
    return Ending(type(outcome).__name__, outcome.steps, reason, outcome.word, output_of(outcome))


class _Marked(Hole):
    """The redex, between its marks."""

    __slots__ = ()

    @property
    def brackets(self) -> tuple[str, str]:  # type: ignore[override]  # it is only read
        return self.original.brackets

    def layout(self) -> Layout:
        return self.original.layout()[0], (MARK, self.original, UNMARK)


def marked(config: S, context: Context[S], write: InFull) -> Cell:
    """With the context's redex between marks."""
    term, state = context.shape.split(config)
    scopes = any(frame.scope is not None for frame in context.frames)
    if scopes and context.around(context.redex) != term:  # an initialiser is not yet a numeral
        return cell(config, write)
    return cell(context.shape.join(context.around(_Marked(context.redex)), state), write)


def _shares(trace: Trace[S], room: int, write: InFull) -> tuple[int, int]:
    """How much of a row its term and its store may each take, as the run's first rows suggest."""
    again = Trace(trace.relation, trace.start, trace.fuel)
    rows = [trace.relation.shape.split(config) for config in islice(again, 100)]
    term = max(len(write(t)) if t.size < room else room for t, _ in rows)
    stores = (σ for _, σ in rows if isinstance(σ, Store))
    store = max((len(write(σ)) if len(σ) < room else room for σ in stores), default=0)
    allowed = max(room - term, room * 3 // 5)
    return room - min(store, allowed), allowed


def _table(trace: Trace[S], fit: Fit, notation: Notation) -> Document:
    write = InFull(notation, fit.ascii, remembers=False)
    if fit.width is not None and fit.one_line:
        terms, stores = _shares(trace, max(fit.width - 28, fit.width // 2), write)
        write = WithNames(notation, fit.ascii, terms, stores, trace.start, row_by_row=True)
    elif fit.width is not None:
        write = WithNames(notation, fit.ascii, 2 * fit.width, fit.width, trace.start)

    def rows() -> Iterator[Row]:
        moves, config = trace.moves(), trace.start
        by = By()
        while True:
            try:
                move = next(moves)
            except StopIteration as ended:
                table.ending = ending(ended.value, fit.ascii)
                yield Row(cell(config, write), by)
                return
            context = move.context
            around = write(context.term) if fit.contexts else ""
            shown = marked(config, context, write) if fit.marks else cell(config, write)
            is_all = isinstance(config, SelfContained) and context.redex is config
            yield Row(shown, by, write(context.redex), around, is_all)
            config, by = move.target, _by(move.rules, config, move.target, write)

    table = Table(rows(), has_result=fit.has_results and isinstance(trace.start, SelfContained))
    return _around(table, trace.start, write)


def _network(graph: Graph[S], fit: Fit, notation: Notation) -> Document:
    write = InFull(notation, fit.ascii, remembers=False)
    if fit.width is not None:
        write = WithNames(notation, fit.ascii, fit.width, fit.width, graph.nodes[0])
    numbers = {config: i for i, config in enumerate(graph.nodes)}
    written = 0

    @cache
    def node(i: int) -> Cell:
        nonlocal written
        if fit.width is None:
            check_nodes(written := written + getattr(graph.nodes[i], "size", 1))
        return cell(graph.nodes[i], write)

    def arcs(edges: Sequence[Edge[S]]) -> list[Arc]:
        return [
            Arc(
                numbers[edge.source],
                numbers[edge.target],
                _by(edge.rules, edge.source, edge.target, write),
            )
            for edge in edges
        ]

    network = Network(
        len(graph.nodes),
        node,
        arcs(graph.edges),
        {numbers[outcome.config]: ending(outcome, fit.ascii) for outcome in graph.outcomes},
        lambda i: arcs(graph.path_to(graph.nodes[i])),
        arcs(graph.cycle),
        [numbers[config] for config in graph.frontier],
        graph.reason,
    )
    return _around(network, graph.nodes[0], write)
