"""`@construct`: a constructor, with the notation from which it is read, printed and typeset."""

from __future__ import annotations

import dataclasses
import re
import sys
from collections.abc import Callable, Mapping, Sequence
from typing import Final, Literal, TypeVar, get_args, get_origin

from typing_extensions import dataclass_transform

from imp_fp.core.constructors import fact, term
from imp_fp.imp.errors import ExtensionError
from imp_fp.imp.sorts import Notation, Phrase, Spelling, Takes, sort_of

_BY_NAME: Final = {"Aexp": "a", "Bexp": "b", "Com": "c", "str": "x", "int": "n"}

P = TypeVar("P", bound=Phrase)


@dataclass_transform(frozen_default=True, eq_default=False, field_specifiers=(fact,))
def construct(
    notation: str, like: str | None = None, *, also: Sequence[str | Spelling] = ()
) -> Callable[[type[P]], type[P]]:
    """Declare a new construct of IMP, with its notation.

    Each field of the class is a `{hole}` in the notation. The field's type says what the hole
    takes: `Com`, `Aexp`, `Bexp`, `str` for a name, or `int` for a numeral.

    For an infix notation, `like` names the operator that binds as tightly. For a command, it names
    a command whose body ends in the same way: "while", "newvar", or ";" for the rest of the
    sequence. `also` lists other spellings, which are read and never printed.

    >>> from imp_fp.extension import NewAexp, construct
    >>> from imp_fp import Aexp, Num
    >>> @construct("{a1} ^ {a2}", like="*")
    ... class Power(NewAexp):
    ...     a1: Aexp
    ...     a2: Aexp
    >>> print(Power(Num(2), Power(Num(3), Num(4))))
    2 ^ (3 ^ 4)
    """
    caller = sys._getframe(1)
    where, scope = f"{caller.f_code.co_filename}:{caller.f_lineno}", caller.f_globals
    if not isinstance(notation, str):
        raise ExtensionError.at(where, 'give the notation, as in @construct("abs({a})")')
    others = [Spelling(other, None, like) if isinstance(other, str) else other for other in also]
    spellings = (Spelling(notation, None, like), *others)

    def declare(cls: type[P]) -> type[P]:
        if not (issubclass(cls, Phrase) and cls.sort):
            raise ExtensionError.at(
                where, f"{cls.__name__} must be a subclass of NewCom, NewAexp or NewBexp"
            )
        cls = term(cls)
        declared = dataclasses.fields(cls)  # type: ignore[arg-type]  # `term` has made it one
        fields = {f.name: _takes(f.name, f.type, scope, where) for f in declared if f.init}
        for spelling in spellings:
            _check_holes(spelling, cls.__name__, fields, where)
        cls.notation = Notation(spellings, fields, where)
        cls.keywords |= set(re.findall(r"[^\W\d]\w*", re.sub(r"\{\w+\}", " ", notation)))
        return cls

    return declare


def _takes(field: str, annotation: object, scope: Mapping[str, object], where: str) -> Takes:
    annotation = getattr(annotation, "__forward_arg__", annotation)
    if isinstance(annotation, str):
        name = annotation.strip("'\"").rpartition(".")[2]
        if name in _BY_NAME:
            return _BY_NAME[name]
        annotation = scope.get(name)
    if get_origin(annotation) is Literal:
        return get_args(annotation)
    if sort := sort_of(annotation):
        return sort
    raise ExtensionError.at(where, f"the field `{field}` must be a Com, Aexp, Bexp, str or int")


def _check_holes(spelling: Spelling, name: str, fields: Mapping[str, Takes], where: str) -> None:
    try:
        holes = [hole for _, hole in spelling.parts() if hole is not None]
    except ValueError:
        raise ExtensionError.at(where, "write a brace that is no hole as {{ or }}") from None
    for hole in holes:
        if not hole or (hole not in fields and spelling.build is None):
            has = ", ".join(fields) or "none"
            problem = f"the hole {{{hole}}} is not a field of {name}, which has {has}"
            raise ExtensionError.at(where, problem)
        if holes.count(hole) > 1:
            raise ExtensionError.at(where, f"the hole {{{hole}}} stands twice in `{spelling.text}`")
    for field in fields if spelling.build is None else ():
        if field not in holes:
            raise ExtensionError.at(where, f"the field `{field}` has no hole in `{spelling.text}`")
