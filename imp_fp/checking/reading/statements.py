"""Text is work, a definition or prose. Where it is unclear whether a line is work, it is."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Final, Literal

from imp_fp.checking.forms.picture import PROBLEM, REFERENCE, Item, Line, Tree, outside_brackets
from imp_fp.checking.reading import conditions, remarks
from imp_fp.checking.reading.arrows import Arrows, Drawn
from imp_fp.checking.reading.definitions import key
from imp_fp.checking.reading.remarks import NAME, WORD
from imp_fp.checking.reading.sides import Sides
from imp_fp.checking.reading.stores import Unreadable

_CONFIGURATION: Final = re.compile(
    r"[⟨⟩]|<[^<>,]{0,300}(?::=|skip|while|if )|<.{0,300},\s*(?:[\[{]|[σs]\S{0,3}>)"
    r"|\((?:skip\b|[^()]{0,200}:=).{0,300},\s*(?:[\[{(]|[σs]\S{0,3}[)\[{])"
)
_STORE: Final = re.compile(r"[\[{(][^\[\]{}()]{0,300}(?:↦|\|->|!->)[^\[\]{}()]{0,300}[\]})]?")
_SENTENCE: Final = re.compile(r"([A-Z][a-z]+|I|A),? +[a-z]{2,}\b")
_LAMBDA: Final = re.compile(r"[λ𝜆\\]")


@dataclass(eq=False)
class Statement:
    line: Line
    parts: list[Line | Drawn]
    kind: Literal["work", "bare", "names", "condition", "prose"]
    """"bare" is a line with no arrow and no brackets, which only its place can show to be work."""

    @property
    def starts_with_arrow(self) -> bool:
        return self.kind == "work" and isinstance(self.parts[0], Drawn)

    @property
    def has_arrow(self) -> bool:
        return any(isinstance(part, Drawn) for part in self.parts)


class Classifier:
    def __init__(self, sides: Sides, arrows: Arrows, vocabulary: set[str]) -> None:
        self._sides, self._arrows, self.vocabulary = sides, arrows, vocabulary

    def strangers(self, text: str) -> set[str]:
        """The words that no term of this work has."""
        words = set(WORD.findall(re.sub(f"{PROBLEM}\\S*", "", text)))
        return {
            w
            for w in words - self.vocabulary
            if w.lower() not in self.vocabulary and not set(w) <= self.vocabulary
        }

    def is_sentence(self, text: str) -> bool:
        found = _SENTENCE.match(text)
        return bool(
            found and found[1].lower() not in self.vocabulary and found[1] not in self.vocabulary
        )

    def statement(self, line: Line, is_words: bool = False) -> Statement:
        text = line.text
        if re.fullmatch(r"[-=_*─━\s]{3,}|[.,;:]*", text) or (
            is_words and not re.search("[⟨⟩]|^by ", text)
        ):
            return Statement(line, [], "prose")
        if (
            re.match(r"\(?by\s", text)
            and not _CONFIGURATION.search(text)
            and not self.strangers_only(text)
        ):
            return Statement(line, self._arrows.parts(line), "names")
        if (
            (words := remarks.lead(text))
            and self.strangers(words)
            and not conditions.is_condition(text[:40])
        ):
            line = replace(
                line.part(len(words)), inline=line.inline or ":" not in words, comment=line.comment
            )
            text = line.text
        parts = self._arrows.parts(line)
        arrows = [
            part
            for i, part in enumerate(parts)
            if isinstance(part, Drawn) and (part.arrow.steps != 0 or i == 0)
        ]
        if line.inline and self._is_schematic(text):
            return Statement(line, parts, "prose")
        if not arrows and conditions.is_condition(text) and "⟨" not in text:
            return Statement(line, parts, "condition")
        if _CONFIGURATION.search(text) or (
            PROBLEM in text
            and (
                (
                    line.displayed
                    and len(parts) + len(re.sub(f"{PROBLEM}\\S*?\x05", "", text).strip()) > 1
                )
                or re.search(":=|↦|λ", text)
            )
        ):
            return Statement(line, parts, "work")
        if arrows:
            return Statement(
                line, parts, "work" if self._is_between_terms(parts, line) else "prose"
            )
        is_store = (
            self._sides.language.has_stores
            and _STORE.search(text)
            and not self.strangers(outside_brackets(text).partition("[")[0].partition("{")[0])
        )
        return Statement(line, parts, "work" if is_store else "bare")

    def strangers_only(self, text: str) -> bool:
        """As in `by the way, …`, which names no rule."""
        return len(text.split()) > 6 and text.count(",") < 2

    def _is_schematic(self, text: str) -> bool:
        """As ⟨S, s⟩ is in a sentence about the rules."""
        names = re.findall(NAME, text)
        is_known = any(key(name) in self._sides.names.defined for name in names)
        return not (
            is_known or WORD.search(text) or re.search(r"(?<![\w^])\d|[↦λ𝜆\\\[{]|:=|←", text)
        )

    def _is_between_terms(self, parts: list[Line | Drawn], line: Line) -> bool:
        texts = [part.text for part in parts if isinstance(part, Line)]
        if isinstance(parts[0], Drawn):
            return not line.inline or bool(texts)
        has_term = any(re.search(r"[λ𝜆\\↦]|:=|[\[{].*[>=→].*[\]}]", text) for text in texts)
        heads = " ".join(next(remarks.cuts(text))[0] for text in texts)
        return (
            has_term
            or len(self.strangers(heads)) < 2
            or (not self.is_sentence(texts[0]) and any(not self.strangers(text) for text in texts))
        )

    def is_term(self, line: Line) -> bool:
        """Whether a bare line reads as a term, and not as words."""
        first = next((part for part in self._arrows.parts(line) if isinstance(part, Line)), line)
        for head, _ in remarks.cuts(first.text):
            if self.is_sentence(head) or (
                self.strangers(head) and not re.search(r"[λ𝜆\\]|:=|[+*×]", head)
            ):
                return False
            try:
                self._sides.read(head, line.number, None, None)
            except Unreadable:
                continue
            return True
        return False


def settle(items: list[Statement | Tree], classifier: Classifier, sides: Sides) -> None:
    """Decide about each bare line, by what stands around it."""
    statements = [item for item in items if isinstance(item, Statement) and item.kind != "prose"]
    terms = {s for s in statements if s.kind == "bare" and classifier.is_term(s.line)}
    has_work = any(isinstance(item, Tree) or item.kind == "work" for item in items)
    has_stores = any(_CONFIGURATION.search(s.line.text) for s in statements) or any(
        isinstance(i, Tree) for i in items
    )
    for block in _blocks(statements):
        if (
            sides.language.has_stores
            and has_stores
            and all(s.kind == "bare" for s in block)
            and _is_listing(block, sides)
        ):
            terms -= set(block)
            for statement in block:
                statement.kind = "prose"
        for before, statement, after in zip(
            [None, *block], block, [*block[1:], None], strict=False
        ):
            if statement.kind != "bare":
                continue
            follows_term = (
                before in terms
                and before is not None
                and before.kind == "work"
                and not statement.line.inline
            )
            follows_arrow = (
                before is not None and before.kind == "work" and isinstance(before.parts[-1], Drawn)
            )
            leads = (
                after is not None
                and after.starts_with_arrow
                and (before is None or before.kind != "work")
                and not classifier.is_sentence(statement.line.text)
                and not statement.line.text.endswith(":")
            )
            beside = (
                statement in terms
                and not statement.line.inline
                and (
                    after in terms or (before and before.kind == "work") or statement.line.displayed
                )
            )
            if (
                follows_arrow
                or beside
                or (leads and (statement in terms or not classifier.strangers(statement.line.text)))
                or (follows_term and not REFERENCE.fullmatch(statement.line.text))
            ):
                statement.kind = "work"
    last = None
    for statement in statements:  # the term that a later display goes on from
        if statement.starts_with_arrow and last is not None:
            last.kind = "work"
        last = (
            statement
            if statement in terms and statement.kind == "bare"
            else last
            if statement.kind == "bare"
            else None
        )
        if statement.kind == "work":
            break
    if not has_work and not any(s.kind == "work" for s in statements):
        for statement in terms:
            statement.kind = "work"


def _blocks(statements: list[Statement]) -> Iterator[list[Statement]]:
    block: list[Statement] = []
    for statement in statements:
        if block and statement.line.block != block[-1].line.block:
            yield block
            block = []
        block.append(statement)
    yield block


def _is_listing(block: list[Statement], sides: Sides) -> bool:
    """The exercise's program, beside work that has configurations."""
    text = "\n".join(statement.line.text for statement in block)
    return bool(block) and sides.language.readings(text)[0].value_or(None) is not None


def lines_of(items: list[Item]) -> Iterator[Line]:
    for item in items:
        if isinstance(item, Line):
            yield item
        else:
            yield from (line for tree in item.walk() for line in (tree.conclusion, *tree.labels))
