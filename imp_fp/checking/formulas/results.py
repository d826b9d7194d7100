"""Words that may state a result. They are not read, but they must not pass in silence."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import dropwhile

from imp_fp.checking.formulas.lexicon import Lexicon
from imp_fp.checking.formulas.tokens import Space, Token, plain
from imp_fp.checking.formulas.trees import Placed
from imp_fp.checking.spellings import OF_THE_END


def about_the_end(placed: Sequence[Placed]) -> Iterator[int]:
    """The lines whose words speak of a result, or that have none and stand below such a line."""
    speaks = False
    for own in placed:
        if words := plain(" ".join(words.text for words in own.words)):
            speaks = OF_THE_END.search(words) is not None
        if speaks or re.search(r"(?i)\bfinal", own.row.text):
            yield own.row.line


def gives_a_value(tokens: list[Token], lexicon: Lexicon, in_words: bool) -> bool:
    """As `x: 5` and `| x | 5 |` do; and `in_words`, as `x is 5` does."""

    def leads_on(token: Token) -> bool:
        return token.text in (":", "|", "-", "−", "to") or (in_words and lexicon.is_word(token))

    for i, token in enumerate(tokens):
        if token.text in lexicon.variables and (after := tokens[i + 1 : i + 6]):
            is_cell = after[0].space == Space.COLUMN and i == 0
            maps = i > 0 and tokens[i - 1].text == ":" and after[0].text in ("->", "→")
            is_told = in_words and (maps or after[0].kind in ("name", "number"))
            is_parted = is_cell or is_told or after[0].text in (":", "|")
            value = next(dropwhile(leads_on, after[maps:]), token)
            if is_parted and (value.kind == "number" or value.text in ("true", "false")):
                return True
    return in_words and {"store", "empty"} <= {token.text for token in tokens}
