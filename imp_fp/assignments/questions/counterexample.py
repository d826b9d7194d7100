"""`counterexample`: a store on which two programs differ."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice, product
from random import Random
from typing import Final

from imp_fp.assignments.definitions import Definitions
from imp_fp.assignments.questions.endings import Comparer, Ending, as_text, endings, listed, stated
from imp_fp.assignments.questions.question import Display, Formulas, Mark, Question, Written
from imp_fp.assignments.tables import ExerciseTable
from imp_fp.checking.budget import Budget
from imp_fp.checking.claims.sides import names_in
from imp_fp.checking.report import Fault
from imp_fp.checking.work import Unconfirmed
from imp_fp.core.config import EMPTY, Config
from imp_fp.core.printing import brief
from imp_fp.core.store import Store
from imp_fp.core.terms import Term, nodes
from imp_fp.interfaces.language import Language
from imp_fp.interfaces.relations import Settings

_STORES: Final = 400
"""How many are tried for the model answer, if the sheet gives none."""


@dataclass(eq=False)
class Counterexample(Question):
    keys = "program", "other", "solution", "definitions"

    language: Language
    settings: Settings
    texts: tuple[str, str]
    programs: tuple[Term, Term]
    model: Mapping[str, int]

    @staticmethod
    def read(table: ExerciseTable) -> Counterexample:
        language = table.language()
        if not language.takes_a_store:
            raise table.refusal(
                "ask", f"a counterexample is a store, and {language.title} has none"
            )
        for key in (key for key in ("program", "other") if key not in table):
            raise table.refusal("", f"`{key}` is missing")
        one, other = (language.program_of(table.start(key, EMPTY)) for key in ("program", "other"))
        texts = (
            table.definitions().expanded(table.table["program"]),
            table.definitions().expanded(table.table["other"]),
        )
        question = Counterexample(language, table.settings(), texts, (one, other), {})
        given = (
            [dict(table.file.store({"set": table.table["solution"]}, language))]
            if "solution" in table
            else None
        )
        with table.at("other"):
            found = (
                σ
                for σ in given or question._stores()
                if question._differ(σ, 400_000 if given else 2000)[0] is True
            )
            if (model := next(found, None)) is not None:
                return replace(question, model=model)
        if given:
            raise table.refusal("solution", "the two programs do not differ on the solution")
        hint = 'if they do, give such a store, as in solution = "x=1, y=2"'
        raise table.refusal(
            "other", f"the two programs differ on none of {_STORES} small stores", hint
        )

    def _stores(self) -> Iterator[dict[str, int]]:
        names, random = (
            sorted(
                {x for term in self.programs for x in names_in(term) if self.language.variable(x)}
            ),
            Random(0),
        )
        stated_ = {
            n
            for t in self.programs
            for node in nodes(t)
            if type(n := getattr(node, "value", None)) is int
        }
        values = sorted({0, 1, 2, 3, -1, *(n + d for n in stated_ for d in (-1, 0, 1))})
        values = [n for n in values if n >= 0 or self.settings.get("numbers") != "naturals"]
        for own in islice(product((1, 2, 0), repeat=len(names)), _STORES // 2):
            yield dict(zip(names, own, strict=True))
        yield from ({x: random.choice(values) for x in names} for _ in range(_STORES // 2))

    def _differ(
        self, values: Mapping[str, int], work: int
    ) -> tuple[bool | None, list[list[Ending]]]:
        """None if we cannot tell."""
        language, σ, sides = self.language, Store(values), []
        for text in self.texts:
            parsed = language.programs(text, {**self.settings}, σ).value_or(None)
            if parsed is None:
                return None, []
            start = Config(parsed.terms[0], σ) if language.has_stores else parsed.terms[0]
            sides.append(endings(language, self.settings, start, Budget(work)))
        if any(ending.way == "unknown" for side in sides for ending in side):
            return None, sides
        alike = Comparer(language, self.settings, Definitions(), Budget.of(None, 0)).are_alike
        return any(
            not any(alike(a, b) for b in theirs)
            for ours, theirs in (sides, sides[::-1])
            for a in ours
        ), sides

    def asked(self) -> Sequence[tuple[str, Display | None]]:
        keywords = {
            word for term in self.programs for node in nodes(term) for word in node.keywords
        }
        one, other = (
            Formulas([self.language.notation.term(term)], keywords) for term in self.programs
        )
        return [
            ("Give only a store from which the program", one),
            ("behaves differently from", other),
        ]

    def solution(self) -> Display:
        return Formulas([listed(self.model) or "{}"])

    def mark(self, written: Written) -> Mark:
        rows = [row for row in written.texts() if not row.endswith(":")]
        claims = (stated(join(rows), EMPTY) for join in (" ".join, as_text))
        if (
            values := next(
                (c.values for c in claims if c.term is None and c.values is not None), None
            )
        ) is None:
            return Mark(0).doubted(written.line, "this could not be read as one store")
        try:
            differ, sides = self._differ(values, 100_000)
        except Unconfirmed:
            differ = None
        if differ is None:
            return Mark(0).doubted(
                written.line, "we cannot tell how the programs end from this store"
            )
        if differ:
            return Mark(1).with_unseen(written)
        hint = f"the first one's outcome is: {brief(sides[0][0].shown(self.language), 200)}"
        wrong = Fault(
            written.line,
            "wrong",
            "the two programs do not differ on this store",
            hint,
            f"they do on {listed(self.model)}",
        )
        return Mark(0, (wrong.finding(written.feedback),)).with_unseen(written)
