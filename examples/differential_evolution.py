"""Another library's optimiser, wrapped."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import Bounds, differential_evolution

from habc import Objective


@dataclass
class DifferentialEvolution:
    """scipy's differential evolution, with its own stopping rules turned off."""

    population: int = 50
    recombination: float = 0.7

    def run(self, objective: Objective, rng: np.random.Generator) -> None:
        """Evolve until the budget is spent."""
        differential_evolution(
            objective,
            Bounds(objective.lower, objective.upper),
            init=rng.uniform(objective.lower, objective.upper, (self.population, objective.dim)),
            recombination=self.recombination,
            maxiter=objective.budget,
            tol=0,
            atol=-1,
            polish=False,
            x0=objective.x0,
            rng=rng,
        )
