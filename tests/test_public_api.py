"""public_api.txt is a promise: a line that goes from it breaks somebody's program."""

import dataclasses
import inspect
import json
from pathlib import Path

import imp_fp.core
import imp_fp.extension
import imp_fp.laws
from imp_fp.cli.main import command
from tests.helpers import MODULES

JSON = {
    "run": ["run", "-e", "skip"],
    "run --compare": ["run", "-e", "skip", "--compare"],
    "trace": ["trace", "-e", "skip"],
    "derive": ["derive", "-e", "x := y"],
    "derive --big": ["derive", "-e", "x := y", "--big"],
    "explore": ["explore", "-e", "skip; skip"],
    "rules": ["rules"],
    "check": ["check", "-"],
    "equiv": ["equiv", "x := 1", "skip"],
    "laws": ["laws", "--with", "none", "--examples", "1"],
    "courses": ["courses"],
}


def arguments(function):
    signature = inspect.signature(function)
    bare = [p.replace(annotation=p.empty) for p in signature.parameters.values()]
    bare = [p.replace(default=...) if " at 0x" in repr(p.default) else p for p in bare]
    return str(inspect.Signature([p for p in bare if p.name.lstrip("_") != "self"]))


def members(cls):
    if dataclasses.is_dataclass(cls) and not issubclass(cls, imp_fp.core.Term):
        yield from (field.name for field in dataclasses.fields(cls))
    for name, member in vars(cls).items():
        member = getattr(member, "__func__", member)
        if not name.startswith("_") and inspect.isfunction(member):
            yield name + arguments(member)
        elif not name.startswith("_") and isinstance(member, property):
            yield name


def names():
    classes = set()
    for module in *MODULES.values(), imp_fp.core, imp_fp.extension, imp_fp.laws:
        for name in module.__all__:
            thing, path = getattr(module, name), f"{module.__name__}.{name}"
            if inspect.isroutine(thing):
                yield path + arguments(thing)
            elif type(thing) in (type, type(imp_fp.Store)) and thing not in classes:
                classes.add(thing)
                yield path + (
                    arguments(thing.__init__) if thing.__init__ is not object.__init__ else ""
                )
                yield from (f"{path}.{member}" for member in members(thing))
            else:
                yield path


def flags():
    for name, subcommand in command.commands.items():
        for parameter in subcommand.params:
            for choice in getattr(parameter.type, "choices", [""]):
                yield f"imp-fp {name} {parameter.opts[0]} {choice}".strip()


def keys(data, path):
    for item in data if isinstance(data, list) else ():
        yield from keys(item, path + "[]")
    for key, value in data.items() if isinstance(data, dict) else ():
        yield f"{path}.{key}"
        yield from keys(value, f"{path}.{key}")


def surface(cli):
    printed = {name: json.loads(cli(*args, "--format", "json").out) for name, args in JSON.items()}
    shapes = (key for name, data in printed.items() for key in keys(data, f"json of {name}: "))
    return {*names(), *flags(), *shapes}


def extends(new, old):
    """Whether it is the same signature with more parameters, each of which has a default."""
    head = old.removesuffix(")")
    added = new.removeprefix(head).removesuffix(")").split(", ")
    return (
        old.endswith(")")
        and new.startswith(head if head.endswith("(") else head + ", ")
        and all(part in ("", "*") or "=" in part for part in added)
    )


def test_the_public_surface_is_as_pinned(cli):
    pinned = set(Path(__file__).with_name("public_api.txt").read_text("utf-8").splitlines())
    now = surface(cli)
    broken = [line for line in pinned - now if not any(extends(new, line) for new in now)]
    assert sorted(broken) == [], "these were promised"
    assert sorted(now - pinned) == [], "add these to public_api.txt"
