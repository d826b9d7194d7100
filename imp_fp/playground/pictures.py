"""The renderer, in a language's own notation."""

import re
from html import escape

from imp_fp.interfaces.language import Language
from imp_fp.rendering.document import Options, Table
from imp_fp.rendering.formats import html
from imp_fp.rendering.kinds import S, Showable
from imp_fp.rendering.limits import limited
from imp_fp.rendering.writing import Rendering


def text_of(thing: Showable[S], format: str, language: Language) -> str:
    return "".join(Rendering(thing, format, Options(notation=language.notation)))


def html_of(thing: Showable[S], language: Language, columns: int) -> str:
    """Without the page around it, and with a trace's loops named, to suit a projector."""
    options = Options(notation=language.notation, page_width=columns)
    document = Rendering(thing, "html", options).document
    if isinstance(table := document.body, Table):
        table.rows, table.ending = [*table.rows], None  # the page says how the whole run ends
    return "".join(limited(html.fragment(document, options)))


def words(text: object) -> str:
    """As HTML, with what stands in backticks as code."""
    return re.sub("`([^`]+)`", r"<code>\1</code>", escape(str(text)))


def note(text: object) -> str:
    return f'<p class="note">{words(text)}</p>'


def with_typeset_edges(dot: str, language: Language) -> str:
    """The names on the edges get their subscripts and superscripts."""
    options = Options(notation=language.notation)

    def label(edge: re.Match[str]) -> str:
        typeset = html.rule_name(edge[2].replace('" + "', "").removesuffix("\\n"), options)
        rows = "".join(f'<tr><td align="left">{row}</td></tr>' for row in typeset.split("\\n"))
        return f'{edge[1]}<<table border="0" cellpadding="2">{rows}</table>>'

    return re.sub(r'(?m)^(  n\d+ -> n\d+ \[label=)"(.*?\\n)"(?=[,\]])', label, dot)
