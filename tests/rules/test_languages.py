"""Languages of many kinds, typed as their textbooks have them."""

import pickle
from dataclasses import FrozenInstanceError

import pytest

from imp_fp import Diverges, Done, Stuck, load_rules
from tests.helpers import chain, nodes
from tests.rules.samples import FILES, SUMS, defined, goals, language, run

FACTORIAL = "y := 1; while 0 < x and not x = 9 do (y := y * x; x := x - 1)"


@pytest.mark.parametrize(
    ("name", "program", "result"),
    [
        ("while", f"⟨{FACTORIAL}, [x |-> 4]⟩", "⟨skip, {x ↦ 0, y ↦ 24}⟩"),
        ("while", "1 - 2 - 3 * -2", "⟨5, {}⟩"),
        ("typed", r"(\f:Bool->Bool. f (f true)) \x:Bool. if x then false else true", "true"),
        ("cek", "(λf. f (f 1)) (λx. x + x)", "⟨4, halt⟩"),
        ("own/stack", "plus(1; letcc c in plus(10; throw 5 to c))", "ε ◁ 6"),
        ("own/stack", "catch(plus(1; fail); ap(lam(y.plus(y; y)); 4))", "ε ◁ 8"),
        (
            "own/l1",
            "<while !i >= 1 do (j := !j + !i; i := !i + -1), {i -> 3, j -> 0}>",
            "<skip, {i ↦ 0, j ↦ 6}>",
        ),
        ("own/sums", "{d ↦ def y. y + y} ⊢ (call d(3), ()).1 + -2", "{d ↦ def y . y + y} ⊢ 4"),
        ("own/sums", "case inr 2 of inl a ⇒ 0 | inr b ⇒ b == 2", "{} ⊢ true"),
        ("own/ski", "K (S K K 0) 1", "0"),
        ("own/code", "{0 ↦ push 2, 1 ↦ store y}", "{0 ↦ push 2, 1 ↦ store y} ⊢ (2, [], {y ↦ 2})"),
    ],
)
def test_small_steps(name, program, result):
    outcome = run(name, program)
    assert (type(outcome), str(outcome.config)) == (Done, result)


@pytest.mark.parametrize(
    ("name", "program", "result"),
    [
        ("while", f"x := 4; {FACTORIAL}", "{x ↦ 0, y ↦ 24}"),
        ("closures", "let a = 1 in let f = fn b => a + b in let a = 10 in f a", "11"),
        ("closures", "let rec f n = if0 n then 0 else n + f (n - 1) in f 3000", "4501500"),
        (
            "own/blocks",
            "begin var x := 2; ε begin var x := x * 3; ε skip end end",
            "{l0 ↦ 2, l1 ↦ 6}",
        ),
    ],
)
def test_big_steps(name, program, result):
    own = language(name)
    assert str(own.eval_big(own.parse(program).unwrap()).unwrap()) == result


def test_a_judgement_is_found_by_its_symbol():
    typed = language("typed")
    for text in "λx:Bool. x", "{} |- λx:Bool. x : ?", "{} ⊢ λx:Bool. x":
        tree = typed.derive_big(typed.parse(text).unwrap(), relation="|-").unwrap()
        assert (chain(tree), str(tree.conclusion)) == (
            ["T-Abs", "T-Var"],
            "{} ⊢ λx:Bool. x : Bool → Bool",
        )
    failure = typed.eval_result(typed.parse("true true").unwrap(), relation="⊢").failure()
    assert "T-App needs `Γ ⊢ t₁ : T₂ → T`, but `{} ⊢ true : Bool`" in failure.reason


@pytest.mark.parametrize("name", FILES)
def test_every_term_reads_back_with_no_bracket_to_spare(name):
    own, programs = language(name), language(name)._definition.programs
    for relation, goal, seen in goals(name):
        assert (
            own.parse(str(goal)).unwrap() == goal or own.parse(str(goal)).unwrap().size > goal.size
        )
        for answer in seen.answers[:3]:
            whole = relation.whole(answer.goal, answer.result)
            assert programs.parser.program(programs.judgement, str(whole)) == whole


@pytest.mark.parametrize(
    "text",
    [
        "x := 1 - (2 - 3) * (4 + 5); (skip; skip); skip",
        "while not (true and false) do (skip; skip)",
        "if x < 1 then skip; skip else skip; y := -1",
    ],
)
def test_brackets_stand_only_where_they_are_needed(text):
    assert str(language("while").parse(f"({text})").unwrap()) == f"⟨{text}, {{}}⟩"


def test_a_dangling_else_is_refused_with_both_readings_and_printed_in_brackets():
    own = defined(SUMS.replace("e + e", "if e then e | if e then e else e"))
    message = own.parse("if 1 then if 2 then 3 else 4").failure().message
    for reading in "if 1 then (if 2 then 3) else 4", "if 1 then (if 2 then 3 else 4)":
        assert reading in message and str(own.parse(reading).unwrap()) == reading


@pytest.mark.parametrize(
    ("levels", "grouped"),
    [("", "(1 + 2) + 3"), ("infixr 8 +\n", "1 + (2 + 3)"), ("infix 8 +\n", None)],
)
def test_levels_choose_among_readings(levels, grouped):
    own = defined(SUMS + levels)
    assert own.parse("1 + 2 + 3").value_or(None) == (grouped and own.parse(grouped).unwrap())


def test_substitution_avoids_capture_and_stops_at_a_binder():
    result = run("typed", "(λx:Bool. λy:Bool. x (λx:Bool. x) y) (λz:Bool. y)").config
    assert str(result) == "λy1:Bool. (λz:Bool. y) (λx:Bool. x) y1"


def test_a_context_rule_is_used_once_for_a_step():
    typed = language("typed")
    start = typed.parse("if (λx:Bool. x) ((λy:Bool. y) true) then true else false").unwrap()
    assert chain(typed.derive_step(start).unwrap()) == ["E-Context", "E-Beta"]
    context, redex = typed.decompose(start).unwrap()
    assert (str(context), str(redex)) == (
        "if (λx:Bool. x) [ ] then true else false",
        "(λy:Bool. y) true",
    )


@pytest.mark.parametrize("name", ["while", "typed", "cek", "own/l1", "own/ski"])
def test_plug_undoes_decompose(name):
    own = language(name)
    for _, goal, seen in goals(name, ("small step",)):
        if seen.answers:
            context, redex = own.decompose(goal).unwrap()
            assert own.plug(context, own.step(redex).unwrap()) == own.step(goal).unwrap()


def test_step_takes_the_first_rule_and_explore_takes_all():
    own = defined(SUMS + "e₁ + e₂ → e₂   (Right)\ne₁ + e₂ → e₁   (Left)")
    start = own.parse("1 + 2").unwrap()
    assert str(own.step(start).unwrap()) == "2"
    assert [str(outcome.config) for outcome in own.explore(start).outcomes] == ["2", "1"]


def test_the_search_backtracks_into_a_premise():
    own = defined(
        "n ∈ Int\ne ::= n | e or e | even e\nbig step e ⇓ n\n\nn ⇓ n\n"
        "e₁ or e₂ ⇓ n  if e₁ ⇓ n\ne₁ or e₂ ⇓ n  if e₂ ⇓ n\neven e ⇓ n  if n % 2 = 0, e ⇓ n"
    )
    assert str(own.eval_big(own.parse("even (1 or (3 or 4) or 6)").unwrap()).unwrap()) == "4"


def test_two_rules_share_a_premise_at_every_level(tmp_path):
    (tmp_path / "while.rules").write_bytes(FILES["while"].read_bytes())
    (file := tmp_path / "twice.rules").write_text(
        "extends while.rules\nc ::= … | check c\n\n"
        "⟨check c, σ⟩ ⇓ σ   if ⟨c, σ⟩ ⇓ σ', ⟨0, σ'⟩ ⇓ 1\n"
        "⟨check c, σ⟩ ⇓ σ'  if ⟨c, σ⟩ ⇓ σ', ⟨0, σ'⟩ ⇓ 0",
        "utf-8",
    )
    own = load_rules(file).unwrap()
    start = own.parse("check " * 40 + "(while x < 1500 do x := x + 1)").unwrap()
    assert str(own.eval_big(start, fuel=12_000).unwrap()) == "{x ↦ 1500}"


@pytest.mark.parametrize("body", ["skip", "x := 1 - x"])
def test_a_goal_that_needs_itself_diverges(body):
    own = language("while")
    start = own.parse(f"y := 1; while true do {body}").unwrap()
    assert type(own.eval_result(start).failure()) is type(own.run_star(start)) is Diverges


def test_a_stuck_run_names_the_closest_rule_and_its_premise():
    outcome = run("own/l1", "i := 1 + true")
    assert type(outcome) is Stuck and "op+ needs an `n2` where `true` stands" in outcome.reason
    assert "deref needs `l in dom(s)" in run("own/l1", "!i + 1").reason


def test_a_rule_replaces_the_inherited_one_of_its_name():
    own = defined(
        "extends nielson\n\n⟨x := a, s⟩ → s[x ↦ A[a]s + 1]   if B[a = 1]s = tt   [ass_ns]"
    )
    tree = own.derive_big(own.parse("x := 1; skip").unwrap()).unwrap()
    assert (str(tree.conclusion.target), [n.rule for n in nodes(tree)][1]) == ("{x ↦ 2}", "ass_ns")
    assert own.eval_big(own.parse("x := 2").unwrap()).value_or(None) is None


def test_a_file_may_take_a_letter_that_only_the_built_in_one_uses():
    own = defined(
        "extends imp\nt ::= int\nc ::= … | var x : t\n\n⟨var x : t, σ⟩ → ⟨skip, σ[x ↦ 0]⟩"
    )
    assert str(run(own, "if 1 < 2 then var k : int else skip").config) == "⟨skip, {k ↦ 0}⟩"


def test_values_are_immutable_and_outlast_their_language():
    own = language("while")
    start = own.parse("x := x + 1", {"x": 1}).unwrap()
    with pytest.raises(FrozenInstanceError):
        start.parts = ()
    copy, again = pickle.loads(pickle.dumps((start, own)))
    assert copy == start and hash(copy) == hash(start)
    assert again.run_star(start) == own.run_star(copy) == own.run_star(start)
    with pytest.raises(TypeError, match="no term such as"):
        language("cek").step(start)
    with pytest.raises(TypeError, match="parse"):
        own.step("skip")
