"""LaTeX's tokens, with the author's own macros expanded, in their groups.

It only ever substitutes text: nothing is run, and no other file is read.
"""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Final, TypeAlias

from imp_fp.checking.forms.picture import TooMuch, problem

MAX_CALL: Final = 100_000
"""The tokens that one call of a macro may make."""
MAX_TOKENS: Final = 1_000_000
"""Those of a whole file, and again those that its macros may make."""
MAX_DEPTH: Final = 80

Token: TypeAlias = tuple[str, int]
"""With its line."""
Group: TypeAlias = list["Token | Group"]

_TOKEN: Final = re.compile(
    r"%[^\n]*\n?[ \t]*|\\[A-Za-z@]+|\\.|#\d|\$\$?|[ \t]*\n[ \t]*|[ \t]+|[^\W_]{1,80}|.", re.DOTALL
)
_DEFINES: Final = {
    "\\newcommand",
    "\\renewcommand",
    "\\providecommand",
    "\\DeclareRobustCommand",
    "\\DeclareMathOperator",
}


def is_space(token: Token | Group) -> bool:
    return isinstance(token, tuple) and token[0].isspace()


def tokens(text: str) -> list[Token]:
    found, line = [], 1
    for token in _TOKEN.findall(text):
        if token[0] != "%":
            found.append(("\n" if "\n" in token and token[0] != "\\" else token, line))
        line += "\n" in token
        if token[0] == "%" and token.endswith(("\n", " ", "\t")):
            found.append(("\r", line))
    if len(found) > MAX_TOKENS:
        raise TooMuch(found[MAX_TOKENS][1], f"{MAX_TOKENS:,} tokens of LaTeX")
    return found


@dataclass(frozen=True)
class _Macro:
    parameters: int
    default: list[Token] | None
    body: list[Token]


class Expander:
    """It keeps its macros from one text to the next."""

    def __init__(self) -> None:
        self._macros: dict[str, _Macro] = {}
        self._pending: list[Token] = []
        self._made = 0

    def groups(self, text: str) -> Group:
        self._pending = tokens(text)[::-1]
        opened: list[Group] = [[]]
        floor, made_before = len(self._pending), self._made
        while self._pending:
            word, line = token = self._pending.pop()
            if len(self._pending) < floor:  # it is from the file itself
                floor, made_before = len(self._pending), self._made
            if word in self._macros:
                if self._made - made_before > MAX_CALL or self._made > MAX_TOKENS:
                    limit = MAX_TOKENS if self._made > MAX_TOKENS else MAX_CALL
                    opened[-1].append(
                        (problem(f"`{word}` expands past the limit of {limit:,} tokens"), line)
                    )
                    del self._pending[floor:]
                else:
                    body = self._call(self._macros[word], line)
                    floor = min(floor, len(self._pending))
                    self._pending += reversed(body)
            elif word in _DEFINES or word in ("\\def", "\\gdef", "\\let"):
                self._define(word)
            elif word == "{":
                if len(opened) > MAX_DEPTH:
                    raise TooMuch(line, f"{MAX_DEPTH} levels of braces")
                opened.append([])
                opened[-2].append(opened[-1])
            elif word != "}":
                opened[-1].append(token)
            elif len(opened) > 1:
                opened.pop()
        return opened[0]

    def _call(self, macro: _Macro, line: int) -> list[Token]:
        arguments = []
        if macro.default is not None:
            given = self._optional()
            arguments.append(
                [(word, line) for word, _ in macro.default] if given is None else given
            )
        arguments += [self._argument() for _ in range(macro.parameters - len(arguments))]
        body: list[Token] = []
        for word, _ in macro.body:
            is_parameter = (
                word[0] == "#" and word[1:].isdecimal() and 0 < int(word[1]) <= len(arguments)
            )
            body += arguments[int(word[1]) - 1] if is_parameter else [(word, line)]
            if len(body) > MAX_TOKENS:
                break
        self._made += 1 + len(body) + sum(map(len, arguments)) // 8
        return body

    def _define(self, command: str) -> None:
        self._take("*")
        name = "".join(word for word, _ in self._argument()).strip()
        parameters, default = 0, None
        if command == "\\let":
            self._take("=")
            body = self._argument()
            if macro := self._macros.get("".join(word for word, _ in body)):
                parameters, default, body = macro.parameters, macro.default, macro.body
        elif command in _DEFINES:
            count = "".join(word for word, _ in self._optional() or [])
            parameters = int(count) if re.fullmatch("[0-9]", count) else 0
            default, body = self._optional(), self._argument()
            if command == "\\DeclareMathOperator":
                body = [("\\operatorname", 0), ("{", 0), *body, ("}", 0)]
        else:
            while self._pending and self._pending[-1][0] != "{":
                word = self._pending.pop()[0]
                parameters += word[0] == "#"
                name *= word[0] == "#" or word.isspace()  # one with delimiters stays unknown
            body = self._argument()
        if name.startswith("\\") and name not in ("\\begin", "\\end"):
            self._macros[name] = _Macro(parameters, default, body)

    def _take(self, word: str) -> bool:
        i = len(self._pending) - 1
        while i >= 0 and self._pending[i][0].isspace() and len(self._pending) - i < 20:
            i -= 1
        if found := i >= 0 and self._pending[i][0] == word:
            del self._pending[i:]
        return found

    def _optional(self) -> list[Token] | None:
        return self._until("]") if self._take("[") else None

    def _argument(self) -> list[Token]:
        while self._pending and self._pending[-1][0].isspace():
            self._pending.pop()
        if self._take("{"):
            return self._until("}")
        if not self._pending:
            return []
        word, line = self._pending.pop()
        if word[0].isalnum() and word[1:]:
            self._pending.append((word[1:], line))
            word = word[0]
        return [(word, line)]

    def _until(self, closer: str) -> list[Token]:
        found, level = [], 0
        while self._pending and ((token := self._pending.pop())[0] != closer or level):
            level += (token[0] == "{") - (token[0] == "}")
            found.append(token)
        return found


class Stream:
    """The parts of a group, from which a command takes its arguments."""

    def __init__(self, group: Group) -> None:
        self._parts, self._i, self._used = group, 0, 0
        """`_used` counts the letters of the token at hand that have gone as arguments."""

    def __bool__(self) -> bool:
        return self._i < len(self._parts)

    def next(self) -> Token | Group:
        part, used = self._parts[self._i], self._used
        self._i, self._used = self._i + 1, 0
        return (part[0][used:], part[1]) if used and isinstance(part, tuple) else part

    def mark(self) -> tuple[int, int]:
        return self._i, self._used

    def back_to(self, mark: tuple[int, int]) -> None:
        self._i, self._used = mark

    def ahead(self, parts: int) -> str:
        """With `{` for each group."""
        coming = self._parts[self._i : self._i + parts]
        return "".join("{" if isinstance(part, list) else part[0] for part in coming)[self._used :]

    def starts_with(self, word: str) -> bool:
        return self.ahead(1) == word

    def is_only_space(self) -> bool:
        return self._i + 1 == len(self._parts) and self.ahead(1).isspace()

    def skip_spaces(self) -> None:
        while self and is_space(self._parts[self._i]):
            self.next()

    def peek(self) -> str:
        """The next token that is no space."""
        start = self.mark()
        while self.ahead(1).isspace() and self._i < start[0] + 20:
            self.next()
        word = self.ahead(1)
        self.back_to(start)
        return word

    def take(self, word: str) -> bool:
        if found := self.peek() == word:
            self.argument()
        return found

    def argument(self) -> Group:
        self.skip_spaces()
        start, part = self.mark(), self.next() if self else []
        if isinstance(part, list):
            return part
        if part[0][0].isalnum() and part[0][1:]:
            self.back_to((start[0], start[1] + 1))
            return [(part[0][0], part[1])]
        return [part]

    def optional(self) -> Group | None:
        if not self.take("["):
            return None
        found: Group = []
        level = 0
        while self and ((part := self.next())[:1] != ("]",) or level):
            level += (part[:1] == ("[",)) - (part[:1] == ("]",))
            found.append(part)
        return found

    def skip_to(self, word: str) -> None:
        while self and self.next()[:1] != (word,):
            pass

    def skip_length(self) -> None:
        while self and re.fullmatch(
            r"[-=. ]|\d+(?:[a-z]{2,4})?|plus|minus|e[mx]|pt|[cm]m|mu", self.ahead(1)
        ):
            self.next()


def source(group: Group) -> str:
    return "".join(part[0] if isinstance(part, tuple) else f"{{{source(part)}}}" for part in group)
