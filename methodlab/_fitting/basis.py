"""Quintic B-splines with equal steps in a coordinate s that follows the sample points.

s is linear in y - a, or its logarithm beyond some corner, or it is dense around an event. Knots at
the samples' own quantiles would jitter with them, and a smooth u would then have rough
coefficients.
"""

import math
from dataclasses import dataclass

import numpy as np

from .._volterra.linear.arithmetics import Array

DEGREE = 5
_EVENT_SHARES = (0.15, 0.3, 0.5, 0.7)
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


@dataclass(frozen=True)
class EventBasis(Basis):
    """Its knots are dense within `corner` of `centre`, and spread out on both sides."""

    centre: float

    def knots(self, parts: int = 1) -> Array:
        s = np.linspace(*self._ends, self.intervals * parts + 1)[1:-1]
        return np.concatenate([[0], self.centre + self.corner * np.sinh(s), [self.length]])

    def coordinate(self, y: Array) -> Array:
        low, high = self._ends
        return (np.arcsinh((y - self.centre) / self.corner) - low) / (high - low) * self.intervals

    @property
    def _ends(self) -> tuple[float, float]:
        before, after = self.centre / self.corner, (self.length - self.centre) / self.corner
        return -math.asinh(before), math.asinh(after)


def bases_for(distances: Array, intervals: int) -> list[Basis]:
    """The usual one, and one for an event if the sorted distances from a crowd around one."""
    distinct, length = np.unique(distances[distances > 0]), float(distances[-1])
    places = np.unique(np.linspace(0, len(distinct) - 1, 200).astype(int))
    points, even = distinct[places], (places + 1) / len(distinct)
    margin = max(_WORTH_A_WARP, len(distinct) ** -0.5 / 2)

    def unevenness(basis: Basis) -> float:
        return abs(basis.coordinate(points) / intervals - even).max()

    linear = Basis(length, math.inf, intervals)
    corners = np.geomspace(length, distinct[0], 60)
    warped = min((Basis(length, float(corner), intervals) for corner in corners), key=unevenness)
    usual = warped if unevenness(warped) < unevenness(linear) - margin else linear
    if unevenness(usual) < margin:
        return [usual]

    def around_shortest_stretch(share: float) -> Basis:
        """That which holds this share of the samples."""
        count = max(int(share * len(points)), 1)
        first = np.argmin(points[count:] - points[:-count])
        low, high = points[[first, first + count]].tolist()
        return EventBasis(length, (high - low) / 2, intervals, (low + high) / 2)

    events = [around_shortest_stretch(share) for share in _EVENT_SHARES]
    return [usual, min(events, key=unevenness)]
