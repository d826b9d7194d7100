import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st

from imp_fp import ABORT, Config, Skip, Store

entries = st.tuples(st.integers(0, 24).map("v{}".format), st.integers(-2, 2) | st.booleans())


@given(st.integers(0, 20), st.lists(entries, max_size=30), entries)
def test_a_store_behaves_as_a_dict_of_any_size(size, updates, local):
    model = {f"v{i}": i for i in range(size)}
    first = σ = Store(model)
    for x, v in updates:
        σ, model = σ.set(x, v), {**model, x: v}
    assert [*σ.items()] == sorted(model.items())
    assert σ == Store(model) == pickle.loads(pickle.dumps(σ))
    assert hash(σ) == hash(Store(model))
    assert dict(first) == {f"v{i}": i for i in range(size)}
    restored = σ.set(*local).restore(local[0], σ)
    assert restored == σ and hash(restored) == hash(σ)


@pytest.mark.parametrize("size", [0, 40])
def test_one_and_true_are_different_values(size):
    σ = Store({f"v{i}": i for i in range(size)})
    assert σ.set("x", 1) != σ.set("x", True)
    assert σ.set("x", 1) != σ


def test_a_name_typed_either_way_is_one_name():
    assert Store({"o\u0308": 1}) == Store().set("o\u0308", 1) == Store({"ö": 1})
    assert Store({"ö": 1})["o\u0308"] == 1


def test_a_store_holds_only_integers():
    with pytest.raises(TypeError, match="integers"):
        Store(x="three")


def test_a_plain_dict_serves_and_all_aborts_are_equal():
    assert Config(Skip(), {"x": 1}) == Config(Skip(), Store(x=1))
    assert Config(ABORT, {"x": 1}) == Config(ABORT)
