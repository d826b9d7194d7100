"""Tokens to a term, by a language's `grammar.lark`. lark is imported at the first parse."""

from __future__ import annotations

import os
import pkgutil
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any

from imp_fp.reading.errors import Refusal
from imp_fp.reading.mistakes import Mistake, explain
from imp_fp.reading.scanner import Token

if TYPE_CHECKING:
    from lark import Lark


@dataclass(frozen=True)
class Grammar:
    """A grammar, with the function that builds each of its aliases (`-> name`).

    In a grammar, `_KIND` is a token that builders are not given, and `KIND` one whose text they are.
    """

    package: str
    builders: Mapping[str, Callable[..., object]]
    phrases: Mapping[str, str]
    """A token that starts a kind of phrase, and what to call the phrase where it is expected."""
    diagnose: Callable[[Mistake], Refusal | None] = lambda _: None
    starts: tuple[str, ...] = field(default=("start",))

    @cached_property
    def _lark(self) -> Lark:
        from lark import Lark
        from lark.lexer import Lexer

        class Fed(Lexer):
            """No lexer at all: `parse` feeds the tokens in."""

            def __init__(self, _: object) -> None: ...
            def lex(self, *_: object) -> Any: ...  # Any: it is never called

        def spread(build: Callable[..., object]) -> Callable[[list[object]], object]:
            return lambda children: build(*children)

        source = pkgutil.get_data(self.package, "grammar.lark") or b""
        builders = {alias: spread(build) for alias, build in self.builders.items()}
        return Lark(
            source.decode("utf-8"),
            parser="lalr",
            lexer=Fed,
            start=list(self.starts),
            transformer=SimpleNamespace(**builders),
            source_path=os.devnull,
        )

    def parse(
        self, text: str, tokens: list[Token], fed: Iterable[Token] | None = None, start: str = ""
    ) -> Any:  # Any: what the builders build
        """Parse `tokens`, or `fed`, which a language makes from them. Raises `Refusal`."""
        from lark import Token as Terminal
        from lark import UnexpectedToken

        parser = self._lark.parse_interactive("", start=start or self.starts[0])
        known = {name for rule in self._lark.rules for name in (s.name for s in rule.expansion)}
        dropped = {name[1:]: Terminal(name, "") for name in known if name.startswith("_")}
        dropped["EOF"] = Terminal("$END", "")
        result = None
        for token in tokens if fed is None else fed:
            try:
                terminal = dropped.get(token.kind)
                result = parser.feed_token(
                    Terminal(token.kind, token.text) if terminal is None else terminal
                )
            except UnexpectedToken:
                expected = {name.lstrip("_").replace("$END", "EOF") for name in parser.accepts()}
                mistake = Mistake(text, tokens, token, frozenset(expected))
                raise self.diagnose(mistake) or explain(mistake, self.phrases) from None
        return result
