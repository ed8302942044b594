"""A sorted DataFrame's Arrow batches as bytes, which an RDD can hold. All of it runs on executors.

A batch has the columns `value`, then `key0`, `key1` and so on, and perhaps `row`.
"""

from collections.abc import Iterable, Iterator
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

# What `pack` gives.
PACKED = "batch binary, tied boolean"

# Outliers go back to Spark this many at a time, as its own batches come by default.
_BATCH_ROWS = 10_000


def pack(batches: Iterable[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
    """Each batch without its keys, and whether they leave the order of its values open."""
    last: list[pa.Table] = []
    for batch in batches:
        keys = [name for name in batch.schema.names if name.startswith("key")]
        rows = pa.Table.from_batches([batch])
        present = rows.select(["value", *keys]).filter(pc.invert(_is_missing(rows["value"])))
        present = pa.concat_tables([*last, present])
        last = [present.slice(max(len(present) - 1, 0))]
        packed = [_bytes_of(rows.drop_columns(keys))], [_has_tie(present, keys)]
        yield pa.record_batch(list(map(pa.array, packed)), names=["batch", "tied"])


def table_of(packed: Iterable[Any]) -> pa.Table | None:
    """The rows of a partition, or None if it has none."""
    tables = []
    for batch, tied in packed:
        if tied:
            raise ValueError(
                "rows with different values are equal in order_by, so their order is unknown; "
                "add a column that tells them apart"
            )
        tables.append(pa.ipc.open_stream(batch).read_all())
    return pa.concat_tables(tables) if tables else None


def packed_rows(rows: pa.Table) -> Iterator[tuple[bytes]]:
    for start in range(0, len(rows), _BATCH_ROWS):
        yield (_bytes_of(rows.select(["row"]).slice(start, _BATCH_ROWS)),)


def unpack_rows(packed: Iterable[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
    """Undoes `packed_rows`, and gives the DataFrame's own columns."""
    for some in packed:
        for data in some.column(0).to_pylist():
            for batch in pa.ipc.open_stream(data):
                yield pa.RecordBatch.from_struct_array(batch.column(0))


def _bytes_of(rows: pa.Table) -> bytes:
    sink = pa.BufferOutputStream()
    with pa.ipc.new_stream(sink, rows.schema) as writer:
        writer.write_table(rows)
    return bytes(sink.getvalue().to_pybytes())


def _is_missing(values: pa.ChunkedArray) -> pa.ChunkedArray:
    return pc.is_null(values, nan_is_null=True)


def _has_tie(rows: pa.Table, keys: list[str]) -> bool:
    """Whether two neighbours differ in value and in no key."""
    if len(rows) < 2:
        return False
    before, after = rows.slice(0, len(rows) - 1), rows.slice(1)
    tied = pc.not_equal(before["value"], after["value"])
    for key in keys:
        ours, theirs = before[key], after[key]
        # Spark sorts NaN as equal to NaN, and null as equal to null.
        equal = pc.or_(pc.equal(ours, theirs), pc.and_(_is_missing(ours), _is_missing(theirs)))
        tied = pc.and_(tied, pc.coalesce(equal, pc.and_(pc.is_null(ours), pc.is_null(theirs))))
    return bool(pc.any(tied).as_py())
