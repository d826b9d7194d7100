"""Reading expressions, by the levels of their operators. It recurses by `yield`."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Collection
from typing import Literal

from imp_fp.core.recursion import Recursion
from imp_fp.core.terms import Term, replaced
from imp_fp.imp.syntax import FALSE, TRUE, Num, Op, Var
from imp_fp.imp.parsing import slips
from imp_fp.imp.parsing.comments import Place
from imp_fp.imp.parsing.cursor import STARTS, Cursor, Path
from imp_fp.imp.parsing.forms import LIST, UNARY
from imp_fp.imp.parsing.grammar import Node
from imp_fp.imp.parsing.tokens import is_name, is_variable, keys
from imp_fp.parsing.errors import Refusal
from imp_fp.parsing.scanner import Token, numeral


class Expressions(Cursor, ABC):
    names: Collection[str] = ()
    """Those that the program assigns to."""
    _outermost = "a"
    _brackets = 0
    _made_by: Token
    """The operator or the first token of the expression that was read last."""

    def whole_expression(self, sorts: Collection[str]) -> Recursion[Term]:
        self._outermost = "b" if "b" in sorts else "a"
        return self.expression(sorts, LIST)

    def expression(
        self, sorts: Collection[str], level: int, strict: bool = True
    ) -> Recursion[Term]:
        """One of these sorts, with no operator outside brackets that is looser than `level`."""
        self._made_by, edges = self.token, self.grammar.operator.holes
        bracketed = self.tokens[self.i - 1].kind == "LPAR"
        self._brackets += bracketed
        self._note("operand starts")
        left = self._leaf() or (yield self._operand(sorts))
        while path := self._operator_after(left, level):
            operator = self.token
            left = yield self._rest_of(path, [left])
            self._made_by = operator
        self._brackets -= bracketed
        for node in edges.values():
            if self._operator(node, level) and not (self.token.kind == "OR" and "b" not in sorts):
                raise self._wrong_operand(left, sorts)
        if strict and left.sort not in sorts:
            raise (
                self.lost("LT", "PLUS")
                if left.sort == "a"
                else slips.boolean_in_arithmetic(self._made_by)
            )
        return left

    def _note(self, found: Literal["operand starts", "operand ends"]) -> None:
        if self.places is not None:
            self.note(Place(found, self._outermost == "b", self._brackets > 0))

    def _operator_after(self, left: Term, level: int) -> Path | None:
        if left.sort == "a":
            self._note("operand ends")
        return self._operator(self.grammar.operator.holes.get(left.sort), level)

    def _wrong_operand(self, left: Term, sorts: Collection[str]) -> Refusal:
        if left.sort == "a":
            return self.lost("LT") if "b" in sorts else slips.boolean_in_arithmetic(self.token)
        if self._made_by.kind in slips.COMPARING and self.token.kind in slips.COMPARING:
            return Refusal(self.token.at, "comparisons do not chain", "write `a < b and b < c`")
        return slips.boolean_in_arithmetic(self.token if "b" in sorts else self._made_by)

    def _operator(self, node: Node | None, level: int) -> Path | None:
        token = self.token
        if node is None or node.tokens.keys().isdisjoint(keys(token)):
            return None
        if token.kind == "NAME" and token.first and self.starts_with_name(self.i):
            return None
        path = self.follow(node, self.i)
        if (
            path is None and token.kind != "NAME" and token.kind != "UNKNOWN"
        ):  # an operand is missing
            path = next((node.tokens[k], self.i + 1, ()) for k in keys(token) if k in node.tokens)
        if path and token.kind == "MINUS" and (after := self.tokens[path[1]]).kind == "GT":
            path = None if after.at == token.end else path  # `->` is no subtraction
        return path if path and path[0].through.level >= level else None

    def _leaf(self) -> Term | None:
        token = self.token
        leaf: Term
        if token.kind == "NUMBER":
            leaf = Num(numeral(token.text))
        elif token.kind == "MINUS" and self.tokens[self.i + 1].kind == "NUMBER":
            self.i += 1
            leaf = Num(-numeral(self.token.text))
        elif token.kind != "NOT" and self._own_operand():
            return None
        elif is_name(token) and is_variable(
            self.tokens, self.i, self._outermost, self.names, self.grammar.words
        ):
            leaf = Var(token.text)
        elif token.kind in ("TRUE", "FALSE"):
            leaf = TRUE if token.kind == "TRUE" else FALSE
        else:
            return None
        self.i += 1
        return leaf

    def _own_operand(self) -> Path | None:
        path = self.follow(self.grammar.operand, self.i)
        if path and self.token.kind == "LPAR" and path[1] == self.i + 1:
            return None  # only what follows the first operand tells it from a plain bracket
        if path and self.token.kind == "NAME" and path[1] == self.i + 1:  # the word may be a name
            needs_number = self._outermost == "a" and path[0].through.owner.sort == "b"
            assigned = self.token.text in self.names and not path[0].holes
            if needs_number or assigned or (path[0].holes and self.tokens[path[1]].first):
                return None
        return path

    def _operand(self, sorts: Collection[str]) -> Recursion[Term]:
        first = self.token
        if path := self._own_operand():
            operand = yield self._rest_of(path, [])
            self._made_by = first
            return operand
        if first.kind not in ("MINUS", "LPAR"):
            raise self.lost(STARTS[max(sorts)])
        self.i += 1
        if first.kind == "MINUS":
            return replaced(Op("-", Num(0), Num(0)), "a2", (yield self.expression("a", UNARY)))
        own = self.grammar.operand.tokens.get("LPAR")
        inside = yield self.expression({*sorts, *(own.holes if own else ())}, LIST, False)
        if (
            own
            and inside.sort in own.holes
            and (path := self.follow(own.holes[inside.sort], self.i))
        ):
            operand = yield self._rest_of(path, [inside])
            self._made_by = first
            return operand
        if self.token.kind != "RPAR":
            raise self.lost("RPAR", "PLUS", "TIMES")
        self.i += 1
        return inside

    def _rest_of(self, path: Path, values: list[object]) -> Recursion[Term]:
        """The expression whose notation starts along this path."""
        while True:
            node, self.i, names = path
            values += names
            if not node.holes or (node.form and not self.hole_starts(node, self.i)):
                return self.built(node, values)
            last = next((after.form for after in node.holes.values() if after.form), None)
            if "c" in node.holes:
                value = yield self.between(node.holes["c"])
            else:
                value = yield self.expression(node.holes, last.right if last else LIST)
            values.append(value)
            node = node.holes[value.sort]
            if (found := self.follow(node, self.i)) is None:
                raise self.lost_in(node, True)
            path = found

    @abstractmethod
    def between(self, after: Node) -> Recursion[Term]:
        """The commands up to one of the keywords that lead on from `after`."""

    def built(self, node: Node, values: list[object]) -> Term:
        if node.form is None:
            raise self.lost_in(node)
        fields = (item.field for item in node.form.items if item.field)
        return node.form.build(**dict(zip(fields, values, strict=True)))
