"""The lambda calculus from text."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Final, Literal, TypeAlias, get_args

from returns.result import Failure, Result

from imp_fp.core.limits import MAX_NODES
from imp_fp.lam import letters
from imp_fp.lam.definitions import Definitions, expanded
from imp_fp.lam.items import Item, items, recursion, scan
from imp_fp.lam.syntax import App, Expr, Lam, Var
from imp_fp.parsing.errors import ParseError, Refusal
from imp_fp.parsing.files import Path, load_with, reading
from imp_fp.parsing.grammar import Grammar
from imp_fp.parsing.items import NUMERAL, only, unary_numeral
from imp_fp.parsing.mistakes import Mistake
from imp_fp.parsing.scanner import Token

Names: TypeAlias = Literal["auto", "letters", "words"]


def parse(text: str, names: Names = "auto") -> Result[Expr, ParseError]:
    r"""Read a text that has one term.

    `names` says whether `xy` is two variables ("letters") or one ("words").

    >>> from imp_fp.lam import parse
    >>> parse(r"let first = \x y -> x in first a")
    <Success: (λfirst. first a) (λx. λy. x)>
    >>> parse("K = λxy.x; K 1")
    <Success: (λx. λy. x) (λf. λx. f x)>
    """
    return _bad_names(names) or reading(text, lambda text: only(_read(text, names).terms))


def parse_all(text: str, names: Names = "auto") -> Result[tuple[Expr, ...], ParseError]:
    r"""Read every term of a text. If it has only definitions, read `main`.

    >>> from imp_fp.lam import parse_all
    >>> print(*parse_all("I = λx. x\nI a\nI b").unwrap(), sep="   ")
    (λx. x) a   (λx. x) b
    """
    return parse_file(text, names).map(lambda file: tuple(m for _, m in file.terms))


def load(path: Path, names: Names = "auto") -> Result[Expr, ParseError]:
    """Read a program from a file, as `parse` reads it from a text.

    >>> from imp_fp.lam import load
    >>> load("absent.lam")
    <Failure: absent.lam: there is no such file>
    """
    return load_with(lambda text: parse(text, names), path)


@dataclass(frozen=True)
class File:
    terms: Sequence[tuple[int, Expr]]
    """Each with where it starts."""
    definitions: Definitions
    in_letters: bool
    too_early: Sequence[str]
    """Names that stay free where they stand, since they are defined only further down."""


def parse_file(text: str, names: Names) -> Result[File, ParseError]:
    return _bad_names(names) or reading(text, lambda text: _read(text, names))


def _bad_names(names: str) -> Failure[ParseError] | None:
    problem = f"names must be one of {', '.join(get_args(Names))}, not {names!r}"
    return None if names in get_args(Names) else Failure(ParseError(problem))


def _refuse_lisp(tokens: list[Token]) -> None:
    """`(lambda (x) x)` would be an application of a free name `lambda`."""
    at = [i for i, token in enumerate(tokens) if token.text == "lambda" and token.kind == "NAME"]
    if at and all(tokens[i - 1].kind == tokens[i + 1].kind == "LPAR" for i in at):
        hint = "write `(lambda (x y) M)` as `λx y. M`, and `(define f M)` as `f = M`"
        raise Refusal(tokens[at[0]].at, "Lisp's notation is not read", hint)


def _read(text: str, names: Names) -> File:
    tokens = scan(text)
    if names == "auto" and "lambda" in text:
        _refuse_lisp(tokens)
    found = [*items(tokens, names == "words")] or [Item(None, tokens[-1:])]
    defined = {item.name.text for item in found if item.name} | _let_bound(tokens)
    terms: list[Expr] = (
        [] if names == "letters" else [_GRAMMAR.parse(text, i.tokens) for i in found]
    )
    in_letters = names == "letters" or (
        names == "auto" and letters.meant(terms, defined, _is_tight(tokens))
    )
    if in_letters:
        found = [Item(item.name, [*letters.split(item.tokens, defined)]) for item in found]
        terms = [_GRAMMAR.parse(text, item.tokens) for item in found]
    definitions, results, free = Definitions(), [], set[str]()
    for item, term in zip(found, terms, strict=True):
        term = _closed(item, term, definitions, free)
        if item.name is None:
            results.append((item.tokens[0].at, term))
        else:
            definitions.terms[item.name.text] = term
    if not results and "main" not in definitions.terms:
        hint = "add a term on a line of its own, or define `main`"
        raise Refusal(tokens[-1].at, "expected a term: there are only definitions", hint)
    results = results or [(0, definitions.terms["main"])]
    return File(results, definitions, in_letters, sorted(free & definitions.terms.keys()))


def _closed(item: Item, term: Expr, definitions: Definitions, free: set[str]) -> Expr:
    meanings = {}
    for token in item.tokens:
        if token.kind != "NAME" or (x := token.text) in meanings or x not in term.free:
            continue
        if x in definitions.terms:
            meanings[x] = definitions.terms[x]
        elif item.name is not None and x == item.name.text:
            raise recursion(token)
        elif x.isascii() and x.isdigit():
            meanings[x] = definitions.church(unary_numeral(token))
        else:
            free.add(x)
    if (term := expanded(term, meanings)).size > MAX_NODES:
        at = (item.name or item.tokens[0]).at
        raise Refusal(at, f"with its definitions, this is past the limit of {MAX_NODES:,} nodes")
    return term


def _let_bound(tokens: list[Token]) -> set[str]:
    found, first = set(), ""
    for before, token in zip([tokens[-1], *tokens], tokens, strict=False):
        if token.kind == "EQUALS":
            found.add(first)
        elif token.kind == "NAME" and (before.kind != "NAME" or token.first):
            first = token.text
    return found


def _is_tight(tokens: list[Token]) -> bool:
    dots = [i for i, token in enumerate(tokens) if token.text == "."]
    return bool(dots) and all(tokens[i].end == tokens[i + 1].at for i in dots)


def means_letters(texts: Sequence[str], defined: Collection[str]) -> bool:
    """Whether the terms of a piece of written work, taken together, are meant as letters."""
    terms = [parse(NUMERAL.sub("0", text), "words").value_or(None) for text in texts]
    tight = letters.is_tight("\n".join(text.rstrip(". ") for text in texts))
    return letters.meant(filter(None, terms), defined, tight)


def _diagnose(mistake: Mistake) -> Refusal | None:
    found = mistake.near(0)
    if found.text == "/" and any(mistake.near(i).kind in ("DOT", "ARROW") for i in range(2, 6)):
        hint = "write `λx. M`, or with a backslash, `\\x. M`"
        return Refusal(found.at, "`/` does not start an abstraction", hint)
    if found.text in ("`", '"', "'"):
        return Refusal(found.at, "names are written without quotes", "leave the quotes out")
    if found.text in ("$", "@", "?") and mistake.near(1).at == found.end:
        return Refusal(
            found.at, f"a name cannot hold {found}", "use letters, digits, `_` and primes"
        )
    if found.kind == "DECIMAL" or found.text in ("+", "-", "*", "/"):
        hint = "define it by Church numerals: 2 is `λf. λx. f (f x)`"
        return Refusal(found.at, f"{found} is not part of the pure lambda calculus", hint)
    if found.text == ":" and "DOT" in mistake.expected:
        return Refusal(
            found.at, "types are not part of the untyped lambda calculus", "write `λx. M`"
        )
    if found.kind == "EQUALS":
        hint = "define a name on a line of its own, or as in `let a = M; b = N in P`"
        return Refusal(found.at, f"unexpected {found}", hint)
    if "DOT" in mistake.expected and found.kind != "UNKNOWN":
        return mistake.refuse("an abstraction is written `λx. M`", "`.` after the parameters")
    return None


_GRAMMAR: Final = Grammar(
    "imp_fp.lam",
    {
        "var": lambda x: Var(x.value),
        "lam": lambda x, m: Lam(x.value, m),
        "app": App,
        "let": lambda x, m, p: App(Lam(x.value, p), m),
    },
    {"LAMBDA": "a term"},
    _diagnose,
)
