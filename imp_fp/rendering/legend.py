"""Terms and stores as text. As lecturers do, a legend gives the long ones names: W, c₁, σ₁."""

from __future__ import annotations

from collections import Counter
from typing import Final

from imp_fp.core.config import Abort, Config, Halt
from imp_fp.core.derivation import Evaluates, Judgement
from imp_fp.core.numerals import show_value
from imp_fp.core.recursion import Recursion, recurse
from imp_fp.core.store import Store
from imp_fp.core.terms import ATOM, Term, bottom_up
from imp_fp.rendering.ascii import in_ascii, schema_in_ascii
from imp_fp.rendering.document import unmarked

_SUBSCRIPTS: Final = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_LONGEST_LOOP: Final = 20


def numbered(letter: str, n: int) -> str:
    """σ₁, D₁₂"""
    return letter + str(n).translate(_SUBSCRIPTS)


class InFull:
    """Writes everything out. Each object is written once, and held so that its `id` lasts."""

    def __init__(self, ascii: bool, remembers: bool = True) -> None:
        self.legend: list[tuple[str, str]] = []
        self.ascii = ascii
        self._written: dict[int, tuple[object, str]] | None = {} if remembers else None

    def __call__(self, thing: object) -> str:
        text = self._text(thing)
        return in_ascii(text) if self.ascii else text

    def _text(self, thing: object) -> str:
        match thing:
            case Judgement(source, arrow, target):
                return f"{self._text(source)} {arrow} {self._text(target)}"
            case Evaluates(e, value):
                return f"⟦{self._text(e)}⟧ = {self._text(value)}"
            case Config(Abort()):
                return "abort"
            case Config(Halt(), σ):
                return self._text(σ)
            case Config(first, second) | tuple([first, second]):
                return f"⟨{self._text(first)}, {self._text(second)}⟩"
            case _:
                return self._once(thing.phrase() if isinstance(thing, Term) else thing)

    def _once(self, thing: object) -> str:
        if self._written is None:
            return self._part(thing)
        if id(thing) not in self._written:
            self._written[id(thing)] = thing, self._part(thing)
        return self._written[id(thing)][1]

    def _part(self, thing: object) -> str:
        return show_value(thing) if isinstance(thing, int) else str(thing)


class WithNames(InFull):
    """Names each loop, and each term or store whose text is longer than the limit for it."""

    def __init__(self, ascii: bool, terms: int, stores: int, start: object) -> None:
        super().__init__(ascii)
        self._longest_term, self._longest_store = terms, stores
        self._taken = _names_in(start) if isinstance(start, Term) else set()
        self._names: dict[str, str] = {}
        self._numbers: Counter[str] = Counter()
        self._terms: dict[int, tuple[Term, int, str]] = {}

    def _part(self, thing: object) -> str:
        if isinstance(thing, Term):
            return recurse(self._term(thing))[1]
        text = super()._part(thing)
        if isinstance(thing, Store):
            return self._name("σ", text) if len(text) > self._longest_store else text
        return self._name("n", text) if len(text) > self._longest_term else text

    def _term(self, t: Term) -> Recursion[tuple[int, str]]:
        if id(t) not in self._terms:
            level, parts = t.layout() if type(t).__str__ is Term.__str__ else (ATOM, [str(t)])
            text = ""
            for part in parts:
                if not isinstance(part, str):
                    node, needed = part if isinstance(part, tuple) else (part, 0)
                    binds, part = yield self._term(node)
                    part = part.join(node.brackets) if binds < needed else part
                text += part
            longest = self._longest_term
            if len(text) > (min(longest, _LONGEST_LOOP) if t.metavariable == "W" else longest):
                level, text = ATOM, self._name(t.metavariable, text)
            self._terms[id(t)] = t, level, text
        return self._terms[id(t)][1:]

    def _name(self, letter: str, text: str) -> str:
        text = unmarked(text)
        while text not in self._names:
            self._numbers[letter] += 1
            name = numbered(letter, self._numbers[letter])
            name = "W" if name == "W₁" else name
            if not {name, schema_in_ascii(name)} & self._taken:
                self._names[text] = schema_in_ascii(name) if self.ascii else name
                self.legend.append((self._names[text], in_ascii(text) if self.ascii else text))
        return self._names[text]


def _names_in(start: Term) -> set[str]:
    """The program's own names, which a legend must not use."""
    names: set[str] = set()
    seen: set[int] = set()
    for node in bottom_up(start, lambda n: id(n) in seen):
        seen.add(id(node))
        for field in (getattr(node, name) for name in node.__match_args__):
            names.update([field] if isinstance(field, str) else ())
            names.update(field if isinstance(field, Store) else ())
    return names
