"""The first stage: which lines of a file are declarations, and which are the parts of a rule."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby
from typing import Final

from imp_fp.parsing.errors import width
from imp_fp.rules.reading.passages import Errors, Line, Passage

VERSION: Final = 1
NOTHING: Final = Passage(())

_COMMENT: Final = re.compile(r"(?:^|(?<=\s))#+(?:\s.*|$)")
_LETTERS: Final = r"[^\s,:()⟨⟩<>\[\]]+(?:\s*,\s*[^\s,:()⟨⟩<>\[\]]+)*"
_KEYWORD: Final = re.compile(
    r"(?P<kind>version|title|extends|infix[lr]?|prefix|binding|small[ -]step|big[ -]step"
    r"|judge?ment|function|start|final)(?:\s+|$)"
)
_SURELY_DECLARES: Final = re.compile(r"(?:small step|big step|judge?ment|binding|infix[lr]?) ")
_SORT: Final = re.compile(rf"{_LETTERS}\s*(?:::=|⩴)")
_MEMBERSHIP: Final = re.compile(rf"{_LETTERS}(?:\s*∈\s*|\s+in\s+)(?!dom\b)[^\W\d]")
_A_STEP: Final = re.compile(r"[→⇒⇓⟶⟹]|[-=]>")
BAR: Final = re.compile(r"(?<![^\s\]):])(?:[─━═]{2,}|[-—–_=]{3,}|—{2})(?![-─━═—–_=>]|\w*-*>)")
_NAMED: Final = re.compile(r"\s\s(?:\(.+\)|\[.+\])$")
_CONDITION: Final = re.compile(r"(?:if|where|and)\s|otherwise$")
_GOES_ON: Final = re.compile(r"(?:[→⇒⇓⟶⟹⇝↦=,;]|[-=]>|\s(?:if|where|and))$")
_CONTINUES: Final = re.compile(r"[→⇒⇓⟶⟹⇝↦]|[-=]+>|= ")


@dataclass(frozen=True)
class Declaration:
    kind: str
    """Its keyword; or "letters" for `n ∈ Int`, and "sort" for `e ::= …`."""
    passage: Passage
    """Without the keyword."""


@dataclass(frozen=True)
class WrittenRule:
    """A rule or an equation, as text. Only the grammar can tell a name from a condition."""

    below: Passage
    """The conclusion, and the conditions that follow it."""
    above: Passage = NOTHING
    beside: tuple[Line, ...] = ()
    has_bar: bool = False

    @property
    def line(self) -> Line:
        return self.below.lines[0]


@dataclass
class Contents:
    declarations: list[Declaration] = field(default_factory=list)
    rules: list[WrittenRule] = field(default_factory=list)

    def of_kind(self, *kinds: str) -> list[Declaration]:
        return [declaration for declaration in self.declarations if declaration.kind in kinds]


def without_comments(text: str) -> str:
    """Spaces take their place."""
    return "\n".join(_COMMENT.sub(lambda c: " " * len(c[0]), line) for line in text.split("\n"))


def lines_of(text: str, source: str) -> list[Line]:
    """Without comments. Tabs are spaces, so that columns can be counted."""
    wholes = (re.sub(r"[^\S\t]", " ", line).expandtabs(8) for line in text.split("\n"))
    return [
        Line(source, number, whole, 0, _COMMENT.sub("", whole)).part(0)
        for number, whole in enumerate(wholes, 1)
    ]


def contents(text: str, source: str) -> Contents:
    """Raises `ParseError`."""
    found, errors = Contents(), Errors()
    lines = [line for line in lines_of(text, source) if line.text or not line.whole.strip()]
    _check_version(lines)
    for has_text, group in groupby(lines, lambda line: bool(line.text)):
        with errors:
            rest = _without_declarations([*group], found.declarations) if has_text else []
            found.rules += rules_in(rest)
    errors.report()
    return found


def _check_version(lines: Sequence[Line]) -> None:
    for line in lines:
        if (stated := re.fullmatch(r"version\s+(\S+)", line.text)) and stated[1] != str(VERSION):
            message = f"this file has version {stated[1]}, and this imp-fp reads version {VERSION}"
            raise line.error(message, hint="upgrade imp-fp" * stated[1].isdigit())


def _without_declarations(paragraph: list[Line], declarations: list[Declaration]) -> list[Line]:
    """The lines that touch a bar are a rule's, whatever they start with."""
    bars = [i for i, line in enumerate(paragraph) if BAR.search(line.text)]
    rest: list[Line] = []
    for i, line in enumerate(paragraph):
        touches_a_bar = any(abs(i - bar) <= 1 for bar in bars) and not _SURELY_DECLARES.match(
            line.text
        )
        last = declarations[-1] if declarations and not rest else None
        if last and last.kind == "sort" and not touches_a_bar and _adds_forms(last, line):
            declarations[-1] = replace(last, passage=Passage((*last.passage.lines, line)))
        elif not touches_a_bar and (declaration := _declaration(line)):
            declarations.append(declaration)
        else:
            rest.append(line)
    return rest


def _adds_forms(sort: Declaration, line: Line) -> bool:
    return bool(re.match(r"\|(?![-|])", line.text)) or sort.passage.text.endswith((" |", "::="))


def is_a_declaration(line: Line) -> bool:
    return _declaration(line) is not None


def _declaration(line: Line) -> Declaration | None:
    keyword, is_a_rule = _KEYWORD.match(line.text), bool(_NAMED.search(line.text))
    if keyword and (not is_a_rule or keyword["kind"] == "title"):
        kind = keyword["kind"].replace("-", " ").replace("judgment", "judgement")
        return Declaration(kind, Passage((line.part(keyword.end()),)))
    if _SORT.match(line.text) and not (is_a_rule and _A_STEP.search(line.text)):
        return Declaration("sort", Passage((line,)))
    if _MEMBERSHIP.match(line.text):
        return Declaration("letters", Passage((line,)))
    return None


def rules_in(paragraph: Sequence[Line]) -> Iterator[WrittenRule]:
    """They may stand one below the other, or side by side. Raises `ParseError`."""
    lines = [*paragraph]
    while lines:
        at = next((i for i, line in enumerate(lines) if BAR.search(line.text)), None)
        if at is None or any(_NAMED.search(line.text) for line in lines[:at]):
            below, lines = _statement(lines)
            yield WrittenRule(below)
        elif len(bars := [*BAR.finditer(lines[at].text)]) > 1:
            for column in _columns(lines, at, bars):
                yield from rules_in(column)
            return
        elif at + 1 == len(lines) or BAR.search(lines[at + 1].text):
            hint = "write it on the line below the bar, with no blank line between"
            raise lines[at].error("this rule has no conclusion", hint=hint)
        else:
            beside = lines[at].part(0, bars[0].start()), lines[at].part(bars[0].end())
            above, (below, lines) = Passage(tuple(lines[:at])), _statement(lines[at + 1 :])
            yield WrittenRule(below, above, tuple(part for part in beside if part.text), True)


def _statement(lines: list[Line]) -> tuple[Passage, list[Line]]:
    """The first line with those that go on with it, and the rest."""
    n = 1
    while n < len(lines) and _goes_on("\n".join(line.text for line in lines[:n]), lines[n].text):
        n += 1
    return Passage(tuple(lines[:n])), lines[n:]


def _goes_on(text: str, following: str) -> bool:
    if BAR.search(following):
        return False
    if _GOES_ON.search(text) or sum(map(text.count, "([{⟨⟦")) > sum(map(text.count, ")]}⟩⟧")):
        return not _NAMED.search(text)
    is_a_condition = _CONDITION.match(following) and not re.search(r"\sthen\s", following)
    is_a_name = re.fullmatch(r"\([^()\s]+\)|\[[^\[\]\s]+\]", following)
    return bool(is_a_condition or is_a_name or _CONTINUES.match(following))


def _columns(lines: list[Line], at: int, bars: list[re.Match[str]]) -> list[list[Line]]:
    """Each stretch of text goes with the last bar that starts before its middle."""
    row = lines[at]
    starts = [width(row.whole[: row.start + bar.start()]) for bar in bars]
    names_stand_left = bars[0].start() > 0
    columns: list[list[Line]] = [[] for _ in bars]
    for line in lines:
        spans: dict[int, tuple[int, int]] = {}
        for cell in re.finditer(r"\S+" if line is row else r"\S+(?: \S+)*", line.text):
            middle = width(line.whole[: line.start + (cell.start() + cell.end()) // 2])
            column = sum(start <= middle for start in starts) - 1
            column += line is row and names_stand_left and not BAR.search(cell[0])
            column = min(max(column, 0), len(bars) - 1)
            spans[column] = spans.get(column, cell.span())[0], cell.end()
        for column, span in spans.items():
            columns[column].append(line.part(*span))
    if any(len(BAR.findall(line.text)) > 1 for column in columns for line in column):
        raise row.error("we cannot tell these rules apart", hint="write one below the other")
    return columns
