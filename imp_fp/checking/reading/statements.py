"""Text is work, a definition or prose. Where it is unclear whether a line is work, it is."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Final, Literal, TypeAlias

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
_RULE_OR_STOP: Final = re.compile(r"[-=_*─━\s]{3,}|[.,;:]*")

Kind: TypeAlias = Literal["work", "bare", "names", "condition", "prose"]


@dataclass(eq=False)
class Statement:
    line: Line
    parts: list[Line | Drawn]
    kind: Kind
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
        if _RULE_OR_STOP.fullmatch(text) or (is_words and not re.search("[⟨⟩]|^by ", text)):
            return Statement(line, [], "prose")
        if _only_names_rules(text):
            return Statement(line, self._arrows.parts(line), "names")
        words = remarks.lead(text)
        if words and self.strangers(words) and not conditions.is_condition(text[:40]):
            inline = line.inline or ":" not in words
            line = replace(line.part(len(words)), inline=inline, comment=line.comment)
        parts = self._arrows.parts(line)
        return Statement(line, parts, self._kind(line, parts))

    def _kind(self, line: Line, parts: list[Line | Drawn]) -> Kind:
        text = line.text
        has_arrow = any(
            isinstance(part, Drawn) and (part.arrow.steps != 0 or i == 0)
            for i, part in enumerate(parts)
        )
        if line.inline and self._is_schematic(text):
            return "prose"
        if not has_arrow and conditions.is_condition(text) and "⟨" not in text:
            return "condition"
        if _CONFIGURATION.search(text) or _hides_work(line, parts):
            return "work"
        if has_arrow:
            return "work" if self._is_between_terms(parts, line) else "prose"
        if not (self._sides.language.has_stores and _STORE.search(text)):
            return "bare"
        before_store = re.split(r"[\[{]", outside_brackets(text))[0]
        return "bare" if self.strangers(before_store) else "work"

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


def _only_names_rules(text: str) -> bool:
    """As `by SeqC, AssignN` does, and `by the way, …` does not."""
    is_sentence = len(text.split()) > 6 and text.count(",") < 2
    return bool(re.match(r"\(?by\s", text)) and not (is_sentence or _CONFIGURATION.search(text))


def _hides_work(line: Line, parts: list[Line | Drawn]) -> bool:
    """Whether it has an unknown macro, in a place where that may stand for work."""
    if PROBLEM not in line.text:
        return False
    known = re.sub(f"{PROBLEM}\\S*?\x05", "", line.text).strip()
    return (line.displayed and len(parts) + len(known) > 1) or bool(re.search(":=|↦|λ", line.text))


def settle(items: list[Statement | Tree], classifier: Classifier, sides: Sides) -> None:
    """Decide about each bare line, by what stands around it."""
    statements = [item for item in items if isinstance(item, Statement) and item.kind != "prose"]
    terms = {s for s in statements if s.kind == "bare" and classifier.is_term(s.line)}
    has_trees = any(isinstance(item, Tree) for item in items)
    shows_stores = has_trees or any(_CONFIGURATION.search(s.line.text) for s in statements)
    for block in _blocks(statements):
        if sides.language.has_stores and shows_stores and _is_listing(block, sides):
            terms -= set(block)
            for statement in block:
                statement.kind = "prose"
        for before, own, after in zip([None, *block], block, [*block[1:], None], strict=False):
            if own.kind == "bare" and _is_among_work(before, own, after, terms, classifier):
                own.kind = "work"
    first = next((i for i, s in enumerate(statements) if s.kind == "work"), None)
    if first is None and not has_trees:
        for statement in terms:
            statement.kind = "work"
    elif first is not None and statements[first].starts_with_arrow:
        # It goes on from the last term of an earlier display.
        for statement in reversed(statements[:first]):
            if statement.kind != "bare":
                break
            if statement in terms:
                statement.kind = "work"
                break


def _is_among_work(
    before: Statement | None,
    own: Statement,
    after: Statement | None,
    terms: set[Statement],
    classifier: Classifier,
) -> bool:
    line, is_term = own.line, own in terms
    if before is not None and before.kind == "work":
        follows_term = before in terms and not REFERENCE.fullmatch(line.text)
        return isinstance(before.parts[-1], Drawn) or (
            not line.inline and (is_term or follows_term)
        )
    if is_term and not line.inline and (after in terms or line.displayed):
        return True
    is_words = classifier.is_sentence(line.text) or line.text.endswith(":")
    leads = after is not None and after.starts_with_arrow and not is_words
    return leads and (is_term or not classifier.strangers(line.text))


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
    if not block or any(statement.kind != "bare" for statement in block):
        return False
    text = "\n".join(statement.line.text for statement in block)
    return sides.language.readings(text)[0].value_or(None) is not None


def lines_of(items: list[Item]) -> Iterator[Line]:
    for item in items:
        if isinstance(item, Line):
            yield item
        else:
            yield from (line for tree in item.walk() for line in (tree.conclusion, *tree.labels))
