"""Python objects as an array whose values compare just as they do."""

import datetime
import itertools
import sys
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

# Integers up to this size are exact as floats.
_EXACT_IN_FLOAT = 2**53


def array_of(objects: Sequence[Any], as_labels: bool) -> tuple[NDArray[Any], str | None]:
    """The array, masked if any value is missing, and words for it if its dtype does not tell.

    With `as_labels` the values name groups, so that they need only be equal where the objects are.
    """
    kinds = set(map(type, objects))
    if kinds <= {int, bool} or kinds in ({float}, {str}):
        return _of_present(objects, kinds, as_labels)
    missing = np.fromiter(map(_is_missing, objects), bool, len(objects))
    present = [_plain(value) for value in itertools.compress(objects, ~missing)]
    values, words = _of_present(present, set(map(type, present)), as_labels)
    if not missing.any():
        return values, words
    spread = np.zeros(len(objects), values.dtype)
    spread[~missing] = values
    return np.ma.masked_array(spread, missing), words


def _is_missing(value: Any) -> bool:
    pandas = sys.modules.get("pandas")
    if value is None or value is np.ma.masked or (pandas is not None and value is pandas.NA):
        return True
    if isinstance(value, np.ndarray):
        raise TypeError("a list of arrays is not a column; give one array, or a dict of them")
    # NaN and NaT differ from themselves.
    return bool(value != value)


def _plain(value: Any) -> Any:
    """NumPy's numbers compare with rounding across types, and Python's exactly."""
    is_time = isinstance(value, np.datetime64 | np.timedelta64)
    return value.item() if isinstance(value, np.generic) and not is_time else value


def _of_present(
    values: Sequence[Any], kinds: set[type], as_labels: bool
) -> tuple[NDArray[Any], str | None]:
    if kinds <= {int, bool}:
        try:
            return np.fromiter(values, np.int64, len(values)), None
        except OverflowError:
            pass
    elif kinds == {float} or (kinds <= {int, bool, float} and all(map(_fits_float, values))):
        return np.fromiter(values, np.float64, len(values)), None
    elif kinds in ({str}, {bytes}):
        return np.fromiter(values, object, len(values)), None
    elif kinds == {datetime.date}:
        return np.array(values, "datetime64[D]"), None
    if as_labels:
        first_of = {value: str(value) for value in reversed(values)}
        # Different objects that print alike must stay different groups.
        if len(set(first_of.values())) < len(first_of):
            first_of = {value: repr(value) for value in first_of}
        return np.fromiter(map(first_of.get, values), object, len(values)), None
    return _ranks(values), "Python objects, by rank"


def _fits_float(value: float) -> bool:
    return isinstance(value, float) or abs(value) <= _EXACT_IN_FLOAT


def _ranks(values: Sequence[Any]) -> NDArray[np.int64]:
    """For each value, how many distinct ones are less."""
    order = sorted(range(len(values)), key=values.__getitem__)
    rises = [False]
    for lesser, greater in itertools.pairwise(map(values.__getitem__, order)):
        rises.append(bool(lesser < greater))
        if not (rises[-1] or lesser == greater):
            raise TypeError(f"{lesser!r} and {greater!r} have no order")
    ranks = np.empty(len(values), np.int64)
    ranks[order] = np.cumsum(rises)
    return ranks
