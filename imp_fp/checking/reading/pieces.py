"""From statements and trees to the chains and nodes that the judge sees."""

from __future__ import annotations

import re
from contextlib import suppress
from dataclasses import dataclass, field, replace

from imp_fp.checking.forms.picture import REFERENCE, Line, Tree, outside_brackets, problem_in
from imp_fp.checking.reading import conditions, remarks
from imp_fp.checking.reading.arrows import Arrows, Drawn
from imp_fp.checking.reading.definitions import key
from imp_fp.checking.reading.sides import Sides
from imp_fp.checking.reading.statements import Classifier, Statement
from imp_fp.checking.reading.stores import Unreadable
from imp_fp.checking.report import Fault
from imp_fp.checking.work import Arrow, Chain, Condition, Entry, Names, Node, Side, Work
from imp_fp.core.config import State
from imp_fp.core.recursion import Recursion, recurse

_HAS_STORE = re.compile(r"^[⟨<\[{]|[\]}]$|,")
_DOTS = re.compile(r"[…⋮⋯]|\.{2,}")


@dataclass
class Pieces:
    work: Work
    sides: Sides
    arrows: Arrows
    classifier: Classifier
    state: State
    """The store or the functions of a term that is written with none."""
    literally: bool
    """Whether words after a bare term are part of it wherever they can be."""
    named: dict[str, Tree] = field(default_factory=dict)
    nodes: dict[Tree, Node | None] = field(default_factory=dict)
    """None while its premises are being read."""
    asides: list[Line] = field(default_factory=list)
    """Work that stands within a remark."""
    _chain: Chain | None = None
    _main: Chain | None = None
    """The displayed chain that a sentence interrupts, and that a later arrow goes on with."""
    _block: int = -1
    _pending: tuple[Arrow, Names] | None = None

    def fault(self, line: int, unreadable: Unreadable) -> None:
        self.work.faults.append(Fault(unreadable.line or line, "unreadable", unreadable.message))

    def _side(self, part: Line, state: State, starts: bool) -> tuple[Side | None, Names]:
        """A configuration, and the names after it."""
        options, problem = [*dict.fromkeys(remarks.cuts(part.text))], None
        is_bare = not (self.sides.language.has_stores and _HAS_STORE.search(options[0][0]))
        if is_bare and len(options) > 1:
            options.sort(key=lambda option: (not self._is_remark(*option), bool(option[1])))
        for head, remark in options:
            try:
                if len(options) > 1:
                    self.sides.read(head, part.number, state, None)
                side = self.sides.read(head, part.number, state, starts)
            except Unreadable as unreadable:
                problem = problem or unreadable
                continue
            if (
                is_bare
                and remark
                and not self._is_remark(head, remark)
                and not re.fullmatch(r"[(\[]·*[)\]]", outside_brackets(remark))
            ):
                continue
            line = part.number_at(len(head) + 1)
            self._look_into(
                replace(part, number=line, text=remark, breaks=(), inline=True), side.state
            )
            return side, remarks.names(remark, line)
        self.fault(part.number, problem or Unreadable("this is no configuration"))
        return None, Names()

    def _is_remark(self, head: str, tail: str) -> bool:
        """After a bare term, a word that no term of this work has."""
        if not tail:
            return False
        if re.match(r"by\s+\w.*|\[", tail) and (
            self.classifier.strangers(tail[2:])
            or tail[0] == "["
            or "by" not in self.classifier.vocabulary
        ):
            return True
        first = next(remarks.cuts(tail))[0]
        is_mark = re.fullmatch(r"\(?[αβ]\)?|\(\d+\)", tail)
        if not (self.classifier.strangers(first) or problem_in(first) or is_mark):
            return False
        self.work.doubts.add("literally")
        return not self.literally

    def _look_into(self, remark: Line, state: State) -> None:
        if not remark.text:
            return
        inside = remark.text
        inside = inside[1:-1] if re.fullmatch(r"[(\[]·*[)\]]", outside_brackets(inside)) else inside
        if found := re.search(r"⟨|<[^<>]*,", inside):
            self.asides.append(replace(remark, text=inside[found.start() :]))
        elif found := re.search(r"\S{0,2}(?:⟦|\[\[).*", inside):
            with suppress(Unreadable):
                self.work.conditions += conditions.read(found[0], remark.number, state, self.sides)

    # Traces:

    def statement(self, statement: Statement) -> None:
        line, chain = statement.line, self._chain
        if statement.kind == "condition":
            self._conditions(line, self.state, self.work.conditions, not line.inline)
            return
        parts = statement.parts
        if statement.kind == "names":
            names = remarks.names(parts[0].text if isinstance(parts[0], Line) else "", line.number)
            if self._pending is not None:
                self._pending = self._pending[0], self._pending[1] + names
            elif chain is not None and line.block == self._block:
                chain.entries[-1].names += names
            parts = parts[1:]
        for i, part in enumerate(parts):
            if isinstance(part, Drawn):
                self._arrow(part, i == 0)
            else:
                self._entry(part, line, i == 0)
        self._block = line.block if not line.inline else -1

    def _arrow(self, drawn: Drawn, leads: bool) -> None:
        if self._pending is not None and not (leads and self._pending[0] == drawn.arrow):
            if self._pending[0].steps is None or _DOTS.fullmatch("".join(self._pending[1].labels)):
                return  # it ends a leap
            self.fault(drawn.line, Unreadable("a configuration is missing"))
            self._append(Entry(drawn.line, self._pending[0], None))
        labels = (name for label in drawn.labels for name in remarks.names(label, 0).labels)
        before = self._pending[1] if self._pending else Names()
        self._pending = drawn.arrow, before + Names(drawn.line, (), tuple(labels))

    def _entry(self, part: Line, line: Line, leads: bool) -> None:
        arrow, names = self._pending or (None, Names())
        if arrow is not None and (
            (part.text.startswith("by ") and not self.classifier.is_term(part))
            or (
                re.fullmatch(r"\[·*\]", outside_brackets(part.text))
                and not re.search(r"[↦→>=/]|\[\s*\]", part.text)
            )
        ):
            self._pending = arrow, names + remarks.names(part.text, part.number)
            return
        if _DOTS.fullmatch(part.text) and self._chain is not None:
            self._pending = Arrow(None, "small"), names
            return
        if arrow is not None and (
            label := re.match(r"[(\[]([^()\[\]↦=>/]{1,60})[)\]]\s*(?=[⟨<])", part.text)
        ):
            names, part = names + remarks.names(label[1], part.number), part.part(label.end())
        known = (
            [entry.side for entry in self._chain.entries[-2:] if entry.side] if self._chain else []
        )
        side, after = self._side(
            part,
            known[-1].state if known and not line.inline else self.state,
            arrow is None or self._chain is None,
        )
        entry, self._pending = Entry(part.number, arrow, side, names + after), None
        if arrow is None:
            self._chain_after(
                Chain([entry], line.block == self._block and not line.inline, line.inline)
            )
        else:
            self._append(entry)

    def _chain_after(self, chain: Chain) -> None:
        self.work.pieces.append(chain)
        if not chain.inline:
            self._main = None
        elif self._chain and not self._chain.inline:
            self._main = self._chain
        self._chain = chain

    def _append(self, entry: Entry) -> None:
        if self._chain is None:
            self._chain_after(Chain([]))
        assert self._chain is not None
        self._chain.entries.append(entry)

    def resume(self, statement: Statement) -> None:
        """Before a statement: an arrow that leads a display goes on with the display before it."""
        if statement.starts_with_arrow and self._main is not None and not statement.line.inline:
            self._chain, self._main = self._main, None

    def end_chain(self, line: int) -> None:
        if self._pending is not None and self._chain is not None:
            self._chain.dangles = True
        elif self._pending is not None:
            self.fault(line, Unreadable("an arrow stands alone"))
        self._pending = None

    # Trees:

    def tree(self, tree: Tree) -> None:
        if (
            tree not in self.nodes
            and (node := recurse(self._node(tree, self.state, True))) is not None
        ):
            self.work.pieces.append(node)
        self._block = -1

    def _node(self, tree: Tree, state: State, is_root: bool) -> Recursion[Node | None]:
        self.nodes[tree] = None
        line = tree.conclusion
        node = Node(line.number, Names(), None, barred=tree.barred, inline=line.inline)
        match self.arrows.parts(line):
            case [Line() as left, Drawn() as drawn, Line() as right]:
                source, before = self._side(left, state, is_root)
                state = state if source is None else source.state
                target, after = self._side(right, state, False)
                node.judgement = (source, drawn.arrow, target) if source and target else None
                node.names = before + Names(line.number, (), drawn.labels) + after
            case _:
                reason = problem_in(line.text) or "expected one judgement, as `… ⇓ …` or `… → …`"
                self.fault(line.number, Unreadable(reason))
        for label in tree.labels:
            found = re.search(
                r"(?:\b(?:if|since|where) )?\S{0,2}(?:⟦|\[\[)|\b(?:if|since) .*[=<>≤≥≠]", label.text
            )
            node.names += remarks.names(
                label.text[: found.start() if found else None].rstrip("(["), label.number
            )
            if found:
                text = label.text[found.start() :]
                text = text[:-1] if text.count(")") > text.count("(") else text
                self._conditions(replace(label, text=text), state, node.conditions, True)
        premise: Node | None
        for above in tree.premises:
            text = above.conclusion.text
            if not above.barred and not above.premises and REFERENCE.fullmatch(text):
                above = self.named.get(key(text.strip("()")), above)
            if not text or _DOTS.fullmatch(text):
                continue
            if above in self.nodes or REFERENCE.fullmatch(above.conclusion.text):
                premise = self.nodes.get(above) or self._no_such_tree(text, above, line.number)
            elif self._is_condition(above):
                if self._conditions(above.conclusion, state, node.conditions, True):
                    continue
                premise = Node(above.conclusion.number, Names(), None)
            else:
                premise = yield self._node(above, state, False)
            if (
                premise is not None
                and len(tree.premises) == 1
                and above is not tree.premises[0]
                and premise.judgement == node.judgement
            ):
                node = premise  # its conclusion stands again below its name
            elif premise is not None:
                node.premises.append(premise)
        self.nodes[tree] = node
        return node

    def _no_such_tree(self, name: str, tree: Tree, line: int) -> Node:
        why = "rests on itself" if tree in self.nodes else "stands nowhere"
        self.fault(line, Unreadable(f"the derivation `{name}` {why}"))
        return Node(line, Names(), None)

    def _is_condition(self, tree: Tree) -> bool:
        parts = self.arrows.parts(tree.conclusion)
        steps = [
            part
            for part in parts
            if isinstance(part, Drawn)
            and (part.arrow.steps != 0 or re.search("[⁰]|\\^0", tree.conclusion.text))
        ]
        return not steps and not tree.premises and "⟨" not in tree.conclusion.text

    def _conditions(self, line: Line, state: State, into: list[Condition], must_read: bool) -> bool:
        try:
            into += [*conditions.read(line.text, line.number, state, self.sides)]
        except Unreadable as unreadable:
            if must_read:
                self.fault(line.number, unreadable)
            return False
        return True
