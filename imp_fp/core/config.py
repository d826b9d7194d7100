"""Configurations ⟨t, σ⟩, and the two that hold no term: a bare σ, and abort."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, ClassVar, Final, Generic, Literal, Protocol, overload

from typing_extensions import Self, TypeVar

from imp_fp.core.constructors import setter, term
from imp_fp.core.misuse import WITH_STORE, not_a_config, wrong_argument
from imp_fp.core.store import Store
from imp_fp.core.terms import ATOM, Layout, Term

T_co = TypeVar("T_co", bound=Term, covariant=True, default=Term)
S = TypeVar("S")
T = TypeVar("T")
N = TypeVar("N", bound="_NoEnd")

_MARKERS: Final[dict[type, Term]] = {}


class End(Term):
    """What a configuration holds in place of a term when no term is left: `HALT` or `ABORT`.

    After `if isinstance(config.term, End): return …`, mypy knows that the term is a real one.
    """

    __slots__ = ()

    _is_end: ClassVar[Literal[True]] = True  # type: ignore[assignment]  # it sets ends apart

    def __new__(cls) -> Self:
        """There is one of each, however it is made or unpickled."""
        marker = _MARKERS.setdefault(cls, super().__new__(cls))
        assert isinstance(marker, cls)
        return marker

    def __repr__(self) -> str:
        return type(self).__name__.upper()

    def __reduce__(self) -> tuple[object, ...]:
        return _marker, (isinstance(self, Abort),)

    def layout(self) -> Layout:
        return ATOM, (type(self).__name__.lower(),)


@term
class Halt(End):
    """The class of `HALT`. `Config(HALT, σ)` is a bare store, in which some styles finish."""


@term
class Abort(End):
    """The class of `ABORT`. `Config(ABORT)` is the configuration abort, in which a run fails."""


HALT: Final = Halt()
ABORT: Final = Abort()
EMPTY: Final = Store()


class _NoEnd(Protocol):
    _is_end: ClassVar[Literal[False]]


def _marker(aborted: bool) -> End:
    return ABORT if aborted else HALT


@term
class Config(Term, Generic[T_co]):
    """A configuration ⟨term, store⟩. The store may be given as a plain dict.

    >>> from imp_fp import ABORT, Config, HALT, Skip
    >>> print(Config(Skip(), {"x": 3}), Config(HALT, {"x": 3}), Config(ABORT, {"x": 3}))
    ⟨skip, {x ↦ 3}⟩ {x ↦ 3} abort
    """

    term: T_co | End
    store: Store

    # From the second alone, mypy before 2.5 makes a `Config[Command]` of a `Com`.
    @overload
    def __init__(self: Config[N], term: N, store: Mapping[str, int] = ...) -> None: ...  # type: ignore[type-var]  # only a Term is `_NoEnd`
    @overload
    def __init__(self, term: T_co | End, store: Mapping[str, int] = ...) -> None: ...
    def __init__(self, term: T_co | End, store: Mapping[str, int] = EMPTY) -> None:  # type: ignore[misc]  # as above
        try:
            _set_size(self, +term.size)  # a class, such as `Skip`, has a `size` that is no number
        except (AttributeError, TypeError):
            raise wrong_argument(term, "a term in the Config", WITH_STORE) from None
        if type(term) is Abort:
            store = EMPTY
        elif type(store) is not Store and not isinstance(store, Store):
            store = Store(store)
        _set_term(self, term)
        _set_store(self, store)

    def layout(self) -> Layout:
        match self.term:
            case Abort():
                return ATOM, ("abort",)
            case Halt():
                return ATOM, (str(self.store),)
            case _:
                return ATOM, ("⟨", self.term, f", {self.store}⟩")


_set_term, _set_store, _set_size = (setter(Config, name) for name in ("term", "store", "size"))


class SelfContained(Term):
    """A configuration that is one term, with its stores inside it, as those of a rules file are."""

    __slots__ = ()

    def step_arrow(self) -> str:
        raise NotImplementedError

    def term_and_store(self) -> tuple[Term | None, Store | None]:
        """As far as it has the parts that a `Config` has."""
        raise NotImplementedError


State = Any
"""What a term runs beside: a store, a table of functions, or None. Only the rules know which."""


@dataclass(frozen=True, slots=True)
class Shape(Generic[S]):
    """How a language's configurations come apart into a term and a state, and go together."""

    split: Callable[[S], tuple[Term, State]]
    join: Callable[[Any, State], S]  # Any: the drivers do not know the language's term classes


def _parts(config: Config) -> tuple[Term, State]:
    try:
        return config.term, config.store
    except AttributeError:
        raise not_a_config(config) from None


def _with_no_state(term: Term) -> tuple[Term, State]:
    if type(term) is Config or not isinstance(term, Term):
        raise wrong_argument(term, "a term", "this language has no store, so give the term alone")
    return term, None


def _without_state(term: Term, _: State) -> Term:
    return term


CONFIGS: Final[Shape[Any]] = Shape(_parts, Config)
"""Any: the one shape serves `Config[T]` for every T."""

TERMS: Final[Shape[Any]] = Shape(_with_no_state, _without_state)
"""Any: the one shape serves every class of terms."""


def on_term(function: Callable[[T], S], term: T, _: State) -> S:
    """With `partial`, a function of a term alone as one of a term and a state. It pickles."""
    return function(term)
