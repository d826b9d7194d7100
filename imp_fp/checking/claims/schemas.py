"""Whether a run or a tree is about programs, or about metavariables as a rule or a proof is."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Container, Sequence
from enum import IntEnum
from typing import Final

from imp_fp.checking.claims.definitions import Definitions
from imp_fp.checking.claims.meanings import NAME
from imp_fp.checking.claims.sides import names_in
from imp_fp.checking.formulas.lexicon import Lexicon, key
from imp_fp.checking.formulas.written import WrittenSide
from imp_fp.checking.rules import Rules
from imp_fp.checking.work import Side

_NUMERAL: Final = re.compile(r"(?<![\w⦃])[0-9]")
_METAVARIABLE: Final = re.compile(r"(?:[A-Z]|[et]|n?v\d|n)\d*'*|[a-z]\d*'+")
_OF_LAMBDA_TERMS: Final = re.compile(r"[A-Z]\d*'*|[et]\d*'*|[a-z]\d*'+")


class Kind(IntEnum):
    """Only the most concrete kind that a file has is judged."""

    SCHEMA = 0
    DOUBTFUL = 1
    CONCRETE = 2


def kind_of(
    sides: Sequence[WrittenSide],
    first: Side | None,
    lexicon: Lexicon,
    definitions: Definitions,
    own: Container[str],
    rules: Rules,
) -> Kind:
    """`first` is its first side, if that can be read. `own` are the names of the exercise."""
    if not sides:
        return Kind.SCHEMA
    if not lexicon.has_stores:
        is_general = _has_metavariables(sides[0], first, lexicon, own, rules)
        return Kind.DOUBTFUL if is_general else Kind.CONCRETE
    names = {key(name) for side in sides[:200] for name in NAME.findall(side.text)}
    stores = {x for x in names if x in lexicon.stores or definitions.facts(x, sides[0].line)}
    has_values = any(
        _NUMERAL.search(side.text) or (side.store and not side.store.base) for side in sides
    )
    terms = {
        x for x in names - lexicon.stores if x in definitions.named and x not in lexicon.variables
    }
    others = (x for x in names - stores - lexicon.variables if not lexicon.is_keyword(x))
    is_all_defined = any(x[-1].isdigit() for x in stores) and not any(others)  # ⟨y := x, σ₃⟩
    is_about_them = (
        first is not None
        and not first.has_unknowns
        and (terms or len(stores) > 1 or is_all_defined)
    )
    term = sides[0].term.text if sides[0].term else ""
    is_any_term = NAME.fullmatch(term) and key(term) not in {*terms, *lexicon.variables}
    if not has_values and (is_any_term or not is_about_them):
        return Kind.SCHEMA
    store = sides[0].store
    is_any_store = store is None or (
        store.base and key(store.base) not in stores and not store.entries
    )
    unset = names_in(first.point().term) - lexicon.variables if first and store else set()
    is_general = first is None or first.has_unknowns or bool(unset)
    is_doubtful = is_any_store and is_general and (store or "⟨" not in sides[0].text)
    return Kind.DOUBTFUL if is_doubtful else Kind.CONCRETE


def _has_metavariables(
    written: WrittenSide, side: Side | None, lexicon: Lexicon, own: Container[str], rules: Rules
) -> bool:
    if side is None or not lexicon.lambdas:
        names = {key(x) for x in NAME.findall(written.text.replace("λ", " "))}
        unknown = {x for x in names - lexicon.defined if not lexicon.is_keyword(x)}
        unknown -= set() if lexicon.lambdas else lexicon.known
        is_no_term = side is None and not written.is_marked and unknown == names
        return is_no_term or any(map(_METAVARIABLE.fullmatch, unknown))
    free = lexicon.language.free_names(side.point().term)
    bound = Counter(x for x in NAME.findall(written.text.replace("λ", " ")) if x not in free)
    uses_a_binder = max(bound.values(), default=0) > 1
    if uses_a_binder and rules.may_step(side.point()):  # as the left side of no rule does
        free = frozenset(x for x in free if x[0].isupper())
    is_lone = NAME.fullmatch(written.text) and written.text in free
    return any(x not in own and (is_lone or _OF_LAMBDA_TERMS.fullmatch(key(x))) for x in free)
