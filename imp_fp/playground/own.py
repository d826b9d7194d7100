"""A teacher's own courses and extensions, as files of the site."""

from __future__ import annotations

import ast
import sys
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from imp_fp.courses.loading import presets
from imp_fp.interfaces.for_command import Unfit
from imp_fp.rules.language import FromRules
from imp_fp.rules.sheets import as_a_file
from imp_fp.running import languages


@dataclass(frozen=True)
class Own:
    courses: dict[str, str] = field(default_factory=dict)
    """Each one's name in a link, and its value for --course in the browser."""
    extensions: dict[str, str] = field(default_factory=dict)
    languages: dict[str, str] = field(default_factory=dict)
    """The text of each rules file, by its name in a link."""
    files: dict[str, Path] = field(default_factory=dict)
    """By their paths in the browser."""


def gathered(
    courses: Sequence[str],
    extensions: Sequence[str],
    packages: Collection[str],
    rules_files: Sequence[str] = (),
) -> Own:
    """From the values of --course, --with and --lang. The site has only these `packages`.

    Raises `Unfit` for what would not load in the browser.
    """
    for course in courses or (None,):
        flags = {"course": course, "with_": extensions}
        languages.adapted(languages.language(languages.DEFAULT), flags)
    own = Own()
    for value in dict.fromkeys(courses):
        file = None if value in presets() else Path(value)
        _add(own, own.courses, value, file, [file] if file else [])
    for value in dict.fromkeys(extensions):
        file = None if languages.is_built_in(value) else Path(value)
        _add(own, own.extensions, value, file, [*_imported(file, packages)] if file else [])
    for value in dict.fromkeys(rules_files):
        if (name := Path(value).stem) in (*languages.LANGUAGES, *own.languages):
            raise Unfit(f"{value} would be called `{name}` in a link, and that is taken: rename it")
        own.languages[name] = _in_one_text(value)
    return own


def _in_one_text(path: str) -> str:
    """With the files that it extends, if there are any."""
    if not languages.is_a_rules_file(path):
        raise Unfit(f"{path} is no rules file, since its name does not end in .rules")
    language = languages.language(path)
    assert isinstance(language, FromRules)
    definition = language.definition
    first, *others = (file for file in definition.files if not file.is_built_in)
    return as_a_file(definition, definition.plans) if others else first.text


def _add(own: Own, names: dict[str, str], value: str, file: Path | None, files: list[Path]) -> None:
    name = file.stem.replace(",", "-") if file else value
    if name in names or (file and name == "none"):
        raise Unfit(f"{value} would be called `{name}` in a link, and that is taken: rename it")
    if file is None:
        names["plain" if name == "none" else name] = value
        return
    names[name] = f"own/{name}/{file.name}"
    own.files.update({f"own/{name}/{f.relative_to(file.parent).as_posix()}": f for f in files})


def _imported(first: Path, packages: Collection[str]) -> list[Path]:
    """An extension's file, and those of its neighbours that it imports."""
    found = [first]
    for file in found:
        for name in _modules_in(file):
            if name in sys.stdlib_module_names or name in packages:
                continue
            module = first.parent / name
            files = [*first.parent.glob(f"{name}.py")] or sorted(module.glob("**/*.py"))
            if not files:
                raise Unfit(f"{file} imports {name}, which Python in the browser does not have")
            found += [neighbour for neighbour in files if neighbour not in found]
    return found


def _modules_in(file: Path) -> Iterator[str]:
    try:
        tree = ast.parse(file.read_bytes())
    except (SyntaxError, ValueError) as error:
        raise Unfit(f"{file} is not Python: {error}") from None
    for node in ast.walk(tree):
        match node:
            case ast.Import(names):
                yield from (alias.name.partition(".")[0] for alias in names)
            case ast.ImportFrom(str(module), _, 0):
                yield module.partition(".")[0]
            case _:
                pass
