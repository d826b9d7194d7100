"""The rows of a page as its author meant them: without their numbers, and with none cut in two."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Final, NamedTuple

from imp_fp.checking.formulas.grammar import Grammar
from imp_fp.checking.formulas.terms import STARTS_NO_TERM
from imp_fp.checking.formulas.lexicon import DEFINES
from imp_fp.checking.formulas.tokens import Token, plain
from imp_fp.checking.page.rows import Row, joined

_LONGEST_FORMULA: Final = 200
"""In rows, where only a bracket shows that it goes on."""
_OPENERS, _CLOSERS = frozenset("([{⟨⟦"), frozenset(")]}⟩⟧")
_NEEDS_MORE: Final = frozenset({";", "+", "*", ":=", "←", "=", "≡", "≜", "then", "else", "do"})
_NUMBER: Final = re.compile(
    r"(\()?(?:\d{1,4}|[a-z]|[ivx]{1,4})(?(1)\)|[.)])|\[\d{1,4}\]|\d{1,4}:|\d+(?:\.\d+)+\.?"
)
_COMMENT: Final = re.compile(r" (?://|# )[^⟨⟩{}=→↦]*$")


class Line(NamedTuple):
    row: Row
    tokens: list[Token]


def whole(lines: Sequence[Line], grammar: Grammar) -> Iterator[Line]:
    i = 0
    while i < len(lines):
        first = _unnumbered(lines[i], grammar)
        end = _closing(lines, i)
        while end < len(lines) and _goes_on(first, lines[end - 1], lines[end], lines, end, grammar):
            end += 1
        if end > i + 1:
            rows = [replace(row, text=_COMMENT.sub("", row.text)) for row, _ in lines[i : end - 1]]
            row = joined([*rows, lines[end - 1].row])
            first = _unnumbered(Line(row, grammar.tokenizer.tokens(row.text)), grammar)
        yield first
        i = end


def _unnumbered(line: Line, grammar: Grammar) -> Line:
    """Without a bullet or a number. Its place counts as indentation."""
    row, tokens = line
    start = 0
    for _ in range(2):
        start += _marker(row.text, tokens[start : start + 4], grammar)
    if not start:
        return line
    marker = re.sub(r"^(\(?)[ivx]+", r"\1i", plain(row.text[: tokens[start].start]))  # i, ii, iii
    return Line(replace(row, indent=row.indent + len(marker)), tokens[start:])


def _marker(text: str, tokens: list[Token], grammar: Grammar) -> int:
    """How many of these first tokens are a bullet or a number."""
    lexicon = grammar.lexicon
    for n, after in enumerate(tokens[1:], 1):
        marker = plain(text[tokens[0].start : after.start])
        if not after.space or tokens[n - 1].kind == "binder":
            continue
        before_work = after.kind == "⟨" or (
            after.kind == "arrow" and any(t.kind == "⟨" for t in tokens[n + 1 :][:1])
        )
        is_signed = after.kind == "(" or after.text == "-"
        negates = is_signed and "-" in lexicon.signs and not lexicon.has_stores
        is_source = after.kind == "arrow" and marker[0] == "(" and n == len(tokens) - 1
        is_operand = after.text in {*"+*/×-=,"} or (is_source and not lexicon.has_stores)
        if marker in ("*", "+", "•") or (marker == "-" and not negates):
            return n
        if _NUMBER.fullmatch(marker) and not is_operand:
            return n
        is_counted = tokens[n - 1].kind == "number" and (
            n == 1 or (n == 2 and lexicon.is_word(tokens[0]))
        )
        if is_counted and (
            before_work or (n == 2 and after.kind == "arrow" and not lexicon.words_are_terms)
        ):
            return n
    return 0


def _depth(tokens: list[Token]) -> int:
    """How many more brackets it opens than it closes."""
    return sum((token.text in _OPENERS) - (token.text in _CLOSERS) for token in tokens)


def _closing(lines: Sequence[Line], i: int) -> int:
    """The row after the one that closes this one's brackets, if no arrow comes between."""
    row, tokens = lines[i]
    depth = _depth(tokens)
    in_angles = not depth and any(
        t.text == "<" for t in tokens[:2] if t is tokens[0] or tokens[0].kind == "arrow"
    )
    if (depth <= 0 and not in_angles) or (
        tokens[-1].kind == "arrow" and depth == 1 and tokens[-2].is_group
    ):
        return i + 1
    for j, line in enumerate(lines[i + 1 : i + _LONGEST_FORMULA], i + 1):
        leads = (
            line.tokens[0].kind == "arrow" and (depth == 1 or in_angles) and len(line.tokens) > 1
        )
        if line.row.block != row.block or (leads and line.row.indent <= row.indent + 3):
            break
        depth += _depth(line.tokens)
        if not depth and (not in_angles or any(token.text == ">" for token in line.tokens)):
            return j + 1
    return i + 1


def _goes_on(
    first: Line, above: Line, line: Line, lines: Sequence[Line], i: int, grammar: Grammar
) -> bool:
    """A long definition or term goes on in rows that are indented further."""
    lexicon, start = grammar.lexicon, line.tokens[0]
    if line.row.block != first.row.block or first.row.is_heading:
        return False
    if line.row.trees or first.row.trees:
        return False
    head = first.tokens[0]
    is_definition = head.kind == "name" and any(t.text in DEFINES for t in first.tokens[1:3])
    is_deeper = line.row.indent > first.row.indent + 1
    is_wrapped = is_definition and line.row.indent > first.row.indent + 2
    has_arrow = any(token.kind == "arrow" for token in line.tokens) and not _depth(line.tokens) < 0
    second = line.tokens[1] if line.tokens[1:] else None
    is_remark = lexicon.is_word(start) or lexicon.joins(start, second)
    defines = second and second.text in DEFINES and start.text not in lexicon.variables
    needs_more = above.tokens[-1].text in _NEEDS_MORE and above.tokens[-1].kind != "arrow"
    is_work = is_definition or head.kind == "arrow"
    if has_arrow or (defines and not (is_wrapped and line.row.indent > first.row.indent + 4)):
        return False
    if start.kind == "⟨" and above.tokens[-1].text not in DEFINES:
        return False
    may_be_words = line.tokens[:3] if is_work else [head, *line.tokens[:3]]
    if start.text in STARTS_NO_TERM and not any(map(lexicon.is_word, may_be_words)):
        return True
    if is_remark and start.text not in lexicon.language.store_parts:
        return False
    if is_wrapped or (is_work and needs_more):
        return True
    is_judgement = any(token.kind == "arrow" for token in first.tokens[1:])
    shallower = (
        other for other in lines[i : i + _LONGEST_FORMULA] if other.row.indent < line.row.indent
    )
    leads_on = (after := next(shallower, None)) is not None and after.tokens[0].kind == "arrow"
    return is_deeper and not is_judgement and not is_definition and (is_work or leads_on)
