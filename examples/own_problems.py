"""A real and a binary problem of one's own."""

import numba
import numpy as np
from numpy.typing import NDArray


@numba.njit
def zakharov(x: NDArray[np.float64]) -> float:
    """Zakharov's function. Compiled, it is called without going through Python."""
    weighted = 0.5 * np.sum(np.arange(1, x.size + 1) * x)
    return np.sum(x * x) + weighted**2 + weighted**4


def leading_ones(bits: NDArray[np.int64]) -> int:
    """How many bits follow the leading run of ones."""
    return int(bits.size - np.cumprod(bits).sum())
