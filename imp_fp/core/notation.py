"""How a course writes configurations, judgements and rule names. The default is the lectures'."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Final, TypeAlias

from imp_fp.core.numerals import show_value
from imp_fp.core.store import Store, beside_variables
from imp_fp.core.terms import Layout, Term, children, pieces

Names: TypeAlias = Mapping[str, str | Mapping[str, str]]
"""Our name of a rule to the course's, which may depend on the operator or on the result."""

STORE_EXAMPLE: Final = re.compile(r"(.+?)x(.+?)1(.+?)y(?:\2)2(.+)")
SLOT: Final = re.compile(r"σ'|σ|\bc\b")
_DRAWN_STORE: Final = r"σ'*(?:\[[^\]]*\])*"


@dataclass(frozen=True, eq=False)
class Notation:
    """Each form is given by an example, in which c is a term, σ a store and σ' a result."""

    configuration: str = "⟨c, σ⟩"
    step: str | Mapping[str, str] = "→"
    """The arrow; or one for each sort."""
    big: str = "⟨c, σ⟩ ⇓ σ'"
    store: str = "{x ↦ 1, y ↦ 2}"
    empty: str = ""
    update: str = "σ[x ↦ 1]"
    state: str = "σ"
    command: str = "c"
    """The metavariables for stores and for commands."""
    rule: str = "name"
    scripts: bool = False
    """Whether `_` in a name starts a subscript, and `^` a superscript."""
    subscripts: Sequence[str] = ()
    """Endings of names that are subscripts."""
    names: Names = field(default_factory=dict)
    layout: Callable[[Term], Layout] | None = None
    respelled: Callable[[str], str] = str
    """A drawn term in the course's symbols."""
    operators: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """Those that ⊕ and ⋈ stand for in a drawing."""

    def term(self, t: Term) -> str:
        plain = self.layout is None or type(t).__str__ is not Term.__str__
        return str(t) if plain else "".join(pieces(t, self.layout))

    @cached_property
    def store_parts(self) -> tuple[str, ...]:
        """What opens a store, joins a name to its value, parts the entries, and closes it."""
        found = STORE_EXAMPLE.fullmatch(self.store)
        return found.groups() if found else ()

    @cached_property
    def configuration_parts(self) -> tuple[str, ...]:
        """What opens a configuration, parts its term and its store, and closes it; unspaced."""
        return tuple(part.strip() for part in SLOT.split(self.configuration))

    def of_store(self, σ: Store) -> str:
        opener, maps, comma, closer = self.store_parts
        entries = comma.join(f"{x}{maps}{show_value(v)}" for x, v in σ.items())
        return (
            opener + entries + closer if σ or not self.empty else self.empty
        ) + beside_variables(σ, self.term)

    def of_config(self, term: str, store: str) -> str:
        return SLOT.sub(lambda slot: term if slot[0] == "c" else store, self.configuration)

    def of_big(self, term: str, store: str, result: str) -> str:
        return SLOT.sub(lambda slot: {"c": term, "σ": store, "σ'": result}[slot[0]], self.big)

    def arrow(self, sort: str) -> str:
        return self.step if isinstance(self.step, str) else self.step.get(sort) or self.step["c"]

    def label(self, rule: str, source: object = None, target: object = None) -> str:
        """The course's name for a rule that takes the term `source` to `target`."""
        name = self.names.get(rule, rule)
        if isinstance(name, str):
            return name
        value = getattr(target, "value", target)
        result = show_value(value) if isinstance(value, bool) else ""
        return name.get(getattr(source, "op", "")) or name.get(result) or rule

    def labels(self, rules: Sequence[str], source: Term, target: Term) -> tuple[str, ...]:
        """The same for a step's rules. Each is about the part that the one below it changes."""
        found = []
        for rule in rules if self.names else ():
            found.append(self.label(rule, source, target))
            parts = zip(children(source), children(target), strict=False)
            changed = [(a, b) for a, b in parts if a is not b and a != b]
            source, target = changed[-1] if changed else (source, target)
        return tuple(found or rules)

    @property
    def every_label(self) -> tuple[tuple[str, str], ...]:
        """Each of the course's names, with ours."""
        return tuple(
            (label, rule)
            for rule, name in self.names.items()
            for label in ([name] if isinstance(name, str) else name.values())
        )

    def shown(self, label: str) -> str:
        return self.rule.replace("name", label)

    def typeset(self, label: str) -> Iterator[tuple[str, str]]:
        """The parts of a name, each "", or "_" for a subscript, or "^" for a superscript."""
        for ending in self.subscripts:
            label = re.sub(rf"[-_]{re.escape(ending)}\b", f"\0{ending}", label)
        marks = "\0_^" if self.scripts else "\0"
        for part in re.finditer(rf"([{marks}])([^\W_]+)|.[^{marks}]*", label, re.DOTALL):
            yield (part[2], part[1].replace("\0", "_")) if part[1] else (part[0], "")

    def variants(self, rule: str, texts: list[str]) -> Iterator[tuple[str, list[str]]]:
        """A drawn rule with its name; once for each operator, where the name depends on that.

        The general rule follows, with a side condition that lists the operators that are left.
        """
        name = self.names.get(rule, rule)
        if isinstance(name, str) or {"true", "false"} & name.keys():
            yield name if isinstance(name, str) else " / ".join(name.values()), texts
            return
        for op, label in name.items():
            yield label, [re.sub("[⊕⋈]", op, text) for text in texts]
        sign = next((sign for sign in self.operators if sign in texts[0]), None)
        if sign is None:
            yield rule, texts
        elif left := [
            self.respelled(f" {op} ").strip() for op in self.operators[sign] if op not in name
        ]:
            yield rule, [*texts, f"{sign} ∈ {{{', '.join(left)}}}"]

    def drawn_term(self, text: str) -> str:
        return re.sub(r"\bc(?=[₀-₉]|\b)", self.command, self.respelled(text))

    def drawn(self, text: str) -> str:
        """A premise or a conclusion of a rule sheet."""
        if self is OURS:
            return text

        def side(text: str, big: str | None = None) -> str:
            if not (found := re.fullmatch(rf"⟨(.*), ({_DRAWN_STORE})⟩", text)):
                return re.sub(r"⟦(.*?)⟧", lambda e: f"⟦{self.respelled(e[1])}⟧", text)
            term = self.drawn_term(found[1])
            return (
                self.of_config(term, found[2]) if big is None else self.of_big(term, found[2], big)
            )

        source, arrow, target = text.partition(" ⇓ " if " ⇓ " in text else " → ")
        if arrow == " → ":
            text = f"{side(source)} {self.arrow(sort_of_drawn(source))} {side(target)}"
        else:
            text = side(source, target if arrow else None)
        text = re.sub(
            r"\[([xy][₀-₉]?) ↦ ([^\]]*)\]",
            lambda entry: self.update[1:].translate({ord("x"): entry[1], ord("1"): entry[2]}),
            text,
        )
        return text.replace("σ", self.state)


def sort_of_drawn(configuration: str) -> str:
    """Whether a drawn term or configuration of IMP has a `c`, an `a` or a `b`."""
    if re.search(r"skip|:=|\bc|[a-z]{2,} (?![∧∨])", configuration):
        return "c"
    return "b" if re.search(r"[¬∧∨⋈=≠<≤>≥]|\bb|true|false", configuration) else "a"


OURS: Final = Notation()
