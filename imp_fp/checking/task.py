"""An exercise, as its teacher sets it."""

from __future__ import annotations

import os
from collections.abc import Collection
from dataclasses import dataclass
from typing import get_args

from imp_fp.checking.report import Feedback, Requirement
from imp_fp.core.config import EMPTY
from imp_fp.core.store import Store
from imp_fp.core.terms import Term


@dataclass(frozen=True)
class Task:
    form: str
    """"trace", "derivation", or "auto" to go by the look of the text."""
    start: Term | None
    feedback: Feedback
    fuel: int | None
    require: Requirement | Collection[Requirement] = ()
    macros: str | os.PathLike[str] = ""
    """LaTeX that defines them, or its file."""
    given: Store = EMPTY
    """With no `start`: what a first store that is only a name holds."""
    find: bool = False
    """Whether the answer is only what begins at `start`, in a file that may hold more."""
    steps: int | None = None
    """After so many steps, a trace need not go on."""
    definitions: tuple[str, ...] = ()
    """Lines such as `I = λx. x`, which count as if they stood above the work."""

    def __post_init__(self) -> None:
        if self.find and self.start is None:
            raise ValueError("find=True needs a start, by which the answer is found")
        for name, values, kind in (
            ("feedback", [self.feedback], Feedback),
            ("require", self.requirements, Requirement),
        ):
            for value in values:
                if value not in get_args(kind):
                    raise ValueError(f"{name} must be one of {get_args(kind)}, not {value!r}")

    @property
    def requirements(self) -> Collection[str]:
        return [self.require] if isinstance(self.require, str) else self.require
