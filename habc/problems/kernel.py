"""A formula behind a shift and a rotation, as a C function pointer."""

from collections.abc import Callable
from functools import cache
from typing import Any, TypeAlias

import numpy as np

from habc.machine.arrays import Floats, aligned, padded
from habc.machine.calls import as_array
from habc.machine.compiler import c_function, inlined
from habc.machine.fingerprint import fingerprint
from habc.machine.lanes import WIDTH, fma, load, load_padded, splat, store_padded
from habc.problems.pointer import Pointer

Formula: TypeAlias = Callable[[Floats, Floats], float]

# `data` is a header, the offset, room for z, the constants and, for a rotated function, room for
# the rotated z and the matrix. Each part is padded to whole lanes.
_HEADER = WIDTH
_SHIFTED, _ROTATED, _PLUS, _CONSTANTS = range(4)


def pack(
    dim: int, constants: Floats, offset: Floats | None, matrix: Floats | None, plus: float
) -> Floats:
    """The `data` for `formula(z)` with z = x - offset + plus, or z = (x - offset) @ matrix."""
    header = np.zeros(_HEADER)
    header[[_SHIFTED, _ROTATED]] = offset is not None, matrix is not None
    header[[_PLUS, _CONSTANTS]] = plus, constants.size
    parts = [header, np.zeros(dim) if offset is None else offset, np.zeros(dim), constants]
    if matrix is not None:
        strips = np.pad(matrix, ((0, 0), (0, -dim % WIDTH))).reshape(dim, -1, WIDTH)
        parts += [np.zeros(dim), strips.transpose(1, 0, 2).ravel()]
    return np.concatenate([np.pad(part, (0, -part.size % WIDTH)) for part in parts])


def formula_pointer(formula: Formula, packed: Floats) -> Pointer:
    """The formula with its own copy of `pack`'s result to work in."""
    data = aligned(packed.size)
    data[:] = packed
    entry = _entry(formula)
    return Pointer(entry.address, data, entry)


@cache
def _entry(formula: Formula) -> Any:
    def entry(x: Any, dim: int, data: Any) -> float:
        return formula(*_transform(as_array(x, 0, dim), data))

    entry.__qualname__ = f"{formula.__name__}_entry"  # names the cache file and the symbol
    return c_function(entry, fingerprint(__name__, formula.__module__))


@inlined
def _transform(x: Floats, data: Any) -> tuple[Floats, Floats]:
    """Return z and the constants."""
    dim, row = x.size, padded(x.size)
    header = as_array(data, 0, _HEADER)
    offset, z = as_array(data, _HEADER, dim), as_array(data, _HEADER + row, dim)
    constants = as_array(data, _HEADER + 2 * row, int(header[_CONSTANTS]))
    if not header[_SHIFTED]:
        return x, constants
    plus = header[_PLUS]
    for i in range(0, dim, WIDTH):
        store_padded(z, i, load(x, i) - load_padded(offset, i) + plus)
    if not header[_ROTATED]:
        return z, constants
    at = _HEADER + 2 * row + padded(constants.size)
    rotated = as_array(data, at, dim)
    _rotate(z, as_array(data, at + row, dim * row), rotated)
    return rotated, constants


@inlined
def _rotate(z: Floats, matrix: Floats, out: Floats) -> None:
    """`out = z @ matrix`, for a matrix stored in strips of eight columns, each row by row."""
    dim = z.size
    for column in range(0, dim, WIDTH):
        strip = column * dim
        # Four running sums, because each multiply-add has to wait for the one before it.
        a = b = c = d = splat(0.0)
        for quarter in range(dim // 4):
            i = 4 * quarter
            a = fma(z[i], load_padded(matrix, strip + WIDTH * i), a)
            b = fma(z[i + 1], load_padded(matrix, strip + WIDTH * (i + 1)), b)
            c = fma(z[i + 2], load_padded(matrix, strip + WIDTH * (i + 2)), c)
            d = fma(z[i + 3], load_padded(matrix, strip + WIDTH * (i + 3)), d)
        for i in range(dim - dim % 4, dim):
            a = fma(z[i], load_padded(matrix, strip + WIDTH * i), a)
        store_padded(out, column, (a + b) + (c + d))
