"""Rule sheets, read from the drawings that stand above each `case` in the rule files.

A drawing is a comment: premises four spaces apart, a bar with the rule's name, and the conclusion.
`[style=a|b]` after the name limits it to those settings. The comment `# A, B: see other.py` takes
the drawings of A and B from another file of the same folder. The comment `# V ::= x | λx. M` says
what a letter of the drawings stands for.
"""

from __future__ import annotations

import linecache
import os
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Final

from imp_fp.core.display import Displayed

_BAR: Final = re.compile(r"[─-]{3,} +(\S+)(?: +\[(.*)\])?")
_POINTER: Final = re.compile(r"(.+): see (\w+\.py)")
_PRODUCTION: Final = re.compile(r"# (\w+ ::= .*?)(?: {2,}\[(.*)\])?")
_CLAIM: Final = re.compile(r"[→⇓=≠<≤>≥∈∉]| is no | is undefined")
_STORE: Final = r"[σm]'*(?:\[[^\]]*\])*"
_CONFIGURATION: Final = re.compile(rf"⟨(?:{_STORE}, (.*)|(.*), {_STORE})⟩|(?:\w+ ⊢ )?(.*)")

BETWEEN_PRODUCTIONS: Final = ",    "
HOLE: Final = "[ ]"


@dataclass(frozen=True)
class Schema:
    """A rule as a slide states it. Side conditions are among the premises."""

    name: str
    premises: tuple[str, ...]
    conclusion: str
    where: str = field(default="", compare=False, repr=False)
    """The file and the line of its drawing."""

    @property
    def is_big(self) -> bool:
        """Whether it is a big-step rule."""
        return "⇓" in self.conclusion

    @property
    def step_above(self) -> str | None:
        """The premise that is a small step, if there is one."""
        return next((p for p in self.premises if " → " in p and not p.startswith("m ⊢")), None)


@dataclass(frozen=True, repr=False)
class RuleSheet(Displayed):
    """A list of rules, as a handout shows them. `render` writes it out."""

    title: str
    settings: str
    rules: tuple[Schema, ...]
    grammar: str = ""
    """That of the evaluation contexts, and of the sorts that rules are limited to, such as values.

    A comma and four spaces stand between two productions; or a line end, for a rules file.
    """
    _labels: tuple[tuple[str, str], ...] = field(default=(), repr=False, compare=False)
    """Each of a course's names, with ours."""
    _contexts: tuple[str, ...] = field(default=(), repr=False, compare=False)
    """The productions of the contexts, where one frame for each rule would allow too much."""
    _keywords: frozenset[str] | None = field(default=None, repr=False, compare=False)
    """Where a grammar says which words are."""

    @property
    def names(self) -> tuple[str, ...]:
        """The names of its rules."""
        return tuple(dict.fromkeys(rule.name for rule in self.rules))

    def only(self, name: str) -> RuleSheet:
        """Return the sheet of the rules that have this name, which may be the course's.

        Upper and lower case do not matter. For an unknown name, the sheet has no rules.
        """
        rules = self._named(name) or self._named(name.strip("[]()"))  # a trace may add brackets
        return replace(self, rules=rules)

    def _named(self, name: str) -> tuple[Schema, ...]:
        """A course's name comes before one of ours that is spelled the same."""
        ours = {rule for label, rule in self._labels if label.lower() == name.lower()}
        by_label = tuple(rule for rule in self.rules if rule.name in ours)
        return by_label or tuple(rule for rule in self.rules if rule.name.lower() == name.lower())

    def contextual(self) -> RuleSheet:
        """The same small steps as a grammar of contexts, local reductions and one global rule.

        >>> from imp_fp import btl
        >>> btl.rule_sheet().contextual().grammar
        'E ::= [ ] | succ(E) | pred(E) | iszero(E) | if(E, e₁, e₂)'
        """
        if any(rule.is_big for rule in self.rules):
            raise ValueError("a contextual semantics is made from small steps")
        frames, local, aborts = [HOLE], [], False
        for rule in self.rules:
            source, _, target = (rule.step_above or "").partition(" → ")
            if source.endswith(
                "]⟩"
            ):  # the store is updated for the premise, which no frame can say
                local.append(rule)
            elif target == "abort":
                aborts = True
            elif not source or re.fullmatch(_STORE, target):
                local.append(rule)
            else:
                hole = rf"(?<!\w){re.escape(term_of(source))}(?![\w'])"
                frames.append(
                    re.sub(hole, "E", term_of(rule.conclusion.partition(" → ")[0]), count=1)
                )
        stores = any(rule.conclusion.startswith("⟨") for rule in self.rules)
        before, after = ("⟨{}, σ⟩", "⟨{}, σ'⟩") if stores else ("{}", "{}")
        for name, target in ("Context", after), *[("ContextAbort", "abort")] * aborts:
            step = f"{before} → {target}"
            local.append(Schema(name, (step.format("r", "t"),), step.format("E[r]", "E[t]")))
        title = self.title.replace("small steps", "contextual semantics")
        contexts = self._contexts or ("E ::= " + " | ".join(dict.fromkeys(frames)),)
        grammar = BETWEEN_PRODUCTIONS.join(filter(None, (*contexts, self.grammar)))
        return RuleSheet(title, self.settings, tuple(local), grammar)

    def __repr__(self) -> str:
        return f"<RuleSheet {self.title}: {', '.join(self.names)}>"


def with_bar(rule: Schema) -> str:
    """As a rules file has it."""
    above = "    ".join(rule.premises)
    width = max(len(above), len(rule.conclusion))
    lines = above.center(width), f"{'─' * width} {rule.name}", rule.conclusion.center(width)
    return "\n".join(line.rstrip() for line in lines)


def term_of(side: str) -> str:
    """The term of a drawn configuration."""
    found = _CONFIGURATION.fullmatch(side)
    return next(filter(None, found.groups()), "") if found else side


def drawn(files: Iterable[str], settings: Mapping[str, str]) -> tuple[Schema, ...]:
    """The rules that hold under the settings. A later file's rules replace those of their name."""
    rules: dict[str, list[Schema]] = {}
    for file in files:
        own: dict[str, list[Schema]] = {}
        for rule in _drawings(file, settings):
            own.setdefault(rule.name, []).append(rule)
        rules |= own
    return tuple(rule for named in rules.values() for rule in named)


def productions(file: str, settings: Mapping[str, str]) -> tuple[str, ...]:
    """Those of a file's comments that hold under the settings."""
    found = (_PRODUCTION.fullmatch(line.strip()) for line in linecache.getlines(file))
    return tuple(line[1] for line in found if line and _holds(line[2], settings))


def _holds(limits: str | None, settings: Mapping[str, str]) -> bool:
    pairs = (limit.partition("=") for limit in (limits or "").split())
    return all(settings.get(name) in values.split("|") for name, _, values in pairs)


def _drawings(file: str, settings: Mapping[str, str]) -> Iterator[Schema]:
    linecache.checkcache(file)
    lines = [line.strip() for line in linecache.getlines(file)]
    comments = [
        "",
        "",
        "",
        *(line[1:].strip() if line.startswith("#") else "" for line in lines),
        "",
    ]
    for i, line in enumerate(comments):
        if pointer := _POINTER.fullmatch(line):
            others = [*_drawings(os.path.join(os.path.dirname(file), pointer[2]), settings)]
            yield from (
                rule for name in pointer[1].split(", ") for rule in others if rule.name == name
            )
        elif (bar := _BAR.fullmatch(line)) and re.search("[→⇓]", comments[i + 1]):
            premises: list[str] = []
            for above in i - 1, i - 2:
                if not _CLAIM.search(comments[above]) or _BAR.fullmatch(comments[above - 1]):
                    break
                premises[:0] = re.split(" {4,}", comments[above])
            if _holds(bar[2], settings):
                yield Schema(bar[1], tuple(premises), comments[i + 1], f"{file}:{i - 2}")
