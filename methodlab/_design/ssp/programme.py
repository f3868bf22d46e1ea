"""The methods whose SSP coefficient is at least r, as a linear programme.

With a_m = 1, these have b_j >= 0 and d_j = -a_j - r b_j >= 0. In the d_j and b_j, conditions that
are linear in the coefficients stay linear. D. Ketcheson, "Computation of optimal monotonicity
preserving general linear methods", has the approach.

Keys number the variables as the coefficients are numbered in a + b: d_j has the key j, and b_j has
m + 1 + j. The slacks of the inequalities follow.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from ..._formulas.order import condition_row, condition_rows
from .simplex import Simplex, Vector

Coefficients = Sequence[Fraction]  # a + b, with a_m = 1


@dataclass(frozen=True)
class Programme:
    """The methods with row . (a + b) = 0 for the equations, and <= 0 for the inequalities."""

    steps: int
    lag: int
    equations: Sequence[Vector]
    inequalities: Sequence[Vector] = ()

    @property
    def keys(self) -> set[int]:
        m = self.steps
        slacks = range(2 * m + 2, 2 * m + 2 + len(self.inequalities))
        return {*range(m), *range(m + 1, 2 * m + 2 - self.lag), *slacks}

    def slope_key(self, j: int) -> int:
        """The key of b_j."""
        return self.steps + 1 + j

    def at(self, r: Fraction, keys: Iterable[int], start: Iterable[int] = ()) -> Simplex:
        """The programme for one r, in which only these variables may be positive."""
        m, rows = self.steps, [*self.equations, *self.inequalities]

        def column(key: int) -> Sequence[Fraction | int]:
            j = key - m - 1
            if key < m:
                return [row[key] for row in rows]
            if j < m:
                return [r * row[j] - row[key] for row in rows]
            if j == m:
                return [-row[key] for row in rows]
            return [-(i == len(self.equations) + j - m - 1) for i in range(len(rows))]

        return Simplex({key: column(key) for key in sorted(keys)}, [row[m] for row in rows], start)

    def coefficients(self, r: Fraction, point: Mapping[int, Fraction]) -> Coefficients:
        b = [point.get(self.slope_key(j), Fraction(0)) for j in range(self.steps + 1)]
        return [*(-point.get(j, 0) - r * b[j] for j in range(self.steps)), Fraction(1), *b]


def of_order(
    order: int,
    steps: int,
    lag: int,
    error_constant: Fraction | None = None,
    equations: Sequence[Vector] = (),
) -> Programme:
    """The bound on |C_(p+1)/sigma(1)| is linear, since sigma(1) > 0 for all these methods."""
    inequalities = []
    if error_constant is not None:
        top, bottom = (error_constant * math.factorial(order + 1)).as_integer_ratio()
        terms = list(zip(condition_row(order + 1, steps), [0] * (steps + 1) + [1] * (steps + 1)))
        inequalities = [[way * bottom * c - top * s for c, s in terms] for way in (1, -1)]
    return Programme(steps, lag, [*condition_rows(order, steps), *equations], inequalities)


def ssp_of(coefficients: Coefficients) -> Fraction:
    """For a method with no coefficient of the wrong sign, and some b_j > 0 with j < m."""
    half = len(coefficients) // 2
    return min(-a / b for a, b in zip(coefficients[: half - 1], coefficients[half:]) if b)
