"""From a user's Python file to its extension."""

from __future__ import annotations

import os
import sys
from types import ModuleType

from imp_fp.imp.errors import ExtensionError, raised_in
from imp_fp.imp.extending.extension import Extension


def from_file(name: str) -> Extension:
    """The file is run."""
    module = ModuleType(f"imp_fp_extension_{abs(hash(os.path.abspath(name)))}")
    module.__file__, sys.modules[module.__name__] = name, module
    sys.path.append(os.path.dirname(os.path.abspath(name)))  # so that it can import its neighbours
    try:
        with open(name, "rb") as file:  # not by pathlib, which would slow `import imp_fp`
            source = file.read()
        # Not imported, so that no __pycache__ is left beside it, and no stale one is run.
        exec(compile(source, name, "exec", dont_inherit=True), vars(module))
    except (Exception, SystemExit) as error:
        raise raised_in(error, [name]) or ExtensionError.at(f"{name}:1", str(error)) from error
    finally:
        sys.path.pop()
    if not isinstance(extension := getattr(module, "EXTENSION", None), Extension):
        where = f"{name}:{max(len(source.splitlines()), 1)}"
        raise ExtensionError.at(
            where, 'it defines no EXTENSION: end it with EXTENSION = Extension("name", small_step)'
        )
    return extension
