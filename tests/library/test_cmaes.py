"""What CMA-ES does over many generations. The first few are in `test_transcriptions`."""

import math

import numba
import numpy as np
import pytest

from baselines import CMAES
from habc import benchmark, minimize


def test_it_learns_a_rotated_ellipsoid():
    rotation = np.linalg.qr(np.random.default_rng(0).normal(size=(8, 8)))[0]
    scaled = np.geomspace(1, 1000, 8)[:, None] * rotation

    def ellipsoid(x):
        return np.sum((scaled @ (x - 1)) ** 2)

    options = {"method": CMAES(), "budget": 15_000, "seed": 0, "target": 1e-10}
    assert minimize(ellipsoid, [(-5, 5)] * 8, **options).success


def test_it_converges_where_the_factor_is_renewed_only_now_and_then():
    method = CMAES(population=8)
    result = minimize(benchmark("f9", dim=60), method=method, budget=20_000, seed=0, target=1e-8)
    assert result.success


@pytest.mark.parametrize("seed", range(8))
def test_a_start_in_a_corner_neither_diverges_nor_stalls_in_a_mirror_image(seed):
    result = minimize(benchmark("f1", 20), method=CMAES(), x0=[100] * 20, seed=seed, budget=40_000)
    assert result.fun < 1e-40


def test_it_reaches_values_near_underflow():
    assert minimize(benchmark("f1", dim=3), method=CMAES(), budget=50_000, seed=0).fun < 1e-300


@numba.njit
def after_convergence(x):
    """The number of variables picks the landscape, so that this compiles once."""
    for value in x:
        if not -5 <= value <= 5:
            raise ValueError("a coordinate is NaN or outside the box")
    if x.size == 1:
        return 1 + (x[0] - 1) ** 2
    if x.size == 2:
        return x[0] + x[1]  # the optimum is a corner
    if x.size == 3:
        return abs(x[0] - x[1])  # a whole plane of optima
    return 0.0 if x.size == 4 else math.nan


@pytest.mark.parametrize("method", [CMAES(), CMAES(population=2), CMAES(population=9, parents=9)])
@pytest.mark.parametrize("dim", [1, 2, 3, 4, 5])
def test_it_stays_in_the_box_long_after_it_has_nothing_to_learn(dim, method):
    budget = 10_000 * method.population
    result = minimize(after_convergence, [(-5, 5)] * dim, method=method, budget=budget, seed=0)
    assert result.nfev == budget
