"""A page as statements, in the order in which they stand."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from imp_fp.checking.formulas import lines, results
from imp_fp.checking.formulas.chains import names_in, parsed
from imp_fp.checking.formulas.grammar import Grammar, Words
from imp_fp.checking.formulas.lexicon import Lexicon
from imp_fp.checking.formulas.lines import Line
from imp_fp.checking.formulas.tokens import Tokenizer, plain
from imp_fp.checking.formulas.trees import Placed, Trees, as_equation, captions, with_outlines
from imp_fp.checking.formulas.written import (
    Arrow, Chain, Formulas, Inference, Link, Remark, Statement, Stray, WrittenSide,
)  # fmt: skip
from imp_fp.checking.page.rows import Row


def read(rows: Sequence[Row], tokenizer: Tokenizer, lexicon: Lexicon) -> Formulas:
    tokenized = [Line(row, tokens) for row in rows if (tokens := tokenizer.tokens(row.text))]
    for line in tokenized:
        lexicon.learn(line.tokens)
    in_trees = [tokenizer.tokens(row.text) for row in _within_trees(rows)]
    for tokens in in_trees:
        lexicon.learn(tokens)
    grammar = Grammar(tokenizer, lexicon)
    trees, placed = Trees(grammar), []
    whole = [*lines.whole(tokenized, grammar)]
    for line in whole if len(whole) < len(tokenized) else ():  # a store may now be seen whole
        lexicon.learn(line.tokens)
    for tokens in (*in_trees, *(line.tokens for line in whole)):
        lexicon.learn_zeros(tokens)
    for row, tokens in whole:
        found = parsed(grammar.row(row, tokens), lexicon)
        statements = trees.of_row(found) if row.trees else _formulas(found.formulas, row, lexicon)
        placed.append(Placed(row, statements, [p for p in found.parts if isinstance(p, Words)]))
    words = [p.row.line for p in placed if not p.statements]
    joiner = _Joiner(lexicon)
    for own in with_outlines(placed, trees):
        joiner.add(own)
    ends, why = {*results.about_the_end(placed)}, "this may give a variable's value, in no store"
    values = {r.line for r, own in whole if results.gives_a_value(own, lexicon, r.line in ends)}
    strays = (Stray(line, why) for line in values)
    statements = sorted([*joiner.statements, *trees.found_within, *strays], key=lambda s: s.line)
    headings = [row.line for row in rows if row.is_heading]
    return Formulas(statements, headings, sorted(set(words) - joiner.names_rules - values), ends)


def _within_trees(rows: Sequence[Row]) -> Iterator[Row]:
    pending = [tree for row in rows for tree in row.trees]
    while pending:
        tree = pending.pop()
        for row in (*tree.above, tree.below, *tree.beside):
            pending += row.trees
            yield row


def _formulas(parts: Sequence[object], row: Row, lexicon: Lexicon) -> list[Statement]:
    """In a heading, a bare `1` or `x` is a word. Stores with `=` between them are an equation."""
    statements: list[Statement] = []
    for part in parts:
        assert isinstance(part, Statement)
        if isinstance(part, Chain) and not part.links[1:] and row.is_heading:
            statements += [part] * any(side.is_marked for side in part.sides)
        elif isinstance(part, Chain) and lexicon.has_stores and all(map(_is_a_store, part.sides)):
            statements.append(as_equation(part) or part)
        else:
            statements.append(part)
    return statements


def _is_a_store(side: WrittenSide) -> bool:
    return side.store is not None and side.term is None


class _Joiner:
    """An arrow that leads its row, or ends it, joins two rows into one chain."""

    def __init__(self, lexicon: Lexicon) -> None:
        self._lexicon = lexicon
        self.statements: list[Statement] = []
        self.names_rules: set[int] = set()
        """The lines of words that name the rule of the step above them."""
        self._main: tuple[Chain, int] | None = None
        """The last chain that stands in no sentence, with the block of its last row."""
        self._last: tuple[Chain, int] | None = None
        self._shown_in = -1
        """The block of the last chain that stands in no sentence, if no words have come since."""
        self._above: list[Placed] = []

    def add(self, placed: Placed) -> None:
        block = placed.row.block
        if not placed.statements and placed.words:
            self._words(placed.words[0], block)
        for statement in placed.statements:
            if isinstance(statement, Chain):
                self._chain(statement, block)
            elif isinstance(statement, Inference):
                self._tree(statement)
            elif isinstance(statement, Remark) and self._is_remark_on_main(placed):
                assert self._main is not None
                self._main[0].links[-1].remarks.append(statement)
            else:
                self.statements.append(statement)
        self._above = [*self._above[-2:], placed]

    def _is_remark_on_main(self, placed: Placed) -> bool:
        return (
            self._main is not None and self._main[1] == placed.row.block and placed.row.indent > 0
        )

    def _tree(self, tree: Inference) -> None:
        for above in reversed(self._above):
            if any(isinstance(statement, Inference) for statement in above.statements):
                break
            tree.captions += captions(plain(above.row.text))
        self.statements.append(tree)
        self._main, self._last, self._shown_in = None, None, -1

    def _words(self, words: Words, block: int) -> None:
        """A row such as `by SeqC, AssignN`, or of dots, belongs to the chain above it."""
        if self._main is None or self._main[1] != block:
            return
        links = self._main[0].links
        names = names_in(words, self._lexicon)
        if re.fullmatch(r"[…⋮⋯]|\.{3}", words.text):
            links += [Link(words.line, Arrow(None, "small"), None)] * (links[-1].side is not None)
            links[-1].has_dots = True
        elif words.is_label and all(
            " " not in name or self._lexicon.is_rule(name) for name in names.by
        ):
            links[-1].names += names
            self.names_rules.add(words.line)

    def _chain(self, chain: Chain, block: int) -> None:
        first = chain.links[0]
        above = self._goes_on_from(chain, block)
        if above is None and first.arrow is not None and chain.inline:
            why = "this arrow stands in a sentence, and leads from nothing that we can read"
            self.statements.append(Stray(first.line, why))
            return
        if above is None:
            chain.follows_closely = not chain.inline and self._shown_in == block
            self.statements += [*self._words_before(first, block), chain]
        elif first.arrow is None:  # it is what the last arrow leads to
            waiting = above.links.pop()
            arrow = Arrow(None, "small") if waiting.has_dots else waiting.arrow
            led_to = replace(first, arrow=arrow, names=waiting.names + first.names)
            above.links += [led_to, *chain.links[1:]]
        else:
            above.links += chain.links
        whole = above or chain
        whole.inline &= chain.inline
        whole.is_one_row = above is None
        self._shown_in = self._shown_in if whole.inline else block
        self._last = whole, block
        is_apart = self._main is not None and self._main[1] != block
        if not whole.inline and (_is_sure(whole) or not is_apart):
            self._main = whole, block

    def _words_before(self, first: Link, block: int) -> Iterator[Stray]:
        """A row that a first arrow starts from may be a term that is mistyped."""
        for above in self._above[-1:] if first.arrow else ():
            row, is_sentence = above.row, plain(above.row.text).endswith((":", "."))
            if row.block == block and not (above.statements or row.is_heading or is_sentence):
                yield Stray(row.line, "this is taken for words, and the next line is an arrow")

    def _goes_on_from(self, chain: Chain, block: int) -> Chain | None:
        (main, main_block), (last, last_block) = self._main or (None, -1), self._last or (None, -1)
        first = chain.links[0]
        if first.arrow is None:
            if last is None or last.inline or chain.inline or chain.defines:
                return None
            end = last.links[-1]
            waits = end.side is None and end.arrow and end.arrow.sign != "not"
            return last if waits and (last_block == block or not end.has_dots) else None
        if chain.inline and not (
            first.side and (first.side.store or (first.side.is_marked and main_block == block))
        ):
            return None
        if main is None or last is None or last is main:
            return main or last
        starts_anew = main_block != last_block and not last.links[1:] and block - last_block <= 2
        return last if starts_anew and not (last.inline and _quotes(last, main)) else main


def _is_sure(chain: Chain) -> bool:
    return bool(chain.links[1:] or chain.links[0].arrow) or any(
        side.is_marked or re.search("[ (]", side.text) for side in chain.sides
    )


def _quotes(chain: Chain, main: Chain) -> bool:
    """Whether a formula in a sentence is only a part of the last side above it."""

    def squeezed(sides: list[WrittenSide]) -> str:
        return "".join(sides[-1].text.split()) if sides else ""

    is_bare = not any(side.store and side.term for side in chain.sides) and any(
        side.store for side in main.sides
    )
    return is_bare or squeezed(chain.sides) in squeezed(main.sides)
