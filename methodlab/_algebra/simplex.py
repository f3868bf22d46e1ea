"""The x >= 0 with  sum_k x[k] columns[k] = target,  or a proof that there is none.

This is the revised simplex method in integers. The inverse of the basis is kept times its
determinant, so every division is exact and no fraction needs reducing. SymPy's own has no
bounded variables, no warm start and no dual vector, and is far too slow for us.
"""

import math
import operator
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any, TypeVar

Vector = Sequence[int]
Bound = int | Fraction | None
Number = TypeVar("Number", int, Fraction)

_SHORTFALL = -1  # the first phase's own variable; as the least key it is the first to leave


class Simplex:
    """`start` names columns that are likely to form a good basis.

    `bounds` replace x[k] >= 0 by a (low, high) about 0, where None is no bound. They need whole
    columns and the target 0, so that the search can start at x = 0.

    If the set is empty, `refutation` is a y with y . column >= 0 for all, and y . target < 0.
    """

    def __init__(
        self,
        columns: Mapping[int, Sequence[Fraction | int]],
        target: Vector,
        start: Iterable[int] = (),
        bounds: Mapping[int, tuple[Bound, Bound]] | None = None,
    ) -> None:
        self._scales = {k: math.lcm(*(c.denominator for c in v)) for k, v in columns.items()}
        self._columns = {k: [int(c * self._scales[k]) for c in v] for k, v in columns.items()}
        self._bounds, size = bounds or {}, len(target)
        self._resting: dict[int, int | Fraction] = {}  # variables outside the basis, unless 0
        self._target: Sequence[Any] = target  # less what those contribute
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
        return {key: Fraction(value) for key, value in self._resting.items()} | {
            key: Fraction(values[row] * self._scales[key], self._determinant)
            for row, key in self._basis.items()
            if values[row]
        }

    def minimize(self, costs: Mapping[int, int]) -> list[int]:
        """Move `point` to the least cost, which must be finite, and return the proof.

        That is a positive multiple of a y with y . columns[k] >= -costs[k] and y . target = -cost.
        """
        stalled = False
        while True:
            dual = [0] * len(self._target)
            for row, key in self._basis.items():
                if cost := costs.get(key, 0) * self._scales[key]:
                    dual = [y - cost * entry for y, entry in zip(dual, self._inverse[row])]
            slopes = {
                key: costs.get(key, 0) * self._determinant * self._scales[key] + dot(dual, column)
                for key, column in self._columns.items()
            }
            falling = [
                key for key, slope in slopes.items() if slope and self._can_move(key, -slope)
            ]
            if not falling:
                return dual
            # The steepest column is quickest, but only Bland's rule, the first, cannot cycle.
            if stalled or self._bounds:
                key = min(falling)
            else:
                key = min(falling, key=lambda key: slopes[key] // self._scales[key])
            stalled = self._enter(key, 1 if slopes[key] < 0 else -1)

    def short_edges(self) -> dict[int, dict[int, Fraction]]:
        """For each variable outside the basis, how all move when it rises by 1.

        The basis is changed until no move exceeds 2. That spoils `point`. Columns must be whole.
        """
        while True:
            basis = self.basis
            rates = {
                k: self._solve(column) for k, column in self._columns.items() if k not in basis
            }
            sizes = ((abs(rates[key][row]), row, key) for key in rates for row in self._basis)
            size, row, key = max(sizes, default=(0, 0, 0))
            if size <= 2 * self._determinant:
                break
            self._exchange(row, key, rates[key])
        return {
            key: {key: Fraction(1)}
            | {k: Fraction(-rates[key][row], self._determinant) for row, k in self._basis.items()}
            for key in rates
        }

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

    def _bound(self, key: int, way: int) -> Bound:
        return self._bounds.get(key, (0, None))[way > 0]

    def _can_move(self, key: int, way: int) -> bool:
        return self._bound(key, way) != self._resting.get(key, 0)

    def _enter(self, key: int, way: int) -> bool:
        """Move a variable until it or another meets a bound. True if the point did not move."""
        rates, values = self._solve(self._columns[key]), self._solve(self._target)
        stops: list[tuple[Fraction, int, Any, int | None]] = []  # step, key, its bound and its row
        if (own := self._bound(key, way)) is not None:
            stops.append((way * (Fraction(own) - self._resting.get(key, 0)), key, own, None))
        for row, other in self._basis.items():
            if (fall := way * rates[row]) and (bound := self._bound(other, -fall)) is not None:
                step = Fraction(values[row] - bound * self._determinant, fall)
                stops.append((step, other, bound, row))
        step, stopped, bound, its_row = min(stops)
        self._rest(key, 0)
        self._rest(stopped, bound)
        if its_row is not None:
            self._exchange(its_row, key, rates)
        return not step

    def _rest(self, key: int, value: int | Fraction) -> None:
        if change := value - self._resting.pop(key, 0):
            self._target = [t - change * c for t, c in zip(self._target, self._columns[key])]
        if value:
            self._resting[key] = value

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
