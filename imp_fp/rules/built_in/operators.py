"""IMP's operators in a rules file: their spellings, and what they compute under the settings."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Final

from imp_fp.core.notation import Notation
from imp_fp.imp.semantics import Semantics
from imp_fp.imp.syntax import COMPARISONS, OPERATORS

SIGNS: Final = {"⊕": tuple(OPERATORS), "⋈": tuple(COMPARISONS)}
"""What the signs of the drawings stand for."""

_SIGNS_FOR_SOME: Final = {"⊕": "⊗⊙⊘⊚⊛⊝⊞⊟⊠⊡", "⋈": "≶≷⋚⋛⋉⋊⊲⊳⊴⊵"}
_ALSO_COMPUTED: Final = {
    "*": ("×", "⋆"), "=": ("==",), "≠": ("!=", "<>"), "≤": ("<=",), "≥": (">=",),
}  # fmt: skip
"""The other spellings whose meaning a side condition knows."""

_EQUATIONS: Final = {
    "monus": ["monus(n₁, n₂) = n₁ - n₂    if n₁ ≥ n₂", "monus(n₁, n₂) = 0    if n₁ < n₂"],
    "quot": [
        "quot(n₁, n₂) = n₁ / n₂    if n₁ * n₂ ≥ 0",
        "quot(n₁, n₂) = 0 - (0 - n₁) / n₂    if n₁ * n₂ < 0",
    ],
    "rem": ["rem(n₁, n₂) = n₁ - n₂ * quot(n₁, n₂)"],
}


class Operators:
    """Those of one file. It notes each new sort of operators that a rule needs."""

    def __init__(self, notation: Notation, semantics: Semantics) -> None:
        self._notation = notation
        self._sorts: dict[tuple[str, ...], str] = {ops: sign for sign, ops in SIGNS.items()}
        self._functions: dict[str, str] = {}
        if semantics.numbers == "naturals":
            self._functions["-"] = "monus"
        if semantics.division == "toward-zero":
            self._functions |= {"/": "quot", "%": "rem"}

    def spelled(self, op: str) -> str:
        return self._notation.respelled(op).strip()

    def computation(self, op: str) -> str | None:
        """What stands for `n₁ ⊕ n₂`, where the course's symbol alone would not compute it."""
        if op in self._functions:
            return f"{self._functions[op]}(n₁, n₂)"
        is_known = self.spelled(op) in (op, *_ALSO_COMPUTED.get(op, ()))
        return None if is_known else f"n₁ {op} n₂"

    def sign_for(self, sign: str, ops: Sequence[str]) -> str:
        """What stands for some of a sign's operators: the only one, or the sign of their sort."""
        if len(ops) == 1:
            return self.spelled(ops[0])
        free = (new for new in _SIGNS_FOR_SOME[sign] if new not in self._sorts.values())
        if tuple(ops) not in self._sorts:
            self._sorts[tuple(ops)] = next(free)
        return self._sorts[tuple(ops)]

    def productions(self) -> Iterator[str]:
        for ops, sign in self._sorts.items():
            yield f"{sign} ::= {' | '.join(map(self.spelled, ops))}"

    def functions(self) -> Iterator[str]:
        for name in self._functions.values():
            yield f"function {name}(n, n) = n"
            yield "\n".join(_EQUATIONS[name])
