"""A printed rules file and the Python are two implementations of one language."""

from functools import cache
from itertools import islice

import pytest
from hypothesis import given, settings

from imp_fp import Aborted, Config, Done, Store, lam, parse_rules
from imp_fp.core.small.trace import Trace
from imp_fp.rules.built_in import as_rules
from imp_fp.running.languages import SETTINGS, adapted, language
from tests import strategies
from tests.helpers import COURSES, nodes

IMPS = [{"course": course} for course in COURSES] + [
    {name: value}
    for name, values in language("imp").choices.items()
    for value in values[name != "style" :]
]
FEW = settings(max_examples=12)


@cache
def both(name, *flags):
    built_in = adapted(language(name), dict(flags))
    chosen = built_in.with_defaults({k: v for k, v in flags if k != "course"})
    return built_in, chosen, parse_rules(as_rules(built_in, chosen)).unwrap()


def read(own, built_in, config):
    """In a rules file `#` starts a comment, so the course that has it for ≠ gets ours."""
    term, store = getattr(config, "term", config), getattr(config, "store", {})
    return own.parse(built_in.notation.term(term).replace(" # ", " ≠ "), store).unwrap()


def assert_alike(pair, start, same):
    built_in, chosen, own = pair
    small, big, theirs = built_in.small(chosen), built_in.big(chosen), read(own, built_in, start)
    outcome = small.run_star(start, fuel=30)
    if isinstance(outcome, Aborted):
        return
    moves = zip(Trace(small, start, 30).moves(), own.trace(theirs, fuel=30).moves(), strict=False)
    for ours, other in islice(moves, 30):
        ends = (getattr(config, "term", config) for config in (ours.source, ours.target))
        assert other.rules == built_in.notation.labels(ours.rules, *ends)
        assert same(ours.target, other.target)
    found = own.run_star(theirs, fuel=30)
    assert (type(found), found.steps) == (type(outcome), outcome.steps) or not isinstance(
        outcome, Done
    )
    assert isinstance(found, Done) == isinstance(outcome, Done)
    if (tree := big.derive_big(start, fuel=20).value_or(None)) and isinstance(outcome, Done):
        other = own.derive_big(theirs).unwrap()
        labels = (
            built_in.notation.label(
                n.rule, getattr(n.conclusion.source, "term", None), n.conclusion.target
            )
            for n in nodes(tree)
        )
        assert sorted(n.rule for n in nodes(other)) == sorted(labels)
        result = tree.conclusion.target
        assert same(result, other.conclusion.target)


def same_config(pair):
    built_in, _, own = pair

    def same(ours, theirs):
        term, store = theirs.term_and_store()
        if isinstance(ours, tuple):
            return ours == (term.value, store)
        if isinstance(ours, Store) or term is None:
            return term is None and getattr(ours, "store", ours) == store
        return read(own, built_in, ours) == theirs

    return same


@pytest.mark.parametrize("flags", IMPS, ids=lambda flags: "=".join(*flags.items()))
@FEW
@given(start=strategies.core.filter(lambda config: "newvar" not in str(config)))
def test_imp(flags, start):
    pair = both("imp", *flags.items())
    if pair[1]["numbers"] == "naturals":
        start = Config(start.term, {x: abs(n) for x, n in start.store.items()})
    assert_alike(pair, start, same_config(pair))


@pytest.mark.parametrize("name", ["arith", "btl"])
@given(data=strategies.st.data())
def test_arith_and_btl(name, data):
    assert_alike(both(name), data.draw(strategies.STARTS[name]), same_config(both(name)))


@pytest.mark.parametrize("strategy", SETTINGS["strategy"])
@given(term=strategies.lam_terms)
def test_lambda(strategy, term):
    def same(ours, theirs):
        return lam.alpha_eq(ours, lam.parse(str(theirs)).unwrap())

    pair = both("lam", ("strategy", strategy))
    assert_alike(pair, term, same)
    ours, theirs = lam.successors(term, strategy), pair[2].successors(read(pair[2], pair[0], term))
    assert len(ours) == len(theirs) and all(any(same(a, b) for b in theirs) for a in ours)


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--lang", "bfpl"], "cannot say"),
        (["--with", "heap"], "`heap`"),
        (["--big"], "--big"),
        (["SeqSkip"], "a rule's name"),
    ],
)
def test_what_a_file_cannot_say_is_refused_by_name(cli, flags, cause):
    done = cli("rules", "--format", "rules", *flags)
    assert (done.code, done.out) == (2, "") and cause in done.err
