"""A real scheduler and two worker processes on loopback, none of which can import our plug-in."""

import json
import os
import signal
import socket
import subprocess
import sys

import pytest

from tests.harness.processes import ROOT, finish, gated, run, start, wait_until, waiting_workers


@pytest.fixture
def scheduler(tmp_path_factory):
    elsewhere = tmp_path_factory.mktemp("cluster")
    processes = []

    def launch(*words):
        command = [sys.executable, "-m", "dask", *words, "--host", "127.0.0.1", "--no-dashboard"]
        command += ["--dashboard-address", "127.0.0.1:0"]
        environment = os.environ | {"PYTHONPATH": str(ROOT)}
        processes.append(subprocess.Popen(command, cwd=elsewhere, env=environment))

    record = elsewhere / "scheduler.json"
    try:
        launch("scheduler", "--port", "0", "--scheduler-file", str(record))
        wait_until(lambda: record.exists() and record.read_text().rstrip().endswith("}"))
        address = json.loads(record.read_text())["address"]
        for _ in range(2):
            launch("worker", address, "--nthreads", "1", "--no-nanny")
        yield address, [process.pid for process in processes[1:]]
    finally:
        for process in processes:
            process.kill()
            process.wait()


def test_a_cluster_that_loses_a_worker_gives_the_local_runs(tmp_path, scheduler):
    address, workers = scheduler
    line = gated(tmp_path)
    run(tmp_path, f"{line} n_jobs=1 out=local store=local.sqlite")

    (tmp_path / "hold").touch()
    process = start(tmp_path, f"{line} backend=dask scheduler={address} out=remote")
    victim = waiting_workers(tmp_path, count=1)[0]
    assert victim in workers
    os.kill(victim, signal.SIGKILL)
    (tmp_path / "hold").unlink()
    finish(process)
    assert (tmp_path / "remote/runs.csv").read_bytes() == (tmp_path / "local/runs.csv").read_bytes()

    # With one thread left, the work must still go to the cluster, and with the edited code.
    code = (tmp_path / "gated.py").read_text()
    edited = code.replace(
        "while True:", "(self.gate / f'{os.getpid()}.ran').touch()\n        while 1:"
    )
    (tmp_path / "gated.py").write_text(edited)
    run(tmp_path, f"{line} backend=dask scheduler={address} out=remote")
    assert {int(path.stem) for path in tmp_path.glob("*.ran")} == set(workers) - {victim}


def test_a_scheduler_that_is_not_there_gets_a_message(habc, monkeypatch):
    monkeypatch.setattr("experiments.running.backends._CONNECT_SECONDS", 0.5)
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))  # taken, and never listening
        address = f"tcp://127.0.0.1:{ours.getsockname()[1]}"
        assert "cannot connect" in habc(f"backend=dask scheduler={address}", status=2).err
