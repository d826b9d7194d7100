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
    """A mistake in written work.

    `kind` is "wrong", "skipped", "unfinished", "rule" or "unreadable".
    """

    line: int
    """Counted from 1."""
    kind: Kind
    message: str

    def __str__(self) -> str:
        return f"line {self.line}: {self.kind}: {self.message}"


@dataclass(frozen=True)
class Unchecked:
    """A line that the checker could neither confirm nor refute."""

    line: int
    reason: str

    def __str__(self) -> str:
        return f"line {self.line}: not checked: {self.reason}"


@dataclass(frozen=True)
class Shown:
    """What the checker read the work as.

    `steps` counts a trace's single steps. `leaps` counts its arrows for many steps, such as `→*`.
    """

    form: str
    """Of its first part: "trace", "one-step", "big-step", or "closure" for a tree of →*."""
    steps: int
    leaps: int

    def __str__(self) -> str:
        if self.form in ("one-step", "big-step"):
            return {"one-step": "the derivation of one step"}.get(
                self.form, "a big-step derivation"
            )
        parts = [count(self.steps, "step")] * (self.steps > 0 or not self.leaps)
        parts += [f"{count(self.leaps, 'arrow')} for many steps"] * (self.leaps > 0)
        return f"a {'trace' if self.form == 'trace' else 'derivation'} of {' and '.join(parts)}"


@dataclass(frozen=True)
class Report:
    """What the checker found in a piece of written work."""

    findings: tuple[Finding, ...] = ()
    right_under: Mapping[str, str] = field(default_factory=dict, hash=False)
    """The fewest changes of settings under which the work would have no findings, if any do."""
    shown: Shown | None = field(default=None, compare=False, repr=False)
    ignored: tuple[int, ...] = field(default=(), compare=False, repr=False)
    """The lines that hold only words."""
    unchecked: tuple[Unchecked, ...] = field(default=(), compare=False, repr=False)

    @property
    def ok(self) -> bool:
        """There is an answer, something in it was checked, and there is no finding."""
        return not self.findings

    def __str__(self) -> str:
        return "\n".join(map(str, self.findings)) or "ok"


@dataclass(frozen=True)
class Fault:
    """A finding, with all that could be said about it; or a claim that is not checked."""

    line: int
    kind: Kind | Literal["unchecked"]
    what: str
    hint: str = ""
    answer: str = ""
    is_sure: bool = True
    """False where it may yet be right: a limit was reached first, or its name is no rule's."""

    def finding(self, feedback: Feedback) -> Finding:
        assert self.kind != "unchecked"
        message = self.what
        if feedback != "where" and self.hint:
            message += f": {self.hint}"
        if feedback == "answer" and self.answer:
            message += f"; {self.answer}"
        return Finding(self.line, self.kind, message)
