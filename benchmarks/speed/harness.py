"""Table 7 from the command line, with a temporary store and output folder."""

import tempfile
from pathlib import Path

from benchmarks.speed.markdown import figure, mebibytes, section
from benchmarks.speed.processes import Usage, python
from benchmarks.speed.timing import WARM_UP_BUDGET
from benchmarks.speed.workload import Workload


def table7(work: Workload) -> str:
    """One job and two, an empty store and a full one, few seeds and many."""
    with tempfile.TemporaryDirectory() as folder:

        def call(store: str, *overrides: str) -> Usage:
            place = Path(folder, store)
            files = [f"store='{place}.sqlite'", f"out='{place}'"]
            # The harness refuses a key given twice, so the last of each is kept.
            by_key = {item.split("=")[0]: item for item in (*work.overrides, *overrides, *files)}
            return python(["-m", "experiments", "experiment=table7", *by_key.values()])

        call("compile", "seeds=1", f"budget={WARM_UP_BUDGET}", "n_jobs=1")
        few = call("few", "seeds=3", "n_jobs=1")
        one = call("one", "seeds=30", "n_jobs=1")
        two = call("two", "seeds=30", "n_jobs=2")
        again = call("two", "seeds=30", "n_jobs=2")
    usages = {
        "`seeds=3 n_jobs=1`, empty store": few,
        "`seeds=30 n_jobs=1`, empty store": one,
        "`seeds=30 n_jobs=2`, empty store": two,
        "`seeds=30 n_jobs=2`, full store": again,
        "`python -m experiments --help`": python(["-m", "experiments", "--help"]),
    }
    rows = [
        [title, figure(usage.seconds), mebibytes(usage.memory), mebibytes(usage.worker_memory)]
        for title, usage in usages.items()
    ]
    command = " ".join(["python -m experiments experiment=table7", *work.overrides])
    text = (
        f"`{command}` with a warm compile cache: wall time and peak memory, each measured once. "
        f"Two jobs are {one.seconds / two.seconds:.2f} times as fast as one. Ten times the seeds "
        f"take {one.seconds / few.seconds:.1f} times as long."
    )
    header = ["Call", "Time, s", "Main process, MiB", "Largest child process, MiB"]
    return section("The harness", text, header, rows)
