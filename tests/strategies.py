"""Random terms, stores and settings."""

from random import Random

from hypothesis import strategies as st

from imp_fp import (
    And, Assign, Bool, Cmp, Config, If, Newvar, Not, Num, Op, Or, Par, Semantics, Seq, Skip, Store,
    Var, While, arith, bfpl, bipl, btl, lam,
)  # fmt: skip

names = st.sampled_from("xyz")
integers = st.integers(-3, 5)
stores = st.dictionaries(names, integers).map(Store)
semantics = st.sampled_from(Semantics.all())


def tree(leaves, *constructors, size=6):
    """Each constructor is given the strategy for its sub-terms."""
    return st.recursive(leaves, lambda t: st.one_of([c(t) for c in constructors]), max_leaves=size)


def aexps(names=names):
    leaves = st.builds(Num, integers) | st.builds(Var, names)
    return tree(leaves, lambda a: st.builds(Op, st.sampled_from("++--*/%"), a, a), size=3)


def bexps(names=names):
    a = aexps(names)
    return tree(
        st.builds(Cmp, st.sampled_from("=≠<≤>≥"), a, a) | st.builds(Bool, st.booleans()),
        lambda b: st.builds(Not, b),
        lambda b: st.builds(And, b, b),
        lambda b: st.builds(Or, b, b),
        size=3,
    )


def countdown(x, body):
    return While(Cmp(">", Var(x), Num(0)), Seq(body, Assign(x, Op("-", Var(x), Num(1)))))


def commands(par=False, names=names):
    a, b = aexps(names), bexps(names)
    return tree(
        st.builds(Assign, names, a) | st.just(Skip()),
        lambda c: st.builds(Seq, c, c),
        lambda c: st.builds(If, b, c, c),
        lambda c: st.builds(While, b, c) | st.builds(countdown, names, c),
        lambda c: st.builds(Newvar, names, a, c),
        *([lambda c: st.builds(Par, c, c)] if par else []),
    )


class Busy:
    """Larger terms than Hypothesis tends to build, in which most operations affect the result."""

    def __init__(self, seed):
        self.pick = Random(seed).choice

    def aexp(self, depth=2):
        if not depth or self.pick([True, False, False]):
            return self.pick([*map(Var, "xyz"), Num(self.pick([-3, -1, 0, 1, 2, 3, 5, 7]))])
        return Op(self.pick("+++---*/%"), self.aexp(depth - 1), self.aexp(depth - 1))

    def bexp(self, depth=2):
        kind = self.pick([Cmp, Cmp, Not, And, Or]) if depth else Cmp
        if kind is Cmp:
            return Cmp(self.pick("=≠<≤>≥"), self.aexp(1), self.aexp(1))
        return kind(*(self.bexp(depth - 1) for _ in kind.__match_args__))

    def command(self, *more, depth=3):
        def c():
            return self.command(*more, depth=depth - 1)

        x, kind = self.pick("xyz"), self.pick([Assign, Seq, Seq, If, While, Newvar, *more])
        if not depth or kind is Assign:
            return Assign(x, self.aexp())
        if kind is If:
            return If(self.bexp(), c(), c())
        if kind is While:
            return countdown(x, c())
        return Newvar(x, self.aexp(), c()) if kind is Newvar else kind(c(), c())

    def config(self, term):
        return Config(
            term, {x: self.pick([-2, 1, 2, 3, 4]) for x in self.pick(["xyz", "xyz", "xy"])}
        )


busy = st.integers(0, 2**32).map(Busy)
sequential = st.builds(Config, commands(), stores) | busy.map(lambda b: b.config(b.command()))
concurrent = st.builds(Config, commands(par=True), stores) | busy.map(
    lambda b: b.config(b.command(Par, Par))
)
expressions = st.builds(Config, aexps() | bexps(), stores) | busy.map(
    lambda b: b.config(b.pick([b.aexp, b.bexp])())
)

arith_terms = tree(
    st.builds(arith.Int, integers) | st.builds(arith.Var, names),
    lambda e: st.builds(arith.Add, e, e),
    lambda e: st.builds(arith.Mul, e, e),
    lambda e: st.builds(arith.Assign, names, e, e),
)
btl_terms = tree(
    st.sampled_from([btl.Zero(), btl.Succ(btl.Zero()), btl.TRUE(), btl.FALSE()]),
    lambda e: st.builds(btl.Succ, e),
    lambda e: st.builds(btl.Pred, e),
    lambda e: st.builds(btl.IsZero, e),
    lambda e: st.builds(btl.If, e | st.builds(btl.IsZero, e), e, e),
)


def operations(language, leaves, *more):
    """Mostly well typed, so that runs get somewhere, and now and then not."""
    operators = st.sampled_from("+ - * + - < <= == >= > && ||".split())
    constants = st.builds(language.IntConst, integers)
    return tree(
        st.one_of(constants, leaves, constants, st.builds(language.BoolConst, st.booleans())),
        lambda e: st.builds(language.Unary, st.sampled_from("-!"), e),
        lambda e: st.builds(language.Binary, operators, e, e),
        *more,
        size=4,
    )


bipl_expressions = operations(bipl, st.builds(bipl.Var, names))
bipl_conditions = bipl_expressions | st.builds(
    bipl.Binary, st.just("<"), st.builds(bipl.Var, names), st.builds(bipl.IntConst, integers)
)
bipl_terms = tree(
    st.builds(bipl.Assign, names, bipl_expressions) | st.just(bipl.Skip()),
    lambda s: st.builds(bipl.Seq, s, s),
    lambda s: st.builds(bipl.If, bipl_conditions, s, s),
    lambda s: st.builds(bipl.While, bipl_conditions, s),
)
bipl_stores = st.fixed_dictionaries({"x": integers, "y": integers}, optional={"z": st.booleans()})


def bfpl_expressions(leaves):
    def condition(e):
        return e | st.builds(bfpl.Binary, st.just("<"), e, e)

    return operations(
        bfpl,
        leaves,
        lambda e: st.builds(bfpl.If, condition(e), e, e),
        lambda e: st.builds(bfpl.Apply, st.just("f"), st.tuples(e)),
        lambda e: st.builds(bfpl.Apply, st.sampled_from("ggf"), st.tuples(e, e)),
    )


def function(name, parameters, signature=()):
    body = bfpl_expressions(st.builds(bfpl.Arg, st.sampled_from(parameters)))
    return body.map(lambda e: bfpl.Function(name, parameters, e, signature))


bfpl_terms = st.builds(
    bfpl.Program,
    st.tuples(function("f", ("x",), ("Int", "Int")), function("g", ("x", "y"))),
    bfpl_expressions(st.builds(bfpl.IntConst, integers)),
)
lam_terms = tree(
    st.builds(lam.Var, st.sampled_from(["x", "y", "z", "x'"])),
    lambda m: st.builds(lam.Lam, names, m),
    lambda m: st.builds(lam.App, m, m),
    lambda m: st.builds(lam.App, st.builds(lam.Lam, names, m), m),
    size=8,
)

TERMS = {
    "imp": commands(par=True),
    "arith": arith_terms,
    "btl": btl_terms,
    "bipl": bipl_terms,
    "bfpl": bfpl_terms,
    "lam": lam_terms,
}
STARTS = TERMS | {
    "imp": concurrent,
    "arith": st.builds(Config, arith_terms, stores),
    "bipl": st.builds(Config, bipl_terms, bipl_stores),
}
