"""Where the answers stand in a hand-in, and what in it is only the handout."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Final

from imp_fp.checking.page.files import File, with_work_in_code
from imp_fp.parsing.files import tidy

BEGIN, END = "BEGIN ANSWER", "END ANSWER"
MARKER: Final = re.compile(
    r"(?im)(?:^[^\w\n]{0,20}|(?P<after>%|<!--|#|//) {0,9})"
    r"(?:BEGIN +ANSWER\b(?P<name>.*)|END +ANSWER\b.*)"
)


@dataclass(frozen=True)
class Given:
    """A part of the handout. It is never a part of an answer."""

    text: str
    heads: str
    """The name of the exercise whose heading it is, if it is one."""

    @cached_property
    def pattern(self) -> re.Pattern[str]:
        """An editor may have broken its lines elsewhere."""
        words = r"\s+".join(map(re.escape, tidy(self.text).split()))
        return re.compile(rf"(?m)^[ \t]*{words}[ \t]*$")


@dataclass(frozen=True)
class Place:
    lines: range
    text: str


@dataclass(frozen=True)
class HandIn:
    file: File
    """Without the handout's own parts."""
    places: dict[str, list[Place]]
    below_questions: dict[str, range]
    """For each exercise whose heading is still there, the lines up to the next one."""
    marker_lines: Collection[int]
    unknown: Sequence[int]
    """The lines of the places that hold something, and have no exercise's name."""

    def is_in_a_place(self, line: int) -> bool:
        return any(line in place.lines for own in self.places.values() for place in own)


def hand_in(file: File, names: Collection[str], given: Sequence[Given]) -> HandIn:
    lines = file.text.split("\n")
    markers = {
        i: found
        for i, line in enumerate(lines)
        if "answer" in line.lower() and (found := MARKER.search(line))
    }
    if len({file.numbers[i] for i in markers}) < len(markers):  # a notebook on one line
        file = replace(file, numbers=range(1, len(lines) + 1))
    numbers, outside = file.numbers, [*lines]
    alone = [i for i, found in markers.items() if not found.string[: found.start()].strip()]
    for i in alone:  # in plain text, it would be read with the line below it
        lines[i] = lines[i] if lines[i].lstrip().startswith(("%", "<!--")) else ""
    places, unknown = defaultdict(list), []
    for (i, begin), (j, end) in pairwise(markers.items()):
        if end["name"] is None and (name := _named(begin["name"] or "", names)):
            text = "\n".join([*lines[i + 1 : j], end.string[: end.start()]]).strip()
            places[name].append(Place(range(numbers[i] + 1, numbers[j] + 1), text))
            outside[i : j + 1] = ["\0"] * (j + 1 - i)
        elif (
            begin["name"] is not None and end["name"] is None and "".join(lines[i + 1 : j]).strip()
        ):
            unknown.append(numbers[i])
    headings: dict[int, str] = {}
    for part, first, last in _found(given, "\n".join(outside)):
        lines[first : last + 1] = [""] * (last + 1 - first)
        headings |= {numbers[first]: part.heads} if part.heads else {}
    edges = pairwise([*sorted(headings), max(numbers) + 1])
    return HandIn(
        with_work_in_code(replace(file, text="\n".join(lines))),
        dict(places),
        {headings[line]: range(line, end) for line, end in edges},
        {numbers[i] for i in alone},
        unknown,
    )


def _named(rest: str, names: Collection[str]) -> str | None:
    """The name that the rest of a line starts with. Where no other fits, case does not matter."""
    words = " ".join(re.sub(r"-->|\*/", " ", rest).split()) + " "
    fitting = [name for name in names if words.lower().startswith(name.lower() + " ")]
    return max(fitting, key=lambda name: (len(name), words.startswith(name)), default=None)


def _found(given: Sequence[Given], text: str) -> Iterator[tuple[Given, int, int]]:
    """Each part that the text holds, with the indices of its first and last line."""
    for part in dict.fromkeys(given):
        line, at = 0, 0
        for found in part.pattern.finditer(text):
            line, at = line + text.count("\n", at, found.start()), found.start()
            yield part, line, line + found[0].count("\n")
