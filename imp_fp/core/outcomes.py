"""The five ways in which a run ends. `config` is the last configuration that it reached."""

from dataclasses import dataclass
from typing import ClassVar, Generic, TypeAlias, TypeVar

from imp_fp.core.numerals import count
from imp_fp.core.printing import brief
from imp_fp.core.terms import Term

S_co = TypeVar("S_co", covariant=True)
S = TypeVar("S")


@dataclass(frozen=True)
class Done(Generic[S_co]):
    """The run finished."""

    config: S_co
    steps: int

    def __str__(self) -> str:
        shown = self.config.phrase() if isinstance(self.config, Term) else self.config
        return f"done in {count(self.steps, 'step')}: {brief(shown, 1000)}"


@dataclass(frozen=True)
class _Unfinished(Generic[S_co]):
    """A run that did not finish. After a big step, `steps` is the fuel that was spent."""

    config: S_co
    steps: int
    reason: str
    word: ClassVar[str]

    def __str__(self) -> str:
        return f"{self.word}: {self.reason}"


class Aborted(_Unfinished[S_co]):
    """A rule went to abort."""

    word = "aborted"


class Stuck(_Unfinished[S_co]):
    """No rule applies, and the run has not finished."""

    word = "stuck"


class Diverges(_Unfinished[S_co]):
    """The run came back to `config`, so it never ends."""

    word = "diverges"


class OutOfFuel(_Unfinished[S_co]):
    """The run was stopped by its fuel or by a size limit. It may or may not end."""

    word = "out of fuel"


Unfinished: TypeAlias = Aborted[S] | Stuck[S] | Diverges[S] | OutOfFuel[S]
Outcome: TypeAlias = Done[S] | Aborted[S] | Stuck[S] | Diverges[S] | OutOfFuel[S]
