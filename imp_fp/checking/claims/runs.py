"""Chains become runs. One that restates the end of a run goes on with that run."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import Final

from imp_fp.checking.claims.context import Context
from imp_fp.checking.formulas.written import Arrow, Chain, Link, Names, WrittenSide
from imp_fp.checking.report import Fault
from imp_fp.checking.rules import Rules
from imp_fp.checking.work import MISSING, NO_ARROW, Entry, Node, Point, Run, Side
from imp_fp.core.config import State

_RESTATED: Final = Arrow(0, "small", is_written=False)
_RECENT: Final = 50


class Runs:
    def __init__(self, context: Context, has_configurations: bool) -> None:
        """Where a file `has_configurations`, a program without a store is only quoted."""
        self._context, self._has_configurations = context, has_configurations
        self._sides, self._rules, self._exercise = context.sides, context.rules, context.exercise
        self.open: list[Run] = []
        """Those that a later chain may go on with."""
        self._is_in_a_run = False
        """Whether the block that is being read has a part of a run."""

    def add(self, chain: Chain) -> None:
        self._is_in_a_run &= chain.inline or chain.follows_closely
        chain = replace(chain, follows_closely=chain.follows_closely and self._is_in_a_run)
        context, found = self._context, self._context.found
        head = None if chain.links[0].arrow else chain.links[0].side
        above = next((run for run in reversed(self.open[-_RECENT:]) if not run.inline), None)
        last = above.last if above and chain.follows_closely else None
        state = last.state if last else self._exercise.state
        first = self._sides.peek(head, state) if head else None
        is_lone = head is not None and not chain.links[1:]
        is_next_line = is_lone and chain.follows_closely and bool(above and not above.has_arrows)
        if head and is_lone and self._is_mention(chain, head, first, is_next_line):
            found.mentions += [] if chain.defines else [head]
            found.conditions += self._sides.conditions(chain.links[0].remarks, [])
            return
        arrow = self._goes_on(chain, first, above)
        restated = self._restated(head, first) if head and first else None
        if is_lone and arrow and restated is not above:
            restated = None  # it is the next line of this run, though an earlier one ended so
        if not (restated or is_next_line) and context.passes_over(chain, first):
            return
        arrow = _RESTATED if restated else arrow
        if above := restated or (above if arrow else None):
            self._sides.meanings.since = above.line
        elif not chain.inline:
            context.begin(head)
        run = self._run(chain, above.last if above else None, state)
        judgement = _as_judgement(chain, run)
        self._is_in_a_run |= not chain.inline
        is_new = above is None or arrow is MISSING or not (above.entries[1:] or above.has_arrows)
        if judgement and is_new and self._is_big_step(judgement):
            found.pieces.append(judgement)
        elif above is not None:
            _extend(above, run, arrow, judgement)
        else:
            run.judgements = [judgement] if judgement else None
            self.open.append(run)
            found.pieces.append(run)

    def _is_mention(
        self, chain: Chain, written: WrittenSide, side: Side | None, is_next_line: bool
    ) -> bool:
        """Whether a term that stands alone is no configuration of a run."""
        if chain.defines or (chain.inline and (side is None or not written.is_marked)):
            return True
        if self._context.lexicon.has_stores and written.store is None and not written.problem:
            return self._has_configurations or (side is None and not is_next_line)
        if written.is_marked or is_next_line:
            return False
        is_one_word = " " not in written.text and "(" not in written.text
        return side is None or (is_one_word and bool(self._context.found.pieces))

    def _restated(self, written: WrittenSide, first: Side) -> Run | None:
        base = written.store.base if written.store else ""
        if base and not self._sides.meanings.has_meaning(base, written.line):
            return None  # it is about any store
        run = next(
            (r for r in reversed(self.open[-_RECENT:]) if self._rules.may_be(first, r.last)), None
        )
        is_sought = self._exercise.find and self._context.is_start(first)
        return (
            None if run and is_sought and not self._context.is_start(run.entries[0].side) else run
        )

    def _goes_on(self, chain: Chain, first: Side | None, above: Run | None) -> Arrow | None:
        """The arrow that is meant, where a configuration with none follows the run above."""
        is_sought = self._exercise.find and self._context.is_start(first)
        if above is None or chain.inline or chain.links[0].arrow or is_sought:
            return None
        arrow = MISSING if above.has_arrows else NO_ARROW
        if (last := above.last) is None or first is None:
            return arrow if chain.follows_closely else None
        can_step, is_bare = self._rules.may_step(last), not (chain.links[1:] or above.has_arrows)
        if chain.follows_closely:
            return arrow if can_step or is_bare else None
        is_alike = self._rules.same(last.term, first.point(above.sorts[0]).term)
        return arrow if can_step and (is_bare or is_alike) and not self._exercise.find else None

    def _run(self, chain: Chain, source: Point | None, state: State) -> Run:
        context, run = self._context, Run([], chain.inline)
        self._sides.notes, variables = run.notes, context.lexicon.variables
        source = self._exercise.start if chain.links[0].arrow else source
        for link, written in _links(chain, run):
            are_words = (
                written.problem and not written.is_marked and link.arrow and not link.arrow.sign
            )
            if are_words and source and not self._rules.may_step(source):  # as in `⇒ so it halts`
                run.notes.append(Fault(link.line, "unchecked", written.problem))
                continue
            own_state = source.state if source and link.arrow else state
            side = context.side(link, source, own_state, not (link.arrow or source), chain.inline)
            doubt = context.doubt(written, side, link.arrow)
            if self._has_configurations and not link.arrow and written.text in variables:
                doubt = "this may give a variable's value, and be no step"
            run.entries.append(Entry(link.line, link.arrow, side, link.names, doubt))
            run.conditions += self._sides.conditions(
                link.remarks, [*filter(None, (source, run.last))]
            )
            source = run.last
        if not run.entries:
            run.entries.append(Entry(chain.line, None, None))
            run.notes.append(Fault(chain.line, "unchecked", "an arrow stands alone"))
        run.entries = _shifted(run.entries, self._rules)
        return run

    def _is_big_step(self, node: Node) -> bool:
        """Then it is a tree that has no premises, unless a trace is asked for."""
        if node.judgement is None or self._exercise.form == "trace":
            return False
        source, arrow, target = node.judgement
        results = (target.result(kind, source.state) for kind in self._rules.language.results)
        has_result = any(result is not None for result in results)
        return arrow.means == "big" and (has_result or not arrow.is_the_courses)


def _links(chain: Chain, run: Run) -> Iterator[tuple[Link, WrittenSide]]:
    """`→ … →` is any number of steps, and two arrows around the end of a line are one."""
    waiting: Link | None = None
    for link in chain.links:
        if link.arrow and link.arrow.sign == "not":
            if link.side or chain.inline:
                run.notes.append(
                    Fault(link.line, "unchecked", "this says that there is no such step")
                )
            return
        if waiting and (waiting.has_dots or (waiting.arrow and waiting.arrow.steps is None)):
            link = replace(link, arrow=Arrow(None, "small"), names=waiting.names + link.names)
        elif waiting and waiting.line == link.line:
            missing = WrittenSide(link.line, "", problem="a configuration is missing")
            yield replace(waiting, side=missing), missing
        elif waiting:
            link = replace(link, names=waiting.names + link.names)
        waiting = None if link.side else link
        if link.side:
            yield link, link.side
    run.ends_in = "" if waiting is None else "…" if waiting.has_dots else "→"


def _as_judgement(chain: Chain, run: Run) -> Node | None:
    if not (chain.is_one_row and len(chain.links) == len(run.entries) == 2 and chain.is_judgement):
        return None
    first, second = run.entries
    source, arrow, target = first.side, second.arrow, second.side
    judgement = (source, arrow, target) if source and arrow and target else None
    node = Node(chain.line, first.names + second.names, judgement, [], [*run.conditions])
    return replace(node, notes=[*run.notes], inline=chain.inline, doubt=first.doubt or second.doubt)


def _extend(above: Run, run: Run, arrow: Arrow | None, judgement: Node | None) -> None:
    is_only_restated = arrow is _RESTATED and not run.entries[1:] and not run.entries[0].names
    if not is_only_restated:
        above.entries += [replace(run.entries[0], arrow=arrow), *run.entries[1:]]
        if above.judgements and judgement:
            above.judgements.append(judgement)
        else:
            above.judgements = None
    above.conditions += run.conditions
    above.notes += run.notes
    above.ends_in = run.ends_in or above.ends_in * is_only_restated
    above.inline &= run.inline


def _shifted(entries: list[Entry], rules: Rules) -> list[Entry]:
    """Some name each step beside the configuration that it leaves."""
    first, last = entries[0], entries[-1]
    is_named = rules.namer.rules_among
    if first.arrow or first is last or not is_named(first.names) or is_named(last.names):
        return entries
    names = [Names(), *(entry.names for entry in entries)]
    return [replace(entry, names=own) for entry, own in zip(entries, names, strict=False)]
