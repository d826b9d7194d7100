"""Assignment files and hand-ins, made up for a test."""

import json
import re
import tempfile
from pathlib import Path

from imp_fp import assignment

FORMATS = "text", "markdown", "latex"


def toml(exercises, **top):
    def value(v):
        if isinstance(v, dict):
            return "{" + ", ".join(f"{k} = {value(x)}" for k, x in v.items()) + "}"
        if isinstance(v, list):
            return f"[{', '.join(map(value, v))}]"
        return json.dumps(v, ensure_ascii=False)

    def keys(table):
        return "".join(f"{key.strip('_')} = {value(v)}\n" for key, v in table.items())

    tables = [{"name": f"e{i}", "ask": "trace", **e} for i, e in enumerate(exercises, 1)]
    return keys({"version": 1, **top}) + "".join(f"\n[[exercise]]\n{keys(t)}" for t in tables)


def loaded(*exercises, **top):
    with tempfile.TemporaryDirectory() as folder:
        (file := Path(folder, "sheet.toml")).write_text(toml(exercises, **top), "utf-8")
        return assignment(file)


def placed(answer, name="e1"):
    return f"# BEGIN ANSWER {name}\n{answer}\n# END ANSWER\n"


def unmarked(text):
    return re.sub(r".*(BEGIN|END) ANSWER.*\n", "", text)


def points(sheet, text):
    return [(e.score, e.review) for e in sheet.grade(text).unwrap().exercises]
