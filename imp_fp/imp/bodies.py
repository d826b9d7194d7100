"""Where a body ends.

Courses read `while b do c1; c2` in different ways. Like Haskell's layout algorithm, this pass makes
the reading explicit, so that one grammar serves every dialect: it puts brackets around each body,
and writes out a missing `;`, `then`, `do` or `else skip`. It recurses by `yield`.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator
from typing import Final, Literal, TypeAlias

from imp_fp.core.recursion import Recursion, recurse
from imp_fp.imp.indentation import Body, Indentation
from imp_fp.imp.tokens import settle_expressions
from imp_fp.reading.errors import Refusal
from imp_fp.reading.scanner import Token

Dialect: TypeAlias = Literal["auto", "lecture", "greedy", "closed"]

_BRACKETS: Final = {"LPAR": "RPAR", "LBRACE": "RBRACE", "BEGIN": "END"}
_CLOSING: Final = {"RPAR": "`)`", "RBRACE": "`}`", "END": "`end`"}
_CLOSERS: Final = {"WHILE": ("END", "OD"), "IF": ("END", "FI")}
_ENDS_LIST: Final = {"RPAR", "RBRACE", "END", "OD", "FI", "ELSE", "EOF"}
_STARTS_COMMAND: Final = {"NAME", "SKIP", "IF", "WHILE", "NEWVAR", "INT", *_BRACKETS}


class _Lost(Exception):
    """The token at hand fits nothing. It is passed on, and the grammar says what it expected."""


def explicit(
    text: str, tokens: list[Token], dialect: Dialect, names: Collection[str]
) -> Iterator[Token]:
    """The tokens for the grammar. A `Refusal` comes last, so an earlier mistake goes first."""
    reader = _Reader(text, tokens, names, dialect)
    try:
        reader.program()
    except _Lost:
        reader.add("LOST")
    except Refusal as refusal:
        yield from reader.out
        raise refusal
    yield from reader.out


class _Reader:
    def __init__(
        self, text: str, tokens: list[Token], names: Collection[str], dialect: Dialect
    ) -> None:
        self.tokens, self.i = tokens, 0
        self.out: list[Token] = []
        self.after_closer = -1
        """Just after the last closing bracket or keyword, where `;` may be left out."""
        self.ends = settle_expressions(tokens, names)
        kinds = [token.kind for token in tokens]
        closers = sum(map(kinds.count, ("END", "OD", "FI"))) - kinds.count("BEGIN")
        self.dialect = dialect if dialect != "auto" else "closed" if closers > 0 else "lecture"
        self.all_closed = self.dialect == "closed" and closers >= sum(map(kinds.count, _CLOSERS))
        """With a keyword for every construct, even a body that starts with a bracket runs to it."""
        self.awaited: list[tuple[str, ...]] = [()]
        """For each open body or bracket, the closing keywords that would end it."""
        checked = dialect == "auto" and self.dialect == "lecture"
        self.indentation = Indentation(text, tokens) if checked else None

    @property
    def token(self) -> Token:
        return self.tokens[self.i]

    def add(self, *kinds: str) -> None:
        self.out += [Token(kind, "0", self.token.at) for kind in kinds]

    def take(self, *kinds: str) -> Token:
        """Pass on the token at hand, which must be of one of these kinds, as the first of them."""
        token = self.token
        if token.kind not in kinds:
            raise _Lost
        token.kind = kinds[0]
        self.out.append(token)
        self.i += 1
        return token

    def skip_semicolons(self) -> bool:
        start = self.i
        while self.token.kind == "SEMI":
            self.i += 1
        return self.i > start

    def expression(self) -> None:
        end = self.ends.get(self.i, self.i)
        opened = sum((t.kind == "LPAR") - (t.kind == "RPAR") for t in self.tokens[self.i : end])
        self.out += self.tokens[self.i : end]
        self.i = end
        if opened or self.out[-1].kind not in ("NAME", "NUMBER", "TRUE", "FALSE", "RPAR"):
            raise _Lost

    def program(self) -> None:
        self.skip_semicolons()
        if self.token.kind == "EOF":
            self.add("SKIP")
        else:
            recurse(self.commands())
        if self.token.kind != "EOF":
            raise self.stray()
        self.take("EOF")

    def commands(self) -> Recursion[bool | None]:
        """c; c; …  or  c ‖ c ‖ …"""
        joined_by = ""
        while True:
            declares = self.token.kind == "INT"
            if self.token.kind == "NAME":
                self.assignment()
            else:
                yield self.command()
            bracketed = self.i == self.after_closer
            separated, token = self.skip_semicolons(), self.token
            parallel = token.kind == "PAR" or token.text == "||"
            if token.kind in _ENDS_LIST and not (declares and joined_by == "PAR"):
                return None
            if not (
                parallel
                or separated
                or (token.kind in _STARTS_COMMAND and (token.first or bracketed))
            ):
                raise _Lost
            kind = "PAR" if parallel else "SEMI"
            if joined_by not in ("", kind) or (parallel and (separated or declares)):
                hint = "courses disagree on the grouping: write `(c1; c2) ‖ c3` or `c1; (c2 ‖ c3)`"
                raise Refusal(token.at, "`‖` beside `;` needs brackets", hint)
            joined_by = kind
            self.add(kind)
            self.i += parallel
            if self.indentation is not None:
                self.indentation.check(self.i)

    def command(self) -> Recursion[bool | None]:
        keyword, start = self.token, self.i
        match keyword.kind:
            case "SKIP":
                self.take("SKIP")
            case "INT":
                self.declaration()
            case "LPAR" | "LBRACE" | "BEGIN":
                yield self.block()
            case "WHILE":
                self.header("WHILE", "DO")
                self.close(keyword, (yield self.body(start, start)))
            case "IF":
                self.header("IF", "THEN")
                runs_on = yield self.body(start, start)
                before_semicolons = self.i
                self.skip_semicolons()
                if self.token.kind == "ELSE":
                    self.take("ELSE")
                    runs_on = (yield self.body(start, self.i - 1)) or runs_on
                else:
                    self.i = before_semicolons
                    self.add("ELSE", "SKIP")
                self.close(keyword, runs_on)
            case "NEWVAR":
                self.take("NEWVAR")
                self.assignment()
                self.take("IN")
                yield self.body(start, start)
            case _:
                self.assignment()
        return None

    def assignment(self) -> None:
        self.take("NAME")
        self.take("ASSIGN", "EQUALS")
        self.expression()

    def declaration(self) -> None:
        """`int x, y = 2` is `x := 0; y := 2`."""
        while True:
            self.i += 1
            if self.token.kind == "NAME" and self.tokens[self.i + 1].kind in ("ASSIGN", "EQUALS"):
                self.assignment()
            else:
                self.take("NAME")
                self.add("ASSIGN", "NUMBER")
            if self.token.kind != "COMMA":
                return
            self.add("SEMI")

    def header(self, keyword: str, then: str) -> None:
        self.take(keyword)
        self.expression()
        if self.token.kind in _BRACKETS:
            self.add(then)
        else:
            self.take(then)

    def block(self) -> Recursion[bool | None]:
        opener = self.token
        closer = _BRACKETS[opener.kind]
        self.add("LPAR")
        self.i += 1
        self.awaited.append((closer,))
        if self.token.kind == closer and opener.kind != "LPAR":
            self.add("SKIP")
        elif self.token.kind != "EOF":
            yield self.commands()
        self.awaited.pop()
        if self.token.kind in ("EOF", *_CLOSING) and self.token.kind != closer:
            hint = f"expected {_CLOSING[closer]}, but found {self.token}"
            hint += "" if self.token.kind == "EOF" else f" on line {self.token.line}"
            raise Refusal(opener.at, f"this {opener} is never closed", hint)
        if self.token.kind != closer:
            raise self.stray()
        self.add("RPAR")
        self.i = self.after_closer = self.i + 1
        return None

    def body(self, keyword: int, head: int) -> Recursion[bool | None]:
        """Read a body. True if it runs on to a closing keyword, or as far as it can."""
        start, construct = self.i, self.tokens[keyword].kind
        bracketed = self.token.kind in _BRACKETS
        needs_closer = self.all_closed and construct in _CLOSERS
        runs_on = self.dialect != "lecture" and (not bracketed or needs_closer)
        self.add("LPAR")
        if runs_on:
            self.awaited.append(_CLOSERS.get(construct, self.awaited[-1]))
            yield self.commands()
            self.awaited.pop()
        else:
            yield self.command()
        self.add("RPAR")
        if self.indentation is not None:
            self.indentation.ended(Body(keyword, head, start, self.i, bracketed))
        return runs_on

    def close(self, keyword: Token, runs_on: bool | None) -> None:
        """Take the closing keyword of a `while` or an `if`, where the dialect has one."""
        if self.dialect != "closed":
            return
        kind, closers = self.token.kind, _CLOSERS[keyword.kind]
        if kind in closers and (runs_on or kind not in self.awaited[-1]):
            self.i = self.after_closer = self.i + 1
        elif runs_on:
            own = "`od`, `done`" if keyword.kind == "WHILE" else "`fi`"
            where = "" if kind == "EOF" else f" on line {self.token.line}"
            hint = (
                f"expected {own} or `end`, but found {self.token}{where}. Where bodies end in "
                "keywords, every `while` and `if` with an unbracketed body needs its own"
            )
            raise Refusal(keyword.at, f"this {keyword} is never closed", hint)

    def stray(self) -> Refusal:
        token = self.token
        if token.kind == "ELSE":
            hint = "a branch of several commands needs brackets: `if b then (c1; c2) else c3`"
            return Refusal(token.at, f"this {token} belongs to no `if`", hint)
        keyword = token.kind in ("END", "OD", "FI") and self.dialect != "closed"
        hint = "bodies end in keywords only in the dialects `closed` and `auto`" if keyword else ""
        return Refusal(token.at, f"this {token} closes nothing", hint)
