"""The centre-bias score of Kudela (arXiv:2301.01984), with a bootstrap interval."""

from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

from experiments.analysis.runs import SOLVED

THRESHOLD = 10
RESAMPLES = 2_000


def centre_bias(runs: pd.DataFrame) -> pd.DataFrame:
    """For each algorithm: the geometric mean over problems of shifted / centred mean error.

    Means are floored at 1e-8. The 95% interval resamples the seeds of each cell: it says how well
    the score is known for these problems and this shift, not for others. One stuck run can raise a
    mean by many powers of ten, so the same score is also given for medians.
    """
    rows = []
    for algorithm, group in runs.groupby("algorithm", sort=False):
        samples = [cell["error"].to_numpy() for _, cell in group.groupby(["problem", "shift"])]
        score, low, high = float(_score(*samples)), np.nan, np.nan
        if min(map(len, samples)) > 1:
            low, high = stats.bootstrap(
                samples, _score, n_resamples=RESAMPLES, batch=250, method="percentile", rng=0
            ).confidence_interval
        by_medians = float(_score(*(np.median(sample, keepdims=True) for sample in samples)))
        rows.append((algorithm, score, low, high, score > THRESHOLD, by_medians))
    return pd.DataFrame(
        rows, columns=["algorithm", "score", "low", "high", "flagged", "by_medians"]
    )


def _score(*samples: Any, axis: int = -1) -> Any:
    """The samples alternate: centred, shifted, for one problem after another."""
    logs = np.log([np.maximum(sample.mean(axis=axis), SOLVED) for sample in samples])
    return np.exp(np.mean(logs[1::2] - logs[::2], axis=0))
