"""ARITH, for the command line and the checker."""

from typing import Final

from imp_fp.arith import big_step, parser, small_step
from imp_fp.core.store import Store
from imp_fp.interfaces.language import Language
from imp_fp.interfaces.for_sheets import Declarations, Metavariables

LANGUAGE: Final = Language(
    "arith",
    "ARITH",
    parser.parse,
    small_step.RELATION,
    big_step.RELATION,
    results=("pair",),
    total=True,
    scanner=parser.SCANNER,
    assignment="{} := 0; 0",
    declarations=Declarations(
        "n, m, p ∈ Int\nx ∈ Name\nσ ∈ x → n default 0",
        ["e ::= x | n | e + e | e × e | x := e; e"],
        ["small step ⟨e, σ⟩ → ⟨e, σ⟩", "final ⟨n, σ⟩", "big step ⟨e, σ⟩ ⇓ ⟨n, σ⟩"],
    ),
    metavariables=Metavariables(
        {
            "e": ["2", "x", "y + 1", "x := 5; x × y"],
            **dict.fromkeys("nmp", ("0", "2", "3", "7")),
            "x": ["x", "y"],
        },
        {"σ": [Store(x=1, y=4), Store(x=6, y=0)]},
    ),
)
