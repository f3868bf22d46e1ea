"""Quintic B-splines with equal steps in a coordinate s that follows the sample points.

s is linear in y - a, or its logarithm beyond some corner. Knots at the samples' own quantiles would
jitter with them, and a smooth u would then have rough coefficients.
"""

import math
from dataclasses import dataclass

import numpy as np

from ..linear.arithmetic import Array

DEGREE = 5
_WORTH_A_WARP = 0.1  # by this much, it must bring the samples closer to an even spread


def _local_polynomials() -> Array:
    """Column j holds the powers' factors in the j-th spline that is not 0 on [0, 1]."""

    def factor(power: int, j: int) -> float:
        terms = (
            (-1) ** k * math.comb(DEGREE + 1, k) * (DEGREE - j - k) ** (DEGREE - power)
            for k in range(DEGREE - j + 1)
        )
        return math.comb(DEGREE, power) * sum(terms) / math.factorial(DEGREE)

    return np.array([[factor(power, j) for j in range(DEGREE + 1)] for power in range(DEGREE + 1)])


LOCAL = _local_polynomials()


@dataclass(frozen=True)
class Basis:
    """Its arguments are distances from a. `corner` is infinite if s is linear."""

    length: float
    corner: float
    intervals: int

    @property
    def size(self) -> int:
        return self.intervals + DEGREE

    def knots(self, parts: int = 1) -> Array:
        """With each interval cut into `parts`."""
        s = np.linspace(0, 1, self.intervals * parts + 1)
        if math.isinf(self.corner):
            return s * self.length
        return np.append(self.corner * np.expm1(s[:-1] * self._span), self.length)

    def coordinate(self, y: Array) -> Array:
        """From 0 to `intervals`."""
        s = y / self.length if math.isinf(self.corner) else np.log1p(y / self.corner) / self._span
        return s * self.intervals

    def interval(self, y: Array) -> Array:
        return np.clip(self.coordinate(y).astype(int), 0, self.intervals - 1)

    def local(self, y: Array) -> tuple[Array, Array]:
        """For each point, the numbers of the splines that are not 0 there, and their values."""
        first = self.interval(y)
        powers = np.vander(self.coordinate(y) - first, DEGREE + 1, increasing=True)
        return first[:, None] + np.arange(DEGREE + 1), powers @ LOCAL

    def matrix(self, y: Array) -> Array:
        values = np.zeros((len(y), self.size))
        np.put_along_axis(values, *self.local(y), axis=1)
        return values

    @property
    def _span(self) -> float:
        return math.log1p(self.length / self.corner)


def basis_for(distances: Array, intervals: int) -> Basis:
    """`distances` are those of the sorted samples from a."""
    distinct, length = np.unique(distances[distances > 0]), float(distances[-1])
    places = np.unique(np.linspace(0, len(distinct) - 1, 200).astype(int))
    even = (places + 1) / len(distinct)

    def unevenness(corner: float) -> float:
        return abs(Basis(length, corner, 1).coordinate(distinct[places]) - even).max()

    best = min(np.geomspace(length, distinct[0], 60), key=unevenness)
    is_worth_it = unevenness(best) < unevenness(math.inf) - max(
        _WORTH_A_WARP, len(distinct) ** -0.5 / 2
    )
    return Basis(length, float(best) if is_worth_it else math.inf, intervals)
