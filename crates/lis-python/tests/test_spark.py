"""`liskit.spark` on two executors, against the answers of one machine."""

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import liskit
import liskit.spark
from cluster import fail_once, two_executors
from reference import run_examples

ROWS = 30_000
RNG = np.random.default_rng(0)
LATE = np.ma.masked_array(np.arange(ROWS) + RNG.integers(9, size=ROWS), RNG.random(ROWS) < 0.01)


@pytest.fixture(scope="module")
def spark(tmp_path_factory):
    with two_executors(tmp_path_factory.mktemp("cluster")) as session:
        yield session


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("files")
    table = pa.table({"offset": np.arange(ROWS), "at": LATE, "noise": RNG.random(ROWS)})
    for name, start, end in [(1, 0, 10), (2, 10, 21_000), (9, 21_000, 21_000), (10, 21_000, ROWS)]:
        pq.write_table(table[start:end], folder / f"part-{name}.parquet")
    return folder


@pytest.fixture(scope="module")
def shuffled(spark, files):
    return spark.read.parquet(str(files)).repartition(3)


@pytest.mark.parametrize("column", ["at", "noise"])
def test_uneven_files_with_a_task_that_fails_once(spark, files, column, tmp_path):
    with fail_once(tmp_path / "failed"):
        found = liskit.spark.exact(files, column, partitions=3)
    assert found.to_dict() == liskit.exact(files, column).to_dict()


def test_a_shuffled_frame_with_a_task_that_fails_once(shuffled, tmp_path):
    with fail_once(tmp_path / "failed"):
        found = liskit.spark.exact(shuffled, "at", order_by="offset:desc", order="desc")
    assert (found.lis, found.missing) == (liskit.length(LATE, "asc"), LATE.mask.sum())


def test_the_outliers_of_a_frame_are_its_rows(shuffled):
    found = liskit.spark.outliers(shuffled, "at", order_by="offset")
    assert found.columns == shuffled.columns
    kept = np.delete(LATE.filled(-1), [row.offset for row in found.collect()])
    kept = kept[kept >= 0]
    assert len(kept) == liskit.length(LATE) and np.all(np.diff(kept) > 0)


def test_a_sample_of_a_frame_is_that_of_its_values(shuffled):
    found = liskit.spark.estimate(shuffled, "at", order_by="offset", budget=3000)
    expected = liskit.estimate(LATE, budget=3000)
    assert (found.lower, found.upper, found.exact) == (expected.lower, expected.upper, False)


@pytest.mark.parametrize(
    ("value", "rows"),
    [("timestamp_micros(id % 3)", 5), ("cast(id % 3 / 100 as decimal(18, 2))", 5), ("id", 0)],
)
def test_times_decimals_and_no_rows(spark, value, rows):
    frame = spark.range(rows, numPartitions=1).selectExpr("id", f"{value} as value")
    assert liskit.spark.exact(frame, "value", order_by="id").lis == min(rows, 3)


def test_a_frame_needs_an_order(shuffled):
    with pytest.raises(ValueError, match="order_by"):
        liskit.spark.exact(shuffled, "at")
    with pytest.raises(ValueError, match="order is unknown"):
        liskit.spark.exact(shuffled, "at", order_by=shuffled["offset"] % 2)
    with pytest.raises(TypeError, match="string"):
        liskit.spark.exact(shuffled.selectExpr("'a' as s"), "s", order_by="s")


def test_the_examples_run(spark, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run_examples("docs/spark.md", spark=spark)
