"""What the checker needs of a language."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

from imp_fp.core.config import State
from imp_fp.core.store import Store
from imp_fp.core.terms import Term
from imp_fp.interfaces.relations import Parsed, Relations, Settings
from imp_fp.parsing.items import unary_nodes

Asked: TypeAlias = list[tuple[Term, State]]
"""The nodes that a relation's rules were asked about, each with its state."""


@dataclass(frozen=True, eq=False, kw_only=True)
class ForChecker(Relations, ABC):
    phrases: tuple[Callable[[str], Parsed], ...] = ()
    """The parsers of the other sorts of term."""
    total: bool = False
    """Whether a variable that is not in the store is 0."""
    aborts: bool = False
    definitions: bool = False
    """Whether function definitions stand before a term."""
    unary: bool = False
    """Whether a numeral n stands for a term of n nodes or more."""
    substitutes: bool = False
    """Whether a rule may copy a whole term, so that its cost goes by the size of that."""
    any_course: bool = False
    """Whether a rule may go by the name that any of the courses has for it."""
    has_own_grammar: bool = False
    """Whether its terms may hold any sign, so that only its parser can tell where one ends."""
    placeholder: str = ""
    """A command with a variable `{}` in it, which stands for a command that nothing defines."""

    @property
    def keywords(self) -> Collection[str]:
        return self.scanner.keywords if self.scanner else ()

    @property
    def pairs_of_tokens(self) -> Collection[tuple[str, str]]:
        """Each token of a user's notation after the token before it, which is "" for the first."""
        return ()

    @property
    def store_parts(self) -> Mapping[str, Callable[[Store, str], Store | None]]:
        """What a store may hold beside its variables: by name, how that is read into a store."""
        return {}

    def free_names(self, term: Term) -> Collection[str]:
        """In a language whose terms may be open: those that could stand for other terms."""
        return ()

    @abstractmethod
    def rule_names(self) -> Collection[str]:
        """Under any settings."""

    def is_total(self, settings: Settings) -> bool:
        return self.total

    def cost_of_reading(self, text: str) -> int:
        """The nodes that a text stands for beyond its own length, as a Church numeral does."""
        return unary_nodes(text) if self.unary else 0

    def readings(self, text: str) -> tuple[Parsed, ...]:
        """A text as a term of each sort."""
        return self.parse(text), *(parse(text) for parse in self.phrases)

    def respelling(
        self, texts: Sequence[str], defined: Collection[str], start: Term | None
    ) -> Callable[[str], str]:
        """What the terms of one piece of work, seen together, need before they are read."""
        return str

    def regroupings(self, term: Term) -> Iterator[Term]:
        """The other ways to put the brackets that people drop."""
        return iter(())

    def ungrouped(self, term: Term) -> Term:
        """The same for all that differ only in such brackets."""
        return term

    def settings_read(self, settings: Settings, asked: Asked, big: bool) -> Collection[str]:
        """Those on which the answers of the small-step rules, or of the big ones, may depend."""
        return self.choices

    @cached_property
    def totality(self) -> Collection[str]:
        """The settings that decide `is_total`."""
        return [
            name
            for name, values in self.choices.items()
            if len({self.is_total({name: value}) for value in values}) > 1
        ]
