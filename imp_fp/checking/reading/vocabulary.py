"""The words and letters that the terms of a piece of work are made of. Any other is prose."""

from __future__ import annotations

import re
from collections.abc import Collection
from typing import Final

from imp_fp.checking.forms.picture import Item, Line
from imp_fp.checking.reading.arrows import Arrows
from imp_fp.checking.reading.remarks import WORD, cuts
from imp_fp.checking.reading.sides import Sides
from imp_fp.checking.reading.statements import lines_of

_ALWAYS: Final = ("abort", "heap", "output", "main", "print")


def vocabulary(
    items: list[Item], functions: list[Line], names: Collection[str], sides: Sides, arrows: Arrows
) -> set[str]:
    scanner, defined = sides.language.scanner, sides.names.defined
    known = {*(scanner.keywords if scanner else ()), *names, *defined}
    lines = (line for line in lines_of(items) if not re.match("[A-Z][a-z]+,? +[a-z]{2}", line.text))
    parts = (part.text for line in lines for part in arrows.parts(line) if isinstance(part, Line))
    texts = [line.text for line in functions]
    texts += [
        next(cuts(text))[0] for text in parts if not scanner or re.search(r"[λ𝜆\\⟨]|:=", text)
    ]
    texts += [d.text for own in defined.values() for d in own if re.search(r"[λ𝜆\\]|:=", d.text)]
    whole = " ".join(texts)
    return {*known, *WORD.findall(" ".join([*known, whole])), *_ALWAYS, *_letters(whole)}


def _letters(terms: str) -> set[str]:
    """Where no space follows a dot, as in `λxy.xy`, each letter may be a variable."""
    if not re.search(r"[λ𝜆\\]\w+\.[^\s]", terms):
        return set()
    return set(re.findall(r"[^\W\d]", "".join(re.findall(r"[λ𝜆\\]\w+|\b\w\b", terms))))
