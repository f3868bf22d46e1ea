"""The solutions of linear equations that lie near given values, each within its own radius."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction

import sympy as sp
from sympy import QQ
from sympy.polys.matrices import DomainMatrix

from .fields import Element, field_of
from .numbers import simplest_between
from .precision import cached_property
from .simplex import Bound, Simplex

_IRRATIONAL_DIGITS = 100  # they steer the search alone; the solution found is exact


class Neighbourhood:
    """The x with rows x = 0 and |x[i] - centre[i]| <= radii[i]. `loose` is an i with no bound.

    The unknowns of the linear programme are the moves from the centre, in units of the radii.
    """

    def __init__(
        self,
        rows: Sequence[Sequence[int | sp.Expr]],
        centre: Sequence[sp.Expr],
        radii: Sequence[sp.Rational],
        loose: int | None = None,
    ) -> None:
        self.rows, self.centre, self.radii, self.loose = rows, list(centre), list(radii), loose
        bounded = [i for i, radius in enumerate(radii) if radius and i != loose]
        self._moving = bounded if loose is None else [loose, *bounded]
        self._units = [sp.S.One if i == loose else radii[i] for i in self._moving]
        self._field, self._values = field_of(self.centre)
        zero = self._field.zero
        units = [self._field.convert(unit) for unit in self._units]
        factors = ([self._field.convert(x) if x else zero for x in row] for row in rows)
        equations = [
            [row[i] * unit for i, unit in zip(self._moving, units)]
            + [-sum(factor * value for factor, value in zip(row, self._values))]
            for row in factors
        ]
        matrix = DomainMatrix(equations, (len(rows), len(units) + 1), self._field)
        reduced, self._pivots = matrix.rref()
        self._solved = reduced.to_list()[: len(self._pivots)]

    @property
    def stretch(self) -> sp.Expr:
        """The least factor on the radii that lets in a solution; infinite if none does."""
        if len(self._moving) in self._pivots:
            return sp.oo
        bounded = (x for i, x in zip(self._moving, self._least_moves) if i != self.loose)
        return sp.Rational(max(map(abs, bounded), default=0))

    @property
    def is_empty(self) -> bool:
        return bool(self.stretch > 1)

    @property
    def freedom(self) -> int:
        return len(self._moving) - len(self._pivots)

    def nearest(self) -> list[sp.Expr]:
        """The solution of least stretch."""
        moves = [self._field.convert_from(QQ(*x.as_integer_ratio()), QQ) for x in self._least_moves]
        free = [j for j in range(len(moves)) if j not in self._pivots]
        for pivot, row in zip(self._pivots, self._solved):
            moves[pivot] = row[-1] - sum((row[j] * moves[j] for j in free), self._field.zero)
        values = list(self._values)
        for i, unit, move in zip(self._moving, self._units, moves):
            values[i] += self._field.convert(unit) * move
        return list(map(self._field.to_sympy, values))

    def pinned(self, i: int, value: sp.Expr) -> Neighbourhood:
        centre, radii = list(self.centre), list(self.radii)
        centre[i], radii[i] = value, sp.S.Zero
        return Neighbourhood(self.rows, centre, radii, self.loose)

    def simplest(self, i: int) -> sp.Rational:
        """The fraction of least denominator within the radius of one value."""
        ends = (Fraction(self.centre[i] + side * self.radii[i]) for side in (-1, 1))
        return sp.Rational(simplest_between(*ends))

    def loose_range(self) -> tuple[sp.Expr, sp.Expr]:
        """The least and the greatest value of the loose unknown."""
        assert self.loose is not None
        programme, ends = self._programme(self._least_moves), []
        for way in (1, -1):
            programme.minimize({0: way})
            ends.append(self._least_moves[0] + programme.point.get(0, 0))
        return tuple(self.centre[self.loose] + sp.Rational(move) for move in ends)

    def directions(self, solution: Sequence[sp.Expr]) -> list[list[sp.Rational]]:
        """Vectors d such that every solution is this one plus a sum of s d, each |s| <= 1.

        `solution` may leave out the last unknowns, and then so do the vectors.
        """
        vectors = []
        for j, edge in self._programme([0] * len(self._moving)).short_edges().items():
            i = self._moving[j]
            offset = abs(solution[i] - self.centre[i]) / self._units[j] if i < len(solution) else 1
            reach, vector = 1 + sp.ceiling(8 * offset) / 8, [sp.S.Zero] * len(self.centre)
            for k, rate in edge.items():
                vector[self._moving[k]] = reach * sp.Rational(rate) * self._units[k]
            vectors.append(vector[: len(solution)])
        return vectors

    @cached_property
    def _rational(self) -> list[list[Fraction]]:
        return [list(map(self._as_rational, row)) for row in self._solved]

    @cached_property
    def _least_moves(self) -> list[Fraction]:
        """Maximise t with A y = t e and |y| <= 1, which can start at 0; the moves are y/t."""
        count, rows = len(self._moving), self._rational
        if not any(row[-1] for p, row in zip(self._pivots, rows) if self._moving[p] != self.loose):
            moves = dict(zip(self._pivots, (row[-1] for row in rows)))
            return [moves.get(j, Fraction(0)) for j in range(count)]
        programme = self._programme([0] * count, with_t=True)
        programme.minimize({count: -1})
        point = programme.point
        return [point.get(j, 0) / point[count] for j in range(count)]

    def _programme(self, origin: Sequence[int | Fraction], with_t: bool = False) -> Simplex:
        """The z with A z = 0, or A z = t e, for which origin + z is within the radii."""
        bounds: list[tuple[Bound, Bound]] = [
            (None, None) if i == self.loose else (-1 - at, 1 - at)
            for i, at in zip(self._moving, origin)
        ]
        bounds += [(None, None)] if with_t else []
        rows = [_whole([*row[:-1], -row[-1]][: len(bounds)]) for row in self._rational]
        columns = {j: [row[j] for row in rows] for j in range(len(bounds))}
        return Simplex(columns, [0] * len(rows), self._pivots, dict(enumerate(bounds)))

    def _as_rational(self, element: Element) -> Fraction:
        number = rational(self._field.to_sympy(element))
        return Fraction(int(number.p), int(number.q))


def _whole(row: Sequence[Fraction]) -> list[int]:
    scale = math.lcm(*(entry.denominator for entry in row))
    return [entry.numerator * (scale // entry.denominator) for entry in row]


def rational(number: sp.Expr) -> sp.Rational:
    """The number itself, or far more of its digits than any table has."""
    return number if number.is_Rational else sp.Rational(number.evalf(_IRRATIONAL_DIGITS))
