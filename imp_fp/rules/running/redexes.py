"""A small step's redex and evaluation context, read off its derivation."""

from __future__ import annotations

from functools import partial

from imp_fp.core.config import Shape, State
from imp_fp.core.small.rules import Under
from imp_fp.core.terms import Term
from imp_fp.rules.nodes import Node, with_part
from imp_fp.rules.running.contexts import Path
from imp_fp.rules.running.derivations import chain
from imp_fp.rules.running.search import Answer


def decomposed(
    answer: Answer, target: Node
) -> tuple[tuple[Under[Term], ...], Shape[Node], Term, State]:
    """Where the redex is no part of the term, as in a machine, the context is only a hole."""
    *_, axiom = chain(answer)
    term, config = _split(answer.goal)
    redex, frames = _redex(axiom), list[Under[Term]]()
    inner, after = term, _split(target)[0]
    while inner is not redex and inner.form is after.form:
        changed = [
            i for i, (a, b) in enumerate(zip(inner.parts, after.parts, strict=True)) if a is not b
        ]
        if len(changed) != 1:
            break
        frames.append(Under("", inner.parts[changed[0]], partial(with_part, inner, changed[0])))
        inner, after = inner.parts[changed[0]], after.parts[changed[0]]
    return (tuple(frames), SHAPE, redex, config) if inner is redex else ((), SHAPE, term, config)


def _redex(axiom: Answer) -> Node:
    """It is the axiom's term; or what stands in the hole, if the axiom is about E[…]."""
    compiler = axiom.plan.compiler
    paths: list[Path | None] = [axiom.values[compiler.places[letter]] for letter in compiler.paths]
    return paths[0].parent.parts[paths[0].place] if paths and paths[0] else _split(axiom.goal)[0]


def _place(config: Node) -> int | None:
    """Of its term, if all its other parts are maps."""
    places = [i for i, part in enumerate(config.parts) if part.form.role != "map"]
    return places[0] if len(places) == 1 < len(config.parts) else None


def _split(config: Node) -> tuple[Node, Node]:
    return config if (place := _place(config)) is None else config.parts[place], config


def _join(term: Node, config: Node) -> Node:
    return term if (place := _place(config)) is None else with_part(config, place, term)


SHAPE: Shape[Node] = Shape(_split, _join)
"""A configuration is its term, and all of it is the state."""
