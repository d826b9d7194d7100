"""The ways to write an arrow or a store. To add a spelling, add it to its row."""

import re
from collections.abc import Iterable
from typing import Final

ARROWS: Final = {
    "→": "→ ⟶ -> --> ---> −→ –> —> ⇝ ↝ ~> ➔ ➝ ➞ 🡪 🡒 \uf0e0 \uf0ae",  # the last three are Word's
    "⇒": "⇒ ⟹ => =⇒ 🡺 \uf0e8 \uf0de",
    "⇓": "⇓ ↓ ==>",
    "↠": "↠ ->>",
    "↛": "↛ ⇏ -/-> -/> ⇓̸",
}
"""Each arrow, with its spellings. ↠ is any number of steps, and ↛ says that there is no step."""

MAPS: Final = "↦ ⟼ |-> |→ !-> !→ 7→ 7−→ -> --> → ⟶ ⇝ ↝ => := ← <- = :"
"""What stands between a variable and its value. pdftotext makes `7→` of `↦`."""

BETWEEN_ENTRIES: Final = ", ; |"
EMPTY_STORES: Final = "∅ empty_st"
OF_THE_END: Final = re.compile(
    r"(?i)\b(?:final|result|end|answer|output|outcome|terminat|finish|last\b|after|leav|yield)"
)
"""Words that speak of a result. They decide no verdict, only that a person should look."""
EMPTY_PROGRAMS: Final = "E ε ϵ ∅ • ·"
STORE_NAMES: Final = r"(?:[α-κμ-ωΣ]|s|st|[mM]|sigma|env)(?:_?\d+|_[a-z]+|⦃.*⦄)?'*"
"""A name of this form is taken for a store, unless it is a variable of the program."""

TURNSTILES: Final = "⊢ |- ⊨"
DEFINES: Final = "= ≡ ≜ ≝ := ≔ =def"
TRUTHS: Final = {"tt": "true", "ff": "false", "⊤": "true", "⊥": "false"}

JOINING_WORDS: Final = "by where since because with"
"""They join formulas, and so are never a part of one."""


def any_of(spellings: Iterable[str]) -> str:
    """A pattern that takes the longest spelling that fits."""
    return "|".join(map(re.escape, sorted(spellings, key=len, reverse=True)))
