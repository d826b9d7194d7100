"""The flags that several commands share."""

from __future__ import annotations

from collections.abc import Callable
from functools import reduce
from typing import Any, Final, TypeAlias

import click

from imp_fp.imp.parser import DIALECTS
from imp_fp.imp.semantics import CHOICES

Flags: TypeAlias = Any
"""What click passes for a flag. Any: its type is set by the flag's declaration."""
Decorator: TypeAlias = Callable[[Callable[..., int]], Callable[..., int]]

LANGUAGES: Final = ("imp", "arith", "btl", "bipl", "bfpl", "lam")
STRATEGIES: Final = ("normal", "applicative", "name", "value", "full")

_MEANINGS: Final = {
    "style": "IMP: whose rules for commands.",
    "order": "IMP: which operand steps first.",
    "booleans": "IMP: whether `and` and `or` always evaluate both sides.",
    "unbound": "IMP: what reading a variable that is not in the store does.",
    "newvar": "IMP: the rule for local variables.",
}


class _Count(click.ParamType):  # type: ignore[type-arg, unused-ignore]  # generic in later clicks
    """A number that is not negative, or `none` for no limit."""

    name = "N|none"

    def convert(
        self, value: object, param: click.Parameter | None, ctx: click.Context | None
    ) -> int | None:
        text = str(value).replace("_", "").replace(",", "").lower()
        if text != "none" and not (text.isascii() and text.isdigit() and len(text) < 19):
            self.fail(f"{value!r} is neither a whole number from 0 up nor `none`", param, ctx)
        return None if text == "none" else int(text)


def together(*decorators: Decorator) -> Decorator:
    return lambda command: reduce(lambda inner, outer: outer(inner), decorators[::-1], command)


def limit(flag: str, default: int, meaning: str) -> Decorator:
    return click.option(flag, type=_Count(), default=default, show_default=True, help=meaning)


def formats(*names: str) -> Decorator:
    return together(
        click.option("--format", type=click.Choice(names), default="text", show_default=True),
        click.option("--ascii", is_flag=True, help="Write symbols in ASCII."),
    )


settings: Final = together(
    click.option("--lang", type=click.Choice(LANGUAGES), help="[default: by extension, or imp]"),
    *(
        click.option(
            f"--{name}",
            type=click.Choice(values),
            help=f"{_MEANINGS[name]}  [default: {values[0]}]",
        )
        for name, values in CHOICES.items()
    ),
    click.option(
        "--strategy",
        type=click.Choice(STRATEGIES),
        help="Lambda: which redex steps.  [default: normal; full for explore, rules and check]",
    ),
)
reading: Final = together(
    click.option("--set", "sets", multiple=True, metavar="X=N", help="Put X in the first store."),
    click.option(
        "--dialect",
        type=click.Choice(DIALECTS),
        help="IMP: where an unbracketed body ends.  [default: auto]",
    ),
    click.option("--expression", is_flag=True, help="IMP: read an expression, not a command."),
)
program: Final = together(
    click.argument("file", required=False),
    click.option("-e", "text", metavar="TEXT", help="The program itself, in place of FILE or -."),
    reading,
    settings,
)
layout: Final = together(
    click.option("--standalone", is_flag=True, help="LaTeX: a whole document, not a fragment."),
    click.option("--width", type=click.IntRange(20), help="Text: [default: the terminal's]"),
)
