"""Which definition a name means: the nearest, in its section first, and before its use first."""

from __future__ import annotations

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass
from typing import Generic, Protocol, TypeVar

from imp_fp.checking.formulas.lexicon import key
from imp_fp.checking.formulas.written import (
    Chain, Definition, Equation, Formulas, Inference, Statement, unknown,
)  # fmt: skip
from imp_fp.parsing.scanner import literal


class _Placed(Protocol):
    @property
    def line(self) -> int: ...


P = TypeVar("P", bound=_Placed)


class Nearest(Generic[P]):
    """Things that have names, and stand on lines. Add them in the order of their lines."""

    def __init__(self, sections: Sequence[int]) -> None:
        self._sections = sections
        self.named: defaultdict[str, list[P]] = defaultdict(list)
        self._follows: dict[str, bool] = {}

    def section(self, line: int) -> int:
        return bisect_right(self._sections, line)

    def find(self, name: str, line: int, since: int, passed: Container[P] = ()) -> P | None:
        """`since` is the first line of the run or the tree in which the name is used.

        In a text that defines a name after its first use, as with `where`, the next one counts.
        """
        if not (known := self.named.get(name)):
            return None
        i = bisect_right(known, line, key=lambda thing: thing.line)
        before = [thing for thing in known[max(i - 3, 0) : i] if thing not in passed][-1:]
        after = [thing for thing in known[i : i + 3] if thing not in passed][:1]
        follows = self._follows.setdefault(name, line <= known[0].line)
        is_within = bool(before) and before[0].line >= since
        near = [*after, *before] if follows and not is_within else [*before, *after]
        return min(near, key=lambda t: self.section(t.line) != self.section(line), default=None)


@dataclass(frozen=True, eq=False)
class Fact:
    """σ(x) = 3, which says what a store holds that has no definition."""

    line: int
    value: int
    equation: Equation


class Definitions(Nearest[Definition]):
    def __init__(self, formulas: Formulas) -> None:
        super().__init__(formulas.sections)
        self._facts: defaultdict[str, Nearest[Fact]] = defaultdict(
            lambda: Nearest(formulas.sections)
        )
        for statement in formulas.statements:
            if isinstance(statement, Definition):
                self.named[key(statement.name)].append(statement)
            for equation in _equations(statement):
                self._add_fact(equation)

    def _add_fact(self, equation: Equation) -> None:
        left, *right = (side.term for side in equation.sides)
        if left and left.text == unknown(0) and len(right) == 1 and right[0]:
            store, x = left.lookups[0].store, left.lookups[0].expression
            value = literal(right[0].text, True)
            if store and store.is_name and x.rstrip("'").isidentifier() and value is not None:
                self._facts[key(store.base)].named[x].append(Fact(equation.line, value, equation))

    def facts(self, store: str, line: int) -> dict[str, Fact]:
        if (known := self._facts.get(key(store))) is None:
            return {}
        return {x: fact for x in known.named if (fact := known.find(x, line, line))}


def _equations(statement: Statement) -> Iterator[Equation]:
    if isinstance(statement, Chain):
        remarks = [remark for link in statement.links for remark in link.remarks]
    elif isinstance(statement, Inference):
        remarks = [remark for tree in statement.walk() for remark in tree.remarks]
    else:
        remarks = [statement] if isinstance(statement, Equation) else []
    return (remark for remark in remarks if isinstance(remark, Equation))
