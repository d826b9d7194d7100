"""What the checker says."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from imp_fp.core.numerals import count

Kind: TypeAlias = Literal["wrong", "skipped", "unfinished", "rule", "unreadable"]
Feedback: TypeAlias = Literal["where", "hint", "answer"]
Requirement: TypeAlias = Literal["every-step", "big-step", "rule-names"]


@dataclass(frozen=True)
class Finding:
    line: int
    """Counted from 1."""
    kind: Kind
    message: str

    def __str__(self) -> str:
        return f"line {self.line}: {self.kind}: {self.message}"


@dataclass(frozen=True)
class Shown:
    """What a piece of work shows. A leap is `→*`, `→ⁿ`, or `⇓` in a trace."""

    form: str
    """Of its first part: "trace", "one-step", "big-step", or "closure" for a tree of →*."""
    steps: int
    leaps: int

    def __str__(self) -> str:
        forms = {
            "one-step": "the derivation of one step",
            "big-step": "a big-step derivation",
            "closure": "a derivation of several steps",
        }
        counted = f", with {count(self.steps, 'single step')} and {count(self.leaps, 'leap')}"
        return forms.get(self.form, "a trace") + counted * (
            self.form != "big-step" or self.steps + self.leaps > 0
        )


@dataclass(frozen=True)
class Report:
    findings: tuple[Finding, ...] = ()
    right_under: Mapping[str, str] = field(default_factory=dict, hash=False)
    """The fewest changes of settings under which the work would have no findings, if any do."""
    shown: Shown | None = field(default=None, compare=False, repr=False)
    ignored: tuple[int, ...] = field(default=(), compare=False, repr=False)
    """The lines that were taken for prose."""

    @property
    def ok(self) -> bool:
        return not self.findings

    def __str__(self) -> str:
        return "\n".join(map(str, self.findings)) or "ok"


@dataclass(frozen=True)
class Fault:
    """A finding, with all that could be said about it. The feedback level picks from that."""

    line: int
    kind: Kind
    what: str
    hint: str = ""
    answer: str = ""

    def finding(self, feedback: Feedback) -> Finding:
        message = self.what
        if feedback != "where" and self.hint:
            message += f": {self.hint}"
        if feedback == "answer" and self.answer:
            message += f"; {self.answer}"
        return Finding(self.line, self.kind, message)
