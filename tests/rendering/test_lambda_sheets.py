"""Each strategy's sheet, read as patterns over its grammar, takes exactly that strategy's steps."""

import re
from functools import cache

import pytest

from imp_fp import lam
from imp_fp.lam import App, Lam, Var
from imp_fp.lam.alpha import UpToAlpha
from imp_fp.lam.small_step import STRATEGIES
from imp_fp.lam.substitution import substitute


@cache
def of_size(size):
    if size == 1:
        return [Var("x"), Var("y")]
    pairs = ((of_size(left), of_size(size - 1 - left)) for left in range(1, size - 1))
    applications = [App(m, n) for ms, ns in pairs for m in ms for n in ns]
    return [Lam(x, m) for x in "xy" for m in of_size(size - 1)] + applications


TERMS = [m for size in range(1, 7) for m in of_size(size)]
TERMS += [lam.parse("(λx. (λy. y) x) ((λy. y) x) (x ((λy. y) x) ((λx. x) y))").unwrap()]


@cache
def pattern(text):
    """Its letters are read as variables."""
    return lam.parse(
        text.replace("[ ]", "hole").translate(str.maketrans("₁₂", "12")), "words"
    ).unwrap()


class Sheet:
    def __init__(self, sheet):
        productions = (p.split(" ::= ") for p in sheet.grammar.split(",    ") if p)
        self.sorts = {letter: [*map(pattern, forms.split(" | "))] for letter, forms in productions}
        self.rules = sheet.rules

    def match(self, form, m):
        """What each letter stands for, or None."""
        match form, m:
            case Var("x"), _:
                return {"x": m} if isinstance(m, Var) else None
            case Var(letter), _:
                forms = self.sorts.get(letter[0])
                fits = any(self.match(f, m) for f in forms) if forms else letter[0] in "MN"
                return {letter: m} if fits else None
            case Lam(_, body), Lam(x, n):
                return (inner := self.match(body, n)) and {**inner, "x": x}
            case App(f, a), App(n, p):
                return (left := self.match(f, n)) and (right := self.match(a, p)) and left | right

    def built(self, form, letters):
        match form:
            case Var(letter):
                return letters[letter]
            case Lam(_, body):
                return Lam(letters["x"], self.built(body, letters))
            case App(f, a):
                return App(self.built(f, letters), self.built(a, letters))

    def steps(self, m):
        for rule in (rule for rule in self.rules if rule.name != "Context"):
            source, target = rule.conclusion.split(" → ")
            if not (letters := self.match(pattern(source), m)):
                continue
            if beta := re.fullmatch(r"(.+)\[(.+)/x\]", target):
                body, argument = (letters[pattern(letter).x] for letter in beta.groups())
                yield substitute(body, argument, letters["x"])
                continue
            (premise,) = rule.premises
            before, after = (pattern(side).x for side in premise.split(" → "))
            for n in self.steps(letters[before]):
                yield self.built(pattern(target), {**letters, after: n})

    def in_context(self, form, m):
        """The terms that m becomes, when a redex is reduced in a context of this form."""
        match form, m:
            case Var("hole"), _:
                return set(self.steps(m))
            case Var("E" | "H" as letter), _:
                return {n for f in self.sorts[letter] for n in self.in_context(f, m)}
            case Lam(_, body), Lam(x, n):
                return {Lam(x, p) for p in self.in_context(body, n)}
            case App(f, a), App(n, p):
                left = {App(q, p) for q in self.in_context(f, n) if self.match(a, p)}
                return left | {App(n, q) for q in self.in_context(a, p) if self.match(f, n)}
        return set()


@pytest.mark.parametrize("strategy", STRATEGIES)
def test_the_sheet_takes_the_steps_of_its_strategy_and_no_others(strategy):
    sheet = Sheet(lam.rule_sheet(strategy))
    contextual = Sheet(lam.rule_sheet(strategy).contextual())
    for m in TERMS:
        drawn = [*sheet.steps(m)]
        assert set(drawn) == contextual.in_context(Var("E"), m), m
        assert {*map(UpToAlpha, drawn)} == {*map(UpToAlpha, lam.successors(m, strategy))}, m
        assert len(drawn) <= 1 or strategy == "full"
