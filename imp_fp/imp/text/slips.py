"""The likely slips in an IMP program, each with its hint."""

import re

from imp_fp.imp.tokens import RESERVED
from imp_fp.reading.errors import Refusal
from imp_fp.reading.mistakes import COMPARISONS, Mistake, foreign

_BOOLEAN = COMPARISONS | {"TRUE", "FALSE", "NOT", "AND", "OR"}
_HASH = re.compile(r"[^\S\n]*#")


def diagnose(mistake: Mistake) -> Refusal | None:
    found, before, expected = mistake.near(0), mistake.near(-1), mistake.expected
    needs_comparison = "LT" in expected
    if found.kind == "DECIMAL":
        return None
    if needs_comparison and (comment := _HASH.match(mistake.text, before.end)):
        message = "`#` starts a comment here, so the condition is cut short"
        return Refusal(comment.end() - 1, message, "for ≠, write `!=` or `<>`")
    for word, after in ((found, mistake.near(1)), (before, found)):
        if word.text in RESERVED and after.kind in ("ASSIGN", "EQUALS"):
            return Refusal(word.at, f"{word} is a reserved word", "choose another name")
    if refusal := foreign(mistake, "IMP"):
        return refusal
    if needs_comparison and found.kind not in ("UNKNOWN", "ASSIGN", "NAME", "NUMBER"):
        hint = "a number is not a condition: compare it, as in `x != 0`"
        return mistake.refuse(hint, "a comparison such as `=` or `<`")
    if needs_comparison and found.kind == "ASSIGN":
        return mistake.refuse("`:=` assigns; to compare, write `=`", "a comparison")
    if "ASSIGN" in expected:
        hint = "`==` compares; to assign, write `:=`" if found.kind == "EQ" else ""
        return mistake.refuse(hint, f"`:=` after the name {before}")
    if "AND" in expected and found.kind in COMPARISONS and "PLUS" in expected:
        return Refusal(found.at, "comparisons do not chain", "write `a < b and b < c`")
    if "AND" in expected and "PLUS" not in expected and found.kind not in ("EOF", "UNKNOWN"):
        if found.kind in COMPARISONS | {"PLUS", "MINUS", "TIMES", "DIVIDE", "MODULO"}:
            return _boolean_in_arithmetic(mistake)
    elif found.kind in _BOOLEAN and "SKIP" not in expected and "NOT" not in expected:
        return _boolean_in_arithmetic(mistake)
    if "SEMI" in expected and found.kind in ("NAME", "SKIP", "IF", "WHILE"):
        return mistake.refuse("commands on one line need a `;` between them", "`;`")
    return None


def _boolean_in_arithmetic(mistake: Mistake) -> Refusal:
    found = mistake.near(0)
    hint = "variables and arithmetic hold integers only: use 1 and 0, or an `if`"
    return Refusal(
        found.at, f"{found} puts a Boolean in arithmetic, where a number is expected", hint
    )
