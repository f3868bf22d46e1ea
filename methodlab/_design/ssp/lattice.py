"""Small denominators for an optimal method, at a small cost in its SSP coefficient.

Times their common denominator, the methods with the optimum's zeros form a lattice. Its basis is
reduced in a metric in which the optimum has the same room in every inequality. Rounding n times
the optimum in that basis succeeds for a far smaller n than rounding its coefficients would.
"""

import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction

from sympy import ZZ
from sympy.polys.matrices import DomainMatrix

from ..._algebra.simplex import Vector, dot
from .programme import Coefficients, Programme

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


def whole_solutions(equations: Sequence[Vector]) -> list[list[int]]:
    """A basis of the integer vectors v with row . v = 0 for all rows."""
    echelon, scale, pivots = DomainMatrix.from_list(equations, ZZ).rref_den()
    size, scale = len(equations[0]), int(scale)
    free = [i for i in range(size) if i not in pivots]
    rows = [[-int(row[i]) for i in free] for row in echelon.to_list()[: len(pivots)]]
    basis = [[int(i == j) for j in free] for i in free]
    for row in rows:  # each pivot is row . v/scale, and must be whole
        _keep_multiples(basis, row, abs(scale))
    solutions = []
    for v in basis:
        entries = dict(zip(free, v)) | {i: dot(row, v) // scale for i, row in zip(pivots, rows)}
        solutions.append([entries[i] for i in range(size)])
    return solutions


def _keep_multiples(basis: list[list[int]], row: Vector, modulus: int) -> None:
    """Narrow the lattice to the v for which the modulus divides row . v, by Euclid's algorithm."""
    rests = [dot(row, v) % modulus for v in basis]
    for i in range(1, len(basis)):
        while rests[i]:
            times, rest = divmod(rests[0], rests[i])
            basis[0], basis[i] = basis[i], _minus(basis[0], times, basis[i])
            rests[0], rests[i] = rests[i], rest
    basis[0] = [entry * (modulus // math.gcd(rests[0], modulus)) for entry in basis[0]]


def shortened(basis: Sequence[Vector], image: Callable[[Vector], Vector]) -> list[Vector]:
    """A basis of the same lattice, with short and nearly orthogonal images under a linear map.

    This is Lenstra, Lenstra and Lovasz's reduction in integers: `volume[i]` is the Gram determinant
    of the first i images, and `mu[k][j]` a Gram-Schmidt coefficient times `volume[j + 1]`.

    SymPy has LLL too, but it takes no metric, and its result may depend on the ground types.
    """
    basis, images = list(basis), [image(v) for v in basis]
    volume, mu = [1], list[list[int]]()
    for k, v in enumerate(images):
        mu.append([])
        for j in range(k + 1):
            product = dot(v, images[j])
            for i in range(j):
                product = (volume[i + 1] * product - mu[k][i] * mu[j][i]) // volume[i]
            mu[k].append(product)
        volume.append(mu[k].pop())
    k = 1
    while k < len(basis):
        for j in reversed(range(k)):
            if times := nearest(mu[k][j], volume[j + 1]):
                basis[k] = _minus(basis[k], times, basis[j])
                mu[k][: j + 1] = _minus(mu[k], times, [*mu[j], volume[j + 1]])
        shared = mu[k][k - 1]
        swapped = (volume[k - 1] * volume[k + 1] + shared**2) // volume[k]
        if 4 * swapped >= 3 * volume[k]:
            k += 1
            continue
        basis[k - 1], basis[k] = basis[k], basis[k - 1]
        mu[k - 1], mu[k] = mu[k][:-1], [*mu[k - 1], shared]
        for row in mu[k + 1 :]:
            old = row[k]
            row[k] = (volume[k + 1] * row[k - 1] - shared * old) // volume[k]
            row[k - 1] = (swapped * old + shared * row[k]) // volume[k + 1]
        volume[k], k = swapped, max(k - 1, 1)
    return basis


def nearest(top: int, bottom: int) -> int:
    """top/bottom, rounded."""
    return (2 * top + bottom) // (2 * bottom)


def _minus(left: Vector, times: int, right: Vector) -> list[int]:
    return [x - times * y for x, y in zip(left, right)]
