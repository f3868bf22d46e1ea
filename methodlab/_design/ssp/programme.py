"""The methods whose SSP coefficient is at least r, as a linear programme, and the best r.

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

from ..._algebra.numbers import simplest_between
from ..._algebra.simplex import Simplex, Vector
from ..._formulas.order import condition_row, condition_rows

Coefficients = Sequence[Fraction]  # a + b, with a_m = 1
WIDTH = Fraction(1, 10**15)  # of the enclosure, relative to its ends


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


@dataclass(frozen=True)
class Optimum:
    """`coefficients` reach `lower`, and the dual vectors prove that nothing exceeds `upper`."""

    lower: Fraction
    upper: Fraction
    coefficients: Coefficients
    duals: Sequence[Vector]


def unbounded_method(programme: Programme) -> Coefficients | None:
    """A method whose only b is b_m, so that no step is too long. The least b_m errs least."""
    m, r = programme.steps, Fraction(0)
    found = programme.at(r, programme.keys - {programme.slope_key(j) for j in range(m)})
    if found.refutation:
        return None
    found.minimize({programme.slope_key(m): 1})
    return programme.coefficients(r, found.point)


def proof_of_bound(programme: Programme, r: Fraction) -> list[Vector] | None:
    """Dual vectors which prove that no coefficient exceeds r, or None if one does.

    One vector is not enough where r itself is reached. A method that exceeds r has d_j > 0
    wherever b_j > 0, so a vector that proves d_j = 0 removes b_j too, and the next has less to do.
    """
    keys, duals, basis = programme.keys, list[Vector](), list[int]()
    while not (found := programme.at(r, keys, basis)).refutation:
        vanishing = {j for j in range(programme.steps) if programme.slope_key(j) in keys}
        while True:
            dual = found.minimize(dict.fromkeys(vanishing, -1))
            if vanishing.isdisjoint(found.point):
                break
            vanishing -= found.point.keys()
        if not vanishing:  # the mean of the points met has every such d_j > 0
            return None
        keys -= vanishing | set(map(programme.slope_key, vanishing))
        duals, basis = [*duals, dual], found.basis
    return [*duals, found.refutation]


def enclose(programme: Programme) -> Optimum:
    """The best coefficient must be positive and finite.

    The trial values are the simplest fractions near the middle, which keeps the integers short, and
    each programme starts from the basis of the one before, which leaves few pivots.
    """
    lower, upper, basis = Fraction(0), None, list[int]()
    while upper is None or upper - lower > WIDTH * lower:
        if upper is None:
            r = 2 * lower + 1
        else:
            r = simplest_between((3 * lower + 2 * upper) / 5, (2 * lower + 3 * upper) / 5)
        found = programme.at(r, programme.keys, basis)
        basis = found.basis
        if found.refutation:
            upper, duals = r, [found.refutation]
        else:
            lower = r
    simple = simplest_between(lower, upper)
    is_reached = not programme.at(simple, programme.keys, basis).refutation
    if is_reached and (proof := proof_of_bound(programme, simple)):
        return Optimum(simple, simple, _sparsest(programme, simple, basis), proof)
    return Optimum(lower, upper, _sparsest(programme, lower, basis), duals)


def _sparsest(programme: Programme, r: Fraction, basis: Sequence[int]) -> Coefficients:
    """Just below the optimum, a vertex has tiny coefficients where the optimum has zeros."""
    found, m = programme.at(r, programme.keys, basis), programme.steps
    slacks = {key for key in programme.keys if key > programme.slope_key(m)}
    while True:
        values = programme.coefficients(r, found.point)
        used = {key for key, value in enumerate(values) if value and key != m}
        for key in sorted(used, key=lambda key: abs(values[key])):
            dropped = {key, programme.slope_key(key)} if key < m else {key}
            without = programme.at(r, used - dropped | slacks, found.basis)
            if not without.refutation:
                found = without
                break
        else:
            return values
