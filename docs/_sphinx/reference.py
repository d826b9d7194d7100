"""The reference shows each signature as the source writes it, without its private parameters.

Left to itself, autodoc spells out aliases such as `Com`, and repeats each overload.
"""

import ast
import inspect
import re
import sys
from functools import cache, update_wrapper

from imp_fp import arith, bfpl, bipl, btl, lam

_FOR_PRINTING = "layout", "metavariable", "size"


@cache
def syntax_of(module):
    return ast.parse(inspect.getsource(sys.modules[module]))


def definition(thing):
    """Of several overloads, the first, which is the one for commands, with the real defaults."""
    node = last = syntax_of(thing.__module__)
    for name in thing.__qualname__.split("."):
        named = [child for child in node.body if getattr(child, "name", None) == name]
        node, last = named[0], named[-1]
    if isinstance(node, ast.FunctionDef) and node is not last:
        own, real = node.args, defaults_of(last.args)
        own.defaults = [real.get(p.arg, d) for p, d in with_defaults(own.args, own.defaults)]
        own.kw_defaults = [
            d and real.get(p.arg, d) for p, d in with_defaults(own.kwonlyargs, own.kw_defaults)
        ]
    return node


def with_defaults(parameters, defaults):
    return [*zip(parameters[len(parameters) - len(defaults) :], defaults, strict=True)]


def defaults_of(given):
    pairs = with_defaults(given.args, given.defaults)
    pairs += with_defaults(given.kwonlyargs, given.kw_defaults)
    return {parameter.arg: default for parameter, default in pairs if default}


def parameters(function):
    given = function.args

    def is_public(parameter):
        is_a_guard = parameter.annotation and ast.unparse(parameter.annotation) == "Never"
        return parameter.arg not in ("self", "cls") and parameter.arg[0] != "_" and not is_a_guard

    by_name = [p for p in zip(given.kwonlyargs, given.kw_defaults, strict=True) if is_public(p[0])]
    public = ast.arguments(
        posonlyargs=[*filter(is_public, given.posonlyargs)],
        args=[*filter(is_public, given.args)],
        vararg=given.vararg if given.vararg and is_public(given.vararg) else None,
        kwonlyargs=[parameter for parameter, _ in by_name],
        kw_defaults=[default for _, default in by_name],
        kwarg=given.kwarg,
        defaults=given.defaults,
    )
    return f"({ast.unparse(public)})"


def fields(cls):
    """The parameters of a class's `__init__`, or else those of a dataclass."""
    bodies = [definition(c).body for c in cls.__mro__[::-1] if c.__module__.startswith("imp_fp")]
    body = [node for body in bodies for node in body]
    if inits := [node for node in body if getattr(node, "name", None) == "__init__"]:
        return parameters(inits[-1])
    if not hasattr(cls, "__dataclass_fields__"):
        return ""
    written = {node.target.id: node for node in body if isinstance(node, ast.AnnAssign)}
    shown = []
    for name, parameter in inspect.signature(cls).parameters.items():
        if parameter.kind == parameter.KEYWORD_ONLY and "*" not in shown:
            shown.append("*")
        if not name.startswith("_"):
            text = ast.unparse(written[name]) if name in written else name
            shown.append(re.sub(r"= field\(.*", "= ...", text))
    return f"({', '.join(shown)})".replace(", *)", ")")


def signature(app, what, name, thing, options, usual, result):
    if inspect.isclass(thing):
        return (given, None) if (given := fields(thing)) else None
    if not inspect.isfunction(thing):
        return None
    function = definition(inspect.unwrap(thing))
    return parameters(function), function.returns and ast.unparse(function.returns)


def docstring(app, what, name, thing, options, lines):
    if what == "class" and "".join(lines) == thing.__name__:  # `@term` has given it its name
        notation = getattr(thing, "notation", None)
        lines[:] = [f"`{re.sub('[{}]', '', notation.spellings[0].text)}`"] if notation else []


def skip(app, what, name, thing, is_skipped, options):
    """The methods of `Extended` are the functions of `imp_fp` again."""
    owner = app.env.temp_data.get("autodoc:class")
    return True if owner == "Extended" or (name in _FOR_PRINTING and owner != "Term") else None


def setup(app):
    for module in arith, bfpl, bipl, btl, lam:  # autodoc mistakes their bound methods
        for name in module.__all__:
            if inspect.ismethod(method := getattr(module, name)):
                setattr(module, name, update_wrapper(lambda: None, method.__func__))
    app.connect("autodoc-process-signature", signature)
    app.connect("autodoc-process-docstring", docstring)
    app.connect("autodoc-skip-member", skip)
    return {"parallel_read_safe": True}
