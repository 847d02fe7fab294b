"""What a transcription is given: a function on lists, its box, a budget and random numbers."""

import contextlib
import math
from collections import Counter

import numpy as np

from tests.library.transcriptions.splitmix import SplitMix


class SpentError(Exception):
    pass


class Task:
    def __init__(self, function, bounds, *, binary=False, budget, seed):
        self.function, self.bounds, self.binary, self.budget = function, bounds, binary, budget
        self.dim = len(bounds)
        self.random = SplitMix(np.random.default_rng(seed).integers(2**64, dtype=np.uint64))
        self.points = []
        self.events = Counter()  # lets a test confirm that a rare branch was taken

    def run(self, transcription, **settings):
        with contextlib.suppress(SpentError):
            transcription(self, **settings)
        return self

    def f(self, x):
        if len(self.points) == self.budget:
            raise SpentError
        self.points.append(list(x))
        value = self.function(list(x))
        return math.inf if math.isnan(value) else value

    def width(self, j):
        return self.bounds[j][1] - self.bounds[j][0]

    def clipped(self, j, value):
        low, high = self.bounds[j]
        return min(max(value, low), high)

    def random_coordinate(self, j):
        """Eq. (1)."""
        u = self.random.uniform()
        return int(u < 0.5) if self.binary else self.bounds[j][0] + u * self.width(j)

    def random_points(self, count):
        return [[self.random_coordinate(j) for j in range(self.dim)] for _ in range(count)]


def split_evenly(items, parts):
    cuts = [len(items) * part // parts for part in range(parts + 1)]
    return [items[cuts[part] : cuts[part + 1]] for part in range(parts)]


def placed(context, x, group):
    """A copy of the context with the group's variables taken from x."""
    return [x[j] if j in group else context[j] for j in range(len(context))]
