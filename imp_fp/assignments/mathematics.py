"""The `$…$` in a teacher's text that is sure to compile, and that can only show a formula."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Final

from imp_fp.rendering import tex

_GREEK: Final = """
    alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa lambda mu nu xi pi
    rho varrho sigma varsigma tau upsilon phi varphi chi psi omega Gamma Delta Theta Lambda Xi Pi
    Sigma Upsilon Phi Psi Omega ell
"""
_SYMBOLS: Final = f"""{_GREEK}
    to gets mapsto longmapsto rightarrow leftarrow leftrightarrow Rightarrow Leftarrow
    Leftrightarrow longrightarrow longleftarrow Longrightarrow Longleftarrow Longleftrightarrow
    downarrow Downarrow uparrow Uparrow hookrightarrow rightsquigarrow leadsto twoheadrightarrow
    rightharpoonup nrightarrow implies iff
    langle rangle lbrace rbrace lbrack rbrack lfloor rfloor lceil rceil vert mid parallel
    le leq ge geq ne neq equiv approx sim simeq cong triangleq in notin ni subset subseteq supset
    supseteq sqsubseteq prec preceq succ succeq vdash dashv models vDash nvdash not
    neg lnot land lor wedge vee forall exists top bot emptyset varnothing infty cup cap sqcup sqcap
    setminus times cdot div pm ast star circ bullet oplus otimes triangleright Box square prime
    backslash colon dots ldots cdots quad qquad sum prod min max gcd log bmod
"""
_FONTS: Final = "mathit mathrm mathbf mathsf mathtt mathcal mathbb mathfrak"
_WITH_AN_ARGUMENT: Final = """
    mathbin mathrel operatorname overline underline bar hat tilde vec sqrt xrightarrow
"""
_WITH_TWO: Final = "frac dfrac tfrac binom overset underset stackrel"
_WITH_WORDS: Final = "text textit textrm textbf textsf texttt textsc mbox"
_BRACKETS: Final = {r"\llbracket": "⟦", r"\rrbracket": "⟧"}
"""They are of a package that the handout does not load."""


def _command(names: str) -> str:
    return rf"\\(?:{'|'.join(names.split())})(?![A-Za-z])"


_DOLLARS: Final = re.compile(r"(?<![\\$\d])\$((?:[^$\n]|\n(?! *\n)){1,500})\$(?![$\d])")
_TOKEN: Final = re.compile(
    rf"(?P<words>{_command(_WITH_WORDS)} *\{{(?:[A-Za-z0-9 .,:;=+*/()'!?-]|\\[ _{{}}])*\}})"
    rf"|(?P<font>{_command(_FONTS)})"
    rf"|(?P<one>{_command(_WITH_AN_ARGUMENT)})|(?P<two>{_command(_WITH_TWO)})"
    r"|(?P<letter>[A-Za-z0-9])|(?P<prime>'+(?!'| +\^))|(?P<structure>[_^{} ])"
    rf"|(?P<symbol>{_command(_SYMBOLS)}|\\[{{}}|,;:! _#%&]|(?!<[!/?])[-+*/=<>()\[\].,:;!?|~])"
    r"|(?P<foreign>\\[lr]{2}bracket(?![A-Za-z])|[^\x00-\x7f])|(?P<other>.)"
)
_SMALL: Final = re.compile(rf"[-+*]|{_command(_GREEK + 'ast star prime infty top bot')}")
"""The symbols that may be a script without braces."""
_GROUPS: Final = 10
"""The most that may be open at once."""
_PART: Final = re.compile(r"[of][lg]|tgg")
"""A command with its arguments."""
_SCRIPT: Final = re.compile(r"(?<=[_^])(?:[lwg]|fg)")
"""What may follow `_` or `^`. It is then spelled `A`."""
_MISSHAPEN: Final = re.compile(r"[oft]|[_^](?!A)|_A(?:'|\^A)*_|(?:\^A|'_A)(?:_A)?['^]|''")
"""An argument is missing, or one thing has two subscripts or two superscripts."""
_LETTERS: Final = {
    "words": "w",
    "font": "f",
    "one": "o",
    "two": "t",
    "letter": "l",
    "symbol": "s",
    "prime": "'",
}


def shown(text: str, words: Callable[[str], str], formula: Callable[[str], str]) -> str:
    r"""The text, with each formula and the words between them set in their own ways.

    >>> shown(r"$5 for $x_1$, not $\input{x}$", str.upper, "[{}]".format)
    '$5 FOR [$x_1$], NOT $\\INPUT{X}$'
    """
    parts, end, at = list[str](), 0, 0
    while found := _DOLLARS.search(text, at):
        inner = found[1].replace("\n", " ")
        is_padded = inner != inner.strip() and not (inner[0] == " " and "\\" in inner)
        at = found.start() + 1 if is_padded else found.end()
        if not is_padded and _is_harmless(inner):
            parts += words(text[end : found.start()]), formula(f"${inner}$")
            end = found.end()
    return "".join([*parts, words(text[end:])])


def in_latex(formula: str) -> str:
    """In ASCII, and without packages beyond the handout's."""

    def spelled(token: re.Match[str]) -> str:
        sign = _BRACKETS.get(token[0], token[0])
        return f"{{{tex.math(sign, ())[1:-1]}}}" if token["foreign"] else sign

    return _TOKEN.sub(spelled, formula)


def _is_harmless(formula: str) -> bool:
    """Each group is spelled with one letter for each of its parts."""
    groups = [""]
    for token in _TOKEN.finditer(formula):
        text, kind = token[0], token.lastgroup or ""
        if kind == "other" or len(groups) > _GROUPS:
            return False
        if text == "{":
            groups.append("")
        elif text == "}":
            if len(groups) == 1 or not _is_well_formed(groups.pop()):
                return False
            groups[-1] += "g"
        elif kind == "foreign" or _SMALL.fullmatch(text):
            groups[-1] += "l"
        else:
            groups[-1] += _LETTERS.get(kind, text.strip())
    return len(groups) == 1 and _is_well_formed(groups[0])


def _is_well_formed(group: str) -> bool:
    return not _MISSHAPEN.search(_PART.sub("g", _SCRIPT.sub("A", group)))
