"""`DynLis` beside a plain list."""

import pickle
import random

import pytest

from liskit import DynLis
from reference import ORDERS, brute_force


@pytest.mark.parametrize("order", ORDERS)
def test_edits_match_a_list_and_brute_force(order):
    rng, plain, ours = random.Random(0), [], DynLis(order=order)
    for step in range(150):
        value = rng.randrange(20) + (rng.choice([0, 0.5]) if step > 70 else 0)
        index, edit = rng.randrange(-len(plain) - 1, len(plain) + 1), rng.random()
        for each in plain, ours:
            if edit < 0.6 or not -len(each) <= index < len(each):
                each.insert(index, value)
            elif edit < 0.8:
                each[index] = value
            else:
                del each[index]
        assert list(ours) == plain
        assert ours.lis == len(ours.indices()) == brute_force(plain, order)
    assert ours.lis_in(5, 30) == brute_force(plain[5:30], order)
    assert repr(pickle.loads(pickle.dumps(ours))) == repr(ours)


def test_nothing_is_rounded():
    values = DynLis([2**60, 2**60 + 1])
    with pytest.raises(ValueError):
        values.append(0.5)
    with pytest.raises(OverflowError):
        values.append(2**70)
    values.extend(values)
    assert (len(values), values.lis, values.pop()) == (4, 2, 2**60 + 1)


def test_nan_keeps_its_place_and_joins_no_chain():
    assert DynLis([1, float("nan"), 2]).indices().tolist() == [0, 2]


def test_bad_calls_raise():
    with pytest.raises(IndexError):
        DynLis().pop()
    with pytest.raises(TypeError):
        DynLis(["a"])
    with pytest.raises(ValueError):
        DynLis(epsilon=-1)
