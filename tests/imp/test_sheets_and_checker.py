"""What a rule sheet allows, the checker accepts."""

import pytest
from returns.maybe import Maybe

from imp_fp import Aexp, Bexp, Com, Config, Semantics, Store, course, extend
from imp_fp.checking.verdicts import other_settings
from imp_fp.core import Rule, axiom
from imp_fp.extension import Extension, NewCom, construct, operands
from imp_fp.imp.constructs.by_name import from_flag
from imp_fp.imp.constructs.by_name import EVERY_EXTENSION
from imp_fp.imp.language import imp
from imp_fp.imp.rulebook.drawings import Drawings
from tests.helpers import COURSES, OWN, STYLES


@construct("put {a1} at {a2}")
class Put(NewCom):
    a1: Aexp
    a2: Aexp


@construct("when {b} emit {a}")
class When(NewCom):
    b: Bexp
    a: Aexp


@construct("peek {a}")
class Peek(NewCom):
    a: Aexp


def small_step(c: Put | When | Peek, σ: Store, semantics: Semantics) -> Maybe[Rule[Com]]:
    def sets(name):
        return lambda *values: axiom(name, semantics.end, σ.set("r", sum(values)))

    match c:
        #      n = ⟦a₁⟧σ    ⟨a₂, σ⟩ ⇓ n'
        # ──────────────────────────────────────── Put
        # ⟨put a₁ at a₂, σ⟩ → end(σ[r ↦ n + n'])
        case Put():
            return operands("Put", c, σ, semantics, sets("Put"), only=["a2", "a1"])

        #      ⟦b⟧σ = true    ⟦a⟧σ = n
        # ────────────────────────────────── WhenT
        # ⟨when b emit a, σ⟩ → end(σ[r ↦ n])
        #
        #        ⟦b⟧σ = false
        # ─────────────────────────── WhenF
        # ⟨when b emit a, σ⟩ → end(σ)
        case When():
            emit = operands("When", c, σ, semantics, sets("WhenT"), only="a")
            rules = {True: emit, False: axiom("WhenF", semantics.end)}
            return operands("When", c, σ, semantics, rules.get, only="b")

        #          ⟦a⟧σ = n
        # ─────────────────────────── Peek
        # ⟨peek a, σ⟩ → end(σ[r ↦ n])
        case Peek():  # at once in every style
            return operands("Peek", c, σ, Semantics("variation1"), sets("Peek"))


ODD = Extension("odd", small_step)
LANGUAGES = {
    "ours": EVERY_EXTENSION,
    "odd": (ODD,),
    **{file.stem: (*from_flag(str(file)),) for file in sorted(OWN.glob("*.py"))},
}
del LANGUAGES["wrong_repeat"]  # it draws nothing


@pytest.fixture(autouse=True)
def no_advice(monkeypatch):
    """A single step is an unfinished trace, and it is slow to try that under all other settings."""
    monkeypatch.setattr(other_settings, "right_under", lambda rules, claims: {})


def rejected(extensions, semantics, own_course=None):
    """The instances of the small steps that are not IMP's own which the checker does not accept."""
    language, settings = imp(extensions, own_course), semantics.settings()
    usual = set(imp(None).schemas(settings, False))
    rules = [
        r for r in language.schemas(settings, False) if r not in usual or "while" in r.conclusion
    ]
    drawings, checker = Drawings(imp(extensions), settings), extend(*extensions)
    found, checked = [], 0
    for rule in rules:
        for instance in drawings.instances(rule, 4):
            source, target = Config(*instance.source), Config(*instance.target)
            work = f"{source} {language.notation.arrow(source.term.sort)} {target.phrase()}"
            work += "" if rule.step_above or own_course else f"  by {rule.name}"
            report = checker.check_trace(work, own_course or semantics).unwrap()
            kinds = {finding.kind for finding in report.findings} - {"unfinished"}
            found += [(rule.name, work, instance.problem, kinds)] * bool(kinds or instance.problem)
            checked += 1
    assert checked > 5
    return found


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize("name", LANGUAGES)
def test_in_each_style(name, style):
    assert rejected(LANGUAGES[name], Semantics(style)) == []


@pytest.mark.parametrize("name", COURSES)
def test_in_each_course(name):
    own = course(name).unwrap()
    assert rejected((*LANGUAGES["times"], ODD), own.semantics, own) == []


def drawn(extensions, name, style="classic"):
    rules = extend(*extensions).rule_sheet(Semantics(style)).only(name).rules
    return [(*rule.premises, rule.conclusion) for rule in rules]


def test_an_operand_that_steps_is_drawn_as_its_value():
    assert drawn(LANGUAGES["times"], "TimesF") == [("n ≤ 0", "⟨loop n times c, σ⟩ → ⟨skip, σ⟩")]
    assert drawn(LANGUAGES["times"], "TimesF", "nielson") == [
        ("⟦a⟧σ = n", "n ≤ 0", "⟨loop a times c, σ⟩ → σ")
    ]
    assert drawn([ODD], "Peek")[0][0] == "⟦a⟧σ = n"


def test_operands_step_in_the_order_of_the_code():
    assert [rule[-1] for rule in drawn([ODD], "PutA") + drawn([ODD], "WhenA")] == [
        "⟨put a₁ at a₂, σ⟩ → ⟨put a₁ at a₂', σ⟩",
        "⟨put a₁ at n₂, σ⟩ → ⟨put a₁' at n₂, σ⟩",
        "⟨when true emit a, σ⟩ → ⟨when true emit a', σ⟩",
    ]


def test_a_rule_that_is_always_overridden_is_left_out():
    assert drawn(LANGUAGES["wrong_while"], "While") == []
    assert drawn(LANGUAGES["wrong_while"], "IfT") == drawn([], "IfT") != []


def test_a_goto_does_not_jump_over_its_label():
    assert drawn(["goto"], "SeqJump") == [
        ("from(l, c) is undefined", "⟨goto l; c, σ⟩ → ⟨goto l, σ⟩"),
        ("j is no goto", "⟨j; c, σ⟩ → ⟨j, σ⟩"),
    ]
    assert drawn(["exceptions"], "SeqJump") == [("⟨j; c, σ⟩ → ⟨j, σ⟩",)]
    assert extend("exceptions", "goto").rule_sheet().grammar == "j ::= throw n | goto l"
