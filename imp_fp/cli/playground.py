"""`imp-fp playground`"""

from __future__ import annotations

from pathlib import Path

import click

from imp_fp.cli import names
from imp_fp.cli.console import Console, Stop


@click.command()
@click.option(
    "--build", type=names.path, metavar="DIR", help="Write the site into DIR, and do not serve it."
)
@click.option(
    "--vendor",
    type=names.path,
    metavar="NODE_MODULES",
    help="Copy the npm packages in, so that the site needs no other host.",
)
@click.option(
    "--course",
    "courses",
    multiple=True,
    metavar="FILE",
    help="Offer this course, and open with it.",
)
@click.option(
    "--with", "extensions", multiple=True, metavar="FILE.py", help="Offer IMP with this extension."
)
@click.option(
    "--lang",
    "rules_files",
    multiple=True,
    metavar="FILE.rules",
    help="Offer this language. Every visitor can read all its rules.",
)
@click.option("--packages", is_flag=True, help="Print the npm packages, for `npm install`.")
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=0,
    metavar="N",
    help="The port to serve on.  [default: a free one]",
)
@click.option("--no-browser", is_flag=True, help="Print the address, and open no browser.")
def playground(
    build: Path | None,
    vendor: Path | None,
    courses: tuple[str, ...],
    extensions: tuple[str, ...],
    rules_files: tuple[str, ...],
    packages: bool,
    port: int,
    no_browser: bool,
) -> int:
    """Open the playground in a browser, or build it as a static site.

    \b
      imp-fp playground
      imp-fp playground --build site --course mine.toml
    """
    import tempfile  # all here, so that `imp-fp run` starts quickly
    import webbrowser

    from imp_fp.playground import serving, site

    console = Console()
    try:
        if packages:
            console.print(" ".join(f"{name}@{version}" for name, version in site.NPM.items()))
        elif build is not None:
            site.build(build, vendor, courses, extensions, rules_files)
            console.print(f"built the playground in {build}")
            for file in rules_files:
                console.say(f"every visitor can read all the rules of {file}, model answers too")
        else:
            with tempfile.TemporaryDirectory() as folder:
                site.build(Path(folder), vendor, courses, extensions, rules_files)
                with serving.server(Path(folder), port) as server:
                    address = f"http://127.0.0.1:{server.server_port}/"
                    console.write([f"the playground is at {address}; Ctrl-C stops\n"], flush=True)
                    if not no_browser:
                        webbrowser.open(address)
                    server.serve_forever()
    except site.CannotBuild as why:
        raise Stop(str(why)) from None
    except OSError as error:
        raise Stop(f"{error.filename or f'port {port}'}: {error.strerror}") from None
    return 0
