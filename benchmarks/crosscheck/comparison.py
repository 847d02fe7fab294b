"""The runs of a case, and the verdict on them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from benchmarks.crosscheck.equivalence import Interval, Outcome, outcome, ratio_interval
from benchmarks.crosscheck.protocol import LEVEL, Case


class Run(NamedTuple):
    """Where a run ended: at its target, or at its budget."""

    seed: int
    evaluations: int
    error: float


def measured(case: Case, runs: Iterable[Run]) -> list[float]:
    """Each run's value of the case's measure."""
    return [run.error if case.target is None else run.evaluations for run in runs]


def missed(case: Case, runs: Iterable[Run]) -> int:
    """How many runs ended short of the case's target."""
    return sum(case.target is not None and run.error > case.target for run in runs)


@dataclass(frozen=True)
class Comparison:
    """Our runs and the peer's on one case."""

    case: Case
    ours: Sequence[Run]
    peer: Sequence[Run]

    @property
    def interval(self) -> Interval:
        """The ratio of the measure, ours / peer."""
        return ratio_interval(measured(self.case, self.ours), measured(self.case, self.peer), LEVEL)

    @property
    def outcome(self) -> Outcome:
        """The verdict."""
        censored = missed(self.case, [*self.ours, *self.peer]) > 0
        return outcome(self.interval, self.case.margin, censored=censored)


def exit_status(comparisons: Iterable[Comparison]) -> int:
    """1 if any case but a control is different, else 0."""
    return int(any(c.outcome == "different" and not c.case.control for c in comparisons))
