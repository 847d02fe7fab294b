"""The peers on Rastrigin's function. Each run returns the number of evaluations it made."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import pygmo
from modcma import c_maes

from habc import benchmark

_POPULATION = 50


def _bee_colony(dim: int, budget: int, seed: int) -> int:
    sources = _POPULATION // 2
    colony = pygmo.bee_colony(gen=budget // _POPULATION, limit=sources * dim, seed=seed)
    return _evolve(colony, sources, dim, seed)


def _sga(dim: int, budget: int, seed: int) -> int:
    rates = {"cr": 0.8, "m": 0.01, "param_m": 0.1}
    operators = {"crossover": "single", "mutation": "gaussian", "selection": "tournament"}
    genetic = pygmo.sga(gen=budget // _POPULATION, seed=seed, **rates, **operators)
    return _evolve(genetic, _POPULATION, dim, seed)


def _pso(dim: int, budget: int, seed: int) -> int:
    swarm = pygmo.pso(gen=budget // _POPULATION, omega=0.729, variant=5, neighb_type=1, seed=seed)
    return _evolve(swarm, _POPULATION, dim, seed)


def _evolve(algorithm: Any, size: int, dim: int, seed: int) -> int:
    population = pygmo.population(pygmo.rastrigin(dim), size, seed=seed + 1)
    return int(pygmo.algorithm(algorithm).evolve(population).problem.get_fevals())


def _modcma(mode: str, dim: int, budget: int, seed: int) -> int:
    problem = benchmark("rastrigin", dim)
    lower, upper = problem.lower, problem.upper
    modules = c_maes.parameters.Modules()
    modules.matrix_adaptation = getattr(c_maes.options.MatrixAdaptationType, mode)
    modules.bound_correction = c_maes.options.CorrectionMethod.MIRROR
    c_maes.utils.set_seed(seed + 1)
    settings = c_maes.parameters.Settings(
        dim,
        modules,
        budget=budget,
        sigma0=0.3 * (upper[0] - lower[0]),
        lambda0=_POPULATION,
        mu0=_POPULATION // 4,
        x0=np.random.default_rng(seed).uniform(lower, upper),
        lb=lower,
        ub=upper,
    )
    strategy = c_maes.ModularCMAES(c_maes.Parameters(settings))
    # modcma takes a Python callable. Ours is quicker to call than ioh's or pygmo's Rastrigin.
    strategy.run(problem.pointer())
    return int(strategy.p.stats.evaluations)


# Each peer, and which of our algorithms it is the yardstick for.
PEERS: dict[str, tuple[Callable[[int, int, int], int], tuple[str, ...]]] = {
    "pygmo bee_colony": (_bee_colony, ("ABC", "HABC", "CABC")),
    "pygmo sga": (_sga, ("GA",)),
    "pygmo pso": (_pso, ("PSO", "CPSO")),
    "modcma, COVARIANCE": (partial(_modcma, "COVARIANCE"), ("CMA-ES",)),
    "modcma, CHOLESKY": (partial(_modcma, "CHOLESKY"), ("CMA-ES",)),
}
