"""The names that a question gives to terms, such as `I = λx. x`. An answer may use them."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Final

LINE: Final = re.compile(r"\s*([^\W\dλ]\w*'*)\s*(?:=|≡|≜)\s*(\S.*?)\s*")
MAX_LENGTH: Final = 1_000_000


@dataclass(frozen=True)
class Definitions:
    texts: Mapping[str, str] = field(default_factory=dict)
    """Each may use those before it."""

    @property
    def lines(self) -> list[str]:
        return [f"{name} = {as_shown(text)}" for name, text in self.texts.items()]

    def expanded(self, text: str) -> str:
        """Where that would be too long, it is cut short, and so does not parse."""
        for name, body in reversed([*self.texts.items()]):
            parts = re.split(rf"(?:(?<=λ)|(?<![\w'])){re.escape(name)}(?![\w'])", text)
            if len(text) + len(parts) * len(body) > MAX_LENGTH:
                return "("
            text = f"({body})".join(parts)
        return text


def as_shown(text: str) -> str:
    return re.sub(r"\\(?=\w)", "λ", " ".join(text.split()))
