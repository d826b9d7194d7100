"""LaTeX: trees for the package ebproof or bussproofs, and traces as tables."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain
from typing import Final

from imp_fp.core.notation import Notation
from imp_fp.rendering.document import (
    NO_STEP,
    CannotRender,
    Document,
    Fit,
    Forest,
    Network,
    Options,
    Row,
    Sheet,
    Table,
    Tree,
)
from imp_fp.rendering.limits import limited, too_large
from imp_fp.rendering.tex import math, prose

MAX_CROPPED: Final = 1000
"""The lines of a cropped page. TeX cannot make a taller one."""

PACKAGES: Final = "amsmath,{proofs},adjustbox,array,longtable,xcolor"
"""Those of a whole document. A fragment of an earlier version, if pasted in, needs longtable."""
_TREES: Final = "amsmath,{proofs},adjustbox"
_TABLES: Final = "amsmath,array,xcolor"
_PREAMBLE: Final = rf"""\documentclass{{article}}
\usepackage[a4paper,margin=18mm]{{geometry}}
\usepackage{{{PACKAGES}}}
\pagestyle{{empty}}
\setlength{{\parindent}}{{0pt}}
\begin{{document}}
"""
_CROPPED: Final = r"""\documentclass[border=3pt,varwidth=400cm]{standalone}
\usepackage{amsmath,{proofs},adjustbox,array,xcolor}
\begin{document}
"""
_OF_AMSSYMB: Final = re.compile(r"\\(?:rightsquigarrow|blacktriangle|lessgtr|gtrless|multimap)")
_INFERENCES: Final = ("Unary", "Binary", "Trinary", "Quaternary", "Quinary")
"""Those of bussproofs, by their number of premises."""


def fit(kind: str, options: Options) -> Fit:
    width = options.page_width or (120 if kind == "derivation" else 70)
    return Fit(width, marks=True, contexts=options.contexts)


def write(document: Document, options: Options) -> Iterator[str]:
    body, page = document.body, _Page(document, options)
    packages = _TABLES if isinstance(body, Table) else _TREES
    whole = _CROPPED if options.crop else _PREAMBLE
    start = whole if options.standalone else f"% needs \\usepackage{{{packages}}}\n"
    text = "".join(limited(page.chunks()))
    if options.crop and text.count("\n") > MAX_CROPPED:
        raise too_large(f"{MAX_CROPPED:,} lines for a cropped page")
    start = start.replace("amsmath", "amsmath,amssymb") if _OF_AMSSYMB.search(text) else start
    yield start.replace("{proofs}", options.proofs) + text
    yield "\\end{document}\n" if options.standalone else ""


def rule_name(name: str, notation: Notation) -> str:
    """A subscript and a superscript that follow each other stand one above the other."""
    text, open_ = "", ""
    for part, script in notation.typeset(name):
        if open_ and (not script or script in open_):
            text, open_ = text + "$", ""
        if script:
            text, open_ = (
                text + "${}" * (not open_) + f"{script}{{\\text{{{prose(part)}}}}}",
                open_ + script,
            )
        else:
            text += prose(part).replace("$[$", "{[}").replace("$]$", "{]}")
    return f"\\textsf{{\\footnotesize {text}{'$' * bool(open_)}}}"


@dataclass(frozen=True)
class _Page:
    document: Document
    options: Options

    def chunks(self) -> Iterator[str]:
        yield from self._lines(self.document.definitions.splitlines())
        match self.document.body:
            case Forest() as forest:
                yield from self._forest(forest)
            case Sheet() as sheet:
                yield from self._sheet(sheet)
            case Table() as table:
                yield from self._table(table)
            case Network() as network:
                yield from self._network(network)
        yield from self._lines([f"{name} = {text}" for name, text in self.document.legend], "where")

    def _math(self, text: str, breaks: bool = False) -> str:
        return math(text, self.document.keywords, breaks)

    def _lines(self, lines: list[str], lead: str = "") -> Iterator[str]:
        if lines:
            columns = (
                self.options.page_width if self.options.crop else None
            )  # else a page bounds it
            yield f"\\par\\begin{{minipage}}{{{columns * 0.45:.0f}em}}\n" if columns else ""
            yield f"\\begin{{flushleft}}\n{lead}\\par\n" if lead else "\\begin{flushleft}\n"
            yield from (f"\\hangindent=3em\\quad {self._math(line, True)}\\par\n" for line in lines)
            yield "\\end{flushleft}\n" + "\\end{minipage}\\par\n" * bool(columns)

    def _ebproof(self, tree: Tree) -> Iterator[str]:
        """It recurses, since a split tree is low."""
        conclusion = self._math(tree.conclusion)[1:-1]
        if not tree.rule:
            yield f"  \\hypo{{{conclusion}}}\n"
            return
        for premise in tree.above:
            yield from self._ebproof(premise)
        arity = len(tree.above) if len(tree.above) < 10 else f"{{{len(tree.above)}}}"
        yield f"  \\infer{arity}[{self._name(tree.rule)}]{{{conclusion}}}\n"

    def _bussproofs(self, tree: Tree) -> Iterator[str]:
        if not tree.rule:
            yield f"  \\AxiomC{{{self._math(tree.conclusion)}}}\n"
            return
        above = tree.above or [Tree("")]
        if len(above) > len(_INFERENCES):
            raise CannotRender(
                f"bussproofs draws at most {len(_INFERENCES)} premises, "
                f"and the rule {tree.rule} has {len(above)} here: use ebproof"
            )
        for premise in above:
            yield from self._bussproofs(premise)
        yield f"  \\RightLabel{{{self._name(tree.rule)}}}\n"
        yield f"  \\{_INFERENCES[len(above) - 1]}InfC{{{self._math(tree.conclusion)}}}\n"

    def _name(self, name: str) -> str:
        return rule_name(name, self.options.notation)

    def _boxed(self, tree: Tree, before: str = "") -> str:
        if self.options.proofs == "bussproofs":
            proof = "%\n" + "".join(self._bussproofs(tree)) + r"\DisplayProof"
        else:
            proof = "\\begin{prooftree}\n" + "".join(self._ebproof(tree)) + r"\end{prooftree}"
        return rf"\adjustbox{{max width=\linewidth}}{{{before}{proof}}}"

    def _forest(self, forest: Forest) -> Iterator[str]:
        if not forest.trees:
            yield f"\\begin{{center}}\n{NO_STEP}\n\\end{{center}}\n"
        for caption, tree in forest.trees:
            name = caption if caption.startswith("Step") else math(caption, ())
            yield "\\begin{center}\n"
            yield self._boxed(tree, f"{name}:\\quad" if name else "")
            yield "\n\\end{center}\n"

    def _sheet(self, sheet: Sheet) -> Iterator[str]:
        yield "\\begin{minipage}{17cm}\n" * self.options.crop
        yield f"\\begin{{center}}\n\\textbf{{{prose(sheet.title)}}}\\par\n"
        yield f"{prose(sheet.settings)}\\par\n"
        lines = "".join(f"{self._alternatives(line)}\\par\n" for line in sheet.grammar.splitlines())
        yield lines and f"\\medskip {lines}"
        yield "\\bigskip\\lineskiplimit=3ex \\lineskip=3ex\n"
        for rule in sheet.rules:
            yield self._boxed(rule) + "\\hskip 2.5em plus 1fil\n"
        yield "\\end{center}\n" + "\\end{minipage}\n" * self.options.crop

    def _alternatives(self, line: str) -> str:
        """A line of its own breaks only between them."""
        if "\n" not in getattr(self.document.body, "grammar", ""):
            return self._math(line, True)
        return " $|$ ".join(f"\\mbox{{{self._math(form)}}}" for form in line.split(" | "))

    def _table(self, table: Table) -> Iterator[str]:
        heading = ["& configuration & redex & context \\\\ \\hline"] * self.options.contexts
        rows = chain(heading, (" & ".join(self._cells(row)) for row in table.rows))
        if self.options.crop:
            yield f"\\begin{{tabular}}{{@{{}}r@{{\\ }}ll{'l' * self.options.contexts}@{{}}}}\n"
            yield from (row + (" \\\\" * (row not in heading)) + "\n" for row in rows)
            yield "\\end{tabular}\n"
        else:
            # Each row is a table of its own, so a column, a page or a slide may end after any row.
            yield f"\\begin{{flushleft}}\n\\newcolumntype{{Z}}{{{self._columns()}}}\n"
            yield "\\boxmaxdepth=0pt % so that beamer sees how tall a row is\n"
            yield from (f"\\begin{{tabular}}[b]{{Z}} {row} \\end{{tabular}}\\par\n" for row in rows)
            yield "\\end{flushleft}\n"
        if table.ending is not None and table.ending.reason:
            yield f"\\begin{{flushleft}}\n{prose(str(table.ending))}\n\\end{{flushleft}}\n"

    def _columns(self) -> str:
        """The arrow has 2em, the last columns have shares of the line, and the term the rest."""
        shares = (0.17, 0.27) if self.options.contexts else (0.27,)
        rest = rf"\dimexpr{0.99 - sum(shares):.2f}\linewidth-{2.5 + len(shares)}em"
        widths = [rest, *(rf"{share}\linewidth" for share in shares)]
        columns = (rf">{{\raggedright\arraybackslash}}p{{{width}}}" for width in widths)
        return r"@{}>{\raggedleft}p{2em}@{\enspace}" + r"@{\quad}".join(columns) + "@{}"

    def _network(self, network: Network) -> Iterator[str]:
        """Each configuration has a number, and lists its successors'."""
        steps: list[list[str]] = [[] for _ in range(network.size)]
        for arc in network.arcs:
            steps[arc.source].append(f"{self._math(arc.by.arrow)}~({arc.target + 1})")
        yield "\\begin{flushleft}\n"
        for i, onward in enumerate(steps):
            end = network.ends.get(i)
            after = " ".join(onward) or self._name(end.word if end else "not explored")
            config = self._math(network.cell(i).text, True)
            yield f"\\hangindent=3em ({i + 1})~{config}\\quad {after}\\par\n"
        yield "\\end{flushleft}\n"

    def _cells(self, row: Row) -> list[str]:
        cells = [self._math(row.by.arrow), self._math(row.cell.text, True)]
        if self.options.contexts:
            return [*cells, self._math(row.redex, True), self._math(row.context, True)]
        rules = row.by.shown
        return [
            *cells,
            self._name(", ".join(rules if len(rules) < 20 else (*rules[:9], "…", *rules[-9:]))),
        ]
