"""What the readers of files with several terms share."""

import re
from collections.abc import Sequence
from typing import Final, TypeVar

from imp_fp.core.limits import IN_BROWSER
from imp_fp.parsing.errors import Refusal
from imp_fp.parsing.scanner import Token

T = TypeVar("T")

MAX_UNARY: Final = 500 if IN_BROWSER else 1_000_000
"""The largest numeral that is written out, as succ(succ(…)) or as a Church numeral."""

NUMERAL: Final = re.compile(r"(?<![^\Wλ])[0-9]+")


def only(terms: Sequence[tuple[int, T]]) -> T:
    """The one term, of some that each come with where they start."""
    if len(terms) > 1:
        hint = "`parse_all` reads them all; indent a line that goes on with the one above"
        raise Refusal(
            terms[1][0], f"expected one term, but this is the second of {len(terms):,}", hint
        )
    return terms[0][1]


def unary_numeral(token: Token) -> int:
    if (n := _value(token.text)) is None:
        raise Refusal(token.at, f"{token} is over the limit of {MAX_UNARY:,} for a numeral")
    return n


def unary_nodes(text: str) -> int:
    """The sum of a text's numerals, but for those that `unary_numeral` refuses."""
    return sum(n for digits in NUMERAL.findall(text) if (n := _value(digits)) is not None)


def _value(digits: str) -> int | None:
    digits = digits.lstrip("0") or "0"
    return int(digits) if len(digits) <= 7 and int(digits) <= MAX_UNARY else None
