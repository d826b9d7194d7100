"""`@term`: Haskell's `data`, one constructor at a time."""

from __future__ import annotations

import dataclasses
import inspect
from collections.abc import Callable
from typing import Literal, TypeVar

from typing_extensions import dataclass_transform

from imp_fp.core.terms import Term

T = TypeVar("T", bound=Term)
F = TypeVar("F")


def fact(compute: Callable[..., F], init: Literal[False] = False) -> F:
    """A field that is computed from the others when a node is built, and takes no part in `==`.

    `compute` is given the node's fields. `init` tells type checkers that this is no argument.
    """
    computed: F = dataclasses.field(init=init, metadata={"compute": compute})
    return computed


@dataclass_transform(frozen_default=True, eq_default=False, field_specifiers=(fact,))
def term(cls: type[T]) -> type[T]:
    """Make a subclass of `Term` a frozen, slotted dataclass that knows its size.

    >>> @term
    ... class Pair(Term):
    ...     left: Term | int
    ...     right: int
    >>> Pair(Pair(1, 2), 3), Pair(Pair(1, 2), 3).size
    (Pair(Pair(1, 2), 3), 2)
    """
    if "size" in inspect.get_annotations(cls):
        raise TypeError(f"{cls.__name__}: every term has a `size` already; rename the field")
    own_init = "__init__" in cls.__dict__
    cls.__doc__ = cls.__doc__ or cls.__name__  # or `dataclass` spends long on making one up
    cls = dataclasses.dataclass(frozen=True, slots=True, init=False, eq=False, repr=False)(cls)
    if not own_init:
        cls.__init__ = _constructor(cls)  # type: ignore[method-assign]  # as `dataclass` does
    return cls


def setter(cls: type[Term], field: str) -> Callable[[Term, object], None]:
    """Writes a field of a node under construction, faster than `object.__setattr__`."""
    write: Callable[[Term, object], None] = getattr(cls, field).__set__
    return write


def _constructor(cls: type[Term]) -> Callable[..., None]:
    """Every step builds nodes, so `__init__` is generated: straight code, with no loop in it."""
    fields: dict[str, dataclasses.Field[object]] = vars(cls)["__dataclass_fields__"]
    scope: dict[str, object] = {"_set_size": setter(cls, "size")}
    names = ", ".join(cls.__match_args__)
    parameters, lines, sizes = [], [], ["1"]
    for name, field in fields.items():
        if "compute" in field.metadata:
            scope[f"_compute_{name}"] = field.metadata["compute"]
            lines.append(f"_set_{name}(_self, _compute_{name}({names}))")
        elif name in cls.__match_args__:
            scope[f"_default_{name}"] = field.default
            required = field.default is dataclasses.MISSING
            parameters.append(name if required else f"{name}=_default_{name}")
            lines.append(f"_set_{name}(_self, {name})")
            if str(field.type).startswith("tuple"):
                sizes.append(f"_sum([_get(_item, 'size', 0) for _item in {name}])")
            elif field.type not in ("str", "int", "bool", str, int, bool):
                sizes.append(f"_get({name}, 'size', 0)")
        else:
            continue
        scope[f"_set_{name}"] = setter(cls, name)
    if len(sizes) > 1:
        lines.append(f"_set_size(_self, {' + '.join(sizes)})")
    else:
        cls.size = 1  # type: ignore[misc]  # a leaf shares one size, and never fills the slot
    made: dict[str, Callable[..., None]] = {}
    source = f"def __init__(_self, {', '.join(parameters)}): {'; '.join(lines) or 'pass'}"
    exec(source, {**scope, "_get": getattr, "_sum": sum}, made)
    made["__init__"].__qualname__ = f"{cls.__name__}.__init__"
    return made["__init__"]
