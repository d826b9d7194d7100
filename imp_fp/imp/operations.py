"""IMP's functions on configurations. Each hands the rules that `semantics` picks to the core."""

from __future__ import annotations

from typing import overload

from returns.maybe import Maybe
from returns.result import Result

from imp_fp.core.config import Config
from imp_fp.core.context import Context
from imp_fp.core.derivation import Derivation
from imp_fp.core.graph import LIMIT, Graph
from imp_fp.core.limits import FUEL
from imp_fp.core.outcomes import Outcome, Unfinished
from imp_fp.core.store import Store
from imp_fp.core.trace import Trace
from imp_fp.imp import big_step, small_step
from imp_fp.imp.semantics import DEFAULT, Semantics
from imp_fp.imp.small_step import P
from imp_fp.imp.syntax import Aexp, Bexp, Com


def trace(
    config: Config[P], semantics: Semantics = DEFAULT, *, fuel: int | None = FUEL
) -> Trace[Config[P]]:
    """The configurations of a run, lazily, the start included.

    >>> from imp_fp import parse_aexp
    >>> [str(c.term) for c in trace(Config(parse_aexp("x + y").unwrap(), {"x": 10, "y": 42}))]
    ['x + y', '10 + y', '10 + 42', '52']
    """
    return small_step.relation(semantics).trace(config, fuel=fuel)


def run_star(
    config: Config[P], semantics: Semantics = DEFAULT, *, fuel: int | None = FUEL
) -> Outcome[Config[P]]:
    """→*: step until the run ends, repeats itself, or has taken `fuel` steps.

    >>> from imp_fp import parse
    >>> run_star(Config(parse("x := 1 + 2").unwrap()))
    Done(config=Config(Skip(), Store(x=3)), steps=2)
    >>> print(run_star(Config(parse("x := 1 / y").unwrap())))
    aborted: division by zero in `1 / 0`
    """
    return small_step.relation(semantics).run_star(config, fuel=fuel)


def successors(config: Config[P], semantics: Semantics = DEFAULT) -> tuple[Config[P], ...]:
    """Every configuration that is one step away, each once, the left side's first.

    >>> from imp_fp import parse
    >>> print(*successors(Config(parse("x := 1 ‖ x := 2").unwrap())))
    ⟨skip ‖ x := 2, {x ↦ 1}⟩ ⟨x := 1 ‖ skip, {x ↦ 2}⟩
    """
    return small_step.relation(semantics).successors(config)


def explore(
    config: Config[P], semantics: Semantics = DEFAULT, *, limit: int | None = LIMIT
) -> Graph[Config[P]]:
    """The reduction graph, of at most `limit` configurations.

    >>> from imp_fp import parse
    >>> race = explore(Config(parse("x := x + 1 ‖ x := x + 1").unwrap()))
    >>> sorted(outcome.config.store["x"] for outcome in race.outcomes), race.complete
    ([1, 2], True)
    """
    return small_step.relation(semantics).explore(config, limit=limit)


def decompose(
    config: Config[P], semantics: Semantics = DEFAULT
) -> Maybe[tuple[Context[Config[P]], Config]]:
    """The context E and the redex r of the first step, so that the configuration is E[r].

    >>> from imp_fp import parse
    >>> print(*decompose(Config(parse("x := x + 1").unwrap())).unwrap(), sep="   ")
    x := [ ] + 1   ⟨x, {}⟩
    """
    return small_step.relation(semantics).decompose(config)


def plug(context: Context[Config[P]], config: Config) -> Config[P]:
    """E[config]. A bare σ or abort concludes by the frames' Done or Abort rules.

    >>> from imp_fp import parse, step
    >>> context, redex = decompose(Config(parse("x := 1 + 2").unwrap())).unwrap()
    >>> print(plug(context, step(redex).unwrap()))
    ⟨x := 3, {}⟩
    """
    return context.plug(config.term, config.store)


def derive_step(config: Config, semantics: Semantics = DEFAULT) -> Maybe[Derivation]:
    """The derivation of the first step.

    >>> from imp_fp import parse
    >>> print(derive_step(Config(parse("x := y").unwrap())).unwrap())
    ⟨x := y, {}⟩ → ⟨x := 0, {}⟩    by AssignA
      ⟨y, {}⟩ → ⟨0, {}⟩    by Var
    """
    return small_step.relation(semantics).derive_step(config)


def derive_big(
    config: Config, semantics: Semantics = DEFAULT, *, fuel: int | None = FUEL
) -> Maybe[Derivation]:
    """The big-step derivation of a result, or of abort.

    >>> from imp_fp import parse
    >>> derive_big(Config(parse("x := 1").unwrap())).unwrap()
    <Derivation ⟨x := 1, {}⟩ ⇓ {x ↦ 1} by B-Assign from B-Num>
    """
    return big_step.relation(semantics).derive_big(config, fuel=fuel)


@overload
def eval_big(
    config: Config[Com], semantics: Semantics = ..., *, fuel: int | None = ...
) -> Maybe[Store]: ...
@overload
def eval_big(
    config: Config[Aexp], semantics: Semantics = ..., *, fuel: int | None = ...
) -> Maybe[int]: ...
@overload
def eval_big(
    config: Config[Bexp], semantics: Semantics = ..., *, fuel: int | None = ...
) -> Maybe[bool]: ...
@overload
def eval_big(
    config: Config, semantics: Semantics = ..., *, fuel: int | None = ...
) -> Maybe[Store | int]: ...
def eval_big(
    config: Config, semantics: Semantics = DEFAULT, *, fuel: int | None = FUEL
) -> Maybe[Store | int]:
    """⇓: a command's final store, or an expression's value. `fuel` counts loop rounds.

    >>> from imp_fp import parse
    >>> eval_big(Config(parse("y := x * x").unwrap(), Store(x=3))).unwrap()
    Store(x=3, y=9)
    """
    return big_step.relation(semantics).eval_big(config, fuel=fuel)


@overload
def eval_result(
    config: Config[Com], semantics: Semantics = ..., *, fuel: int | None = ...
) -> Result[Store, Unfinished[Config]]: ...
@overload
def eval_result(
    config: Config[Aexp], semantics: Semantics = ..., *, fuel: int | None = ...
) -> Result[int, Unfinished[Config]]: ...
@overload
def eval_result(
    config: Config[Bexp], semantics: Semantics = ..., *, fuel: int | None = ...
) -> Result[bool, Unfinished[Config]]: ...
@overload
def eval_result(
    config: Config, semantics: Semantics = ..., *, fuel: int | None = ...
) -> Result[Store | int, Unfinished[Config]]: ...
def eval_result(
    config: Config, semantics: Semantics = DEFAULT, *, fuel: int | None = FUEL
) -> Result[Store | int, Unfinished[Config]]:
    """`eval_big`, or why there is no result.

    >>> from imp_fp import parse
    >>> eval_result(Config(parse("y := x").unwrap()), Semantics(unbound="stuck"))
    <Failure: stuck: the variable `x` is unbound>
    """
    return big_step.relation(semantics).eval_result(config, fuel=fuel)
