"""Derivations, traces, graphs and rule sheets, for the terminal, LaTeX, the web and Graphviz.

building.py makes a document (document.py) of each, and each file of formats/ writes documents.
"""

from __future__ import annotations

from returns.result import Failure, Result, Success

from imp_fp.core.display import Displayed
from imp_fp.rendering.document import CannotRender, Options
from imp_fp.rendering.kinds import Showable


def rendered(thing: Showable, format: str, options: Options) -> Result[str, str]:
    from imp_fp.rendering.writing import Rendering  # here, so that `import imp_fp` stays quick

    try:
        return Success("".join(Rendering(thing, format, options)))
    except CannotRender as refusal:
        return Failure(str(refusal))


def _in_notebook(thing: object) -> str:
    from imp_fp.rendering.notebook import display

    return display(thing)


Displayed.as_html = _in_notebook
