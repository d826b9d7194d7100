"""Names for terms and stores, such as `W = while …` and `σ1 = σ[x ↦ 3]`, in any order."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Final, TypeAlias
from unicodedata import normalize

from imp_fp.checking.lines import NAME, Line
from imp_fp.checking.report import Fault
from imp_fp.checking.stores import Unreadable, WrittenStore, written_store
from imp_fp.core.config import EMPTY
from imp_fp.core.printing import brief
from imp_fp.core.recursion import Recursion, recurse
from imp_fp.core.store import Store
from imp_fp.core.terms import Term
from imp_fp.language import Language

DEFINITION: Final = re.compile(rf"(?:where\s+)?({NAME})\s*(?:=(?![=>])|≡|≝|≜)\s*(.*)")

MAX_EXPANSION: Final = 100_000
"""The characters that abbreviations may add to one term."""
MAX_EXPANSIONS: Final = 500_000
"""The characters that they may add to a whole file, beyond ten times its length."""

Readings: TypeAlias = dict[int, Term]
"""A text as a term of each sort that it can have."""

_Texts: TypeAlias = tuple[str, str]
"""A term in brackets: as we print it, and as it was written, which suits its author's dialect."""


class Abbreviations:
    """Reads terms and stores in which the names may stand."""

    def __init__(self, language: Language, definitions: list[Line], length: int) -> None:
        self.language = language
        self.faults: list[Fault] = []
        self._allowance = MAX_EXPANSIONS + 10 * length
        self._name = re.compile(f"(?![λ𝜆]){NAME}" if "λ" in language.scanner.symbols else NAME)
        self._written: dict[str, tuple[int, str]] = {}
        self._meanings: dict[str, Store | _Texts | None] = {}  # None: faulty, or being worked out
        self._open: set[str] = set()
        self._read: dict[str, Readings] = {}
        for line in definitions:
            for name, text in DEFINITION.findall(line.text)[:1]:
                if self._written.setdefault(_key(name), (line.number, text))[1] != text:
                    message = f"`{brief(name)}` is defined twice"
                    self.faults.append(Fault(line.number, "unreadable", message))
        for name in self._written:
            recurse(self._define(name))

    def store(self, text: str) -> Store | None:
        """None where the text is no store."""
        written = self._as_store(text)
        if written is None or not written.base:
            return None if written is None else written.over(EMPTY)
        base = self._meanings.get(_key(written.base), "")
        if base is None:
            raise Unreadable
        return written.over(base) if isinstance(base, Store) else None

    def term(self, text: str) -> Readings:
        if not text:
            raise Unreadable("a term is missing")
        if text not in self._read:
            results = self.language.readings(printed := self._expanded(text, 0))
            if printed != text and all(result.value_or(None) is None for result in results):
                results = self.language.readings(self._expanded(text, 1))
            terms = enumerate(result.value_or(None) for result in results)
            if not (readings := {sort: term for sort, term in terms if term is not None}):
                error = max((r.failure() for r in results), key=lambda error: error.column)
                raise Unreadable(f"in `{brief(text, 40)}`: {error.message}")
            self._read[text] = readings
        return self._read[text]

    def _as_store(self, text: str) -> WrittenStore | None:
        stores = self.language.stores
        return None if stores == "none" else written_store(text, stores == "values")

    def _uses(self, text: str) -> Iterator[str]:
        store = self._as_store(text)
        names = self._name.findall(text) if store is None else [store.base]
        return (name for name in map(_key, names) if name in self._written)

    def _define(self, name: str) -> Recursion[None]:
        if name in self._meanings:
            return
        line, text = self._written[name]
        self._meanings[name] = None
        self._open.add(name)
        try:
            for used in self._uses(text):
                if used in self._open:
                    raise Unreadable(f"the abbreviation `{brief(name)}` refers to itself")
                yield self._define(used)
            store = self.store(text)
            self._meanings[name] = self._bracketed(text) if store is None else store
        except Unreadable as unreadable:
            if unreadable.args:
                self.faults.append(Fault(line, "unreadable", str(unreadable)))
        self._open.remove(name)

    def _bracketed(self, text: str) -> _Texts:
        term, *others = (reading.phrase() for reading in self.term(text).values())
        written = self._expanded(text, 1).join(term.brackets)
        return written if others else str(term).join(term.brackets), written

    def _expanded(self, text: str, form: int) -> str:
        added = 0

        def meaning(name: re.Match[str]) -> str:
            nonlocal added
            stands_for = self._meanings.get(_key(name[0]), EMPTY)
            if stands_for is None:
                raise Unreadable
            if isinstance(stands_for, Store):
                return name[0]
            added += len(stands_for[form])
            if added > MAX_EXPANSION:
                raise Unreadable(_too_long(MAX_EXPANSION, "term"))
            if added > self._allowance:
                raise Unreadable(_too_long(MAX_EXPANSIONS, "file"))
            return stands_for[form]

        expanded = self._name.sub(meaning, text) if self._written else text
        self._allowance -= added
        return expanded


def _key(name: str) -> str:
    """σ1 and σ₁ are one name, and so are σ' and σ′."""
    return name if name.isascii() else re.sub("[′’]", "'", normalize("NFKC", name))


def _too_long(limit: int, what: str) -> str:
    return f"abbreviations expand past the limit of {limit:,} characters for one {what}"
