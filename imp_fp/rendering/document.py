"""The document model. It holds only text, so a format knows nothing of any language."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Final

from imp_fp.core.numerals import count
from imp_fp.core.store import Store
from imp_fp.core.notation import OURS, Notation
from imp_fp.rendering.kinds import Proofs

MARK: Final = "\x01"
UNMARK: Final = "\x02"
"""The two ends of a redex within a text."""
NO_STEP: Final = "No step was taken."
"""What a page says where there is no tree to draw."""


class CannotRender(Exception):
    """The message says why: a limit, a format that does not fit, or a missing tool."""


@dataclass(frozen=True)
class Options:
    width: int = 80
    standalone: bool = False
    contexts: bool = False
    ascii: bool = False
    colour: bool = False
    crop: bool = False
    legend: bool = False
    """Whether a text trace is made to fit the width."""
    notation: Notation = OURS
    proofs: Proofs = "ebproof"
    page_width: int | None = None
    """In characters, for LaTeX and HTML. None is that of a whole page."""


@dataclass(frozen=True)
class Fit:
    """What a format asks of a document. With no width, everything is written out in full."""

    width: int | None = None
    """A wider tree gets a legend, and is split if that is not enough."""
    ascii: bool = False
    marks: bool = False
    contexts: bool = False
    one_line: bool = False
    """Whether each configuration of a trace must leave room for its rules within the width."""
    bare_conditions: bool = False
    """Whether a side condition leaves out its store where that is the conclusion's."""
    has_results: bool = False
    """Whether a run or a tree in a rules file's language states its result apart."""


@dataclass(eq=False, slots=True)
class Tree:
    """With no rule, it is bare text above a line: a side condition, or the name of another tree."""

    conclusion: str
    rule: str = ""
    premises: Sequence[Tree] = ()
    conditions: Sequence[str] = ()
    names: tuple[str, str] = ("", "")
    """Ours and the course's. `rule` is the latter, as the course shows it."""
    result: str | None = None

    @property
    def above(self) -> list[Tree]:
        return [*map(Tree, self.conditions), *self.premises]

    def walk(self) -> Iterator[tuple[Tree, int]]:
        """Each node with its depth, conclusions before premises."""
        pending = [(self, 0)]
        while pending:
            tree, depth = pending.pop()
            yield tree, depth
            pending += [(premise, depth + 1) for premise in reversed(tree.premises)]


@dataclass(frozen=True)
class Forest:
    """Derivations, each with a caption that may be empty."""

    trees: Sequence[tuple[str, Tree]]
    single: bool


@dataclass(frozen=True)
class Sheet:
    title: str
    settings: str
    rules: Sequence[Tree]
    grammar: str = ""


@dataclass(frozen=True)
class Cell:
    """A configuration."""

    text: str
    term: str | None
    store: Store | None


@dataclass(frozen=True)
class Ending:
    outcome: str
    """The name of the outcome's class."""
    steps: int
    reason: str
    word: str
    output: Sequence[int] = ()

    def __str__(self) -> str:
        steps = f"{self.word} after {count(self.steps, 'step')}"
        return f"{steps}: {self.reason}" if self.reason else steps


@dataclass(frozen=True)
class By:
    """A step's arrow and its rules: by our names, by the course's, and as the course shows them."""

    arrow: str = ""
    rules: tuple[str, ...] = ()
    labels: tuple[str, ...] = ()
    shown: tuple[str, ...] = ()

    def __str__(self) -> str:
        return ", ".join(self.shown)


@dataclass(frozen=True)
class Row:
    """A configuration, the rules that led to it, and the redex and context of the next step."""

    cell: Cell
    by: By
    redex: str = ""
    context: str = ""
    is_all_redex: bool = False
    """Whether it is a machine's state, or the like, so that to name its redex would repeat it."""


@dataclass
class Table:
    """A trace. The rows are lazy, and `ending` is there once they have all been taken."""

    rows: Iterable[Row]
    ending: Ending | None = None
    has_result: bool = False


@dataclass(frozen=True)
class Arc:
    source: int
    target: int
    by: By


@dataclass(frozen=True)
class Network:
    """A graph on the nodes 0 to `size` - 1, which starts at 0."""

    size: int
    cell: Callable[[int], Cell]
    arcs: Sequence[Arc]
    ends: Mapping[int, Ending]
    path_to: Callable[[int], Sequence[Arc]]
    cycle: Sequence[Arc]
    frontier: Sequence[int]
    reason: str


@dataclass
class Document:
    body: Forest | Sheet | Table | Network
    legend: list[tuple[str, str]] = field(default_factory=list)
    """It fills as the body is read, so a format writes it last."""
    definitions: str = ""
    keywords: set[str] = field(default_factory=set)
    """It fills as the body is read, too."""
    left_out: str = ""


def unmarked(text: str) -> str:
    return text.replace(MARK, "").replace(UNMARK, "")
