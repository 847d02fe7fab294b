"""pygmo's ABC and PSO and pycma's CMA-ES, set up as ours are by default.

The constants are written out, not read from our classes, so that a wrong default of ours shows.
"""

import math
from collections.abc import Callable
from typing import Any, Self

import cma
import numpy as np
import pygmo

from habc import Problem
from habc.machine.arrays import Floats

# pygmo's colony keeps a source's old value after a scout has replaced it, so neither side scouts.
NO_SCOUTS = 10**9


class Finished(Exception):
    """The run has reached its target or spent its budget."""


class Tally:
    """Counts a peer's evaluations and ends its run. It is also a problem in pygmo's sense."""

    def __init__(self, problem: Problem, budget: int, stop_at: float | None) -> None:
        self.problem, self.budget = problem, budget
        self.evaluations, self.best = 0, math.inf
        self._stop_at = -math.inf if stop_at is None else stop_at
        self._function = problem.pointer()

    def __deepcopy__(self, _: Any) -> Self:
        return self  # pygmo copies its problem, and every copy must count here

    def get_bounds(self) -> tuple[Floats, Floats]:
        """The box."""
        return self.problem.lower, self.problem.upper

    def fitness(self, x: Floats) -> tuple[float]:
        """Evaluate one point."""
        value = self._function(x)
        self.evaluations += 1
        self.best = min(self.best, value)
        if value <= self._stop_at or self.evaluations >= self.budget:
            raise Finished
        return (value,)


def bee_colony(tally: Tally, rng: np.random.Generator) -> None:
    """25 sources, each with an employed bee, and 25 onlookers."""
    _evolve(pygmo.bee_colony(gen=tally.budget, limit=NO_SCOUTS, seed=_seed(rng)), 25, tally, rng)


def pso(tally: Tally, rng: np.random.Generator) -> None:
    """50 particles with constriction (variant 5) and a global best (neighbourhood 1)."""
    constants = {"omega": 0.729, "eta1": 2.05, "eta2": 2.05, "max_vel": 0.5}
    swarm = pygmo.pso(gen=tally.budget, variant=5, neighb_type=1, seed=_seed(rng), **constants)
    _evolve(swarm, 50, tally, rng)


def cmaes(tally: Tally, rng: np.random.Generator, *, tutorial: bool = True) -> None:
    """λ = 50, μ = 12 and positive weights, on the function mirrored at the faces of its box."""
    lower, upper = tally.get_bounds()
    span = upper - lower
    options = {
        "popsize": 50,
        "CMA_mu": 12,
        "CMA_active": False,
        "randn": lambda *shape: rng.standard_normal(shape),
        "seed": np.nan,  # leaves numpy's global generator alone
        "verbose": -10,
    }
    strategy = cma.CMAEvolutionStrategy(rng.uniform(lower, upper), 0.3 * span[0], options)
    if tutorial:  # pycma's own step-size constants are not those of the tutorial's Table 1
        n, mu_eff, step = span.size, strategy.sp.weights.mueff, strategy.adapt_sigma
        step.cs = (mu_eff + 2) / (n + mu_eff + 5)
        step.damps = 1 + step.cs + 2 * max(0, math.sqrt((mu_eff - 1) / (n + 1)) - 1)
    while True:  # pycma's stopping rules are never consulted
        samples = strategy.ask()
        points = np.array(samples)
        inside = (lower <= points) & (points <= upper)
        points = np.where(inside, points, upper - abs((points - lower) % (2 * span) - span))
        strategy.tell(samples, [tally.fitness(x)[0] for x in points])
        # pycma limits its spread only when it is given the box. Ours limits the mean variance.
        strategy.sigma *= min(1, span[0] / 3 / math.sqrt(np.mean(strategy.stds**2)))


def _evolve(algorithm: Any, size: int, tally: Tally, rng: np.random.Generator) -> None:
    pygmo.algorithm(algorithm).evolve(pygmo.population(tally, size, seed=_seed(rng)))


def _seed(rng: np.random.Generator) -> int:
    return int(rng.integers(2**32))


SEARCHES: dict[str, Callable[..., None]] = {"ABC": bee_colony, "PSO": pso, "CMA-ES": cmaes}
