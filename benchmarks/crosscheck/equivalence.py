"""An interval for the ratio of two geometric means, and what it says about a margin."""

import math
from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np
from scipy import stats

Outcome = Literal["equivalent", "inconclusive", "different"]


class Interval(NamedTuple):
    """A ratio and its confidence limits."""

    ratio: float
    low: float
    high: float


def ratio_interval(ours: Sequence[float], peer: Sequence[float], level: float) -> Interval:
    """Welch's interval on the logarithms of two independent samples, as ours / peer."""
    samples = [np.asarray(sample, dtype=float) for sample in (ours, peer)]
    if any(s.size < 2 or not (np.isfinite(s) & (s > 0)).all() for s in samples):
        raise ValueError("each sample needs two or more values, all positive and finite")
    logs = [np.log(sample) for sample in samples]
    centre = logs[0].mean() - logs[1].mean()
    variances = [log.var(ddof=1) / log.size for log in logs]
    total, half = sum(variances), 0.0
    if total > 0:
        freedom = 1 / sum(
            (variance / total) ** 2 / (log.size - 1)
            for variance, log in zip(variances, logs, strict=True)
        )
        half = stats.t.ppf((1 + level) / 2, freedom) * math.sqrt(total)
    return Interval(math.exp(centre), math.exp(centre - half), math.exp(centre + half))


def outcome(interval: Interval, margin: float, *, censored: bool = False) -> Outcome:
    """Judge an interval against the range from 1 / margin to margin.

    `censored` says that some run missed its target and stands at its budget. That pulls the ratio
    toward 1, so it rules out "equivalent".
    """
    if interval.low > margin or interval.high < 1 / margin:
        return "different"
    if not censored and 1 / margin <= interval.low and interval.high <= margin:
        return "equivalent"
    return "inconclusive"


def power(spread: float, margin: float, runs: int, level: float) -> float:
    """About how often two equal algorithms are found equivalent, with `runs` runs of each.

    `spread` is the standard deviation of the measure's natural logarithm.
    """
    freedom = 2 * runs - 2
    room = math.log(margin) / (spread * math.sqrt(2 / runs)) - stats.t.ppf((1 + level) / 2, freedom)
    return max(0.0, 2 * float(stats.t.cdf(room, freedom)) - 1)
