"""The grammar's rules for what stands beside an arrow: a configuration, a store or a term."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Final, TypeAlias

from imp_fp.checking.formulas.lexicon import ASSIGNS
from imp_fp.checking.formulas.terms import TURNSTILES, Terms, has_formula
from imp_fp.checking.formulas.tokens import Token, plain
from imp_fp.checking.formulas.written import Text, WrittenSide, WrittenStore
from imp_fp.checking.page.rows import MATH
from imp_fp.core.printing import brief

SideAndEnd: TypeAlias = tuple[WrittenSide, int]
"""With where it ends."""

_MOST_COMMAS: Final = 8


class Sides(Terms):
    def text(self, tokens: list[Token]) -> Text:
        return self.stores.text(self.row.text, tokens)

    def _found(
        self, start: int, end: int, term: list[Token] | None, store: WrittenStore | None = None
    ) -> SideAndEnd:
        text = None if term is None else self.text(term)
        return WrittenSide(self.line(start), self.raw(start, end), text, store), end

    def _broken(self, start: int, end: int, problem: str) -> SideAndEnd:
        return WrittenSide(self.line(start), self.raw(start, end), problem=problem), end

    def side(self, i: int, is_expected: bool, stops_at_equals: bool = False) -> SideAndEnd | None:
        token = self.at(i)
        if self.lexicon.has_stores:
            if token.kind in self.stores.around_configurations and (
                found := self._configuration(i)
            ):
                return found
            if token.text == "⟨" or (token.text == "<" and is_expected):
                return self._never_closed(i)
            if found := self._store_first(i):
                return found
        if (end := self.term_end(i, is_expected, stops_at_equals)) == i:
            return None
        term, after = self.tokens[i:end], self.at(end)
        if after.text in self.stores.middles and (store := self.store_ends(end + 1)):
            return self._found(i, store[1], term, store[0])
        has_no_edge = not is_expected or (self.lexicon.is_word(after) and after.mode == token.mode)
        is_guessed = self.in_sentence and has_no_edge and token.mode != MATH
        side = WrittenSide(
            self.line(i), self.raw(i, end), self.text(term), None, "", has_formula(term), is_guessed
        )
        return side, end

    def value(self, start: int, end: int) -> WrittenSide:
        tokens = self.tokens[start:end]
        store = self.stores.whole(self.row.text, tokens)
        is_store = store is not None and not store.is_name
        return (
            self._found(start, end, None, store) if is_store else self._found(start, end, tokens)
        )[0]

    def _configuration(self, i: int) -> SideAndEnd | None:
        """Only angle brackets are sure to hold one. Round ones may be a term's, or a remark's."""
        group, inner = self.at(i), self.at(i).inner
        commas = [k for k, token in enumerate(inner) if token.text in self.stores.middles - {"/"}]
        splits = self._splits(inner, commas[:_MOST_COMMAS] + commas[_MOST_COMMAS:][-_MOST_COMMAS:])
        if best := max(splits, key=lambda split: split[0], default=None):
            (is_a_store, *_), term, store = best
            has_words = any(map(self.lexicon.is_word, term[:1] + term[-1:]))
            if group.kind == "⟨" or ((is_a_store or has_formula(term)) and not has_words):
                return self._found(i, i + 1, term, store)
        if group.kind != "⟨":
            return None
        for tokens in inner, [group]:  # a result in brackets; or a course's stores have these
            if (result := self.stores.whole(self.row.text, tokens)) and not result.is_name:
                return self._found(i, i + 1, None, result)
        if len(inner) == 1 or [token.kind for token in inner] == ["sign", "number"]:
            return self._found(i, i + 1, inner)
        if last := inner[commas[-1] + 1 :] if commas else []:
            written = brief(plain(self.row.text[last[0].start : last[-1].end]), 40)
            return self._broken(i, i + 1, f"`{written}` is neither a store nor defined as one")
        return self._broken(
            i, i + 1, "expected a term and a store in brackets, as in ⟨skip, {x ↦ 1}⟩"
        )

    def _splits(
        self, inner: list[Token], commas: list[int]
    ) -> Iterator[tuple[tuple[int, ...], list[Token], WrittenStore]]:
        """Each way to take it as a term and a store, after how likely that is."""
        for k in commas:
            left, right = inner[:k], inner[k + 1 :]
            for store_first, term, rest in (False, left, right), (True, right, left):
                if store := self.stores.whole(self.row.text, rest):
                    is_a_store = not store.is_name or self.lexicon.is_store(store.base)
                    is_no_block = not any(t.text in (";", *ASSIGNS) for t in rest[0].inner)
                    in_order = store_first == self.stores.stand_first
                    yield (is_a_store, is_no_block, in_order, len(rest)), term, store

    def _never_closed(self, i: int) -> SideAndEnd:
        def is_over(k: int) -> bool:
            leads_on = self.at(k).kind == "arrow" and self.at(k + 1).kind in ("end", "⟨")
            return leads_on or self.at(k).kind in ("end", "tree") or self.at(k).text == "by"

        end = next(filter(is_over, range(i + 1, len(self.tokens) + 1)))
        return self._broken(i, end, f"this `{self.at(i).text}` is never closed")

    def _store_first(self, i: int) -> SideAndEnd | None:
        """A bare store, or a configuration without brackets that starts with one."""
        if (found := self.store_ends(i)) is None:
            return None
        (store, end), first = found, self.at(i)
        sign, assigns = self.at(end).text, any(t.text in ASSIGNS for t in first.inner)
        if sign in self.stores.middles and self.store_ends(end + 1):
            if assigns or first.kind == "(" or store.is_name:
                return None  # a term, and then its store
        elif sign in TURNSTILES or sign == ",":
            stop = self.term_end(end + 1, sign != ",")
            after = self.at(stop).kind
            is_whole = (
                sign != "," or after == "arrow" or (after == "end" and self.stores.stand_first)
            )
            if stop > end + 1 and is_whole:
                return self._found(i, stop, self.tokens[end + 1 : stop], store)
        is_up_to_its_definition = store.is_name and sign != "="
        is_block = assigns and first.kind == "{"
        return None if is_up_to_its_definition or is_block else self._found(i, end, None, store)
