"""Files, results, errors and signals."""

import os
import pickle
import signal
import subprocess
import sys
import threading
import xml.etree.ElementTree as xml

import numpy as np
import pytest

import liskit
from reference import command, run_examples


@pytest.fixture
def path(tmp_path):
    values = np.arange(400_000) + np.random.default_rng(0).integers(30, size=400_000)
    np.save(tmp_path / "values.npy", values)
    return tmp_path / "values.npy"


def test_results_are_those_of_the_command(path):
    assert liskit.exact(path, order="asc").to_dict() == command("exact", path, "--order=asc")
    assert liskit.exact([str(path)] * 2).to_dict() == command("exact", path, path)
    found = liskit.estimate(path, budget=2e4, seed=3, lambda_=0.1)
    assert found.to_dict() == command("estimate", path, "--budget=20k", "--seed=3", "--lambda=0.1")
    assert liskit.check(path, min="10%").to_dict() == command("check", path, "--min=10%")
    assert not liskit.check(path)


def test_chains_are_arrays_of_rows():
    found = liskit.chains([1, 7, 2, 8, 3], epsilon=0)
    assert (found.lengths, sorted(np.concatenate(found.chains))) == ([3, 2], [0, 1, 2, 3, 4])


@pytest.mark.parametrize("question", [liskit.exact, liskit.estimate])
def test_a_result_prints_draws_and_pickles(question):
    found = question({"<b>": [1, 5, 2, 3]}, "<b>")
    assert "3" in repr(found) and "n" in dir(found) and not hasattr(found, "nothing")
    assert xml.fromstring(found._repr_svg_()).tag.endswith("svg")
    assert pickle.loads(pickle.dumps(question([1, 2]))).n == 2
    assert question({"a": [1], "b": [2]})._repr_svg_() is None


def test_a_notebook_gets_its_picture_from_the_same_pass(monkeypatch):
    monkeypatch.setitem(sys.modules, "ipykernel", sys)
    values = np.arange(9)
    found = liskit.exact(values)
    values[:] = 0
    assert found.svg() is not None
    assert len(liskit.exact({"a": [1], "b": [2]}).columns) == 2
    assert liskit.exact({"a": [1], "b": [2]}, "a", group_by="b").groups == 1


def test_data_that_has_changed_is_not_drawn():
    values = np.arange(9)
    found = liskit.exact(values)
    values[:] = 0
    assert found.svg() is None


def test_errors_are_ordinary(path):
    for error, question in [
        (FileNotFoundError, lambda: liskit.exact(path.with_name("absent.csv"))),
        (FileNotFoundError, lambda: liskit.exact([str(path), "absent.npy"])),
        (KeyError, lambda: liskit.exact({"a": [1]}, "b")),
        (ValueError, lambda: liskit.length([1], order="sideways")),
        (ValueError, lambda: liskit.estimate(path, confidence=2)),
        (ValueError, lambda: liskit.chains([1], epsilon=-1)),
        (TypeError, lambda: liskit.exact(path, budget=10)),
        (TypeError, lambda: liskit.exact(path, colour="red")),
        (MemoryError, lambda: liskit.outliers(path, max_memory="1MiB")),
    ]:
        with pytest.raises(error):
            question()


def test_a_guess_is_a_warning(tmp_path):
    (tmp_path / "sizes.csv").write_text("size\n900K\n1M\n")
    with pytest.warns(liskit.InputWarning) as caught:
        assert liskit.exact(tmp_path / "sizes.csv").lis == 2
    assert caught[0].filename == __file__


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs a named pipe")
def test_ctrl_c_ends_a_wait_and_other_threads_run_meanwhile(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    ended = threading.Event()

    def interrupt():
        with open(tmp_path / "pipe", "w"):
            signal.raise_signal(signal.SIGINT)
            ended.wait()

    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=interrupt, daemon=True).start()
    try:
        with pytest.raises(KeyboardInterrupt):
            liskit.exact(tmp_path / "pipe")
    finally:
        ended.set()
        signal.signal(signal.SIGINT, previous)


def test_the_command_gives_its_status(path):
    status = subprocess.run([sys.executable, "-m", "liskit", "check", path], capture_output=True)
    assert status.returncode == 3


@pytest.mark.parametrize("page", ["docs/python.md", "crates/lis-python/README.md"])
def test_the_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run_examples(page)
