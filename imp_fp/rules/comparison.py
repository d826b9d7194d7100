"""`compare_rules`: the search for a program on which two rules files differ."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Final

from imp_fp.core.misuse import wrong_argument
from imp_fp.core.numerals import count
from imp_fp.rules.functions import RulesLanguage
from imp_fp.rules.nodes import Node
from imp_fp.rules.trying import evidence
from imp_fp.rules.trying.behaviour import Observer
from imp_fp.rules.trying.comparing import Pair, search

PROGRAMS: Final = 4000


@dataclass(frozen=True)
class RulesComparison:
    """What `compare_rules` has found. `str` says all of it."""

    program: Node | None
    """The smallest that was found on which the two differ, with its stores. None if none was."""
    relation: str | None
    """Under which they differ: "small step", "big step" or "judgement"."""
    left: tuple[Node, ...]
    right: tuple[Node, ...]
    """The results of that program on each side. A run that is stuck or never ends gives none."""
    tried: int
    """The programs that were tried."""
    undecided: int
    """Those of them on which one side ran out of fuel, and the other did not."""
    used: tuple[str, ...]
    unused: tuple[str, ...]
    """The rules, of either side, that those programs used, and the others."""
    _shown: tuple[tuple[str, tuple[str, ...]], ...] = field(default=(), repr=False, compare=False)

    @property
    def different(self) -> bool:
        """Whether a program tells the two apart."""
        return self.program is not None

    def __str__(self) -> str:
        return self._text("A", "B")

    def _text(self, *names: str) -> str:
        if self.program is None:
            lines = [
                f"no difference on {count(self.tried, 'program')}. This is a test, and no proof."
            ]
            lines += [f"On {self.undecided:,} of them, one side ran out of fuel."] * bool(
                self.undecided
            )
            lines += [f"They used {', '.join(self.used)}."] * bool(self.used)
            return "\n".join(
                [*lines, *[f"None used {', '.join(self.unused)}."] * bool(self.unused)]
            )
        lines = [f"different on {self.program}, by {self.relation}s"]
        for name, (gives, behind) in zip(names, self._shown, strict=True):
            lines += [f"{name} gives {gives}", *(f"    {line}" for line in behind)]
        return "\n".join(lines)


def compare_rules(
    left: RulesLanguage, right: RulesLanguage, *, programs: int = PROGRAMS, seed: int = 0
) -> RulesComparison:
    """Look for a program on which two languages from rules files give different results.

    It makes up about so many `programs`, from the forms and for the relations that both have.

    >>> from imp_fp import compare_rules, parse_rules
    >>> minus = "n ∈ Int\\ne ::= n | e - e\\nbig step e ⇓ n\\nn ⇓ n\\n"
    >>> right = parse_rules(minus + "e - e' ⇓ n - n'  if e ⇓ n, e' ⇓ n'").unwrap()
    >>> wrong = parse_rules(minus + "e - e' ⇓ n' - n  if e ⇓ n, e' ⇓ n'").unwrap()
    >>> found = compare_rules(right, wrong)
    >>> found.different, found.program.size
    (True, 3)
    """
    for language in left, right:
        if not isinstance(language, RulesLanguage):
            raise wrong_argument(
                language, "a RulesLanguage", "load one with load_rules(path).unwrap()"
            )
    pair = Pair(Observer(left._definition), Observer(right._definition))
    found = search(pair, programs, seed)
    plans = [
        plan
        for side in (left, right)
        for plan in side._definition.plans
        if plan.rule.is_named or not plan.relation.call
    ]
    used = tuple(dict.fromkeys(plan.rule.name for plan in plans if plan in pair.used))
    written = {plan.rule.written for plan in pair.used}
    unused = tuple(
        dict.fromkeys(plan.rule.name for plan in plans if plan.rule.written not in written)
    )
    counts = pair.tried, len(pair.undecided), used, unused
    if found is None:
        return RulesComparison(None, None, (), (), *counts)
    _, a, b = found
    shown = tuple(
        (evidence.gives(one), tuple(evidence.behind(one, other, pair)))
        for one, other in ((a, b), (b, a))
    )
    ours, theirs = tuple(a.seen.results.values()), tuple(b.seen.results.values())
    return RulesComparison(a.goal, a.relation.kind, ours, theirs, *counts, shown)
