"""The declarations of letters and of sorts: `n ∈ Int`, `σ ∈ x → n` and `e ::= n | e + e`."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import product
from typing import Final

from imp_fp.parsing.errors import Refusal
from imp_fp.rules.nodes import Form, Role
from imp_fp.rules.reading.files import File
from imp_fp.rules.reading.grammar import (
    Grammar, Letters, Operators, Production, Sort, letter_of,
)  # fmt: skip
from imp_fp.rules.reading.passages import Errors, Passage
from imp_fp.rules.reading.symbols import (
    DOTS, HOLE, WORD, Token, canonical, is_word, tokens, with_angle_brackets,
)  # fmt: skip

MAX_SORTS: Final = 100
MAX_FORMS: Final = 500
MAX_TOKENS: Final = 40
"""Of one form."""

_MEMBERSHIP: Final = re.compile(r"(?P<letters>.*?)(?:\s*∈\s*|\s+in\s+)(?P<set>.*)", re.DOTALL)
_MAPS: Final = re.compile(r"(\S+?)\s*(?:→|⇀|↦|⟶|-+>)\s*(\S+)(?:\s+default\s+(?P<default>.+))?")
_COMPUTED: Final = re.compile(r"[-+*/%×⋆<>≤≥≠=∧∨]|[<>!=]=|<>|&&")
_ONLY_OURS: Final = ("t", "γ", "⊕", "⋈", "m", "y", "z")
"""Letters of the built-in files that a teacher need not know, and so may use for her own sorts."""


@dataclass
class SortReader:
    """It reads one file after another. Each has its own letters, and those of the one before."""

    grammar: Grammar
    letters: dict[str, Sort | Operators] = field(default_factory=dict)
    defaults: list[tuple[Sort, Passage, int]] = field(default_factory=list)
    """Each sort of maps that has one, and where it stands."""
    passages: dict[Sort, Passage] = field(default_factory=dict)

    def read(self, file: File, after_ours: bool) -> Letters:
        errors, inherited = Errors(), {*self.letters}
        sorts = [declaration.passage for declaration in file.contents.of_kind("sort")]
        sets = [declaration.passage for declaration in file.contents.of_kind("letters")]
        for passage in sets:
            with errors, passage.located():
                self._name_a_set(passage, inherited)
        for passage in sorts:
            with errors, passage.located():
                self._name_a_sort(passage, inherited & {*_ONLY_OURS} if after_ours else set())
        errors.report()
        self._find_operators(sorts)
        for passage in sets:
            with errors, passage.located():
                self._fill_a_set(passage)
        for passage in sorts:
            with errors, passage.located():
                self._fill_a_sort(passage)
        errors.report()
        return {**self.letters}

    def _new(self, names: Sequence[str], passage: Passage) -> Sort:
        if len(self.grammar.sorts) > MAX_SORTS:
            raise Refusal(0, f"this is past the limit of {MAX_SORTS} sorts")
        sort = self.grammar.sort(names[0])
        self.letters |= dict.fromkeys(names, sort)
        self.passages[sort] = passage
        return sort

    def _name_a_set(self, passage: Passage, inherited: set[str]) -> None:
        names = _letters(_membership(passage)["letters"])
        for name in {*names} & (self.letters.keys() - inherited):
            raise Refusal(passage.text.index(name), f"`{name}` is declared twice")
        inherited -= {*names}
        self._new(names, passage)

    def _name_a_sort(self, passage: Passage, free: set[str]) -> None:
        names, forms = _production(passage)
        adds = any(_is_dots(form) for form in forms)
        known = [self.letters[name] for name in names if name in self.letters]
        if adds and not known:
            raise Refusal(0, f"there is no sort `{names[0]}` yet, to which `…` could add forms")
        if adds:
            self.letters |= dict.fromkeys(names, known[0])
        elif taken := [name for name in names if name in self.letters and name not in free]:
            hint = f"to add forms to it, write `{taken[0]} ::= … | your form`"
            raise Refusal(passage.text.index(taken[0]), f"`{taken[0]}` is declared twice", hint)
        else:
            free -= {*names}
            self._new(names, passage)

    def _find_operators(self, passages: list[Passage]) -> None:
        """A sort of single tokens is one of operators, if it or they look or stand like such."""
        productions = [*map(_production, passages)]
        infixes = {
            self._letter(form[1])
            for _, forms in productions
            for form in forms
            if len(form) == 3 and self._letter(form[0]) and self._letter(form[2])
        }
        for names, forms in productions * 2:  # one such sort may list another, further down
            own, symbols = self.letters[names[0]], []
            for form in (form for form in forms if not _is_dots(form)):
                inner = self._letter(form[0]) if len(form) == 1 else None
                if len(form) != 1 or isinstance(inner, Sort) or form[0].is_(HOLE):
                    break
                symbols += inner.symbols if inner else [form[0].typed]
            else:
                if isinstance(own, Operators):
                    own.symbols = [*dict.fromkeys([*own.symbols, *symbols])]
                elif not (own.productions or own.includes) and (
                    own in infixes or not is_word(names[0]) or _are_computed(symbols)
                ):
                    self.letters |= dict.fromkeys(names, Operators(names[0], symbols))
                    del self.passages[own]

    def _letter(self, token: Token) -> Sort | Operators | None:
        found = None if token.is_quoted else letter_of(token.typed, self.letters)
        return found and found[0]

    def _fill_a_set(self, passage: Passage) -> None:
        stated = _membership(passage)
        names, at = _letters(stated["letters"]), stated.start("set")
        if not isinstance(sort := self.letters[names[0]], Sort):
            raise Refusal(0, f"`{names[0]}` is declared twice")
        if not (maps := _MAPS.fullmatch(stated["set"])):
            sort.includes.append(self._set(stated["set"], at))
            self.grammar.location_letters |= {*names} if stated["set"] == "Loc" else set()
            return
        entries = tuple(self._set(maps[i], at + maps.start(i)) for i in (1, 2))
        sort.productions.append(Production(self.grammar.map, entries))
        if maps["default"]:
            self.defaults.append((sort, passage, at + maps.start("default")))

    def _set(self, name: str, at: int) -> Sort:
        grammar = self.grammar
        atoms = {"Int": grammar.integer, "Name": grammar.name, "Loc": grammar.location}
        if isinstance(sort := self.letters.get(name), Sort):
            return sort
        if name not in atoms:
            hint = "write Int, Name or Loc; or for maps `x → n`, with two declared letters"
            raise Refusal(at, f"there is no set `{name}`", hint)
        own = (sort for sort in grammar.sorts if sort.name == name)
        return next(own, None) or grammar.sort(name, Production(atoms[name]))

    def _fill_a_sort(self, passage: Passage) -> None:
        names, forms = _production(passage)
        if isinstance(sort := self.letters[names[0]], Operators):
            if any(len(form) != 1 for form in forms):
                raise Refusal(0, f"`{names[0]}` is a sort of operators, so each form is one symbol")
            return
        for form in (own for each in forms if not _is_dots(each) for own in self.expanded(each)):
            if len(form) == 1 and (inner := self.sort_of(form[0])):
                sort.includes.append(inner)
            elif len(form) == 1 and form[0].typed.isdecimal() and len(form[0].typed) < 20:
                sort.numerals.add(int(form[0].typed))
            else:
                new, parts = self.form_of(form)
                new.letter = sort.name
                sort.productions.append(Production(self.grammar.form(new), parts))
            if len(self.grammar.forms) > MAX_FORMS:
                raise Refusal(form[0].at, f"this is past the limit of {MAX_FORMS} forms")

    def sort_of(self, token: Token) -> Sort | None:
        sort = self.grammar.holes if token.is_(HOLE) else self._letter(token)
        return sort if isinstance(sort, Sort) else None

    def expanded(self, form: list[Token]) -> Iterator[list[Token]]:
        """Once for each operator that a letter of it stands for."""
        if dots := next((token for token in form if token.is_(*DOTS)), None):
            hint = "write a list as a sort of its own, such as `L ::= nil | e :: L`"
            raise Refusal(dots.at, "version 1 of the format has no dots `…` in a form", hint)
        if len(form) > MAX_TOKENS:
            raise Refusal(form[0].at, f"this is past the limit of {MAX_TOKENS} tokens in a form")
        form = with_angle_brackets(form, [self._letter(token) is not None for token in form])
        choices = [
            [replace(token, typed=s, symbol=canonical(s), is_quoted=True) for s in letter.symbols]
            if isinstance(letter := self._letter(token), Operators)
            else [token]
            for token in form
        ]
        return map(list, product(*choices))

    def form_of(
        self, form: Sequence[Token | Sort], role: Role = "term", spaces: Sequence[bool] = ()
    ) -> tuple[Form, tuple[Sort, ...]]:
        """A new form, and the sorts of its parts. `spaces` say which items follow one."""
        shape: list[str | None] = []
        texts, parts = [""], []
        for i, item in enumerate(form):
            is_apart = spaces[i] if spaces else isinstance(item, Sort) or item.follows_a_space
            texts[-1] += " " * (i > 0 and is_apart)
            if sort := item if isinstance(item, Sort) else self.sort_of(item):
                is_glued = bool(re.search(r"[A-Za-z\d]$", texts[-1])) or (i and not texts[-1])
                texts[-1] += " " * bool(is_glued and not sort.entries)
                shape.append(None)
                parts.append(sort)
                texts.append("")
            elif isinstance(item, Token):
                shape.append(item.symbol)
                texts[-1] += item.typed
        keywords = frozenset(word for word in shape if word and is_word(word) and word[1:])
        return Form(role, tuple(shape), tuple(texts), keywords=keywords), tuple(parts)

    def check_each_has_a_term(self) -> None:
        """Raises `ParseError`."""
        filled: set[Sort] = set()
        while more := {
            sort
            for sort in {*self.grammar.sorts} - filled
            if sort.numerals
            or any(f.role == "map" or {*ps} <= filled for f, ps in sort.productions)
        }:
            filled |= more
        for sort in (sort for sort in self.passages if sort not in filled):
            hint = "give it a form that does not need it, such as a number or a keyword"
            message = f"`{sort.name}` has no terms: each of its forms needs itself, in a cycle"
            raise self.passages[sort].error(message, hint=hint)


def _are_computed(symbols: list[str]) -> bool:
    return len(symbols) > 1 and any(map(_COMPUTED.fullmatch, symbols))


def _membership(passage: Passage) -> re.Match[str]:
    found = _MEMBERSHIP.fullmatch(passage.text)
    assert found is not None  # or it would not be such a declaration
    return found


def _letters(text: str) -> list[str]:
    names = [name.strip() for name in text.split(",")]
    for name in names:
        if not (re.fullmatch(WORD, name) or (len(name) == 1 and not name.isascii())):
            raise Refusal(
                text.index(name), f"`{name}` cannot be a letter: write a word or a symbol"
            )
    return names


def _production(passage: Passage) -> tuple[list[str], list[list[Token]]]:
    """Its letters, and the tokens of each form."""
    text, sign = passage.text, re.search(r"::=|⩴", passage.text)
    assert sign is not None  # or it would not be such a declaration
    forms: list[list[Token]] = [[]]
    bars = [sign.start()]
    for token in tokens(text, sign.end()):
        if token.is_("|"):
            bars.append(token.at)
            forms.append([])
        else:
            forms[-1].append(token)
    starts_on_the_next_line = not forms[0] and forms[1:] and "\n" in text[: bars[1]]
    for at, form in [*zip(bars, forms, strict=True)][bool(starts_on_the_next_line) :]:
        if not form:
            hint = 'write a symbol such as `ε` for nothing, and `"|"` for a bar within a form'
            raise Refusal(at, "a form is empty here", hint)
    return _letters(text[: sign.start()]), [form for form in forms if form]


def _is_dots(form: list[Token]) -> bool:
    return len(form) == 1 and form[0].is_(*DOTS)
