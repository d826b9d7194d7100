"""Where a term starts and ends among the tokens of a row."""

from __future__ import annotations

import re
from typing import Final

from imp_fp.checking import spellings
from imp_fp.checking.formulas.lexicon import ASSIGNS, DEFINES, Lexicon, key
from imp_fp.checking.formulas.stores import Stores
from imp_fp.checking.formulas.tokens import Space, Token, plain, walk
from imp_fp.checking.formulas.written import WrittenStore
from imp_fp.checking.page.rows import MATH, WORDS, Row

DOTS: Final = frozenset({"…", "...", "⋮", "⋯"})
PUNCTUATION: Final = frozenset({*',.:?"“”‘`✓✔∎•∴，。：；（）', *DOTS})
ALSO_PUNCTUATION: Final = frozenset({";", "!", "-", "–", "—", "□"})
"""These are operators too."""
STARTS_NO_TERM: Final = frozenset({";", ",", "then", "else", "do", "in", "and", "or", "∧", "∨"})
TURNSTILES: Final = frozenset(spellings.TURNSTILES.split())

_STARTS_A_TERM: Final = frozenset("-−¬!~⊤⊥∅")
_COMMENT_SIGNS: Final = ("//", "/*", "--", "#", "%")
_IN_A_SUBSTITUTION: Final = frozenset({"/", "↦", "→", "->", *ASSIGNS})
_SIGNS_OF_FORMULAS: Final = frozenset({*"⟨⟩⟦⟧↦λ∈∉", "|->", "!->", *ASSIGNS, *TURNSTILES})
_KINDS_OF_FORMULAS: Final = frozenset({"⟨", "⟦", "arrow", "equals", "binder", "tree"})
_NOTHING: Final = Token("end", "", 0, 0, Space.COLUMN, "")


def has_formula(tokens: list[Token]) -> bool:
    """Whether they have a sign that words never have."""
    return any(
        token.text in _SIGNS_OF_FORMULAS
        or token.kind in _KINDS_OF_FORMULAS
        or (token.kind == "problem" and token.mode == MATH)
        for _, level in walk(tokens)
        for token in level
    )


class Terms:
    def __init__(self, row: Row, tokens: list[Token], stores: Stores, gaps_part: bool) -> None:
        """Among premises, `gaps_part` two formulas. Elsewhere a term goes on across a gap."""
        self.row, self.tokens, self.stores, self.gaps_part = row, tokens, stores, gaps_part
        self.lexicon: Lexicon = stores.lexicon
        self.in_sentence = False
        """Whether words have come before the place that is being read."""

    def at(self, i: int) -> Token:
        return self.tokens[i] if 0 <= i < len(self.tokens) else _NOTHING

    def line(self, i: int) -> int:
        return self.row.line_at(self.tokens[i].start)

    def raw(self, start: int, end: int) -> str:
        return plain(self.row.text[self.tokens[start].start : self.tokens[end - 1].end])

    def joins(self, i: int) -> bool:
        return i + 1 < len(self.tokens) and self.lexicon.joins(self.at(i), self.at(i + 1))

    def term_end(self, start: int, is_expected: bool, stops_at_equals: bool = False) -> int:
        """It is `start` where there is no term. After an arrow, one `is_expected`."""
        if not self._may_start(start, is_expected):
            return start
        end = start + 1
        while not self._ends(end, start) and not (stops_at_equals and self.at(end).text == "="):
            end += 1
        if self.lexicon.is_word(self.at(end)):  # as in `⇓ 4 - the result`
            while end > start + 1 and self.at(end - 1).text in {*ALSO_PUNCTUATION, "and"} - {";"}:
                end -= 1
        return end - (end == start + 2 and self.at(end - 1).text in (";", "!"))

    def _may_start(self, i: int, is_expected: bool) -> bool:
        token, after, lexicon = self.at(i), self.at(i + 1), self.lexicon
        if token.kind in ("end", "arrow", "equals", "tree", "⟨") or self.is_comment(i):
            return False
        if self._leads_in(i):
            return False
        if token.text in STARTS_NO_TERM or (token.text == "to" and lexicon.is_keyword("to")):
            return token.text in lexicon.variables or token.text in lexicon.defined
        is_a_verb = token.text == "Write" or (token.mode, after.mode) == (WORDS, MATH)
        if is_a_verb and lexicon.is_keyword(token.text) and self.starts_definition(i + 1):
            return False  # as in `Write W = while …`
        if token.kind == "sign":
            is_prefix = token.text in lexicon.lambdas or token.text in _STARTS_A_TERM
            return is_prefix or (is_expected and token.text not in PUNCTUATION)
        if token.kind == "problem":
            is_a_remark = i > 0 and token.space == Space.COLUMN and self.at(i - 1).kind == "⟨"
            is_an_arrow = self.starts_a_side(i + 1)
            return is_expected or (token.mode == MATH and not (is_an_arrow or is_a_remark))
        is_applied = after.kind == "(" and not after.space and not lexicon.has_stores
        if (is_expected and lexicon.words_are_terms) or (is_applied and i == 0):
            return token.mode != WORDS or not self._is_remark(token)
        return not self._is_remark(token)

    def _ends(self, i: int, start: int) -> bool:
        """Whether the term that starts at `start` ends before this token."""
        token, before = self.at(i), self.at(i - 1)
        if token.kind in ("end", "arrow", "tree", "⟨"):
            return True
        if "binder" in (token.kind, before.kind):
            return False
        if token.text in TURNSTILES or self.is_comment(i) or self.joins(i):
            return True
        if token.kind == "equals":
            is_operator = self.lexicon.has_stores and token.text == "="
            return not is_operator or self.at(i + 2).text == "=>"
        if token.text in PUNCTUATION:
            is_label = token.text == ":" and self._is_goto_label(i - 1, start)
            return not (is_label or self._is_in_a_notation(i, start))
        if token.text in self.stores.middles and self.store_ends(i + 1):
            return True
        needs_operand = before.kind in ("sign", "equals") and before.text != ";"
        if token.space == Space.COLUMN or (token.space == Space.GAP and self.gaps_part):
            return not needs_operand and token.text not in self.lexicon.signs
        if token.text == "and" and self.lexicon.is_keyword("and"):
            return self._starts_another(i + 1) or self._ends(i + 1, start)
        if (self._follows_an_operand(i) and self.starts_definition(i)) or self._leads_in(i):
            return True
        if token.space and not needs_operand and self._names_a_rule(i):
            return True
        if self.lexicon.words_are_terms:
            is_remark = self._is_remark(token) and not self._may_be_an_argument(token)
            return is_remark or (self.at(start).mode == MATH and self._is_set_as_words(i))
        is_set_as_a_term = token.mode == MATH and token.kind == "name" and token.space < Space.GAP
        is_bound = needs_operand or is_set_as_a_term or not token.space
        return not is_bound and self._is_remark(token)

    def _is_set_as_words(self, i: int) -> bool:
        """Two names in a row, with no definition, that are set as text."""
        tokens = self.at(i).inner[:2] or [self.at(i), self.at(i + 1)]
        names = [t.text for t in tokens if t.kind == "name" and t.mode == WORDS]
        is_word = (len(x) > 1 and x not in self.lexicon.defined for x in names)
        return len(names) == 2 and all(is_word) and not self.lexicon.is_keyword(names[0])

    def _follows_an_operand(self, i: int) -> bool:
        before = self.at(i - 1)
        takes_it = self.lexicon.is_keyword(before.text) or self.lexicon.is_store(before.text)
        return self.lexicon.has_stores and before.kind in ("name", "number", "(") and not takes_it

    def _leads_in(self, i: int) -> bool:
        """Whether it only leads to a definition: `;` does, and any operator before a store's."""
        lexicon = self.lexicon
        parts = self.at(i).text == ";" and bool(lexicon.has_stores or lexicon.lambdas)
        is_joining = self.at(i).kind == "sign" or self.at(i).text in STARTS_NO_TERM
        names_a_store = is_joining and key(self.at(i + 1).text) in lexicon.stores
        return (parts or names_a_store) and self.starts_definition(i + 1)

    def _starts_another(self, i: int) -> bool:
        is_lookup = i < len(self.tokens) and self.stores.lookup(self.row.text, self.tokens, i)
        return bool(is_lookup) or self.starts_definition(i)

    def _may_be_an_argument(self, token: Token) -> bool:
        """A remark never takes part of a term, so only the page can set words apart from it."""
        modes = token.mode, *(first.mode for first in token.inner[:1])
        if token.space >= Space.GAP or WORDS in modes or self.in_sentence:
            return False
        has_relation = any(
            t.kind in ("arrow", "equals") or t.text in ("*", ",") for t in token.inner
        )
        return token.kind == "name" or (token.kind == "(" and not has_relation)

    def _is_remark(self, token: Token) -> bool:
        """Whether it is a word, or a group that is no part of a term."""
        inner, lexicon = token.inner, self.lexicon
        if not inner or token.kind == "⟦":
            return lexicon.is_word(token)
        kinds = {t.kind for t in inner}
        if kinds & {"⟨", "tree"} or inner[0].text == "*":
            return True
        if lexicon.lambdas and token.kind != "(":
            return not any(t.text in _IN_A_SUBSTITUTION for t in inner)
        if not lexicon.has_stores and kinds & {"arrow", "equals"}:
            return True
        if inner[0].text in lexicon.lambdas or self.stores.whole(self.row.text, [token]):
            return False
        return "arrow" in kinds or any(map(lexicon.is_word, inner))

    def _is_goto_label(self, i: int, start: int) -> bool:
        name = self.at(i)
        if "goto" not in self.lexicon.keywords or name.kind != "name":
            return False
        is_label = (
            i > start or name.text in self.lexicon.known or re.fullmatch(r"[a-z]\d*", name.text)
        )
        return bool(is_label) and self._may_start(i + 2, False)

    def _is_in_a_notation(self, i: int, start: int) -> bool:
        """Whether a construct of the term still waits for this sign, as `case 1` does for `:`."""
        sign, pairs = self.at(i).text, self.lexicon.language.pairs_of_tokens
        if not (leads := {before for before, after in pairs if after == sign}):
            return False
        texts = [token.text.lower() for token in self.tokens[start:i]]
        is_infix = "" in leads and sign != ":"
        is_awaited = is_infix or sum(text in leads - {""} for text in texts) > texts.count(sign)
        return is_awaited and self.at(i + 1).kind not in ("end", "arrow")

    def _names_a_rule(self, i: int) -> bool:
        """A rule's name or a line's number, in brackets or after a gap, at the end of the row."""
        token, after = self.at(i), self.at(i + 1)
        is_last = after.text in PUNCTUATION or after.space >= Space.GAP
        if not is_last or self.at(i - 1).text in STARTS_NO_TERM - {";"}:
            return False
        text, is_apart = self.raw(i, i + 1), token.space >= Space.GAP
        stands_out = is_apart or (token.is_group and " " not in text)
        if not stands_out or text.strip("()") in self.lexicon.known:
            return False
        is_number = is_apart and re.fullmatch(r"\((?:\d+|\*+)\)", text)
        return bool(is_number) or text.strip("()") in ("α", "β") or self.lexicon.is_rule(text)

    def is_comment(self, i: int) -> bool:
        """A sign that is also an operator starts a comment after a gap, or before a word."""
        token = self.at(i)
        if token.kind != "sign" or not self.row.text.startswith(_COMMENT_SIGNS, token.start):
            return False
        after = self.at(i + 1 + (token.text == "-"))
        is_operator = token.text != "/" and token.text in self.lexicon.signs
        stands_apart = i == 0 or token.space >= Space.GAP or after.kind == "end"
        return not is_operator or stands_apart or self.lexicon.is_word(after)

    def starts_definition(self, i: int) -> bool:
        name, sign, body, lexicon = self.at(i), self.at(i + 1), self.at(i + 2), self.lexicon
        if name.kind != "name" or sign.text not in DEFINES or sign.kind == "binder":
            return False
        is_transformed = body.kind == "[" and self.at(i + 3).text == "=>"  # σ =[ c ]=>
        if body.kind in ("end", "tree") or lexicon.is_keyword(name.text) or is_transformed:
            return False
        is_no_variable = name.text not in lexicon.variables and sign.text not in ASSIGNS
        return is_no_variable or not lexicon.has_stores or lexicon.is_store(name.text)

    def starts_a_side(self, i: int) -> bool:
        return self.at(i).kind == "⟨" or (self.at(i).is_group and self.store_ends(i) is not None)

    def store_ends(self, i: int) -> tuple[WrittenStore, int] | None:
        """A store that is surely one, and that no more of a term follows; and where it ends."""
        found = self.stores.store(self.row.text, self.tokens, i)
        if found is None or not self.lexicon.has_stores:
            return None
        store, end = found
        if store.is_name and not self.lexicon.is_store(store.base):
            return None
        sign = self.at(end)
        may_be_a_term = (
            store.is_name or self.at(i).kind == "(" or (sign.text, self.at(i).kind) == (";", "{")
        )
        is_operator = sign.text in self.lexicon.signs - {",", "=", "!"} and sign.space < Space.GAP
        goes_on = may_be_a_term and is_operator and not self._ends(end + 1, end)
        return None if goes_on or self._starts_another(i) else found
