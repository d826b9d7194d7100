"""How IMP's functions become the methods of the object that `extend` gives."""

from __future__ import annotations

from collections.abc import Callable
from functools import wraps
from inspect import Parameter, signature
from typing import Protocol, TypeVar

from imp_fp.imp.rulebook.joining import Extensions

F = TypeVar("F", bound=Callable[..., object])
F_co = TypeVar("F_co", covariant=True)


class _Extended(Protocol):
    _extensions: Extensions


class Method(Protocol[F_co]):
    """On an instance it has the type of the function, with all of its overloads."""

    def __get__(self, instance: object, owner: type | None = None, /) -> F_co: ...


def method(function: F) -> Method[F]:
    """The function with its docstring, called with the instance's `_extensions`."""
    parameters = dict(signature(function).parameters)
    takes_extensions = parameters.pop("_extensions", None) is not None

    @wraps(function)
    def call(self: _Extended, *arguments: object, **keywords: object) -> object:
        if takes_extensions:
            keywords["_extensions"] = self._extensions
        return function(*arguments, **keywords)

    with_self = [Parameter("self", Parameter.POSITIONAL_OR_KEYWORD), *parameters.values()]
    vars(call)["__signature__"] = signature(function).replace(parameters=with_self)
    call.__module__, call.__qualname__ = "imp_fp.imp", f"Extended.{call.__name__}"  # for pickle
    return call  # type: ignore[return-value]  # no type says "the same, but for `self`"
