"""Run the cross-check and write its results. The exit status is 1 if a case is different."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_limits

from benchmarks.crosscheck import report
from benchmarks.crosscheck.comparison import Comparison, Run, exit_status, measured, missed
from benchmarks.crosscheck.protocol import CASES, CONTROLS, PILOT_SEEDS, SEEDS, Case

try:
    from benchmarks.crosscheck.runs import run_ours, run_peer
except ModuleNotFoundError as error:
    sys.exit(f"The cross-check needs {error.name}: pip install -e '.[peers]'")

_FRESH_SEEDS_FROM = 10_000  # past the protocol's and the pilot's


def main() -> int:
    """Read the command line and run."""
    options = _options()
    cases = [
        case
        for case in CASES
        if options.algorithm in (None, case.algorithm) and options.function in (None, case.function)
    ]
    with threadpool_limits(1):
        if options.pilot:
            _pilot(cases)
            return 0
        if options.fresh:
            seeds = range(_FRESH_SEEDS_FROM, _FRESH_SEEDS_FROM + options.fresh)
            return exit_status(_compare(cases, seeds))
        options.out.mkdir(parents=True, exist_ok=True)
        comparisons = _compare(CASES + CONTROLS, SEEDS)
    report.write(comparisons, options.out)
    print(f"Wrote {options.out}")
    return exit_status(comparisons)


def _options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.crosscheck", description=__doc__)
    parser.add_argument("--out", type=Path, default=Path("results/crosscheck"), help="the folder")
    aside = parser.add_mutually_exclusive_group()
    aside.add_argument("--pilot", action="store_true", help="only print the peers' spreads")
    aside.add_argument("--fresh", type=int, metavar="N", help="only print ratios, on N other seeds")
    for name in ("algorithm", "function"):
        choices = list(dict.fromkeys(getattr(case, name) for case in CASES))
        parser.add_argument(f"--{name}", choices=choices, help="narrows --pilot or --fresh")
    options = parser.parse_args()
    if options.fresh is not None and options.fresh < 2:
        parser.error("--fresh needs at least 2 seeds")
    if (options.algorithm or options.function) and not (options.pilot or options.fresh):
        parser.error("--algorithm and --function need --pilot or --fresh")
    if options.function == "ellipsoid" and options.algorithm not in (None, "CMA-ES"):
        parser.error("only CMA-ES is compared on the ellipsoid")
    return options


def _compare(cases: Sequence[Case], seeds: range) -> list[Comparison]:
    comparisons = []
    peer_runs: dict[tuple[str, str, str], list[Run]] = {}  # most controls share a case's
    for case in cases:
        key = case.algorithm, case.function, repr(case.peer)
        if key not in peer_runs:
            peer_runs[key] = [run_peer(case, seed) for seed in seeds]
        comparison = Comparison(case, [run_ours(case, seed) for seed in seeds], peer_runs[key])
        print(report.line(comparison), flush=True)
        comparisons.append(comparison)
    return comparisons


def _pilot(cases: Sequence[Case]) -> None:
    for case in cases:
        runs = [run_peer(case, seed) for seed in PILOT_SEEDS]
        spread = np.log(measured(case, runs)).std(ddof=1)
        name = f"{case.algorithm:7}{case.function:11}{case.measure:22}"
        print(f"{name}spread {spread:.3f}, {missed(case, runs)} missed", flush=True)


if __name__ == "__main__":
    sys.exit(main())
