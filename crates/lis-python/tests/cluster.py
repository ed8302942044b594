"""A Spark cluster on this machine, for the tests and the benchmark."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from unittest import mock

from pyspark import TaskContext
from pyspark.sql import SparkSession

from liskit.spark import _files, _frames


@contextmanager
def two_executors(folder: Path) -> Iterator[SparkSession]:
    """Two executor processes of one core each, which listen on loopback alone."""
    variables = {
        "SPARK_LOCAL_IP": "127.0.0.1",
        "SPARK_LOCAL_HOSTNAME": "127.0.0.1",
        "PYSPARK_PYTHON": sys.executable,
    }
    with mock.patch.dict(os.environ, variables):
        spark = (
            SparkSession.builder.master("local-cluster[2,1,2048]")
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.driver.bindAddress", "127.0.0.1")
            .config("spark.ui.enabled", "false")
            .config("spark.ui.showConsoleProgress", "false")
            .config("spark.local.dir", str(folder / "spark"))
            .config("spark.sql.warehouse.dir", str(folder / "warehouse"))
            .config("spark.sql.shuffle.partitions", "2")
            # A task would otherwise wait for the executor that holds its shard.
            .config("spark.locality.wait", "0")
            .config("spark.log.level", "OFF")
            .getOrCreate()
        )
        try:
            yield spark
        finally:
            spark.stop()


@contextmanager
def fail_once(marker: Path) -> Iterator[None]:
    """Makes one task fail after it has done its work, and checks that this happened."""

    def failing(serve):
        def first_attempt_fails(*arguments):
            reply = serve(*arguments)
            reply = list(reply) if isinstance(reply, Iterator) else reply
            if TaskContext.get().partitionId() == 1 and not marker.exists():
                marker.touch()
                raise ConnectionError("this task fails on purpose")
            return reply

        return first_attempt_fails

    # The driver has the wrappers under these names, so an executor imports the real functions.
    def real(module: str):
        return lambda *arguments: __import__(module, fromlist=["_serve"])._serve(*arguments)

    with (
        mock.patch.object(_files, "_serve", failing(real(_files.__name__))),
        mock.patch.object(_frames, "_serve", failing(real(_frames.__name__))),
    ):
        yield
    assert marker.exists()
