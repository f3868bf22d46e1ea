"""The size that u has at least, from f and the kernel alone.

Take the kernel as 0 above the diagonal. Then for any two points,

    |f(x) - f(x')| <= max |u| * integral of |k(x, y) - k(x', y)| dy,

so no solution of the equation is smaller than their quotient. Distant points see a u that keeps
its sign, and near ones a u that oscillates. Nothing here is solved for, so nothing can blow up.
"""

import numpy as np

from ...linear.arithmetic import DOUBLE, Array
from ..scheme import Scheme

_GAP_RATIO = 4  # a few gaps are enough, as the quotient changes slowly with the gap


def column_sizes(u: Array) -> Array:
    """The largest |u| in each column, or 1 where there is nothing to divide by."""
    largest = abs(u).max(axis=0)
    largest[largest == 0] = 1
    return largest


def least_size(scheme: Scheme, f: Array, noise: Array) -> Array:
    """For each column of f, given a bound on its noise."""
    if scheme.noise_power != 1:
        return _from_rows(scheme, f, noise)
    grid = scheme.grid
    sizes, gap = np.zeros(f.shape[1]), grid.n
    while gap:
        rises = abs(f[gap:] - f[:-gap])
        steepest = rises.argmax(axis=0)
        for first in np.unique(steepest):
            later = scheme.kernel.row(grid, first + gap)
            earlier = scheme.kernel.row(grid, first)
            before, beyond = abs(later[: first + 1] - earlier), abs(later[first:])
            if weight := grid.h * (_trapezoid(before) + _trapezoid(beyond)):
                quotients = DOUBLE.array(rises[first] / weight) - 2 * noise / DOUBLE.number(weight)
                sizes = np.fmax(sizes, quotients)
        gap //= _GAP_RATIO
    return sizes


def _from_rows(scheme: Scheme, f: Array, noise: Array) -> Array:
    """For Abel's kernel and the second kind, from |f(x)| <= max |u| times what multiplies it."""
    grid, power, sizes = scheme.grid, scheme.weights.power, np.zeros(f.shape[1])
    for j in {1, grid.n // 8, grid.n, *abs(f).argmax(axis=0).tolist()}:
        height = DOUBLE.number(abs(scheme.kernel.row(grid, j)).max())
        weight = height * (j * grid.in_doubles().h) ** power / power + (scheme.kind.number - 1)
        if weight:
            sizes = np.fmax(sizes, (DOUBLE.array(abs(f[j])) - noise) / weight)
    return sizes


def _trapezoid(values: Array) -> float:
    return values.sum() - (values[0] + values[-1]) / 2
