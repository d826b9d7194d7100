"""A TOML file whose mistakes are told with their place. Its methods raise `Refusal`."""

from __future__ import annotations

import re
import sys
from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from difflib import get_close_matches
from itertools import islice
from typing import Any, Final, TypeAlias
from unicodedata import category

from imp_fp.parsing import toml_strings
from imp_fp.parsing.errors import ParseError, Refusal
from imp_fp.parsing.files import JOINERS, tidy
from imp_fp.parsing.toml_strings import BACKSLASHES

Table: TypeAlias = Mapping[str, Any]
"""Any: whatever the file holds there, until it has been checked."""

_FOR_PEOPLE: Final = "title", "text"
_MOST_WARNINGS: Final = 20
_NEXT_KEY: Final = re.compile(r"\n[ \t]*[\w-]+ *=")


def _parsed(text: str) -> Table:
    if sys.version_info >= (3, 11):
        import tomllib
    else:
        import tomli as tomllib
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        why, at = str(error).partition(" (at ")[0], 0
        if place := re.search(r" \(at line (\d+), column (\d+)\)", str(error)):
            lines = text.split("\n")[: int(place[1]) - 1]
            at = sum(len(line) + 1 for line in lines) + int(place[2]) - 1
        elif "(at end of document)" in str(error):
            at = len(text.rstrip())
        if "\\" in text[max(at - 3, 0) : at + 1] or "hex value" in why:
            raise Refusal(at, f"this is no TOML: {why}", BACKSLASHES) from None
        if (start := toml_strings.unclosed(text, at)) is not None:
            at, why = start, f"this `{text[start : start + 3]}` is never closed"
        raise Refusal(at, f"this is no TOML: {why}") from None


def _restore(table: object, typed: object) -> None:
    """Take what is for people to read from the same table as it was typed."""
    if isinstance(table, dict) and isinstance(typed, dict):
        table.update({key: typed[key] for key in _FOR_PEOPLE if key in typed})


class TomlFile:
    def __init__(self, text: str, typed: str = "") -> None:
        """`typed` is the text before it was tidied. Titles and texts keep its joiners."""
        self.text = text
        self.start = 0
        """Where the table that is being read starts in the text."""
        self.top: Table = _parsed(text)
        if any(joiner in typed for joiner in JOINERS):
            with suppress(Refusal):  # one stands outside the strings
                top = _parsed(tidy(typed, JOINERS))
                _restore(self.top, top)
                for key, tables in self.top.items():
                    for pair in (
                        zip(tables, top.get(key, ()), strict=False) if type(tables) is list else ()
                    ):
                        _restore(*pair)

    def warnings(self) -> Iterator[ParseError]:
        """What is TOML, and is hardly what its author meant."""
        for at, message in islice(toml_strings.latex_commands(self.text), _MOST_WARNINGS):
            yield Refusal(at, message, BACKSLASHES).located(self.text)

    def check_version(self, what: str, latest: int) -> None:
        if type(version := self.top.get("version")) is not int or version != latest:
            is_later = type(version) is int and version > latest
            hint = "a later version needs a later imp-fp" * is_later
            raise self.refusal("version", f"{what} starts with `version = {latest}`", hint)

    def table(self, within: Table, section: str, keys: Collection[str] | None, what: str) -> Table:
        if not isinstance(table := within.get(section, {}), dict):
            raise self.refusal(section, f"`{section}` is a table: write [{section}] above its keys")
        self.known(table, table if keys is None else keys, what)
        return table

    def choices(self, within: Table, section: str, choices: Mapping[str, tuple[str, ...]]) -> Table:
        table = self.table(within, section, choices, "setting")
        return {key: self.one_of(key, value, choices[key]) for key, value in table.items()}

    def one_of(self, key: str, value: object, values: tuple[str, ...]) -> str:
        if value not in values:
            raise self.refusal(key, f"{key} must be one of {', '.join(values)}, not {value!r}")
        return str(value)

    def known(self, table: Table, keys: Collection[str], what: str) -> None:
        for key in table:
            if key not in [*keys]:
                close = get_close_matches(key, keys, 1)
                listed = f"there are {', '.join(keys)}" * (len(keys) < 30)
                hint = f"did you mean `{close[0]}`?" if close else listed
                raise self.refusal(key, f"there is no {what} `{key}`", hint)

    def strings(self, key: str, values: object) -> tuple[str, ...]:
        if not isinstance(values, list):
            raise self.refusal(key, f"`{key}` must be a list of strings")
        return tuple(self.string(key, value) for value in values)

    def string(self, key: str, value: object) -> str:
        if not (isinstance(value, str) and value.strip()) or "\n" in value or len(value) > 500:
            what = f"`{key}` takes a string of one line, in quotes"
            raise self.refusal(key, what, self.backslashes(key))
        return self.visible(key, value)

    def visible(self, key: str, value: str) -> str:
        for c in value:
            if not (c.isprintable() or category(c) == "Zs" or c in JOINERS):
                what = f"`{key}` holds the character U+{ord(c):04X}, which cannot be shown"
                raise self.refusal(key, what, self.backslashes(key))
        return value

    def backslashes(self, key: str) -> str:
        """The hint about them, if an escape makes a control character in this key's value."""
        start = self.refusal(key, "").at
        after = _NEXT_KEY.search(self.text, start)
        value = range(start, after.start() if after else len(self.text))
        return BACKSLASHES * any(at in value for at, _ in toml_strings.escapes(self.text))

    def refusal(self, key: str, message: str, hint: str = "") -> Refusal:
        place = re.compile(rf"(?m)(?:^|(?<=[\[{{,. ]))[\"']?{re.escape(key)}[\"']? *[=\]]")
        found = place.search(self.text, self.start) if key else None
        return Refusal(found.start() if found else self.start, message, hint)
