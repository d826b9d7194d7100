"""What the handout and the grader need of a question, whatever it asks for."""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from collections.abc import Collection, Sequence
from dataclasses import field, dataclass, replace
from typing import ClassVar, Final, TypeAlias

from imp_fp.checking.budget import Budget
from imp_fp.checking.marking import symbols_of
from imp_fp.checking.page.rows import Page, readable
from imp_fp.checking.report import Feedback, Finding, Unchecked
from imp_fp.checking.task import Task
from imp_fp.core.derivation import Derivation
from imp_fp.core.notation import Notation
from imp_fp.core.sheets import Schema
from imp_fp.core.small.trace import Trace
from imp_fp.core.terms import Term
from imp_fp.interfaces.language import Language

_AROUND_A_LISTING: Final = re.compile(r"(?:```|~~~)\w*|\\(?:begin|end)\{(?:verbatim|lstlisting)\}")


@dataclass(frozen=True)
class Formulas:
    """Each stands apart, and may have several lines."""

    texts: Sequence[str]
    keywords: Collection[str] = ()


@dataclass(frozen=True)
class Drawn:
    thing: Trace[Term] | Derivation
    notation: Notation
    is_in_full: bool = False
    """Whether no term may get a name, however wide it is."""


@dataclass(frozen=True)
class Schemas:
    rules: Sequence[Schema]
    keywords: Collection[str] = ()
    notation: Notation = field(default_factory=Notation)


Display: TypeAlias = Formulas | Drawn | Schemas | str
"""What a handout shows apart from its sentences. A `str` is words."""


@dataclass(frozen=True)
class Written:
    """What stands in the place for an answer."""

    line: int
    lines: Sequence[tuple[int, str]]
    """As they are typed, each with its number."""
    page: Page
    """As they look."""
    budget: Budget
    feedback: Feedback
    length: int
    """Of the whole file."""

    def texts(self) -> list[str]:
        """Its rows, as they look."""
        return [readable(row.text).strip() for row in self.page.rows]

    def typed(self) -> str:
        """Without the marks around a listing."""
        return "\n".join(
            "" if _AROUND_A_LISTING.fullmatch(text.strip()) else text for _, text in self.lines
        )


@dataclass(frozen=True)
class Mark:
    share: float
    """Of the points, from 0 to 1."""
    findings: tuple[Finding, ...] = ()
    doubts: tuple[Unchecked, ...] = ()
    """Each is a reason for a person to look."""
    remark: str = ""
    """What a right answer is told."""
    is_blank: bool = False
    """Whether no answer was found at all."""

    @property
    def review(self) -> bool:
        return bool(self.doubts) or any(finding.kind == "unreadable" for finding in self.findings)

    def doubted(self, line: int, why: str) -> Mark:
        return replace(self, doubts=(*self.doubts, Unchecked(line, why)))

    def with_unseen(self, written: Written) -> Mark:
        return replace(
            self, doubts=(*self.doubts, *(Unchecked(*own) for own in written.page.unseen))
        )


class Question(ABC):
    keys: ClassVar[Sequence[str]] = ()
    """Those of its exercise, beside the ones that any has."""
    language: Language

    @abstractmethod
    def asked(self) -> Sequence[tuple[str, Display | None]]:
        """Each sentence, and what is shown below it."""

    @abstractmethod
    def solution(self) -> Display: ...

    @abstractmethod
    def mark(self, written: Written) -> Mark: ...

    def example(self, sheet: Sequence[Question]) -> tuple[str, Display] | None:
        """What it is an example of, and how such an answer is written. It answers no question."""
        return None

    def starter(self, sheet: Sequence[Question]) -> str | None:
        """Its rules file, if it has one, without any rule that the sheet asks for."""
        return None

    def rules_used(self) -> Schemas:
        """Those that its solution uses, as the course writes them."""
        return Schemas(())

    def hidden_names(self) -> Collection[str]:
        """Of the rules that the student is to supply."""
        return ()

    def symbols(self) -> tuple[re.Pattern[str], frozenset[str]]:
        """What a page needs to know of it."""
        return symbols_of(Task("auto", None, "hint", None), self.language)
