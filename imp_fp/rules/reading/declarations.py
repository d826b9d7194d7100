"""The second stage: the grammar that the declarations of some files give."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from imp_fp.parsing.errors import ParseError
from imp_fp.rules.reading import levels, relations
from imp_fp.rules.reading.files import File
from imp_fp.rules.reading.grammar import Grammar, Letters, Operators, Sort
from imp_fp.rules.reading.passages import Errors, Passage
from imp_fp.rules.reading.sorts import SortReader


@dataclass(frozen=True)
class Declared:
    grammar: Grammar
    letters: Sequence[Letters]
    """Those of each file."""
    defaults: Sequence[tuple[Sort, Passage, int]]


def read(files: Sequence[File]) -> Declared:
    """Raises `ParseError`."""
    reader, errors = SortReader(grammar := Grammar()), Errors()
    letters, bound = [], list[tuple[Letters, Passage]]()
    for before, file in zip([None, *files], files, strict=False):
        letters.append(reader.read(file, after_ours=before is not None and before.is_built_in))
        for declaration in file.contents.declarations:
            for kind in (kind for kind in relations.KINDS if kind == declaration.kind):
                with errors, declaration.passage.located():
                    relations.declare(kind, declaration.passage.text, reader)
        bound += [(letters[-1], d.passage) for d in file.contents.of_kind("binding")]
    grammar.close()
    with errors:
        reader.check_each_has_a_term()
    names: set[Sort] = set()
    for own, passage in bound:
        with errors, passage.located():
            names |= relations.declare_binding(passage.text, SortReader(grammar, {**own}))
    relations.mark_labels(grammar, names)
    _set_levels(files, letters, grammar, errors)
    errors.report()
    if not any(grammar.of_kind(kind) for kind in relations.KINDS[:3]):
        hint = "add a line such as `small step e → e` or `big step e ⇓ v`"
        raise ParseError(
            "this file declares no small step, big step or judgement",
            source=files[-1].source,
            hint=hint,
        )
    return Declared(grammar, letters, reader.defaults)


def _set_levels(
    files: Sequence[File], letters: Sequence[Letters], grammar: Grammar, errors: Errors
) -> None:
    forms = [form for form in grammar.forms.values() if form.role == "term"]
    has_conjunction = any("&&" in form.shape for form in forms)
    for form in forms:
        levels.set_default(form, has_conjunction)
    for file, own in zip(files, letters, strict=True):
        signs = {name: sort.symbols for name, sort in own.items() if isinstance(sort, Operators)}
        for declaration in file.contents.of_kind("infixl", "infixr", "infix", "prefix"):
            with errors, declaration.passage.located():
                levels.declare(declaration.kind, declaration.passage.text, forms, signs)
