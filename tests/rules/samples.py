"""The rules files that the tests share."""

from functools import cache
from pathlib import Path

from imp_fp import load_rules, parse_rules
from imp_fp.rules.trying.behaviour import Observer
from imp_fp.rules.trying.exploring import Explorer
from tests.helpers import ROOT

EXAMPLES = ROOT / "docs" / "examples" / "rules"
FILES = {
    **{
        f"own/{path.stem}": path for path in sorted((Path(__file__).parent / "languages").iterdir())
    },
    **{path.stem: path for path in sorted(EXAMPLES.glob("*.rules"))},
}
SUMS = "n ∈ Int\nx ∈ Name\ne ::= n | x | e + e\nsmall step e → e\n\n"


@cache
def language(name):
    return load_rules(FILES[name]).unwrap()


def defined(text):
    return parse_rules(text).unwrap()


def run(own, program, **store):
    own = language(own) if isinstance(own, str) else own
    return own.run_star(own.parse(program, store).unwrap())


@cache
def goals(name, kinds=("small step", "big step"), n=150):
    """Made-up programs, each with its relation and what it does."""
    definition = language(name)._definition
    explorer = Explorer(Observer(definition), kinds, definition.plans, 0, parts=[])
    return [(t.start.relation, t.goal(definition), seen) for t, seen, _ in explorer.trials(n)]
