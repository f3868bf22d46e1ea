"""The x >= 0 with  sum_k x[k] columns[k] = target,  or a proof that there is none.

This is the revised simplex method in integers. The inverse of the basis is kept times its
determinant, so every division is exact and no fraction needs reducing. `Polytope` needs a point
to start from and gives no dual vector; here the dual vector is what we are after.
"""

import math
import operator
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import TypeVar

Vector = Sequence[int]
Number = TypeVar("Number", int, Fraction)

_SHORTFALL = -1  # the first phase's own variable; as the least key it is the first to leave


class Simplex:
    """The set must be bounded. `start` names columns that are likely to form a good basis.

    If the set is empty, `refutation` is a y with y . column >= 0 for all, and y . target < 0.
    """

    def __init__(
        self,
        columns: Mapping[int, Sequence[Fraction | int]],
        target: Vector,
        start: Iterable[int] = (),
    ) -> None:
        self._scales = {k: math.lcm(*(c.denominator for c in v)) for k, v in columns.items()}
        self._columns = {k: [int(c * self._scales[k]) for c in v] for k, v in columns.items()}
        self._target, size = target, len(target)
        self._inverse = [[int(i == j) for j in range(size)] for i in range(size)]
        self._determinant = 1
        self._basis: dict[int, int] = {}  # row: key; a row that depends on the others has none
        for key in [*sorted(columns.keys() & set(start)), *columns]:
            self._extend_basis(key)
        self.refutation = self._contradiction() or self._first_phase()

    @property
    def basis(self) -> list[int]:
        return list(self._basis.values())

    @property
    def point(self) -> dict[int, Fraction]:
        """The variables that are not 0."""
        values = self._solve(self._target)
        return {
            key: Fraction(values[row] * self._scales[key], self._determinant)
            for row, key in self._basis.items()
            if values[row]
        }

    def minimize(self, costs: Mapping[int, int]) -> list[int]:
        """Move `point` to the least cost, and return the proof.

        That is a positive multiple of a y with y . columns[k] >= -costs[k] and y . target = -cost.
        """
        stalled = False
        while True:
            dual = [0] * len(self._target)
            for row, key in self._basis.items():
                if cost := costs.get(key, 0) * self._scales[key]:
                    dual = [y - cost * entry for y, entry in zip(dual, self._inverse[row])]
            slopes = {
                key: costs.get(key, 0) * self._determinant + dot(dual, column) // self._scales[key]
                for key, column in self._columns.items()
            }
            falling = [key for key, slope in slopes.items() if slope < 0]
            if not falling:
                return dual
            # The steepest column is quickest, but only Bland's rule, the first, cannot cycle.
            stalled = self._enter(min(falling) if stalled else min(falling, key=slopes.__getitem__))

    def _extend_basis(self, key: int) -> None:
        open_rows = [row for row in range(len(self._target)) if row not in self._basis]
        for row in open_rows:
            if dot(self._inverse[row], self._columns[key]):
                self._exchange(row, key, self._solve(self._columns[key]))
                return

    def _contradiction(self) -> list[int] | None:
        """A combination of the equations that reads 0 = 1."""
        for row, value in enumerate(self._solve(self._target)):
            if value and row not in self._basis:
                return [-entry if value > 0 else entry for entry in self._inverse[row]]
        return None

    def _first_phase(self) -> list[int] | None:
        """Add a variable that lifts all the negative ones to 0 at once, and minimise it."""
        values = self._solve(self._target)
        negative = [row for row, value in enumerate(values) if value < 0]
        if not negative:
            return None
        lifted = [self._columns[self._basis[row]] for row in negative]
        column = [-sum(entries) for entries in zip(*lifted)]
        self._scales[_SHORTFALL] = 1
        self._exchange(min(negative, key=values.__getitem__), _SHORTFALL, self._solve(column))
        dual = self.minimize({_SHORTFALL: 1})
        return dual if _SHORTFALL in self.basis else None

    def _enter(self, key: int) -> bool:
        """Raise a variable until another reaches 0. True if the point did not move."""
        rates, values = self._solve(self._columns[key]), self._solve(self._target)
        blocking = [
            row for row in sorted(self._basis, key=self._basis.__getitem__) if rates[row] > 0
        ]
        first = blocking[0]
        for row in blocking:
            if values[row] * rates[first] < values[first] * rates[row]:
                first = row
        self._exchange(first, key, rates)
        return not values[first]

    def _exchange(self, row: int, key: int, rates: Vector) -> None:
        pivot, kept = abs(rates[row]), self._inverse[row]
        if rates[row] < 0:
            kept = [-entry for entry in kept]
        self._inverse = [
            [
                (pivot * entry - rate * other) // self._determinant
                for entry, other in zip(line, kept)
            ]
            for line, rate in zip(self._inverse, rates)
        ]
        self._inverse[row], self._basis[row], self._determinant = kept, key, pivot

    def _solve(self, column: Vector) -> list[int]:
        return [dot(line, column) for line in self._inverse]


def dot(left: Vector, right: Sequence[Number]) -> Number:
    return sum(map(operator.mul, left, right))
