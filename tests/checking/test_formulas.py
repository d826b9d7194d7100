"""The second stage: what the grammar finds in a row."""

import pytest

from imp_fp.checking.formulas import reading
from imp_fp.checking.formulas.lexicon import Lexicon
from imp_fp.checking.formulas.written import Chain, Definition, Equation
from imp_fp.checking.marking import tokenizer
from imp_fp.checking.names import Namer
from imp_fp.checking.page import files
from imp_fp.running.languages import language


def described(statement):
    match statement:
        case Chain():
            return [(s.term and s.term.text, s.store and s.store.base) for s in statement.sides]
        case Definition():
            return f"{statement.name} is {statement.body.text}"
        case Equation():
            return tuple(side.text for side in statement.sides)
        case _:
            return type(statement).__name__


@pytest.mark.parametrize(
    ("name", "text", "found"),
    [
        ("imp", "So <x < 1, s> -> <true, s>, we think.", [[("x < 1", "s"), ("true", "s")]]),
        ("imp", "x ← 1, [] ⇓ σ[x ↦ 1]", [[("x ← 1", ""), (None, "σ")]]),
        ("imp", "st =[ X := 1 ]=> (X !-> 1; st)", [[("X := 1", "st"), (None, "st")]]),
        ("imp", "{n ↦ 6} |- n ⇓ 6", [[("n", ""), ("6", None)]]),
        (
            "imp",
            "Let W = while x = 0 do skip and s = {x ↦ 1}.",
            ["W is while x = 0 do skip", "s is {x ↦ 1}"],
        ),
        ("imp", "𝒜⟦x + 1⟧s = 3 + 1 = 4", [("𝒜⟦x + 1⟧s", "3 + 1", "4")]),
        ("imp", "It is true that 3 of them do end, if not all.", []),
        ("imp", "see the ⟩ here", ["Stray"]),
        ("lam", "(λx. x) y → y (succ zero)", [[("(λx. x) y", None), ("y (succ zero)", None)]]),
        ("lam", "(\\x -> x) y ->b y  # done", [[("(\\x -> x) y", None), ("y", None)]]),
        ("btl", "2. pred (succ 0) → 0 (pred3)", [[("pred (succ 0)", None), ("0", None)]]),
    ],
)
def test_a_row(name, text, found):
    own = language(name)
    rows = files.read(files.opened(text), "", tokenizer(own).arrows).rows
    lexicon = Lexicon(own, Namer(own, False).is_rule, set(), set())
    assert [*map(described, reading.read(rows, tokenizer(own), lexicon).statements)] == found
