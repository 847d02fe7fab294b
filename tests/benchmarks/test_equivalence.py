"""The interval and the outcome, on cases that can be worked by hand."""

import math

import numpy as np
import pytest
from scipy import stats

from benchmarks.crosscheck.equivalence import Interval, outcome, power, ratio_interval


def test_equal_spreads_give_students_interval():
    # In log2 the samples are 1, 2, 3 and 0, 1, 2: a difference of 1, a standard error of √(2/3),
    # and 4 degrees of freedom, whose 95th percentile is 2.1318.
    half = 2.1318 * math.sqrt(2 / 3)
    expected = (2, 2 ** (1 - half), 2 ** (1 + half))
    assert ratio_interval([2, 4, 8], [1, 2, 4], 0.90) == pytest.approx(expected, rel=1e-4)


def test_a_constant_sample_adds_no_degrees_of_freedom():
    # In log10, 0 and 2 have a standard error of 1 and one degree of freedom: quartiles at ±1.
    assert ratio_interval([1, 100], [5] * 9, 0.50) == pytest.approx((2, 0.2, 20))


def test_two_constant_samples_give_a_point():
    assert ratio_interval([3, 3], [2, 2], 0.90) == pytest.approx((1.5, 1.5, 1.5))


def test_unequal_samples_agree_with_scipy():
    ours, peer = [3, 9, 4, 20], [5, 6, 7, 5, 8, 6, 9]
    limits = stats.ttest_ind(np.log(ours), np.log(peer), equal_var=False).confidence_interval(0.9)
    assert ratio_interval(ours, peer, 0.9)[1:] == pytest.approx(np.exp(limits))


@pytest.mark.parametrize("sample", [[1], [1, 0], [1, -1], [1, math.inf], [1, math.nan]])
def test_a_sample_without_a_spread_of_logarithms_is_refused(sample):
    with pytest.raises(ValueError, match="positive and finite"):
        ratio_interval([1, 2], sample, 0.90)


@pytest.mark.parametrize(
    ("low", "high", "expected"),
    [
        (0.9, 1.1, "equivalent"),
        (0.8, 1.25, "equivalent"),  # the margin's ends belong to it
        (1.05, 1.2, "equivalent"),  # significant, but too small to matter
        (0.5, 2.0, "inconclusive"),  # not significant, which shows nothing
        (0.79, 1.0, "inconclusive"),
        (1.2, 1.4, "inconclusive"),
        (1.26, 1.4, "different"),
        (0.6, 0.79, "different"),  # doing better than the peer is a disagreement too
    ],
)
def test_outcome_at_a_margin_of_a_quarter(low, high, expected):
    assert outcome(Interval(math.sqrt(low * high), low, high), 1.25) == expected


def test_censoring_withholds_equivalence_but_not_a_difference():
    assert outcome(Interval(1, 1, 1), 1.25, censored=True) == "inconclusive"
    assert outcome(Interval(2, 2, 2), 1.25, censored=True) == "different"


def pass_rate(true_ratio, spread, margin):
    pairs = np.random.default_rng(0).lognormal(0, spread, (2000, 2, 30))
    outcomes = [outcome(ratio_interval(true_ratio * a, b, 0.90), margin) for a, b in pairs]
    return outcomes.count("equivalent") / len(outcomes)


def test_a_ratio_on_the_margin_passes_one_time_in_twenty():
    assert pass_rate(1.25, 0.2, 1.25) == pytest.approx(0.05, abs=0.015)


def test_power_is_how_often_equal_algorithms_pass():
    assert pass_rate(1, 0.3, 1.25) == pytest.approx(power(0.3, 1.25, 30, 0.90), abs=0.03)
