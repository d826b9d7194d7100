"""The packages for trees, each as its own documentation has it."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Final, Protocol

from imp_fp.checking.page.rows import (
    COLUMN, PROBLEM, TREE, Layout, Row, Stream, Symbol, Tree, joined, problem, unmarked,
)  # fmt: skip
from imp_fp.checking.page.tex.source import Source, Token, spelled

_BUSSPROOFS: Final = {
    "Axiom": "AX", "UnaryInf": "UI", "BinaryInf": "BI", "TrinaryInf": "TI", "QuaternaryInf": "QI",
    "QuinaryInf": "QuI",
}  # fmt: skip
"""In the order of their arities, each with its short name."""
_LABEL_KEYS: Final = ("left", "right", "lab", "left label", "right label")
_OPTIONS: Final = re.compile(r"[a-z][a-z ]{3,}(?:[=,]|$)")
_NO_RULE: Final = re.compile(r"(?:^|,|rule style *=)[\s{]*no rule\b")
_IN_A_CLAIM: Final = re.compile(r"[=<>≤≥≠∈∉⟦⟨↦]")


class Setter(Protocol):
    """What the packages need of the typesetter."""

    stream: Stream
    source: Source

    def write(self, symbol: Symbol, line: int = 0) -> None: ...
    def box(self, tokens: list[Token], in_math: bool | None = None) -> list[Row]: ...


@dataclass
class _Frame:
    """A `prooftree`, as far as it has been read."""

    start: int
    stack: list[list[Row]] = field(default_factory=list)
    """bussproofs and ebproof build a tree from the top down."""
    labels: dict[str, list[Row]] = field(default_factory=dict)
    parts: dict[str, list[Row]] = field(default_factory=dict)
    """With \\justifies: what stood before it, after it, and after \\using."""
    part: str = "above"
    has_bars: bool = True
    next_has_bar: bool | None = None


def _shown(row: Row) -> str:
    return unmarked(row.text).strip()


class ProofTrees:
    def __init__(self, tex: Setter, arrows: re.Pattern[str]) -> None:
        self._tex, self._source, self._arrows = tex, tex.source, arrows
        self._frames = [_Frame(0)]
        self._in_mathpar = False
        self.packages: set[str] = set()
        self.commands: dict[str, Callable[[int], object]] = {}
        """Each is given its line. A false result leaves the command to the typesetter."""
        actions: dict[str, Callable[[int], object]] = {
            "frac dfrac cfrac tfrac": self._frac,
            "overline": self._overline,
            "LeftLabel LL": partial(self._label, "left"),
            "RightLabel RL": partial(self._label, "right"),
            "noLine": partial(self._bar, False),
            "singleLine doubleLine": partial(self._bar, True),
            "alwaysNoLine": partial(self._bars, False),
            "alwaysSingleLine alwaysDoubleLine": partial(self._bars, True),
            "DisplayProof DP": self._display_proof,
            "hypo Hypo": self._hypo,
            "ellipsis": self._ellipsis,
            "infer Infer": self._infer,
            "inferrule inference": self._inferrule,
            "deduce": self._proof_sty,
            "prooftree": self._prooftree,
            "endprooftree": self._endprooftree,
            "justifies Justifies": partial(self._part, "below"),
            "using": partial(self._part, "beside"),
        }
        for names, action in actions.items():
            self.commands |= {f"\\{name}": action for name in names.split()}
        for arity, names_ in enumerate(_BUSSPROOFS.items()):
            for name in names_:
                self.commands[f"\\{name}C"] = partial(self._bussproofs, arity, False)
                self.commands[f"\\{name}"] = partial(self._bussproofs, arity, True)
        self.commands["\\["] = lambda line: self._is_nested() and self._prooftree(line)
        self.commands["\\]"] = lambda line: self._is_nested(2) and self._endprooftree(line)

    def _math(self) -> list[Row]:
        return self._tex.box(self._source.argument(), True)

    def _words(self, tokens: list[Token] | None) -> list[Row]:
        return self._tex.box(tokens or [], False)

    @staticmethod
    def _tree(above: list[Row], below: list[Row], beside: list[Row], line: int) -> Tree:
        conclusion = joined(below) if below else Row(line, "")
        return Tree(above, replace(conclusion, text=conclusion.text.replace(COLUMN, " ")), beside)

    def _write(self, above: list[Row], below: list[Row], beside: list[Row], line: int) -> bool:
        tree = self._tree(above, below, beside, line)
        self._tex.write(tree, tree.below.line)
        return True

    def _write_rows(self, rows: list[Row]) -> None:
        for row in rows:
            self._tex.write(Layout.SPACE if row is not rows[0] else "")
            parts = row.text.split(TREE)
            for part, tree in zip(parts, [*row.trees, None], strict=True):
                self._tex.write(part, row.line)
                self._tex.write(tree or "", row.line)

    # Fractions

    def fraction(self, above: list[Row], below: list[Row], line: int, divides: bool = True) -> bool:
        """It is a tree if it has a judgement, and otherwise a part of a formula."""
        texts = "".join(row.text for row in (*above, *below))
        if self._arrows.search(texts) or re.search(f"[⟨{TREE}{PROBLEM}]", texts):
            return self._write(above, below, [], line)
        if above and divides:
            self._tex.write(f"(({joined(above).text}) / ({joined(below or above).text}))", line)
        else:
            self._write_rows(below)
        return True

    def _frac(self, line: int) -> bool:
        self._source.optional()
        return self.fraction(self._math(), self._math(), line)

    def _overline(self, line: int) -> bool:
        return self.fraction([], self._math(), line)

    # bussproofs and ebproof

    def begin(self, environment: str) -> None:
        self._in_mathpar |= environment == "mathpar"
        if environment == "prooftree":
            self._prooftree(0)
            self._options()

    def _options(self) -> None:
        """ebproof's may follow a space. With \\justifies, a first premise may stand there."""
        line = self._source.line
        if (inside := self._source.optional()) is None:
            return
        if "ebproof" not in self.packages and not _OPTIONS.match(spelled(inside)):
            self._source.push([("[", line), *inside, ("]", line)])

    def end(self, environment: str) -> None:
        self._in_mathpar &= environment != "mathpar"
        if environment == "prooftree":
            self._endprooftree(self._source.line)

    def finish(self) -> None:
        while self._frames[1:]:
            self._endprooftree(self._source.line)
        self._display_proof(0)

    def _display_proof(self, _: int) -> bool:
        frame = self._frames[-1]
        for row in (row for rows in frame.stack for row in rows):
            self._write_rows([row])
            self._tex.write(Layout.GAP)
        frame.stack, frame.labels = [], {}
        return True

    def _conclude(self, arity: int, below: list[Row], line: int) -> bool:
        frame = self._frames[-1]
        if arity > len(frame.stack):
            below = [Row(line, problem("this rule has fewer premises than it takes"))]
        start = max(len(frame.stack) - arity, 0)
        above = [row for rows in frame.stack[start:] for row in rows]
        beside = [row for rows in frame.labels.values() for row in rows]
        tree = self._tree(above, below, beside, line)
        has_bar = frame.has_bars if frame.next_has_bar is None else frame.next_has_bar
        frame.stack[start:] = [[tree.as_row()] if has_bar else self._without_bar(tree)]
        frame.labels, frame.next_has_bar = {}, None
        return True

    def _bar(self, is_drawn: bool, _: int) -> bool:
        self._frames[-1].next_has_bar = is_drawn
        return True

    def _bars(self, are_drawn: bool, _: int) -> bool:
        self._frames[-1].has_bars = are_drawn
        return True

    def _without_bar(self, tree: Tree) -> list[Row]:
        """It is no inference: a judgement goes on in a second row, or rows stand in a pile."""
        alone = replace(tree, above=()).as_row() if tree.beside else tree.below
        if not tree.above:
            return [alone]
        *others, last = tree.above
        upper = last.trees[0] if _shown(last) == TREE else None
        row = upper.below if upper else last
        if self._goes_on(_shown(row), _shown(tree.below)):
            whole = joined([row, tree.below])
            if upper or tree.beside:
                beside = [*(upper.beside if upper else ()), *tree.beside]
                whole = Tree(upper.above if upper else (), whole, beside).as_row()
            return [*others, whole]
        if others or self._arrows.search(row.text) or _IN_A_CLAIM.search(row.text):
            return [*tree.above, alone]
        return [tree.as_row()]  # a name or dots, which stand for its derivation

    def _goes_on(self, upper: str, lower: str) -> bool:
        is_open = sum(map(upper.count, "([{⟨⟦")) > sum(map(upper.count, ")]}⟩⟧"))
        ends_in_arrow = any(arrow.end() == len(upper) for arrow in self._arrows.finditer(upper))
        return is_open or ends_in_arrow or self._arrows.match(lower) is not None

    def _bussproofs(self, arity: int, in_dollars: bool, line: int) -> bool:
        if in_dollars and self._source.take("$"):
            rows = self._tex.box(self._source.until("$"), True)
        else:
            rows = self._words(self._source.argument())
        if arity:
            return self._conclude(arity, rows, line)
        self._frames[-1].stack.append(rows)
        return True

    def _label(self, side: str, _: int) -> bool:
        self._frames[-1].labels[side] = self._words(self._source.argument())
        return True

    def _hypo(self, _: int) -> bool:
        self._source.optional()
        rows = self._math()
        self._frames[-1].stack.append([replace(r, text=r.text.replace(COLUMN, " ")) for r in rows])
        return True

    def _ellipsis(self, line: int) -> bool:
        self._source.argument()
        return self._conclude(1, self._math(), line)

    def _labels_among(self, options: list[Token]) -> list[Row]:
        """From `key=value, …`; or all of it, if it has no key."""
        items: list[list[Token]] = [[]]
        level = 0
        for token in options:
            level += (token[0] in "{([") - (token[0] in "})]")
            if token[0] == "," and not level:
                items.append([])
            else:
                items[-1].append(token)
        if not any(re.match(r"[A-Za-z ]{3,}=", spelled(item)) for item in items):
            return self._words(options)
        rows = []
        for item in items:
            if spelled(item).partition("=")[0].strip().lower() in _LABEL_KEYS:
                rows += self._words(item[[word for word, _ in item].index("=") + 1 :])
        return rows

    # Three packages have \infer

    def _infer(self, line: int) -> bool:
        """ebproof's has a number of premises. mathpartir's gives way to proof.sty's."""
        source = self._source
        starred, options = source.take("*") or source.take("="), source.optional()
        first = source.argument()
        if re.fullmatch("[0-9]{1,4}", arity := spelled(first)):
            has_keys = "=" in spelled(options or [])
            labels = self._labels_among(options or []) if has_keys else []
            self._frames[-1].labels = {"": labels + self._words(source.optional())}
            if _NO_RULE.search(spelled(options or [])):
                self._bar(False, line)
            return self._conclude(int(arity), self._math(), line)
        second = source.argument()
        if "proof" in self.packages or "mathpartir" in self.packages:
            premises_first = "proof" not in self.packages
        else:  # proof.sty's, unless its first argument can be no conclusion
            several = not arity or re.search(r"\\\\|\\infer|\\and\b", arity)
            premises_first = bool(
                several or self._in_mathpar or (starred and "=" in spelled(options or []))
            )
        above, below = (first, second) if premises_first else (second, first)
        rows = self._tex.box(above, True), self._tex.box(below, True)
        return self._write(*rows, self._labels_among(options or []), line)

    def _inferrule(self, line: int) -> bool:
        self._source.take("*")
        labels = self._labels_among(self._source.optional() or [])
        return self._write(self._math(), self._math(), labels, line)

    def _proof_sty(self, line: int) -> bool:
        labels, below = self._words(self._source.optional()), self._math()
        for row in self._without_bar(self._tree(self._math(), below, labels, line)):
            self._write_rows([row])
            self._tex.write(Layout.GAP)
        return True

    # \prooftree … \justifies … \using … \endprooftree, within which \[ … \] is a tree too

    def _is_nested(self, frames: int = 1) -> bool:
        return len(self._frames) > frames

    def _prooftree(self, _: int) -> bool:
        self._frames.append(
            _Frame(len(self._tex.stream.symbols), has_bars=self._frames[-1].has_bars)
        )
        return True

    def _part(self, part: str, _: int) -> bool:
        frame = self._frames[-1]
        if self._is_nested():
            frame.parts[frame.part], frame.part = self._tex.stream.cut(frame.start), part
        return self._is_nested()

    def _endprooftree(self, line: int) -> bool:
        if not self._is_nested():
            return True
        if (frame := self._frames[-1]).parts:
            self._part("", line)
            above, below, beside = (frame.parts.get(p, []) for p in ("above", "below", "beside"))
            self._write(above, below, beside, line)
        self._display_proof(line)
        self._frames.pop()
        return True
