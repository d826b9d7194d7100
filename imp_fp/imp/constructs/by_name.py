"""The extensions that come with the library, by name."""

import os
from collections.abc import Iterable
from typing import Final

from imp_fp.imp.errors import ExtensionError
from imp_fp.imp.extending.extension import Extension
from imp_fp.imp.extending.loading import from_file
from imp_fp.imp.constructs import (
    assertion, choice, exceptions, for_loop, goto, heap, output, repeat,
)  # fmt: skip

OURS: Final = {
    file.EXTENSION.name: file.EXTENSION
    for file in (repeat, for_loop, assertion, output, choice, heap, exceptions, goto)
}
EVERY_EXTENSION: Final = tuple(OURS.values())


def resolved(extensions: Iterable[Extension | str]) -> tuple[Extension, ...]:
    found = []
    for extension in extensions:
        if not isinstance(extension, Extension) and not (
            isinstance(extension, str) and extension in OURS
        ):
            raise ExtensionError(
                f"{extension!r} is neither an Extension nor one of these names: {', '.join(OURS)}"
            )
        found.append(OURS[extension] if isinstance(extension, str) else extension)
    return tuple(dict.fromkeys(found))


def is_built_in(name: str) -> bool:
    """Whether this value of --with names no file."""
    return name == "none" or name in OURS


def from_flag(name: str) -> Iterable[Extension]:
    """`none`, one of ours, or a file, which is run."""
    if is_built_in(name):
        return resolved([name] * (name != "none"))
    if not os.path.isfile(name):
        ours = f"; our extensions are {', '.join(OURS)}" * (not name.endswith(".py"))
        raise ExtensionError.at(name, f"there is no such file{ours}")
    return [from_file(name)]
