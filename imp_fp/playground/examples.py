"""The lectures' programs, each as the fields of a link."""

from typing import Final

EXAMPLES: Final = {
    "Factorial": {
        "program": "y := x; a := 1;\nwhile y > 0 do (\n  a := a * y;\n  y := y - 1\n)",
        "set": "x=3",
    },
    "A swap, as Nielson and Nielson have it": {
        "program": "(z := x; x := y); y := z",
        "set": "x=5, y=7",
        "course": "nielson",
        "view": "tree",
    },
    "A race": {"program": "x := x + 1 || x := x * 2", "set": "x=1", "view": "graph"},
    "A local variable": {"program": "newvar x := 2 in y := x + 1", "set": "x=9", "view": "steps"},
    "A loop that never ends": {"program": "while true do skip"},
    "Two names for one cell": {
        "program": "p := alloc(5); q := p;\n[q] := 6; x := [p]",
        "with": "none",
    },
    "Homework with a slip": {
        "program": "x := 1 + 2 * 3",
        "course": "",
        "view": "check",
        "work": "<x := 1 + 2 * 3, {}>\n-> <x := 3 * 3, {}>\n-> <x := 9, {}>\n-> <skip, {x = 9}>",
    },
    "Arithmetic with assignment": {"lang": "arith", "program": "x := 3; x * (x + 1)"},
    "Numbers and Booleans": {"lang": "btl", "program": "if iszero pred 1 then 2 else 0"},
    "BIPL: a sum": {
        "lang": "bipl",
        "program": "sum = 0;\nwhile (n > 0) {\n  sum = sum + n;\n  n = n - 1;\n}",
        "set": "n=3",
    },
    "BFPL: factorial": {
        "lang": "bfpl",
        "program": "fact n =\n  if n == 0 then 1\n  else n * fact (n - 1)\nmain = fact 3",
    },
    "Church numerals": {
        "lang": "lam",
        "program": "plus = \\m n f x.\n  m f (n f x)\n\nplus 1 2",
        "view": "steps",
    },
}
