"""Names of a public module that are loaded when they are first used, to keep `import` quick."""

from collections.abc import Callable
from importlib import import_module


def on_first_use(module: dict[str, object], **sources: str | Callable[[], object]) -> None:
    """Give a module's `globals()` these names.

    Each source is the module that has the name, or a function that returns an object that has it.
    A sub-module is its own source.
    """

    def load(name: str) -> object:
        if name not in sources:
            raise AttributeError(f"module {module['__name__']!r} has no attribute {name!r}")
        source = sources[name]
        if source == (submodule := f"{module['__name__']}.{name}"):
            return import_module(submodule)
        holder = import_module(source) if isinstance(source, str) else source()
        return module.setdefault(name, getattr(holder, name))

    module.update(__getattr__=load, __dir__=lambda: sorted({*module, *sources}))
