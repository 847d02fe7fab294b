"""Run the cross-check and write its results. The exit status is 1 if a case is different."""

import argparse
import sys
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_limits

from benchmarks.crosscheck import report
from benchmarks.crosscheck.comparison import Comparison, Run, exit_status, measured, missed
from benchmarks.crosscheck.protocol import CASES, CONTROLS, PILOT_SEEDS, SEEDS

try:
    from benchmarks.crosscheck.runs import run_ours, run_peer
except ModuleNotFoundError as error:
    sys.exit(f"The cross-check needs {error.name}: pip install -e '.[peers]'")


def main() -> int:
    """Read the command line and run."""
    parser = argparse.ArgumentParser(prog="python -m benchmarks.crosscheck", description=__doc__)
    parser.add_argument("--out", type=Path, default=Path("results/crosscheck"), help="the folder")
    parser.add_argument("--pilot", action="store_true", help="only print the peers' spreads")
    options = parser.parse_args()
    with threadpool_limits(1):
        if options.pilot:
            _pilot()
            return 0
        options.out.mkdir(parents=True, exist_ok=True)
        comparisons = _compare()
    report.write(comparisons, options.out)
    print(f"Wrote {options.out}")
    return exit_status(comparisons)


def _compare() -> list[Comparison]:
    comparisons = []
    peer_runs: dict[tuple[str, str, str], list[Run]] = {}  # most controls share a case's
    for case in CASES + CONTROLS:
        key = case.algorithm, case.function, repr(case.peer)
        if key not in peer_runs:
            peer_runs[key] = [run_peer(case, seed) for seed in SEEDS]
        comparison = Comparison(case, [run_ours(case, seed) for seed in SEEDS], peer_runs[key])
        print(report.line(comparison), flush=True)
        comparisons.append(comparison)
    return comparisons


def _pilot() -> None:
    for case in CASES:
        runs = [run_peer(case, seed) for seed in PILOT_SEEDS]
        spread = np.log(measured(case, runs)).std(ddof=1)
        name = f"{case.algorithm:7}{case.function:11}{case.measure:22}"
        print(f"{name}spread {spread:.3f}, {missed(case, runs)} missed", flush=True)


if __name__ == "__main__":
    sys.exit(main())
