"""LaTeX's commands that stand for a symbol, for space, or for their argument."""

from typing import Final
from unicodedata import lookup

from imp_fp.checking.page.rows import Layout, Symbol

_GREEK: Final = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma"
    " tau upsilon phi chi psi omega"
)

_SHOWN_AS: Final[dict[Symbol, str]] = {
    "⟨": "langle lang textlangle lAngle llangle", "⟩": "rangle rang textrangle rAngle rrangle",
    "⟦": "llbracket lBrack textlbrackdbl ldbrack", "⟧": "rrbracket rBrack textrbrackdbl rdbrack",
    "{": "{ lbrace textbraceleft", "}": "} rbrace textbraceright", "[": "lbrack", "]": "rbrack",
    "(": "lparen", ")": "rparen",
    "→": "to rightarrow longrightarrow rarr textrightarrow shortrightarrow rightarrowtail"
    " hookrightarrow rightarrowtriangle rightharpoonup",
    "⇒": "Rightarrow Longrightarrow Rarr rArr implies", "⇓": "Downarrow downarrow Darr dArr darr",
    "⇝": "rightsquigarrow leadsto", "↠": "twoheadrightarrow", "↦": "mapsto longmapsto",
    "↛": "nrightarrow nRightarrow", "←": "leftarrow gets larr longleftarrow textleftarrow",
    "⇔": "iff Leftrightarrow Longleftrightarrow leftrightarrow", "⇐": "Leftarrow impliedby",
    ":=": "coloneqq coloneq colonequals", "::=": "Coloneqq coloncolonequals",
    "≜": "triangleq defeq eqdef doteq", "≡": "equiv", "≤": "le leq leqslant leqq",
    "≥": "ge geq geqslant geqq", "≠": "ne neq", "<": "lt textless", ">": "gt textgreater",
    "¬": "neg lnot textlnot", "∧": "land wedge", "∨": "lor vee", "×": "times texttimes",
    "·": "cdot cdotp sdot", "*": "ast textasteriskcentered", "⋆": "star", "÷": "div",
    "%": "% bmod mod", "‖": "parallel | Vert lVert rVert", "|": "mid vert textbar lvert rvert",
    "□": "Box square talloblong oblong", "⊓": "sqcap", "∅": "emptyset varnothing empty",
    "∈": "in isin", "∉": "notin", "⊢": "vdash", "⊨": "models vDash", "⊤": "top", "⊥": "bot perp",
    "'": "prime", "~": "sim textasciitilde", ":": "colon vcentcolon", ";": "fatsemi",
    "…": "dots ldots cdots dotsc dotsb textellipsis", "⋮": "vdots ddots",
    "\\": "backslash textbackslash setminus", "&": "& And", "#": "#", "$": "$",
    "_": "_ textunderscore", "•": "bullet textbullet", "ε": "varepsilon", "φ": "varphi",
    "θ": "vartheta", "ρ": "varrho", "σ": "varsigma", "⊕": "oplus", "⋈": "bowtie", "∞": "infty",
    "∀": "forall", "∃": "exists", "∘": "circ", "∪": "cup", "∩": "cap", "⊆": "subseteq subset",
    "≈": "approx cong simeq", "†": "dagger", "‡": "ddagger", "△": "triangle", "dom": "dom",
    "▷": "triangleright rhd", "◁": "triangleleft lhd", "◀": "blacktriangleleft", "⊗": "otimes",
    "▶": "blacktriangleright", "⊙": "odot", "⊘": "oslash", "≶": "lessgtr", "≷": "gtrless",
    "⊣": "dashv", "⊑": "sqsubseteq", "↑": "uparrow", "⇑": "Uparrow", "ℓ": "ell", "◇": "diamond",
    "⊸": "multimap",
    "ß": "ss", "æ": "ae", "Æ": "AE", "œ": "oe", "Œ": "OE", "ø": "o", "Ø": "O", "ł": "l", "Ł": "L",
    "ı": "i", "LaTeX": "LaTeX TeX",
    Layout.THIN: ", ; : > space enspace thinspace medspace thickspace nobreakspace xspace",
    Layout.GAP: "quad qquad hfill hfil and",
    Layout.ROW: "cr newline tabularnewline linebreak",
    Layout.BLOCK: "par newpage clearpage pagebreak bigskip medskip smallskip",
    "": (
        "! - / @ * allowbreak displaystyle textstyle scriptstyle scriptscriptstyle limits nolimits"
        " nonumber notag relax noindent indent centering raggedright raggedleft tiny scriptsize"
        " footnotesize small normalsize large Large LARGE huge Huge bf it tt sf rm sc sl em"
        " bfseries itshape ttfamily sffamily rmfamily scshape normalfont hline toprule midrule"
        " bottomrule maketitle protect strut mathstrut qed qedhere checkmark blacksquare therefore"
        " negthinspace negmedspace negthickspace ignorespaces tableofcontents sloppy long today"
        " arraybackslash makeatletter makeatother allowdisplaybreaks displaybreak unskip"
        " dashedLine dottedLine solidLine fCenter rootAtTop rootAtBottom"
        " alwaysRootAtTop alwaysRootAtBottom"
        " bottomAlignProof centerAlignProof EnableBpAbbreviations nobreak noexpand protected"
    ),
}  # fmt: skip


def _each(names: str, value: str) -> dict[str, str]:
    return {f"\\{name}": value for name in names.split()}


SYMBOLS: Final[dict[str, Symbol]] = {
    **{f"\\{name}": symbol for symbol, names in _SHOWN_AS.items() for name in names.split()},
    **dict.fromkeys(("\\ ", "\\\n", "~"), Layout.THIN),
}
for _name in _GREEK.split():
    _letter = _name.upper().replace("LAMBDA", "LAMDA")
    SYMBOLS[f"\\{_name}"] = SYMBOLS[f"\\up{_name}"] = lookup(f"GREEK SMALL LETTER {_letter}")
    SYMBOLS[f"\\{_name.capitalize()}"] = lookup(f"GREEK CAPITAL LETTER {_letter}")

DROPS: Final = {
    **_each(
        "mathit mathnormal mathbb mathfrak boldsymbol bm pmb mathrel mathbin mathop mathord"
        " mathopen mathclose mathpunct mathinner underline uline boxed fbox mathclap mathllap"
        " mathrlap bar hat widehat tilde widetilde vec substack centerline shoveleft shoveright"
        " lefteqn title author date vcenter hl",
        "",
    ),
    **_each("smash shortstack caption makebox framebox", "[["),
    **_each(
        "label ref eqref cite color vspace phantom hphantom vphantom includegraphics cline"
        " documentclass pagestyle thispagestyle url ebproofset set mprset lstset geometry"
        " htmlClass htmlId htmlStyle"
        " noalign hypersetup insertBetweenHyps usetikzlibrary rewrite write",
        "*[{",
    ),
    **_each("textcolor colorbox scalebox adjustbox rotatebox parbox href mathcolor", "[{["),
    **_each("raisebox", "{[["),
    **_each("setlength addtolength setcounter rule resizebox multicolumn delims", "*[{{"),
    **_each("newcolumntype", "{[{"),
    **_each("newtheorem", "*{[{["),
    **_each("definecolor", "{{{"),
}
"""The first arguments of each, which show nothing: `*` a star, `[` an optional one, `{` a group."""

STRIKES: Final = frozenset(_each("cancel xcancel bcancel sout xout textst", ""))
KEYWORD_FONTS: Final = frozenset(_each("mathbf mathsf mathtt mathrm operatorname bold mathsc", ""))
"""A word in one of these is a word of its own, even where no space sets it apart."""
TEXT_FONTS: Final = frozenset(
    _each(
        "text textrm textnormal textup textbf textsf texttt textsc mbox hbox textit emph textsl", ""
    )
)
SIZES: Final = frozenset(
    {"\\left", "\\right", "\\middle"}
    | {f"\\{size}{side}" for size in ("big", "Big", "bigg", "Bigg") for side in ("", *"lrm")}
)
LABELLED_ARROWS: Final = {
    **_each("xrightarrow xlongrightarrow xhookrightarrow xrightsquigarrow", "→"),
    **_each("xRightarrow xLongrightarrow", "⇒"),
    **_each("xmapsto", "↦"),
    **_each("xlongequal", "="),
    **_each("xtwoheadrightarrow", "↠"),
}
ACCENTS: Final = {
    "\\`": 0x300, "\\'": 0x301, "\\^": 0x302, "\\~": 0x303, "\\=": 0x304, "\\u": 0x306,
    "\\.": 0x307, '\\"': 0x308, "\\r": 0x30A, "\\H": 0x30B, "\\v": 0x30C, "\\c": 0x327,
}  # fmt: skip

DISPLAYS: Final = frozenset([
    "align", "aligned", "alignat", "alignedat", "flalign", "eqnarray", "gather", "gathered",
    "split", "multline", "multlined", "equation", "displaymath", "math", "mathpar", "array",
    "matrix", "pmatrix", "bmatrix", "cases", "dcases", "IEEEeqnarray", "dmath", "subarray",
])  # fmt: skip
ENVIRONMENT_DROPS: Final = {
    **dict.fromkeys(("alignat", "alignedat", "array", "tabular", "longtable", "subarray"), "[{"),
    **dict.fromkeys(("minipage", "adjustbox", "IEEEeqnarray", "multicols"), "[{"),
    **dict.fromkeys(("aligned", "gathered", "multlined", "prooftree", "frame", "mathpar"), "("),
    **dict.fromkeys(("figure", "table", "enumerate", "itemize"), "["),
    "tabularx": "{{",
}
"""The same for environments. `(` is an optional argument that follows at once."""
VERBATIM: Final = frozenset({"verbatim", "Verbatim", "lstlisting", "minted"})
