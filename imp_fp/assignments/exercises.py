"""One exercise of an assignment."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass

from imp_fp.assignments.questions.question import Question
from imp_fp.checking.report import Requirement


@dataclass(frozen=True, eq=False)
class Exercise:
    name: str
    ask: str
    points: float
    text: str
    require: Collection[Requirement]
    _question: Question
    _rules: str
    """Which rules it is set under, in words."""
    _with_settings: str
    _latex: str
    """The teacher's own, in place of `text`."""
