"""Shards of files. Any executor can read any of them, so each request is a task of its own."""

import functools
import os
from collections.abc import Iterator
from typing import Any

import pyarrow as pa
from pyspark.sql import DataFrame, SparkSession

from liskit import _native
from liskit._flags import Settings
from liskit._inputs import is_url, paths_in
from liskit.spark._rounds import Reply, reply_of, unwrapped, usual_count


class FileShards:
    def __init__(self, data: Any, settings: Settings, count: int | None) -> None:
        paths = paths_in(data, strings_are_paths=True)
        if paths is None:
            raise TypeError("liskit.spark takes a classic Spark DataFrame, or paths and URLs")
        # An executor has a working folder of its own.
        self._paths = [
            path if is_url(path) else os.path.abspath(os.path.expanduser(path)) for path in paths
        ]
        self._settings = settings
        self._session = SparkSession.active()
        self.question = settings.about(paths=self._paths)
        self.count = count or usual_count(self._session.sparkContext)

    def ask(self, requests: list[tuple[int, bytes]]) -> list[bytes]:
        tasks = self._session.sparkContext.parallelize(requests, len(requests))
        return unwrapped(
            tasks.map(functools.partial(_serve, self._paths, self._settings)).collect()
        )

    def outliers(self, requests: list[bytes]) -> DataFrame:
        tasks = self._session.sparkContext.parallelize([(it,) for it in requests], len(requests))
        name_rows = functools.partial(_outliers, self._paths, self._settings)
        return self._session.createDataFrame(tasks, "request binary").mapInArrow(
            name_rows, "row long"
        )


def _serve(paths: list[str], settings: Settings, task: tuple[int, bytes]) -> Reply:
    return reply_of(lambda: _native.serve(settings.about(paths=paths), task[1]))


def _outliers(paths: list[str], settings: Settings, tasks: Any) -> Iterator[pa.RecordBatch]:
    for batch in tasks:
        for request in batch.column(0).to_pylist():
            rows = _native.serve_outliers(settings.about(paths=paths), request)
            yield pa.record_batch([rows], names=["row"])
