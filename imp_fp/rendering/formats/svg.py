"""SVG, drawn by Graphviz."""

import subprocess
from collections.abc import Iterator
from typing import Final

from imp_fp.rendering.document import CannotRender, Document, Fit, Options
from imp_fp.rendering.formats import dot
from imp_fp.rendering.limits import limited

MAX_DRAWN: Final = 3000
"""Nodes and edges together."""
SECONDS: Final = 60

_USE_DOT: Final = "the format dot gives the graph without drawing it"


def fit(kind: str, options: Options) -> Fit:
    return dot.fit(kind, options)


def write(document: Document, options: Options) -> Iterator[str]:
    source = []
    for line in limited(dot.write(document, options)):
        source.append(line)
        if len(source) > MAX_DRAWN:
            raise CannotRender(f"svg has a limit of {MAX_DRAWN:,} nodes and edges; {_USE_DOT}")
    try:
        drawn = subprocess.run(
            ["dot", "-Tsvg"], input="".join(source).encode(), capture_output=True, timeout=SECONDS
        )
    except OSError:
        raise CannotRender(
            "svg needs Graphviz's `dot`. Install it with `apt install graphviz`, "
            f"`brew install graphviz` or `winget install graphviz`; {_USE_DOT}"
        ) from None
    except subprocess.TimeoutExpired:
        raise CannotRender(f"Graphviz passed the limit of {SECONDS} seconds; {_USE_DOT}") from None
    if drawn.returncode:
        raise CannotRender(f"Graphviz failed: {drawn.stderr.decode(errors='replace').strip()}")
    yield drawn.stdout.decode()
