"""Work shared with helper processes: in order, whatever becomes of a helper, and from any script."""

import os
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import pandas as pd
import pytest

import rothc_core as rc
from helped_work import share_the_pipe, slow_square
from rothc_core.analysis import workers
from rothc_core.analysis.helper_process import Helper, HelperError
from support import ROOT, scenario


@pytest.fixture(autouse=True)
def three_cores(monkeypatch):
    monkeypatch.setattr(workers, "usable_cores", lambda: 3)


def until_helped(folder, fault=None):
    """Numbers to square, until a helper has had one and for ten more."""
    deadline, left = time.monotonic() + 120, 10

    def numbers():
        nonlocal left
        while left and time.monotonic() < deadline:
            yield len(given)
            given.append(None)
            left -= any(folder.iterdir())

    given = []
    done = list(workers.in_order(slow_square, (os.getpid(), folder, fault), numbers()))
    assert not left
    assert [square for square, _ in done] == [number**2 for number in range(len(given))]
    return {process for _, process in done}


def test_helpers_take_a_share(tmp_path):
    assert len(until_helped(tmp_path)) > 1


@pytest.mark.parametrize("fault", ["exit", "raise"])
def test_the_work_of_a_helper_that_fails_is_done_here(tmp_path, fault):
    assert until_helped(tmp_path, fault) == {os.getpid()}


@pytest.mark.parametrize("program", ["python-that-is-not-there", "qgis.exe"])
def test_without_a_python_to_start_all_is_done_here(tmp_path, monkeypatch, program):
    monkeypatch.setattr(sys, "executable", str(tmp_path / program))
    done = list(workers.in_order(slow_square, (os.getpid(), tmp_path, None), range(6)))
    assert done == [(number**2, os.getpid()) for number in range(6)]


def test_an_error_in_the_work_reaches_the_caller(tmp_path):
    with pytest.raises(TypeError, match="pow"):
        list(workers.in_order(slow_square, (os.getpid(), tmp_path, None), [1, 2, 3, 4, "five"]))


def test_so_does_a_timeout_in_the_work():
    def unreachable(job, block):
        raise TimeoutError("the drive does not answer")

    with pytest.raises(TimeoutError, match="drive"):
        list(workers.in_order(unreachable, None, [1]))


def test_stopping_does_not_wait_for_a_pipe_that_outlives_its_helper(tmp_path):
    helper, marker = Helper(), tmp_path / "held"
    with ThreadPoolExecutor() as threads:
        call = threads.submit(helper.call, share_the_pipe, marker)
        while not (marker.exists() or call.done()):
            time.sleep(0.05)
        try:
            threads.submit(helper.stop).result(timeout=30)
        finally:
            marker.unlink()
        assert isinstance(call.exception(), HelperError)


def test_a_script_without_a_main_guard_runs_once(tmp_path):
    rc.write_scenario(scenario(), tmp_path / "s.toml")
    pd.DataFrame({"site": range(40_000), "clay_percent": 23.4}).to_csv(tmp_path / "s.csv", index=False)
    (tmp_path / "script.py").write_text(
        "import rothc_core as rc\n"
        "with open('runs.txt', 'a') as runs: runs.write('x')\n"
        "print(rc.run_batch(rc.read_scenario('s.toml'), 's.csv').sites)\n"
    )
    done = subprocess.run(
        [sys.executable, "script.py"],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(ROOT / "core")},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        timeout=120,
    )
    assert (done.stdout.strip(), done.stderr, (tmp_path / "runs.txt").read_text()) == (b"40000", b"", "x")
