"""`imp-fp equiv`, `compare` and `laws`: the search for a counterexample."""

from __future__ import annotations

from collections.abc import Sequence

import click

from imp_fp.running import summaries
from imp_fp.cli import inputs, names, options
from imp_fp.cli.console import Console, Stop
from imp_fp.cli.options import Flag
from imp_fp.core.numerals import count, show_int
from imp_fp import Extended
from imp_fp.interfaces.for_command import Flags
from imp_fp.interfaces.relations import Settings
from imp_fp.parsing.errors import printable
from imp_fp.running.languages import (
    Imp, counterexamples, equivalence, is_a_rules_file, semantics_of,
)  # fmt: skip

_seed = click.option(
    "--seed", help="Another seed gives other programs.", type=int, default=0, show_default=True
)


def _imp(flags: Flags, command: str, *files: str) -> tuple[Imp, Settings]:
    if not isinstance(language := inputs.language_of(flags, *files), Imp):
        raise click.UsageError(f"{command} does not apply to the language {language.name}")
    return language, inputs.settings_of(flags, language, "")


@click.command()
@click.argument("left", metavar="A")
@click.argument("right", metavar="B")
@options.reading
@options.settings
@click.option("--ignore", multiple=True, metavar="X", help="Ignore the final value of X.")
@options.limit("--limit", counterexamples.STORES, "Try at most N stores.")
@options.limit("--fuel", counterexamples.FUEL, "Stop each run after N steps.")
@options.formats("text", "json")
def equiv(**flags: Flag) -> int:
    """Look for a store from which two programs behave differently.

    A and B are programs, or the names of files that hold them.

    \b
      imp-fp equiv 'x := y; y := x' 'y := x; x := y'
    """
    if flags["limit"] == 0:
        raise click.UsageError("--limit 0 tries no store: give a number from 1 up, or none")
    language, settings = _imp(flags, "equiv", flags["left"], flags["right"])
    console, programs = Console(flags["ascii"]), []
    for side, name in ("left", "A"), ("right", "B"):
        text, source = inputs.program_or_file(flags[side], name)
        (start,) = inputs.starts(text, source, {**flags, "any_store": True}, language).terms
        programs.append(language.small_steps.shape.split(start)[0])
    ignored = [x.strip() for own in flags["ignore"] for x in own.split(",")]
    found = equivalence.search(
        language.small(settings),
        (programs[0], programs[1]),
        semantics_of(settings),
        ignored,
        flags["limit"],
        flags["fuel"],
    )
    difference = found.difference
    outcomes = (difference.left, difference.right) if difference else ((), ())
    sides = [[*map(summaries.of_outcome, side)] for side in outcomes]
    if flags["format"] == "json":
        left, right = ([end.json(language) for end in side] for side in sides)
        console.json(
            {
                "different": difference is not None,
                "store": difference and difference.store,
                "tried": found.tried,
                "undecided": found.undecided,
                "left": {**left[0], "outcomes": left} if left else None,
                "right": {**right[0], "outcomes": right} if right else None,
            }
        )
    elif difference is None:
        spent = f"; on {found.undecided:,} of them a program ran out of fuel"
        tried = count(found.tried, "store") + (spent if found.undecided else "")
        console.print(f"no difference on {tried}. This is no proof.")
    else:
        console.print(f"different from {language.notation.of_store(difference.store)}")
        for name, ends in zip("AB", sides, strict=True):
            for end in ends:
                console.print(f"  {name}: {end.line(language)}")
        if all(len(ends) == 1 for ends in sides):
            _point_at_difference(sides[0][0].output, sides[1][0].output, console)
    return int(difference is not None)


def _point_at_difference(left: Sequence[int], right: Sequence[int], console: Console) -> None:
    """Where it comes too late to be seen in the two lines above."""
    pairs = enumerate(zip(left, right, strict=False), 1)
    if (found := next(((i, a, b) for i, (a, b) in pairs if a != b), None)) and found[0] > 10:
        i, a, b = found
        console.print(f"  number {i:,} of the output is {show_int(a)} in A, and {show_int(b)} in B")


@click.command()
@click.argument("left", metavar="A.rules", type=names.one)
@click.argument("right", metavar="B.rules", type=names.one)
@click.option(
    "--programs",
    type=click.IntRange(20),
    default=4000,
    show_default=True,
    metavar="N",
    help="About how many programs to make up.",
)
@_seed
@options.formats("text", "json")
def compare(**flags: Flag) -> int:
    """Look for a program on which two rules files give different results.

    \b
      imp-fp compare model.rules mine.rules
    """
    from imp_fp import compare_rules, load_rules

    files, console = (flags["left"], flags["right"]), Console(flags["ascii"])
    left, right = (inputs.or_fail(load_rules(file)) for file in files)
    found = compare_rules(left, right, programs=flags["programs"], seed=flags["seed"])
    if not found.tried:
        raise Stop("these two have no program in common, or no kind of relation")
    if flags["format"] == "json":
        console.json(
            {
                "different": found.different,
                "program": found.program and str(found.program),
                "relation": found.relation,
                "left": [*map(str, found.left)],
                "right": [*map(str, found.right)],
                "tried": found.tried,
                "undecided": found.undecided,
                "used": found.used,
                "unused": found.unused,
            }
        )
    else:
        console.print(found._text(*map(printable, files)))
    return int(found.different)


@click.command()
@options.settings
@click.option(
    "--examples",
    type=click.IntRange(1),
    default=200,
    show_default=True,
    metavar="N",
    help="How many programs to try for each law.",
)
@_seed
@options.formats("text", "json")
def laws(**flags: Flag) -> int:
    """Test the rules of an extension, or of a rules file, on random programs.

    \b
      imp-fp laws --with times.py
      imp-fp laws --lang while.rules
    """
    if is_a_rules_file(flags["lang"] or ""):
        return _laws_of_rules(flags)
    language, settings = _imp(flags, "laws")
    try:
        from imp_fp.laws import check_laws
    except ImportError as error:
        raise Stop(str(error)) from None
    extended, console = Extended(language.extensions), Console(flags["ascii"])
    found = check_laws(
        extended, semantics_of(settings), examples=flags["examples"], seed=flags["seed"]
    )
    if flags["format"] == "json":
        rows = (
            {
                "law": law.law,
                "ok": law.ok,
                "program": law.program and language.notation.term(law.program),
                "store": law.store,
                "message": law.message or None,
            }
            for law in found.laws
        )
        console.json({"ok": found.ok, "laws": rows})
    else:
        console.print(str(found))
    return int(not found.ok)


def _laws_of_rules(flags: Flags) -> int:
    from imp_fp.rules.language import FromRules
    from imp_fp.rules.trying.laws import check

    language, console = inputs.language_of(flags), Console(flags["ascii"])
    assert isinstance(language, FromRules)
    findings, tried = check(language.definition, flags["examples"], flags["seed"])
    ok = all(finding.ok for finding in findings)
    if flags["format"] == "json":
        rows = (
            {
                "law": own.law,
                "ok": own.ok,
                "program": own.goal and str(own.goal),
                "store": own.goal and own.goal.term_and_store()[1],
                "message": own.message or None,
            }
            for own in findings
        )
        console.json({"ok": ok, "laws": rows})
    else:
        tested = f"{count(tried, 'program')} tried. This is a test, and no proof."
        console.print("\n".join([*map(str, findings), tested]))
    return int(not ok)
