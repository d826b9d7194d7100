"""LaTeX's commands that stand for a symbol, for space, or for nothing."""

from typing import Final
from unicodedata import lookup

from imp_fp.checking.forms.picture import GAP

_GREEK: Final = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma"
    " tau upsilon phi chi psi omega"
)

_ROWS: Final = {
    "⟨": "langle lang textlangle", "⟩": "rangle rang textrangle",
    "⟦": "llbracket lBrack textlbrackdbl", "⟧": "rrbracket rBrack textrbrackdbl",
    "{": "{ lbrace textbraceleft", "}": "} rbrace textbraceright", "[": "lbrack", "]": "rbrack",
    "(": "lparen", ")": "rparen",
    "→": "to rightarrow longrightarrow rarr textrightarrow shortrightarrow"
    " rightarrowtail hookrightarrow",
    "⇒": "Rightarrow Longrightarrow Rarr rArr implies", "⇓": "Downarrow downarrow Darr dArr darr",
    "⇝": "rightsquigarrow leadsto", "↠": "twoheadrightarrow", "↦": "mapsto longmapsto",
    "←": "leftarrow gets larr longleftarrow", ":=": "coloneqq coloneq colonequals Coloneqq",
    "≜": "triangleq defeq eqdef doteq", "≡": "equiv", "≤": "le leq leqslant leqq",
    "≥": "ge geq geqslant geqq", "≠": "ne neq", "<": "lt textless", ">": "gt textgreater",
    "¬": "neg lnot textlnot", "∧": "land wedge", "∨": "lor vee", "×": "times texttimes",
    "·": "cdot cdotp", "*": "ast textasteriskcentered", "⋆": "star", "÷": "div", "%": "% bmod mod",
    "‖": "parallel | Vert lVert rVert", "|": "mid vert textbar",
    "□": "Box square talloblong oblong", "⊓": "sqcap", "∅": "emptyset varnothing empty",
    "∈": "in isin", "∉": "notin", "⊢": "vdash", "⊤": "top", "⊥": "bot", "'": "prime",
    "~": "sim textasciitilde", ":": "colon vcentcolon",
    "…": "dots ldots cdots dotsc dotsb textellipsis", "⋮": "vdots", "\\": "backslash textbackslash",
    "&": "&", "#": "#", "$": "$", "_": "_ textunderscore", "•": "bullet", "ε": "varepsilon",
    "φ": "varphi", "θ": "vartheta", "ρ": "varrho", "σ": "varsigma", "⊕": "oplus", "⋈": "bowtie",
    "∞": "infty", "ß": "ss", "æ": "ae", "Æ": "AE", "œ": "oe", "Œ": "OE", "ø": "o", "Ø": "O",
    "ł": "l", "Ł": "L", "ı": "i",
    " ": ", ; : > space enspace thinspace medspace thickspace nobreakspace xspace",
    GAP: "quad qquad hfill and",
    "": (
        "! - / @ allowbreak displaystyle textstyle scriptstyle scriptscriptstyle limits"
        " nolimits big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr bigm middle nonumber"
        " notag relax noindent indent centering raggedright tiny scriptsize footnotesize small"
        " normalsize large Large LARGE huge Huge bf it tt sf rm sc em bfseries itshape"
        " ttfamily sffamily rmfamily scshape normalfont begingroup endgroup hline toprule"
        " midrule bottomrule maketitle newpage clearpage pagebreak bigskip medskip smallskip"
        " protect strut mathstrut qed qedhere checkmark blacksquare therefore negthinspace"
        " ignorespaces noLine alwaysNoLine singleLine doubleLine dashedLine dottedLine"
        " EnableBpAbbreviations tableofcontents sloppy arraybackslash"
    ),
}  # fmt: skip

SYMBOLS: Final = {f"\\{name}": symbol for symbol, names in _ROWS.items() for name in names.split()}
SYMBOLS.update({"\\ ": " ", "\\\n": " ", "~": " "})
for _name in _GREEK.split():
    _letter = _name.upper().replace("LAMBDA", "LAMDA")
    SYMBOLS[f"\\{_name}"] = lookup(f"GREEK SMALL LETTER {_letter}")
    SYMBOLS[f"\\{_name.capitalize()}"] = lookup(f"GREEK CAPITAL LETTER {_letter}")


def _commands(names: str) -> frozenset[str]:
    return frozenset(f"\\{name}" for name in names.split())


def _taking(arguments: int, names: str) -> dict[str, int]:
    return dict.fromkeys(_commands(names), arguments)


WORDS: Final = _commands(
    "mathbf mathsf mathtt mathrm textbf textsf texttt textrm textsc text textnormal textup"
    " operatorname mbox bold"
)
"""A word in one of these fonts is a word of its own, even where no space sets it apart."""
TRANSPARENT: Final = _commands(
    "mathit textit emph textsl mathnormal mathbb mathfrak boldsymbol bm pmb ensuremath"
    " mathrel mathbin mathop mathord mathopen mathclose mathpunct underline boxed fbox hbox"
    " smash mathclap mathllap mathrlap bar hat widehat tilde vec underbrace overbrace substack"
    " centerline shortstack lstinline mathstrut section subsection subsubsection paragraph"
    " subparagraph caption footnote title author date"
)
SKIPPED: Final = {
    **_taking(
        1,
        "label ref eqref cite color vspace phantom hphantom vphantom input include"
        " includegraphics usepackage documentclass pagestyle thispagestyle url cline write"
        " csname ebproofset",
    ),
    **_taking(2, "setlength setcounter addtolength rule"),
    **_taking(3, "newenvironment renewenvironment definecolor"),
}
"""Each with the number of arguments that go with it."""
WRAPPERS: Final = {
    **_taking(1, "textcolor colorbox scalebox raisebox adjustbox rotatebox parbox href"),
    **_taking(2, "resizebox multicolumn"),
    "\\makebox": 0,
}  # fmt: skip
"""The same, where a last argument holds text."""
ACCENTS: Final = {
    "\\`": 0x300, "\\'": 0x301, "\\^": 0x302, "\\~": 0x303, "\\=": 0x304, "\\u": 0x306,
    "\\.": 0x307, '\\"': 0x308, "\\r": 0x30A, "\\H": 0x30B, "\\v": 0x30C, "\\c": 0x327,
}  # fmt: skip
DISPLAYS: Final = frozenset([
    "align", "aligned", "alignat", "alignedat", "flalign", "eqnarray", "gather", "gathered",
    "split", "multline", "equation", "displaymath", "math", "mathpar", "array", "matrix", "pmatrix",
    "bmatrix", "cases", "prooftree", "IEEEeqnarray", "dmath",
])  # fmt: skip
ARGUMENTS: Final = {
    "alignat": 1, "alignedat": 1, "array": 1, "tabular": 1, "longtable": 1, "minipage": 1,
    "adjustbox": 1, "IEEEeqnarray": 1, "multicols": 1,
    "tabularx": 2,
}  # fmt: skip
