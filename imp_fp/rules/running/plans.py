"""A rule's plan: its premises in an order in which each has its inputs, the cheap ones first."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import combinations, count
from typing import Literal, TypeAlias

from imp_fp.parsing.errors import ParseError
from imp_fp.rules.nodes import Node, metavariable, rewritten, within
from imp_fp.rules.parsing.rules import Premise, Rule, in_rule
from imp_fp.rules.reading.grammar import Grammar, Relation
from imp_fp.rules.running.compiling import Build, Compiler, Match, Values, is_computed, letters_in
from imp_fp.rules.running.contexts import splits


@dataclass(eq=False, slots=True)
class Test:
    """A side condition. It may give letters their values."""

    premise: Premise
    holds: Callable[[Values], object]


@dataclass(eq=False, slots=True)
class Split:
    """Each way to see a term as E[e]."""

    premise: Premise
    ways: Callable[[Values], list[Values]]
    pattern: Node
    whole: Build


@dataclass(eq=False, slots=True)
class Ask:
    """A judgement, or a call of a function."""

    premise: Premise
    relation: Relation
    goal: Build
    fits: Match
    is_last: bool = False
    """Whether its result is the rule's, so that a loop needs no memory."""
    without: Plan | None = None
    """A rule that its derivation does not end in, since one use of it covers two."""


Step: TypeAlias = Test | Split | Ask


@dataclass(eq=False, slots=True)
class Plan:
    rule: Rule
    relation: Relation
    goal: Node
    """The pattern, as it is written."""
    fits: Match
    steps: Sequence[Step]
    result: Build
    compiler: Compiler
    blank: Values
    known_before: Sequence[int]
    """For each step, how many letters have a value by then."""
    alike: Sequence[tuple[int, int]]
    """The places of each two letters of one sort, those of maps first."""


@dataclass(eq=False)
class _Task:
    """What a premise asks for. A judgement gives `right` for `left`; an equation goes both ways."""

    kind: Literal["test", "equation", "split", "ask"]
    premise: Premise
    left: Node
    right: Node
    relation: Relation | None = None


@dataclass
class _Planner:
    rule: Rule
    grammar: Grammar
    tasks: list[_Task] = field(default_factory=list)
    steps: list[Step] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.compiler, self._numbers = Compiler(self.grammar), count()
        self._functions = {r.call: r for r in self.grammar.of_kind("function")}
        self._fresh: list[int] = []

    def plan(self) -> Plan:
        conclusion = self.rule.conclusion
        relation = self.grammar.relations[conclusion.formula.form]
        goal, written = relation.apart(conclusion.formula)
        for premise in self.rule.premises:
            self._add(premise, premise.formula)
        result = self._without_calls(conclusion, written)
        fits = self._match(conclusion, self._without_calls(conclusion, goal))
        last, known = None, []
        while task := min(filter(self._is_ready, self.tasks), key=self._cost, default=None):
            self.tasks.remove(task)
            is_new = not any(letter in self.compiler.places for letter in letters_in(task.right))
            last = task if is_new and not any(map(is_computed, within(task.right))) else None
            known.append(len(self.compiler.places))
            self.steps.append(self._step(task))
        if self.tasks or not self.compiler.knows(result):
            raise self._without_a_value(result)
        build = self.compiler.build(result)
        blank = [None] * (len(self.compiler.places) + 1)
        plan = Plan(
            self.rule,
            relation,
            goal,
            fits,
            self.steps,
            build,
            self.compiler,
            blank,
            known,
            self._alike(),
        )
        if last and isinstance(ask := self.steps[-1], Ask):
            ask.is_last = ask.relation is relation and last.right == result
            ask.without = plan if self._only_adds_a_context() else None
        return plan

    def _alike(self) -> list[tuple[int, int]]:
        places = self.compiler.places
        letters = [x for x in places if x.sorts > 0 and x not in self.compiler.paths]
        letters.sort(key=lambda x: not self.grammar.sort_of(x).entries)
        return [(places[x], places[y]) for x, y in combinations(letters, 2) if x.sorts == y.sorts]

    def _add(self, premise: Premise, formula: Node) -> None:
        sign = formula.form.shape[1] if formula.form.role == "operator" else None
        if sign == "∧":
            for part in formula.parts:
                self._add(premise, part)
            return
        formula = self._without_calls(premise, formula)
        if relation := self.grammar.relations.get(formula.form):
            self.tasks.append(_Task("ask", premise, *relation.apart(formula), relation))
        elif sign == "=":
            self.tasks.append(_Task("equation", premise, formula.parts[0], formula.parts[1]))
        else:
            self.tasks.append(_Task("test", premise, formula, formula))

    def _without_calls(self, premise: Premise, pattern: Node) -> Node:
        """Each call becomes a task, and a new letter stands for its result."""

        def change(node: Node, parts: Sequence[Node]) -> Node:
            if (function := self._functions.get(node.form)) is None:
                return Node(node.form, tuple(parts)) if parts else node
            result = self._new_letter()
            self.tasks.append(
                _Task("ask", premise, Node(function.question, tuple(parts)), result, function)
            )
            return result

        return rewritten(pattern, change)

    def _new_letter(self) -> Node:
        return metavariable(f"?{next(self._numbers)}", -1)

    def _match(self, premise: Premise, pattern: Node) -> Match:
        """What cannot be matched at once gets a new letter, and a task for later."""

        def now(node: Node) -> Node:
            if not is_computed(node):
                return Node(node.form, tuple(map(now, node.parts))) if node.parts else node
            letter = self._new_letter()
            self.tasks.insert(
                0,
                _Task(
                    "split" if node.form.role == "context" else "equation", premise, letter, node
                ),
            )
            return letter

        return self.compiler.match(now(pattern))

    def _is_ready(self, task: _Task) -> bool:
        knows = self.compiler.knows
        if task.kind == "equation":
            sides = (task.left, task.right), (task.right, task.left)
            return any(knows(a) and (knows(b) or _can_be_matched(b)) for a, b in sides)
        return knows(task.left) or self._picks_a_fresh_key(task)

    def _picks_a_fresh_key(self, task: _Task) -> bool:
        if task.kind != "test" or "∉" not in task.left.form.shape:
            return False
        key, σ = task.left.parts
        return (
            key.form.role == "letter" and key not in self.compiler.places and self.compiler.knows(σ)
        )

    def _cost(self, task: _Task) -> int:
        if task.relation is None:
            return 9 if self._picks_a_fresh_key(task) else 0
        if task.relation.kind == "function":
            is_a_condition = task.premise.formula.form.role != "judgement"
            return 1 if is_a_condition else 8 if task.premise is self.rule.conclusion else 4
        given = {*letters_in(task.right)} - self.compiler.places.keys()
        if any(not part.parts and part not in given for part in within(task.right)):
            return 2  # it tests a value
        tests = (other for other in self.tasks if other.relation is None or other.relation.call)
        return 3 if any(given & {*letters_in(t.left), *letters_in(t.right)} for t in tests) else 5

    def _step(self, task: _Task) -> Step:
        compiler, premise = self.compiler, task.premise
        if task.relation is not None:
            return Ask(
                premise, task.relation, compiler.build(task.left), self._match(premise, task.right)
            )
        if self._picks_a_fresh_key(task):
            return Test(premise, self._fresh_key(premise, *task.left.parts))
        if task.kind == "test":
            return Test(premise, compiler.holds(task.left))
        known, other = (
            (task.left, task.right) if compiler.knows(task.left) else (task.right, task.left)
        )
        build = compiler.build(known)
        if task.kind == "split" and not compiler.knows(other):
            return self._split(premise, build, other)
        match = compiler.match(other) if compiler.knows(other) else self._match(premise, other)
        return Test(premise, lambda values: match(build(values), values))

    def _split(self, premise: Premise, whole: Build, pattern: Node) -> Split:
        (context, inner), compiler = pattern.parts, self.compiler
        sort = self.grammar.sort_of(context)
        own = (
            metavariable(f"?{next(self._numbers)}", context.sorts)
            if context in compiler.places
            else context
        )
        if own is not context:
            self.tasks.insert(0, _Task("equation", premise, own, context))
        place = compiler.place_for(own)
        compiler.paths.add(own)
        fits = self._match(premise, inner)

        def ways(values: Values) -> list[Values]:
            found = []
            for path, term in splits(whole(values), sort, values[0]):
                values[place] = path
                if fits(term, values):
                    found.append(values.copy())
            return found

        return Split(premise, ways, pattern, whole)

    def _fresh_key(self, premise: Premise, key: Node, σ: Node) -> Callable[[Values], bool]:
        """A map of n keys gets the first of lₙ, lₙ₊₁, … that is new to it and to this rule."""
        grammar, build, others = self.grammar, self.compiler.build(σ), [*self._fresh]
        forms = (
            f
            for f in (grammar.location, grammar.name, grammar.integer)
            if f.sorts_of(()) & key.sorts
        )
        if (form := next(forms, None)) is None:
            raise self._no_value_for(key, premise)
        self._fresh.append(place := self.compiler.place_for(key))
        stem = "l" if form is grammar.location else "x"

        def pick(values: Values) -> bool:
            taken, picked = build(values).value, [values[other] for other in others]
            numbers = count(len(taken))
            keys = (Node(form, (), n if form is grammar.integer else f"{stem}{n}") for n in numbers)
            values[place] = next(key for key in keys if key not in taken and key not in picked)
            return True

        return pick

    def _only_adds_a_context(self) -> bool:
        """As `E[e] → E[e']  if e → e'` does, where E[E'[ ]] is an E as well."""
        filled = [
            node for node in within(self.rule.conclusion.formula) if node.form.role == "context"
        ]
        if len({node.parts[0] for node in filled}) != 1 or len(self.rule.premises) != 1:
            return False
        sort = self.grammar.sort_of(filled[0].parts[0])
        inner = {part for _, parts in sort.productions for part in parts if part.is_context}
        bare = rewritten(
            self.rule.conclusion.formula,
            lambda node, parts: (
                parts[1]
                if node.form.role == "context"
                else Node(node.form, tuple(parts), node.value)
            ),
        )
        return (
            inner == {sort}
            and self.grammar.hole in sort.forms
            and bare == self.rule.premises[0].formula
        )

    def _without_a_value(self, result: Node) -> ParseError:
        """The letter to blame is one that no premise could give, whatever the order."""
        needs = [*self._needs(), *((letter, self.rule.conclusion) for letter in letters_in(result))]
        needs = [(x, p) for x, p in needs if x not in self.compiler.places and str(x)[0] != "?"]
        offered = {letter for task in self.tasks for letter in self._gives(task)}
        letter, premise = next((pair for pair in needs if pair[0] not in offered), needs[0])
        if letter in offered:
            hint = (
                "each premise that could give it one needs it, or needs another that waits for it"
            )
            return premise.error(f"nothing gives `{letter}` a value first", hint, str(letter))
        return self._no_value_for(letter, premise)

    def _no_value_for(self, letter: Node, premise: Premise) -> ParseError:
        goal = self.grammar.relations[self.rule.conclusion.formula.form].apart(
            self.rule.conclusion.formula
        )[0]
        for node in (
            n for n in within(goal) if n.form.role == "operator" and letter in letters_in(n)
        ):
            sign = next(filter(None, node.form.shape))
            hint = f"`{node}` would be computed, and so cannot give `{letter}` a value"
            return premise.error(
                f"the grammar has no form with `{sign}` in this place", hint, str(letter)
            )
        hint = (
            "a letter gets one from the conclusion's left side, a premise's result, or an equation"
        )
        return premise.error(f"nothing gives `{letter}` a value", hint, str(letter))

    def _needs(self) -> Iterator[tuple[Node, Premise]]:
        for task in self.tasks:
            sides = [task.left, task.right] if task.kind == "equation" else [task.left]
            yield from ((x, task.premise) for side in sides[::-1] for x in letters_in(side))

    def _gives(self, task: _Task) -> list[Node]:
        sides = {"test": [], "equation": [task.left, task.right]}.get(task.kind, [task.right])
        return [letter for side in sides if _can_be_matched(side) for letter in letters_in(side)]


def _can_be_matched(pattern: Node) -> bool:
    return not is_computed(pattern) or pattern.form.role == "context"


def plan_for(rule: Rule, grammar: Grammar) -> Plan:
    """Raises `ParseError`."""
    try:
        for premise in (rule.conclusion, *rule.premises):
            if any(
                node.form.role == "substitution" for node in within(premise.formula)
            ) and not any(form.binders for form in grammar.forms.values()):
                hint = "say what binds a name, as in `binding λx. e  binds x in e`"
                raise premise.error("a substitution needs a `binding` line", hint)
        return _Planner(rule, grammar).plan()
    except ParseError as error:
        raise in_rule(rule.name * rule.is_named, error) from None
