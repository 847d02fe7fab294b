"""The shortest algorithm there is. It needs no stopping rule: the objective ends the run."""

import numpy as np

from habc import Objective


class RandomSearch:
    """Uniform samples from the box."""

    def run(self, objective: Objective, rng: np.random.Generator) -> None:
        """Sample until the budget is spent."""
        while True:
            objective(rng.uniform(objective.lower, objective.upper))
