"""IMP's rule sheet: the drawings, written out in full, and the rules that follow from them."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import cache, reduce
from itertools import count
from pathlib import Path
from typing import Final

from imp_fp.core.numerals import LOWERED
from imp_fp.core.small.rules import Given, Under
from imp_fp.core.store import Store
from imp_fp.imp import big_step, small_step
from imp_fp.imp.sorts import Jump, Notation, Phrase, Takes
from imp_fp.imp.extending.extension import NEW, Extension
from imp_fp.imp.rulebook.drawings import Drawings
from imp_fp.imp.constructs.by_name import EVERY_EXTENSION
from imp_fp.imp.rulebook.joining import with_needs
from imp_fp.imp.constructs import jumps
from imp_fp.imp.semantics import CHOICES, DEFAULT, Semantics
from imp_fp.imp.syntax import Assign, Bool, Cmp, Num, Var
from imp_fp.core.sheets import Schema, drawn

_COMMAND: Final = re.compile(r"skip|:=|□|\b[cj][₀-₉]?\b|\b(?:throw|goto|print|assert|free)\b")
_EXPRESSION_FILES: Final = ("expressions", "right_to_left", "short_circuit", "sequential")
_OPERAND: Final = r"[abe][₀-₉0-9]*'*"
_AT_ONCE: Final = re.compile(rf"(?:⟦|⟨(?=\S+, σ⟩ ⇓))({_OPERAND})(?:⟧σ(?!['\[])|, σ⟩)")
"""⟦a⟧σ, or the left of ⟨a, σ⟩ ⇓ n."""


def schemas(
    extensions: tuple[Extension, ...],
    semantics: Semantics,
    big: bool,
    drawings: Drawings | None = None,
) -> list[Schema]:
    """With `drawings`, a user's code is asked which operands step, and which rules it replaces."""
    package = big_step if big else small_step
    folder = Path(str(package.__file__)).parent
    settings = semantics.settings() | {
        "end": "skip" if semantics.ends_in_skip else "σ",
        "operands": "step" if semantics.expressions_step else "at-once",
    }
    rules = [*drawn([str(folder / f"{file}.py") for file in package.files(semantics)], settings)]
    rules = _in_style(rules, semantics, None)
    if drawings and any(map(_replaces_rules, with_needs(extensions))):
        rules = [rule for rule in rules if not drawings.never_holds(rule)]
    redrawn: set[str] = set()
    for extension in with_needs(extensions):
        own = [
            rule for rule in drawn(dict.fromkeys(extension.files()), settings) if rule.is_big == big
        ]
        if extension is jumps.EXTENSION:  # it is asked last
            own = [rule for rule in own if rule.name not in redrawn]
        own = _in_style(own, semantics, None if extension.is_ours else drawings)
        names = {rule.name for rule in own}
        redrawn |= names
        for cls in () if big else extension.constructs:
            own += [
                rule for rule in _operand_rules(extension, cls, semantics) if rule.name not in names
            ]
        rules = [*(rule for rule in rules if rule.name not in names), *own]
    names = {rule.name for rule in rules}
    never = "⟨x, σ⟩ ⇓ abort" if semantics.unbound != "abort" else ""
    aborts = [abort for rule in rules for abort in _aborts(rule) if never not in abort.premises]
    rules += dict.fromkeys(abort for abort in aborts if abort.name not in names)
    return [*map(_with_side_conditions, rules)] if big and semantics.trees == "commands" else rules


def productions(extensions: tuple[Extension, ...]) -> list[str]:
    """What j stands for: a jump whose operands are values."""
    constructs = (cls for extension in with_needs(extensions) for cls in extension.constructs)
    forms = []
    for notation in (cls.notation for cls in constructs if issubclass(cls, Jump) and cls.notation):
        letters = {x: _value_letter(e) for x, e in _metavariables(notation).items()}
        forms.append(notation.spellings[0].text.format(**letters))
    return ["j ::= " + " | ".join(forms)] if forms else []


def _replaces_rules(extension: Extension) -> bool:
    taken = *extension.takes, *extension.takes_big
    return not extension.is_ours and not all(issubclass(cls, NEW) for cls in taken)


def commands_can_use(rule: Schema, semantics: Semantics) -> bool:
    """Where ⟦e⟧σ gives an expression's value, no command uses IMP's rules for expressions."""
    derived = semantics.trees != "commands" if rule.is_big else semantics.expressions_step
    file = Path(rule.where.rpartition(":")[0])
    is_ours = file.parent.parent == Path(__file__).parent
    return derived or not (is_ours and file.stem in _EXPRESSION_FILES)


@cache
def rule_names(extensions: tuple[Extension, ...]) -> frozenset[str]:
    settings = [replace(DEFAULT, style=style) for style in CHOICES["style"]]
    settings += [Semantics("variation2", "left", "short-circuit", "abort", "naive")]
    every = (*EVERY_EXTENSION, *extensions)
    found = (rule for s in settings for big in (False, True) for rule in schemas(every, s, big))
    return frozenset(rule.name for rule in found) | {"Refl", "Step", "Context", "ContextAbort"}


def _in_style(rules: list[Schema], semantics: Semantics, drawings: Drawings | None) -> list[Schema]:
    """As the style has them. Without `drawings`, operands step wherever expressions do."""
    found = []
    for rule in (_with_configurations(rule, semantics) for rule in rules):
        operands = _AT_ONCE.findall(_text(rule))
        if rule.is_big or not semantics.expressions_step:
            operands = []
        stepping = [e for e in operands if drawings is None or drawings.steps_first(rule, e)]
        if not any(f"⟦{e}⟧σ = abort" in rule.premises for e in stepping):  # a step aborts instead
            found.append(reduce(_with_value, dict.fromkeys(stepping), rule))
    return found


def _with_value(rule: Schema, e: str) -> Schema:
    """An operand that steps has become a value by the time that the rule fits."""
    meaning = f"⟦{e}⟧σ"
    names_it = re.compile(rf"(?:{meaning} = |⟨{e}, σ⟩ ⇓ )(-?\w+'*)|(-?\w+'*) = {meaning}")
    if found := next(filter(None, map(names_it.fullmatch, rule.premises)), None):
        value = found[1] or found[2]
    else:
        letters = (_value_letter(e) + "'" * primes for primes in count())
        value = next(v for v in letters if not _letter(v).search(_text(rule)))

    def put_in(text: str) -> str:
        return _letter(e).sub(value, text.replace(meaning, value))

    premises = [put_in(p) for p in rule.premises if not found or p != found[0]]
    return replace(rule, premises=tuple(premises), conclusion=put_in(rule.conclusion))


def _text(rule: Schema) -> str:
    return "    ".join([*rule.premises, rule.conclusion])


def _letter(name: str) -> re.Pattern[str]:
    return re.compile(rf"\b{name}(?![\w'])")


def _value_letter(letter: str) -> str:
    """n for a, t for b, and v for e."""
    return (
        letter.translate(str.maketrans("abe", "ntv")) if re.fullmatch(_OPERAND, letter) else letter
    )


def _with_configurations(rule: Schema, semantics: Semantics) -> Schema:
    """With whole configurations, and `end(σ)` as the style's finished form."""
    changes = bool(rule.step_above and _COMMAND.search(rule.step_above))
    ended = r"⟨skip, \1⟩" if semantics.ends_in_skip else r"\1"

    def whole(text: str) -> str:
        source, arrow, target = re.sub(r"end\((.*)\)", ended, text).partition(" → ")
        if not arrow:
            return text
        source = source if source.startswith("⟨") else f"⟨{source}, σ⟩"
        if not re.match("⟨|σ|abort$", target) or re.match(r"σ'*\(", target):
            target = f"⟨{target}, σ{chr(39) * changes}⟩"
        return source + arrow + target

    premises = tuple(map(whole, rule.premises))
    return replace(rule, premises=premises, conclusion=whole(rule.conclusion))


def _operand_rules(extension: Extension, cls: type[Phrase], semantics: Semantics) -> list[Schema]:
    """The rules that `operands` gives, in the order in which the construct asks for them."""
    notation = cls.notation
    assert notation is not None
    letters, text = _metavariables(notation), notation.spellings[0].text

    def rules(values: Mapping[str, int], shown: dict[str, str], *known: str) -> list[Schema]:
        """Those that follow once these fields have these values, as `shown` and `known` say."""
        if (asked := _next_operand(extension, cls, semantics, values)) is None:
            return []
        name, field, steps = asked
        e = letters[field]
        source, target = (f"⟨{text.format(**shown | {field: x})}, σ⟩" for x in (e, e + "'"))
        premise = f"⟨{e}, σ⟩ → ⟨{e}', σ⟩" if steps else f"⟦{e}⟧σ = abort"
        rule = Schema(name, (*known, premise), f"{source} → {target if steps else 'abort'}")

        def after(value: int, v: str = _value_letter(e)) -> list[Schema]:
            if steps:
                return rules({**values, field: value}, shown | {field: v}, *known)
            return rules({**values, field: value}, shown, *known, f"⟦{e}⟧σ = {v}")

        if notation.fields[field] == "a":
            return [rule, *after(1)]
        if (either_way := after(True)) == after(False):
            return [rule, *either_way]
        return [rule, *after(True, "true"), *after(False, "false")]

    return rules({}, letters)


def _next_operand(
    extension: Extension, cls: type[Phrase], semantics: Semantics, values: Mapping[str, int]
) -> tuple[str, str, bool] | None:
    """The rule that steps the next operand or aborts at it, its field, and whether it steps."""
    assert cls.notation is not None
    fields = {x: _unevaluated(x, takes) for x, takes in cls.notation.fields.items()}
    waiting = {e: x for x, e in fields.items() if cls.notation.fields[x] in ("a", "b")}

    def ask() -> object:
        return extension.small_step(cls(**fields), Store(x=1), semantics).value_or(None)

    with suppress(Exception):  # a rule that raises is reported when it runs
        rule = ask()
        for field, v in values.items():
            if isinstance(rule, Given):
                rule = rule.then(v).value_or(None)
            else:
                fields[field] = Bool(v) if isinstance(v, bool) else Num(v)
                rule = ask()
        waiting = {e: x for e, x in waiting.items() if x not in values}
        if isinstance(rule, Given) and rule.e in waiting:
            return rule.construct + "Abort", waiting[rule.e], False
        if isinstance(rule, Under) and rule.premise in waiting:
            return rule.name, waiting[rule.premise], True
    return None


def _unevaluated(field: str, takes: Takes) -> object:
    """What may stand in a field. No two operands are alike."""
    if isinstance(takes, tuple):
        return takes[0]
    a = Var(field)
    return {"a": a, "b": Cmp("<", a, Num(1)), "c": Assign("x", Num(1)), "x": "x", "n": 1}[takes]


def _metavariables(notation: Notation) -> dict[str, str]:
    letters = {}
    for field, takes in notation.fields.items():
        alike = [x for x, other in notation.fields.items() if other == takes]
        number = str(alike.index(field) + (takes != "c")) if alike[1:] else ""
        letters[field] = takes[0] if isinstance(takes, tuple) else takes + number.translate(LOWERED)
        if field == "label" and takes == "x":
            letters[field] = "l"
    return letters


def _aborts(rule: Schema) -> Iterator[Schema]:
    """Where a premise aborts, it is the last one, and the conclusion aborts too."""
    arrow = " ⇓ " if rule.is_big else " → "
    name = (re.sub("[TF]$", "", rule.name) if rule.is_big else rule.name) + "Abort"
    conclusion = rule.conclusion.partition(arrow)[0] + arrow + "abort"
    for i, premise in enumerate(rule.premises):
        if arrow in premise and "Done" not in name and rule.conclusion != conclusion:
            aborted = premise.partition(arrow)[0] + arrow + "abort"
            yield Schema(name, (*rule.premises[:i], aborted), conclusion)


def _with_side_conditions(rule: Schema) -> Schema:
    """Under `trees="commands"`."""
    if not (_COMMAND.search(rule.conclusion) or re.search(r"⇓ σ", rule.conclusion)):
        return rule
    about_expression = r"⟨([abx][₀-₉]?), (.*)⟩ ⇓ (.*)"
    return replace(
        rule, premises=tuple(re.sub(about_expression, r"⟦\1⟧\2 = \3", p) for p in rule.premises)
    )
