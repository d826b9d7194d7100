"""`imp-fp courses`"""

from __future__ import annotations

import click

from imp_fp.cli import inputs, names
from imp_fp.cli.console import Console
from imp_fp.courses.loading import FOLDER, load, presets


@click.command()
@click.argument("name", type=names.one, required=False)
def courses(name: str | None) -> int:
    """List the courses, or print the file of the course NAME.

    You can edit a copy of that file, and give it to --course.

    \b
      imp-fp courses nielson > mine.toml
    """
    console = Console()
    if name is None:
        for each in presets():
            console.print(f"{each:10}{load(each).unwrap().title}")
        return 0
    inputs.warn_about(inputs.or_fail(load(name))._notation)
    if name not in presets():  # it may have strings in single quotes, which know no escapes
        console.write_file(inputs.or_fail(inputs.read(name)))
        return 0
    text = inputs.or_fail(inputs.read(str(FOLDER / f"{name}.toml")))
    # TOML has escapes of its own, with which the copy means the same in any encoding.
    console.write(f"\\u{ord(c):04x}" if console.ascii and not c.isascii() else c for c in text)
    return 0
