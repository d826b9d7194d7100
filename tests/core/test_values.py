"""Terms, functions and results as Python values."""

import pickle
import sys
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from types import ModuleType

import pytest
from returns.maybe import Some

import imp_fp
from imp_fp import ABORT, HALT, Cmp, Config, Num, Store, denote, derive_step, render, step
from imp_fp.core import maybes
from tests.helpers import MODULES, config


@pytest.mark.parametrize("module", MODULES.values(), ids=MODULES)
def test_every_function_pickles(module):
    functions = [f for f in map(vars(module).get, module.__all__) if callable(f)]
    copies = pickle.loads(pickle.dumps([module.parse, module.step, *functions]))
    term = copies[0]("x := 1" if module is imp_fp else "x = 1;" if "bipl" in str(module) else "0")
    assert term.unwrap() == module.parse(str(term.unwrap())).unwrap()


def test_a_class_is_marked_in_other_processes():
    texts = ["<x := 1, {}> -> <skip, {x = 1}>", "<x := 1, {}> -> <skip, {x = 2}>"]
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        assert [r.unwrap().ok for r in pool.map(imp_fp.check_trace, texts)] == [True, False]


def test_meanings_ends_and_heaps_pickle():
    meaning = denote(config("p := alloc(4); print 2; while x < 50 do x := x + 1").term)
    σ = meaning(Store()).unwrap()
    assert pickle.loads(pickle.dumps(meaning))(Store()).unwrap() == pickle.loads(pickle.dumps(σ))
    for end in ABORT, HALT:
        assert pickle.loads(pickle.dumps(Config(end))).term is end


OWN = """
from typing import Optional
from imp_fp.core import Term, term

@term
class Leaf(Term):
    n: int
    label: "str" = "Term"
    def __post_init__(self):
        if self.n < 0:
            raise ValueError("negative")

Tree = Term

@term
class Fork(Term):
    left: Tree
    right: "Optional[Later]"

Later = Leaf
"""


@pytest.mark.parametrize("head", ["", "from __future__ import annotations"])
def test_term_needs_no_particular_annotations(head, monkeypatch):
    monkeypatch.setitem(sys.modules, "own", own := ModuleType("own"))
    exec(compile(head + OWN, "own", "exec", dont_inherit=True), vars(own))
    deep = own.Leaf(0)
    for _ in range(5000):
        deep = own.Fork(deep, own.Leaf(1))
    assert deep.size == 10_001 and pickle.loads(pickle.dumps(deep)) == deep
    with pytest.raises(ValueError, match="negative"):
        own.Leaf(-1)


def test_a_slip_says_what_to_write():
    with pytest.raises(ValueError, match="≤"):
        step(Config(Cmp("<=", Num(1), Num(2))))
    assert "unwrap" in render(derive_step(config("x := 1"))).failure()
    with pytest.raises(TypeError) as made:
        Store(x=0.5)
    with pytest.raises(TypeError) as set_:
        Store().set("x", 0.5)
    assert str(made.value) == str(set_.value)


def test_just_is_some():
    """`just` fills a private slot of returns. This fails when that slot moves."""
    made = maybes.just(3)
    assert type(made) is Some and made == Some(3) and made.map(str).unwrap() == "3"
    assert pickle.loads(pickle.dumps(made)) == made and hash(made) == hash(Some(3))
