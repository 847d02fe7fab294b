"""The cells of a table: means, deviations, ranks, and verdicts against the printed means."""

import math
import statistics
from collections.abc import Sequence
from typing import Any

import pandas as pd

from experiments.analysis.runs import CELL, SOLVED
from experiments.paper.consistency import flags_by_cell
from experiments.paper.printed import printed_cells

VERDICTS = ("match", "near", "better", "worse")


def mean(values: Sequence[float]) -> float:
    """The exactly rounded mean, so that equal samples tie whatever their order."""
    return statistics.mean(values) if all(map(math.isfinite, values)) else sum(values)


def deviation(values: Sequence[float]) -> float:
    """The sample standard deviation. Exact arithmetic keeps it from underflowing near 1e-300."""
    defined = len(values) > 1 and all(map(math.isfinite, values))
    return statistics.stdev(values) if defined else math.nan


def log_ratio(ours: float, printed: float) -> float:
    """How many powers of ten our mean lies above the printed one. Under 1e-8 counts as 1e-8."""
    return math.log10(max(ours, SOLVED) / max(printed, SOLVED))


def verdict(ours: float, printed: float) -> str:
    """Match within a factor of 2, near within 10, otherwise better or worse.

    Two solved means always match: both count as 1e-8, or both lie on f6's floor.

    >>> verdict(0.0, 1e-9), verdict(9.0, 1.0), verdict(1e-3, 1.0), verdict(1e-6, 0.0)
    ('match', 'near', 'better', 'worse')
    """
    low, high = sorted([max(ours, SOLVED), max(printed, SOLVED)])
    if high <= 10 * low:
        return "match" if high <= 2 * low else "near"
    return "better" if ours < printed else "worse"


def summarise(runs: pd.DataFrame, paper: Sequence[int] = ()) -> pd.DataFrame:
    """A row for each problem and algorithm of one condition, beside the tables `paper`."""
    cells = pd.DataFrame(
        {"problem": problem, "algorithm": algorithm, **_summary(group)}
        for (problem, algorithm), group in runs.groupby(CELL, sort=False)
    )
    cells.insert(5, "rank", cells.groupby("problem")["mean"].rank(method="min").astype("Int64"))

    printed = printed_cells()
    printed = printed[printed["table"].isin(paper)].drop_duplicates(CELL)
    # The clipped control is compared with the printed row that it is meant to explain.
    printed = pd.concat(
        [printed, printed[printed["problem"] == "f12"].assign(problem="f12_clipped")]
    )
    beside = cells[CELL].merge(printed, how="left", on=CELL)
    for place, name in enumerate(["mean", "std", "rank"], start=6):
        cells.insert(place, f"paper_{name}", beside[name])
    pairs = zip(cells["mean"], cells["paper_mean"], strict=True)
    cells.insert(9, "verdict", ["" if math.isnan(p) else verdict(ours, p) for ours, p in pairs])
    cells["paper_evaluations"] = beside["evaluations"]
    flags, keys = flags_by_cell(), beside[["table", *CELL]].itertuples(index=False, name=None)
    cells["paper_flags"] = [" ".join(flags.get(key, ())) for key in keys]
    return cells


def count_verdicts(cells: pd.DataFrame) -> dict[str, int]:
    """How many cells have each verdict."""
    return {name: int((cells["verdict"] == name).sum()) for name in VERDICTS}


def _summary(runs: pd.DataFrame) -> dict[str, Any]:
    errors = runs["error"].tolist()
    at_optimum = runs["best_at"][runs["error"] <= runs["floor"]]
    return {
        "mean": mean(errors),
        "std": deviation(errors),
        "median": statistics.median(errors),
        "runs": len(errors),
        "floor": runs["floor"].iloc[0],
        "solved": int(runs["solved_at"].notna().sum()),
        "at_optimum": len(at_optimum),
        "to_optimum": at_optimum.mean(),
        "evaluations": runs["evaluations"].mean(),
    }
