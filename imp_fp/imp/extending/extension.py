"""An extension: some constructs, and their rules."""

from __future__ import annotations

import inspect
import sys
from collections.abc import Callable, Iterator, Mapping
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, SupportsIndex, TypeAlias, get_args

from returns.maybe import Maybe

from imp_fp.core.big.rules import Conclusion, Proof
from imp_fp.core.parts import Part, atoms
from imp_fp.core.small.rules import Rule
from imp_fp.core.store import Store
from imp_fp.core.terms import Term
from imp_fp.imp.sorts import NewAexp, NewBexp, NewCom, Phrase, sort_of
from imp_fp.imp.errors import ExtensionError
from imp_fp.imp.semantics import Semantics

NEW = NewAexp, NewBexp, NewCom

# Any, in these three: each function takes its own classes of term, and is given no others.
SmallRules: TypeAlias = Callable[[Any, Store, Semantics], Maybe[Rule[Term]]]
BigRules: TypeAlias = Callable[[Any, Store, Semantics], Proof[object] | Conclusion[object]]
WhyStuck: TypeAlias = Callable[[Any], str]


@dataclass(frozen=True, eq=False)
class Extension:
    """Some new constructs or replaced rules for IMP.

    `small_step` and `big_step` are functions of a term, a store and a `Semantics`. The annotation
    of their first parameter says which classes of term they handle.

    If that is one of IMP's own classes, your function is asked first. Return `Nothing` from a small
    step, or `NoRule` from a big step, to fall back on the usual rules.
    """

    name: str
    small_step: SmallRules
    big_step: BigRules | None = None
    _: KW_ONLY
    needs: tuple[Extension, ...] = ()
    """Others that come with it, and are asked after it."""
    around: tuple[type[Phrase], ...] = ()
    """A promise: it takes one of IMP's own terms only where such a command is a part of it."""
    why_stuck: WhyStuck | None = None
    """Why one of its constructs has no step, or "" for the usual reasons."""
    parts: tuple[Part, ...] = ()
    """Each `Table` and `Stack` that its rules keep in the store."""
    takes: tuple[type[Phrase], ...] = field(init=False, repr=False)
    takes_big: tuple[type[Phrase], ...] = field(init=False, repr=False)
    where: str = field(init=False, repr=False)

    def __post_init__(self) -> None:
        caller = sys._getframe(2)
        where = f"{caller.f_code.co_filename}:{caller.f_lineno}"
        if not isinstance(self.name, str) or not callable(self.small_step):
            raise ExtensionError.at(where, 'write Extension("name", small_step, big_step)')
        for part in self.parts if isinstance(self.parts, tuple | list) else [None]:
            kinds = (
                [a for kind in part._types for a in atoms(kind)] if isinstance(part, Part) else []
            )
            if not kinds or not all(map(sort_of, kinds)):
                problem = 'write parts=(P,) with P = Table[str, int]("name") or Stack[int]("name")'
                kinds_ = "int, str, Com, Aexp, Bexp, and tuples of those"
                raise ExtensionError.at(where, f"{problem}; the types are {kinds_}")
        big = () if self.big_step is None else _classes(self.big_step, caller.f_locals, where)
        object.__setattr__(self, "takes", _classes(self.small_step, caller.f_locals, where))
        object.__setattr__(self, "takes_big", big)
        object.__setattr__(self, "where", where)

    def __reduce_ex__(self, protocol: SupportsIndex) -> str | tuple[object, ...]:
        """One of ours is itself again, wherever it is unpickled."""
        if not self.is_ours:
            return super().__reduce_ex__(protocol)
        from pkgutil import resolve_name  # here, so that `import imp_fp` stays quick

        return resolve_name, (f"{self.small_step.__module__}:EXTENSION",)

    @property
    def constructs(self) -> tuple[type[Phrase], ...]:
        classes = dict.fromkeys((*self.takes, *self.takes_big))
        return tuple(cls for cls in classes if issubclass(cls, NEW) and cls.notation is not None)

    @property
    def is_ours(self) -> bool:
        return getattr(self.small_step, "__module__", "").startswith("imp_fp.imp.constructs.")

    def files(self) -> Iterator[str]:
        for rules in (self.small_step, self.big_step):
            if (code := getattr(rules, "__code__", None)) is not None:
                yield code.co_filename


def _classes(
    rules: Callable[..., object], scope: Mapping[str, object], where: str
) -> tuple[type[Phrase], ...]:
    if code := getattr(rules, "__code__", None):
        where = f"{code.co_filename}:{code.co_firstlineno}"
    parameters = [*inspect.signature(rules).parameters.values()]
    if len(parameters) != 3:
        raise ExtensionError.at(where, "rules take three parameters: the term, σ and the semantics")
    annotation = parameters[0].annotation
    try:
        while isinstance(annotation, str):
            annotation = eval(annotation, {**getattr(rules, "__globals__", {}), **scope})
    except Exception as error:
        raise ExtensionError.at(
            where, f"cannot read the annotation {annotation!r}: {error}"
        ) from None
    classes = get_args(annotation) or (annotation,)
    for cls in classes:
        if not (isinstance(cls, type) and issubclass(cls, Phrase)):
            problem = f"annotate `{parameters[0].name}` with the constructs that these rules take"
            raise ExtensionError.at(where, problem)
        if issubclass(cls, NEW) and cls not in NEW and cls.notation is None:
            raise ExtensionError.at(where, f"{cls.__name__} has no notation: give it `@construct`")
    return classes
