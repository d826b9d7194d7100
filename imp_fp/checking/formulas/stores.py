"""The grammar's rules for stores, and for the values that are looked up in them."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import Final

from imp_fp.checking import spellings
from imp_fp.checking.formulas.lexicon import Lexicon
from imp_fp.checking.formulas.tokens import Space, Token, plain
from imp_fp.checking.formulas.written import Lookup, Text, WrittenStore, unknown
from imp_fp.checking.spellings import any_of
from imp_fp.core.notation import SLOT

_DEEPEST: Final = 20
"""Of stores within the values of stores."""
_MEANING_LETTERS: Final = re.compile(r"(?:[ABENℰ𝒜ℬ𝒩]|[ab]val)(?:_?[ab])?")
_NO_VALUE: Final = frozenset({"↦", "|->", "!->", ":=", "=", ":", "…", "..."})


class Stores:
    def __init__(self, lexicon: Lexicon) -> None:
        self.lexicon, notation = lexicon, lexicon.language.notation
        opener, maps, comma, _ = (part.strip() for part in notation.store_parts)
        self._brackets = {"[", "{", "(", "⟨" if opener in ("<", "⟨") else "{"}
        self._maps = re.compile(rf"\s*(?:{any_of([*spellings.MAPS.split(), maps or ' '])})")
        self._commas = {*spellings.BETWEEN_ENTRIES.split(), comma}
        self._empty = {*spellings.EMPTY_STORES.split(), notation.empty} - {""}
        self._depth = 0
        opener, middle, _ = notation.configuration_parts
        self.around_configurations = {"⟨", "(", opener}
        self.middles = {",", "/", middle} - {""}
        """What stands between a term and its store."""
        self.stand_first = SLOT.findall(notation.configuration)[0] == "σ"

    def store(self, text: str, tokens: list[Token], i: int) -> tuple[WrittenStore, int] | None:
        """store ::= (name | ∅)? entries* part*, and where it ends. Any bare name fits."""
        start, first = i, tokens[i] if i < len(tokens) else None
        if first is None or self._depth > _DEEPEST:
            return None
        is_named = first.kind == "name" and not self.lexicon.is_keyword(first.text)
        i += is_named or first.text in self._empty
        store = WrittenStore(first.text if is_named and first.text not in self._empty else "")
        while i < len(tokens) and (i == start or self._may_update(tokens[i], store)):
            self._depth += 1
            more = self._entries(text, tokens[i]) if tokens[i].kind in self._brackets else None
            self._depth -= 1
            if more is None or (more.base and i > start):
                break
            entries, twice = store.entries + more.entries, store.twice or more.twice
            store, i = WrittenStore(store.base or more.base, entries, (), twice), i + 1
        while i > start and (part := self._part(text, tokens, i)):
            store, i = replace(store, parts=(*store.parts, part[0])), part[1]
        return (store, i) if i > start else None

    def whole(self, text: str, tokens: list[Token]) -> WrittenStore | None:
        found = self.store(text, tokens, 0)
        return found[0] if found and found[1] == len(tokens) else None

    def _may_update(self, group: Token, store: WrittenStore) -> bool:
        """In `the state {x ↦ 1}`, the word is not the store that is updated."""
        is_store = not store.is_name or self.lexicon.is_store(store.base)
        return group.kind != "(" and group.space <= (Space.SPACE if is_store else Space.NONE)

    def _part(self, text: str, tokens: list[Token], i: int) -> tuple[tuple[str, str], int] | None:
        """part ::= ","? ("heap" | "output" | …) group"""
        i += i < len(tokens) and tokens[i].text == ","
        match tokens[i : i + 2]:
            case [name, group] if name.text in self.lexicon.language.store_parts and group.is_group:
                return (name.text, plain(text[group.start : group.end])), i + 2
            case _:
                return None

    def _entries(self, text: str, group: Token) -> WrittenStore | None:
        """entries ::= "{" entry, … "}", in any brackets. One item may name the updated store."""
        items = [*_split(group.inner, self._commas)] if group.inner else []
        base, entries = "", []
        for item in items:
            if len(item) == 1 and item[0].kind == "name" and items[1:] and not base:
                base = item[0].text
            elif entry := self._entry(text, item, group.kind):
                entries.append(entry)
            else:
                return None
        if base and not (self.lexicon.is_store(base) or base in self._empty):
            return None
        if group.kind == "(" and any(token.text == ";" for token in group.inner):
            entries.reverse()  # as in Coq, the first entry for a name hides the later ones
            return WrittenStore("" if base in self._empty else base, tuple(entries))
        twice = next((x for x, n in Counter(x for x, _ in entries).items() if n > 1), "")
        return WrittenStore("" if base in self._empty else base, tuple(entries), (), twice)

    def _entry(self, text: str, item: list[Token], bracket: str) -> tuple[str, Text] | None:
        """entry ::= name maps value | value "/" name | "(" name "," value ")" """
        if len(item) == 1 and item[0].kind == "(":
            pair = [*_split(item[0].inner, {","})]
            if len(pair) != 2 or len(pair[0]) != 1:
                return None
            name, value = pair[0][0], pair[1]
        elif len(item) > 2 and (maps := self._maps.match(text, item[1].start)):
            if bracket == "(" and maps[0].strip() in (":=", "←", "<-"):  # a command in brackets
                return None
            name, value = item[0], [token for token in item if token.start >= maps.end()]
        elif len(item) > 2 and item[-2].text == "/" and bracket != "(":
            name, value = item[-1], item[:-2]
        else:
            return None
        is_value = value and not any(t.kind == "arrow" or t.text in _NO_VALUE for t in value)
        return (name.text, self.text(text, value)) if name.kind == "name" and is_value else None

    def text(self, text: str, tokens: list[Token]) -> Text:
        """A term or a value, with its lookups taken out."""
        if not tokens:
            return Text("")
        found: list[tuple[int, int, Lookup]] = []
        pending = (
            [tokens] if self.lexicon.has_stores and len(tokens) + bool(tokens[0].inner) > 1 else []
        )
        while pending:
            level, i = pending.pop(), 0
            while i < len(level):
                if lookup := self.lookup(text, level, i):
                    found.append((level[i].start, level[lookup[1] - 1].end, lookup[0]))
                elif level[i].kind == "(":
                    pending.append(level[i].inner)
                i = lookup[1] if lookup else i + 1
        found.sort(key=lambda place: place[0])
        parts: list[str] = []
        at = tokens[0].start
        for i, (start, end, _) in enumerate(found):
            parts += text[at:start], unknown(i)
            at = end
        whole = plain("".join([*parts, text[at : tokens[-1].end]]))
        return Text(whole, tuple(lookup for _, _, lookup in found))

    def lookup(self, text: str, tokens: list[Token], i: int) -> tuple[Lookup, int] | None:
        """lookup ::= letter? "⟦" term "⟧" store? | store "(" name ")" | store name"""
        token, after = tokens[i], tokens[i + 1] if i + 1 < len(tokens) else None
        if token.kind == "⟦":
            return self._meaning(text, tokens, i)
        is_choice = token.kind == "[" and not token.inner  # as in `skip [] x := 1`
        if after is None or token.kind not in ("name", "[", "{") or is_choice:
            return None
        if after.kind == "⟦" and after.space <= Space.SPACE:
            is_meaning = _MEANING_LETTERS.fullmatch(token.text)
            return self._meaning(text, tokens, i + 1) if is_meaning else None
        is_short = len(token.text) <= 2 and token.text not in self.lexicon.variables
        if token.kind == "name" and not (is_short or self.lexicon.is_store(token.text)):
            return None
        store, end = self.store(text, tokens, i) or (None, len(tokens))
        if store is None or end == len(tokens) or (x := tokens[end]).space > Space.SPACE:
            return None
        is_sure = not store.is_name or self.lexicon.is_store(store.base)
        if x.kind == "(" and len(x.inner) == 1 and x.inner[0].kind == "name":
            is_applied = x.space == Space.NONE or (
                is_sure and x.inner[0].text in self.lexicon.variables
            )
            return (Lookup(x.inner[0].text, store), end + 1) if is_applied else None
        is_applied = is_sure and x.text in self.lexicon.variables
        return (Lookup(x.text, store), end + 1) if is_applied else None

    def _meaning(self, text: str, tokens: list[Token], i: int) -> tuple[Lookup, int] | None:
        if not (inner := tokens[i].inner):
            return None
        expression, rest = plain(text[inner[0].start : inner[-1].end]), tokens[i + 1 : i + 12]
        if not rest or rest[0].space > Space.SPACE:
            return Lookup(expression, None), i + 1
        if rest[0].kind == "(" and (store := self.whole(text, rest[0].inner)):
            return Lookup(expression, store), i + 2
        rest[0] = replace(rest[0], text=rest[0].text.removeprefix("_"))
        found = self.store(text, rest, 0)
        if found is None or (found[0].is_name and rest[0].space and self.lexicon.is_word(rest[0])):
            return Lookup(expression, None), i + 1
        return Lookup(expression, found[0]), i + 1 + found[1]


def _split(tokens: list[Token], commas: set[str]) -> Iterator[list[Token]]:
    start = 0
    for i, token in enumerate(tokens):
        if token.kind == "sign" and token.text in commas:
            yield tokens[start:i]
            start = i + 1
    yield tokens[start:]
