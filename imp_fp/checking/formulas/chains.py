"""From the items of one row to its statements: sides are joined by their arrows."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from itertools import filterfalse
from typing import Final

from imp_fp.checking.formulas.grammar import Aside, Drawn, Item, Words
from imp_fp.checking.formulas.lexicon import Lexicon
from imp_fp.checking.formulas.written import (
    Chain, Definition, Equation, Link, Membership, Names, Redex, Remark, Stray, WrittenSide,
)  # fmt: skip
from imp_fp.checking.page.rows import END_PROBLEM, PROBLEM, Tree
from imp_fp.checking.spellings import JOINING_WORDS
from imp_fp.core.printing import brief

_BY: Final = re.compile(
    r"(?i)(?:^|[\s(\[#/%])by\s+(.*?)"
    r"(?=\s+(?:where|since|because|with)\b|(?<=[\w\])])\s+\(|\s{3}|:|$)"
)
_BETWEEN_NAMES: Final = re.compile(r"[,;+/&#]|\band\b|\s{2,}|(?<=[)\]])\s*(?![_^⦃])|\s+(?=[(\[])")
_UNKNOWN_MACRO: Final = re.compile(f"{PROBLEM}[^{END_PROBLEM}]*{END_PROBLEM}")
_LONGEST_REMARK: Final = 20_000


def names_in(words: Words, lexicon: Lexicon) -> Names:
    """In `by AssignN, which updates x` and `by WhileF as …`, what follows the name is no name."""
    remark = _UNKNOWN_MACRO.sub(" ", words.text)[:_LONGEST_REMARK]
    if (by := _BY.search(remark)) is None:
        return Names(words.line, (), _listed(remark))
    named: list[str] = []
    for name in filterfalse(str.isdigit, _listed(by[1])):  # as in `by (1)`
        if named and " " in name and not lexicon.is_rule(name):
            break
        named.append(without_reason(name, lexicon.is_rule))
        if named[-1] != name:
            break
    rest = f"{remark[: by.start()]}   {remark[by.end() :]}"
    return Names(words.line, tuple(named), _listed(rest))


def without_reason(label: str, is_rule: Callable[[str], bool]) -> str:
    """The rules' names that it starts with, where other words follow them; or else all of it."""
    words, n = label.split(), 0
    while ends := [k for k in range(n, len(words))[:5] if is_rule(" ".join(words[n : k + 1]))]:
        n = ends[-1] + 1
    return " ".join(words[:n]) if 0 < n < len(words) and not words[n][0].isupper() else label


def _listed(text: str) -> tuple[str, ...]:
    return tuple(name for part in _BETWEEN_NAMES.split(text) if (name := part.strip(" .:()[]…")))


@dataclass
class Parsed:
    """What one row holds, in its order."""

    parts: list[Chain | Definition | Remark | Tree | Words] = field(default_factory=list)

    @property
    def formulas(self) -> list[Chain | Definition | Remark | Tree]:
        return [part for part in self.parts if not isinstance(part, Words)]


def parsed(items: list[Item], lexicon: Lexicon, in_sentence: bool = False) -> Parsed:
    return _Joiner(lexicon, in_sentence).join(items)


class _Joiner:
    def __init__(self, lexicon: Lexicon, in_sentence: bool) -> None:
        self._lexicon, self._in_sentence = lexicon, in_sentence
        self._row = Parsed()
        self._has_words = in_sentence
        """Whether it has more of them than `where` and the like."""
        self._chain: Chain | None = None
        self._is_open = False
        """Whether an arrow would go on from the chain's last side."""
        self._label = Names()
        """One that stands before its chain."""

    def join(self, items: list[Item]) -> Parsed:
        for before, item, after in zip([None, *items], items, [*items[1:], None], strict=False):
            match item:
                case Words():
                    self._words(item, after is None)
                case Drawn():
                    self._arrow(item)
                case WrittenSide():
                    self._side(item, isinstance(before, Definition) and before.body is item)
                case Equation():
                    more = after.text if isinstance(after, Words) and not after.is_label else ""
                    self._remark(self._in_context(item, any(map(str.isalpha, more))))
                case Membership() | Redex() | Stray():
                    self._remark(item)
                case Aside():
                    for part in parsed(item.items, self._lexicon, True).formulas:
                        if isinstance(part, Remark):
                            self._remark(part)
                        else:
                            self._row.parts.append(part)
                case Definition() | Tree():
                    self._row.parts.append(item)
                    self._is_open = False
                    self._chain = self._chain if isinstance(item, Definition) else None
        return self._row

    def _in_context(self, equation: Equation, words_follow: bool) -> Equation:
        has_store = any(side.store or (side.term and side.term.lookups) for side in equation.sides)
        is_loose = self._has_words and self._chain is None and not has_store
        return replace(equation, is_guessed=words_follow, is_loose=is_loose)

    @property
    def _pending(self) -> Link | None:
        """The last arrow, if nothing follows it yet."""
        last = self._chain.links[-1] if self._chain else None
        return last if last and last.side is None and self._is_open else None

    def _remark(self, remark: Remark) -> None:
        if self._chain is not None:
            self._chain.links[-1].remarks.append(remark)
        else:
            self._row.parts.append(remark)

    def _words(self, words: Words, ends_row: bool) -> None:
        names, link = names_in(words, self._lexicon), self._pending
        is_remark = ends_row and words.text[0] in "([" and not self._lexicon.is_rule(words.text)
        if link and words.text == "…":
            link.has_dots = True
        elif (
            link
            and not link.has_dots
            and (is_remark or not words.is_label)
            and link.arrow
            and link.arrow.sign != "not"
        ):
            problem = f"`{brief(words.text, 40)}` stands where a configuration should"
            link.side = WrittenSide(words.line, words.text, problem=problem, is_marked=False)
        elif self._chain is not None:
            if self._chain.inline:  # a sentence may go on "by induction"
                names = Names(names.line, (), names.by + names.labels)
            self._chain.links[-1].names += names
        else:
            self._row.parts.append(words)
            self._label = names if words.is_label and not names.by else Names()
        self._has_words |= words.text not in JOINING_WORDS.split()
        if words.text.endswith(":"):
            self._in_sentence = self._is_open = False
        elif not words.is_label or any(" " in name for name in names.by):
            self._in_sentence, self._is_open = True, False

    def _start(self, link: Link, defines: bool = False) -> None:
        link.names, self._label = self._label + link.names, Names()
        self._chain = Chain([link], self._in_sentence or defines, defines=defines)
        self._row.parts.append(self._chain)
        self._is_open = True

    def _arrow(self, drawn: Drawn) -> None:
        labels = (name for label in drawn.labels for name in _listed(label))
        link = Link(drawn.line, drawn.arrow, None, Names(drawn.line, (), tuple(labels)))
        if self._chain is not None and self._is_open:
            self._chain.links.append(link)
        else:
            self._start(link)

    def _side(self, side: WrittenSide, defines: bool) -> None:
        if link := self._pending:
            link.side, link.line = side, side.line
        else:
            self._start(Link(side.line, None, side), defines)
