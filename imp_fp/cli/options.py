"""The flags that several commands share."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from functools import reduce
from typing import Any, Final, TypeAlias, get_args

import click
from click.core import ParameterSource

from imp_fp.cli import names
from imp_fp.interfaces.for_command import Flags
from imp_fp.running.languages import (
    DEFAULT, LANGUAGES, MEANINGS, READINGS, SETTINGS, is_a_rules_file,
)  # fmt: skip
from imp_fp.rendering.kinds import Proofs

Flag: TypeAlias = Any
"""What click passes for a flag. Any: its type is set by the flag's declaration."""
Decorator: TypeAlias = Callable[[Callable[..., int]], Callable[..., int]]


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


class _Language(click.Choice):  # type: ignore[type-arg, unused-ignore]  # as above
    def convert(
        self, value: object, param: click.Parameter | None, ctx: click.Context | None
    ) -> str:
        if is_a_rules_file(str(value)):
            return names.one(str(value))
        if value not in LANGUAGES:
            known = ", ".join(map(repr, LANGUAGES))
            self.fail(
                f"{value!r} is not one of {known}, nor a file that ends in .rules", param, ctx
            )
        return str(value)


def together(*decorators: Decorator) -> Decorator:
    return lambda command: reduce(lambda inner, outer: outer(inner), decorators[::-1], command)


def limit(flag: str, default: int, meaning: str) -> Decorator:
    return click.option(flag, type=_Count(), default=default, show_default=True, help=meaning)


def formats(*known: str) -> Decorator:
    return together(
        click.option(
            "--format",
            type=click.Choice(known),
            default="text",
            show_default=True,
            help="The format of the output.",
        ),
        click.option("--ascii", is_flag=True, help="Write symbols in ASCII."),
    )


def _choices(flags: Mapping[str, tuple[str, ...]]) -> Iterator[Decorator]:
    for name, values in flags.items():
        meaning = f"{MEANINGS[name]}  [default: {values[0]}]"
        yield click.option(f"--{name}", type=click.Choice(values), help=meaning)


def was_given(flag: str) -> bool:
    return click.get_current_context().get_parameter_source(flag) is not ParameterSource.DEFAULT


settings: Final = together(
    click.option(
        "--lang",
        type=_Language(LANGUAGES),
        metavar="NAME|FILE.rules",
        help=f"The language: {', '.join(LANGUAGES)}, or a rules file.  "
        f"[default: from the end of the file's name, or else {DEFAULT}]",
    ),
    click.option("--course", type=names.one, metavar="NAME|FILE.toml", help=MEANINGS["course"]),
    click.option(
        "--with",
        "with_",
        multiple=True,
        callback=names.several,
        metavar="NAME|FILE.py",
        help=MEANINGS["with"],
    ),
    *_choices(SETTINGS),
)
reading: Final = together(
    *_choices(READINGS), click.option("--expression", is_flag=True, help=MEANINGS["expression"])
)
first_store: Final = click.option(
    "--set", "sets", multiple=True, metavar="X=N", help="Start with X set to N, as in x=3,y=4."
)
program: Final = together(
    click.argument("file", type=names.one, required=False),
    click.option("-e", "text", metavar="TEXT", help="Give the program as text, in place of FILE."),
    click.option(
        "--term",
        type=click.IntRange(1),
        metavar="N",
        help="If the file has several terms, use only the Nth.",
    ),
    click.option(
        "--rules",
        "own_rules",
        type=names.one,
        metavar="FILE",
        help="With a rules file: add the rules that are written in FILE, as text or as LaTeX.",
    ),
    first_store,
    reading,
    settings,
)
excel: Final = click.option(
    "--excel",
    type=click.Choice(["point", "comma"]),
    help="CSV: write it as a spreadsheet with this decimal sign opens it.",
)
relation: Final = click.option(
    "--relation",
    metavar="SYMBOL",
    help="A rules file: use the judgement that has this symbol or word, such as '|-'.",
)
page: Final = together(
    click.option(
        "--standalone", is_flag=True, help="LaTeX: write a whole document, not a fragment."
    ),
    click.option("--crop", is_flag=True, help="LaTeX: make the page as small as the picture."),
)
proofs: Final = click.option(
    "--proofs",
    type=click.Choice(get_args(Proofs)),
    help="LaTeX: the package that draws trees.  [default: ebproof]",
)
layout: Final = together(
    page,
    click.option(
        "--width",
        type=click.IntRange(20),
        metavar="N",
        help="How many characters fit on a line.  [default: the terminal, or a whole page]",
    ),
)


def check_layout(flags: Flags) -> None:
    """Before any output, refuse a flag of a page that does not go with the format."""
    format = flags["format"]
    for flag in "standalone", "crop", "proofs":
        if flags.get(flag) and format != "latex" and (flag, format) != ("standalone", "html"):
            raise click.UsageError(f"--{flag} goes with --format latex")
