"""LaTeX, a fragment or a whole document, and the mathematics of Markdown."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Final
from unicodedata import normalize

from imp_fp.checking.forms import bussproofs, ebproof, fractions, mathpartir, proofsty, symbols
from imp_fp.checking.forms.macros import Expander, Group, Stream, source
from imp_fp.checking.forms.page import APART, Page
from imp_fp.checking.forms.picture import (
    ARROW, END_FORMULA, FORMULA, GAP, REFERENCE, Item, Line, Tree, assembled, problem,
)  # fmt: skip
from imp_fp.checking.forms.symbols import SYMBOLS
from imp_fp.core.numerals import LOWERED

_PACKAGES: Final = [p.COMMANDS for p in (fractions, bussproofs, ebproof, mathpartir, proofsty)]
_TREES: Final = frozenset(name for commands in _PACKAGES for name in commands)
_SCRIPT: Final = dict(zip("ABDT", "𝒜ℬ𝒟𝒯", strict=True))
_LABELLED: Final = {
    "\\xrightarrow": "→", "\\xlongrightarrow": "→", "\\xRightarrow": "⇒", "\\xLongrightarrow": "⇒",
    "\\xmapsto": "↦", "\\xlongequal": "=", "\\xtwoheadrightarrow": "↠",
}  # fmt: skip
_BINDS: Final = re.compile(r"[\w' ]{0,40}(?:\.|->|→)")


def is_latex(text: str) -> bool:
    r"""By its commands. `\x. x` is a λ, and `print $ e` no formula."""
    for word in re.finditer(r"\\[A-Za-z]{2,}", text):
        known = word[0] in SYMBOLS or word[0] in _TREES or word[0] in symbols.WORDS
        if word[0] in ("\\begin", "\\lambda", "\\langle", "\\newcommand") or (
            (known or word[0] in ("\\def", "\\left")) and not _BINDS.match(text, word.end())
        ):
            return True
    return "$$" in text or bool(
        re.search(r"(?<!print )\$[^\s$][^$\n]{0,500}\$|\\\[.*\\\]", text[:200_000])
    )


def blocks(text: str, macros: str) -> Iterator[list[Item]]:
    """The lines and trees of each display or paragraph."""
    expander, page = Expander(), Page(_read)
    expander.groups(macros)
    _read(_body(expander.groups(text)), page)
    page.finish_trees()
    page.end_block()
    block: list[Item] = []
    for row in page.rows:
        block += _with_labels(row) if any(isinstance(item, Tree) for item in row) else row
        if not row and block:
            yield block
            block = []


def _body(whole: Group) -> Group:
    marks = [
        i
        for i, part in enumerate(whole[1:])
        if isinstance(part, list) and source(part[:2]) == "document"
    ]
    starts = [i + 2 for i in marks if whole[i][0] == "\\begin"]
    ends = [i for i in marks if whole[i][0] == "\\end"]
    return whole[starts[0] if starts else 0 : ends[0] if ends else None]


def _with_labels(row: list[Item]) -> Iterator[Item]:
    """A row with a tree in it: what stands beside that is its name, its label or a sentence."""
    marks = str.maketrans(dict.fromkeys(FORMULA + END_FORMULA, " "))
    parts = [
        replace(i, text=i.text.translate(marks)).part(0) if isinstance(i, Line) else i for i in row
    ]
    kept: list[Item] = []
    for part, after in zip(parts, [*parts[1:], None], strict=True):
        if (
            isinstance(part, Line)
            and isinstance(after, Tree)
            and part.text[-1:] in (":", "=", "≡", "≜")
        ):
            after.name = name if REFERENCE.fullmatch(name := part.text.rstrip(":=≡≜ ")) else ""
            yield from [] if after.name else [part]
        else:
            kept.append(part)
    last = None
    for tree in assembled(kept):
        if tree.barred or any(tree is part for part in kept):
            yield (last := tree)
        elif last is not None and re.search("⟦|\\[\\[", tree.conclusion.text):
            last.labels.append(tree.conclusion)
        else:
            yield replace(tree.conclusion, inline=True)


def _read(group: Group, page: Page) -> None:
    rest = Stream(group)
    words = [part[0] if isinstance(part, tuple) else "" for part in group]
    if "\\over" in words:
        i = words.index("\\over")
        rest = Stream(
            [
                ("\\frac", _first_line(group)),
                group[:i],
                [p for p in group[i + 1 :] if p[:1] != ("\\over",)],
            ]
        )
    while rest:
        part = rest.next()
        if isinstance(part, list):
            _read(part, page)
            continue
        word, at = part
        if word.isalnum():
            page.write(word, at)
        elif word[0] == "\\":
            _command(word, at, rest, page)
        elif word.isspace():
            _space(word, rest, page)
        elif word in ("$$", "$"):
            _dollars(word, at, page)
        elif word in ("_", "^"):
            _script(word, at, rest, page)
        elif word in ("[", "]") and rest.peek() == "\\!" and rest.take("\\!"):
            page.write({"[": "⟦", "]": "⟧"}[word] if rest.take(word) else word, at)
        elif word == "'":
            page.attach(word, at)
        else:
            page.write({"&": GAP, "~": " "}.get(word, word), at)


def _first_line(group: Group) -> int:
    return next(part[1] for part in group if isinstance(part, tuple))


def _space(word: str, rest: Stream, page: Page) -> None:
    if word == "\n" and rest.starts_with("\n") and not (page.is_part or page.displays):
        page.end_row()
        page.in_formula = False  # a blank line ends a formula
        page.end_block()
    elif word in "\n\r" and not page.in_math:
        page.end_row()
    elif word != "\r":
        page.source_space()


def _dollars(word: str, at: int, page: Page) -> None:
    if word == "$":
        page.toggle_formula(at)
    elif page.in_formula:  # one formula ends, and the next starts
        page.toggle_formula(at)
        page.toggle_formula(at)
    elif not page.is_part:
        _display(page, -page.displays or 1)


def _display(page: Page, change: int) -> None:
    page.end_row()
    page.displays = max(page.displays + change, 0)
    if page.displays == max(change, 0) and not page.is_part and not page.in_formula:
        page.end_block()


def _script(mark: str, at: int, rest: Stream, page: Page) -> None:
    if not page.in_math:
        page.write(mark, at)
        return
    text = page.line(rest.argument(), at).text.replace("⋆", "*")
    if mark == "_" and text.isdecimal():
        page.attach(text.translate(LOWERED), at)
    elif re.fullmatch(r"[\w*+]+", text):
        page.attach(mark + text, at)
    else:
        page.attach(text if not text.strip("'") else f"⦃{text}⦄", at)


def _command(word: str, at: int, rest: Stream, page: Page) -> None:
    if word in SYMBOLS:
        page.write(SYMBOLS[word], at)
        if word[-1].isalpha() and (not SYMBOLS[word] or rest.is_only_space()):
            rest.skip_spaces()
    elif word in _TREES:
        any(word in commands and commands[word](page, rest, at) for commands in _PACKAGES)
    elif word in ("\\begin", "\\end"):
        _environment(word == "\\begin", source(rest.argument()).rstrip("*"), rest, page)
    elif word in (
        "\\\\",
        "\\cr",
        "\\newline",
        "\\par",
        "\\item",
        "\\tabularnewline",
        "\\intertext",
    ):
        _new_row(word, at, rest, page)
    elif word in ("\\[", "\\]"):
        _display(page, 1 if word == "\\[" else -1)
    elif word in ("\\(", "\\)"):
        page.toggle_formula(at)
    elif word in ("\\left", "\\right"):
        angle = {"<": "⟨", ">": "⟩", ".": ""}.get(rest.peek())
        if angle is not None and rest.argument():
            page.write(angle, at)
    elif word in _LABELLED or word in ("\\overset", "\\underset", "\\stackrel"):
        _labelled(word, at, rest, page)
    else:
        _with_arguments(word, at, rest, page)


def _with_arguments(word: str, at: int, rest: Stream, page: Page) -> None:
    if word in symbols.WORDS or word in symbols.TRANSPARENT or word in symbols.WRAPPERS:
        rest.take("*")
        for _ in range(symbols.WRAPPERS.get(word, 0)):
            rest.optional(), rest.argument()
        while word in symbols.WRAPPERS and rest.optional() is not None:
            pass
        inside = rest.argument()
        apart = APART * (word in symbols.WORDS and len(source(inside[:3])) > 1)
        page.write(apart, at)
        _read(inside, page)
        page.write(apart, at)
        if word in ("\\underbrace", "\\overbrace") and (rest.take("_") or rest.take("^")):
            rest.argument()
    elif word in symbols.SKIPPED or word in ("\\hspace", "\\tag"):
        rest.take("*")
        for _ in range(symbols.SKIPPED.get(word, 1)):
            while rest.optional() is not None:
                pass
            argument = rest.argument()
        if word == "\\hspace":
            page.write(
                " "
                if re.match(r"\s*(?:-|0?\.[0-4]|[0-3] ?(?:pt|mm|mu))", source(argument))
                else GAP,
                at,
            )
        elif word == "\\tag":
            page.write(GAP, at)
            page.write(f"({page.line(argument, at).text}) ", at)
    elif word in ("\\mathcal", "\\mathscr", "\\cal"):
        letters = page.line(rest.argument(), at).text
        page.write(_SCRIPT.get(letters, letters), at)
    elif word in symbols.ACCENTS:
        page.write(
            normalize("NFC", page.line(rest.argument(), at).text + chr(symbols.ACCENTS[word])), at
        )
    elif word in (
        "\\kern",
        "\\mkern",
        "\\hskip",
        "\\vskip",
        "\\hangindent",
        "\\lineskip",
        "\\lineskiplimit",
    ):
        rest.skip_length()
        page.write(GAP * (word == "\\hskip"), at)
    elif word == "\\not":
        page.write("≠" if rest.take("=") else "∉" if rest.take("\\in") else "¬", at)
    elif word == "\\iffalse":
        rest.skip_to("\\fi")
    else:
        page.write(problem(f"the macro `{word}` is not known; --macros gives a course's own"), at)


def _new_row(word: str, at: int, rest: Stream, page: Page) -> None:
    page.end_row()
    if word == "\\item" and not page.in_math:
        page.end_block()
    if word == "\\intertext":
        page.rows += [[replace(page.line(rest.argument(), at), inline=True)], []]
    elif word == "\\item" or (
        rest.starts_with("[")
        and re.fullmatch(r"-?[\d.]+ ?[a-z]{2}", rest.ahead(5).partition("]")[0][1:])
    ):
        rest.optional()


def _environment(begins: bool, name: str, rest: Stream, page: Page) -> None:
    if begins and name == "comment":
        while rest:
            rest.skip_to("\\end")
            if source(rest.argument()) == "comment":
                break
        return
    if (
        begins
        and (rest.starts_with("[") or name in symbols.ARGUMENTS)
        and name not in ("align", "gather", "equation", "split")
    ):
        rest.optional()
    for _ in range(symbols.ARGUMENTS.get(name, 0) * begins):
        rest.argument()
    if name == "prooftree":
        page.finish_trees()
        page.displays = max(page.displays + (1 if begins else -1), 0)
        if not begins and not page.in_math:
            page.end_block()
    elif name in symbols.DISPLAYS or name in ("tabular", "longtable"):
        _display(page, 1 if begins else -1)
    elif not page.in_math:
        page.end_block()


def _labelled(word: str, at: int, rest: Stream, page: Page) -> None:
    """An arrow with a label; or a judgement under the name of its derivation."""
    below = page.line((rest.optional() or []) if word in _LABELLED else [], at).text
    label = page.line(rest.argument(), at)
    base = Line(at, _LABELLED[word]) if word in _LABELLED else page.line(rest.argument(), at)
    if not re.fullmatch(r"(?:[=≡→⇒⇓⇝↠↦]|[-=]+>)\S*(?:⦃.*⦄)?", base.text):
        if ARROW.search(base.text) and (REFERENCE.fullmatch(label.text) or label.text == "⋮"):
            page.tree(Tree(base, [Tree(label, barred=False)]))
        else:
            page.write(base.text, at)
    elif label.text in ("def", "Δ", "△") and base.text == "=":
        page.write("≜", at)
    else:
        marks = [text for text in (label.text, below) if text]
        page.write(
            base.text
            + "".join(f"^{t}" if t in "*+" else f"_{t}" if t in "αβ" else f"⦃{t}⦄" for t in marks),
            at,
        )
        page.write(" ", at)
