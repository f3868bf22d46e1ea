"""The solutions of linear equations that lie near given values, each within its own radius."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

import sympy as sp
from sympy import QQ
from sympy.polys.matrices import DomainMatrix

from .fields import Element, field_of
from .numbers import simplest_between
from .polytope import Polytope, Rational
from .precision import cached_property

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
        return QQ.to_sympy(max(map(abs, bounded), default=QQ.zero))

    @property
    def is_empty(self) -> bool:
        return bool(self.stretch > 1)

    @property
    def freedom(self) -> int:
        return len(self._moving) - len(self._pivots)

    def nearest(self) -> list[sp.Expr]:
        """The solution of least stretch."""
        moves = [self._field.convert_from(move, QQ) for move in self._least_moves]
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
        polytope, others = self._polytope(), [QQ.zero] * (len(self._moving) - 1)
        low, high = (way * polytope.maximize([QQ(way), *others]) for way in (-1, 1))
        return tuple(self.centre[self.loose] + QQ.to_sympy(move) for move in (low, high))

    def directions(self, solution: Sequence[sp.Expr]) -> list[list[sp.Rational]]:
        """Vectors d such that every solution is this one plus a sum of s d, each |s| <= 1.

        `solution` may leave out the last unknowns, and then so do the vectors.
        """
        polytope, vectors = self._polytope(), []
        polytope.shorten_edges()
        for j in polytope.free:
            i = self._moving[j]
            offset = abs(solution[i] - self.centre[i]) / self._units[j] if i < len(solution) else 1
            reach, vector = 1 + sp.ceiling(8 * offset) / 8, [sp.S.Zero] * len(self.centre)
            for k, rate in polytope.edge(j).items():
                vector[self._moving[k]] = reach * QQ.to_sympy(rate) * self._units[k]
            vectors.append(vector[: len(solution)])
        return vectors

    @cached_property
    def _rational(self) -> list[list[Rational]]:
        return [list(map(self._as_rational, row)) for row in self._solved]

    @cached_property
    def _least_moves(self) -> list[Rational]:
        """Maximise t with A y = t e and |y| <= 1, which can start at 0; the moves are y/t."""
        count, rows = len(self._moving), self._rational
        if not any(row[-1] for p, row in zip(self._pivots, rows) if self._moving[p] != self.loose):
            moves = dict(zip(self._pivots, (row[-1] for row in rows)))
            return [moves.get(j, QQ.zero) for j in range(count)]
        scaled = [[*row[:-1], -row[-1]] for row in rows]
        polytope = Polytope(scaled, self._pivots, [QQ.zero] * (count + 1), [*self._limits, None])
        t = polytope.maximize([QQ.zero] * count + [QQ.one])
        return [y / t for y in polytope.point[:-1]]

    @property
    def _limits(self) -> list[Rational | None]:
        return [None if i == self.loose else QQ.one for i in self._moving]

    def _polytope(self) -> Polytope:
        rows = [row[:-1] for row in self._rational]
        return Polytope(rows, self._pivots, self._least_moves, self._limits)

    def _as_rational(self, element: Element) -> Rational:
        return (
            element if self._field.is_QQ else QQ.from_sympy(rational(self._field.to_sympy(element)))
        )


def rational(number: sp.Expr) -> sp.Rational:
    """The number itself, or far more of its digits than any table has."""
    return number if number.is_Rational else sp.Rational(number.evalf(_IRRATIONAL_DIGITS))
