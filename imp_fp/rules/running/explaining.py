"""Why a goal has no derivation: the rules that came closest, and the premise that failed."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Final

from imp_fp.core.printing import brief
from imp_fp.rules.nodes import Node
from imp_fp.rules.reading.grammar import Relation
from imp_fp.rules.running.compiling import is_computed
from imp_fp.rules.running.contexts import splits
from imp_fp.rules.running.derivations import instantiated
from imp_fp.rules.running.fuel import Tank
from imp_fp.rules.running.plans import Ask, Plan, Split
from imp_fp.rules.running.search import Attempt, Goal, RuleSet

_SHOWN: Final = 3
_WIDTH: Final = 80


def why_none(rules: RuleSet, root: Goal) -> str:
    """For a goal whose search has ended with no answer."""
    goal, way, seen = root, list[str](), {root}
    while blamed := [
        (a, a.needs) for a in _closest(goal) if a.needs and _is_to_blame(rules, a, seen)
    ]:
        attempt, inner = min(
            blamed, key=lambda pair: (-pair[0].at, pair[1].term.size * _is_in_a_context(pair[0]))
        )
        way += [attempt.plan.rule.name] * (attempt.plan.rule.is_named and inner.term != goal.term)
        seen.add(goal := inner)
    relation = goal.key[0]
    what = brief(goal.term, _WIDTH)
    verb = "no equation fits" if relation.call else "no rule applies to"
    names = [*dict.fromkeys(way)][-_SHOWN:]
    needed = f", which {' and '.join(names)} need{'s' * (len(names) == 1)}" if names else ""
    reasons = [*dict.fromkeys(_reasons(rules, goal))][:_SHOWN]
    closest = f". Closest: {'; '.join(reasons)}" if reasons else ""
    return f"{verb} `{what.removesuffix(' = ?')}`{needed}{closest}"


def _closest(goal: Goal) -> list[Attempt]:
    """Those that got furthest come first. A context that does not fit is no progress."""
    tried = [a for a in goal.failed if not isinstance(_step(a), Split) and not a.seen]
    return sorted(tried, key=lambda attempt: -attempt.at)


def _is_in_a_context(attempt: Attempt) -> bool:
    return bool(attempt.plan.compiler.paths)


def _step(attempt: Attempt) -> object:
    return attempt.plan.steps[attempt.at] if attempt.at < len(attempt.plan.steps) else None


def _is_to_blame(rules: RuleSet, attempt: Attempt, seen: set[Goal]) -> bool:
    """A value has no small step either, but it is not what is stuck."""
    needed = attempt.needs
    if needed is None or needed.answers or needed in seen or len(seen) > 100_000:
        return False
    if needed.key[0].kind != "small step":
        return True
    return bool(_closest(needed)) or any(_near_misses(rules, needed.key[0], needed.term))


def _reasons(rules: RuleSet, goal: Goal) -> Iterator[str]:
    attempts = _closest(goal)
    misses = sorted(_near_misses(rules, goal.key[0], goal.term), key=lambda miss: -miss[0])
    is_about_values = goal.key[0].kind == "small step"
    later = [a for a in attempts if is_about_values and a.needs and not a.needs.answers]
    yield from (_failure(attempt) for attempt in attempts if attempt not in later)
    if attempts == later:
        yield from (reason for fitting, reason in misses if fitting == misses[0][0])
    yield from map(_failure, later)


def _failure(attempt: Attempt) -> str:
    plan, step = attempt.plan, attempt.plan.steps[attempt.at : attempt.at + 1]
    name, premise = name_of(plan), step[0].premise if step else plan.rule.conclusion
    if not step:
        result = plan.relation.apart(premise.formula)[1]
        shown = brief(instantiated(result, plan, attempt.values), _WIDTH)
        return f"{name} would give `{shown}`, which is undefined"
    if isinstance(step[0], Ask) and (needed := attempt.needs):
        asked = brief(step[0].relation.asked(needed.term), _WIDTH)
        if needed.answers:
            found = step[0].relation.whole(needed.term, needed.answers[0].result)
            return f"{name} needs `{premise.text}`, but `{brief(found, _WIDTH)}`"
        cause = "needs itself" if needed.loop else "has no derivation"
        return f"{name} needs `{premise.text}`, but `{asked}` {cause}"
    shown = brief(instantiated(premise.formula, plan, _before(attempt)), _WIDTH)
    return f"{name} needs `{premise.text}`, but `{shown}` does not hold"


def _before(attempt: Attempt) -> list[Node | None]:
    """The values, without those that the failed step has left behind."""
    known = attempt.plan.known_before[attempt.at]
    return [value if place <= known else None for place, value in enumerate(attempt.values)]


def name_of(plan: Plan) -> str:
    if plan.rule.is_named:
        return plan.rule.name
    return (
        f"the {'equation' if plan.relation.call else 'rule'} `{brief(plan.rule.conclusion.text)}`"
    )


def _near_misses(rules: RuleSet, relation: Relation, goal: Node) -> Iterator[tuple[int, str]]:
    """The rules whose conclusion is about the same construct, each with how much of it fits."""
    for plan in (plan for plan in rules.plans if plan.relation is relation):
        fitting, miss = _compared(plan, plan.goal, goal)
        if miss is not None and fitting > 0:
            pattern, found = miss
            wanted = f"{'an' if str(pattern)[0] in 'aeilmnx' else 'a'} " * (
                pattern.form.role == "letter"
            )
            yield (
                fitting,
                f"{name_of(plan)} needs {wanted}`{pattern}` where `{brief(found, 40)}` stands",
            )


def _compared(plan: Plan, pattern: Node, term: Node) -> tuple[int, tuple[Node, Node] | None]:
    """How many of the grammar's forms fit, and the first part of the pattern that does not."""
    if pattern.form.role == "context":
        sort = plan.compiler.grammar.sort_of(pattern.parts[0])
        ways = [_compared(plan, pattern.parts[1], inner) for _, inner in splits(term, sort, Tank())]
        return max(reversed(ways), key=lambda way: way[0], default=(0, (pattern, term)))
    if pattern.form.role == "letter" or is_computed(pattern):
        return 0, None if is_computed(pattern) or pattern.sorts & term.sorts else (pattern, term)
    if pattern.form is not term.form or pattern.value != term.value:
        return 0, (pattern, term)
    parts = [_compared(plan, *pair) for pair in zip(pattern.parts, term.parts, strict=True)]
    is_a_construct = pattern is not plan.goal or pattern.form.letter != ""
    misses = (miss for _, miss in parts if miss is not None)
    return is_a_construct + sum(n for n, _ in parts), next(misses, None)
