"""Short programs, for the example that a handout shows of each kind of answer."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Final

from imp_fp.core.config import Config
from imp_fp.core.store import Store
from imp_fp.core.terms import Term
from imp_fp.interfaces.language import Language

_PROGRAMS: Final = {
    "imp": ["k := 8; skip", "k := 9; skip", "k := 8"],
    "arith": ["(k + 8) * 9", "(k + 9) * 8"],
    "btl": ["if iszero(zero) then false else true", "iszero(pred(zero))", "succ(pred(zero))"],
    "bipl": ["k = 8; skip;", "k = 9; skip;"],
    "bfpl": ["(8 + 1) * 9", "(9 + 1) * 8"],
    "lam": ["(λp. p p) (λq. q)", "(λp. λq. p) (λr. r)", "(λp. p) (λq. λr. r q)"],
}


def programs_for(language: Language, is_small: bool, asked: Sequence[Term]) -> Iterator[Term]:
    """None is one that the sheet asks about."""
    taken = {str(getattr(start, "term", start)) for start in asked}
    terms = (language.parse(text).value_or(None) for text in _PROGRAMS.get(language.name, ()))
    for term in (
        filter(None, terms) if language.name in _PROGRAMS else language.short_programs(is_small)
    ):
        if str(term) not in taken:
            yield Config(term, Store(k=7)) if language.has_stores else term
