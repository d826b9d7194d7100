"""Terms and stores as text. As lecturers do, a legend gives the long ones names: W, c₁, σ₁."""

from __future__ import annotations

from collections import Counter
from typing import Final

from imp_fp.core.config import Abort, Config, Halt, SelfContained
from imp_fp.core.derivation import Evaluates, Instance, Judgement
from imp_fp.core.numerals import LOWERED, show_value
from imp_fp.core.recursion import Recursion, recurse
from imp_fp.core.store import Store, parts as parts_of
from imp_fp.core.terms import ATOM, Layout, Term, nodes, pieces
from imp_fp.core.notation import Notation
from imp_fp.rendering.ascii import in_ascii, schema_in_ascii
from imp_fp.rendering.document import unmarked

_LONGEST_LOOP: Final = 20
_REMEMBERED: Final = 100_000


def numbered(letter: str, n: int) -> str:
    """σ₁, D₁₂"""
    return letter + str(n).translate(LOWERED)


class InFull:
    """Writes everything out. Each object is written once, and held so that its `id` lasts."""

    def __init__(self, notation: Notation, ascii: bool, remembers: bool = True) -> None:
        self.legend: list[tuple[str, str]] = []
        self.keywords: set[str] = set()
        self.notation, self.ascii = notation, ascii
        self._written: dict[int, tuple[object, str]] | None = {} if remembers else None

    def __call__(self, thing: object) -> str:
        text = self._text(thing)
        return in_ascii(text) if self.ascii else text

    def _text(self, thing: object) -> str:
        match thing:
            case str():
                return thing
            case Instance():
                parts = (p[0] if isinstance(p, tuple) else p for p in thing.layout()[1])
                self.keywords |= thing.whole.keywords
                return "".join(map(self._text, parts))
            case Judgement(Config(t, σ), "⇓", target):
                return self.notation.of_big(self._text(t), self._text(σ), self._text(target))
            case Judgement(source, arrow, target):
                arrow = arrow.replace("→", self.arrow(source))
                return f"{self._text(source)} {arrow} {self._text(target)}"
            case Evaluates(e, value, σ):
                store = "" if σ is None else self._text(σ)
                is_a_list = isinstance(σ, Store) and parts_of(σ) and "," in store  # {}, output [1]
                return (
                    f"⟦{self._text(e)}⟧{f'({store})' if is_a_list else store} = {self._text(value)}"
                )
            case Config(Abort()):
                return "abort"
            case Config(Halt(), σ):
                return self._text(σ)
            case Config(first, second) | tuple([first, second]):
                return self.notation.of_config(self._text(first), self._text(second))
            case _:
                return self._once(thing.phrase() if isinstance(thing, Term) else thing)

    def arrow(self, source: object) -> str:
        if isinstance(source, SelfContained):
            return source.step_arrow()
        return self.notation.arrow(getattr(getattr(source, "term", source), "sort", ""))

    def _layout(self, t: Term) -> Layout:
        self.keywords |= t.keywords
        level, parts = t.layout() if self.notation.layout is None else self.notation.layout(t)
        if parts and isinstance(last := parts[-1], str) and last[:1] == " " and last[1:].isalpha():
            self.keywords.add(last[1:])  # a course's closing keyword
        return level, parts

    def _once(self, thing: object) -> str:
        if self._written is None:
            return self._part(thing)
        if id(thing) not in self._written:
            self._written[id(thing)] = thing, self._part(thing)
        return self._written[id(thing)][1]

    def _part(self, thing: object) -> str:
        if isinstance(thing, Store):
            return self.notation.of_store(thing)
        if isinstance(thing, Term) and type(thing).__str__ is Term.__str__:
            return "".join(pieces(thing, self._layout))
        return show_value(thing) if isinstance(thing, int) else str(thing)


class WithNames(InFull):
    """Names each loop, and each term or store whose text is longer than the limit for it."""

    def __init__(
        self,
        notation: Notation,
        ascii: bool,
        terms: int,
        stores: int,
        start: object,
        row_by_row: bool = False,
    ) -> None:
        """`row_by_row`, as for a trace, it names a long term's parts before the term itself."""
        super().__init__(notation, ascii, remembers=not row_by_row)
        self._row_by_row = row_by_row
        self._longest_term, self._longest_store = terms, stores
        self._taken = _names_in(start) if isinstance(start, Term) else set()
        self._names: dict[str, str] = {}
        self._numbers: Counter[str] = Counter()
        self._terms: dict[int, tuple[Term, int, str]] = {}

    def _part(self, thing: object) -> str:
        if isinstance(thing, Term):
            if self._row_by_row and len(self._terms) > _REMEMBERED:
                self._terms.clear()
            return recurse(self._term(thing))[1]
        text = super()._part(thing)
        if isinstance(thing, Store):
            return (
                self._name(self.notation.state, text) if len(text) > self._longest_store else text
            )
        return self._name("n", text) if len(text) > self._longest_term else text

    def _term(self, t: Term) -> Recursion[tuple[int, str]]:
        if id(t) not in self._terms:
            level, parts = self._layout(t) if type(t).__str__ is Term.__str__ else (ATOM, [str(t)])
            texts: list[str] = []
            inner = []
            for part in parts:
                if not isinstance(part, str):
                    node, needed = part if isinstance(part, tuple) else (part, 0)
                    binds, bare = yield self._term(node)
                    part = bare.join(node.brackets) if binds < needed else bare
                    inner.append((len(texts), node, bare))
                texts.append(part)
            longest, is_loop = self._longest_term, t.metavariable == "W"
            for i, node, bare in sorted(inner, key=lambda part: -len(part[2])):
                too_long = len(unmarked("".join(texts))) > longest
                if self._row_by_row and too_long and not is_loop and len(bare) > 8:
                    texts[i] = self._name(self._letter(node), bare)
            text = "".join(texts)
            if t.metavariable and len(unmarked(text) if self._row_by_row else text) > (
                min(longest, _LONGEST_LOOP) if is_loop else longest
            ):
                level, text = ATOM, self._name(self._letter(t), text)
            self._terms[id(t)] = t, level, text
        return self._terms[id(t)][1:]

    def _letter(self, t: Term) -> str:
        is_command = t.metavariable == "c" and self.notation.command != self.notation.state
        return self.notation.command if is_command else t.metavariable or "t"

    def _name(self, letter: str, text: str) -> str:
        text = unmarked(text)
        while text not in self._names:
            self._numbers[letter] += 1
            name = numbered(letter, self._numbers[letter])
            name = "W" if name == "W₁" else name
            if not {name, schema_in_ascii(name)} & self._taken:
                self._names[text] = schema_in_ascii(name) if self.ascii else name
                self._taken.add(self._names[text])  # in ASCII, σ₁ and s₁ are both s1
                self.legend.append((self._names[text], in_ascii(text) if self.ascii else text))
        return self._names[text]


def _names_in(start: Term) -> set[str]:
    """The program's own names, which a legend must not use."""
    names: set[str] = set()
    for node in nodes(start):
        for field in (getattr(node, name) for name in node.__match_args__):
            names.update([field] if isinstance(field, str) else ())
            names.update(field if isinstance(field, Store) else ())
    return names
