"""Finding a step: climb the premises to an axiom, then conclude on the way back down."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TypeAlias

from imp_fp.core.config import End, State
from imp_fp.core.limits import INTEGER_TOO_BIG, MAX_NODES, NEVER, TERM_TOO_BIG, fits
from imp_fp.core.misuse import of_another_language
from imp_fp.core.small.rules import Axiom, Choice, Concluded, Costly, Rule, Rules, Under
from imp_fp.core.terms import Constant, Term

Frames: TypeAlias = list[Under[Term]]
"""An evaluation context, from the outside in."""

Redex: TypeAlias = tuple[Term, State, Axiom[Term] | Costly[Term], int]
"""The redex, its state, its rule, and the least depth at which an earlier option failed."""

Untried: TypeAlias = list[tuple[Rule[Term] | None, Term, State, int]]
"""The options still to try: each a rule, with the term, state and depth that it was offered for."""


def find(
    rules: Rules,
    term: Term,
    state: State,
    frames: Frames,
    untried: Untried,
    force: bool,
    dead: Term | None = None,
) -> Redex | None:
    """The first redex in `term`, or the next one if `untried` is left over from an earlier call.

    The rules on the way to it are appended to `frames`. With `force`, size is no limit. `dead` is
    a child of `term` that is already known to have no step.
    """
    base, failed_at = len(frames), NEVER
    try:
        rule = None if untried else rules(term, state).value_or(None)
        while True:
            if type(rule) is Under and (rule.premise is not dead or len(frames) != base):
                frames.append(rule)
                term = rule.premise
                if rule.scope is not None:
                    state = rule.scope.inner
                rule = rules(term, state).value_or(None)
            elif type(rule) is Axiom:
                return term, state, rule, failed_at
            elif type(rule) is Choice:
                options = [option.value_or(None) for option in reversed(rule.options)]
                untried += [(o, term, state, len(frames)) for o in options if o is not None]
                rule = untried.pop()[0] if any(options) else None
            elif type(rule) is Costly:
                if not force:
                    return term, state, rule, failed_at
                rule = rule.force().value_or(None)
            elif untried:
                rule, term, state, depth = untried.pop()
                failed_at = min(failed_at, depth)
                del frames[depth:]
            else:
                del frames[base:]
                return None
    except AttributeError:
        if rules(term, state) is None:  # no `case` of the `match` has taken it
            raise of_another_language(term) from None
        raise


def redexes(
    rules: Rules, term: Term, state: State, force: bool
) -> Iterator[tuple[Frames, Term, State, Axiom[Term] | Costly[Term]]]:
    """Every redex with its context, in the rules' order. A context holds until the next one."""
    frames: Frames = []
    untried: Untried = []
    more = not isinstance(term, End)
    while more and (found := find(rules, term, state, frames, untried, force)):
        yield frames, *found[:3]
        more = bool(untried)
        if isinstance(axiom := found[2], Axiom) and axiom.found is not None:
            others = (own for own in axiom.found.others() if type(own) is Axiom or not force)
            yield from ((frames, term, state, other) for other in others)


def climb(
    frames: Frames, depth: int, term: Term, state: State, passed: list[Concluded] | None = None
) -> tuple[Term, State]:
    """Take frames off and conclude by each, until `depth` are left. An end passes through more.

    Each conclusion on the way is appended to `passed`.
    """
    while frames and (len(frames) > depth or term._is_end):
        frame = frames.pop()
        if passed is None and frame.scope is None and not term._is_end:
            term = frame.rebuild(term)
        else:
            _, term, state = concluded = frame.conclude(term, state)
            if passed is not None:
                passed.append(concluded)
    return term, state


def fill(frames: Sequence[Under[Term]], term: Term, state: State) -> tuple[Term, State]:
    """E[term]"""
    return climb([*frames], 0, term, state)


def conclusions(frames: Sequence[Under[Term]], state: State, axiom: Axiom[Term]) -> list[Concluded]:
    """Each rule of a step with where it leads, from the axiom down."""
    found = [(axiom.name, axiom.target, state if axiom.state is None else axiom.state)]
    climb([*frames], 0, *found[0][1:], found)
    return found


def fire(
    frames: Sequence[Under[Term]], state: State, axiom: Axiom[Term]
) -> tuple[tuple[str, ...], Term, State]:
    """The rules of a step, from its conclusion up to its axiom, and where it leads."""
    if axiom.found is not None:
        return axiom.found.rules(), axiom.target, state
    found = conclusions(frames, state, axiom)
    return tuple([name for name, _, _ in reversed(found)]), *found[-1][1:]


def limit_passed(target: Term, size: int) -> str:
    """Why a run may not go on to a term of `size` nodes that holds `target`; empty if it may."""
    if size > MAX_NODES:
        return TERM_TOO_BIG
    return INTEGER_TOO_BIG if isinstance(target, Constant) and not fits(target.value) else ""
