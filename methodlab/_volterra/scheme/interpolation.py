"""Values between the nodes 0, 1, 2, ... Positions are measured in steps."""

import numpy as np
import sympy as sp

from ..linear.arithmetic import Arithmetic, Array

_REACH = 64  # steps from a; further out, a power is as smooth as the rest of u


def by_polynomials(values: Array, position: Array, degree: int) -> Array:
    """From the nearest degree + 1 rows of `values`."""
    first = np.rint(position.astype(complex).real - degree / 2).astype(int)
    first = first.clip(0, len(values) - 1 - degree)
    offset = position - first.astype(position.dtype)
    terms = []
    for j in range(degree + 1):
        term = values[first + j].T
        for k in range(degree + 1):
            term = term if k == j else term * (offset - k) / (j - k)
        terms.append(term)
    return sum(terms[1:], terms[0]).T


def with_powers(
    values: Array, position: Array, degree: int, powers: tuple[sp.Expr, ...], arithmetic: Arithmetic
) -> Array:
    """The same, but exact for these powers of the position, as a fractional scheme is.

    The first nodes fix a sum of the powers. It is taken out, and put back after interpolation.
    """
    found = by_polynomials(values, position, degree)
    rough = position.astype(complex).real
    if not powers or not (near := rough < _REACH).any():
        return found

    def table(places: Array) -> Array:
        scaled = abs(places) / len(powers)  # keeps the columns alike in size
        return np.array([scaled ** arithmetic.number(power) for power in powers]).T

    at_nodes = table(arithmetic.array(range(min(len(values), _REACH + len(powers) + degree))))
    factors = arithmetic.solve(at_nodes[: len(powers)], values[: len(powers)])
    missed = table(position[near]) - by_polynomials(at_nodes, position[near], degree)
    found[near] += missed @ factors
    return found
