"""For `cargo xtask bench python`: `python.py FOLDER ROWS` prints a line of JSON for each case."""

import json
import os
import shutil
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba
import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
from numpy.typing import NDArray

import liskit
import liskit.spark

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from cluster import fail_once, two_executors  # noqa: E402

# Where the files end, in hundredths of the rows.
FILE_ENDS = [1, 31, 33, 50, 90, 91, 100]


@numba.njit
def numba_length(values: NDArray[np.int64]) -> int:
    """The textbook loop: a binary search of the tails for each value."""
    tails = np.empty_like(values)
    length = 0
    for value in values:
        low, high = 0, length
        while low < high:
            middle = (low + high) >> 1
            if tails[middle] < value:
                low = middle + 1
            else:
                high = middle
        tails[low] = value
        length = max(length, low + 1)
    return length


def timed(work: Callable[[], Any], runs: int = 1) -> tuple[Any, float]:
    """The result and the least time in seconds."""
    best = float("inf")
    for _ in range(runs):
        start = time.perf_counter()
        result = work()
        best = min(best, time.perf_counter() - start)
    return result, best


def row(case: str, figures: dict[str, float]) -> None:
    print(json.dumps([case, figures]), flush=True)


def beside_numba() -> None:
    values = np.random.default_rng(0).integers(-(2**63), 2**63 - 1, 2**22)
    expected, theirs = timed(lambda: numba_length(values), runs=6)
    found, ours = timed(lambda: liskit.length(values), runs=6)
    assert found == expected
    figures = {"Numba ms": 1e3 * theirs, "liskit ms": 1e3 * ours, "speed-up": theirs / ours}
    row("2^22 random int64", figures)


def write_files(folder: Path, rows: int, values: Callable[[NDArray[np.int64]], Any]) -> str:
    folder.mkdir()
    ends = [rows * end // 100 for end in FILE_ENDS]
    for index, (start, end) in enumerate(zip([0, *ends], ends, strict=False)):
        offsets = np.arange(start, end)
        table = pa.table({"offset": offsets, "at": values(offsets)})
        encodings = dict.fromkeys(table.column_names, "DELTA_BINARY_PACKED")
        path = folder / f"part-{index}.parquet"
        pq.write_table(table, path, use_dictionary=False, column_encoding=encodings)
    return str(folder)


def beside_the_command(case: str, files: str, on_spark: Callable[[], liskit.Result]) -> None:
    command = [sys.executable, "-m", "liskit", "exact", files, "--column=at", "--json"]
    printed, theirs = timed(lambda: subprocess.check_output(command))
    found, ours = timed(on_spark)
    assert found.lis == json.loads(printed)["lis"], case
    row(case, {"rows": found.n, "lis": found.lis, "command s": theirs, "Spark s": ours})


def on_a_cluster(folder: Path, rows: int) -> None:
    rng = np.random.default_rng(0)
    late = write_files(folder / "late", rows, lambda at: at + rng.integers(100, size=len(at)))
    noise = write_files(folder / "random", rows, lambda at: rng.integers(2**40, size=len(at)))
    with two_executors(folder) as spark:
        beside_the_command("uneven files", late, lambda: liskit.spark.exact(late, "at"))
        beside_the_command("random values", noise, lambda: liskit.spark.exact(noise, "at"))
        with fail_once(folder / "failed"):
            beside_the_command("a task fails", late, lambda: liskit.spark.exact(late, "at"))
        shuffled = spark.read.parquet(late).repartition(8)
        count = max(2, rows // 12_500_000)
        beside_the_command(
            "shuffled DataFrame",
            late,
            lambda: liskit.spark.exact(shuffled, "at", order_by="offset", partitions=count),
        )


if __name__ == "__main__":
    beside_numba()
    if "JAVA_HOME" in os.environ or shutil.which("java"):
        on_a_cluster(Path(sys.argv[1]), int(sys.argv[2]))
    else:
        print("Spark is left out, since there is no Java", file=sys.stderr)
