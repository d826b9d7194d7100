"""Whether a label names a rule. Case, brackets, punctuation and script order do not matter."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import cache, cached_property, lru_cache
from itertools import permutations
from typing import Final
from unicodedata import normalize

from imp_fp.checking.formulas.chains import without_reason
from imp_fp.checking.formulas.written import Names
from imp_fp.courses.loading import notations
from imp_fp.core.terms import Term
from imp_fp.interfaces.for_checker import ForChecker
from imp_fp.core.notation import Notation

_OPTIONAL: Final = ("sos", "ns", "sss", "bss")
_FILLERS: Final = frozenset(
    {"the", "rule", "rules", "axiom", "reduction", "step", "then", "twice", "again"}
)


@lru_cache(maxsize=4096)
def _key(label: str) -> str:
    words = re.findall(r"[^\W_]+", normalize("NFKC", label).lower().replace("β", "beta"))
    return "".join([word for word in words if word not in _FILLERS] or words)


@cache
def _keys(name: str, whole: bool = False) -> frozenset[str]:
    """Each way to write a name; unless it must be `whole`, also without its `sos` or `ns`."""
    stem, *scripts = re.findall(r"[^\W_]+", name) or [name]
    if len(scripts) > 3:
        return frozenset({_key(name)})
    shorter = [part for part in scripts if whole or part.lower() not in _OPTIONAL]
    orders = (order for parts in (scripts, shorter) for order in permutations(parts))
    return frozenset(
        key for order in orders for gap in ("", " ") for key in [_key(gap.join([stem, *order]))]
    )


class Namer:
    def __init__(self, language: ForChecker, required: bool) -> None:
        self._language, self.required = language, required

    @cached_property
    def _notations(self) -> Sequence[Notation]:
        return [self._language.notation, *(notations() if self._language.any_course else ())]

    @cached_property
    def _known(self) -> tuple[frozenset[str], frozenset[str]]:
        """The keys of all names, as they count beside a small step and beside a big one."""
        names = [(rule, rule) for rule in self._language.rule_names()]
        for notation in self._notations:
            for rule, name in notation.names.items():
                names += [
                    (rule, label) for label in ([name] if isinstance(name, str) else name.values())
                ]
        small, big = (
            frozenset(
                key for rule, name in names for key in _keys(name, rule.startswith("B-") != big)
            )
            for big in (False, True)
        )
        return small, big

    def is_rule(self, label: str) -> bool:
        return len(label) < 80 and any(_key(label) in keys for keys in self._known)

    def rules_among(self, names: Names, big: bool = False) -> list[str]:
        """Those of the labels that are meant as rules' names."""
        by = [word for label in names.by for word in self._words(label, big) or [label]]
        found = by + [word for label in names.labels for word in self._words(label, big)]
        if found or not self.required:
            return found
        labels = (without_reason(label, self.is_rule) for label in names.labels)
        return [word for label in labels for word in self._words(label, big)]

    def _words(self, label: str, big: bool) -> list[str]:
        if _key(label) in self._known[big]:
            return [label]
        words = [word for word in label.split() if word.lower() not in _FILLERS]
        return words if all(_key(word) in self._known[big] for word in words) else []

    def wrong(
        self, names: Names, fired: Sequence[str], source: Term, target: Term, repeats: bool = False
    ) -> list[str]:
        """Any of a step's rules may be named, in any order, each as often as it fires."""
        if not names or not [*self._unmatched([*names.by, *names.labels], [fired], repeats)]:
            return []
        given = self.rules_among(names, fired[0].startswith("B-") if fired else False)
        short = {_key(rule.removeprefix("B-")) for rule in fired if rule.startswith("B-")}
        given = [label for label in given if label in names.by or _key(label) not in short]
        theirs = [notation.labels(fired, source, target) for notation in self._notations]
        return [*self._unmatched(given, [fired, *theirs], repeats)]

    def is_missing(self, names: Names, big: bool) -> bool:
        return self.required and not self.rules_among(names, big)

    @staticmethod
    def _unmatched(given: list[str], labels: list[Sequence[str]], repeats: bool) -> Iterator[str]:
        free = [
            frozenset(key for name in own for key in _keys(name))
            for own in zip(*labels, strict=True)
        ]
        for label in given:
            if (keys := next((keys for keys in free if _key(label) in keys), None)) is None:
                yield label
            elif not repeats:
                free.remove(keys)
