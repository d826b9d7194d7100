"""Random terms of the five other languages. IMP's come from `imp_fp.laws`."""

from hypothesis import strategies as st

from imp_fp import Config, arith, bfpl, bipl, btl, extend, lam, laws
from imp_fp.laws import aexps, bexps, commands

names = st.sampled_from("xyz")
integers = st.integers(-3, 5)
stores = laws.stores()
semantics = laws.semantics()


def tree(leaves, *constructors, size=6):
    """Each constructor is given the strategy for its sub-terms."""
    return st.recursive(leaves, lambda t: st.one_of([c(t) for c in constructors]), max_leaves=size)


CORE = extend()
WITH_BIG_STEPS = extend("repeat", "for", "assert", "print", "heap")
"""Each of these has big steps, and none makes a choice."""

core = st.builds(Config, commands(CORE), stores)
sequential = core | st.builds(Config, commands(WITH_BIG_STEPS), stores)
concurrent = st.builds(Config, commands(CORE, par=True) | commands(par=True), stores)
expressions = st.builds(Config, aexps(CORE) | bexps(CORE), stores)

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
