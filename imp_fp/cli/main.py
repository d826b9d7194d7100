"""The command and its exit codes."""

from __future__ import annotations

import gc
import os
import sys
from typing import NoReturn

import click

from imp_fp import __version__
from imp_fp.cli.check import check
from imp_fp.cli.console import Console, Stop
from imp_fp.cli.run import run
from imp_fp.cli.show import derive, explore, rules, trace


@click.group(
    "imp-fp",
    commands=[run, trace, derive, explore, rules, check],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__, prog_name="imp-fp")
def command() -> None:
    """Run, draw and check the operational semantics of IMP and five more teaching languages.

    \b
      imp-fp run -e 'y := x * x' --set x=3
      imp-fp derive --big program.imp

    Exit 0: finished, or no mistakes. 1: any other outcome. 2: bad input or usage.
    """


def main() -> NoReturn:
    gc.freeze()  # what is loaded stays to the end, so the collector need not look at it
    gc.set_threshold(50_000)
    Console.prepare_streams()
    try:
        code = exit_code()
        sys.stdout.flush()
    except KeyboardInterrupt:
        code = 130
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or exit flushes it again
        code = 0 if isinstance(error, BrokenPipeError) else 2
        if code:
            Console().say(f"cannot write the output: {error.strerror}")
    sys.exit(code)


def exit_code() -> int:
    try:
        with command.make_context("imp-fp", sys.argv[1:]) as context:
            code: int = command.invoke(context)
            return code
    except click.exceptions.Exit as done:
        return done.exit_code
    except click.ClickException as error:
        error.show()
        return 2
    except Stop as stop:
        Console("--ascii" in sys.argv).complain(stop.problem)
        return stop.code
