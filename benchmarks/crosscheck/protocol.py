"""What is compared, by what measure and within what margin, fixed before any comparison was run.

Measure. Evaluations to a target where the peer reliably reaches one: a small change of speed moves
a final error by decades, but that count only in proportion. Where runs stall or crawl, the error at
a fixed budget. Either way the statistic is the ratio of geometric means, ours / peer.

Level. A 90% interval inside the margin is two one-sided tests at 5% each. Claiming equivalence in
every case needs no correction for their number, as each one has to pass.

Margin. The tightest of `MARGINS` at which two equal algorithms would pass with `POWER`, given the
spread of the peer alone on `PILOT_SEEDS` (`python -m benchmarks.crosscheck --pilot`).

A case that does not pass gets a control that explains it, never a new margin, seed or function.
"""

from dataclasses import dataclass, field, replace
from typing import Any

DIM = 30
SEEDS = range(30)
PILOT_SEEDS = range(1000, 1030)
LEVEL = 0.90
MARGINS = (1.1, 1.25, 1.5)
POWER = 0.95

PEERS = {"ABC": "pygmo bee_colony", "PSO": "pygmo pso", "CMA-ES": "pycma"}


@dataclass(frozen=True)
class Case:
    """One algorithm beside its peer on one function.

    Attributes:
        algorithm: A key of `PEERS`.
        function: A catalogue name, or "ellipsoid".
        budget: The most evaluations a run may make.
        target: Measure the evaluations to this error; with None, the error at the budget.
        spread: The standard deviation of the measure's natural logarithm in the pilot.
        margin: Equivalent means a ratio from 1 / margin to margin.
        control: What was mismatched on purpose. A control does not decide the exit status.
        ours, peer: The settings that make that mismatch.
    """

    algorithm: str
    function: str
    budget: int
    target: float | None
    spread: float
    margin: float
    control: str = ""
    ours: dict[str, Any] = field(default_factory=dict)
    peer: dict[str, Any] = field(default_factory=dict)

    @property
    def measure(self) -> str:
        """The measure in words."""
        if self.target is None:
            return f"error at {self.budget:,}"
        return f"evaluations to {self.target:.0e}".replace("e+0", "e").replace("e-0", "e-")


CASES = (
    Case("ABC", "sphere", 100_000, 1e-4, spread=0.092, margin=1.1),
    Case("ABC", "rosenbrock", 100_000, 1e4, spread=0.182, margin=1.25),
    Case("ABC", "quadric", 40_000, None, spread=0.226, margin=1.25),
    Case("ABC", "rastrigin", 100_000, 1e1, spread=0.154, margin=1.25),
    Case("ABC", "schwefel", 20_000, None, spread=0.210, margin=1.25),
    Case("ABC", "ackley", 100_000, 1e-2, spread=0.067, margin=1.1),
    Case("PSO", "sphere", 100_000, 1e-8, spread=0.054, margin=1.1),
    Case("PSO", "rosenbrock", 100_000, 1e4, spread=0.138, margin=1.25),
    Case("PSO", "quadric", 5_000, None, spread=0.292, margin=1.5),
    Case("PSO", "rastrigin", 20_000, None, spread=0.371, margin=1.5),
    Case("PSO", "schwefel", 20_000, None, spread=0.217, margin=1.25),
    Case("PSO", "ackley", 5_000, None, spread=0.139, margin=1.25),
    Case("CMA-ES", "sphere", 100_000, 1e-8, spread=0.022, margin=1.1),
    Case("CMA-ES", "rosenbrock", 100_000, 1e3, spread=0.168, margin=1.25),
    Case("CMA-ES", "quadric", 100_000, 1e-8, spread=0.056, margin=1.1),
    Case("CMA-ES", "rastrigin", 20_000, None, spread=0.236, margin=1.5),
    Case("CMA-ES", "schwefel", 20_000, None, spread=0.348, margin=1.5),
    Case("CMA-ES", "ackley", 100_000, 1e-4, spread=0.037, margin=1.1),
    Case("CMA-ES", "ellipsoid", 200_000, 1e-8, spread=0.026, margin=1.1),
)


def _control(algorithm: str, function: str, control: str, **mismatch: Any) -> Case:
    (case,) = (c for c in CASES if (c.algorithm, c.function) == (algorithm, function))
    return replace(case, control=control, **mismatch)


CONTROLS = (
    # Would the check notice a wrong setting?
    _control("ABC", "ackley", "ours with 32 sources, not 25", ours={"population": 64}),
    _control("PSO", "sphere", "ours with χ = 0.76, not 0.729", ours={"chi": 0.76}),
    _control("CMA-ES", "sphere", "ours with μ = 25, not 12", ours={"parents": 25}),
    # How much does it matter that pycma is given the tutorial's step-size constants?
    _control("CMA-ES", "sphere", "pycma with its own cσ and dσ", peer={"tutorial": False}),
)
