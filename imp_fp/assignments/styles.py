"""The parts of a handout in plain text, Markdown and LaTeX. A teacher's words are never markup."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Callable
from typing import Final

from imp_fp.assignments import mathematics
from imp_fp.assignments.exercises import Exercise
from imp_fp.parsing.files import tidy
from imp_fp.rendering import tex
from imp_fp.rendering.building import document
from imp_fp.rendering.document import Fit, Options, Table
from imp_fp.rendering.formats import latex
from imp_fp.rendering.kinds import Proofs
from imp_fp.rendering.writing import rendered

WIDTH: Final = 90
_TIE: Final = "\0"
"""No text of a sheet has it."""

_PREAMBLE: Final = rf"""\documentclass[11pt]{{article}}
\usepackage[a4paper,margin=20mm]{{geometry}}
\usepackage{{{latex.PACKAGES},amssymb}}
\setlength{{\parindent}}{{0pt}}
\setlength{{\parskip}}{{1ex}}
\allowdisplaybreaks"""


class Style:
    """Plain text."""

    how_to_write_trees = " The conclusion comes first, and its premises are indented below it."

    def __init__(self, formulas: bool = True) -> None:
        """Without `formulas`, a `$` is only a dollar sign."""
        self._formulas = formulas

    def document(self, body: str, macros: str) -> str:
        return body + "\n"

    def title(self, text: str) -> str:
        return f"{text}\n{'=' * min(len(text), WIDTH)}"

    def heading(self, text: str) -> str:
        return f"\n{self.title(text)}"

    def words(self, text: str) -> str:
        lines = text.splitlines()
        return "\n".join(
            textwrap.fill(line, WIDTH, break_long_words=False, break_on_hyphens=False)
            for line in lines
        )

    def comment(self, text: str) -> str:
        return f"# {text}"

    def question(self, asked: str, exercise: Exercise) -> str:
        start = "\n\n".join(filter(None, _start(exercise)[:2]))
        return f"{self.words(asked)}\n\n{self._display(start, '    ')}"

    def example(self, caption: str, exercise: Exercise) -> str:
        format = "text" if exercise.ask == "trace" else "outline"
        return f"{self.words(caption)}\n\n{self._display(_rendered(exercise, format), '    ')}"

    def solution(self, exercise: Exercise) -> str:
        return self._display(_rendered(exercise, "text"), "")

    def _display(self, text: str, indent: str) -> str:
        return textwrap.indent(text, indent)

    def _mixed(self, text: str, words: Callable[[str], str], formula: Callable[[str], str]) -> str:
        return mathematics.shown(text, words, formula) if self._formulas else words(text)


class Markdown(Style):
    _MARKUP: Final = re.compile(
        r"(?m)[\\`*$\[~|]|<(?! )|&(?=#?\w+;)|(?<![^\W_])_|_(?![^\W_])"
        r"|^ *[-+>#=]|(?<=^\d)[.)]|(?<= )#+$"
    )

    def title(self, text: str) -> str:
        return f"# {self._mixed(text, self._escaped, str)}"

    def heading(self, text: str) -> str:
        return f"## {self._escaped(text)}"

    def words(self, text: str) -> str:
        """No line ends within a formula, where the next could start as a list does."""
        tied = self._mixed(text, str, lambda formula: formula.replace(" ", _TIE))
        lines = super().words(tied).replace(_TIE, " ")
        return self._mixed(lines, self._escaped, str)

    def comment(self, text: str) -> str:
        return f"<!-- {text} -->"

    def _escaped(self, text: str) -> str:
        return self._MARKUP.sub(lambda found: f"{found[0][:-1]}\\{found[0][-1]}", text)

    def _display(self, text: str, indent: str) -> str:
        return f"```\n{text}\n```"


class Latex(Style):
    def __init__(self, proofs: Proofs, formulas: bool = True) -> None:
        super().__init__(formulas)
        self._proofs = proofs
        self.how_to_write_trees = (
            f" Its source uses the package {proofs}, where premises come first."
        )

    def document(self, body: str, macros: str) -> str:
        own = [r"\makeatletter", macros.strip(), r"\makeatother"] * bool(macros.strip())
        start = "% Your own macros can go here.", "", r"\begin{document}", ""
        preamble = _PREAMBLE.replace("{proofs}", self._proofs)
        return "\n".join([preamble, *own, *start, body, "", r"\end{document}", ""])

    def title(self, text: str) -> str:
        return f"\\begin{{center}}\\LARGE {self._typeset(text)}\\end{{center}}"

    def heading(self, text: str) -> str:
        return f"\\section*{{\\raggedright {_in_latex(text)}}}"

    def words(self, text: str) -> str:
        return super().words(self._typeset(text))

    def _typeset(self, text: str) -> str:
        return self._mixed(tidy(text), tex.words, mathematics.in_latex)

    def comment(self, text: str) -> str:
        return f"% {text}"

    def question(self, asked: str, exercise: Exercise) -> str:
        """Students copy a short start from the source. A long one must be able to break."""
        definitions, configuration, keywords = _start(exercise)
        lines = [
            tex.math(line, keywords, True) if line[80:] else tex.by_hand(tex.math(line, keywords))
            for line in filter(None, (*definitions.splitlines(), configuration))
        ]
        opener, closer = r"\begin{quote}\raggedright", r"\end{quote}\end{samepage}"
        return "\n".join(
            [r"\begin{samepage}", self.words(asked), opener, "\\par\n".join(lines), closer]
        )

    def example(self, caption: str, exercise: Exercise) -> str:
        return f"{self.words(caption)}\n{self._by_hand(exercise)}"

    def _by_hand(self, exercise: Exercise) -> str:
        """Students copy an example's source, so it is written as a person would write it."""
        notation = exercise._job.language.notation
        shown = document(exercise._answer, Fit(), notation)
        if not isinstance(shown.body, Table):
            return tex.by_hand(self.solution(exercise))
        rows = []
        for row in shown.body.rows:
            arrow, cell = (tex.math(t, shown.keywords)[1:-1] for t in (row.by.arrow, row.cell.text))
            names = f" && {latex.rule_name(str(row.by), notation)}" if row.by.shown else ""
            rows.append(tex.by_hand(f"  {arrow}\\ & {cell}" if arrow else f"  & {cell}") + names)
        return "\\begin{align*}\n" + " \\\\\n".join(rows) + "\n\\end{align*}"

    def solution(self, exercise: Exercise) -> str:
        fragment = _rendered(exercise, "latex", self._proofs)
        return fragment.partition("\n")[2]  # after the packages that it needs


def style_for(format: str, macros: str, formulas: bool = True) -> Style:
    """Where a teacher's macros load bussproofs, it draws the trees, since ebproof would clash."""
    if format == "latex":
        loads = re.search(r"(?m)^[^%\n]*\\(?:use|Require)[pP]ackage.*\bbussproofs\b", macros)
        return Latex("bussproofs" if loads else "ebproof", formulas)
    return Markdown(formulas) if format == "markdown" else Style()


def _in_latex(text: str) -> str:
    """pdflatex has no use for a joiner."""
    return tex.words(tidy(text))


def _rendered(exercise: Exercise, format: str, proofs: Proofs = "ebproof") -> str:
    options = Options(WIDTH, legend=True, notation=exercise._job.language.notation, proofs=proofs)
    return rendered(exercise._answer, format, options).unwrap().strip("\n")


def _start(exercise: Exercise) -> tuple[str, str, set[str]]:
    """The functions that it may call, its first configuration, and their keywords."""
    job = exercise._job
    shown = document(job.small.trace(job.start, fuel=0), Fit(), job.language.notation)
    assert isinstance(shown.body, Table)
    (row,) = shown.body.rows
    return shown.definitions, row.cell.text, shown.keywords
