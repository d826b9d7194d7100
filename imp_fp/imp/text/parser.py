"""IMP from text."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from returns.result import Failure, Result

from imp_fp.core.recursion import recurse
from imp_fp.core.terms import Term
from imp_fp.imp.text import closers, slips
from imp_fp.imp.text.commands import Commands
from imp_fp.imp.text.grammar import DIALECTS, Grammar
from imp_fp.imp.text.tokens import join_closers, settle_names
from imp_fp.reading.errors import ParseError, Refusal
from imp_fp.reading.files import reading
from imp_fp.reading.scanner import Token

from imp_fp.imp.text.comments import Doubts


def command(
    grammar: Grammar, text: str, dialect: str, long_branches: bool = False
) -> Result[Term, ParseError]:
    """With `long_branches`, as in written work, a branch that has an `else` runs to it."""
    if dialect not in DIALECTS:
        return Failure(ParseError(f"dialect must be one of {', '.join(DIALECTS)}, not {dialect!r}"))
    read = reading(text, lambda text: _command(grammar, text, dialect, long_branches))
    return read.alt(lambda error: _with_other_language(error, text))


def expression(grammar: Grammar, text: str, sort: str) -> Result[Term, ParseError]:
    def read(text: str) -> Term:
        reader = Commands(grammar, text, _scan(grammar, text, True), "lecture")
        e = recurse(reader.whole_expression(sort))
        if reader.token.kind != "EOF":
            raise reader.lost("EOF", "PLUS", "TIMES")
        return e

    return reading(text, read)


def _scan(grammar: Grammar, text: str, in_expression: bool) -> list[Token]:
    keywords = {*grammar.scanner.keywords, *grammar.words}
    return grammar.scanner.scan(text, Doubts(text, keywords, in_expression))


def _command(grammar: Grammar, text: str, dialect: str, long_branches: bool) -> Term:
    tokens = join_closers(_scan(grammar, text, False), grammar.openers)
    names, refusals = settle_names(tokens), {}
    for reading_ in _readings(grammar, tokens, dialect):
        reader = Commands(grammar, text, tokens, reading_)
        reader.names = names
        if long_branches:
            reader.long_branches = closers.long_branches(tokens)
        try:
            return reader.program()
        except Refusal as refusal:
            foreign = slips.foreign(tokens, reader.command_at, refusal.at, grammar.words)
            refusals[reading_] = foreign or refusal
    if "closed" in refusals:
        surplus, constructs = closers.counts(grammar, tokens)
        raise refusals["all closed" if surplus >= constructs else "closed"]
    raise refusals[dialect]


def _readings(grammar: Grammar, tokens: list[Token], dialect: str) -> Iterator[str]:
    """A text that `lecture` can read has no closing keyword to spare, so that goes first."""
    if dialect != "closed":
        yield dialect
    if dialect == "closed" or (dialect == "auto" and closers.counts(grammar, tokens)[0] > 0):
        yield from ("all closed", "closed")


def _with_other_language(error: ParseError, text: str) -> ParseError:
    if error.excerpt is None or not (hint := slips.other_language(text)):
        return error
    return replace(error, hint=hint)
