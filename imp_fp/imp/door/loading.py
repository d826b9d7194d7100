"""From a name or a user's file to its extension."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterable
from importlib.machinery import SourceFileLoader
from importlib.util import module_from_spec, spec_from_loader

from imp_fp.imp.door.errors import ExtensionError, raised_in
from imp_fp.imp.door.extension import Extension
from imp_fp.imp.door.ours import OURS


def resolved(extensions: Iterable[Extension | str]) -> tuple[Extension, ...]:
    found = []
    for extension in extensions:
        if not isinstance(extension, Extension) and not (
            isinstance(extension, str) and extension in OURS
        ):
            raise ExtensionError(
                f"{extension!r} is no Extension, and none of ours: {', '.join(OURS)}"
            )
        found.append(OURS[extension] if isinstance(extension, str) else extension)
    return tuple(dict.fromkeys(found))


def from_flag(name: str) -> Iterable[Extension]:
    """`none`, one of ours, or a file, which is run."""
    if name == "none" or name in OURS:
        return resolved([name] * (name != "none"))
    if not os.path.isfile(name):
        ours = f"; our extensions are {', '.join(OURS)}" * (not name.endswith(".py"))
        raise ExtensionError.at(name, f"there is no such file{ours}")
    loader = _Uncached(f"imp_fp_extension_{abs(hash(os.path.abspath(name)))}", name)
    spec = spec_from_loader(loader.name, loader)
    assert spec is not None
    module = sys.modules[loader.name] = module_from_spec(spec)
    sys.path.append(os.path.dirname(os.path.abspath(name)))  # so that it can import its neighbours
    try:
        loader.exec_module(module)
    except (Exception, SystemExit) as error:
        raise raised_in(error, [name]) or ExtensionError.at(f"{name}:1", str(error)) from error
    finally:
        sys.path.pop()
    if not isinstance(extension := getattr(module, "EXTENSION", None), Extension):
        with open(name, "rb") as file:
            where = f"{name}:{max(sum(1 for _ in file), 1)}"
        raise ExtensionError.at(
            where, 'it gives no EXTENSION: end it with EXTENSION = Extension("name", small_step)'
        )
    return [extension]


class _Uncached(SourceFileLoader):
    """Leaves no __pycache__ beside a student's file, and never runs a stale one."""

    def path_stats(self, path: str) -> dict[str, float]:
        raise OSError
