"""JSON: the keys of a derivation, a trace, a graph and a rule sheet."""

from __future__ import annotations

from collections.abc import Iterator

from imp_fp.core.store import Store, parts_as_data
from imp_fp.rendering.document import (
    Arc, By, Cell, Document, Ending, Fit, Forest, Network, Options, Sheet, Table, Tree,
)  # fmt: skip
from imp_fp.rendering.json_text import encoded


def fit(kind: str, options: Options) -> Fit:
    return Fit(contexts=True, bare_conditions=True, has_results=True)


def write(document: Document, options: Options) -> Iterator[str]:
    definitions = {"definitions": document.definitions}
    data: object
    match document.body:
        case Forest(trees, single):
            roots = [{**_tree(tree), **definitions} for _, tree in trees]
            data = roots[0] if single else roots
        case Sheet(title, settings, schemas, grammar):
            rules = [
                {**_names(rule), "premises": rule.conditions, "conclusion": rule.conclusion}
                for rule in schemas
            ]
            data = {
                "title": title,
                "settings": settings,
                "rules": rules,
                "grammar": grammar or None,
            }
        case Table() as table:
            rows = [
                {**_cell(row.cell), **_by(row.by)}
                | {"redex": row.redex or None, "context": row.context or None}
                for row in table.rows
            ]
            result = {"result": rows[-1]["configuration"]} if table.has_result else {}
            data = {"trace": rows, **_ending(table.ending), **definitions, **result}
        case Network() as network:
            data = {**_network(network), **definitions}
    return encoded(data, options.ascii)


def of_store(σ: Store | None) -> dict[str, object]:
    heap, output = ((), ()) if σ is None else (σ.heap.items(), σ.output)
    return {"store": σ, "heap": heap, "output": output, **parts_as_data(σ)}


def _names(tree: Tree) -> dict[str, object]:
    return {"rule": tree.names[0], "label": tree.names[1]}


def _by(by: By) -> dict[str, object]:
    return {"rules": by.rules, "labels": by.labels}


def _tree(tree: Tree) -> dict[str, object]:
    return {
        **_names(tree),
        "conclusion": tree.conclusion,
        "conditions": tree.conditions,
        "premises": map(_tree, tree.premises),  # lazy, so that nothing recurses
        **({} if tree.result is None else {"result": tree.result}),
    }


def _cell(cell: Cell) -> dict[str, object]:
    return {"configuration": cell.text, "term": cell.term, **of_store(cell.store)}


def _ending(ending: Ending | None) -> dict[str, object]:
    assert ending is not None
    return {
        "outcome": ending.outcome,
        "steps": ending.steps,
        "reason": ending.reason or None,
        "output": ending.output,
    }


def _network(network: Network) -> dict[str, object]:
    def edge(arc: Arc) -> dict[str, object]:
        return {"source": arc.source, "target": arc.target, **_by(arc.by)}

    return {
        "nodes": (_cell(network.cell(i)) for i in range(network.size)),
        "edges": map(edge, network.arcs),
        "outcomes": (
            {"node": i, **_ending(ending), "path": [0, *(a.target for a in network.path_to(i))]}
            for i, ending in network.ends.items()
        ),
        "cycle": [arc.source for arc in network.cycle],
        "frontier": network.frontier,
        "complete": not network.reason,
        "reason": network.reason or None,
    }
