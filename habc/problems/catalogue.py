"""The paper's twenty functions (its appendix and Table 9)."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from habc import checks
from habc.machine.arrays import Floats
from habc.machine.stream import new_stream, uniform
from habc.problems import cec2005
from habc.problems.formulas import (
    ackley,
    blocks,
    griewank,
    quadric,
    rastrigin,
    rosenbrock,
    schwefel,
    sine,
    sphere,
)
from habc.problems.kernel import Formula, formula_pointer, pack
from habc.problems.pointer import Pointer
from habc.problems.problem import Problem


@dataclass(frozen=True)
class Definition:
    """One function, at no particular dimension."""

    title: str
    formula: Formula
    low: float = 0.0
    high: float = 1.0
    dim: int = 100  # in the paper
    centre: float = 0.0  # every coordinate of the formula's minimiser
    cec: int = 0  # its number in CEC2005
    bias: float = 0.0  # CEC2005's f(x*), which errors leave out
    bounded: bool = True
    scores: tuple[float, ...] = ()  # of each block of bits, read as a binary number

    @property
    def block(self) -> int:
        """The number of bits in a block, or 0 for a real-valued function."""
        return max(len(self.scores).bit_length() - 1, 0)

    @property
    def rotated(self) -> bool:
        """Whether it has a matrix."""
        return self.cec in cec2005.CONDITION_NUMBERS

    @property
    def movable(self) -> bool:
        """Whether `shift=True` moves it. Schwefel's function has better optima outside its box."""
        return not (self.cec or self.scores or self.formula is schwefel)


def _by_ones(*scores: float) -> tuple[float, ...]:
    return tuple(scores[pattern.bit_count()] for pattern in range(2 ** (len(scores) - 1)))


_MUHLENBEIN = {0b00000: 4.0, 0b00001: 3.0, 0b00011: 2.0, 0b00111: 1.0, 0b11111: 3.5}

# fmt: off
DEFINITIONS = {
    "f1": Definition("Sphere", sphere, -100, 100),
    "f2": Definition("Rosenbrock", rosenbrock, -30, 30, centre=1),
    "f3": Definition("Quadric", quadric, -65.536, 65.536),
    "f4": Definition("Sin", sine, -10, 10, centre=1),
    "f5": Definition("Rastrigin", rastrigin, -5.12, 5.12),
    "f6": Definition("Schwefel", schwefel, -500, 500, centre=420.968746359982),
    "f7": Definition("Ackley", ackley, -32.768, 32.768),
    "f8": Definition("Griewank", griewank, -600, 600),
    "f9": Definition("Shifted Sphere", sphere, -100, 100, cec=1, bias=-450),
    "f10": Definition("Shifted Schwefel 1.2", quadric, -100, 100, cec=2, bias=-450),
    "f11": Definition("Shifted Rosenbrock", rosenbrock, -100, 100, centre=1, cec=6, bias=390),
    "f12": Definition("Rotated Griewank", griewank, 0, 600, cec=7, bias=-180, bounded=False),
    "f13": Definition("Rotated Ackley", ackley, -32, 32, cec=8, bias=-140),
    "f14": Definition("Shifted Rastrigin", rastrigin, -5, 5, cec=9, bias=-330),
    "f15": Definition("Rotated Rastrigin", rastrigin, -5, 5, cec=10, bias=-330),
    "f16": Definition("Goldberg", blocks, dim=30, scores=_by_ones(0.9, 0.6, 0.3, 1.0)),
    "f17": Definition("Bipolar", blocks, dim=60, scores=_by_ones(1, 0, 0.4, 0.8, 0.4, 0, 1)),
    "f18": Definition("Muhlenbein", blocks, dim=120,
                      scores=tuple(_MUHLENBEIN.get(pattern, 0.0) for pattern in range(32))),
    "f19": Definition("Clerc 1", blocks, dim=120, scores=(0.9, 0.6, 0.3, 1.0, 0.2, 0.4, 0.6, 0.8)),
    "f20": Definition("Clerc 2", blocks, dim=120, scores=(0.2, 1.0, 0.3, 0.8, 0.6, 0.4, 0.6, 0.9)),
    # A control for the audits: f12 held in its starting range, which excludes its optimum.
    "f12_clipped": Definition("Clipped rotated Griewank", griewank, 0, 600, cec=7, bias=-180),
}
# fmt: on

_NAMES = {key: key for key in DEFINITIONS} | {
    definition.title.lower().replace(" ", "_"): key for key, definition in DEFINITIONS.items()
}
_NAMES["quadratic"] = "f3"  # the appendix's name for it
_SHIFT_SEED = 2014


def benchmark(name: str, dim: int | None = None, *, shift: bool = False) -> "Benchmark":
    """One of the paper's functions, as a `Problem` whose value is the error f(x) - f(x*).

    >>> f5 = benchmark("rastrigin", dim=2)
    >>> f5([0, 1]), f5.upper.tolist()
    (1.0, [5.12, 5.12])

    Args:
        name: "f1" to "f20", or a title such as "rastrigin" or "shifted_sphere".
        dim: The number of variables. The default is the paper's.
        shift: Move the optimum of f1 to f5, f7 and f8 to a fixed random point in the inner 80% of
            the box. The other functions stay as they are.
    """
    key = catalogue_key(name)
    if key is None:
        raise ValueError(f"name={name!r}: {checks.choices(name, _NAMES)}")
    definition = DEFINITIONS[key]
    least = 2 if definition.formula is rosenbrock else 1
    most = checks.MAX_MATRIX_DIM if definition.rotated else checks.MAX_DIM
    try:
        dim = checks.whole("dim", definition.dim if dim is None else dim, least, most)
    except ValueError as error:
        raise ValueError(f"{error} for {key}") from None
    if definition.block and dim % definition.block:
        raise ValueError(f"dim={dim}: must be a multiple of {definition.block}, {key}'s block")
    return Benchmark(key, dim, checks.flag("shift", shift) and definition.movable)


def catalogue_key(name: str) -> str | None:
    """Map any spelling of a function's name to "f1" to "f20", or to None."""
    return _NAMES.get(str(name).strip().lower().replace(" ", "_").replace("-", "_"))


class Benchmark(Problem):
    """A catalogue function. Its shift and matrix are built on first use."""

    def __init__(self, key: str, dim: int, shifted: bool) -> None:
        self.definition = definition = DEFINITIONS[key]
        self.shifted, self.bounded = shifted, definition.bounded
        if definition.block:
            super().__init__(self, bits=dim, name=key)
        else:
            super().__init__(self, [(definition.low, definition.high)] * dim, name=key)

    @cached_property
    def optimum(self) -> float:
        """The least value: 0, or the floor that the textbook form leaves in f6, f7 and f13."""
        if self.definition.formula not in (schwefel, ackley):
            return 0.0
        plain = pack(self.dim, np.empty(0), None, None, 0.0)
        centre = np.full(self.dim, float(self.definition.centre))
        return formula_pointer(self.definition.formula, plain)(centre)

    @property
    def minimiser(self) -> Floats:
        """A point with the least value."""
        definition = self.definition
        if definition.block:
            best = f"{np.argmax(definition.scores):0{definition.block}b}"
            return np.resize(np.array(list(best), dtype=float), self.dim)
        if definition.cec:
            return cec2005.shift(definition.cec, self.dim)
        if self.shifted:
            stream = new_stream(_SHIFT_SEED << 32 | int(self.name[1:]))
            fractions = np.array([0.1 + 0.8 * uniform(stream) for _ in range(self.dim)])
            return self.lower + fractions * (self.upper - self.lower)
        return np.full(self.dim, float(definition.centre))

    def pointer(self) -> Pointer:
        """The compiled formula, with working memory of its own."""
        return formula_pointer(self.definition.formula, self._packed)

    @cached_property
    def _packed(self) -> Floats:
        definition, dim = self.definition, self.dim
        constants = np.empty(0)
        if definition.block:
            # Whole tenths from the best block: sums are exact, and the optimum is exactly 0.
            losses = np.rint(10 * (max(definition.scores) - np.array(definition.scores)))
            constants = np.concatenate([[definition.block], losses])
        elif definition.formula is griewank:
            constants = 1.0 / (2.0 * math.pi * np.sqrt(np.arange(1.0, dim + 1)))
        offset = self.minimiser if definition.cec or self.shifted else None
        matrix = cec2005.matrix(definition.cec, dim) if definition.rotated else None
        return pack(dim, constants, offset, matrix, definition.centre)
