"""One program under the rules of several courses."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from imp_fp.core.closure import finish, run
from imp_fp.core.config import Config
from imp_fp.core.limits import FUEL
from imp_fp.core.outcomes import Outcome
from imp_fp.imp.semantics import CHOICES, DEFAULT, Semantics
from imp_fp.imp.small_step import P, relation


def compare(
    config: Config[P], semantics: Semantics = DEFAULT, *, fuel: int | None = FUEL
) -> dict[Semantics, Outcome[Config[P]]]:
    """The outcome under each style, and under each other single setting that changes it.

    >>> from imp_fp import parse
    >>> for semantics, outcome in compare(Config(parse("y := x").unwrap())).items():
    ...     print(semantics.style, semantics.unbound, type(outcome).__name__, outcome.steps)
    classic zero Done 2
    terminal zero Done 2
    variation1 zero Done 1
    variation2 zero Done 1
    classic stuck Stuck 0
    classic abort Aborted 1
    """
    return watched(config, semantics, fuel, None)


def watched(
    config: Config[P], semantics: Semantics, fuel: int | None, watch: Callable[[int], object] | None
) -> dict[Semantics, Outcome[Config[P]]]:
    """`compare`, which tells `watch` the steps of the run at hand."""
    outcomes: dict[Semantics, Outcome[Config[P]]] = {}
    for name, values in CHOICES.items():
        for value in values:
            change: dict[str, Any] = {name: value}  # Any: each field has a Literal type of its own
            if (other := replace(semantics, **change)) not in outcomes:
                outcome = finish(run(relation(other), config, fuel), watch)
                if name == "style" or outcome != outcomes[semantics]:
                    outcomes[other] = outcome
    return outcomes
