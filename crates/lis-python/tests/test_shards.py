"""The rounds of `liskit.spark`, with a loop in this process in place of a cluster."""

import datetime

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import liskit
from liskit import _native
from liskit._flags import settings_of
from reference import ORDERS, brute_force


class Loop:
    def __init__(self, folder, between_rounds=lambda: None, **flags):
        self.question = settings_of("at", flags, samples=True).about(paths=[str(folder)])
        self.between_rounds = between_rounds

    def ask(self, requests):
        replies = [_native.serve(self.question, request) for _, request in requests]
        self.between_rounds()
        return replies

    def answer(self, function, shards=3):
        return liskit.Result(function(self.question, self.ask, shards))

    def outliers(self, shards):
        requests = _native.outliers_on(self.question, self.ask, shards)
        return [row for it in requests for row in _native.serve_outliers(self.question, it)]


def write(folder, parts):
    for index, part in enumerate(parts):
        if isinstance(part, str):
            (folder / f"{index}.csv").write_text("at\n" + part.replace(" ", "\n") + "\n")
        else:
            pq.write_table(pa.table({"at": part}), folder / f"{index}.parquet", row_group_size=7)


@pytest.mark.parametrize("order", ORDERS)
@pytest.mark.parametrize("last_type", ["int64", "float32"])
def test_any_cut_matches_brute_force(tmp_path, order, last_type):
    rng = np.random.default_rng(0)
    values = [None if value < 0 else value for value in rng.integers(-5, 30, 90).tolist()]
    parts = [values[:1], [], values[1:50], values[50:]]
    write(tmp_path, map(pa.array, parts, ["int64"] * 3 + [last_type]))
    loop, expected = Loop(tmp_path, order=order), brute_force(values, order)
    for shards in [1, 2, 7]:
        found = loop.answer(_native.exact_on, shards)
        assert (found.lis, found.n, found.missing) == (expected, 90, values.count(None))
        outliers = loop.outliers(shards)
        kept = [it for row, it in enumerate(values) if it is not None and row not in outliers]
        assert len(kept) == brute_force(kept, order) == expected


def times(unit, *seconds):
    return pa.array([datetime.datetime(2024, 1, 1, 0, 0, it) for it in seconds], pa.timestamp(unit))


@pytest.mark.filterwarnings("ignore::liskit.InputWarning")
@pytest.mark.parametrize(
    ("parts", "is_shared_out"),
    [
        ([times("ns", 1, 2, 9), times("ms", 3, 4, 5)], True),
        ([pa.array([-1, 5]), pa.array([3, 4], "uint64")], True),
        (["1 2 9 10", "2.5 3.5"], True),
        ([pa.array([-1, 5]), pa.array([3, 2**63], "uint64")], False),
        ([pa.array([2**53 + 1, 0]), pa.array([2.0**53, 0.5])], False),
        ([["x", "y", "z"], ["a", "b", "c"]], False),
        (["13/01/2024 14/01/2024", "2024-01-15 2024-01-16"], False),
    ],
)
def test_shards_of_different_types_get_the_answer_of_one_machine(tmp_path, parts, is_shared_out):
    write(tmp_path, parts)
    found = Loop(tmp_path).answer(_native.exact_on, 9)
    assert found.lis == liskit.exact(tmp_path, "at").lis
    assert any("one worker" in note for note in found.notes) != is_shared_out


@pytest.mark.parametrize("flags", [{"budget": 20_000}, {"io_budget": "30%"}, {}])
def test_a_sample_is_that_of_one_machine(tmp_path, flags):
    values = np.arange(400_000) + np.random.default_rng(0).integers(30, size=400_000)
    for index, part in enumerate(np.split(values, [1000, 250_000])):
        np.save(tmp_path / f"{index}.npy", np.rec.fromarrays([part], names="at"))
    found = Loop(tmp_path, **flags).answer(_native.estimate_on)
    expected = liskit.estimate(tmp_path, "at", **flags)
    assert (found.lower, found.upper, found.exact) == (expected.lower, expected.upper, not flags)


def test_files_that_change_between_rounds_are_an_error(tmp_path):
    rng = np.random.default_rng(0)

    def rewrite():
        write(tmp_path, [rng.random(100)])

    rewrite()
    with pytest.raises(ValueError, match="changed between rounds"):
        Loop(tmp_path, rewrite).answer(_native.exact_on)


def test_held_values_that_change_between_rounds_are_an_error():
    rng, settings = np.random.default_rng(0), settings_of(None, {}, samples=False)

    def about(values):
        storage = _native.Storage.of_arrow(pa.array(values), "floats", False)
        return settings.about(columns=[("at", len(values), lambda: storage)])

    def ask(requests):
        return [_native.serve(about(rng.random(100)), request) for _, request in requests]

    with pytest.raises(ValueError, match="changed between rounds"):
        _native.exact_on(about(np.empty(0)), ask, 3)
