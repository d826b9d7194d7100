"""Stores as people write them: {x ↦ 3}, [x -> 3], {x=3}, σ[x ↦ 3]."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Final

from imp_fp.checking.lines import NAME
from imp_fp.core.printing import brief
from imp_fp.core.store import Store
from imp_fp.reading.scanner import literal

_HEAD: Final = re.compile(rf"∅|{NAME}|")
_GROUP: Final = re.compile(r"\s*(?:\{([^{}\[\]]*)\}|\[([^{}\[\]]*)\])")
_VALUE: Final = r"(?P<v>(?:[-−–]\s*)?\w+)"
_ENTRY: Final = re.compile(rf"(?P<x>{NAME})\s*(?:↦|⟼|\|->|->|→|=>|:=|=|:)\s*{_VALUE}")
_REPLACEMENT: Final = re.compile(rf"{_VALUE}\s*/\s*(?P<x>{NAME})")


class Unreadable(Exception):
    """With no message, the fault is on another line, which has the finding."""


@dataclass(frozen=True)
class WrittenStore:
    base: str
    """The name of the store that is updated, if there is one."""
    entries: tuple[tuple[str, int], ...]

    def over(self, σ: Store) -> Store:
        for x, v in self.entries:
            σ = σ.set(x, v)
        return σ


def written_store(text: str, booleans: bool) -> WrittenStore | None:
    """None where the text does not have the form of a store. A bare name has it."""
    head = _HEAD.match(text)
    base, at = (head[0], head.end()) if head else ("", 0)
    entries: list[tuple[str, int]] = []
    while group := _GROUP.match(text, at):
        values: dict[str, int] = {}
        inside = (group[1] or group[2] or "").strip()
        for item in inside.split(",") if inside else []:
            entry = _ENTRY.fullmatch(item.strip()) or _REPLACEMENT.fullmatch(item.strip())
            if entry is None or (v := literal(entry["v"], booleans)) is None:
                return None
            if entry["x"] in values:
                raise Unreadable(f"`{brief(entry['x'])}` stands twice in one store")
            values[entry["x"]] = v
        entries += values.items()
        at = group.end()
    return WrittenStore(base.strip("∅"), tuple(entries)) if text and at == len(text) else None
