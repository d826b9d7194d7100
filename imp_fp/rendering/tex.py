"""Text as LaTeX mathematics, in ASCII alone, so that any engine and preamble will do."""

from __future__ import annotations

import re
from collections.abc import Collection
from typing import Final
from unicodedata import name as character_name
from unicodedata import normalize

from imp_fp.rendering.document import MARK, UNMARK

_SYMBOLS: Final = {
    "⟨": r"\langle ", "⟩": r"\rangle ", "↦": r"{\mapsto}", "→": r"{\rightarrow}",
    "⇓": r"{\Downarrow}", "≠": r"{\neq}", "≤": r"{\leq}", "≥": r"{\geq}", "¬": r"\lnot ",
    "∧": r"{\land}", "∨": r"{\lor}", "‖": r"{\parallel}", "×": r"{\times}", "…": r"{\ldots}",
    "⟦": r"[\![", "⟧": r"]\!]", "⊢": r"{\vdash}", "∈": r"{\in}", "∉": r"{\notin}",
    "⊕": r"{\oplus}", "⋈": r"{\bowtie}", "⋮": r"{\vdots}", "{": r"\{", "}": r"\}", "%": r"\%",
    "&": r"\&", "#": r"\#", "$": r"\$", "\\": r"\backslash ", "^": r"\hat{}", "~": r"{\sim}",
    "⇒": r"{\Rightarrow}", "←": r"{\leftarrow}", "⋆": r"{\star}", "□": r"{[\mkern-2mu]}",
    "−": "{-}", "-->": r"{\longrightarrow}",
    "⟶": r"{\longrightarrow}", "⟹": r"{\Longrightarrow}", "↪": r"{\hookrightarrow}",
    "⇝": r"{\rightsquigarrow}", "↝": r"{\rightsquigarrow}", "↓": r"{\downarrow}",
    "⟼": r"{\longmapsto}", "∅": r"{\emptyset}", "·": r"{\cdot}", "÷": r"{\div}", "≔": "{:}{=}",
    "▷": r"{\triangleright}", "◁": r"{\triangleleft}", "◀": r"{\blacktriangleleft}",
    "▶": r"{\blacktriangleright}", "•": r"{\bullet}", "∘": r"{\circ}", "⊤": r"{\top}",
    "⊥": r"{\bot}", "∀": r"{\forall}", "∃": r"{\exists}", "⊗": r"{\otimes}", "⊙": r"{\odot}",
    "⊘": r"{\oslash}", "≶": r"{\lessgtr}", "≷": r"{\gtrless}", "⊨": r"{\models}",
    "⊣": r"{\dashv}", "∪": r"{\cup}", "∩": r"{\cap}", "⊆": r"{\subseteq}", "≡": r"{\equiv}",
    "⊑": r"{\sqsubseteq}", "↑": r"{\uparrow}", "⇑": r"{\Uparrow}", "ℓ": r"\ell ",
    "⇀": r"{\rightharpoonup}", "⊸": r"{\multimap}", "◇": r"{\diamond}", "∥": r"{\parallel}",
    "|->": r"{\mapsto}", "|-": r"{\vdash}",
    "!->": r"\texttt{!->}", "=[": r"\texttt{=[}", "]=>": r"\texttt{]=>}",
    "`": "", '"': r"\mbox{\texttt{\char34}}", "'": "{}'", MARK: r"\underline{", UNMARK: "}",
}  # fmt: skip
_ACCENTS: Final = {
    0x300: "`", 0x301: "'", 0x302: "^", 0x303: "~", 0x304: "=", 0x306: "u", 0x307: ".", 0x308: '"',
    0x30A: "r", 0x30B: "H", 0x30C: "v", 0x327: "c",
}  # fmt: skip
_LETTERS: Final = {
    "ß": r"\ss", "æ": r"\ae", "Æ": r"\AE", "œ": r"\oe", "Œ": r"\OE", "ø": r"\o", "Ø": r"\O",
    "ł": r"\l", "Ł": r"\L", "ı": r"\i", "_": r"\_",
}  # fmt: skip
_IN_WORDS: Final = {
    "\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", "<": "$<$",
    ">": "$>$", "|": "$|$", '"': "''", "`": r"\`{}", "[": "{[}", "]": "{]}", "“": "``", "”": "''",
    "„": ",,", "‘": "`", "’": "'", "–": r"\textendash{}", "—": r"\textemdash{}", "§": r"\S{}",
    "€": "EUR", "£": r"\pounds{}", "«": "``", "»": "''", "·": r"$\cdot$", "°": r"$^\circ$",
}  # fmt: skip
_CAPITALS: Final = "ΓΔΘΛΞΠΣΥΦΨΩ"
_VALUES: Final = {
    "true",
    "false",
    "abort",
    "zero",
    "and",
    "or",
    "not",
    "dom",
    "heap",
    "output",
    "fresh",
}
_CONSTRUCTORS: Final = {"succ", "pred", "iszero", "if", "seq", "assign", "apply", "unary", "binary"}
_TOKEN: Final = re.compile(
    r"(?P<arrow>[→⇒⟶⟹↪⇝↝]|-->)(?P<sub>[₀-₉]+|_\w)?(?P<sup>\*|[⁰¹²³⁴⁵⁶⁷⁸⁹]+)?"
    r"|!->|\|->|\|-(?= )|=\[|\]=>|λ(?=[^\s.λ]+\. )|(?P<word>[^\W\d][\w'′’]*)|[0-9]{1,12}|.",
    re.DOTALL,
)
_TAIL: Final = re.compile(r"(.+?)([₀-₉ₙᵢ]{0,9})(['′’]{0,9})")
_MAPS: Final = re.compile("[↦→]|!->")
"""A line never ends beside it."""
_LONGEST_WORD: Final = 8
"""What fits the narrowest column of a table."""


def math(text: str, keywords: Collection[str], breaks: bool = False) -> str:
    r"""Spaces are kept as they stand. With `breaks`, a line may end at one, or in a long word.

    >>> print(math("my_x % größe'", ()))
    $\textit{my\_x}\;\%\;\textit{gr\"{o}\ss{}e}'$
    """
    written, marked = [], False
    for token in _TOKEN.finditer(text):
        piece = token[0]
        marked = piece == MARK or (marked and piece != UNMARK)
        if token["word"]:
            called = text[token.end() : token.end() + 1] == "("
            piece = _word(piece, keywords, called, r"\allowbreak " if breaks else "")
        elif token["arrow"]:
            scripts = zip("_^", (token["sub"], token["sup"]), strict=True)
            piece = _SYMBOLS[token["arrow"]]
            piece += "".join(
                f"{mark}{{{normalize('NFKC', s).lstrip('_')}}}" for mark, s in scripts if s
            )
        elif piece.isspace():
            in_entry = _MAPS.search(text, max(token.start() - 3, 0), token.end() + 3)
            tied = in_entry and token.start() in (in_entry.start() - 1, in_entry.end())
            piece = r"\;\allowbreak " if breaks and not tied else r"\;"
        elif piece in (MARK, UNMARK) and breaks:
            piece = r"\begingroup\color{red}" if marked else r"\endgroup "
        elif piece in _SYMBOLS:
            piece = _SYMBOLS[piece]
        elif not piece.isascii():
            piece = rf"\textit{{{_letter(piece)}}}" if piece != "λ" else r"\lambda "
        elif piece in "+-*=<>:;,!|":
            piece = f"{{{piece}}}"
        elif breaks and (len(piece) >= 12 or (piece in "()" and text[token.start() - 1] != " ")):
            piece += r"\allowbreak "
        written.append(piece)
    return "$" + "".join(written) + "$" if written else ""


def prose(text: str) -> str:
    """A sentence, in which backquotes hold terms."""
    parts = re.split(r"(`[^`]*`|[^\w\s.,:;=-]|[^\x00-\x7f]|_)", text)
    return "".join(math(part, (), True) if i % 2 else part for i, part in enumerate(parts))


def words(text: str) -> str:
    r"""Plain text, in which no character is markup.

    >>> print(words("Week 5 & más: 100% → x_1"))
    Week 5 \& m\'{a}s: 100\% ${\rightarrow}$ x\_1
    """

    def shown(c: str) -> str:
        if c in _IN_WORDS or c in "&%$#_{}":
            return _IN_WORDS.get(c, "\\" + c)
        return (
            c
            if c.isascii()
            else " "
            if c.isspace()
            else math(c, ())
            if c in _SYMBOLS
            else _letter(c)
        )

    text = re.sub(r'(?<![^\s(])"', "“", text)
    return "".join(map(shown, text)).replace("--", "-{}-")


def by_hand(latex: str) -> str:
    r"""With TeX's own spacing, as a person would write it.

    >>> print(by_hand(math("⟨x := 1 + 2, {x ↦ 3}⟩", ())))
    $\langle x := 1 + 2, \{x \mapsto 3\}\rangle $
    """
    latex = re.sub(r"\\;\{(\\[A-Za-z]+|[-+*=<>])\}\\;", r" \1 ", latex)
    return latex.replace(r"\;{:}{=}\;", " := ").replace(r"{,}\;", ", ").replace(r"{;}\;", r";\ ")


def _word(word: str, keywords: Collection[str], called: bool, gap: str) -> str:
    if word in _VALUES or (called and word in _CONSTRUCTORS | {"while"}):
        return rf"\mathsf{{{word}}}"
    if word in keywords or (word.isupper() and word.lower() in keywords and word[1:]):
        return rf"\mathbf{{{word}}}"
    tail = _TAIL.fullmatch(word) if len(word) < 100 else None
    stem, subscript, primes = tail.groups() if tail else (word, "", "")
    if len(stem) == 1 and stem.isalpha() and (stem.isascii() or _greek(stem)):
        written = _greek(stem) or stem
    else:
        letters = [*map(_letter, stem)]
        step = 1 if any(letter.startswith("[U+") for letter in letters) else _LONGEST_WORD
        runs = ("".join(letters[i : i + step]) for i in range(0, len(letters), step))
        written = gap.join(rf"\textit{{{run}}}" for run in runs)
    subscript = f"_{{{normalize('NFKC', subscript)}}}" if subscript else ""
    return written + subscript + "'" * len(primes)


def _greek(c: str) -> str:
    """Its macro, if it is a Greek letter that TeX has one for."""
    if not ("α" <= c <= "ω" or c in _CAPITALS) or c in "ος":
        return ""
    name = character_name(c).split()[-1].lower().replace("lamda", "lambda")
    return f"\\{name.capitalize() if c in _CAPITALS else name} "


def _letter(c: str) -> str:
    """A character within a name. One that pdflatex has no font for shows as its code."""
    if c in _LETTERS:
        return _LETTERS[c] + "{}" * (c != "_")
    if c in "'′’":
        return r"\ensuremath{'}"
    if c.isascii():
        return c
    if macro := _greek(c):
        return rf"\ensuremath{{{macro}}}"
    if "₀" <= c <= "₉":
        return rf"\ensuremath{{_{normalize('NFKC', c)}}}"
    parts = normalize("NFD", c)
    if len(parts) == 2 and parts[0].isascii() and parts[0].isalpha() and ord(parts[1]) in _ACCENTS:
        return f"\\{_ACCENTS[ord(parts[1])]}{{{parts[0]}}}"
    return f"[U+{ord(c):04X}]"
