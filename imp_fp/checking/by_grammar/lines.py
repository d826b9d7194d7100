"""One row of a page as a chain of steps, a judgement, a side condition, or words."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Final
from unicodedata import normalize

from imp_fp.checking.by_grammar import texts
from imp_fp.checking.by_grammar.formulas import SMALL, Formulas, Judged
from imp_fp.checking.formulas.written import Arrow, Names
from imp_fp.checking.report import Fault
from imp_fp.checking.spellings import OF_THE_END
from imp_fp.checking.work import Computed, Condition, Point, Side
from imp_fp.parsing.errors import Refusal

_MOST_ARROWS: Final = 200
"""Of one row."""
_SENTENCE: Final = re.compile(r"[^\W\d_]{2,}[ ,]+[^\W\d_]{2,}\b")
_INTRODUCTION: Final = re.compile(r"[^\W\d_][\w ,.']*:\s+")

Link = tuple[Arrow | None, Side | None]
"""An arrow, and what it leads to. A chain's first may lack the one, and its last the other."""


@dataclass
class Line:
    """With neither links nor a judgement, it is a side condition or a fault, or else words."""

    number: int
    links: list[Link] = field(default_factory=list)
    judgement: Judged | None = None
    names: Names = field(default_factory=Names)
    is_a_condition: bool = False
    notes: list[Fault] = field(default_factory=list)
    conditions: list[Condition] = field(default_factory=list)
    """Those that hold."""
    indent: int = 0
    block: int = 0
    leads: bool = False
    """Whether it starts with an arrow, even if the rest cannot be read."""

    @property
    def is_unreadable(self) -> bool:
        return not (self.links or self.judgement) and any(
            n.kind == "unreadable" for n in self.notes
        )

    @property
    def is_words(self) -> bool:
        return not (self.links or self.judgement or self.is_a_condition or self.notes)


@dataclass(frozen=True)
class LineReader:
    formulas: Formulas
    is_rule: Callable[[str], bool]

    def line(
        self, number: int, text: str, before: Side | None = None, is_awaited: bool = False
    ) -> Line:
        """`is_awaited` says that a term must stand here, since an arrow leads to it or from it."""
        if problem := texts.problem_in(text):
            return Line(number, notes=[Fault(number, "unreadable", problem)])
        if text.startswith("by ") and not self.formulas.is_token("by"):
            return self.with_tail(Line(number), text)
        if not is_awaited and self.is_prose(text):
            states_a_result = OF_THE_END.search(text) and re.search(r"\b(?:is|to|=)\s+-?\d", text)
            return (
                _unchecked(number, "this may state a result, in words")
                if states_a_result
                else Line(number)
            )
        refusals: list[Refusal] = []
        for start in self._starts(text):
            for body, tail in texts.cuts(text[start:], self.is_rule, self.formulas.is_token):
                try:
                    return self.with_tail(self._formula(number, body, before), tail)
                except Refusal as refusal:
                    refusals.append(refusal)
        leads = bool(self.formulas.arrows.match(text))
        if (
            not leads
            and (sentence := _SENTENCE.match(text))
            and not any(map(self.formulas.is_token, sentence[0].split()))
        ):
            return (
                _unchecked(number, "this formula stands in a sentence")
                if texts.SIGNS.search(text)
                else Line(number)
            )
        return Line(number, notes=[Fault(number, "unreadable", refusals[0].message)], leads=leads)

    def is_prose(self, text: str) -> bool:
        """In a language with juxtaposition, any sentence would parse."""
        words = re.findall(r"[^\W\d_]+", text)
        others = [word for word in words if not self.formulas.is_token(word)]
        is_a_sentence = sum(len(word) > 1 for word in others) > len(words) / 2 or text.endswith(":")
        return not texts.SIGNS.search(text) and (is_a_sentence or not any(map(str.isalnum, text)))

    def _starts(self, text: str) -> Iterator[int]:
        """After a number or a bullet, and after words that end in a colon."""
        marker, words = texts.MARKER.match(text), _INTRODUCTION.match(text)
        if marker and (not text[0].isalpha() or texts.SIGNS.match(text, marker.end())):
            yield marker.end()
        yield 0
        yield from [words.end()] if words else ()

    def _formula(self, number: int, text: str, before: Side | None) -> Line:
        refusals = []
        try:
            source, arrow, target = judgement = self.formulas.judgement(text)
            links: list[Link] = [(None, source), (arrow, target)] if arrow.means == "small" else []
            return Line(number, links, judgement)
        except Refusal as refusal:
            refusals.append(refusal)
        try:
            return Line(number, self._chain(text, before))
        except Refusal as refusal:
            refusals.append(refusal)
        with suppress(Refusal):
            return self._with_condition(Line(number, is_a_condition=True), text)
        raise max(reversed(refusals), key=lambda refusal: refusal.at)

    def _chain(self, text: str, before: Side | None) -> list[Link]:
        """A term may hold an arrow too, so each side runs to the first arrow before which it
        parses.
        """
        arrows = [*self.formulas.arrows.finditer(text)][:_MOST_ARROWS]
        links: list[Link] = []
        arrow, at = None, 0
        if arrows and arrows[0].start() == 0:
            arrow, at = _arrow(arrows[0]), arrows.pop(0).end()
        for end in (*arrows, None):
            part = text[at : end.start() if end else None].strip()
            if end is None and arrow and part in ("", "…", "..."):
                return [*links, (replace(arrow, steps=None) if part else arrow, None)]
            try:
                before = self.formulas.configuration(part, before if arrow else None, arrow is None)
            except Refusal as refusal:
                if end is None:
                    raise Refusal(at + refusal.at, refusal.message) from None
                continue
            links.append((arrow, before))
            arrow, at = (_arrow(end), end.end()) if end else (None, at)
        return links

    def with_tail(self, line: Line, tail: str) -> Line:
        """A label names rules. Any other formula there is checked, or listed."""
        words, comment = texts.without_comment(tail)
        label, *conditions = re.split(r"(?:^|\s)(?:if|where|since|because)\s", words)
        if texts.SIGNS.search(re.sub(r"[\[\]]", "", label)) and not all(
            map(self.is_rule, _each(texts.labels(0, label)))
        ):
            label, conditions = "", [words]
        line.names = texts.labels(line.number, label)
        if not comment.strip().startswith("redex:") and texts.SIGNS.search(comment):
            conditions.append(comment)
        for text in conditions:
            try:
                self._with_condition(line, text.strip(" ."))
            except Refusal:
                unread = Fault(line.number, "unchecked", "this remark could not be read")
                line.notes += [unread] * bool(texts.SIGNS.search(text))
        return line

    def _with_condition(self, line: Line, text: str) -> Line:
        if (term := self.formulas.condition(text)) is None:
            line.notes.append(Fault(line.number, "wrong", "this side condition does not hold"))
        else:
            line.conditions.append(Condition(line.number, [[Computed(Point(term, None))]]))
        return line


def _each(names: Names) -> tuple[str, ...]:
    return *names.by, *names.labels


def _unchecked(number: int, why: str) -> Line:
    return Line(number, notes=[Fault(number, "unchecked", why)])


def _arrow(found: re.Match[str]) -> Arrow:
    digits = re.sub(r"\D", "", normalize("NFKC", found["steps"] or ""))[:9]
    return Arrow(int(digits) if digits else None, "small") if found["steps"] else SMALL
