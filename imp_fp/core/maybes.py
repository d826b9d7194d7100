"""`Some`, built without its two `__init__` calls: every rule that fits makes one.

That writes a slot which returns does not document. pyproject.toml bounds its version, and
`test_just_is_some` fails if the slot moves.
"""

from typing import TypeVar

from returns.maybe import Maybe, Some

T = TypeVar("T")

_blank = object.__new__
_fill = getattr(Some, Some.__match_args__[0]).__set__


def just(value: T) -> Maybe[T]:
    """
    >>> just(1) == Some(1)
    True
    """
    some: Maybe[T] = _blank(Some)
    _fill(some, value)
    return some
