"""The playground's files: the page, the library as one archive, and what the page must know."""

from __future__ import annotations

import io
import json
import re
import zipfile
from collections.abc import Iterator, Sequence
from importlib import metadata
from pathlib import Path
from typing import Final

import imp_fp
from imp_fp.courses.loading import presets
from imp_fp.running import languages
from imp_fp.playground.examples import EXAMPLES
from imp_fp.playground.notices import PYTHON_PACKAGES, notices
from imp_fp.playground.own import Own, gathered
from imp_fp.playground.request import LIMITS, from_rules
from imp_fp.playground.views import IN_AN_EXERCISE

NPM: Final = {"pyodide": "314.0.8", "@viz-js/viz": "3.31.0"}
CDN: Final = "https://cdn.jsdelivr.net/npm/"

_NEEDED: Final = {
    "pyodide": (
        "pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "python_stdlib.zip",
        "pyodide-lock.json",
    ),
    "@viz-js/viz": ("dist/viz.js",),
}  # fmt: skip
_UNUSED: Final = re.compile(r"(?:^|/)(?:tests|contrib|__pycache__|__pyinstaller|tlz|\.\.)/")
_PACKAGE: Final = Path(imp_fp.__file__).parent


class CannotBuild(Exception):
    pass


def build(
    folder: Path,
    node_modules: Path | None = None,
    courses: Sequence[str] = (),
    extensions: Sequence[str] = (),
    rules_files: Sequence[str] = (),
) -> None:
    """Into a folder that is new, or empty, or holds only an earlier build."""
    own = gathered(courses, extensions, ["imp_fp", *PYTHON_PACKAGES], rules_files)
    vendored = bool(node_modules)
    files = {file.name: file.read_bytes() for file in (_PACKAGE / "playground" / "page").iterdir()}
    files["pictures.css"] = (_PACKAGE / "rendering" / "formats" / "page.css").read_bytes()
    files["library.zip"] = _archive(own)
    files["NOTICES.txt"] = notices(NPM, vendored).encode()
    files |= _vendored(node_modules) if node_modules else {}
    facts = {**_facts(vendored, own), "files": [*sorted(files), "site.json"]}
    files["site.json"] = json.dumps(facts, indent=1).encode()
    for old in _earlier_build(folder):
        old.unlink()
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)


def _earlier_build(folder: Path) -> list[Path]:
    if folder.exists() and not folder.is_dir():
        raise CannotBuild(f"{folder} is a file, and not a folder")
    try:
        earlier = json.loads((folder / "site.json").read_bytes())
        ours = {folder / name for name in earlier["files"]} if "imp-fp" in earlier else set()
    except (OSError, ValueError, LookupError, TypeError):
        ours = set()
    found = [path for path in folder.rglob("*") if path.is_symlink() or not path.is_dir()]
    if other := next((path for path in found if path not in ours), None):
        raise CannotBuild(
            f"{folder} holds {other.relative_to(folder)}, which is not part of a playground; "
            "give a new or an empty folder"
        )
    return found


def _facts(vendored: bool, own: Own) -> dict[str, object]:
    def address(name: str, file: str) -> str:
        return f"./{_in_vendor(name, file)}" if vendored else f"{CDN}{name}@{NPM[name]}/{file}"

    courses = [*dict.fromkeys([*own.courses, *presets()])]

    left_out = {name for name, fields in EXAMPLES.items() if own.extensions and "with" in fields}

    def described(name: str) -> dict[str, object]:
        text = own.languages.get(name)
        language = from_rules(text) if text else languages.language(name)
        return {
            "title": name if text else language.title,
            "settings": dict(language.choices),
            "stores": language.takes_a_store,
            "courses": courses if "course" in language.flags else [],
            "extensions": [*own.extensions] if "with_" in language.flags else [],
        }

    return {
        "imp-fp": imp_fp.__version__,
        "pyodide": address("pyodide", "pyodide.mjs"),
        "pyodide-module": address("pyodide", "pyodide.asm.mjs"),
        "viz": address("@viz-js/viz", "dist/viz.js"),
        "own": {"courses": own.courses, "extensions": own.extensions, "languages": own.languages},
        "exercise-views": IN_AN_EXERCISE,
        "languages": {name: described(name) for name in (*languages.LANGUAGES, *own.languages)},
        "examples": {name: fields for name, fields in EXAMPLES.items() if name not in left_out},
        "limits": LIMITS,
    }


def _in_vendor(name: str, file: str) -> str:
    """Many servers have no type for .mjs, and a browser then refuses the module."""
    return f"vendor/{name}/{file.replace('.mjs', '.js')}"


def _vendored(node_modules: Path) -> dict[str, bytes]:
    files = {}
    for name, version in NPM.items():
        try:
            found = json.loads((node_modules / name / "package.json").read_bytes())["version"]
            for file in ("package.json", "README.md", *_NEEDED[name]):
                files[_in_vendor(name, file)] = (node_modules / name / file).read_bytes()
        except (OSError, ValueError, LookupError):
            found = None
        if found != version:
            raise CannotBuild(
                f"{node_modules} has {f'{name}@{found}' if found else f'no whole {name}'}, and the "
                f"playground needs {name}@{version}: npm install $(imp-fp playground --packages)"
            )
    return files


def _archive(own: Own) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, file in sorted([*_library(), *own.files.items()]):
            archive.writestr(zipfile.ZipInfo(name), file.read_bytes(), zipfile.ZIP_DEFLATED)
    return packed.getvalue()


def _library() -> Iterator[tuple[str, Path]]:
    """Our source, that of our pure-Python dependencies, and their licences."""
    for file in _PACKAGE.rglob("*.*"):
        name = file.relative_to(_PACKAGE.parent).as_posix()
        if not _UNUSED.search(name) and not re.match("imp_fp/(cli|playground/page)/", name):
            yield name, file
    for dependency in PYTHON_PACKAGES:
        if not (listed := metadata.files(dependency)):
            raise CannotBuild(f"{dependency} was installed with no list of its files; use pip")
        for path in listed:
            is_wanted = path.suffix in (".py", ".lark") or re.match("LICEN|METADATA", path.name)
            if is_wanted and not _UNUSED.search(path.as_posix()):
                yield path.as_posix(), Path(path.locate())
