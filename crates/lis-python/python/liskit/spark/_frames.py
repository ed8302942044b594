"""Shards of a DataFrame: ranges of `order_by`, sorted once and kept on the executors.

Spark draws new range boundaries whenever it plans a query, so the sorted rows are taken out of its
planner as one RDD of Arrow batches. Every round, and any retry, reads the same shuffle.
"""

import functools
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import pyarrow as pa
from pyspark import StorageLevel
from pyspark.sql import Column, DataFrame, functions, types

from liskit import _native
from liskit._flags import ColumnName, Settings
from liskit.spark._batches import PACKED, pack, packed_rows, table_of, unpack_rows
from liskit.spark._rounds import Reply, reply_of, unwrapped, usual_count

OrderBy = str | Column

# A decimal of this many digits fits in 64 bits once its point is dropped.
_DECIMAL_DIGITS = 18


# The types that are stored as integers of up to 64 bits.
_INTEGERS = (
    types.IntegralType,
    types.BooleanType,
    types.DateType,
    types.TimestampType,
    types.TimestampNTZType,
    types.DayTimeIntervalType,
)


@dataclass(frozen=True)
class _Measured:
    """The column, as the driver and the executors know it."""

    name: str
    description: str
    holds_floats: bool
    settings: Settings

    def about(self, rows: pa.Table | None) -> _native.Question:
        """The question about a shard, or about no rows."""
        if rows is None:
            rows = pa.table({"value": pa.array([], "float64" if self.holds_floats else "int64")})
        storage = _native.Storage.of_arrow(rows.select(["value"]), self.description, False)
        return self.settings.about(columns=[(self.name, len(rows), lambda: storage)])


class FrameShards:
    def __init__(
        self,
        frame: DataFrame,
        column: ColumnName,
        order_by: OrderBy | Sequence[OrderBy] | None,
        settings: Settings,
        count: int | None,
        whole_rows: bool,
    ) -> None:
        """With `whole_rows` the shards keep every column, for `outliers`."""
        named = [order_by] if isinstance(order_by, str | Column) else list(order_by or [])
        if not named:
            raise ValueError(
                "a DataFrame's rows have no order: name one with order_by, such as an offset or id"
            )
        keys = [_key(frame, key) for key in named]
        self._frame = frame
        self._column, value = _measured(frame, column, settings)
        self.question = self._column.about(None)

        fields = [value.alias("value")]
        fields += [key.alias(f"key{index}") for index, (key, _) in enumerate(keys)]
        fields += [functions.struct("*").alias("row")] if whole_rows else []
        order = [
            functions.desc(f"key{index}") if falls else functions.asc(f"key{index}")
            for index, (_, falls) in enumerate(keys)
        ]
        count = count or usual_count(frame.sparkSession.sparkContext)
        ranges = frame.select(*fields).repartitionByRange(count, *order)
        self._batches = ranges.sortWithinPartitions(*order).mapInArrow(pack, PACKED).rdd
        self._batches.persist(StorageLevel.MEMORY_AND_DISK)
        self.count = self._batches.getNumPartitions()

    def release(self) -> None:
        self._batches.unpersist()

    def ask(self, requests: list[tuple[int, bytes]]) -> list[bytes]:
        serve = functools.partial(_serve, self._column, dict(requests))
        replies = self._batches.mapPartitionsWithIndex(serve)
        return unwrapped(replies.context.runJob(replies, list, [index for index, _ in requests]))

    def outliers(self, requests: list[bytes]) -> DataFrame:
        pick = functools.partial(_outliers, self._column, requests)
        batches = self._batches.mapPartitionsWithIndex(pick)
        packed = self._frame.sparkSession.createDataFrame(batches, "batch binary")
        return packed.mapInArrow(unpack_rows, self._frame.schema)


def _named(frame: DataFrame, name: str) -> Column:
    """A column, or a field such as `event.time`. A column that has the whole name wins."""
    if name in frame.columns:
        return functions.col("`" + name.replace("`", "``") + "`")
    if name.split(".")[0] not in frame.columns:
        raise KeyError(f"there is no column {name!r}; the columns are {frame.columns}")
    return functions.col(name)


def _key(frame: DataFrame, key: OrderBy) -> tuple[Column, bool]:
    """One key of `order_by`, and whether it falls."""
    if isinstance(key, str):
        name, _, way = key.rpartition(":")
        if key in frame.columns or way not in ("asc", "desc"):
            return _named(frame, key), False
        return _named(frame, name), way == "desc"
    # Spark gives no way to take the direction off an expression, and ties are found by its value.
    if re.search(r" (ASC|DESC) NULLS (FIRST|LAST)'>$", repr(key)):
        raise ValueError('give order_by a direction as "name:desc", and not with asc() or desc()')
    return key, False


def _measured(frame: DataFrame, column: ColumnName, settings: Settings) -> tuple[_Measured, Column]:
    """The column, and its values as numbers of up to 64 bits."""
    if column is None and len(frame.columns) == 1:
        column = 0
    if not isinstance(column, str | int):
        raise ValueError(f"name one column to measure; the columns are {frame.columns}")
    name = frame.columns[column] if isinstance(column, int) else column
    value = _named(frame, name)
    kind = frame.select(value).schema[0].dataType
    holds_floats = isinstance(kind, types.FloatType | types.DoubleType)
    if isinstance(kind, types.DecimalType) and kind.precision <= _DECIMAL_DIGITS:
        value = (value * functions.lit(Decimal(10**kind.scale))).cast("long")
    elif not (holds_floats or isinstance(kind, _INTEGERS)):
        raise TypeError(
            f"{name!r} holds {kind.simpleString()}; a DataFrame's column must hold numbers, times "
            f"or decimals of up to {_DECIMAL_DIGITS} digits"
        )
    return _Measured(name, f"Spark {kind.simpleString()}", holds_floats, settings), value


def _serve(
    column: _Measured, requests: dict[int, bytes], index: int, batches: Iterable[Any]
) -> Iterator[Reply]:
    held = list(batches)
    yield reply_of(lambda: _native.serve(column.about(table_of(held)), requests[index]))


def _outliers(
    column: _Measured, requests: list[bytes], index: int, batches: Iterable[Any]
) -> Iterator[tuple[bytes]]:
    rows = table_of(batches)
    chosen = _native.serve_outliers(column.about(rows), requests[index])
    if rows is not None:
        yield from packed_rows(rows.take(chosen))
