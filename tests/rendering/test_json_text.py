"""The JSON writer, against the standard library."""

import json
from decimal import Decimal
from fractions import Fraction
from types import MappingProxyType

import pytest
from hypothesis import given
from hypothesis import strategies as st

from imp_fp.rendering.json_text import encoded

DATA = st.recursive(
    st.none()
    | st.booleans()
    | st.integers()
    | st.floats(allow_nan=False, allow_infinity=False)
    | st.text(),
    lambda inner: st.lists(inner) | st.dictionaries(st.text() | st.integers(), inner),
    max_leaves=12,
)


def written(data, ascii=False):
    return "".join(encoded(data, ascii))


def lazy(data):
    """The same data, in collections that the standard library refuses."""
    if isinstance(data, dict):
        return MappingProxyType({key: lazy(value) for key, value in data.items()})
    return map(lazy, data) if isinstance(data, list) else data


@given(DATA, st.booleans())
def test_it_writes_what_the_standard_library_does(data, ascii):
    expected = json.dumps(data, ensure_ascii=ascii) + "\n"
    assert written(data, ascii) == written(lazy(data), ascii) == expected


def test_a_long_integer_keeps_its_digits_and_its_neighbours():
    text = written({"score": 0.33, "n": [-(10**5000), True]})
    assert json.loads(text, parse_int=Decimal) == {"score": 0.33, "n": [Decimal("-1e5000"), True]}


def test_depth_is_no_limit():
    deep = [0.5]
    for _ in range(2000):
        deep = [deep]
    assert written(deep) == "[" * 2001 + "0.5" + "]" * 2001 + "\n"


@pytest.mark.parametrize("value", [object(), Fraction(1, 3), float("nan"), 1e999, {(1, 2): 3}])
def test_a_value_that_json_cannot_hold_is_never_left_out(value):
    for data in value, {"score": value}, lazy({"scores": [1, value]}):
        with pytest.raises((TypeError, ValueError)):
            written(data)
