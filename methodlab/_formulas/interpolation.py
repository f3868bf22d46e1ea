"""Integrals and derivatives of the Lagrange polynomials on the nodes 0, 1, ..., degree."""

import math
from collections.abc import Sequence
from operator import mul

import sympy as sp
from sympy import QQ, ZZ
from sympy.polys.densearith import dup_mul

from .._algebra.fields import Element


def basis_integrals(degree: int, spans: Sequence[tuple[int, int]]) -> list[list[Element]]:
    """For each (start, end), the integral of every basis polynomial."""
    common = math.lcm(*range(1, degree + 2))
    basis = _basis(degree)
    rows = []
    for start, end in spans:
        moments = [(end**k - start**k) * (common // k) for k in range(degree + 1, 0, -1)]
        rows.append([QQ(sum(map(mul, p, moments)), scale * common) for p, scale in basis])
    return rows


def basis_slopes(degree: int, node: int) -> list[Element]:
    """The derivative of every basis polynomial at one of the nodes, in barycentric form."""
    here = _node_product(degree, node)
    slopes = [
        QQ(here, _node_product(degree, j) * (node - j)) if j != node else QQ.zero
        for j in range(degree + 1)
    ]
    slopes[node] = -sum(slopes)
    return slopes


def basis_values(degree: int, point: sp.Rational) -> list[sp.Rational]:
    nodes = range(degree + 1)
    return [sp.Mul(*(point - k for k in nodes if k != j)) / _node_product(degree, j) for j in nodes]


def _node_product(degree: int, j: int) -> int:
    return (-1) ** (degree - j) * math.factorial(j) * math.factorial(degree - j)


def _basis(degree: int) -> list[tuple[list[int], int]]:
    """Each polynomial as descending integer coefficients and a denominator."""
    nodal = [ZZ.one]
    for j in range(degree + 1):
        nodal = dup_mul(nodal, [ZZ.one, ZZ(-j)], ZZ)
    basis = []
    for j in range(degree + 1):
        carry = 0
        without_j = [carry := carry * j + c for c in nodal[:-1]]  # synthetic division
        basis.append((without_j, _node_product(degree, j)))
    return basis
