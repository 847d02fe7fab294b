"""The library's own elementary functions and random numbers."""

import itertools
import math
from collections import Counter
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from scipy import stats

from habc.machine import elementary, stream
from tests.library.transcriptions.splitmix import SplitMix

EPSILON = 2.0**-52
PI = Fraction("3.141592653589793238462643383279502884197")
# The output of Vigna's reference splitmix64.c for the seed 1234567.
PUBLISHED = [
    6457827717110365317,
    3203168211198807973,
    9817491932198370423,
    4593380528125082431,
    16408922859458223821,
]


def true_sin_pi(x):
    angle = ((Fraction(x) + 1) % 2 - 1) * PI
    angle = Decimal(angle.numerator) / angle.denominator
    return sum((-1) ** k * angle ** (2 * k + 1) / math.factorial(2 * k + 1) for k in range(20))


def spread(*reaches):
    rng = np.random.default_rng(0)
    return [x for reach in reaches for x in rng.uniform(-reach, reach, 200).tolist()]


def test_sines_and_cosines_are_accurate_however_many_turns_out():
    for x in spread(1e-9, 1, 10, 1e4, 1e12):
        sine = true_sin_pi(x)
        assert elementary.sin_pi(x) == pytest.approx(float(sine), rel=3 * EPSILON, abs=0)
        assert elementary.sin_pi_squared(x) == pytest.approx(float(sine**2), rel=6 * EPSILON, abs=0)
        cosine = true_sin_pi(2 * Fraction(x) + Fraction(1, 2))
        assert elementary.cos_2pi(x) == pytest.approx(float(cosine), rel=0, abs=6 * EPSILON)


@pytest.mark.parametrize("x", [0.0, 1.0, -1.0, 2.0, 37.0, 1e20])
def test_whole_turns_are_exact(x):
    assert (elementary.sin_pi(x), elementary.cos_2pi(x)) == (0, 1)


def test_exp():
    for x in [-700.0, 700.0, *spread(1e-9, 1, 20, 700)]:
        assert elementary.exp(x) == pytest.approx(float(Decimal(x).exp()), rel=2 * EPSILON, abs=0)
    assert (elementary.exp(0.0), elementary.exp(1.0)) == (1, math.e)


def test_exp_levels_off_instead_of_overflowing():
    assert elementary.exp(math.inf) == elementary.exp(700.0)
    assert elementary.exp(-1e9) == elementary.exp(-700.0)


def test_log():
    edges = [1.0, 1 - 2**-53, 2**-53, math.sqrt(0.5), math.sqrt(2), 2.3e-308, 1.7e308]
    for x in edges + [math.exp(power) for power in spread(1e-9, 1, 20, 700)]:
        assert elementary.log(x) == pytest.approx(float(Decimal(x).ln()), rel=3 * EPSILON, abs=0)


def test_both_splitmix64s_give_the_published_numbers():
    compiled, plain = stream.new_stream(1234567), SplitMix(1234567)
    assert [stream.next_bits(compiled) for _ in PUBLISHED] == PUBLISHED
    assert [plain.bits() for _ in PUBLISHED] == PUBLISHED


def normals(count):
    numbers = np.full(count, np.nan)
    stream.fill_normal(stream.new_stream(5), numbers)
    return numbers


@pytest.mark.parametrize("count", [1, 2, 7, 64, 101])
def test_fill_normal_is_the_box_muller_transform(count):
    assert normals(count) == pytest.approx(SplitMix(5).normals(count), rel=0, abs=1e-14)


def test_fill_normal_is_normal_with_independent_halves():
    numbers = normals(200_000)
    assert stats.kstest(numbers, "norm").pvalue > 0.001
    assert np.mean(np.abs(numbers) > 3) == pytest.approx(0.0027, rel=0.2)
    first, second = numbers.reshape(2, -1)
    assert abs(np.corrcoef(first, second)[0, 1]) < 0.015
    assert abs(np.corrcoef(first**2, second**2)[0, 1]) < 0.015


def test_every_order_is_equally_likely_after_a_shuffle():
    source, orders = stream.new_stream(0), Counter()
    for _ in range(4800):
        items = np.arange(4)
        stream.shuffle(source, items)
        orders[tuple(items.tolist())] += 1
    assert set(orders) == set(itertools.permutations(range(4)))
    assert stats.chisquare(list(orders.values())).pvalue > 0.001
