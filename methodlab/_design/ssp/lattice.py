"""Short bases for the whole solutions of linear equations.

SymPy has LLL too, but it takes no metric, and its result may depend on the ground types.
"""

import math
from collections.abc import Callable, Sequence

from sympy import ZZ
from sympy.polys.matrices import DomainMatrix

from .simplex import Vector, dot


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
