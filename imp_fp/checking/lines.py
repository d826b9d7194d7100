"""Cutting written work into lines, and each line into configurations, arrows and rule names."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Final
from unicodedata import normalize

from imp_fp.language import Language

NAME: Final = r"[^\s\d!-/:-@\[-^`{-~←-⋿⟦-⟿−–×÷·¬‖⩽⩾][^\s!-&(-/:-@\[-^`{-~←-⋿⟦-⟿−–×÷·¬‖⩽⩾]*"
OPENERS: Final = "([{⟨"
CLOSERS: Final = ")]}⟩"

_ARROW: Final = (
    r"(?P<big>⇓|==>)|(?P<star>↠|->>)|(?:-->|->|=>|[→⟶⇒⟹])(?:_?β)?"
    r"(?:(?P<many>\^?[*∗]|\^\{\*\})|\^\{?(?P<n>[0-9]{1,9})\}?|(?P<raised>[⁰¹²³⁴⁵⁶⁷⁸⁹]{1,9}))?"
)
_BRACKET: Final = r"(?P<bracket>[(\[{⟨)\]}⟩])"
_MARKS: Final = re.compile(f"{_BRACKET}|{_ARROW}")
_LAMBDA_MARKS: Final = re.compile(rf"(?P<binder>[λ𝜆\\][^.()λ𝜆\\→=-]*(?:->|→))|{_BRACKET}|{_ARROW}")
_LAST_ARROW: Final = re.compile(rf"(?:{_ARROW})$")
_EQUALS: Final = re.compile(r"[=≡](?![=>])")
_BY: Final = re.compile(r"(?<![^\s⟩>)\]}])by\s")
_BY_RULE_ROW: Final = re.compile(f"{_ARROW}|\\sby\\s+(?:Beta|App[LR]|Lam)\\b")
_RULE_NAMES: Final = re.compile(r"\s*(?:\w[\w\s,+-]*|[(\[]\w[\w\s,+-]*[)\]]\s*)")
_ANGLES: Final = str.maketrans("〈〉‹›", "⟨⟩⟨⟩")
_LONGEST_CONFIGURATION: Final = 20


@dataclass(frozen=True)
class Arrow:
    steps: int | None = 1
    """None for any number."""
    big: bool = False


@dataclass(frozen=True)
class Line:
    number: int
    indent: int
    text: str
    """All of it, without comments."""
    parts: tuple[str | Arrow, ...]
    rules: tuple[str, ...]
    named: int
    """The part that the rule names belong to: the last arrow before them, or else the first."""

    @property
    def has_arrow(self) -> bool:
        return any(isinstance(part, Arrow) for part in self.parts)


def lines(text: str, language: Language) -> list[Line]:
    """The lines that hold something. A configuration may run over several, inside its brackets."""
    rows = _uncommented(text.translate(_ANGLES), language).split("\n")
    marks = _LAMBDA_MARKS if "λ" in language.scanner.symbols else _MARKS
    # Where `by` is a variable of a bare term, only a wider gap sets rule names apart.
    wide_gap = language.stores == "none" and any(
        re.search(r"\bby\b", row) and not _BY_RULE_ROW.search(row) for row in rows
    )
    depths = [sum(map(row.count, OPENERS)) - sum(map(row.count, CLOSERS)) for row in rows]
    found, i = [], 0
    while i < len(rows):
        end = _closed_at(rows, depths, i) + 1
        if row := " ".join(rows[i:end]).strip():
            spaced = rows[i].expandtabs(8)
            before, rules, after = _rule_names(row, wide_gap)
            parts = [*_parts(before, marks)]
            named = max((k for k, part in enumerate(parts) if isinstance(part, Arrow)), default=0)
            indent = len(spaced) - len(spaced.lstrip())
            found.append(Line(i + 1, indent, row, (*parts, *_parts(after, marks)), rules, named))
        i = end
    return found


def _uncommented(text: str, language: Language) -> str:
    """An unclosed comment is left as it is, and so makes its line unreadable."""
    closers = {"#": "\n", "//": "\n", **dict(language.scanner.comments)}
    openers = re.compile("-->|" + "|".join(map(re.escape, closers)))
    text, kept, at, searched = text + "\n", [], 0, 0
    unclosed: set[str] = {"-->"}
    while opener := openers.search(text, searched):
        searched = opener.end()
        if opener[0] not in unclosed:
            closer = closers[opener[0]]
            if (end := text.find(closer, searched)) < 0:
                unclosed.add(opener[0])
                continue
            searched = end + len(closer)
            kept += [
                text[at : opener.start()],
                " ",
                "\n" * text.count("\n", opener.end(), searched),
            ]
            at = searched
    return "".join([*kept, text[at:]])


def _closed_at(rows: list[str], depths: list[int], start: int) -> int:
    """The row that closes the brackets of row `start`, where no arrow comes between."""
    depth = depths[start]
    for i in range(start + 1, min(start + _LONGEST_CONFIGURATION, len(rows))):
        mark = _MARKS.match(rows[i].lstrip()) if depth > 0 else None
        if depth <= 0 or (mark and not mark["bracket"]) or _ending_arrow(rows[i - 1]):
            break
        if not (depth := depth + depths[i]):
            return i
    return start


def _ending_arrow(row: str) -> re.Match[str] | None:
    row = row.rstrip()
    return _LAST_ARROW.search(row, max(len(row) - 20, 0))


def _rule_names(row: str, wide_gap: bool) -> tuple[str, tuple[str, ...], str]:
    """What stands before `by`, the names, and an arrow after them."""
    for by in [*_BY.finditer(row)][-1:]:
        before, names, arrow = row[: by.start()], row[by.end() :], ""
        if ending := _ending_arrow(names):
            names, arrow = names[: ending.start()], ending[0]
        if _RULE_NAMES.fullmatch(names) and (not wide_gap or before.endswith(("  ", "\t"))):
            given = re.findall(r"[\w-]+", normalize("NFKC", names))
            return before, tuple(name for name in given if name not in ("and", "rule")), arrow
    return row, (), ""


def _parts(row: str, marks: re.Pattern[str]) -> Iterator[str | Arrow]:
    """Arrows count outside brackets, and at the end of a line whose brackets do not match."""
    at = depth = 0
    if _EQUALS.match(row):
        yield Arrow(0)
        at = 1
    for mark in marks.finditer(row.rstrip(), at):
        if mark["bracket"]:
            depth += 1 if mark[0] in OPENERS else -1
        elif mark.lastgroup != "binder" and (depth <= 0 or mark.end() == mark.endpos):
            if before := row[at : mark.start()].strip():
                yield before
            steps = int(normalize("NFKC", mark["n"] or mark["raised"] or "1"))
            yield Arrow(None if mark["star"] or mark["many"] else steps, bool(mark["big"]))
            at = mark.end()
    if rest := row[at:].strip():
        yield rest
