"""What LaTeX's commands show."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Final
from unicodedata import normalize

from imp_fp.checking.page import struck
from imp_fp.checking.page.rows import (
    COLUMN, TREE, Layout, Row, Stream, Symbol, TooMuch, joined, problem, unmarked,
)  # fmt: skip
from imp_fp.checking.page.tex import symbols
from imp_fp.checking.page.tex.macros import Macros
from imp_fp.checking.page.tex.source import (
    COMMENT, END, MAX_DEPTH, PARAGRAPH, Source, Token, spelled,
)  # fmt: skip
from imp_fp.checking.page.tex.symbols import SYMBOLS
from imp_fp.checking.page.tex.trees import ProofTrees
from imp_fp.core.numerals import LOWERED

_PLAIN_LINE: Final = re.compile(r"(?! *[{}%])[^\\$&\n]*(?:[⟨↦─→]|[-=]>|---)[^\\$&\n]*(?:\n|\Z)")
"""A line of plain text in a LaTeX file, whose braces are meant to be seen."""
_BINDS: Final = re.compile(r"[\w' ]{0,40}(?:\.|->|→)")
_LENGTH: Final = re.compile(r"[-=. ]|\d+(?:[a-z]{2,4})?|plus|minus|e[mx]|pt|[cm]m|mu")
_NARROW: Final = re.compile(r"-|0?\.[0-4]|[0-3] ?(?:pt|mm|mu)")
_CODE_POINT: Final = re.compile(r"U\+([0-9A-CE-F][0-9A-F]{3,4})")
_SCRIPT_LETTERS: Final = str.maketrans("ABDT", "𝒜ℬ𝒟𝒯")


@dataclass
class _Group:
    opener: str
    start: int
    """How many symbols had been written when it opened."""
    was_math: bool
    above: list[Row] | None = None
    """What stood before its \\over."""


class Typesetter:
    """It keeps its macros from one text to the next."""

    def __init__(self, stream: Stream, arrows: re.Pattern[str]) -> None:
        self.stream, self.source, self.in_math = stream, Source(), False
        self._trees = ProofTrees(self, arrows)
        self._commands = _COMMANDS.keys() | self._trees.commands.keys() | SYMBOLS.keys()
        self._macros = Macros(self.source, self._commands, lambda: self.in_math, stream.unseen)
        self._groups: list[_Group] = []
        self._formulas_have_scopes = True

    def has_commands(self, text: str, at_start: bool = False) -> bool:
        r"""Whether it has one that we know. `\to. x` and `\o o. o` are λs."""
        commands = re.finditer(r"\\[A-Za-z]{2,}|\\\[", text)
        return any(
            (self._macros.knows(name[0]) or text.startswith("\\st{", name.start()))
            and not (at_start and name.start())
            and (name[0] in ("\\lambda", "\\langle") or not _BINDS.match(text, name.end()))
            for name in commands
        )

    def learn(self, macros: str) -> None:
        """Take in its definitions, and show nothing."""
        self.document(macros, [1])
        self.stream.symbols.clear()
        self.stream.unseen.clear()

    def document(self, text: str, numbers: Sequence[int]) -> None:
        self.source.open(text, numbers, 0)
        self._run()
        self._trees.finish()

    def island(self, text: str, numbers: Sequence[int], index: int) -> None:
        """LaTeX within Markdown, where what one formula defines holds in the next."""
        self._formulas_have_scopes = False
        self.source.open(text, numbers, index)
        self._run()
        self._trees.finish()

    def verbatim(self, text: str, numbers: Sequence[int], index: int) -> None:
        for i, line in enumerate(text.split("\n"), index):
            self.stream.write(line.rstrip(), numbers[min(i, len(numbers) - 1)])
            self.stream.write(Layout.ROW if line.strip() else Layout.BLOCK)

    def write(self, symbol: Symbol, line: int = 0) -> None:
        self.stream.write(symbol, line, self.in_math)

    def show(self, tokens: list[Token], in_math: bool | None = None) -> None:
        """Write an argument where we are."""
        self.source.push([*tokens, (END, 0)])
        self._run(in_math)

    def box(self, tokens: list[Token], in_math: bool | None = None) -> list[Row]:
        """The rows of an argument, which are not yet written anywhere."""
        start = len(self.stream.symbols)
        self.show(tokens, in_math)
        return self.stream.cut(start)

    def _text(self, tokens: list[Token]) -> str:
        text = unmarked(joined(rows).text) if (rows := self.box(tokens)) else ""
        return text.replace(TREE, problem("a tree stands in a subscript or a label"))

    def _run(self, in_math: bool | None = None) -> None:
        depth, source = len(self._groups), self.source
        self._open("argument" if depth else "text", in_math)
        while True:
            at_line_start = source.is_fresh and source.text[source.at - 1 : source.at] in ("", "\n")
            if at_line_start and not self.in_math and not depth and self._plain_line():
                continue
            word, line = token = self._macros.next()
            if word[0].isalnum():
                self.write(word, line)
            elif word == END:
                break
            elif word in SYMBOLS:
                self.write(SYMBOLS[word], line)
                if SYMBOLS[word] == "" and word[-1].isalpha():
                    self._skip_spaces()
            elif word in self._trees.commands and self._trees.commands[word](line):
                pass
            elif word in _COMMANDS:
                _COMMANDS[word](self, token)
            elif word == "\\st" and self._is_of_soul():
                self.strike(token)
            elif word[0] == "\\":
                why = f"the macro `{word}` is not known; --macros gives a course's own"
                self.write(problem(why), line)
            else:
                self.write(word, line)
        while len(self._groups) > depth:
            self._close_last()

    def _plain_line(self) -> bool:
        found = _PLAIN_LINE.match(self.source.text, self.source.at)
        if not found or found[0].count("{") != found[0].count("}"):
            return False
        self.write(Layout.ROW)
        self.write(re.sub(r"%(?! [\w(]).*| % \D\D.*", "", found[0]).rstrip(), self.source.line)
        self.write(Layout.ROW)
        self.source.raw(_PLAIN_LINE)
        if self.source.raw(r"(?: *\n)+"):
            self.write(Layout.BLOCK)
        return True

    def _skip_spaces(self) -> None:
        if (token := self.source.next())[0] != " ":
            self.source.push([token])

    # Groups and modes

    def _has_scope(self, opener: str) -> bool:
        return opener != "text" and (self._formulas_have_scopes or opener not in ("$", "$$"))

    def _open(self, opener: str, in_math: bool | None = None) -> None:
        if len(self._groups) > MAX_DEPTH + 5:  # some are environments and formulas
            raise TooMuch.past(self.source.line, f"{MAX_DEPTH} levels of braces")
        self._groups.append(_Group(opener, len(self.stream.symbols), self.in_math))
        self.in_math = self.in_math if in_math is None else in_math
        if self._has_scope(opener):
            self._macros.enter()

    def _close_last(self) -> None:
        group = self._groups.pop()
        if group.above is not None:
            self._trees.fraction(group.above, self.stream.cut(group.start), self.source.line)
        self.in_math = group.was_math
        if self._has_scope(group.opener):
            self._macros.leave()

    def _close(self, opener: str) -> bool:
        """With all that was left open within it. False if it is not open."""
        for i, group in enumerate(reversed(self._groups), 1):
            if group.opener == opener:
                for _ in range(i):
                    self._close_last()
                return True
            if group.opener == "argument":
                break
        return False

    def brace(self, token: Token) -> None:
        if token[0] in ("{", "\\begingroup", "\\bgroup"):
            self._open("{")
        else:
            self._close("{")

    def dollar(self, token: Token) -> None:
        if token[0] == "\\(" or not (self.in_math and self._close("$")):
            self._open("$", True)

    def display(self, token: Token) -> None:
        if token[0] == "$$" and self._groups[-1].opener == "$":  # one formula ends, and one starts
            self._close("$")
            self._open("$", True)
            return
        if token[0] == "\\[" or not self._close("$$"):
            self._end_block()
            if token[0] != "\\]":
                self._open("$$", True)
        else:
            self._end_block()

    def _end_block(self) -> None:
        self.write(Layout.ROW if self.in_math else Layout.BLOCK)

    def over(self, _: Token) -> None:
        group = self._groups[-1]
        group.above = self.stream.cut(group.start)

    def environment(self, token: Token) -> None:
        name = self.source.word()
        kind, begins = name.rstrip("*"), token[0] == "\\begin"
        if f"{token[0]} {name}" in self._macros.meanings:
            self.source.push([(f"{token[0]} {name}", token[1])])
        elif name == "document" and begins:
            self.stream.symbols.clear()
        elif name == "document":
            self.source.raw(r"(?s:.*)")
        elif begins and (kind in symbols.VERBATIM or kind == "comment"):
            self._verbatim(name)
        elif begins:
            self._drop(symbols.ENVIRONMENT_DROPS.get(kind, ""))
            self._end_block()
            self._open(name, True if kind in symbols.DISPLAYS else None)
            self._trees.begin(kind)
        else:
            self._trees.end(kind)
            self._close(name)
            self._end_block()

    def _verbatim(self, name: str) -> None:
        self.source.raw(r"(?:\[.*\])?(?:\{\w+\})?")
        first = self.source.index
        found = self.source.raw(rf"(?s)(.*?)(?:\\end\{{{re.escape(name)}\}}|\Z)")
        if found is None:  # within an argument
            self.source.until("\\end"), self.source.argument()
        elif name != "comment":
            self.write(Layout.BLOCK)
            self.verbatim(found[1], self.source.numbers, first)
            self.write(Layout.BLOCK)

    def verb(self, token: Token) -> None:
        if found := self.source.raw(r"\*?(?:\{([^}\n]*)\}|([^\s\w])(.*?)\2)"):
            self.stream.write(found[1] or found[3] or "", token[1], True)

    # Space

    def space(self, token: Token) -> None:
        """In text, a line of the file is a row, unless a sentence runs on over it."""
        last = next((s for s in reversed(self.stream.symbols[-4:]) if isinstance(s[0], str)), None)
        runs_on = last is not None and not last[2] and str(last[0])[-1].islower()
        if token[0] == PARAGRAPH and self._groups[-1].opener != "argument":
            if self._groups[-1].opener == "$":  # a blank line ends a formula that was left open
                self._close_last()
            self._end_block()
        elif token[0] != " " and not self.in_math and not runs_on and len(self._groups) < 4:
            self.write(Layout.SPACE if self._groups[-1].opener == "argument" else Layout.ROW)
        elif token[0] != COMMENT:
            self.write(Layout.SPACE)
        if token[0] != " " and (
            self.in_math or not _PLAIN_LINE.match(self.source.text, self.source.at)
        ):
            self.source.raw(" +")

    def new_row(self, _: Token) -> None:
        self.source.take("*")
        if self.source.peek() == "[":
            inside = self.source.optional() or []
            if not re.fullmatch(r"-?[\d.]* ?(?:[a-z]{2}|\\\w+)", spelled(inside)):
                line = inside[0][1] if inside else self.source.line
                self.source.push([("[", line), *inside, ("]", line)])
        self.write(Layout.ROW)

    def item(self, _: Token) -> None:
        self.write(Layout.BLOCK)
        if (label := self.source.optional()) is not None and len(label) > 3:
            self.show(label)
            self.write(Layout.GAP)

    def heading(self, _: Token) -> None:
        self._drop("*[")
        self.write(Layout.HEADING)
        self.show(self.source.argument(), False)
        self.write(Layout.BLOCK)

    def intertext(self, _: Token) -> None:
        self.write(Layout.BLOCK)
        self.show(self.source.argument(), False)
        self.write(Layout.BLOCK)

    def hspace(self, token: Token) -> None:
        if token[0] == "\\hspace":
            self.source.take("*")
            length = self.source.word()
        else:
            length = ""
            while _LENGTH.fullmatch((part := self.source.next())[0]):
                length += part[0]
            self.source.push([part])
        if token[0] in ("\\hspace", "\\hskip"):
            self.write(Layout.THIN if _NARROW.match(length.strip()) else Layout.GAP)

    def tag(self, token: Token) -> None:
        self.source.take("*")
        self.write(f"{COLUMN}(", token[1])
        self.show(self.source.argument(), False)
        self.write(f"){COLUMN}", token[1])

    # Fonts and symbols

    def _drop(self, arguments: str) -> None:
        for kind in arguments:
            if kind == "(":
                self.source.push([token := self.source.next()])
                kind = "[" * (token[0] == "[")
            if kind:
                {
                    "*": lambda: self.source.take("*"),
                    "[": self.source.optional,
                    "{": self.source.argument,
                }[kind]()

    def dropping(self, token: Token) -> None:
        self._drop(symbols.DROPS[token[0]])

    def font(self, token: Token) -> None:
        """One word in a text font is a name of the formula around it; several words are text."""
        self.source.take("*")
        inside = self.source.argument()
        is_text = token[0] in symbols.TEXT_FONTS and any(not w[0].isalnum() for w, _ in inside)
        is_word = token[0] not in ("\\textit", "\\emph", "\\textsl") and len(spelled(inside)) > 1
        is_code = (
            token[0] in ("\\texttt", "\\textit") and self.in_math and " " not in spelled(inside)
        )
        self.write(Layout.APART if is_word else "")
        self.show(inside, False if is_text and not is_code and token[0] != "\\texttt" else None)
        self.write(Layout.APART if is_word else "")

    def ensuremath(self, _: Token) -> None:
        self.show(self.source.argument(), True)

    def script_letters(self, token: Token) -> None:
        self.write(self._text(self.source.argument()).translate(_SCRIPT_LETTERS), token[1])

    def accent(self, token: Token) -> None:
        letter = self._text(self.source.argument())
        self.write(normalize("NFC", letter + chr(symbols.ACCENTS[token[0]])), token[1])

    def sized(self, _: Token) -> None:
        if (angle := {"<": "⟨", ">": "⟩", ".": ""}.get(self.source.peek())) is not None:
            self.write(angle, self.source.single()[1])

    def bracket(self, token: Token) -> None:
        """`[\\![` is ⟦. Our own LaTeX shows a letter that it has no font for as `[U+…]`."""
        word, line = token
        ahead = [self.source.next()]
        if ahead[0][0] == "\\!":
            while self.source.take("\\!"):
                pass
            self.write({"[": "⟦", "]": "⟧"}[word] if self.source.take(word) else word, line)
            return
        if word == "[" and ahead[0][0] == "U":
            ahead += [self.source.next() for _ in range(3)]
            code = _CODE_POINT.fullmatch(spelled(ahead[:3]))
            if code and (letter := chr(int(code[1], 16))).isprintable():
                self.write(letter, line)
                return
        self.source.push(ahead)
        self.write(word, line)

    def negation(self, token: Token) -> None:
        word, line = self._macros.next() if self.source.peek() != END else token
        while word in (" ", "\n"):
            word, line = self._macros.next()
        shown = SYMBOLS.get(word, word)
        if negated := struck.NEGATED.get(str(shown)):
            self.write(negated, line)
        else:
            self.write("¬", line)
            self.source.push([(word, line)] * (word != token[0]))

    def strike(self, token: Token) -> None:
        self.source.optional()
        rows = self.box(self.source.argument())
        self.write(struck.in_place_of(rows, token[1], self.stream.unseen), token[1])

    def _is_of_soul(self) -> bool:
        """In that package \\st strikes out. In a formula, it is more often a course's own."""
        is_loaded = bool({"soul", "soulutf8"} & self._trees.packages)
        return self.source.peek() == "{" and (is_loaded or not self.in_math)

    def script(self, token: Token) -> None:
        mark, line = token
        if mark != "'" and not self.in_math and self.source.peek() != "{":
            self.write(mark, line)
            return
        text = "'" if mark == "'" else self._text(self.source.argument()).replace("⋆", "*")
        self.write(Layout.GLUE if self.in_math or mark != "'" else "")
        if not text.strip("'"):
            self.write(text, line)
        elif mark == "_" and text.isdecimal():
            self.write(text.translate(LOWERED), line)
        else:
            self.write(mark + text if re.fullmatch(r"[\w*+']+", text) else f"⦃{text}⦄", line)
            self.write(Layout.APART)

    def labelled(self, token: Token) -> None:
        """An arrow with a label, which follows it in ⦃ ⦄; or a judgement under a tree's name."""
        word, line = token
        if word in symbols.LABELLED_ARROWS:
            labels = [self._text(self.source.optional() or []), self._text(self.source.argument())]
            base = symbols.LABELLED_ARROWS[word]
        else:
            label, tokens = self._text(self.source.argument()), self.source.argument()
            labels, rows = [label], self.box(tokens)
            base = unmarked(joined(rows).text) if rows else ""
            if not re.fullmatch(r"(?:[=≡→⇒⇓⇝↠↦]|[-=]+>)\S*(?:⦃.*⦄)?", base):
                self._trees.fraction([Row(line, label)] * (word != "\\underset"), rows, line, False)
                return
        if base == "=" and labels[-1].strip(".") in ("def", "Δ", "△"):
            base, labels = "≜", []
        marks = (f"^{t}" if t in "*+" else f"_{t}" if t in "αβ" else f"⦃{t}⦄" for t in labels if t)
        self.write(base + "".join(marks), line)
        self.write(Layout.SPACE)

    def underbrace(self, _: Token) -> None:
        self.show(self.source.argument())
        if self.source.take("_") or self.source.take("^"):
            self.source.argument()

    def footnote(self, token: Token) -> None:
        self.write(" (", token[1])
        self.show(self.source.argument(), False)
        self.write(")", token[1])

    def usepackage(self, _: Token) -> None:
        self.source.optional()
        self._trees.packages |= {name.strip() for name in self.source.word().split(",")}

    def input(self, token: Token) -> None:
        self.source.optional()
        name = self.source.word()
        self.stream.unseen.append((token[1], f"the file `{name[:60]}` is not read"))


def _each(
    names: Sequence[str], action: Callable[[Typesetter, Token], None]
) -> dict[str, Callable[[Typesetter, Token], None]]:
    return dict.fromkeys(names.split() if isinstance(names, str) else names, action)


_COMMANDS: Final = {
    **_each(r"{ } \begingroup \endgroup \bgroup \egroup", Typesetter.brace),
    **_each(r"$ \( \)", Typesetter.dollar),
    **_each(r"$$ \[ \]", Typesetter.display),
    **_each(r"\over", Typesetter.over),
    **_each(r"\begin \end", Typesetter.environment),
    **_each(r"\verb \lstinline", Typesetter.verb),
    **_each([" ", "\n", PARAGRAPH, COMMENT], Typesetter.space),
    **_each("&", lambda tex, token: tex.write(COLUMN, token[1])),
    **_each("\\\\", Typesetter.new_row),
    **_each(r"\item \question \part", Typesetter.item),
    **_each(r"\chapter \section \subsection \subsubsection \paragraph", Typesetter.heading),
    **_each(r"\intertext \shortintertext", Typesetter.intertext),
    **_each(
        r"\hspace \hskip \vskip \kern \mkern \hangindent \lineskip \lineskiplimit \boxmaxdepth",
        Typesetter.hspace,
    ),
    **_each(r"\tag", Typesetter.tag),
    **_each([*symbols.DROPS], Typesetter.dropping),
    **_each([*symbols.KEYWORD_FONTS, *symbols.TEXT_FONTS], Typesetter.font),
    **_each(r"\ensuremath", Typesetter.ensuremath),
    **_each(r"\mathcal \mathscr \cal", Typesetter.script_letters),
    **_each([*symbols.ACCENTS], Typesetter.accent),
    **_each([*symbols.SIZES], Typesetter.sized),
    **_each("[ ]", Typesetter.bracket),
    **_each(r"\not \centernot", Typesetter.negation),
    **_each([*symbols.STRIKES], Typesetter.strike),
    **_each("_ ^ '", Typesetter.script),
    **_each(
        [*symbols.LABELLED_ARROWS, r"\overset", r"\underset", r"\stackrel"], Typesetter.labelled
    ),
    **_each(r"\underbrace \overbrace", Typesetter.underbrace),
    **_each(r"\footnote", Typesetter.footnote),
    **_each(r"\usepackage \RequirePackage", Typesetter.usepackage),
    **_each(r"\input \include \subfile \lstinputlisting \verbatiminput", Typesetter.input),
}
