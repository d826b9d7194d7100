"""Which names of a page can be parts of terms. Every other name is a word."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Final
from unicodedata import normalize

from imp_fp.checking import spellings
from imp_fp.checking.formulas.tokens import Space, Token, walk
from imp_fp.checking.page.rows import WORDS
from imp_fp.interfaces.for_checker import ForChecker

DEFINES: Final = frozenset(spellings.DEFINES.split())
ASSIGNS: Final = frozenset({":=", "::=", "←", "≔"})
_MAPS: Final = frozenset(spellings.MAPS.split())
_OPERATORS: Final = frozenset({*"+*×<>≤≥≠∧∨", "<=", ">=", "!=", "==", *ASSIGNS})
_JOINING: Final = frozenset(spellings.JOINING_WORDS.split())
_STORE_NAME: Final = re.compile(spellings.STORE_NAMES)
_LETTER: Final = re.compile(r"[^\W\d\u2e80-\ud7ff](?:_?\d+|_[^\W\d]|⦃.*⦄)?'*")
"""One character of Chinese, Japanese or Korean is a word."""


def key(name: str) -> str:
    """σ1, σ_1 and σ₁ are one name."""
    name = name if name.isascii() else normalize("NFKC", name)
    return re.sub(r"_(?=\d)", "", name) if "_" in name else name


@dataclass
class Lexicon:
    language: ForChecker
    is_rule: Callable[[str], bool]
    variables: set[str]
    """Those of the programs: the exercise's, and each that is assigned to or stands in a store."""
    known: set[str]
    """The other names that stand in the terms of this page."""
    defined: set[str] = field(default_factory=set)
    stores: set[str] = field(default_factory=set)
    """Those of the defined names that are stores."""
    letters: set[str] = field(default_factory=set)
    """Those of terms that are written as `λxy.xy` is."""

    def __post_init__(self) -> None:
        scanner = self.language.scanner
        self.keywords = frozenset(self.language.keywords)
        self.lambdas = lambdas_of(self.language)
        self.has_stores = self.language.has_stores
        self.signs = frozenset(scanner.symbols if scanner else ())
        self.words_are_terms = bool(self.lambdas) or scanner is None
        """Whether any row of words would parse, as an application does."""

    def is_word(self, token: Token) -> bool:
        if token.kind != "name":
            return token.kind == "problem" and token.mode in ("", WORDS)
        name = token.text
        if name in self.known or name in self.variables or self.is_keyword(name):
            return False
        if self.language.scanner is None:
            return token.mode == WORDS
        name = key(name)
        is_known = name in self.defined or _LETTER.fullmatch(name) or set(name) <= self.letters
        return not (is_known or (self.has_stores and _STORE_NAME.fullmatch(name)))

    def is_keyword(self, name: str) -> bool:
        return name in self.keywords or name.lower() in self.keywords

    def joins(self, token: Token, after: Token | None) -> bool:
        """Whether it is a word such as `by`, and no variable of that name."""
        has_more = after is not None and after.kind not in ("sign", "arrow", "equals")
        is_variable = token.text in self.variables or (after and after.space > Space.SPACE)
        return token.text.lower() in _JOINING and (
            (has_more and not is_variable) or token.text == "where"
        )

    def is_store(self, name: str) -> bool:
        return key(name) in self.stores or (
            name not in self.variables
            and key(name) not in self.defined
            and _STORE_NAME.fullmatch(key(name)) is not None
        )

    def learn(self, tokens: list[Token]) -> None:
        for bracket, level in walk(tokens):
            for i, token in enumerate(level):
                is_looked_in = i > 0 and level[i - 1].kind == "⟦"  # the σ of ⟦e⟧σ = 1
                if token.kind == "name" and not self.is_keyword(token.text) and not is_looked_in:
                    self._learn_name(
                        token.text, level[i + 1 : i + 4], bracket, i and level[i - 1].text
                    )
        if self.lambdas:
            self._learn_terms(tokens)

    def learn_zeros(self, tokens: list[Token]) -> None:
        """After `y = 0`, the y of a term is a variable that no store lists, and no abbreviation."""
        operators = self.signs - {",", ";", "."}
        for _, level in walk(tokens) if self.has_stores else ():
            texts = [*(token.text for token in level), ""]
            for i, name in enumerate(texts):
                if texts[i + 1 : i + 3] == ["=", "0"] and texts[i + 3] not in operators:
                    self.variables |= self.known & {name}

    def _learn_name(self, name: str, after: list[Token], bracket: str, before: str | int) -> None:
        sign = "".join(token.text for token in after[: 2 if after and after[0].text == "<" else 1])
        if [token.text for token in after] == ["=", "", "=>"]:  # σ =[ c ]=>
            return
        in_store = bracket in ("[", "{") and sign in _MAPS
        if bracket in ("⟨", "⟦") or before in ("goto", *spellings.TURNSTILES.split()):
            self.known.add(name)
        names_a_store = sign in DEFINES and (
            sign not in ASSIGNS or _STORE_NAME.fullmatch(key(name))
        )
        if self.has_stores and names_a_store and not in_store and _is_store(after[1:]):
            if bracket in ("", "("):
                self.stores.add(key(name))
                self.defined.add(key(name))
        elif (self.has_stores and (in_store or sign in (*ASSIGNS, "<-", "↦", "|->", "!->"))) or (
            self.has_stores and bracket == "⟨" and sign == "="
        ):
            self.variables.add(name)
        elif (
            sign in DEFINES
            and bracket in ("", "(")
            and not (self.lambdas and before in self.lambdas)
        ):
            self.defined.add(key(name))
        elif self.has_stores and (sign in _OPERATORS or before in _OPERATORS):
            self.known.add(name)

    def _learn_terms(self, tokens: list[Token]) -> None:
        """From the first λ or arrow of a row that is no sentence, up to a remark."""
        names: list[Token] = []
        has_begun = in_sentence = False
        for token, after in zip(tokens, [*tokens[1:], None], strict=False):
            inside = [part for _, level in walk([token]) for part in level]
            binds = any(part.text in self.lambdas for part in inside)
            is_apart = token.space >= Space.GAP and not (names and names[-1].kind == "arrow")
            if binds or token.kind == "arrow":
                has_begun = True
            elif token.text == ":":
                has_begun = in_sentence = False
            elif not has_begun:
                in_sentence |= self.is_word(token)
            elif (
                is_apart or token.mode == WORDS or token.kind == "sign" or self.joins(token, after)
            ):
                has_begun, in_sentence = False, True
            is_label = token.kind != "name" and not binds and after is None
            if has_begun and not is_label and (not in_sentence or (binds and token.is_group)):
                names += inside
            self._learn_binders(inside if token.is_group else [])
        self._learn_binders(tokens)
        self.known.update(token.text for token in names if token.kind == "name")

    def _learn_binders(self, tokens: list[Token]) -> None:
        binding = False
        for token in tokens:
            binding = token.text in self.lambdas or (binding and token.kind == "name")
            if binding and token.kind == "name":
                self.known.add(token.text)
                self.letters.update(token.text)
            elif len(token.text) == 1 and token.kind == "name" and token.space == Space.NONE:
                self.letters.add(token.text)


def lambdas_of(language: ForChecker) -> frozenset[str]:
    scanner = language.scanner
    tokens: Iterable[tuple[str, str]] = (
        (*scanner.symbols.items(), *scanner.keywords.items()) if scanner else ()
    )
    found = {spelling for spelling, kind in tokens if kind == "LAMBDA"}
    return frozenset(found and found | {"lambda", "fun", "fn"})


def _is_store(tokens: list[Token]) -> bool:
    """Whether they start as `σ[x ↦ 1]`, `{}` or `∅` does."""
    if tokens and tokens[0].text in spellings.EMPTY_STORES.split():
        return True
    group = next((token for token in tokens[:2] if token.kind != "name"), None)
    if group is None or group.kind not in ("[", "{", "("):
        return False
    signs = {token.text for token in group.inner}
    if group.kind == "(":
        return not signs or bool(signs & {"↦", "->", "|->", "!->", "→"})
    is_block = group.kind == "{" and signs & {*ASSIGNS, ";"}
    return not is_block and (not signs or "" in signs or bool(signs & {*_MAPS, "/"}))
