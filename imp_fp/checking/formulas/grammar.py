"""The grammar of written work. Its rules are the methods here, in sides.py and in stores.py.

    row           ::= (tree | arrow | redex | membership | definition | equation | side | word)*
    definition    ::= name ("=" | "≡" | "≜") side
    equation      ::= value ("=" value)+  |  comparison
    membership    ::= name ("∈" | "∉") "dom" store
    redex         ::= "redex" ":" term
    side          ::= configuration | store | "⟨" (store | term) "⟩" | term
    configuration ::= "⟨" term "," store "⟩"           in either order, in ⟨ ⟩, < > or ( )
                    | term ("," | "/") store  |  store ("," | "⊢") term  |  store "=[" term "]=>"
    store         ::= (name | "∅")? entries* part*
    entries       ::= "{" entry, … "}"                 in { }, [ ] or ( )
    entry         ::= name "↦" value  |  value "/" name  |  "(" name "," value ")"
    value         ::= a term, in which lookups may stand
    lookup        ::= "⟦" term "⟧" store?  |  store "(" name ")"  |  store name

A term is all the tokens up to an arrow, a word, a comment sign, a new column or a mark of
punctuation (terms.py). A word is a name that no term of the page has (lexicon.py). What fits no
rule is words; but if it has a sign that only formulas have, it is a `Stray`. chains.py then joins
the sides by their arrows.
"""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Final, TypeAlias

from imp_fp.checking import spellings
from imp_fp.checking.formulas.lexicon import ASSIGNS, Lexicon
from imp_fp.checking.formulas.sides import Sides
from imp_fp.checking.formulas.stores import Stores
from imp_fp.checking.formulas.terms import ALSO_PUNCTUATION, DOTS, PUNCTUATION, has_formula
from imp_fp.checking.formulas.tokens import Space, Token, Tokenizer
from imp_fp.checking.formulas.written import (
    Arrow, Definition, Equation, Membership, Redex, Stray, WrittenSide,
)  # fmt: skip
from imp_fp.checking.page.rows import TREE, WORDS, Row, Tree
from imp_fp.core.printing import brief

_COMPARISONS: Final = frozenset({"=", "==", "<", ">", "≤", "≥", "≠", "<=", ">=", "!=", "<>"})
_CONNECTIVES: Final = frozenset({"∧", "∨", "&&", "||", "and", "or"})
_IN_COMMANDS: Final = frozenset({";", "then", "do", *ASSIGNS})
_TRUTHS: Final = frozenset({"true", "false", *spellings.TRUTHS})
_DEEPEST_ASIDE: Final = 5


@dataclass(frozen=True)
class Words:
    line: int
    text: str
    is_label: bool
    """Whether it is short, and in brackets or after `by`, as the name of a rule is."""


@dataclass(frozen=True)
class Drawn:
    """An arrow where it stands, with what is written on it."""

    line: int
    arrow: Arrow
    labels: tuple[str, ...] = ()


@dataclass(frozen=True)
class Aside:
    """What stands in brackets among words."""

    items: list[Item]


Item: TypeAlias = (
    Words | Drawn | WrittenSide | Definition | Equation | Membership | Redex | Stray | Tree | Aside
)
ItemsAndEnd: TypeAlias = tuple[list[Item], int]
"""With where they end. Words give no item."""


class Grammar:
    def __init__(self, tokenizer: Tokenizer, lexicon: Lexicon) -> None:
        self.tokenizer, self.lexicon, self.stores = tokenizer, lexicon, Stores(lexicon)

    def row(self, row: Row, tokens: list[Token], gaps_part: bool = False) -> list[Item]:
        places = (tree.start() for tree in re.finditer(TREE, row.text))
        trees = dict(zip(places, row.trees, strict=True))
        return _Parser(self, row, tokens, gaps_part, trees, 0).items()


class _Parser(Sides):
    def __init__(
        self,
        grammar: Grammar,
        row: Row,
        tokens: list[Token],
        gaps_part: bool,
        trees: dict[int, Tree],
        depth: int,
    ) -> None:
        """`depth` counts the brackets of remarks around the tokens."""
        super().__init__(row, tokens, grammar.stores, gaps_part)
        self._grammar, self._trees, self._depth = grammar, trees, depth
        self._items: list[Item] = []
        self.in_sentence = depth > 0

    def items(self) -> list[Item]:
        i = words = 0
        while i < len(self.tokens):
            found, end = self._formula(i, self._items[-1] if self._items and i == words else None)
            if found:
                self._words(words, i)
                self._items += found
                words = end
            elif self.at(end - 1).text == ":":
                self.in_sentence = False
            else:
                self.in_sentence |= self.lexicon.is_word(self.at(i))
            i = end
        self._words(words, i)
        return self._items

    def _formula(self, i: int, last: Item | None) -> ItemsAndEnd:
        """What starts at this token. `last` is the item that ends just before it."""
        token, word = self.at(i), self.at(i).text.lower()
        if token.kind == "tree":
            return [self._trees[token.start]], i + 1
        if token.kind == "arrow" and self.at(i + 1).text == "?" and self.at(i + 2).kind == "end":
            return [Stray(self.line(i), "this asks for a result, and gives none")], i + 2
        may_equate = i == 0 or isinstance(last, WrittenSide) or not self.lexicon.has_stores
        if token.kind == "arrow" or (token.kind == "equals" and may_equate):
            return [Drawn(self.line(i), *self._grammar.tokenizer.arrow(token.text))], i + 1
        if self.joins(i):
            return [], i + 1 + (word == "by" and self.at(i + 1).kind == "name")
        if word == "let" and token.kind != "binder" and self.starts_definition(i + 1):
            return [], i + 1
        if not isinstance(last, Drawn):
            found = self._redex(i) or self._membership(i) or self._definition(i)
            return found or self._side_or_equation(i, last)
        if word in DOTS or self._is_label(i):
            return [Words(self.line(i), "…" if word in DOTS else self.raw(i, i + 1), True)], i + 1
        return self._side_or_equation(i, last)

    def _is_label(self, i: int) -> bool:
        """As in `→ [ass] ⟨…⟩`."""
        token = self.at(i)
        if token.kind not in ("[", "(") or has_formula(token.inner) or self.store_ends(i):
            return False
        is_named = token.kind == "[" and self.lexicon.is_rule(self.raw(i, i + 1))
        return is_named or self.at(i + 1).kind == "⟨"

    def _side_or_equation(self, i: int, last: Item | None) -> ItemsAndEnd:
        after_arrow = isinstance(last, Drawn)
        is_result = isinstance(last, Drawn) and last.arrow.means == "big"
        if (found := self.side(i, after_arrow, stops_at_equals=is_result)) is None:
            return self._unknown_sign(i, last), i + 1
        side, end = found
        if transforms := self._transforms(side, end):
            return transforms
        after = self.at(end)
        if self._items and not (after_arrow or side.term) and self._is_a_reason(i):
            return [], end
        is_a_side = side.store or side.problem or after_arrow or after.kind in ("arrow", "equals")
        if not is_a_side and (equation := self._equation(i, end)):
            return [equation], end
        starts_row = not self._depth and not self._items and (i == 0 or self.at(i - 1).text == ":")
        ends_row = after.text != ":" and (
            after.space >= Space.GAP or not self.lexicon.is_word(after)
        )
        is_formula = is_a_side or side.is_marked or (starts_row and ends_row)
        return [side, *self._words_after(side, end)] if is_formula else [], end

    def _is_a_reason(self, i: int) -> bool:
        """After a step, `(x = 0)` is a remark, and no store."""
        group, leads_on = self.at(i), self.at(i + 1).kind in ("arrow", "equals")
        equates = self.lexicon.has_stores and [t.text for t in group.inner[1:2]] == ["="]
        return group.kind in ("(", "[") and equates and not leads_on

    def _words_after(self, side: WrittenSide, end: int) -> list[Item]:
        """Where words might be a part of a bare term, it is said that they were left out."""
        after = self.at(end)
        is_word = self.lexicon.is_word((after.inner or [after])[0]) and after.kind != "["
        is_shown_apart = after.space == Space.COLUMN or after.mode == WORDS or self.gaps_part
        if self.lexicon.has_stores or side.is_guessed or is_shown_apart or not is_word:
            return []
        may_be_argument = self.lexicon.words_are_terms or (after.space, after.kind) == (
            Space.SPACE,
            "name",
        )
        if not may_be_argument or self.joins(end) or self.lexicon.is_rule(self.raw(end, end + 1)):
            return []
        words = brief(self.raw(end, len(self.tokens)), 30)
        return [
            Stray(side.line, f"`{words}` is taken for a remark, and not for a part of the term")
        ]

    def _unknown_sign(self, i: int, last: Item | None) -> list[Item]:
        """One that stands where an arrow would, or that touches a side, spoils its step."""
        token, follows_side = self.at(i), isinstance(last, WrittenSide)
        is_punctuation = token.text in PUNCTUATION or token.text in ALSO_PUNCTUATION
        if token.kind not in ("sign", "problem") or is_punctuation or self.is_comment(i):
            return []
        is_symbol = token.kind == "problem" or not token.text.isascii()
        leads = is_symbol and self.starts_a_side(i + 1) and (i == 0 or follows_side)
        if not leads and not (follows_side and token.space <= Space.SPACE):
            return []
        why = token.text[1:-1] if token.kind == "problem" else f"`{token.text}` has no meaning here"
        arrow = Drawn(self.line(i), Arrow(None, "small", is_written=False))
        return [arrow, WrittenSide(arrow.line, token.text, problem=why), *[arrow] * leads]

    def _redex(self, i: int) -> ItemsAndEnd | None:
        if (self.at(i).text, self.at(i + 1).text) != ("redex", ":") or self.at(i + 2).kind == "end":
            return None
        return [Redex(self.line(i), self.raw(i + 2, len(self.tokens)))], len(self.tokens)

    def _membership(self, i: int) -> ItemsAndEnd | None:
        sign, operand, text = self.at(i + 1).text, self.at(i + 3), self.row.text
        if sign not in ("∈", "∉", "in") or self.at(i + 2).text.lower() != "dom":
            return None
        inside = self.stores.whole(text, operand.inner) if operand.kind == "(" else None
        if (
            found := (inside, i + 4) if inside else self.stores.store(text, self.tokens, i + 3)
        ) is None:
            return None
        return [Membership(self.line(i), self.at(i).text, found[0], sign != "∉")], found[1]

    def _definition(self, i: int) -> ItemsAndEnd | None:
        """Where its body may step, that is a side too."""
        if not self.starts_definition(i) or (found := self.side(i + 2, True)) is None:
            return None
        body, end = found
        after, is_bare = self.at(end).kind, self.lexicon.has_stores and body.term is not None
        if is_bare and body.text[0] not in "⟨<(" and (body.store or after == "arrow"):
            return None  # it is a comparison, as in `y = 1, σ ⇓ true`
        may_step = body.term is not None and (body.store is not None or not self.lexicon.has_stores)
        is_a_side = may_step or after in ("arrow", "equals")
        return [Definition(self.line(i), self.at(i).text, body), *[body] * is_a_side], end

    def _equation(self, start: int, end: int) -> Equation | None:
        words = {token.text for token in self.tokens[start:end]}
        is_a_whole_row = (start, end) == (0, len(self.tokens)) and not self.gaps_part
        if words & _IN_COMMANDS or not words & _COMPARISONS:
            return None
        if is_a_whole_row and not self.lexicon.has_stores:
            return None  # it is a line of a trace that has no arrows
        start += self.at(start).text == "if"
        cuts = [i for i in range(start, end) if self.at(i).text == "="]
        if self.at(end - 1).text.lower() in _TRUTHS:  # as in `x = 0 = false`
            cuts = [i for i in cuts if i == end - 2]
        elif words & _CONNECTIVES:
            cuts = []
        parts = [(a + 1, b) for a, b in pairwise([start - 1, *cuts, end])]
        if any(a == b for a, b in parts):
            return None
        return Equation(self.line(start), tuple(self.value(a, b) for a, b in parts))

    def _transforms(self, side: WrittenSide, i: int) -> ItemsAndEnd | None:
        """σ =[ c ]=>"""
        group = self.at(i + 1)
        if not side.store or (self.at(i).text, group.kind, self.at(i + 2).text) != ("=", "[", "=>"):
            return None
        whole = replace(side, text=f"{side.text} {self.raw(i, i + 3)}", term=self.text(group.inner))
        return [whole, Drawn(side.line, Arrow(1, "big"))], i + 3

    def _words(self, start: int, end: int) -> None:
        """What is left over."""
        if not (tokens := self.tokens[start:end]):
            return
        text, others = self.raw(start, end), [t for t in tokens if t.text not in PUNCTUATION]
        is_label = tokens[0].text.lower() == "by" or all(token.is_group for token in others)
        if others or any(token.text == ":" or token.text in DOTS for token in tokens):
            self._items.append(Words(self.line(start), text, is_label))
        for i, token in enumerate(tokens, start):
            if not has_formula([token]):
                continue
            if token.kind in ("(", "[", "{") and self._depth < _DEEPEST_ASIDE:
                inside = _Parser(
                    self._grammar, self.row, token.inner, False, self._trees, self._depth + 1
                )
                self._items.append(Aside(inside.items()))
            elif token.kind == "problem":
                self._items.append(Stray(self.line(i), token.text[1:-1]))
            else:
                self._items.append(Stray(self.line(i), f"`{brief(text, 40)}` does not parse"))
