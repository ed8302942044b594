"""The questions that can be put to values, a data frame or files."""

import os
import sys
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from liskit import _native
from liskit._arrays import suits_kernels
from liskit._columns import Column, columns_of
from liskit._flags import ColumnName, names_in, settings_of
from liskit._inputs import paths_in
from liskit._objects import array_of
from liskit._result import Result, warn

# A kernel cannot be stopped, so Ctrl-C leaves it to finish in the background. On this many values
# that takes seconds at most. A longer array is read in pieces.
_MOST_KERNEL_VALUES = 2**27


def length(values: Any, order: str = "increasing", **flags: Any) -> int:
    """The length of a longest subsequence in this order.

    The orders are increasing, decreasing, non-decreasing (asc) and non-increasing (desc). None,
    NaN, NaT and masked values are in no subsequence. `values` and `flags` are as for `exact`, but
    a list of strings is always values.
    """
    values = _as_numbers(values)
    if not flags and suits_kernels(values) and len(values) <= _MOST_KERNEL_VALUES:
        return _native.length(values, order)
    found, notes = _about_values(values, order, flags).length()
    warn(notes, stacklevel=2)
    return found


def indices(values: Any, order: str = "increasing", **flags: Any) -> NDArray[np.int64]:
    """The positions, ascending, of one longest subsequence. The arguments are as for `length`."""
    values = _as_numbers(values)
    if not flags and suits_kernels(values):
        return _native.indices(values, order)
    rows, notes = _about_values(values, order, flags).rows(outliers=False)
    warn(notes, stacklevel=2)
    return rows


def outliers(data: Any, column: ColumnName = None, **flags: Any) -> NDArray[np.int64]:
    """The rows, ascending, that have a value and are not in `indices`: the fewest that must move.

    The arguments are as for `exact`.
    """
    rows, notes = _question(data, column, flags).rows(outliers=True)
    warn(notes, stacklevel=2)
    return rows


def exact(
    data: Any, column: ColumnName = None, *, plot: bool | None = None, **flags: Any
) -> Result:
    """The length for certain, as `.lis`, with the other fields of `lis exact --json`.

    `data` is values, a data frame, a path, a URL, or a list of paths and URLs. `column` is a name,
    an index, or several keys such as `["year", "month:desc"]`; with none, each column is measured.

    `flags` are those of the command, such as `order="asc"`, `group_by="device"` or `as_="natural"`,
    and `storage_options`, a dict of an object store's settings. With `plot` the picture is made in
    the same pass, as it is by default in a notebook.
    """
    return _drawn(_question(data, column, flags, each=True).exact, plot)


def estimate(
    data: Any, column: ColumnName = None, *, plot: bool | None = None, **flags: Any
) -> Result:
    """Bounds from a sample, `.lower` and `.upper`, with the other fields of `lis estimate --json`.

    The arguments are as for `exact`, with the flags of a sample: `budget=90_000` or `"1%"`,
    `io_budget`, `within`, `confidence`, `seed`, `lambda_`, `sample`, `method` and `constants`.
    """
    return _drawn(_question(data, column, flags, samples=True, each=True).estimate, plot)


def check(data: Any, column: ColumnName = None, *, min: float | str = 1.0, **flags: Any) -> Result:
    """Whether at least the share `min`, such as 0.95 or "95%", of the values is in order.

    Equal values count as in order unless `order` says otherwise. The result is true if `.passed`
    is; that is None if a budget ran out first. The other arguments are as for `estimate`.
    """
    share = Fraction(min[:-1]) / 100 if isinstance(min, str) and min.endswith("%") else min
    return _warned(Result(_question(data, column, flags, samples=True).check(float(share))))


def chains(
    data: Any, column: ColumnName = None, *, epsilon: float = 0.1, min_len: int = 1, **flags: Any
) -> Result:
    """A split into sorted subsequences. `.chains` has an array of the rows of each.

    Each is at least 1/(1 + epsilon) as long as the longest one left, and the split stops before the
    first of under `min_len` values. The other arguments are as for `exact`.
    """
    if min_len < 0:
        raise ValueError(f"min_len must be 0 or more, not {min_len}")
    return _warned(Result(_question(data, column, flags).chains(epsilon, min_len)))


def _as_numbers(values: Any) -> Any:
    """A list of numbers as an array, for the kernels. Anything else stays as it is."""
    is_numbers = isinstance(values, list | tuple) and set(map(type, values)) <= {int, float}
    return array_of(values, as_labels=False)[0] if is_numbers else values


def _about_values(values: Any, order: str, flags: dict[str, Any]) -> _native.Question:
    column = flags.pop("column", None)
    return _question(values, column, flags | {"order": order}, strings_are_values=True)


def _question(
    data: Any,
    column: ColumnName,
    flags: Mapping[str, Any],
    *,
    samples: bool = False,
    each: bool = False,
    strings_are_values: bool = False,
) -> _native.Question:
    """With `each`, every column is measured if none is named."""
    settings = settings_of(column, flags, samples=samples)
    strings_are_paths = True if column is not None else False if strings_are_values else None
    paths = paths_in(data, strings_are_paths=strings_are_paths)
    if paths is not None:
        return settings.about(paths=[os.path.expanduser(path) for path in paths])
    group_by = flags.get("group_by")
    columns = columns_of(data, None if group_by is None else names_in(group_by))
    if each and column is None and len(columns) > 1:
        columns = _readable(columns)
    return settings.about(columns=columns)


def _readable(columns: list[Column]) -> list[Column]:
    """The columns whose values have an order. The others are warned of."""
    kept = []
    for column in columns:
        name, _, make_storage = column
        try:
            make_storage()
            kept.append(column)
        except TypeError as why:
            warn([f"the column {name!r} is left out: {why}"], stacklevel=4)
    if not kept:
        raise TypeError("no column has an order")
    return kept


def _drawn(answer: Callable[[bool], _native.Outcome], plot: bool | None) -> Result:
    outcome = None
    if plot is None and "ipykernel" in sys.modules:
        try:
            outcome = answer(True)
        except ValueError as why:
            # Several columns and groups have no picture, and are refused before they are read.
            if not str(why).startswith(("--plot", "choose one column")):
                raise
    return _warned(Result(outcome or answer(bool(plot)), lambda: answer(True)), stacklevel=4)


def _warned(result: Result, stacklevel: int = 3) -> Result:
    warn(result.notes, stacklevel)
    return result
