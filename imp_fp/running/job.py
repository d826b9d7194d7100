"""A program that is ready to run, for the command and the playground alike."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

from imp_fp.core.big.driver import BigStep
from imp_fp.core.printing import brief
from imp_fp.core.small.driver import SmallStep
from imp_fp.core.store import Store
from imp_fp.core.terms import Term
from imp_fp.interfaces.for_command import ForCommand, Unfit
from imp_fp.interfaces.language import Language
from imp_fp.interfaces.relations import Settings
from imp_fp.parsing.errors import printable
from imp_fp.parsing.scanner import literal


@dataclass(frozen=True)
class Job:
    language: Language
    settings: Settings
    start: Term
    names_of: Callable[[Term], Sequence[str]]
    compiles: bool = True
    """Whether a run may hand long loops to its relation's compiler."""

    @property
    def small(self) -> SmallStep[Term]:
        relation = self.language.small(self.settings)
        return relation if self.compiles else replace(relation, shortcut=None)

    @property
    def big(self) -> BigStep[Term, object]:
        relation = self.language.big(self.settings)
        return relation if self.compiles else replace(relation, shortcut=None)


def store_of(sets: Iterable[str], language: ForCommand) -> Store:
    """From texts such as `x=3,y=4`. Raises `Unfit`."""
    values: dict[str, int] = {}
    booleans = language.booleans
    for item in (item for written in sets for item in written.split(",")):
        name, _, value = item.partition("=")
        x, v = language.variable(name), literal(value.strip(), booleans)
        if x is None or v is None:
            what = "an integer or a Boolean" if booleans else "an integer"
            raise Unfit(
                f"--set {printable(brief(item))}: expected a variable, `=` and {what}, as in x=3"
            )
        if x in values:
            raise Unfit(f"--set {printable(brief(item))}: `{brief(x)}` is set twice")
        values[x] = v
    return Store(values)
