"""The declarations of relations, of functions and of what a form binds."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Final

from imp_fp.parsing.errors import Refusal
from imp_fp.rules.nodes import Form
from imp_fp.rules.reading.grammar import Grammar, Kind, Production, Relation, Sort, letter_of
from imp_fp.rules.reading.sorts import SortReader
from imp_fp.rules.reading.symbols import CLOSERS, OPENERS, Token, is_arrow, is_word, tokens

KINDS: Final[tuple[Kind, ...]] = ("small step", "big step", "judgement", "function")
LABELLED: Final = re.compile(r"[-—─=]+[\[(]?[^\W\d]\w*[\])]?[-—─=]*[>→⟶]|(?:[→⟶⇒]|->)[\[^{]\w")
NO_LABELS: Final = "version 1 of the format has no labelled transitions"


def declare(kind: Kind, text: str, reader: SortReader) -> None:
    """Raises `Refusal`."""
    if kind == "small step" and (label := LABELLED.search(text)):
        raise Refusal(label.start(), NO_LABELS, "put the label into the configuration")
    written = tokens(text)
    gives = next((i for i, t in enumerate(written) if t.is_("gives")), len(written))
    if written[gives:] and kind != "judgement":
        raise Refusal(written[gives].at, "only a `judgement` names its outputs with `gives`")
    for form in reader.expanded(written[:gives]):
        if kind == "judgement":
            _judgement(form, [t for t in written[gives + 1 :] if not t.is_(",", "and")], reader)
        elif kind == "function":
            _function(form, reader)
        else:
            _step(kind, form, reader)


def _step(kind: Kind, form: list[Token], reader: SortReader) -> None:
    outside = _outside_brackets(form)
    at = max((i for i in outside if is_arrow(form[i].symbol)), default=0)
    if not 0 < at < len(form) - 1:
        example = "⟨c, σ⟩ → ⟨c, σ⟩" if kind == "small step" else "⟨c, σ⟩ ⇓ σ"
        raise Refusal(0, f"a {kind} has an arrow between two sides, as in `{example}`")
    sides = _side(form[:at], reader), _side(form[at + 1 :], reader)
    spaces = False, form[at].follows_a_space, True
    whole, _ = reader.form_of([sides[0], form[at], sides[1]], "judgement", spaces)
    _add(kind, whole, sides, (1,), form[at].typed, reader.grammar)


def _side(form: list[Token], reader: SortReader) -> Sort:
    """A configuration in it, and what follows a `⊢`, is one part."""
    if len(form) == 1 and (sort := reader.sort_of(form[0])):
        return sort
    _check_letters(form, reader)
    outside, grammar = _outside_brackets(form), reader.grammar
    is_bracketed = outside == [0] and form[0].symbol in OPENERS
    items: list[Token | Sort] = [*form]
    spaces = [token.follows_a_space for token in form]
    turnstile = next((i for i in outside if form[i].symbol.startswith("⊢")), None)
    start = outside[-1] if turnstile is None else turnstile + 1
    if not is_bracketed and form[start + 1 :] and (turnstile is not None or form[start].is_("⟨")):
        items[start:], spaces[start + 1 :] = [_side(form[start:], reader)], []
    new, parts = reader.form_of(items, "term", spaces)
    is_in_the_grammar = new.key in grammar.forms and any(
        Production(grammar.forms[new.key], parts) in sort.productions for sort in grammar.sorts
    )
    if not (is_bracketed or is_in_the_grammar):  # the `/` of `c / st` is no division
        new = replace(new, key=f"side {new.key}", level=-1)
    production = Production(grammar.form(new), parts)
    same = (
        sort for sort in grammar.sorts if sort.productions == [production] and not sort.includes
    )
    return next(same, None) or grammar.sort("".join(_spaced(form)), production)


def _judgement(form: list[Token], gives: list[Token], reader: SortReader) -> None:
    whole, sorts = reader.form_of(form, "judgement")
    if not sorts or len(form) < 2:
        raise Refusal(0, "a judgement has letters and a symbol or a word, as in `Γ ⊢ e : τ`")
    names = [_name(token, reader) for token in form if reader.sort_of(token)]
    outputs = set()
    for token in gives:
        if not (places := [i for i, name in enumerate(names) if name == _name(token, reader)]):
            raise Refusal(token.at, f"`{token.typed}` is no letter of this judgement")
        outputs.add(places[-1])
    symbols = [token.typed for token in form if not reader.sort_of(token)]
    arrow = next((s for s in symbols if s not in f",;{OPENERS}{CLOSERS}"), "".join(symbols[:1]))
    relation = _add("judgement", whole, sorts, tuple(sorted(outputs)), arrow, reader.grammar)
    given = tuple(sort for place, sort in enumerate(sorts) if place not in outputs)
    reader.grammar.sort("a goal", Production(relation.question, given))


def _function(form: list[Token], reader: SortReader) -> None:
    at = max((i for i in _outside_brackets(form) if form[i].is_("=")), default=0)
    if not 0 < at < len(form) - 1:
        raise Refusal(0, "a function has a call, `=` and a result, as in `⟦a⟧σ = n`")
    call, sorts = reader.form_of(form[:at], "call")
    if call.shape == (None,):
        raise Refusal(0, "a function needs a name or brackets of its own, as in `size(e) = n`")
    result = _side(form[at + 1 :], reader)
    whole = Form(
        "judgement", (*call.shape, "=", None), (*call.texts[:-1], call.texts[-1] + " = ", "")
    )
    relation = _add("function", whole, (*sorts, result), (len(sorts),), "=", reader.grammar)
    relation.call = relation.call or call


def _add(
    kind: Kind,
    form: Form,
    sorts: tuple[Sort, ...],
    outputs: tuple[int, ...],
    arrow: str,
    to: Grammar,
) -> Relation:
    form = to.form(replace(form, key=f"{kind} {form.key}", level=-2))
    if form not in to.relations:
        texts = [form.texts[0]]
        for place, text in enumerate(form.texts[1:]):
            texts[-1:] = [f"{texts[-1]}?{text}"] if place in outputs else [texts[-1], text]
        question = to.form(Form("term", (), tuple(texts), f"goal {form.key}"))
        between = ("", *[", "] * (len(outputs) - 1), "") if outputs else ("holds",)
        results = to.form(Form("term", (), between, f"result {form.key}"))
        to.relations[form] = Relation(kind, form, outputs, question, results, arrow)
    relation = to.relations[form]
    if relation.outputs != outputs:
        raise Refusal(0, "a judgement of this shape has been declared with other outputs")
    relation.declared += [sorts] * (sorts not in relation.declared)
    return relation


def declare_binding(text: str, reader: SortReader) -> set[Sort]:
    """`λx. e  binds x in e`. It gives the sorts of the names that are bound. Raises `Refusal`."""
    written = tokens(text)
    at = next((i for i, token in enumerate(written) if token.is_("binds")), 0)
    example = "as in `binding λx. e  binds x in e`"
    if not at:
        raise Refusal(0, f"say what the form binds, {example}")
    bound: set[Sort] = set()
    for own in reader.expanded(written[:at]):
        new, sorts = reader.form_of(own)
        if (form := reader.grammar.forms.get(new.key)) is None:
            raise Refusal(0, f"the grammar has no form `{text[: written[at].at].strip()}`")
        names = [_name(token, reader) for token in own if reader.sort_of(token)]
        binders: list[int] = []
        has_scope = False
        for token in (token for token in written[at + 1 :] if not token.is_(",", ";", "and", "in")):
            if names.count(name := _name(token, reader)) != 1:
                hint = "give each part its own letter, as in `let x = e₁ in e₂`"
                raise Refusal(token.at, f"`{token.typed}` must stand once in the form", hint)
            if sorts[place := names.index(name)].is_only("name"):
                binders, has_scope = [*([] if has_scope else binders), place], False
                bound.add(sorts[place])
                continue
            has_scope = bool(binders)
            for binder in binders:
                form.binders[binder] = form.binders.get(binder, frozenset()) | {place}
        if not has_scope:
            raise Refusal(
                written[at].at, f"name a letter for names, and where it is bound, {example}"
            )
    return bound


def mark_labels(grammar: Grammar, bound: set[Sort]) -> None:
    """A name is a label where only names of a sort that nothing binds can stand."""
    for sort in grammar.sorts:
        for form, parts in sort.productions:
            own = {
                i for i, part in enumerate(parts) if part.is_only("name") and form.role == "term"
            }
            form.names |= own
            form.labels |= {i for i in own if parts[i] not in bound}


def _name(token: Token, reader: SortReader) -> str:
    found = letter_of(token.typed, reader.letters)
    return found[1] if found else ""


def _check_letters(form: Sequence[Token], reader: SortReader) -> None:
    """In a side, a lone letter that nothing declares is a slip."""
    symbols = {symbol for known in reader.grammar.forms.values() for symbol in known.shape}
    for token in form:
        is_a_letter = is_word(token.typed) and not token.typed[1:2].isalpha()
        if is_a_letter and not (
            token.is_quoted or reader.sort_of(token) or token.symbol in symbols
        ):
            hint = f"declare it, as in `{token.typed[0]} ∈ x → n` or `{token.typed[0]} ::= …`"
            raise Refusal(token.at, f"the letter `{token.typed}` is not declared", hint)


def _outside_brackets(form: Sequence[Token]) -> list[int]:
    """The places of the tokens that no bracket holds. An opening bracket is one of them."""
    places, depth = [], 0
    for i, token in enumerate(form):
        places += [i] * (depth == 0)
        depth = max(depth + (token.symbol in OPENERS) - (token.symbol in CLOSERS), 0)
    return places


def _spaced(form: Sequence[Token]) -> list[str]:
    return [" " * (i > 0 and token.follows_a_space) + token.typed for i, token in enumerate(form)]
