"""The speed benchmark's instruments, on work whose size is known."""

import sys

import pytest

from benchmarks.speed import timing
from benchmarks.speed.markdown import figure
from benchmarks.speed.processes import python


def test_contenders_take_turns_and_are_charged_per_evaluation_made(monkeypatch):
    calls = []
    monkeypatch.setattr(timing.time, "process_time", lambda: len(calls))  # a second for each call

    def contender(name, share):
        def run(budget, seed):
            calls.append(name)
            return budget // share

        return run

    times = timing.interleave({"a": contender("a", 1), "b": contender("b", 2)}, 100, repeats=2)
    assert "".join(calls) == "ababab"  # the first pair is the warm-up
    assert times == {"a": [0.01, 0.01], "b": [0.02, 0.02]}


@pytest.mark.skipif(sys.platform != "linux", reason="memory is read from /proc")
def test_a_workers_memory_is_told_from_its_parents():
    worker = "import time; held = b'x' * 100 * 2**20; time.sleep(0.5)"
    parent = f"import subprocess, sys; subprocess.run([sys.executable, '-c', {worker!r}])"
    usage = python(["-c", parent])
    assert usage.memory < 50 * 2**20
    assert 100 * 2**20 < usage.worker_memory < 150 * 2**20


def test_a_failed_command_is_an_error_and_not_a_time():
    with pytest.raises(RuntimeError, match="ZeroDivisionError"):
        python(["-c", "1 / 0"])


def test_figures_have_three_digits_and_no_exponent():
    values = [0.012345, 9.996, 48.52, 23802.4]
    assert [figure(value) for value in values] == ["0.0123", "10.0", "48.5", "23,802"]
