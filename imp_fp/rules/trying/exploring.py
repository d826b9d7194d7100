"""Programs that reach what earlier ones did not.

Programs drawn evenly from a grammar almost never go round a loop twice and end. So those that add
coverage are kept, and most new ones are small changes to one that was kept.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import Final

from imp_fp.rules.nodes import Form, Node, within
from imp_fp.rules.running.plans import Plan
from imp_fp.rules.trying.behaviour import Behaviour, Observer
from imp_fp.rules.trying.generating import Generator, Trial, shapes_of
from imp_fp.rules.trying.parts import useful_parts

FUEL: Final = 400
"""Of a program that is only tried."""


class Explorer:
    """With a `focus`, a program counts only as far as it uses those rules."""

    def __init__(
        self,
        observe: Observer,
        kinds: Sequence[str],
        focus: Iterable[Plan],
        seed: int,
        parts: Sequence[Node] | None = None,
    ) -> None:
        self.observe, self.focus = observe, [*focus]
        self.generator = Generator(observe.definition, [], self.focus, seed)
        grammar, starts = observe.definition.grammar, observe.starts(kinds)
        self.generator.starts = [
            s for s in starts if self.generator.can_make(grammar.sort_of(s.program))
        ]
        if parts is None:
            parts = [*useful_parts(observe, Generator(observe.definition, [], [], seed))]
        self.parts = parts
        self.generator.build_from(parts)
        self.kept: list[Trial] = []
        self.used: set[Plan] = set()
        self._near: dict[Form, list[Trial]] = defaultdict(list)
        """Those that are kept, by each form that they have."""
        self._covered: set[Hashable] = set()
        self._seen: set[Trial] = set()

    def trials(self, n: int) -> Iterator[tuple[Trial, Behaviour, bool]]:
        """At most n new ones, each with what it does, and whether it is kept."""
        generator, random = self.generator, self.generator.random
        for _ in range(n if generator.starts and self.focus else 0):
            (aim,) = random.choices(self.focus, [*map(self._need, self.focus)])
            near = self._near[shapes[0].form] if (shapes := shapes_of(aim)) else self.kept
            if near and random.random() < 0.65:
                trial = generator.changed(near[max(random.choices(range(len(near)), k=2))])
            else:
                trial = generator.trial(aim)
            if trial not in self._seen:
                yield trial, *self.add(trial)

    def _need(self, plan: Plan) -> int:
        """Most for a rule that is not yet used; then for one that no run has used four times."""
        lacking = sum((plan, n, True) not in self._covered for n in (2, 3, 4))
        return 40 if plan not in self.used else 1 + 3 * lacking

    def add(self, trial: Trial) -> tuple[Behaviour, bool]:
        self._seen.add(trial)
        seen = self.observe(trial.start.relation, trial.goal(self.observe.definition), FUEL)
        self.used |= (plans := seen.plans)
        if not seen.is_complete or plans.isdisjoint(self.focus):
            return seen, False
        focus = {*self.focus}
        new = {c for c in seen.coverage() if not focus.isdisjoint(c)} - self._covered
        if new:
            self._covered |= new
            self.keep(trial)
        return seen, bool(new)

    def keep(self, trial: Trial) -> None:
        self.kept.append(trial)
        for form in dict.fromkeys(node.form for node in within(trial.program)):
            self._near[form].append(trial)
