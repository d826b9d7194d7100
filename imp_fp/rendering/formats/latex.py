"""LaTeX: trees for the package ebproof, and traces as a longtable."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from typing import Final

from imp_fp.rendering.document import Document, Fit, Forest, Options, Sheet, Table, Tree
from imp_fp.rendering.tex import math, prose

_TREES: Final = "amsmath,ebproof,adjustbox"
_TABLES: Final = "amsmath,array,longtable,xcolor"
_PREAMBLE: Final = r"""\documentclass{article}
\usepackage[a4paper,margin=18mm]{geometry}
\usepackage{amsmath,ebproof,adjustbox,array,longtable,xcolor}
\pagestyle{empty}
\setlength{\parindent}{0pt}
\begin{document}
"""


def fit(kind: str, options: Options) -> Fit:
    return Fit(120 if kind == "derivation" else 70, marks=True, contexts=options.contexts)


def write(document: Document, options: Options) -> Iterator[str]:
    body, keywords = document.body, document.keywords
    packages = _TABLES if isinstance(body, Table) else _TREES
    yield _PREAMBLE if options.standalone else f"% needs \\usepackage{{{packages}}}\n"
    yield from _lines(document.definitions.splitlines(), keywords)
    if isinstance(body, Forest):
        yield from _forest(body, keywords)
    elif isinstance(body, Sheet):
        yield from _sheet(body, keywords)
    elif isinstance(body, Table):
        yield from _table(body, keywords, options.contexts)
    yield from _lines([f"{name} = {text}" for name, text in document.legend], keywords, "where")
    yield "\\end{document}\n" if options.standalone else ""


def _lines(lines: list[str], keywords: Collection[str], lead: str = "") -> Iterator[str]:
    if lines:
        yield f"\\begin{{flushleft}}\n{lead}\\par\n" if lead else "\\begin{flushleft}\n"
        yield from (f"\\hangindent=3em\\quad {math(line, keywords, True)}\\par\n" for line in lines)
        yield "\\end{flushleft}\n"


def _proof(tree: Tree, keywords: Collection[str]) -> Iterator[str]:
    """It recurses, since a split tree is low."""
    conclusion = math(tree.conclusion, keywords)[1:-1]
    if not tree.rule:
        yield f"  \\hypo{{{conclusion}}}\n"
        return
    for premise in tree.above:
        yield from _proof(premise, keywords)
    yield f"  \\infer{len(tree.above)}[{_rule_name(tree.rule)}]{{{conclusion}}}\n"


def _rule_name(name: str) -> str:
    return f"\\textsf{{\\footnotesize {prose(name)}}}"


def _boxed(tree: Tree, keywords: Collection[str], before: str = "") -> str:
    proof = "".join(_proof(tree, keywords))
    box = r"\adjustbox{max width=\linewidth}"
    return f"{box}{{{before}\\begin{{prooftree}}\n{proof}\\end{{prooftree}}}}"


def _forest(forest: Forest, keywords: Collection[str]) -> Iterator[str]:
    for caption, tree in forest.trees:
        name = caption if caption.startswith("Step") else math(caption, ())
        yield "\\begin{center}\n"
        yield _boxed(tree, keywords, f"{name}:\\quad" if name else "")
        yield "\n\\end{center}\n"


def _sheet(sheet: Sheet, keywords: Collection[str]) -> Iterator[str]:
    yield f"\\begin{{center}}\n\\textbf{{{prose(sheet.title)}}}\\par\n"
    yield f"{prose(sheet.settings)}\\par\n\\bigskip\\lineskiplimit=3ex \\lineskip=3ex\n"
    for rule in sheet.rules:
        yield _boxed(rule, keywords) + "\\hskip 2.5em plus 1fil\n"
    yield "\\end{center}\n"


def _table(table: Table, keywords: Collection[str], contexts: bool) -> Iterator[str]:
    shares = (0.42, 0.18, 0.26) if contexts else (0.66, 0.24)
    columns = "".join(
        rf">{{\raggedright\arraybackslash}}p{{{share}\linewidth}}" for share in shares
    )
    yield f"\\begin{{longtable}}{{@{{}}r@{{\\ }}{columns}@{{}}}}\n"
    if contexts:
        yield "& configuration & redex & context \\\\\n\\hline\n"
    for row in table.rows:
        cells = [r"$\rightarrow$" if row.rules else "", math(row.cell.text, keywords, True)]
        if contexts:
            cells += [math(row.redex, keywords, True), math(row.context, keywords, True)]
        else:
            rules = row.rules if len(row.rules) < 20 else (*row.rules[:9], "…", *row.rules[-9:])
            cells.append(_rule_name(", ".join(rules)))
        yield " & ".join(cells) + " \\\\\n"
    yield "\\end{longtable}\n"
    if table.ending is not None and table.ending.reason:
        yield f"\\begin{{flushleft}}\n{prose(str(table.ending))}\n\\end{{flushleft}}\n"
