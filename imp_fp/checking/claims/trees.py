"""Written trees become nodes, with each named sub-derivation in its place."""

from __future__ import annotations

from collections.abc import Iterator

from imp_fp.checking.claims.context import Context
from imp_fp.checking.claims.definitions import Nearest
from imp_fp.checking.formulas.written import (
    Chain, Equation, Formulas, Inference, Names, Reference, Stray,
)  # fmt: skip
from imp_fp.checking.report import Fault
from imp_fp.checking.work import Node, Side
from imp_fp.core.config import State
from imp_fp.core.recursion import Recursion, recurse


class TreeClaims:
    def __init__(self, context: Context, formulas: Formulas) -> None:
        self._context, self._sides = context, context.sides
        self._nodes: dict[Inference, Node | None] = {}
        """None while its premises are being read."""
        self._parts = _named_parts(formulas)
        self.parts = {tree for trees in self._parts.named.values() for tree in trees}
        """Those that others refer to."""

    def add(self, tree: Inference) -> None:
        if tree in self._nodes:
            return
        context, state = self._context, self._context.exercise.state
        head = tree.conclusion.links[0].side if isinstance(tree.conclusion, Chain) else None
        if not context.passes_over(tree, self._sides.peek(head, state) if head else None):
            context.begin(head)
            context.found.pieces.append(recurse(self._node(tree, state, True)))

    def _node(self, tree: Inference, state: State, is_root: bool) -> Recursion[Node]:
        """Its left side, its premises and then its result: the order in which names get values."""
        self._nodes[tree] = None
        node, chain = Node(tree.line, tree.names, None, barred=tree.is_barred), tree.conclusion
        self._sides.notes, source = node.notes, None
        if isinstance(chain, Stray):
            node.notes.append(Fault(chain.line, "unreadable", chain.reason))
        elif source := self._context.side(chain.links[0], None, state, is_root):
            state = source.state
        premises = [self._premise(premise, node) for premise in tree.premises]
        read: dict[int, Node] = {}
        for i in self._in_order_of_use(premises):
            premise = premises[i]
            read[i] = (
                premise if isinstance(premise, Node) else (yield self._node(premise, state, False))
            )
        node.premises, self._sides.notes = [read[i] for i in sorted(read)], node.notes
        if isinstance(chain, Chain):
            self._conclude(node, chain, source, state)
        node.conditions += self._sides.conditions(tree.remarks, [source.point()] if source else [])
        if any(isinstance(premise, Reference) for premise in tree.premises):
            node = _without_repeats(node)
        self._nodes[tree] = node
        return node

    def _conclude(self, node: Node, chain: Chain, source: Side | None, state: State) -> None:
        link, points = chain.links[1], [source.point()] if source else []
        target = self._context.side(link, points[0] if points else None, state, False)
        if source and link.arrow and target:
            node.judgement = source, link.arrow, target
        node.doubt = self._context.doubt(chain.links[0].side, source)
        node.names += sum((link.names for link in chain.links), Names())
        remarks = [remark for link in chain.links for remark in link.remarks]
        if chain.links[2:]:  # its result goes on with `=`
            remarks.append(Equation(link.line, tuple(chain.sides[1:])))
        node.conditions += self._sides.conditions(remarks, points)

    def _in_order_of_use(self, premises: list[Inference | Node]) -> Iterator[int]:
        """One whose store is named only by another's result comes after that."""

        def is_ready(i: int) -> bool:
            chain = getattr(premises[i], "conclusion", None)
            store = chain.sides[0].store if isinstance(chain, Chain) else None
            return not (store and store.base) or self._sides.meanings.has_meaning(
                store.base, premises[i].line
            )

        left = [*range(len(premises))]
        while left:
            yield (i := next(filter(is_ready, left[:5]), left[0]))
            left.remove(i)

    def _premise(self, premise: Inference | Reference, below: Node) -> Inference | Node:
        if isinstance(premise, Inference):
            return premise
        tree = self._parts.find(premise.name, premise.line, premise.line + 1)
        if tree is not None and tree not in self._nodes:
            return tree
        if tree is not None and (node := self._nodes[tree]):
            return node
        why = "stands nowhere" if tree is None else "rests on itself"
        fault = Fault(below.line, "unreadable", f"the derivation `{premise.name}` {why}")
        return Node(below.line, Names(), None, notes=[fault])


def _named_parts(formulas: Formulas) -> Nearest[Inference]:
    """The trees that others refer to, each by the first such name that stands around it."""
    roots = [s for s in formulas.statements if isinstance(s, Inference)]
    used = {
        root: {p.name for t in root.walk() for p in t.premises if isinstance(p, Reference)}
        for root in roots
    }
    wanted = {name for names in used.values() for name in names}
    parts = Nearest[Inference](formulas.sections)
    taken: set[str] = set()
    for root in roots:
        free = (x for x in root.captions if x in wanted and x not in used[root] and x not in taken)
        if name := next(free, None):
            parts.named[name].append(root)
            taken.add(name)
        taken -= used[root]
    return parts


def _without_repeats(node: Node) -> Node:
    """A sub-derivation's conclusion may stand again below its name."""
    derived = [premise.judgement for premise in node.premises if premise.premises or premise.barred]
    if len(node.premises) == 1 and node.judgement is not None and derived == [node.judgement]:
        return node.premises[0]
    node.premises = [
        p
        for p in node.premises
        if p.premises or p.barred or p.judgement is None or p.judgement not in derived
    ]
    return node
