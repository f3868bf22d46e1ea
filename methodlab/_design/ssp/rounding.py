"""Small denominators for an optimal method, at a small cost in its SSP coefficient.

Times their common denominator, the methods with the optimum's zeros form a lattice. Its basis is
reduced in a metric in which the optimum has the same room in every inequality. Rounding n times
the optimum in that basis succeeds for a far smaller n than rounding its coefficients would.
"""

import itertools
import math
from collections.abc import Iterator, Sequence
from fractions import Fraction

from sympy import ZZ
from sympy.polys.matrices import DomainMatrix

from .lattice import nearest, shortened, whole_solutions
from .programme import Coefficients, Programme
from .simplex import Vector, dot

_DENSE = 30  # every n up to this is tried, and then n grows by this part of itself
_TRIED_BOTH_WAYS = 3  # coordinates that are rounded both up and down
_CANDIDATES = 100  # the first that is good enough is not always the shortest


def denominator(coefficients: Coefficients) -> int:
    return math.lcm(*(value.denominator for value in coefficients))


def rounded(programme: Programme, best: Coefficients, least: Fraction) -> Coefficients:
    """A method of the programme near `best`, whose SSP coefficient is `least` or more."""
    m, scale = programme.steps, denominator(best)
    centre = [int(value * scale) for value in best]
    zeros = [[int(i == key) for i in range(len(best))] for key, c in enumerate(centre) if not c]
    # A bound that is met exactly may leave no room, and then only its own equation keeps it.
    tight = [row for row in programme.inequalities if not dot(row, centre)]
    candidates = [best]
    for kept in [[], tight] if tight else [[]]:
        lattice = whole_solutions([*programme.equations, *zeros, *kept])
        near = _neighbours(_reduced(programme, lattice, centre, least), centre)
        good = (v for v in near if v[m] > 0 and min(_margins(programme, v, least)) >= 0)
        for v in itertools.islice(good, _CANDIDATES):
            candidates.append([Fraction(value, v[m]) for value in v])
    return min(candidates, key=denominator)


def _margins(programme: Programme, v: Vector, least: Fraction) -> list[int]:
    """Linear in v = a + b. None may be negative."""
    a, b = v[: programme.steps], v[programme.steps + 1 :]
    shares = (-x * least.denominator - y * least.numerator for x, y in zip(a, b))
    return [*shares, *b, *(-dot(row, v) for row in programme.inequalities)]


def _reduced(
    programme: Programme, lattice: Sequence[Vector], centre: Vector, least: Fraction
) -> list[Vector]:
    room = _margins(programme, centre, least)
    weights = [max(room) // margin if margin else 0 for margin in room]
    return shortened(
        lattice, lambda v: [w * x for w, x in zip(weights, _margins(programme, v, least))]
    )


def _neighbours(basis: Sequence[Vector], centre: Vector) -> Iterator[list[int]]:
    """Points of the lattice whose directions come ever nearer to that of `centre`, one of them."""
    rows, scale = list(zip(*basis)), centre[len(centre) // 2 - 1]
    system = DomainMatrix.from_list([[*row, c] for row, c in zip(rows, centre)], ZZ)
    coordinates = [int(row[-1]) for row in system.rref()[0].to_list()[: len(basis)]]
    n = 1 + scale // max(map(abs, coordinates)) // 2  # below this, all coordinates round to 0
    while n < scale:
        choices = [(n * c // scale, n * c // scale + 1) for c in coordinates[:_TRIED_BOTH_WAYS]]
        rest = [nearest(n * c, scale) for c in coordinates[_TRIED_BOTH_WAYS:]]
        for first in itertools.product(*choices):
            yield [dot(row, [*first, *rest]) for row in rows]
        n += 1 + n // _DENSE
