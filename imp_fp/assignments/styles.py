"""The parts of a handout in plain text, Markdown and LaTeX. A teacher's words are never markup."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Callable, Collection
from typing import Final

from imp_fp.assignments import mathematics
from imp_fp.assignments.questions.question import Display, Drawn, Formulas, Schemas
from imp_fp.core.derivation import Derivation
from imp_fp.core.sheets import Schema, with_bar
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

    def question(self, asked: str, shown: Display | None) -> str:
        return self.words(asked) + ("" if shown is None else f"\n\n{self._shown(shown, '    ')}")

    def example(self, caption: str, shown: Display) -> str:
        if isinstance(shown, Drawn) and isinstance(shown.thing, Derivation):
            shown = Formulas([_rendered(shown, "outline")])
        return self.question(caption, shown)

    def solution(self, shown: Display) -> str:
        return self._shown(shown, "")

    def _shown(self, shown: Display, indent: str) -> str:
        match shown:
            case str():
                return self.words(shown)
            case Formulas(texts):
                return self._display("\n\n".join(texts), indent)
            case Schemas(rules):
                return self._display("\n\n".join(map(with_bar, rules)), indent)
            case Drawn(thing, is_in_full=is_in_full):
                is_a_tree = is_in_full and isinstance(thing, Derivation)
                return self._display(_rendered(shown, "outline" if is_a_tree else "text"), indent)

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

    def question(self, asked: str, shown: Display | None) -> str:
        if shown is None:
            return self.words(asked)
        return "\n".join(
            [r"\begin{samepage}", self.words(asked), self.solution(shown) + r"\end{samepage}"]
        )

    def example(self, caption: str, shown: Display) -> str:
        example = self._by_hand(shown) if isinstance(shown, Drawn) else self.solution(shown)
        return f"{self.words(caption)}\n{example}"

    def _by_hand(self, drawn: Drawn) -> str:
        """Students copy an example's source, so it is written as a person would write it."""
        notation = drawn.notation
        shown = document(drawn.thing, Fit(), notation)
        if not isinstance(shown.body, Table):
            return tex.by_hand(self.solution(drawn))
        rows = []
        for row in shown.body.rows:
            arrow, cell = (tex.math(t, shown.keywords)[1:-1] for t in (row.by.arrow, row.cell.text))
            names = f" && {latex.rule_name(str(row.by), notation)}" if row.by.shown else ""
            rows.append(tex.by_hand(f"  {arrow}\\ & {cell}" if arrow else f"  & {cell}") + names)
        return "\\begin{align*}\n" + " \\\\\n".join(rows) + "\n\\end{align*}"

    def solution(self, shown: Display) -> str:
        match shown:
            case str():
                return self.words(shown)
            case Formulas(texts, keywords):
                lines = (
                    _formula(line, keywords) for text in texts for line in text.splitlines() if line
                )
                return "\n".join(
                    [r"\begin{quote}\raggedright", "\\par\n".join(lines), r"\end{quote}"]
                )
            case Schemas(rules):
                return "\n".join(_fraction(rule, shown) for rule in rules)
            case Drawn():
                fragment = _rendered(shown, "latex", self._proofs)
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


def _formula(text: str, keywords: Collection[str]) -> str:
    """Students copy a short one from the source. A long one must be able to break."""
    return tex.math(text, keywords, True) if text[80:] else tex.by_hand(tex.math(text, keywords))


def _fraction(rule: Schema, among: Schemas) -> str:
    """Premises that are too wide for the page stand one above the other."""
    below, *above = (
        tex.by_hand(tex.math(t, among.keywords))[1:-1] for t in (rule.conclusion, *rule.premises)
    )
    premises = " \\qquad\n    ".join(above)
    if sum(len(premise) + 4 for premise in rule.premises) > WIDTH:
        premises = "\\begin{array}{c}" + " \\\\\n    ".join(above) + "\\end{array}"
    name = latex.rule_name(rule.name, among.notation)
    return f"\\[ \\frac{{{premises}}}\n  {{{below}}} \\quad \\text{{[{name}]}} \\]"


def _rendered(drawn: Drawn, format: str, proofs: Proofs = "ebproof") -> str:
    options = Options(WIDTH, legend=True, notation=drawn.notation, proofs=proofs)
    return rendered(drawn.thing, format, options).unwrap().strip("\n")
