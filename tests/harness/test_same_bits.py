import pytest

from baselines import ABC, CABC, CMAES, CPSO, GA, PSO
from experiments.output.csvfile import read_csv
from habc import HABC, benchmark, minimize
from tests.harness.processes import run

METHODS = {
    "HABC": HABC,
    "ABC": ABC,
    "CABC": CABC,
    "PSO": PSO,
    "CPSO": CPSO,
    "GA": GA,
    "CMA-ES": CMAES,
}


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_seed_gives_the_same_bits_alone_and_in_a_batch(tmp_path, jobs):
    run(
        tmp_path,
        f"problems=[f2,f15,f19] partial=true dim=21 seeds=3 budget=2000 n_jobs={jobs} out=o",
    )
    runs = read_csv(tmp_path / "o/runs.csv")
    assert len(runs) == 3 * (2 * 7 + 4)
    for row in runs.itertuples():
        method, problem = METHODS[row.algorithm](), benchmark(row.problem, 21)
        alone = minimize(problem, method=method, budget=2000, seed=row.seed)
        assert (alone.fun, alone.nfev) == (row.error, row.evaluations)
