"""The command and its exit codes."""

from __future__ import annotations

import gc
import sys
from typing import NoReturn

import click

from imp_fp import __version__
from imp_fp.cli.assignments import grade, handout
from imp_fp.cli.check import check
from imp_fp.cli.console import Console, Stop
from imp_fp.cli.courses import courses
from imp_fp.cli.names import expanded
from imp_fp.cli.playground import playground
from imp_fp.cli.run import run
from imp_fp.cli.search import compare, equiv, laws
from imp_fp.cli.show import derive, explore, rules, trace
from imp_fp.interfaces.for_command import Unfit
from imp_fp.running.languages import raised_in


class _Command(click.Group):
    def invoke(self, ctx: click.Context) -> int:
        """Each way in which a subcommand ends is an exit code by the time that click sees it."""
        console = Console("--ascii" in sys.argv)
        try:
            code: int = super().invoke(ctx)
            console.write(flush=True)
            return code
        except KeyboardInterrupt:
            return 130
        except (Stop, Unfit) as stop:
            console.complain(stop.problem)
            return getattr(stop, "code", 2)
        except (click.ClickException, click.exceptions.Exit):
            raise
        except Exception as error:
            console.complain(_explained(error))
            return 2


def _explained(error: Exception) -> str:
    """A mistake in a file of `--with`, or output that cannot be written. The rest is our own."""
    files = [file for word in sys.argv[1:] for file in expanded(word.removeprefix("--with="))]
    if (mistake := raised_in(error, files)) is not None:
        return str(mistake)
    if not isinstance(error, OSError):
        raise error
    Console.discard_output()
    return f"cannot write the output: {error.strerror}"


@click.group(
    "imp-fp",
    cls=_Command,
    commands=[
        run,
        trace,
        derive,
        explore,
        rules,
        check,
        handout,
        grade,
        equiv,
        compare,
        laws,
        courses,
        playground,
    ],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__, prog_name="imp-fp")
def command() -> None:
    """Run, draw and check the operational semantics of IMP and five more teaching languages.

    \b
      imp-fp run -e 'y := x * x' --set x=3
      imp-fp derive --big --course nielson program.imp

    The exit code is 0 if the run finished or the work is right, 2 for bad input, and else 1.
    """


def main() -> NoReturn:
    gc.freeze()  # what is loaded stays to the end, so the collector need not look at it
    gc.set_threshold(50_000, 20, 100)
    Console.prepare_streams()
    sys.exit(exit_code())


def exit_code() -> int:
    try:
        code: int = command.main(
            prog_name="imp-fp", standalone_mode=False, windows_expand_args=False
        )
    except click.ClickException as error:
        error.show()
        return 2
    except click.Abort:
        return 130
    return code
