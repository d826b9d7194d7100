"""Trees: those that the page has drawn, and outlines, whose premises are indented."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Final

from imp_fp.checking.formulas.chains import Parsed, names_in, parsed
from imp_fp.checking.formulas.grammar import Grammar, Words
from imp_fp.checking.formulas.terms import DOTS
from imp_fp.checking.formulas.lexicon import key
from imp_fp.checking.formulas.tokens import plain
from imp_fp.checking.formulas.written import (
    Chain, Definition, Equation, Inference, Link, Reference, Remark, Statement, Stray, Text,
    WrittenSide,
)  # fmt: skip
from imp_fp.checking.page.rows import END_PROBLEM, PROBLEM, TREE, Row, Tree
from imp_fp.core.recursion import Recursion, recurse

_NAME_OF_A_TREE: Final = r"[A-Z𝒜-𝒵ΔΠ∇πδ](?:_?[₀-₉\d]+|_[a-z]+)?'*|[*†‡]+|(?<=\()\d(?=\))"
_REFERENCE: Final = re.compile(rf"\(?({_NAME_OF_A_TREE})\)?")
_CAPTION: Final = re.compile(rf"(?<![\w'])(?:{_NAME_OF_A_TREE})(?![\w'])")


def captions(text: str) -> list[str]:
    return [key(name) for name in _CAPTION.findall(text)]


class Trees:
    def __init__(self, grammar: Grammar) -> None:
        self._grammar, self._lexicon = grammar, grammar.lexicon
        self.found_within: list[Statement] = []
        """The definitions and the sentences that stand in trees."""

    def _parsed(self, row: Row, gaps_part: bool) -> Parsed:
        tokens = self._grammar.tokenizer.tokens(row.text)
        return parsed(self._grammar.row(row, tokens, gaps_part), self._lexicon)

    def of_row(self, row: Parsed) -> list[Statement]:
        """Its statements, each tree with the labels that stand beside it."""
        return recurse(self._of_row(row))

    def _of_row(self, row: Parsed) -> Recursion[list[Statement]]:
        parts: list[Statement | Words] = []
        for own in row.parts:
            parts += (yield self._inference(own)) if isinstance(own, Tree) else [own]
        trees = [i for i, part in enumerate(parts) if isinstance(part, Inference)]
        on_the_left = bool(trees) and trees[0] > 0 and trees[-1] == len(parts) - 1
        statements: list[Statement] = []
        for i, part in enumerate(parts):
            places = (i + 1, i - 1) if on_the_left else (i - 1, i + 1)
            near = (parts[j] for j in places if 0 <= j < len(parts))
            owner = next((tree for tree in near if isinstance(tree, Inference)), None)
            label = _as_words(part)
            refers = label and all(map(_REFERENCE.fullmatch, label.text.split()))
            if owner and label and label.text[-1] in ":=≡≜":
                named = next((t for t in parts[i:] if isinstance(t, Inference)), owner)
                named.captions += captions(label.text)
            elif owner and label and not refers:
                owner.names += names_in(label, self._lexicon)
                owner.captions += captions(label.text)
            elif label and refers and isinstance(part, Words):
                statements += [_lone(part.line, name) for name in label.text.split()]
            elif not isinstance(part, Words):
                statements.append(part)
        return statements

    def _inference(self, tree: Tree) -> Recursion[list[Statement]]:
        below = self._parsed(tree.below, False)
        chains = [part for part in below.formulas if isinstance(part, Chain)]
        remarks = [part for part in below.parts if isinstance(part, Remark)]
        if remarks and not (chains or tree.above):
            return [*remarks]  # a side condition, under a bar of its own
        node = Inference(tree.below.line, _conclusion(tree.below, chains), is_barred=True)
        self._take(node, [part for part in below.parts if part is not node.conclusion])
        for row in tree.beside:
            is_label = not re.search(f"[=<>≤≥≠∈∉⟦⟨{TREE}]", row.text)
            label = Words(row.line, plain(row.text), True)
            self._take(node, [label] if is_label else self._parsed(row, True).parts)
            node.captions += captions(plain(row.text))
        for row in tree.above:
            if all(map(_REFERENCE.fullmatch, names := plain(row.text).split())):
                node.premises += [Reference(row.line, _referred(name)) for name in names]
                continue
            for premise in (yield self._of_row(self._parsed(row, True))):
                self.add_premise(node, premise)
        return [node]

    def _take(
        self, node: Inference, parts: list[Chain | Definition | Remark | Tree | Words]
    ) -> None:
        for part in parts:
            if label := _as_words(part):
                node.names += names_in(label, self._lexicon)
            elif isinstance(part, Chain) and not part.is_judgement:
                self.add_premise(node, part)
            elif isinstance(part, Remark):
                node.remarks.append(part)
            elif isinstance(part, Chain | Definition):
                self.found_within.append(
                    replace(part, inline=True) if isinstance(part, Chain) else part
                )
            if isinstance(part, Chain) and not part.is_judgement:
                node.names += part.links[0].names

    def add_premise(self, node: Inference, premise: Statement) -> None:
        match premise:
            case Inference():
                node.premises.append(premise)
            case Chain(links=[link]) if link.side and _REFERENCE.fullmatch(link.side.text):
                node.premises.append(Reference(link.line, _referred(link.side.text)))
                node.remarks += link.remarks
            case Chain() if premise.is_judgement and not premise.inline:
                node.premises.append(Inference(premise.line, premise))
            case Chain() if equation := as_equation(premise):
                node.remarks += [equation, *(r for link in premise.links for r in link.remarks)]
            case Chain(defines=True):
                pass
            case Chain() if premise.inline:
                self.found_within.append(premise)
            case Chain() if any(side.is_marked for side in premise.sides) or premise.links[1:]:
                row = Row(premise.line, " ".join(side.text for side in premise.sides))
                node.premises.append(Inference(premise.line, _conclusion(row, [])))
            case Chain():
                node.remarks += [remark for link in premise.links for remark in link.remarks]
            case Definition():
                self.found_within.append(premise)
            case _:
                node.remarks.append(premise)


def as_equation(chain: Chain) -> Equation | None:
    """A chain that has only `=` between its sides."""
    first, *others = chain.links
    equates = all(link.arrow and link.arrow.sign == "=" and link.side for link in others)
    is_whole = others and first.side and not first.arrow
    return Equation(chain.line, tuple(chain.sides)) if is_whole and equates else None


def _referred(name: str) -> str:
    return key(name.strip("()"))


def _lone(line: int, name: str) -> Chain:
    return Chain([Link(line, None, WrittenSide(line, name, Text(name), is_marked=False))], True)


def _as_words(part: object) -> Words | None:
    """Beside a bar, a bare `if` or `(x)` is a label, and no term."""
    match part:
        case Words():
            return None if part.text in DOTS else part
        case Chain(links=[link]) if (
            link.side and not link.side.is_marked and not link.arrow and not link.remarks
        ):
            return Words(link.line, " ".join([link.side.text, *link.names.labels]), True)
        case _:
            return None


def _conclusion(row: Row, chains: list[Chain]) -> Chain | Stray:
    judgements = [chain for chain in chains if chain.is_judgement]
    if judgements and not any(
        side.is_marked for chain in chains[: chains.index(judgements[0])] for side in chain.sides
    ):
        return judgements[0]
    problems = [side.problem for chain in chains for side in chain.sides if side.problem]
    macro = row.text.partition(PROBLEM)[2].partition(END_PROBLEM)[0]
    return Stray(
        row.line, macro or next(iter(problems), "expected one judgement, as `… ⇓ …` or `… → …`")
    )


@dataclass(frozen=True, eq=False)
class Placed:
    """A row's statements, with where the row stands."""

    row: Row
    statements: list[Statement]
    words: list[Words]

    @property
    def judgement(self) -> Chain | None:
        shown = (s for s in self.statements if not (isinstance(s, Chain) and s.inline))
        chains = [s for s in shown if isinstance(s, Chain | Inference)]
        only = chains[0] if len(chains) == 1 else None
        return only if isinstance(only, Chain) and only.is_judgement else None

    @property
    def first_chain(self) -> Chain | None:
        return next((s for s in self.statements[:1] if isinstance(s, Chain)), None)


def with_outlines(rows: list[Placed], trees: Trees) -> Iterator[Placed]:
    """Each stretch of judgements whose indentation differs becomes its trees."""
    group: list[Placed] = []
    is_awaited = False
    for row in rows:
        if not _belongs(row, group):
            goes_on = row.first_chain is not None and row.first_chain.links[0].arrow is not None
            yield from (
                _outline(group, trees) if _is_outline(group, goes_on or is_awaited) else group
            )
            is_awaited, group = False, []
        if _belongs(row, group):
            group.append(row)
        else:
            chains = [s for s in row.statements if isinstance(s, Chain)]
            is_awaited = bool(chains) and chains[-1].links[-1].side is None
            yield row
    yield from _outline(group, trees) if _is_outline(group, is_awaited) else group


def _belongs(placed: Placed, group: list[Placed]) -> bool:
    row, first = placed.row, placed.first_chain
    is_deeper = bool(group) and row.indent > min(group[0].row.indent, group[-1].row.indent)
    if row.is_heading or (group and row.block != group[-1].row.block and not is_deeper):
        return False
    if placed.judgement or (
        placed.statements and isinstance(placed.statements[0], Remark) and not placed.words
    ):
        return True
    has_tree = any(isinstance(s, Inference) for s in placed.statements)
    return is_deeper and not has_tree and not (first and first.links[0].arrow)


def _is_outline(group: list[Placed], goes_on: bool) -> bool:
    judged = [(placed.row.indent, chain) for placed in group if (chain := placed.judgement)]
    with_formulas = [placed for placed in group if placed.statements]
    if not judged or len({placed.row.indent for placed in with_formulas}) == 1:
        return False
    sides = [["".join(side.text.split()) for side in chain.sides] for _, chain in judged]
    is_big = any(link.arrow and link.arrow.means == "big" for link in judged[0][1].links)
    is_run = not is_big and all(above[1] == below[0] for above, below in pairwise(sides))
    if judged[1:] and all(  # the premise of `pred pred 0 → pred 0` is also the next step
        depth < deeper and all(part in whole for whole, part in zip(above, below, strict=False))
        for ((depth, _), above), ((deeper, _), below) in pairwise(zip(judged, sides, strict=True))
    ):
        return True
    return not (is_run and len(judged) == len(with_formulas)) and not (goes_on and len(judged) == 1)


def _outline(group: list[Placed], trees: Trees) -> Iterator[Placed]:
    indents = [placed.row.indent for placed in group if placed.statements]
    upward = indents[0] > indents[-1] == min(indents)
    roots: list[Placed] = []
    open_: list[tuple[int, Inference]] = []
    for placed in reversed(group) if upward else group:
        while placed.statements and open_ and open_[-1][0] >= placed.row.indent:
            open_.pop()
        chain = placed.judgement
        node = Inference(chain.line, chain) if chain else None
        statements = [node if s is chain and node else s for s in placed.statements]
        if open_:
            for statement in statements:
                trees.add_premise(open_[-1][1], statement)
        else:
            roots.append(replace(placed, statements=statements))
        open_ += [(placed.row.indent, node)] if node else []
    for root in reversed(roots) if upward else roots:
        for tree in (
            tree for s in root.statements if isinstance(s, Inference) for tree in s.walk()
        ):
            tree.premises[:] = reversed(tree.premises) if upward else tree.premises
        yield root
