"""The rows of a page as plain text, and the labels at their ends."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from typing import Final

from imp_fp.checking.formulas.written import Names
from imp_fp.checking.page.rows import COLUMN, END_PROBLEM, GAP, PROBLEM, TREE, Row, Tree, unmarked

SIGNS: Final = re.compile(r"[⟨⟩⟦{}\[↦λ\\=<>≤≥≠⊢→⇒⇓⇝⟶⟹⟼↛∈∉]|\w\s*[-+*/]\s*\d")
"""Only a formula has one of these."""
MARKER: Final = re.compile(r"(?:[•*+-]|\(\d{1,3}\)|\[\d{1,3}\]|\d{1,3}[.):]|[a-z][.)])\s+")
_COMMENT: Final = re.compile(r"\s+(?:#|//|--|%)\s")
_BY: Final = re.compile(r"[\s,]+(?:by|since|because)\s")
_BRACKETED: Final = re.compile(r"\s*(?:\(([^()]*)\)|\[([^\[\]]*)\])$")


def plain(text: str) -> str:
    return unmarked(text).replace(COLUMN, GAP).strip()


def problem_in(text: str) -> str:
    """Why a part of it cannot be shown, such as an unknown macro."""
    return text.partition(PROBLEM)[2].partition(END_PROBLEM)[0]


def pieces(row: Row) -> Iterator[tuple[int, str | Tree]]:
    """Its trees, and the texts between them, each with its line."""
    at = 0
    for text, tree in zip(row.text.split(TREE), [*row.trees, None], strict=False):
        if shown := plain(text):
            yield row.line_at(at + len(text) - len(text.lstrip())), shown
        if tree is not None:
            yield tree.below.line, tree
        at += len(text) + 1


def labels(line: int, text: str) -> Names:
    """Those after `by` must be rules' names."""
    parts = re.split(r"(?:^|[\s,(\[])by\s", text)
    others, *by = (
        tuple(
            filter(
                None,
                (
                    name.strip(" .")
                    for name in re.split(r",|;|\band\b|\]\s*\[", part.strip(" .()[]"))
                ),
            )
        )
        for part in parts
    )
    return Names(line, tuple(name for part in by for name in part), others)


def cuts(
    text: str, is_rule: Callable[[str], bool], keywords: Callable[[str], bool]
) -> Iterator[tuple[str, str]]:
    """Each way to see a row as a formula and what follows it, the likeliest first."""
    marks = (m for p in (_COMMENT, _BY) if (m := p.search(text)) and not keywords(m[0].strip(" ,")))
    end = min((mark.start() for mark in marks), default=len(text))
    gaps = [gap.start() for gap in re.finditer(r"\s{2,}", text[:end])][-3:]
    bracket = _BRACKETED.search(text, 0, end)
    ends = (
        [*[bracket.start()] * bool(bracket and bracket.start()), *reversed(gaps)]
        if bracket
        else gaps[::-1]
    )
    last_word = text.rfind(" ", 0, end)

    def names_rules(at: int) -> bool:
        names = labels(0, text[at:end]).labels
        return text[at].isspace() and bool(names) and all(map(is_rule, names))

    likely = [*filter(names_rules, ends)]
    unlikely = [*ends, *[last_word] * (last_word > 0 and names_rules(last_word))]
    for at in dict.fromkeys([*likely, end, *unlikely]):
        body = text[:at].rstrip()
        yield from ((own, text[at:].strip()) for own in dict.fromkeys([body, body.rstrip(".,;")]))


def without_comment(tail: str) -> tuple[str, str]:
    found = _COMMENT.search(f" {tail} ")
    return (tail, "") if found is None else (tail[: found.start()], tail[found.end() - 1 :])
