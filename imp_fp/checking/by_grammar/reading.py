"""A page as runs and trees."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace
from graphlib import CycleError, TopologicalSorter
from itertools import groupby, pairwise
from typing import Final

from imp_fp.checking.by_grammar import texts
from imp_fp.checking.by_grammar.lines import Line, LineReader
from imp_fp.checking.formulas.written import Names
from imp_fp.checking.page.rows import Row, Tree
from imp_fp.checking.report import Fault
from imp_fp.checking.work import MISSING, NO_ARROW, Entry, Node, Piece, Run, Side, Work
from imp_fp.core.recursion import Recursion, recurse
from imp_fp.parsing.errors import Refusal
from imp_fp.rules.parsing.lexer import one_spelling

_NAME: Final = r"[^\W\d]\w*['′]*"
_DEFINITION: Final = re.compile(
    rf"(?:(?:where|with|[Ll]et|and)\s+)?({_NAME})\s*(?:=(?![=>])|≡|≜)\s*(.+?)[.,]?"
)
_WHERE: Final = re.compile(rf"[\s,]+(?=where\s+{_NAME}\s*=)")
_NEXT_DEFINITION: Final = re.compile(rf"(?:,\s*and|,|\sand)\s+(?={_NAME}\s*=(?![=>])[^,]*?[\[{{⟨])")
"""As in `Let s₀ = {}, s₁ = s₀[x ↦ 1] and s₂ = …`."""
_REFERENCE: Final = re.compile(r"\(?([DT𝒟Π][_\d₀-₉']*)\)?\s*[:=]?")
_MOST_ROWS: Final = 20
"""Of one formula."""


@dataclass
class Reader:
    lines: LineReader
    variables: Collection[str]
    """Those of the exercise. `x = 3` defines none of them."""
    prefers_trees: bool
    work: Work = field(default_factory=Work)
    words: list[int] = field(default_factory=list)
    _captions: dict[str, Node] = field(default_factory=dict)
    _references: dict[Node, str] = field(default_factory=dict)

    def read(self, rows: Sequence[Row]) -> Work:
        rows = self._without_definitions([*self._whole(rows)])
        caption, stretch = "", list[Row]()
        for row in rows:
            named = (
                _REFERENCE.fullmatch(texts.plain(row.text))
                if row.text.rstrip().endswith((":", "="))
                else None
            )
            if named or row.trees:
                self._caption(caption, self._without_bars(stretch))
                caption, stretch = one_spelling(named[1]) if named else caption * (not stretch), []
            if row.trees:
                self._caption(caption, self._with_bars(row))
                caption = ""
            elif not named:
                stretch.append(row)
        self._caption(caption, self._without_bars(stretch))
        self._link()
        return self.work

    def _caption(self, caption: str, pieces: Sequence[Piece]) -> None:
        self.work.answers += pieces
        if caption and pieces and isinstance(pieces[0], Node):
            self._captions[caption] = pieces[0]

    # Rows

    def _whole(self, rows: Sequence[Row]) -> Iterator[Row]:
        """As plain text. One whose brackets are open goes on in the next."""
        held: list[Row] = []
        for row, after in zip(rows, [*rows[1:], None], strict=False):
            if row.trees:
                yield row
                continue
            held.append(replace(row, text=texts.plain(row.text)))
            text = " ".join(own.text for own in held)
            is_open = sum(map(text.count, "([{⟨")) > sum(map(text.count, ")]}⟩"))
            goes_on = (
                after and not after.trees and after.block == row.block and len(held) < _MOST_ROWS
            )
            if not (
                is_open
                and goes_on
                and after
                and not self.lines.formulas.arrows.match(texts.plain(after.text))
            ):
                parts = [text] if self.lines.formulas.is_token("where") else _WHERE.split(text, 1)
                for part in parts:
                    is_a_list = re.match(r"(?:Let|where)\s", part) and _DEFINITION.fullmatch(part)
                    for own in _NEXT_DEFINITION.split(part) if is_a_list else [part]:
                        yield replace(held[0], text=own, breaks=())
                held = []

    def _without_definitions(self, rows: list[Row]) -> list[Row]:
        """A name may be defined before its use, or after."""
        page = " ".join(row.text for row in rows)
        variables = {*self.variables, *re.findall(rf"({_NAME})\s*(?:↦|\|->|:=)", page)}
        found: dict[str, tuple[Row, str]] = {}
        rest: list[Row] = []
        last = ""
        for row in rows:
            stated = None if row.trees else _DEFINITION.fullmatch(row.text)
            is_a_step = (
                stated
                and self.lines.formulas.is_token(row.text.split()[0])
                and not row.text.startswith("where")
            )
            if (
                stated
                and not is_a_step
                and stated[1] not in variables
                and not self.lines.formulas.is_token(stated[1])
            ):
                if (
                    found.setdefault(last := one_spelling(stated[1]), (row, stated[2]))[1]
                    != stated[2]
                ):
                    self.work.notes.append(
                        Fault(row.line, "unreadable", f"`{stated[1]}` is defined twice")
                    )
            elif (
                last
                and not row.trees
                and row.block == found[last][0].block
                and row.indent > found[last][0].indent + 1
            ):
                found[last] = found[last][0], f"{found[last][1]} {row.text}"
            else:
                last = ""
                rest.append(row)
        self._define(found)
        return rest

    def _define(self, found: dict[str, tuple[Row, str]]) -> None:
        uses = {
            name: {*map(one_spelling, re.findall(_NAME, text))} & found.keys()
            for name, (_, text) in found.items()
        }
        try:
            order = [*TopologicalSorter(uses).static_order()]
        except CycleError as cycle:
            row = found[name := cycle.args[1][0]][0]
            self.work.notes.append(Fault(row.line, "unreadable", f"`{name}` is defined by itself"))
            return
        for name in order:
            row, text = found[name]
            try:
                self.lines.formulas.define(name, text)
            except Refusal as refusal:
                self.work.notes.append(Fault(row.line, "unreadable", refusal.message))

    def _read_rows(self, rows: Sequence[Row]) -> Iterator[Line]:
        before: Side | None = None
        is_awaited, i = False, 0
        while i < len(rows):
            row, after = rows[i], rows[i + 1 : i + 2]
            leads_on = any(
                self.lines.formulas.arrows.match(own.text) for own in after
            ) and not row.text.endswith((":", "."))
            line = self.lines.line(
                row.line, row.text, before, is_awaited or (leads_on and not row.is_heading)
            )
            for n in range(2, 5) if line.is_unreadable else ():  # it may go on in the next rows
                own = rows[i : i + n]
                whole = self.lines.line(row.line, " ".join(r.text for r in own), before, True)
                if (
                    len(own) == n
                    and own[-1].block == row.block
                    and (whole.links or whole.judgement)
                ):
                    line, i = whole, i + n - 1
                    break
            marker = texts.MARKER.match(row.text)
            line.indent, line.block, i = row.indent + 2 * bool(marker), row.block, i + 1
            before = next((side for _, side in reversed(line.links) if side), before)
            is_awaited = (
                bool(line.links)
                and line.links[-1][1] is None
                and line.links[-1][0] is not None
                and line.links[-1][0].steps == 1
            )
            yield line

    # Traces and outlines

    def _without_bars(self, rows: Sequence[Row]) -> list[Piece]:
        lines = [*self._read_rows(rows)]
        self.words += [line.number for line in lines if line.is_words and not line.names]
        pieces: list[Piece] = []
        for group in _groups([line for line in lines if not line.is_words or line.names]):
            if self._is_an_outline(group):
                pieces += self._outline(group)
            else:
                for line in group:
                    self._add_to_a_run(line, pieces)
        return pieces

    def _is_an_outline(self, group: Sequence[Line]) -> bool:
        judged = [line for line in group if line.judgement]
        if not judged or any(line.links and not line.judgement for line in group):
            return False
        goes_on = all(
            a.links[-1][1] == b.links[0][1] for a, b in pairwise(judged) if a.links and b.links
        )
        is_level = len({line.indent for line in group}) == 1
        has_premises = not is_level and (
            not goes_on or len(judged) == 1 or judged[0].indent < judged[1].indent
        )
        return has_premises or self.prefers_trees or not all(line.links for line in judged)

    def _outline(self, group: Sequence[Line]) -> list[Piece]:
        """The conclusion comes first; or last, if the first line stands further in."""
        upward = group[0].indent > group[-1].indent == min(line.indent for line in group)
        roots: list[Piece] = []
        open_: list[tuple[int, Node]] = []
        for line in reversed(group) if upward else group:
            if line.is_words and open_:
                open_[-1][1].names += line.names
                continue
            while open_ and open_[-1][0] >= line.indent:
                open_.pop()
            if not (line.judgement or (line.is_unreadable and open_)):
                (open_[-1][1] if open_ else self.work).notes += line.notes
                (open_[-1][1].conditions if open_ else []).extend(line.conditions)
                continue
            node = _node(line)
            (open_[-1][1].premises if open_ else roots).append(node)
            open_.append((line.indent, node))
        return roots[::-1] if upward else roots

    def _add_to_a_run(self, line: Line, pieces: list[Piece]) -> None:
        run = pieces[-1] if pieces and isinstance(pieces[-1], Run) else None
        (run or self.work).notes += line.notes
        if run and line.is_words:
            run.entries[-1].names += line.names
        if run and line.is_unreadable:
            run.entries.append(Entry(line.number, NO_ARROW, None))
        for n, (arrow, side) in enumerate(line.links):
            if arrow is None and run and run.ends_in:
                arrow = replace(NO_ARROW, steps=1 if run.ends_in == "→" else None, is_written=True)
            elif arrow is None and run and side == run.entries[-1].side:
                continue
            elif arrow is None and run and line.block == self._block:
                arrow = MISSING if run.has_arrows or line.links[1:] else NO_ARROW
            if run is None or arrow is None:
                pieces.append(run := Run([], False))
            run.ends_in = "" if side else "→" if arrow and arrow.steps else "…"
            if side is not None:
                run.entries.append(
                    Entry(
                        line.number,
                        arrow,
                        side,
                        line.names if n == len(line.links) - 1 and arrow else Names(),
                    )
                )
            elif not run.entries:
                pieces.pop()
        self._block = line.block

    _block: int = -1

    # Trees with bars

    def _with_bars(self, row: Row) -> list[Piece]:
        holder = Node(row.line, Names(), None)
        recurse(self._above(holder, row))
        self.work.notes += holder.notes
        return [*holder.premises]

    def _above(self, node: Node, row: Row) -> Recursion[None]:
        """Words that follow a tree, or stand before the first, are its label."""
        last: Node | None = None
        waiting: list[tuple[int, str]] = []
        for number, piece in texts.pieces(row):
            if isinstance(piece, Tree):
                line = self.lines.line(number, texts.plain(piece.below.text), None, True)
                node.premises.append(last := _node(line))
                for own in (*waiting, *((r.line, texts.plain(r.text)) for r in piece.beside)):
                    self._beside(last, *own)
                waiting = []
                for inner in piece.above:
                    yield self._above(last, inner)
                continue
            for text in re.split(r"\s{2,}", piece) if row.trees else [piece]:
                is_a_label = row.trees and not self._is_a_formula(number, text)
                if is_a_label and last:
                    self._beside(last, number, text)
                elif is_a_label:
                    waiting.append((number, text))
                else:
                    self._premises(node, number, text)
        for own in waiting:
            self._premises(node, *own)

    def _is_a_formula(self, number: int, text: str) -> bool:
        is_a_name = all(map(self.lines.is_rule, texts.labels(0, text).labels or [""]))
        return bool(_REFERENCE.fullmatch(text)) or (
            not is_a_name and self.lines.line(number, text).judgement is not None
        )

    def _beside(self, node: Node, number: int, text: str) -> None:
        if (named := _REFERENCE.fullmatch(text)) and not self.lines.is_rule(text):
            self._captions[one_spelling(named[1])] = node
            return
        line = self.lines.with_tail(Line(number), text)
        node.names, node.notes = node.names + line.names, node.notes + line.notes
        node.conditions += line.conditions

    def _premises(self, node: Node, number: int, text: str) -> None:
        for part in self._apart(number, text):
            if isinstance(part, str):
                node.premises.append(premise := Node(number, Names(), None))
                self._references[premise] = one_spelling(part)
            elif part.judgement or part.is_unreadable or part.links:
                node.premises.append(_node(part))
            else:
                node.notes += part.notes
                node.conditions += part.conditions

    def _apart(self, number: int, text: str) -> list[Line | str]:
        """The premises on one row: parted by gaps, or else wherever each is whole."""
        if all(_REFERENCE.fullmatch(word) for word in text.split()):
            return [word.strip("()") for word in text.split()]
        if len(cells := re.split(r",?\s{2,}", text)) > 1:
            parts = [part for cell in cells for part in self._apart(number, cell)]
            if not any(
                isinstance(part, Line)
                and (part.is_unreadable or (part.links and not part.judgement))
                for part in parts
            ):
                return parts
        line = self.lines.line(number, text)
        for space in [*re.finditer(r",?\s", text)][:60] if line.is_unreadable else ():
            first = self.lines.line(number, text[: space.start()])
            if first.judgement or first.is_a_condition:
                rest = self._apart(number, text[space.end() :])
                if not any(isinstance(part, Line) and part.is_unreadable for part in rest):
                    return [first, *rest]
        return [line]

    def _link(self) -> None:
        """A name such as D₁, or a judgement with no premises, stands for the tree that concludes
        it.
        """
        roots = [piece for piece in self.work.answers if isinstance(piece, Node)]
        concluded = {_key(root): root for root in roots if root.judgement and root.premises}
        for node in [node for root in roots for node, _ in root.walk()]:
            for i, premise in enumerate(node.premises):
                name = self._references.get(premise)
                tree = (
                    self._captions.get(name)
                    if name
                    else None
                    if premise.premises
                    else concluded.get(_key(premise))
                )
                if tree is not None and all(own is not node for own, _ in tree.walk()):
                    node.premises[i] = tree
                    self.work.answers = [piece for piece in self.work.answers if piece is not tree]
                elif name:
                    premise.notes.append(
                        Fault(premise.line, "unreadable", f"no tree above another is called {name}")
                    )


def _key(node: Node) -> object:
    return node.judgement and (
        node.judgement[0].point(),
        node.judgement[1],
        node.judgement[2].point(),
    )


def _node(line: Line) -> Node:
    notes = line.notes
    if not line.judgement and not line.is_unreadable:
        notes = [Fault(line.number, "unreadable", "expected one judgement, as `… ⇓ …` or `… → …`")]
    return Node(line.number, line.names, line.judgement, [], line.conditions, notes)


def _groups(lines: Sequence[Line]) -> Iterator[list[Line]]:
    """Those of one block; and of the next, if that stands further in or starts with an arrow."""
    group: list[Line] = []
    for _, block in groupby(lines, lambda line: line.block):
        own = [*block]
        if group and own[0].indent <= group[0].indent and not (own[0].links and own[0].links[0][0]):
            yield group
            group = []
        group += own
    yield from [group] * bool(group)
