"""What a handout says. styles.py sets it in LaTeX, Markdown or plain text."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Final, Literal, TypeAlias

from toolz import groupby, unique

from imp_fp.assignments.exercises import Exercise
from imp_fp.assignments.places import BEGIN, END
from imp_fp.assignments.questions.question import Schemas
from imp_fp.assignments.styles import Latex, Style, style_for

Format: TypeAlias = Literal["latex", "markdown", "text"]

_HOW: Final = (
    "Write your answers into this file, and hand in the file itself. Below each question, two "
    "comment lines mark the place for its answer. Write between them, and leave them as they are."
)


@dataclass(frozen=True)
class Sheet:
    title: str
    exercises: Sequence[Exercise]
    intro: str = ""
    shows_rules: bool = False

    def as_once_printed(self) -> Sheet:
        """Earlier versions listed the settings beside the course. Students may still have those."""
        return replace(
            self, exercises=[replace(e, _rules=e._with_settings) for e in self.exercises]
        )


@dataclass(frozen=True)
class Part:
    """Some text; or the place for an exercise's answer."""

    text: str = ""
    heads: str = ""
    """The name of the exercise whose heading it is."""
    place: Exercise | None = None
    is_of_solutions: bool = False
    is_shown: bool = True


def handout(sheet: Sheet, macros: str, format: Format, solutions: bool) -> str:
    style = style_for(format, macros)

    def place(exercise: Exercise) -> str:
        begin, end = style.comment(f"{BEGIN} {exercise.name}"), style.comment(END)
        return (
            f"{begin}\n{style.solution(exercise._question.solution()) if solutions else ''}\n{end}"
        )

    shown = (p for p in parts(sheet, style) if p.is_shown and (solutions or not p.is_of_solutions))
    texts = (place(p.place) if p.place else p.text for p in shown)
    return style.document("\n\n".join(texts), macros)


def parts(sheet: Sheet, style: Style) -> Iterator[Part]:
    exercises = sheet.exercises
    rules = {exercise._rules for exercise in exercises if exercise.ask != "text"}
    yield Part(style.title(sheet.title))
    yield Part(style.words("This copy has a model answer for each exercise."), is_of_solutions=True)
    yield from [Part(style.words(sheet.intro))] * bool(sheet.intro)
    yield Part(style.words(_HOW))
    yield from (Part(style.words(f"The rules to use: {own}.")) for own in rules if len(rules) == 1)
    yield from _rules(exercises, style) if sheet.shows_rules else ()
    yield from _examples(exercises, style, len(rules) == 1)
    for exercise in exercises:
        points = f"{exercise.points:g} point{'s' * (exercise.points != 1)}"
        yield Part(style.heading(f"Exercise {exercise.name} ({points})"), exercise.name)
        if exercise._latex and isinstance(style, Latex):
            yield Part(exercise._latex)
        elif exercise.text:
            yield Part(style.words(exercise.text))
        own = f"The rules to use: {exercise._rules}. " * (len(rules) > 1)
        for n, (sentence, shown) in enumerate(exercise._question.asked()):
            yield Part(style.question(own * (n == 0) + sentence, shown))
        yield Part(place=exercise)


def _rules(exercises: Sequence[Exercise], style: Style) -> Iterator[Part]:
    """Those that the solutions use, but none that an exercise asks for."""
    questions = [exercise._question for exercise in exercises]
    hidden = {name for question in questions for name in question.hidden_names()}
    for title, own in groupby(lambda exercise: exercise._rules, exercises).items():
        shown = [exercise._question.rules_used() for exercise in own]
        rules = [*unique(rule for used in shown for rule in used.rules if rule.name not in hidden)]
        keywords = {word for used in shown for word in used.keywords}
        if rules:
            listed = Schemas(rules, keywords, next(used.notation for used in shown if used.rules))
            yield Part(style.example(f"The rules that you need ({title}):", listed))


def _examples(exercises: Sequence[Exercise], style: Style, have_same_rules: bool) -> Iterator[Part]:
    """One that would look like an earlier one is not shown."""
    questions, seen = [exercise._question for exercise in exercises], set()
    for (_, rules, ask), (first, *_) in groupby(
        lambda e: (e._with_settings, e._rules, e.ask), exercises
    ).items():
        if found := first._question.example(questions):
            under = "" if have_same_rules else f" ({rules})"
            how = style.how_to_write_trees * (ask in ("tree", "step"))
            caption, bare = (
                f"This example shows how to write {found[0]}{under}.{how}",
                style.example("", found[1]),
            )
            yield Part(style.example(caption, found[1]), is_shown=bare not in seen)
            seen.add(bare)
