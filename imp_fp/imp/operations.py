"""IMP's `step`, `run_star` and `eval_big`, and the other functions of its two relations.

Each takes the rules from `small_step.rules_for` or `big_step.rules`, and hands them to a driver of
`imp_fp.core`. The overloads say that a step keeps a term's sort; `bind(step)` needs them, since it
cannot solve a type variable. `_extensions` is filled in by the object that `extend` gives.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping
from typing import TYPE_CHECKING, TypeVar, overload

from returns.maybe import Maybe
from returns.result import Result

from imp_fp.core.comparing import compared
from imp_fp.core.config import CONFIGS, Config
from imp_fp.core.derivation import Derivation
from imp_fp.core.graph import Graph
from imp_fp.core.limits import FUEL
from imp_fp.core.misuse import wrong_argument
from imp_fp.core.outcomes import Outcome, Unfinished
from imp_fp.core.small.context import Context
from imp_fp.core.small.exploring import LIMIT
from imp_fp.core.small.trace import Trace
from imp_fp.core.store import Store
from imp_fp.core.terms import Term
from imp_fp.imp import big_step, small_step, counterexamples
from imp_fp.imp.sorts import Phrase
from imp_fp.imp.courses import Course, semantics_in
from imp_fp.imp.rulebook.joining import Extensions, Rulebook, big_steps, small_steps
from imp_fp.imp.semantics import CHOICES, DEFAULT, Semantics, semantics_of
from imp_fp.imp.syntax import Aexp, Bexp, Com

if TYPE_CHECKING:
    from imp_fp.imp.counterexamples.equivalence import Difference

P = TypeVar("P", Com, Aexp, Bexp, Term)


@overload
def step(config: Config[Com], semantics: Semantics | Course = ...) -> Maybe[Config[Com]]: ...
@overload
def step(config: Config[Aexp], semantics: Semantics | Course = ...) -> Maybe[Config[Aexp]]: ...
@overload
def step(config: Config[Bexp], semantics: Semantics | Course = ...) -> Maybe[Config[Bexp]]: ...
@overload
def step(config: Config, semantics: Semantics | Course = ...) -> Maybe[Config]: ...
def step(
    config: Config, semantics: Semantics | Course = DEFAULT, *, _extensions: Extensions = None
) -> Maybe[Config]:
    """Take one small step: `step :: Config -> Maybe Config`.

    It returns `Some` next configuration, or `Nothing` if the run has finished, has aborted or is
    stuck. `semantics` chooses the rules. The default rules are in `small_step/classic.py`.

    >>> from imp_fp import Config, Store, parse, step
    >>> step(Config(parse("x := x + 1").unwrap(), Store(x=3)))
    <Some: ⟨x := 3 + 1, {x ↦ 3}⟩>
    >>> step(Config(parse("skip").unwrap()))
    <Nothing>
    """
    return small_steps(small_step.rules_for, semantics, _extensions).step(config)


@overload
def run_star(
    config: Config[Com],
    semantics: Semantics | Course = ...,
    *,
    fuel: int | None = ...,
    staging: bool = ...,
) -> Outcome[Config[Com]]: ...
@overload
def run_star(
    config: Config[Aexp],
    semantics: Semantics | Course = ...,
    *,
    fuel: int | None = ...,
    staging: bool = ...,
) -> Outcome[Config[Aexp]]: ...
@overload
def run_star(
    config: Config[Bexp],
    semantics: Semantics | Course = ...,
    *,
    fuel: int | None = ...,
    staging: bool = ...,
) -> Outcome[Config[Bexp]]: ...
@overload
def run_star(
    config: Config,
    semantics: Semantics | Course = ...,
    *,
    fuel: int | None = ...,
    staging: bool = ...,
) -> Outcome[Config]: ...
def run_star(
    config: Config,
    semantics: Semantics | Course = DEFAULT,
    *,
    fuel: int | None = FUEL,
    staging: bool = True,
    _extensions: Extensions = None,
) -> Outcome[Config]:
    """Take small steps until the run ends. This is the relation →*.

    It always returns one of five outcomes: `Done`, `Aborted`, `Stuck`, `Diverges` or `OutOfFuel`.
    `fuel` is the most steps to take, or `None` for no limit. A long loop is compiled to Python for
    speed. `staging=False` turns that off, and the outcome is the same.

    >>> from imp_fp import Config, parse, run_star
    >>> run_star(Config(parse("x := 1 + 2").unwrap()))
    Done(config=Config(Skip(), Store(x=3)), steps=2)
    >>> print(run_star(Config(parse("x := 1 / y").unwrap())))
    aborted: division by zero in `1 / 0`
    """
    relation = small_steps(small_step.rules_for, semantics, _extensions, staging)
    return relation.run_star(config, fuel=fuel)


@overload
def eval_big(
    config: Config[Com],
    semantics: Semantics | Course = ...,
    *,
    fuel: int | None = ...,
    staging: bool = ...,
) -> Maybe[Store]: ...
@overload
def eval_big(
    config: Config[Aexp],
    semantics: Semantics | Course = ...,
    *,
    fuel: int | None = ...,
    staging: bool = ...,
) -> Maybe[int]: ...
@overload
def eval_big(
    config: Config[Bexp],
    semantics: Semantics | Course = ...,
    *,
    fuel: int | None = ...,
    staging: bool = ...,
) -> Maybe[bool]: ...
@overload
def eval_big(
    config: Config,
    semantics: Semantics | Course = ...,
    *,
    fuel: int | None = ...,
    staging: bool = ...,
) -> Maybe[Store | int]: ...
def eval_big(
    config: Config,
    semantics: Semantics | Course = DEFAULT,
    *,
    fuel: int | None = FUEL,
    staging: bool = True,
    _extensions: Extensions = None,
) -> Maybe[Store | int]:
    """Evaluate by the big-step rules. This is the relation ⇓.

    It returns `Some` final store for a command, and `Some` value for an expression. If there is no
    result it returns `Nothing`, and `eval_result` says why. `fuel` is the most loop rounds, or
    `None` for no limit.

    >>> from imp_fp import Config, Store, eval_big, parse
    >>> eval_big(Config(parse("y := x * x").unwrap(), Store(x=3))).unwrap()
    Store(x=3, y=9)
    """
    return big_steps(big_step.rules, semantics, _extensions, staging).eval_big(config, fuel=fuel)


@overload
def eval_result(
    config: Config[Com],
    semantics: Semantics | Course = ...,
    *,
    fuel: int | None = ...,
    staging: bool = ...,
) -> Result[Store, Unfinished[Config]]: ...
@overload
def eval_result(
    config: Config[Aexp],
    semantics: Semantics | Course = ...,
    *,
    fuel: int | None = ...,
    staging: bool = ...,
) -> Result[int, Unfinished[Config]]: ...
@overload
def eval_result(
    config: Config[Bexp],
    semantics: Semantics | Course = ...,
    *,
    fuel: int | None = ...,
    staging: bool = ...,
) -> Result[bool, Unfinished[Config]]: ...
@overload
def eval_result(
    config: Config,
    semantics: Semantics | Course = ...,
    *,
    fuel: int | None = ...,
    staging: bool = ...,
) -> Result[Store | int, Unfinished[Config]]: ...
def eval_result(
    config: Config,
    semantics: Semantics | Course = DEFAULT,
    *,
    fuel: int | None = FUEL,
    staging: bool = True,
    _extensions: Extensions = None,
) -> Result[Store | int, Unfinished[Config]]:
    """Evaluate as `eval_big` does, and say why if there is no result.

    A `Failure` holds the outcome: `Aborted`, `Stuck`, `Diverges` or `OutOfFuel`.

    >>> from imp_fp import Config, Semantics, eval_result, parse
    >>> eval_result(Config(parse("y := x").unwrap()), Semantics(unbound="stuck"))
    <Failure: stuck: the variable `x` is unbound>
    """
    return big_steps(big_step.rules, semantics, _extensions, staging).eval_result(config, fuel=fuel)


def trace(
    config: Config[P],
    semantics: Semantics | Course = DEFAULT,
    *,
    fuel: int | None = FUEL,
    _extensions: Extensions = None,
) -> Trace[Config[P]]:
    """Return an iterator over the configurations of a run, from the start on.

    Each step is taken when it is asked for. `fuel` is the most steps to take.

    >>> from imp_fp import Config, parse_aexp, trace
    >>> [str(c.term) for c in trace(Config(parse_aexp("x + y").unwrap(), {"x": 10, "y": 42}))]
    ['x + y', '10 + y', '10 + 42', '52']
    """
    return small_steps(small_step.rules_for, semantics, _extensions).trace(config, fuel=fuel)


def successors(
    config: Config[P], semantics: Semantics | Course = DEFAULT, *, _extensions: Extensions = None
) -> tuple[Config[P], ...]:
    """Return every configuration that is one step away.

    There can be several, as under `‖`. Each is listed once, and the left side's come first.

    >>> from imp_fp import Config, parse, successors
    >>> print(*successors(Config(parse("x := 1 ‖ x := 2").unwrap())))
    ⟨skip ‖ x := 2, {x ↦ 1}⟩ ⟨x := 1 ‖ skip, {x ↦ 2}⟩
    """
    return small_steps(small_step.rules_for, semantics, _extensions).successors(config)


def explore(
    config: Config[P],
    semantics: Semantics | Course = DEFAULT,
    *,
    limit: int | None = LIMIT,
    _extensions: Extensions = None,
) -> Graph[Config[P]]:
    """Follow every possible step, and return the graph of the configurations that are reached.

    `limit` is the most configurations, or `None` for no limit.

    >>> from imp_fp import Config, explore, parse
    >>> race = explore(Config(parse("x := x + 1 ‖ x := x + 1").unwrap()))
    >>> sorted(outcome.config.store["x"] for outcome in race.outcomes), race.complete
    ([1, 2], True)
    """
    return small_steps(small_step.rules_for, semantics, _extensions).explore(config, limit=limit)


def decompose(
    config: Config[P], semantics: Semantics | Course = DEFAULT, *, _extensions: Extensions = None
) -> Maybe[tuple[Context[Config[P]], Config]]:
    """Split a configuration into an evaluation context and a redex.

    The redex is the part that the next step rewrites, and the context is the rest, with a hole
    where the redex was. It returns `Nothing` if there is no step.

    >>> from imp_fp import Config, decompose, parse
    >>> print(*decompose(Config(parse("x := x + 1").unwrap())).unwrap(), sep="   ")
    x := [ ] + 1   ⟨x, {}⟩
    """
    return small_steps(small_step.rules_for, semantics, _extensions).decompose(config)


def plug(context: Context[Config[P]], config: Config) -> Config[P]:
    """Put a configuration into the hole of an evaluation context. This undoes `decompose`.

    If it is a bare store or abort, the context's rules for those apply, such as SeqDone.

    >>> from imp_fp import Config, decompose, parse, plug, step
    >>> context, redex = decompose(Config(parse("x := 1 + 2").unwrap())).unwrap()
    >>> print(plug(context, step(redex).unwrap()))
    ⟨x := 3, {}⟩
    """
    return context.plug(*CONFIGS.split(config))


def derive_step(
    config: Config, semantics: Semantics | Course = DEFAULT, *, _extensions: Extensions = None
) -> Maybe[Derivation]:
    """Return the derivation of the next small step, or `Nothing` if there is no step.

    >>> from imp_fp import Config, derive_step, parse
    >>> print(derive_step(Config(parse("x := y").unwrap())).unwrap())
    ⟨x := y, {}⟩ → ⟨x := 0, {}⟩    by AssignA
      ⟨y, {}⟩ → ⟨0, {}⟩    by Var
    """
    return small_steps(small_step.rules_for, semantics, _extensions).derive_step(config)


def derive_star(
    config: Config,
    semantics: Semantics | Course = DEFAULT,
    *,
    fuel: int | None = FUEL,
    counted: bool = False,
    _extensions: Extensions = None,
) -> Maybe[Derivation]:
    """Return the derivation of a whole run, as one tree for the relation →*.

    With `counted`, the arrows say how many steps they cover. The tree ends where `run_star` would
    stop with the same `fuel`.

    >>> from imp_fp import Config, derive_star, parse
    >>> derive_star(Config(parse("x := 1").unwrap())).unwrap()
    <Derivation ⟨x := 1, {}⟩ →* ⟨skip, {x ↦ 1}⟩ by Step from AssignN, Refl>
    """
    relation = small_steps(small_step.rules_for, semantics, _extensions)
    return relation.derive_star(config, fuel=fuel, counted=counted)


def derive_big(
    config: Config,
    semantics: Semantics | Course = DEFAULT,
    *,
    fuel: int | None = FUEL,
    _extensions: Extensions = None,
) -> Maybe[Derivation]:
    """Return the big-step derivation, or `Nothing` if there is none.

    A program that aborts has a derivation too.

    >>> from imp_fp import Config, derive_big, parse
    >>> derive_big(Config(parse("x := 1").unwrap())).unwrap()
    <Derivation ⟨x := 1, {}⟩ ⇓ {x ↦ 1} by B-Assign from B-Num>
    """
    return big_steps(big_step.rules, semantics, _extensions).derive_big(config, fuel=fuel)


def denote(
    command: Com,
    semantics: Semantics | Course = DEFAULT,
    *,
    fuel: int | None = FUEL,
    _extensions: Extensions = None,
) -> Callable[[Store], Maybe[Store]]:
    """Return the meaning ⟦command⟧ of a command, as a function from stores to stores.

    That function gives the same results as `eval_big`. The command is translated only once.

    >>> from imp_fp import Store, denote, parse
    >>> double = denote(parse("y := 0; while x > 0 do (y := y + 2; x := x - 1)").unwrap())
    >>> double(Store(x=21))
    <Some: {x ↦ 0, y ↦ 42}>
    """
    from imp_fp.imp.rulebook.meaning import Meaning  # here, so that `import imp_fp` stays quick

    return Meaning(_program(command), Rulebook(_extensions, semantics_in(semantics)), fuel)


def compare(
    config: Config[P],
    semantics: Semantics | Course = DEFAULT,
    *,
    fuel: int | None = FUEL,
    _extensions: Extensions = None,
) -> dict[Semantics, Outcome[Config[P]]]:
    """Run a program under different settings, and return the outcome of each.

    It tries every style, and every other single setting that changes the outcome.

    >>> from imp_fp import Config, Semantics, compare, parse
    >>> outcomes = compare(Config(parse("y := x").unwrap()))
    >>> outcomes[Semantics(style="nielson")].steps, outcomes[Semantics(unbound="abort")].word
    (1, 'aborted')
    """

    def run(settings: Mapping[str, str]) -> Outcome[Config[P]]:
        relation = small_steps(small_step.rules_for, semantics_of(settings), _extensions)
        return relation.run_star(config, fuel=fuel)

    chosen = semantics_in(semantics).settings()
    found = compared(CHOICES, chosen, run)
    return {semantics_of(chosen | {name: value}): outcome for (name, value), outcome in found}


def find_difference(
    c0: Com,
    c1: Com,
    semantics: Semantics | Course = DEFAULT,
    *,
    ignore: Collection[str] = (),
    limit: int | None = counterexamples.STORES,
    fuel: int | None = counterexamples.FUEL,
    _extensions: Extensions = None,
) -> Maybe[Difference]:
    """Look for a store from which two programs behave differently.

    It tries at most `limit` stores, so `Nothing` does not prove that the programs are equivalent.
    `ignore` names variables whose final values do not matter.

    >>> from imp_fp import find_difference, parse
    >>> c0, c1 = parse("if x = 1234 then y := 1 else y := 2").unwrap(), parse("y := 2").unwrap()
    >>> find_difference(c0, c1).unwrap().store
    Store(x=1234, y=0)
    """
    from imp_fp.imp.counterexamples.equivalence import (
        search,
    )  # here, so that `import imp_fp` stays quick

    relation, programs = (
        small_steps(small_step.rules_for, semantics, _extensions),
        (_program(c0), _program(c1)),
    )
    found = search(relation, programs, semantics_in(semantics), ignore, limit, fuel)
    return Maybe.from_optional(found.difference)


def _program(given: Term) -> Term:
    if not isinstance(given, Phrase):
        raise wrong_argument(given, "a command", "give the command alone, without a store")
    return given
