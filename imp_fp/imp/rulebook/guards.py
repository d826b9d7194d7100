"""Holding an extension's rules to what the drivers rely on: the limits, and their own types."""

from __future__ import annotations

from collections.abc import Container, Generator
from dataclasses import replace
from functools import partial

from returns.maybe import Maybe, Nothing, Some

from imp_fp.core.big.rules import Conclusion, LastPremise, NoRule, Oversized, Proof, Wrong
from imp_fp.core.config import End
from imp_fp.core.limits import INTEGER_TOO_BIG, fits
from imp_fp.core.small.rules import Axiom, Costly, Rule, Under, alternatives
from imp_fp.core.store import Store, overfull, part, parts
from imp_fp.core.terms import Term
from imp_fp.imp.errors import ExtensionError, raised_in
from imp_fp.imp.extending.extension import BigRules, Extension
from imp_fp.imp.semantics import Semantics

_SORTS = {"a": "an arithmetic expression", "b": "a condition", "c": "a command"}
_VALUES = {"a": "an integer", "b": "a Boolean", "c": "a Store"}


def blamed(extension: Extension, error: Exception) -> Exception:
    """What a rule raised, with its file and line. The library's own signals pass through."""
    if type(error).__module__.startswith("imp_fp."):
        return error
    placed = raised_in(error, [*extension.files()]) or error
    placed.__cause__ = None if placed is error else error
    return placed


def _mistake(extension: Extension, big: bool, message: str) -> ExtensionError:
    code = getattr(extension.big_step if big else extension.small_step, "__code__", None)
    where = f"{code.co_filename}:{code.co_firstlineno}" if code else extension.where
    return ExtensionError.at(where, message)


def check_small(
    extension: Extension, t: Term, found: object, σ: Store, known: Container[str]
) -> None:
    """`known` are the names of the parts that a store may have."""
    if not isinstance(found, Maybe) or not isinstance(found.value_or(Rule()), Rule):
        problem = f"for `{t}` the rules give {found!r}: return axiom(…), under(…) or Nothing"
        raise _mistake(extension, False, problem)
    for rule in alternatives(found):
        if isinstance(rule, Axiom):
            ends = isinstance(rule.target, End)
            if not (ends or getattr(rule.target, "sort", "") == t.sort):
                problem = f"{rule.name} steps to {rule.target!r}, and not to {_SORTS[t.sort]}"
                raise _mistake(extension, False, problem)
            if not isinstance(rule.state, Store | None):
                raise _mistake(
                    extension, False, f"{rule.name} gives {rule.state!r}, which is not a Store"
                )
            for name, _ in parts(rule.state) if rule.state is not None else ():
                if name not in known and part(σ, name) is None:
                    problem = (
                        f"{rule.name} changes `{name}`: name that part in Extension(…, parts=(…,))"
                    )
                    raise _mistake(extension, False, problem)


def within_limits(found: Maybe[Rule[Term]]) -> Maybe[Rule[Term]]:
    if isinstance(rule := found.value_or(None), Axiom) and (limit := overfull(rule.state)):
        return Some(Costly(limit, lambda: found))
    return found


def asked_anew(found: Maybe[Rule[Term]]) -> Maybe[Rule[Term]]:
    """A user's rule may look deep into a term, so a run cannot keep its place below it."""
    for rule in alternatives(found):
        if isinstance(rule, Under):
            rule.anew = True
    return found


def big(extension: Extension, otherwise: BigRules) -> BigRules:
    return partial(_big, extension, otherwise)


def _big(
    extension: Extension, otherwise: BigRules, t: Term, σ: Store, semantics: Semantics
) -> Proof[object]:
    assert extension.big_step is not None
    try:
        answer = extension.big_step(t, σ, semantics)
        if isinstance(answer, Generator):
            answer = yield from answer if extension.is_ours else _charged(extension, t, answer)
    except Exception as error:
        raise blamed(extension, error)  # noqa: B904  # `blamed` sets the cause
    if answer in (None, Nothing) or isinstance(answer, NoRule):
        usual = otherwise(t, σ, semantics)
        usual = (yield from usual) if isinstance(usual, Generator) else usual
        return answer if isinstance(usual, NoRule) and isinstance(answer, NoRule) else usual
    return _checked(extension, t, answer)


def _charged(extension: Extension, t: Term, proof: Proof[object]) -> Proof[object]:
    """A premise that is no smaller than its conclusion costs fuel, so that every run ends."""
    value = None
    while True:
        try:
            goal = proof.send(value)
        except StopIteration as concluded:
            conclusion: Conclusion[object] = concluded.value
            return conclusion
        match goal:
            case (Term() as premise, Store() as σ):
                value = yield LastPremise("", premise, σ, True) if premise.size >= t.size else goal
            case _:
                raise _mistake(extension, True, f"a premise is `yield term, σ`, not {goal!r}")


def _checked(extension: Extension, t: Term, answer: object) -> Conclusion[object]:
    match answer:
        case LastPremise(term=Term() as premise):
            return replace(answer, costs_fuel=True) if premise.size >= t.size else answer
        case (str(name), Store() as σ) if t.sort == "c":
            return Oversized(name, σ, limit) if (limit := overfull(σ)) else (name, σ)
        case (str(name), int(n)) if t.sort == ("b" if isinstance(n, bool) else "a"):
            return (name, n) if fits(n) else Oversized(name, n, INTEGER_TOO_BIG)
        case Wrong() | Oversized():
            return answer
        case _:
            problem = f"for `{t}` the rules give {answer!r}: conclude(…) with {_VALUES[t.sort]}"
            raise _mistake(extension, True, problem)
