"""Exact answers and estimates on a Spark cluster. It needs `pip install 'liskit[spark]'`.

Each function takes files or a DataFrame, and uses the active session. Files are read by the
executors with liskit's own readers, in the order that the `lis` command reads them. A DataFrame has
no order of its own, so `order_by` must name one.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

try:
    from pyspark.sql import DataFrame
except ModuleNotFoundError as error:
    raise ModuleNotFoundError("liskit.spark needs PySpark: pip install 'liskit[spark]'") from error

from liskit import _native
from liskit._flags import ColumnName, settings_of
from liskit._result import Result, warn
from liskit.spark._files import FileShards
from liskit.spark._frames import FrameShards, OrderBy

__all__ = ["estimate", "exact", "outliers"]

_Answer = Callable[
    [_native.Question, Callable[[list[tuple[int, bytes]]], list[bytes]], int], _native.Outcome
]


def exact(
    data: Any,
    column: ColumnName = None,
    *,
    order_by: OrderBy | Sequence[OrderBy] | None = None,
    partitions: int | None = None,
    **flags: Any,
) -> Result:
    """As `liskit.exact`, for one column of files or of a DataFrame.

    `order_by` is one or more columns or expressions that put a DataFrame's rows in order.
    `partitions` is the number of shards, by default the cluster's cores.
    """
    with _shards(data, column, order_by, partitions, flags) as shards:
        return _result(_native.exact_on, shards)


def estimate(
    data: Any,
    column: ColumnName = None,
    *,
    order_by: OrderBy | Sequence[OrderBy] | None = None,
    partitions: int | None = None,
    **flags: Any,
) -> Result:
    """As `liskit.estimate`, with a sample that the executors read. The rest is as for `exact`."""
    with _shards(data, column, order_by, partitions, flags, samples=True) as shards:
        return _result(_native.estimate_on, shards)


def outliers(
    data: Any,
    column: ColumnName = None,
    *,
    order_by: OrderBy | Sequence[OrderBy] | None = None,
    partitions: int | None = None,
    **flags: Any,
) -> DataFrame:
    """The fewest rows that must move to leave the column in order. See `exact` for the arguments.

    For a DataFrame these are its own rows. For files the result has one column, `row`, which counts
    from 0 as the command's `--outliers` does.
    """
    with _shards(data, column, order_by, partitions, flags, whole_rows=True) as shards:
        return shards.outliers(_native.outliers_on(shards.question, shards.ask, shards.count))


@contextmanager
def _shards(
    data: Any,
    column: ColumnName,
    order_by: OrderBy | Sequence[OrderBy] | None,
    partitions: int | None,
    flags: Mapping[str, Any],
    *,
    samples: bool = False,
    whole_rows: bool = False,
) -> Iterator[FileShards | FrameShards]:
    if partitions is not None and partitions < 1:
        raise ValueError(f"partitions must be at least 1, not {partitions}")
    if not isinstance(data, DataFrame):
        if order_by is not None:
            raise ValueError("order_by is for a DataFrame; files are read in their own order")
        yield FileShards(data, settings_of(column, flags, samples=samples), partitions)
        return
    settings = settings_of(None, flags, samples=samples)
    shards = FrameShards(data, column, order_by, settings, partitions, whole_rows)
    try:
        yield shards
    finally:
        shards.release()


def _result(answer: _Answer, shards: FileShards | FrameShards) -> Result:
    result = Result(answer(shards.question, shards.ask, shards.count))
    warn(result.notes, stacklevel=3)
    return result
