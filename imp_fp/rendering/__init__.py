"""Derivations, traces, graphs and rule sheets, for the terminal, LaTeX, the web and Graphviz.

building.py makes a document (document.py) of each, and each file of formats/ writes documents.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Final, Literal, TypeAlias

from returns.result import Failure, Result, Success

from imp_fp.core.derivation import Derivation
from imp_fp.core.graph import Graph
from imp_fp.core.trace import Trace
from imp_fp.sheets import RuleSheet

Format: TypeAlias = Literal["text", "outline", "latex", "html", "dot", "svg", "json"]
FORMATS: Final = {
    "derivation": ("text", "outline", "latex", "html", "dot", "svg", "json"),
    "trace": ("text", "latex", "html", "json"),
    "graph": ("text", "dot", "svg", "json"),
    "rule sheet": ("text", "latex", "html", "json"),
}
# Any: the configurations of whichever language
Showable: TypeAlias = Derivation | Sequence[Derivation] | Trace[Any] | Graph[Any] | RuleSheet


def render(
    thing: Showable,
    format: Format = "text",
    *,
    width: int = 80,
    standalone: bool = False,
    contexts: bool = False,
    ascii: bool = False,
) -> Result[str, str]:
    """The text of a derivation, several derivations, a trace, a graph or a rule sheet; or why not.

    `width` is that of the format `text`, `standalone` makes LaTeX a whole document, and `contexts`
    adds a trace's redexes and contexts. `svg` runs Graphviz; every other format is pure.

    >>> from imp_fp import btl
    >>> print(render(btl.derive_step(btl.parse("succ pred 0").unwrap()).unwrap()).unwrap())
          ───────────────── pred2
          pred(zero) → zero
    ───────────────────────────── succ
    succ(pred(zero)) → succ(zero)
    <BLANKLINE>
    """
    # Imported here, so that `import imp_fp` stays quick.
    from imp_fp.rendering.document import CannotRender, Options
    from imp_fp.rendering.writing import Rendering

    options = Options(width=width, standalone=standalone, contexts=contexts, ascii=ascii)
    try:
        return Success("".join(Rendering(thing, format, options)))
    except CannotRender as refusal:
        return Failure(str(refusal))
