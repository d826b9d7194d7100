"""From the text of a rules file to its `Definition`: the lines, the grammar, and then the rules."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Final

from returns.result import Failure, Result, Success

from imp_fp.parsing.errors import ParseError, Refusal
from imp_fp.parsing.files import read_file
from imp_fp.rules.definition import Definition
from imp_fp.rules.nodes import within
from imp_fp.rules.parsing.parser import Parser
from imp_fp.rules.parsing.patterns import Patterns
from imp_fp.rules.parsing.productions import Phrase
from imp_fp.rules.parsing.programs import ProgramParser
from imp_fp.rules.parsing.rules import RuleParser
from imp_fp.rules.reading import declarations
from imp_fp.rules.reading.files import File, files
from imp_fp.rules.reading.grammar import Grammar, Relation, Sort
from imp_fp.rules.reading.lines import WrittenRule, contents
from imp_fp.rules.reading.passages import Errors, Passage
from imp_fp.rules.running.compiling import letters_in
from imp_fp.rules.running.configurations import Configurations, Start, open_letters, usual_starts
from imp_fp.rules.running.plans import Plan, plan_for
from imp_fp.rules.running.search import RuleSet

MAX_RULES: Final = 2000
"""One that has a letter for operators counts once for each."""
MAX_WORK: Final = 3_000_000
"""The partial readings of all the rules together."""


def load(path: str | os.PathLike[str]) -> Result[Definition, ParseError]:
    return read_file(path).bind(lambda text: define(text, str(path), Path(path)))


def define(
    text: str, source: str = "<text>", path: Path | None = None
) -> Result[Definition, ParseError]:
    try:
        return Success(_definition(files(text, source, path, _built_in)))
    except ParseError as error:
        return Failure(error.with_traceback(None))


def restored(texts: Iterable[tuple[str, str, bool]]) -> Definition:
    """From the source and the text of each file that has loaded before, and whether it is ours."""
    return _definition(
        [File(source, text, contents(text, source), ours) for source, text, ours in texts]
    )


def _built_in(name: str) -> str | None:
    if name.lower().endswith(".rules"):
        return None
    from imp_fp.rules.built_in import inherited  # here, so that other files load quickly

    return inherited(name)


def _definition(found: list[File]) -> Definition:
    declared = declarations.read(found)
    grammar, patterns = declared.grammar, Patterns(declared.grammar)
    final = _final(grammar, patterns)
    parser = Parser(grammar, [patterns.rule, patterns.premises, final, *patterns.of.values()])
    parsers = [RuleParser(patterns, parser, letters) for letters in declared.letters]
    errors, starts = Errors(), list[Start]()
    for file, own in zip(found, parsers, strict=True):
        stated = []
        for declaration in file.contents.of_kind("start"):
            with errors, declaration.passage.located():
                stated += _starts(declaration.passage.text, own, grammar)
        starts = stated or starts
    starts += _usual_starts(grammar)
    starts.sort(
        key=lambda start: ("small step", "big step", "judgement").index(start.relation.kind)
    )
    goals = (
        (grammar.sort_of(s.program), partial(s.goal, maps={}, grammar=grammar)) for s in starts
    )
    programs = ProgramParser(grammar, goals)
    for sort, passage, at in declared.defaults:
        with errors, passage.located(at):
            sort.default = programs.parser.program(
                programs.terms.of[sort.entries[1]], passage.text[at:]
            )
    plans: list[Plan] = []
    for file, own in zip(found, parsers, strict=True):
        plans = replaced(plans, [*_plans(file, own, final, grammar, errors)])
    errors.report()
    configurations = Configurations(grammar, starts)
    definition = Definition(
        _title(found), found, grammar, configurations, programs, parsers[-1], RuleSet(plans)
    )
    for relation in definition.relations("small step"):
        for source, _ in relation.declared:
            for form in source.forms:
                form.arrows.setdefault(source.bit, relation.arrow)
    return definition


def _title(found: Sequence[File]) -> str:
    """That of the last file that has one, or else the name of the last file."""
    stated = [[d.passage.text for d in file.contents.of_kind("title")] for file in found]
    titles = [title for own in stated for title in own if title]
    if not titles:
        return Path(found[-1].source).stem.replace("<text>", "A language")
    return titles[-1] if any(stated[-1]) else f"{titles[-1]}, extended"


def _final(grammar: Grammar, patterns: Patterns) -> Phrase:
    """A `final` line is a rule of a judgement that has no notation."""
    end = Phrase("a configuration")
    for relation in grammar.of_kind("small step"):
        for sort in dict.fromkeys(sort for sorts in relation.declared for sort in sorts):
            end.add([patterns.of[sort]], grammar.final.form)
    end.add([patterns.any], grammar.final.form, cost=20)
    return patterns.with_conditions(end)


def _starts(text: str, parser: RuleParser, grammar: Grammar) -> list[Start]:
    """One for each relation whose left side it can be. Raises `Refusal`."""
    starts, refusals = [], []
    for relation, sort in _left_sides(grammar):
        try:
            pattern = parser.parser.rule(parser.patterns.of[sort], text, parser.letters, {})
        except Refusal as refusal:
            refusals.append(refusal)
            continue
        if any(
            n.form.role not in ("term", "letter", "integer", "literal map") for n in within(pattern)
        ):
            raise Refusal(0, "nothing is computed in a `start`: write the configuration out")
        if len(programs := open_letters(pattern, grammar) or letters_in(pattern)[:1]) != 1:
            raise Refusal(0, "a `start` has one letter for the program, and any others are maps")
        starts.append(Start(relation, pattern, programs[0]))
    if not starts:
        raise max(
            refusals,
            key=lambda r: r.at,
            default=Refusal(0, "a `start` needs a small step or a big step"),
        )
    return starts


def _left_sides(grammar: Grammar) -> Iterator[tuple[Relation, Sort]]:
    steps = (relation for relation in grammar.relations.values() if relation.is_a_step)
    return iter(
        dict.fromkeys((relation, sorts[0]) for relation in steps for sorts in relation.declared)
    )


def _usual_starts(grammar: Grammar) -> list[Start]:
    """They come after those that are stated, and so serve only other sorts of program."""
    relations = (relation for relation in grammar.relations.values() if not relation.call)
    return [s for r in relations for sorts in r.declared for s in usual_starts(r, sorts, grammar)]


def _plans(
    file: File, parser: RuleParser, final: Phrase, grammar: Grammar, errors: Errors
) -> Iterator[Plan]:
    ends = (
        (WrittenRule(Passage((line.part(*form.span()),))), final)
        for declaration in file.contents.of_kind("final")
        for line in declaration.passage.lines
        for form in re.finditer(r"(?:^|(?<= \| ))(?:(?! \| ).)*", line.text)
    )
    made = 0
    for written, statement in (*((rule, None) for rule in file.contents.rules), *ends):
        if made > MAX_RULES or parser.parser.work > MAX_WORK:
            limit = f"{MAX_RULES:,} rules" if made > MAX_RULES else f"{MAX_WORK:,} partial readings"
            raise written.line.error(f"from here on, the file is past the limit of {limit}")
        with errors:
            own = [plan_for(rule, grammar) for rule in parser.rules(written, statement)]
            made += len(own)
            yield from own


def replaced(inherited: Sequence[Plan], own: Sequence[Plan]) -> list[Plan]:
    """A rule with the name of an inherited one takes its place in the order."""
    names = {p.rule.name for p in own if p.rule.is_named} & {p.rule.name for p in inherited}
    plans, placed = [], set()
    for plan in inherited:
        if (name := plan.rule.name) not in names:
            plans.append(plan)
        elif name not in placed:
            placed.add(name)
            plans += [new for new in own if new.rule.name == name]
    return [*plans, *(plan for plan in own if plan.rule.name not in names)]
