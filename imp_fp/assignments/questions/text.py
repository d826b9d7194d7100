"""`text`: a proof or an explanation, which a person marks."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from imp_fp.assignments.questions.question import Display, Mark, Question, Written
from imp_fp.assignments.tables import ExerciseTable
from imp_fp.interfaces.language import Language


@dataclass(eq=False)
class Text(Question):
    keys = ("solution",)

    language: Language
    model: str

    @staticmethod
    def read(table: ExerciseTable) -> Text:
        if not table.table.get("text"):
            raise table.refusal("", "`text` is missing, and it is all that this question has")
        model = table.file.words("solution", table.table.get("solution", ""))
        return Text(table.language(), model or "There is no model answer.")

    def asked(self) -> Sequence[tuple[str, Display | None]]:
        return []

    def solution(self) -> Display:
        return self.model

    def mark(self, written: Written) -> Mark:
        return Mark(0).doubted(written.line, "a person marks this answer")
