"""A list that is pasted from a word processor, where only its bullets may show how deep it is."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Final, NamedTuple

_BULLETS: Final = "•◦○●▪■‣⁃➢\uf0a7\uf0b7\uf0d8"
"""The last three are from Word's own fonts."""
_ITEM: Final = re.compile(
    rf"(?P<indent>[ \t]*)(?P<bullet>[{_BULLETS}](?=\s)|[o§·](?=\s+[<⟨])|[-*+](?=\t)"
    r"|(?P<only_in_a_list>[o§·](?=\t|  )))(?P<rest>\s+\S.*)"
)
_LEVELS: Final = 3
"""After so many, Word's bullets start again."""


class _Item(NamedTuple):
    indent: int
    bullet: str
    depth: int
    """The indentation that it is given."""


def indented(text: str, numbers: Sequence[int], unseen: list[tuple[int, str]]) -> str:
    """With one kind of bullet, and each item further in than the one that it belongs to."""
    lines, above = text.split("\n"), list[_Item]()
    for i, line in enumerate(lines):
        found = _ITEM.match(line)
        if found is None or (found["only_in_a_list"] and not above):
            above = [] if line[:1].strip() else above
            continue
        indent, bullet = len(found["indent"].expandtabs(8)), found["bullet"]
        above = [item for item in above if item.indent <= indent]
        alike = [item.bullet for item in above if item.indent == indent]
        if bullet in alike:
            if len(alike) - alike.index(bullet) >= _LEVELS:
                unseen.append((numbers[i], "we cannot tell how deep this item is: indent the list"))
            del above[alike.index(bullet) - len(alike) :]
        depth = max(indent, above[-1].depth + 1 if above else 0)
        above.append(_Item(indent, bullet, depth))
        lines[i] = f"{' ' * depth}•{found['rest']}"
    return "\n".join(lines)
