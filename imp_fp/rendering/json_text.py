"""Data as JSON text. The standard `json` writes all that it can.

It refuses an integer of thousands of digits, deep nesting, and a collection that is lazy or is a
store. Such a collection is opened here, and `json` is asked again about each thing in it.
"""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable, Iterator, Mapping

from imp_fp.core.numerals import show_int, show_value


def encoded(data: object, ascii: bool) -> Iterator[str]:
    """A value that JSON cannot hold raises the error that `json` has for it.

    >>> "".join(encoded({"ö": iter([1, 0.5, True, None]), "y": {}}, ascii=False))
    '{"ö": [1, 0.5, true, null], "y": {}}\\n'
    """
    standard = json.JSONEncoder(ensure_ascii=ascii, allow_nan=False).encode
    # For each open object or array: its remaining values, and what closes it.
    pending: list[tuple[Iterator[tuple[str, object]], str]] = [(iter([("", data)]), "\n")]
    while pending:
        if (entry := next(pending[-1][0], None)) is None:
            yield pending.pop()[1]
            continue
        before, value = entry
        try:
            text = standard(value)
        except (TypeError, ValueError, RecursionError):
            if isinstance(value, int):
                text = show_int(value)
            elif isinstance(value, Mapping):
                text = "{"
                pending.append((_members(value, standard), "}"))
            elif isinstance(value, Iterable):
                text = "["
                pending.append((_items(value), "]"))
            else:
                raise
        yield before + text


def _items(values: Iterable[object]) -> Iterator[tuple[str, object]]:
    """Each value, with the text that stands before it."""
    return ((", " if i else "", value) for i, value in enumerate(values))


def _members(
    mapping: Mapping[object, object], string: Callable[[str], str]
) -> Iterator[tuple[str, object]]:
    for i, (key, value) in enumerate(mapping.items()):
        if not isinstance(key, str | int):
            raise TypeError(f"a key of JSON is a string or an integer, not {type(key).__name__}")
        name = key if isinstance(key, str) else show_value(key)
        yield f"{', ' if i else ''}{string(name)}: ", value
