"""The value of a pattern that has no letters, such as `{x ↦ 1}[y ↦ 2]` or `3 = 1 + 2`."""

from __future__ import annotations

from collections.abc import Sequence

from imp_fp.rules.nodes import Node, metavariable, rewritten, with_inside
from imp_fp.rules.reading.grammar import Grammar
from imp_fp.rules.running.compiling import Compiler, is_computed
from imp_fp.rules.running.fuel import Tank, Undefined
from imp_fp.rules.running.search import RuleSet, Search


def value_of(pattern: Node, grammar: Grammar, rules: RuleSet, tank: Tank) -> Node | None:
    """None if it is undefined. Raises `PastLimit`."""
    functions = {relation.call: relation for relation in grammar.of_kind("function")}

    def worked_out(node: Node, parts: Sequence[Node]) -> Node:
        if function := functions.get(node.form):
            answers = Search(rules, tank, derives=False).answers(
                function, Node(function.question, tuple(parts))
            )
            if (answer := next(answers, None)) is None:
                raise Undefined
            return answer.result
        if node.form.role in ("map", "name", "location", "judgement") or not is_computed(node):
            return with_inside(node, parts) if parts else node
        compiler = Compiler(grammar)
        letters = [metavariable(f"?{i}", -1) for i in range(len(parts))]
        for letter in letters:
            compiler.place_for(letter)
        return compiler.build(Node(node.form, tuple(letters)))([tank, *parts])

    try:
        return rewritten(pattern, worked_out)
    except Undefined:
        return None
