"""What a handout says. styles.py sets it in LaTeX, Markdown or plain text."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Final, Literal, TypeAlias

from toolz import groupby

from imp_fp.assignments.exercises import Exercise
from imp_fp.assignments.places import BEGIN, END
from imp_fp.assignments.styles import Style, style_for

Format: TypeAlias = Literal["latex", "markdown", "text"]

_HOW: Final = (
    "Write your answers into this file, and hand in the file itself. Below each question, two "
    "comment lines mark the place for its answer. Write between them, and leave them as they are."
)


@dataclass(frozen=True)
class Part:
    """Some text; or the place for an exercise's answer."""

    text: str = ""
    heads: str = ""
    """The name of the exercise whose heading it is."""
    place: Exercise | None = None
    is_of_solutions: bool = False


def handout(
    title: str, exercises: Sequence[Exercise], macros: str, format: Format, solutions: bool
) -> str:
    style = style_for(format, macros)

    def place(exercise: Exercise) -> str:
        begin, end = style.comment(f"{BEGIN} {exercise.name}"), style.comment(END)
        return (
            f"{begin}\n{style.solution(exercise._question.solution()) if solutions else ''}\n{end}"
        )

    shown = (p for p in parts(title, exercises, style) if solutions or not p.is_of_solutions)
    texts = (place(p.place) if p.place else p.text for p in shown)
    return style.document("\n\n".join(texts), macros)


def parts(title: str, exercises: Sequence[Exercise], style: Style) -> Iterator[Part]:
    have_same_rules = len({exercise._rules for exercise in exercises}) == 1
    yield Part(style.title(title))
    yield Part(style.words("This copy has a model answer for each exercise."), is_of_solutions=True)
    yield Part(style.words(_HOW))
    if have_same_rules:
        yield Part(style.words(f"The rules to use: {exercises[0]._rules}."))
    yield from map(Part, _examples(exercises, style, have_same_rules))
    for exercise in exercises:
        points = f"{exercise.points:g} point{'s' * (exercise.points != 1)}"
        yield Part(style.heading(f"Exercise {exercise.name} ({points})"), exercise.name)
        if exercise.text:
            yield Part(style.words(exercise.text))
        rules = f"The rules to use: {exercise._rules}. " * (not have_same_rules)
        for n, (sentence, shown) in enumerate(exercise._question.asked()):
            yield Part(style.question(rules * (n == 0) + sentence, shown))
        yield Part(place=exercise)


def _examples(exercises: Sequence[Exercise], style: Style, have_same_rules: bool) -> Iterator[str]:
    kinds = groupby(lambda exercise: (exercise._rules, exercise.ask), exercises)
    for (rules, ask), (first, *_) in kinds.items():
        if found := first._question.example([exercise._question for exercise in exercises]):
            under = "" if have_same_rules else f" ({rules})"
            how = style.how_to_write_trees * (ask == "tree")
            yield style.example(
                f"This example shows how to write {found[0]}{under}.{how}", found[1]
            )
