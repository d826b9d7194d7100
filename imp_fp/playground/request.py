"""From a link's fields to jobs. Each field is text or picks from a list, so none can load code."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from functools import lru_cache, partial
from typing import TYPE_CHECKING, Final

from returns.result import Success

from imp_fp.core.config import Config
from imp_fp.core.printing import brief
from imp_fp.core.store import Store
from imp_fp.core.terms import Term, children
from imp_fp.courses.loading import presets
from imp_fp.interfaces.for_command import Unfit
from imp_fp.interfaces.language import Language
from imp_fp.interfaces.relations import Settings
from imp_fp.running import languages
from imp_fp.running.job import Job, store_of

if TYPE_CHECKING:
    from imp_fp.rules.language import FromRules

LENGTH: Final = 20_000
DEPTH: Final = 1000
STEPS: Final = 1_000_000
SHOWN: Final = 200
JUDGEMENTS: Final = 1500
CONFIGURATIONS: Final = 150

LIMITS: Final = (
    f"Limits here: a text of {LENGTH:,} characters, nested {DEPTH:,} deep; a run of {STEPS:,} "
    f"steps, of which {SHOWN} are listed; a tree of {JUDGEMENTS:,} judgements; a graph of "
    f"{CONFIGURATIONS} configurations. The command imp-fp goes much further."
)

_too_deep: list[object] = []
"""Kept for good, since freeing one would kill Python in a browser."""


@dataclass(frozen=True)
class Request:
    fields: Mapping[str, str]
    courses: Mapping[str, str]
    """Those that the site was built with: each one's name in a link, and its value for --course."""
    extensions: Mapping[str, str]
    """The same, for --with."""
    languages: Mapping[str, str] = field(default_factory=dict)
    """The text of each rules file that the site was built with, by its name in a link."""

    def chosen(self, name: str, values: Collection[str]) -> str:
        """The field, which is one of these or else empty."""
        return _one_of(name, self.fields.get(name, ""), values)

    def several(self, name: str, values: Collection[str]) -> set[str]:
        """The field, which lists some of these between commas."""
        return {_one_of(name, value, values) for value in self.text(name).split(",")} - {""}

    def text(self, name: str) -> str:
        if len(written := self.fields.get(name, "")) > LENGTH:
            raise Unfit(f"`{name}` is past the playground's limit of {LENGTH:,} characters")
        return written

    @property
    def is_exercise(self) -> bool:
        return self.fields.get("exercise", "") not in ("", "0")

    @property
    def columns(self) -> int:
        """How many characters fit across the panel. The page measures that."""
        given = self.fields.get("columns", "")
        return max(int(given), 20) if given.isdecimal() and len(given) < 5 else 100

    @property
    def rules_text(self) -> str:
        """That of the editor, or of one of the site's own languages; or else it is empty."""
        return self.text("rules") or self.languages.get(self.fields.get("lang", ""), "")

    @property
    def to_write(self) -> list[str]:
        """The names of the rules that a student is to supply."""
        return [name.strip() for name in self.text("write").split(",") if name.strip()]

    def rules(self, strategy: str) -> tuple[Language, Settings]:
        if self.rules_text:
            return from_rules(self.rules_text), {}
        name = self.chosen("lang", [*languages.LANGUAGES, *self.languages]) or languages.DEFAULT
        flags = languages.language(name).flags
        courses = {**self.courses, **{x: self.courses.get(x, x) for x in presets()}}
        course = self.chosen("course", courses) if "course" in flags else ""
        language = _language(name, courses.get(course), self._with() if "with_" in flags else ())
        given = {x: self.chosen(x, language.choices.get(x, ())) for x in languages.SETTINGS}
        return language, language.with_defaults(
            {"strategy": strategy} | {x: value for x, value in given.items() if value}
        )

    def _with(self) -> tuple[str, ...]:
        """All of the site's extensions, unless the link picks some or `none`."""
        if not self.extensions or not self.text("with"):
            return (*self.extensions.values(),)
        names = self.several("with", [*self.extensions, "none"])
        return tuple(value for name, value in self.extensions.items() if name in names)

    def jobs(self, strategy: str = "normal") -> list[Job]:
        """One for each term of the program. Raises `Unfit`."""
        language, settings = self.rules(strategy)
        sets = self.text("set").strip(" ,") if language.takes_a_store else ""
        parse = partial(language.programs, self.text("program"), settings)
        try:
            σ = store_of([sets] if sets else [], language)
            if (found := (result := parse(σ)).value_or(None)) is None:
                raise Unfit(result.failure())
        except Unfit:
            if sets and language.has_own_grammar and isinstance(parse(Store()), Success):
                why = "the first store does not fit these rules: change it, or empty it"
                raise Unfit(why) from None
            raise
        if any(_depth(term) > DEPTH for term in found.terms):
            _too_deep.append(found)
            raise Unfit(f"the program is nested past the playground's limit of {DEPTH:,} levels")
        starts = (Config(term, σ) if language.has_stores else term for term in found.terms)
        return [Job(language, settings, start, found.names_of) for start in starts]

    def job(self, strategy: str = "normal") -> Job:
        """Of a file's several terms, the one that the views beside the result are about."""
        return self.jobs(strategy)[-1]


def _one_of(name: str, value: str, values: Collection[str]) -> str:
    if value and value not in values:
        known = ", ".join(values) or "no value in this language"
        raise Unfit(f"the link has {name}={brief(value, 40)}, and {name} can have {known}")
    return value


@lru_cache(maxsize=64)
def _language(name: str, course: str | None, extensions: tuple[str, ...]) -> Language:
    """Remembered, so that an extension's file is not run again for each request."""
    return languages.adapted(languages.language(name), {"course": course, "with_": extensions})


@lru_cache(maxsize=8)
def from_rules(text: str) -> FromRules:
    """It has no path, so `extends` can read no file. Raises `Unfit`."""
    from imp_fp.rules.language import FromRules  # here, so that the page starts quickly
    from imp_fp.rules.loading import define

    if (definition := (loaded := define(text, "rules")).value_or(None)) is None:
        raise Unfit(loaded.failure())
    return FromRules.of(definition)


def _depth(term: Term) -> int:
    depth, level = 0, [term]
    while level and depth <= DEPTH:
        depth, level = depth + 1, [*{id(c): c for t in level for c in children(t)}.values()]
    return depth
