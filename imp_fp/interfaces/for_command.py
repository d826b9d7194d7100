"""What the command and the playground need of a language: its flags, and its files."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from returns.result import Result
from typing_extensions import Self

from imp_fp.core.config import Config
from imp_fp.core.store import Store
from imp_fp.core.terms import Term
from imp_fp.interfaces.relations import Relations
from imp_fp.parsing.errors import ParseError
from imp_fp.parsing.files import reading

Flags: TypeAlias = Mapping[str, Any]
"""The command's flags by name. Any: each has the type that its declaration gives it."""


@dataclass(frozen=True)
class Programs:
    """What a file holds."""

    terms: tuple[Term, ...]
    notes: tuple[str, ...] = ()
    """What its reader should be told about the way in which it was read."""
    names_of: Callable[[Term], Sequence[str]] = lambda _: ()
    """The names that the file has for a result."""
    definitions: Mapping[str, Term] = field(default_factory=dict)


@dataclass(frozen=True, eq=False, kw_only=True)
class ForCommand(Relations):
    flags: frozenset[str] = frozenset()
    """Those of the command that apply to it, beside its settings."""
    parse_all: Callable[[str], Result[Sequence[Term], ParseError]] | None = None
    """For a language whose files hold several programs."""
    assignment: str = "{} := 0"
    """A program that assigns to a variable, by which a name is told to be one."""

    fuel: int | None = None
    """The limit of a run that has no `--fuel`, where that is lower than usual."""
    lacks: frozenset[str] = frozenset()
    """"small step" or "big step", if it has no such relation."""

    def variable(self, name: str) -> str | None:
        """The name as a program has it, if a program can assign to it."""
        tokens = reading(name, self.scanner.scan).value_or([]) if self.scanner else []
        assignable = self.parse(self.assignment.format(name)).value_or(None) is not None
        return tokens[0].text if len(tokens) == 2 and assignable else None

    def program_of(self, start: Term) -> Term:
        """A first configuration, without its stores."""
        return start.term if isinstance(start, Config) else start

    @property
    def takes_a_store(self) -> bool:
        """Whether a run can be given a first store, as by --set."""
        return self.has_stores or "sets" in self.flags

    def adapted(self, flags: Flags) -> Self:
        """The language as these flags have it."""
        return self

    def programs(self, text: str, flags: Flags, σ: Store) -> Result[Programs, ParseError]:
        if self.parse_all is not None:
            return self.parse_all(text).map(lambda terms: Programs(tuple(terms)))
        return self.parse(text).map(lambda term: Programs((term,)))


class Unfit(Exception):
    """Flags that a language cannot follow."""

    def __init__(self, problem: ParseError | str) -> None:
        self.problem = problem
