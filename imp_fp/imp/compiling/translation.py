"""A command as lines of Python, which count what the rules would spend on it in `left`.

Variables are the locals v0, v1, …, so no name of the user's is a name in the code.
"""

from __future__ import annotations

from collections.abc import Callable, Container
from typing import Any, Final, TypeAlias
from unicodedata import normalize

from imp_fp.core.terms import Term
from imp_fp.imp.constructs.assertion import Assert
from imp_fp.imp.constructs.for_loop import For
from imp_fp.imp.constructs.output import Print
from imp_fp.imp.constructs.repeat import Repeat
from imp_fp.imp.semantics import Semantics, quot, rem
from imp_fp.imp.compiling.runtime import GOES_WRONG, SAFE_BITS, Undefined, Unsure, unsure
from imp_fp.imp.syntax import (
    COMPARISONS, OPERATORS, And, Assign, Bool, Cmp, If, Newvar, Not, Num, Op, Or, Seq, Skip, Var,
    While,
)  # fmt: skip
from imp_fp.imp.parsing.grouping import in_order

Code: TypeAlias = tuple[list[str], int]
"""Lines, and what they cost beyond what they take from `left` themselves."""

_DEEPEST: Final = 60
_PYTHON: Final = {"/": "//", "=": "==", "≠": "!=", "≤": "<=", "≥": ">="}


class CannotStage(Exception):
    """The command holds a construct that is left to the rules, or nests too deeply for CPython."""


class Translation:
    """With `small` it counts small steps, and otherwise loop rounds."""

    def __init__(self, semantics: Semantics, small: bool, constructs: Container[type]) -> None:
        self.semantics, self.constructs = semantics, constructs
        self.variables: dict[str, str] = {}
        self.assigned: dict[str, None] = {}
        self.sums = self.most_sums = self.loops = 0
        """In all; and in one expression."""
        self.step = int(small)
        self.round = 1 - self.step
        self.operation = self.step * semantics.expressions_step
        self.glue = self.step * semantics.ends_in_skip  # SeqSkip, NewvarSkip
        self.skip = self.step - self.glue  # Skip
        self.unfold = self.step * semantics.unfolds_while

    def local(self, x: str) -> str:
        return self.variables.setdefault(normalize("NFC", x), f"v{len(self.variables)}")

    def target(self, x: str) -> str:
        self.assigned[self.local(x)] = None
        return self.local(x)

    def value(self, e: Term) -> tuple[str, int]:
        """A whole expression. `+v` is a plain integer, and raises if v is unbound."""
        before = self.sums
        text, cost = self._expression(e, 0)
        self.most_sums = max(self.most_sums, self.sums - before)
        return "+" * isinstance(e, Var) + text, cost

    def _expression(self, e: Term, depth: int) -> tuple[str, int]:
        if depth > _DEEPEST:
            raise CannotStage
        match e:
            case Num(n) if type(n) is int and n.bit_length() < SAFE_BITS:
                return f"({n:#x})", 0
            case Bool(t):
                return str(bool(t)), 0
            case Var(x):
                return self.local(x), self.operation
            case Not(b):
                text, cost = self._expression(b, depth + 1)
                return f"(not {text})", cost + self.operation
            case Op(_, e1, e2) | Cmp(_, e1, e2) | And(e1, e2) | Or(e1, e2):
                (left, first), (right, second) = (self._expression(o, depth + 1) for o in (e1, e2))
                if isinstance(e, And | Or) and self.semantics.booleans != "strict":
                    right = (
                        f"((left := left - {second}) is not None and {right})" if second else right
                    )
                    return (
                        f"({left} {'and' if type(e) is And else 'or'} {right})",
                        first + self.operation,
                    )
                return self._applied(e, left, right), first + second + self.operation
            case _:
                raise CannotStage

    def _applied(self, e: Op | Cmp | And | Or, left: str, right: str) -> str:
        match e:
            case Op("*"):
                return f"(t if (t := {left} * {right}).bit_length() < {SAFE_BITS} else unsure())"
            case Op("-") if self.semantics.numbers == "naturals":
                self.sums += 1
                return f"(t if (t := {left} - {right}) > 0 else 0)"
            case Op("/" | "%" as op) if self.semantics.division == "toward-zero":
                return f"{'quot' if op == '/' else 'rem'}({left}, {right})"
            case Op(op) if op in OPERATORS:
                self.sums += op in "+-"
                return f"({left} {_PYTHON.get(op, op)} {right})"
            case Cmp("=" | "≠" as op) if self.semantics.unbound != "zero":  # None == 0 is no error
                return f"(+{left} {_PYTHON[op]} +{right})"
            case Cmp(op) if op in COMPARISONS:
                return f"({left} {_PYTHON.get(op, op)} {right})"
            case And() | Or():
                return f"({left} {'&' if type(e) is And else '|'} {right})"
            case _:
                raise CannotStage

    def command(self, c: Term, depth: int) -> Code:
        if depth > _DEEPEST or (
            isinstance(c, Repeat | For | Print | Assert) and type(c) not in self.constructs
        ):
            raise CannotStage
        depth += 1
        match c:
            case Skip():
                return ["pass"], self.skip
            case Assign(x, a):
                text, cost = self.value(a)
                return [f"{self.target(x)} = {text}"], cost + self.step
            case Print(a):
                text, cost = self.value(a)
                return [f"out.append({text})"], cost + self.step
            case Assert(b):
                text, cost = self.value(b)
                return [f"if not {text}: raise Undefined"], cost + self.step
            case Seq():
                parts = [self.command(part, depth) for part in in_order(c)]
                cost = sum(cost for _, cost in parts) + self.glue * (len(parts) - 1)
                return [line for lines, _ in parts for line in lines], cost
            case If(b, c0, c1):
                text, cost = self.value(b)
                (yes, first), (no, second) = self.command(c0, depth), self.command(c1, depth)
                least = min(first, second)
                yes, no = yes + _paid(first - least), no + _paid(second - least)
                return [
                    f"if {text}:",
                    *indented(yes),
                    "else:",
                    *indented(no),
                ], cost + self.step + least
            case Newvar(x, a, body):
                v, fink = self.local(x), self.semantics.newvar == "fink"
                (start, first), (inner, second) = (
                    self.command(Assign(x, a), depth),
                    self.command(body, depth),
                )
                own = self.glue - self.step if fink else 2 * (self.step + self.glue)
                lines = [f"s{depth} = {'' if fink else '+'}{v}", *start, *inner, f"{v} = s{depth}"]
                return lines, first + second + own
            case While() | Repeat() | For():
                self.loops += 1
                pause = f"if left < 0: left = pause({self.loops}, left, locals())"
                (start, cost), head, (again, each) = self.loop(c, depth, "break")
                return [*start, head, *indented([*again, *_paid(each), pause])], cost
            case _:
                raise CannotStage

    def loop(self, c: While | Repeat | For, depth: int, leave: str) -> tuple[Code, str, Code]:
        """What stands before it, with the cost of all but its whole rounds; its head; one round."""
        body, cost = self.command(c.c, depth)
        cost += self.glue + self.step
        match c:
            case While(b):
                text, test = self.value(b)
                last = test + self.step + self.unfold * (1 + self.skip)
                return ([], last), f"while {text}:", (body, cost + test + self.unfold + self.round)
            case Repeat(_, b):
                text, test = self.value(b)
                cost += test + self.step
                return (
                    ([], cost + self.skip),
                    "while True:",
                    ([*body, f"if {text}: {leave}"], cost + self.round),
                )
            case For(x, a1, a2):
                (low, first), (high, second) = self.value(a1), self.value(a2)
                i, n, self.sums = f"i{depth}", f"n{depth}", self.sums + 1
                start = [f"{i}, {n} = {low}, {high}"], first + second + self.step
                body = [f"{self.target(x)} = {i}", f"{i} += 1", *body]
                return start, f"while {i} <= {n}:", (body, cost + self.round)


def indented(lines: list[str]) -> list[str]:
    return [" " + line for line in lines]


def compiled(parameters: str, lines: list[str]) -> Callable[..., Any]:  # Any: what the lines return
    scope = {"unsure": unsure, "Undefined": Undefined, "Unsure": Unsure, "GOES_WRONG": GOES_WRONG}
    scope |= {"quot": quot, "rem": rem}
    made: dict[str, Callable[..., Any]] = {}
    try:
        exec("\n".join([f"def compiled({parameters}):", *indented(lines)]), scope, made)
    except (RecursionError, SyntaxError, MemoryError):  # CPython compiles only so much nesting
        raise CannotStage from None
    return made["compiled"]


def _paid(cost: int) -> list[str]:
    return [f"left -= {cost}"] if cost else []
