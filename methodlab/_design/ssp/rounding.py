"""Small denominators for an optimal method, at a small cost in its SSP coefficient.

Zeros stay zeros. Of the other coefficients, the equations fix the largest, which can best afford
to move, and the rest are rounded to multiples of 1/n for many n.
"""

import itertools
import math
from collections.abc import Iterator, Sequence
from fractions import Fraction

from sympy import ZZ
from sympy.polys.matrices import DomainMatrix

from .programme import Coefficients, Programme
from .simplex import Vector, dot

_DENSE_GRIDS = 200  # every n up to this, and then n grows by this part of itself
_FINEST_GRID = 10**40  # far finer than the narrowest enclosure needs
_CANDIDATES = 100  # factors often cancel, so the first that is good enough is seldom the shortest


def denominator(coefficients: Coefficients) -> int:
    return math.lcm(*(value.denominator for value in coefficients))


def rounded(programme: Programme, best: Coefficients, least: Fraction) -> Coefficients:
    """A method of the programme near `best`, whose SSP coefficient is `least` or more."""
    # A bound that is met exactly may leave no room, and then only its own equation keeps it.
    tight = [row for row in programme.inequalities if not dot(row, best)]
    candidates = [best]
    for kept in [[], tight] if tight else [[]]:
        near = _neighbours([*programme.equations, *kept], best)
        good = (scaled for scaled in near if _is_good(programme, scaled, least))
        for scaled in itertools.islice(good, _CANDIDATES):
            candidates.append([Fraction(value, scaled[programme.steps]) for value in scaled])
    return min(candidates, key=denominator)


def _neighbours(equations: Sequence[Vector], best: Coefficients) -> Iterator[list[int]]:
    """Whole multiples of solutions, ever nearer to `best`."""
    m = len(best) // 2 - 1
    moving = [key for key, value in enumerate(best) if value and key != m]
    used = [*sorted(moving, key=lambda key: -abs(best[key])), m]
    matrix = DomainMatrix.from_list([[row[key] for key in used] for row in equations], ZZ)
    reduced, scale, pivots = matrix.rref_den()
    free = [i for i in range(len(used)) if i not in pivots]
    if len(free) == 1:  # only a_m
        return
    sign = 1 if scale > 0 else -1
    rows = [[-sign * int(row[i]) for i in free] for row in reduced.to_list()]
    centre = [best[used[i]].as_integer_ratio() for i in free]
    n, finest = 1, min(denominator(best), _FINEST_GRID)
    while n < finest:
        chosen = [(2 * n * top + bottom) // (2 * bottom) for top, bottom in centre]
        scaled = [0] * len(best)
        for i, value in zip(free, chosen):
            scaled[used[i]] = abs(int(scale)) * value
        for i, row in zip(pivots, rows):
            scaled[used[i]] = dot(row, chosen)
        yield scaled
        n += 1 + n // _DENSE_GRIDS


def _is_good(programme: Programme, scaled: Vector, least: Fraction) -> bool:
    a, b = scaled[: programme.steps], scaled[programme.steps + 1 :]
    return (
        min(b) >= 0
        and all(-x * least.denominator >= y * least.numerator for x, y in zip(a, b))
        and all(dot(row, scaled) <= 0 for row in programme.inequalities)
    )
