"""IMP as text, with the fewest brackets that read back as the same term."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TypeAlias

from imp_fp.core.numerals import show_int, show_value
from imp_fp.core.printing import prints
from imp_fp.core.terms import ATOM, Layout, Piece, Term
from imp_fp.imp.sorts import Phrase
from imp_fp.imp.syntax import Bool, Num, Op, Seq, Var
from imp_fp.imp.parsing.forms import BODY, LIST, PRODUCT, SUM, Form, forms
from imp_fp.imp.parsing.habits import Habits
from imp_fp.imp.parsing.tokens import KEYWORDS

_Template: TypeAlias = tuple[Form, list[str | tuple[str, int]]]
"""Text, and fields each with the lowest level at which it needs no brackets."""

_ALWAYS = ATOM + 1


@dataclass(frozen=True)
class Printer:
    habits: Habits
    _templates: dict[tuple[object, ...], _Template] = field(default_factory=dict, compare=False)

    def layout(self, t: Term) -> Layout:
        if not isinstance(t, Phrase) or type(t).layout is not Phrase.layout:
            return t.layout()
        match t:
            case Num(n):
                return ATOM, (show_int(n),)
            case Var(x):
                return ATOM, (x,)
            case Bool(truth):
                return ATOM, (self.spelled(show_value(truth)),)
            case Op("-", Var("not" | "Not" | "NOT" as x), a2):  # or it reads as the negation of -a2
                return SUM, (f"({x}) - ", (a2, PRODUCT))
            case _:
                return self._by_notation(t)

    def _by_notation(self, t: Phrase) -> Layout:
        if t.notation is None:
            return Term.layout(t)
        form, template = self._template(t)
        parts: list[Piece] = []
        for part in template:
            if isinstance(part, str):
                parts.append(part)
            elif isinstance(value := getattr(t, part[0]), Term):
                parts.append((value, self._needed(t, form, value, *part)))
            else:
                parts.append(value if isinstance(value, str) else show_int(value))
        return form.level, parts

    def spelled(self, text: str) -> str:
        """Our symbols and keywords as the course has them."""
        if not (theirs := dict(self.habits.symbols)):
            return text
        ours = "|".join(rf"\b{s}\b" if s.isalpha() else re.escape(s) for s in theirs)
        text = re.sub(rf":=|{ours}", lambda found: theirs.get(found[0], found[0]), text)
        return re.sub(r"\bnot$", "not ", text)

    def _needed(self, t: Term, form: Form, part: Term, name: str, level: int) -> int:
        if form.level == LIST and part.sort == "c":
            grouped = self.habits.sequence == "left" and form.owner is Seq
            if form.is_infix and name == form.items[0].field:
                if grouped and type(part) is Seq:
                    return LIST
                return _ALWAYS if form.owner is not Seq and self._ends_in_test(part) else level
            if form.is_infix and type(part) is type(t):
                return BODY if grouped else LIST
            in_sequence = type(part) is Seq or self._reaches_right(part)
            left = self.habits.sequence == "left"
            return (
                LIST if form.is_infix <= (form.owner is Seq and not left) and in_sequence else BODY
            )
        if form.owner.sort == "c" and part.sort != "c" and len(form.items) == 2:
            return _ALWAYS if _starts_with_keyword(part) else level
        return level

    def _reaches_right(self, t: Term) -> bool:
        return self._form(t) is not None and self._template(t)[0].right == LIST

    def _ends_in_test(self, t: Term) -> bool:
        """Then an ASCII `||` after it would read as ∨."""
        while (form := self._form(t)) and form.level != LIST and form.items[-1].key in ("b", "c"):
            if (t := getattr(t, form.items[-1].field)).sort == "b":
                return True
        return False

    def _form(self, t: Term) -> Form | None:
        return self._template(t)[0] if getattr(type(t), "notation", None) else None

    def _template(self, t: Term) -> _Template:
        cls = type(t)
        assert issubclass(cls, Phrase) and cls.notation is not None
        chosen = {x: getattr(t, x) for x, of in cls.notation.fields.items() if type(of) is tuple}
        if (key := (cls, *chosen.values())) not in self._templates:
            printed = [(symbols, form) for symbols, form in forms(cls) if form.printed]
            form = next((form for symbols, form in printed if symbols == chosen), printed[0][1])
            self._templates[key] = form, self._parts(form, chosen)
        return self._templates[key]

    def _parts(self, form: Form, chosen: Mapping[str, str]) -> list[str | tuple[str, int]]:
        assert form.owner.notation is not None
        parts: list[str | tuple[str, int]] = []
        spellings, items = form.owner.notation.spellings, form.items
        bodies = {s.parts()[-1][1] for s in spellings} if form.owner.sort == "c" else set()
        for text, hole in spellings[0].parts():
            parts.append(self.spelled(text + chosen.get(hole or "", "")))
            if hole is None or hole in chosen:
                continue
            takes = form.owner.notation.takes(hole)
            level = form.left if hole == items[0].field else form.right
            if takes == "c" and hole in bodies and form.level != LIST:
                parts += self._body(form, hole)
            else:
                at_an_end = hole == items[0].field or hole == items[-1].field
                parts.append(
                    (
                        hole,
                        level if at_an_end and (takes == "c") == (form.owner.sort == "c") else LIST,
                    )
                )
        closed = form.closers and form.level != LIST and self.habits.bodies == "closed"
        return [*filter(None, parts), *[self.spelled(" end")] * bool(closed)]

    def respelled(self, drawn: str) -> str:
        """A term of a drawn rule, as the course writes it."""
        body = r"(c[₀-₉]?'?|skip)(?![\w'])"
        if self.habits.bodies == "closed":
            drawn = re.sub(rf"\b(do|else) {body}", r"\1 \2 end", drawn)
        elif self.habits.bodies == "braces":
            drawn = re.sub(r"\((c; while b do c)\)", r"{ \1 }", drawn)
            drawn = re.sub(rf"\b(do|then|else) {body}", r"\1 { \2 }", drawn)
        return self.spelled(drawn)

    def _body(self, form: Form, hole: str) -> list[str | tuple[str, int]]:
        if self.habits.bodies == "braces":
            return ["{ ", (hole, LIST), " }"]
        if self.habits.bodies == "closed":
            return [(hole, LIST if form.closers else _ALWAYS)]
        return [(hole, BODY)]


def _starts_with_keyword(e: Term) -> bool:
    """As in `throw (end)`, where the bare name would close something."""
    while isinstance(e, Op):
        e = e.a1
    return isinstance(e, Var) and (e.x in KEYWORDS or e.x.lower() in ("catch", "until", "within"))


PRINTER = Printer(Habits())


@prints(Phrase)
def layout(t: Term) -> Layout:
    return PRINTER.layout(t)
