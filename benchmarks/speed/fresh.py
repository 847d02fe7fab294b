"""Runs in a process of their own: the cost of compiling, and how time and memory grow."""

import json
import os
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from benchmarks.speed.markdown import figure, mebibytes, section
from benchmarks.speed.processes import peak_memory, python
from benchmarks.speed.timing import WARM_UP_BUDGET, one_core
from benchmarks.speed.workload import ALGORITHMS, Workload, catalogue, run

_ENOUGH_SECONDS = 1.0  # a run this long is steady enough without repeats


class _Measured(NamedTuple):
    first_call: float  # CPU seconds
    per_run: float
    memory: int | None


def compiling(work: Workload) -> str:
    """The first call of each algorithm, and of all in one process, on an empty compile cache."""
    rows = []
    calls = [(name, [name], name) for name in ALGORITHMS]
    calls += [(title, list(ALGORITHMS), "all") for title in ("All", "All, from the cache")]
    with tempfile.TemporaryDirectory() as folder:
        for title, names, cache in calls:
            place = str(Path(folder, cache))
            measured = _in_new_process(names, work.dim, WARM_UP_BUDGET, 1, NUMBA_CACHE_DIR=place)
            rows.append([title, figure(measured.first_call)])
    text = (
        f"CPU time of a new process's first call, of {WARM_UP_BUDGET} evaluations on Rastrigin, "
        "measured once and without the imports. Every row but the last starts from an empty "
        "cache and includes the objective and the shared operators, which All compiles only once."
    )
    return section("Compiling", text, ["Algorithm", "First call, s"], rows)


def scaling(work: Workload) -> str:
    """Each algorithm at ten times the dimension, and at ten times the budget."""
    sizes = [(work.dim, work.budget), (10 * work.dim, work.budget), (work.dim, 10 * work.budget)]
    # Fills the cache, as a process that compiles holds far more memory than one that does not.
    _in_new_process(list(ALGORITHMS), work.dim, WARM_UP_BUDGET, 1)
    rows = []
    for name in ALGORITHMS:
        base, *larger = (_in_new_process([name], *size, work.repeats) for size in sizes)
        row = [name, figure(1e3 * base.per_run), mebibytes(base.memory)]
        for measured in larger:
            time_taken = (
                f"{figure(1e3 * measured.per_run)} ({measured.per_run / base.per_run:.1f}×)"
            )
            row += [time_taken, mebibytes(measured.memory)]
        rows.append(row)
    text = (
        f"CPU time of one run on Rastrigin (the least of {work.repeats}, or of as many as fill "
        f"{_ENOUGH_SECONDS:g} s), and the peak memory of its process, interpreter and libraries "
        f"included. The base is D={work.dim} and {work.budget:,} evaluations."
    )
    titles = ["Base", f"D={10 * work.dim:,}", f"{10 * work.budget:,} evaluations"]
    header = ["Algorithm", *(cell for title in titles for cell in (f"{title}, ms", "MiB"))]
    return section("Scaling", text, header, rows)


def _in_new_process(
    names: Sequence[str], dim: int, budget: int, repeats: int, **environment: str
) -> _Measured:
    with one_core():
        usage = python(["-m", __name__, json.dumps([names, dim, budget, repeats])], environment)
    return _Measured(*json.loads(usage.output))


def _measure(names: Sequence[str], dim: int, budget: int, repeats: int) -> _Measured:
    problem = catalogue("rastrigin", dim)

    def seconds(evaluations: int, seed: int) -> float:
        start = time.process_time()
        for name in names:
            run(name, problem, evaluations, seed)
        return time.process_time() - start

    with one_core():
        first_call = seconds(WARM_UP_BUDGET, 0)
        times: list[float] = []
        while len(times) < repeats and sum(times) < _ENOUGH_SECONDS:
            times.append(seconds(budget, len(times)))
    return _Measured(first_call, min(times), peak_memory(os.getpid()))


if __name__ == "__main__":
    print(json.dumps(_measure(*json.loads(sys.argv[1]))))
