"""The ODE figures of many null stable methods at once, in floats, to guide a search.

The rows of a and b are methods with a[m] = 1. Each figure is taken where a polynomial in
cos(theta) vanishes, and not on a grid: a search would hide a narrow loop of the boundary locus
between the grid's points. Where a figure is 0 we give a negative number instead, which rises
toward the methods that have one.
"""

from collections.abc import Callable
from functools import cache

import numpy as np
from numpy.polynomial import chebyshev

from ..._formulas.order import condition_row
from ..error_model import Floats

_ROUNDING = 1e-13
_NEARLY_REAL = 1e-6  # rounding splits a double root by less than this
_AT_ZERO = 1e-9
_POLE = 1e7  # beyond this, the locus is taken to be at infinity


def error_constant(a: Floats, b: Floats, order: int) -> Floats:
    """Its magnitude."""
    factors = np.array(condition_row(order + 1, a.shape[1] - 1), float)
    return abs((np.hstack([a, b]) * factors).sum(axis=1) / b.sum(axis=1)) / np.prod(
        np.arange(1.0, order + 2)
    )


def ssp(a: Floats, b: Floats) -> Floats:
    shares, slopes = np.maximum(-a[:, :-1], 0), b[:, :-1]
    ratios = np.where(slopes > _ROUNDING, shares / slopes, np.inf).min(axis=1)
    negative = np.minimum(np.hstack([-a[:, :-1], b]), 0).sum(axis=1)
    return np.where(negative < -_ROUNDING, negative, ratios)


def real_interval(a: Floats, b: Floats) -> Floats:
    """The nearest point at which the locus meets the negative axis."""
    cosines = _zeros(lambda xi: _product(a, b, xi).imag / xi.imag, a.shape[1] - 2)
    cosines = np.column_stack([cosines, np.full(len(a), -1)])
    distance = -_locus(a, b, cosines).real
    distance = np.where(_are_real(cosines), distance, -np.inf)
    reach = np.where(distance > _AT_ZERO, distance, np.inf).min(axis=1)
    # A second root of rho on the circle may leave it at once.
    for row in np.flatnonzero((abs(distance) <= _AT_ZERO).any(axis=1)):
        roots = np.roots((a[row] + min(reach[row] / 2, 1) * b[row])[::-1])
        if abs(roots).max(initial=0) > 1 + _AT_ZERO:
            reach[row] = 0
    return reach


def angle(a: Floats, b: Floats) -> Floats:
    """The least angle between the locus and the negative axis, where it is stationary."""
    cosines = _zeros(
        lambda xi: (_turning(a, b, xi) * (_at(a, xi) * _at(b, xi)).conj()).real, 2 * a.shape[1] - 2
    )
    z = _locus(a, b, cosines)
    least = np.where(abs(z) > _NEARLY_REAL, abs(np.angle(-z, deg=True)), 90).min(axis=1, initial=90)
    reach = real_interval(a, b)
    return np.where(np.isinf(reach), least, -1 / (1 + reach))


def imaginary_interval(a: Floats, b: Floats, order: int) -> Floats:
    """The locus must leave 0 to the right of the axis, and then its first return counts."""
    steps, contact = a.shape[1] - 1, order // 2 + 1
    real = _coefficients(lambda xi: _product(a, b, xi).real, steps)
    is_on_axis = abs(real).max(axis=1) < _ROUNDING
    quotient = row_products(real, _division(steps, min(contact, steps)))
    side = quotient.sum(axis=1) / abs(quotient).sum(axis=1)
    reach = np.where(side > 0, _least_distance(a, b, _roots(quotient)), side)
    if is_on_axis.any():  # a symmetric method is stable until two of its roots meet
        turns = _zeros(lambda xi: (_turning(a, b, xi) * _at(b, xi).conj() ** 2).real, 2 * steps)
        reach = np.where(is_on_axis, _least_distance(a, b, turns), reach)
    return reach


def row_products(rows: Floats, matrix: Floats) -> Floats:
    """rows @ matrix, stacked so that a row's rounding does not depend on how many there are."""
    return (rows[:, None, :] @ matrix)[:, 0]


def _least_distance(a: Floats, b: Floats, cosines: Floats) -> Floats:
    distance = np.where(_are_real(cosines), abs(_locus(a, b, cosines)), np.inf)
    return distance.min(axis=1, initial=np.inf)


def _at(polynomials: Floats, xi: Floats) -> Floats:
    """xi is one row for all the polynomials, or a row for each."""
    if xi.ndim == 1:
        return row_products(polynomials, xi ** np.arange(polynomials.shape[1])[:, None])
    return np.polynomial.polynomial.polyval(xi, polynomials.T[..., None], tensor=False)


def _product(a: Floats, b: Floats, xi: Floats) -> Floats:
    """The locus times |sigma|^2."""
    return _at(a, xi) * _at(b, xi).conj()


def _turning(a: Floats, b: Floats, xi: Floats) -> Floats:
    """xi (rho' sigma - sigma' rho)."""
    powers = np.arange(a.shape[1])
    return _at(a * powers, xi) * _at(b, xi) - _at(b * powers, xi) * _at(a, xi)


def _locus(a: Floats, b: Floats, cosines: Floats) -> Floats:
    xi = np.exp(1j * np.arccos(np.clip(cosines.real, -1, 1)))
    z = _at(a, xi) / _at(b, xi)
    return np.where(abs(z) < _POLE, z, np.inf)


def _are_real(cosines: Floats) -> Floats:
    return (abs(cosines.imag) < _NEARLY_REAL) & (abs(cosines.real) <= 1)


def _zeros(on_circle: Callable[[Floats], Floats], degree: int) -> Floats:
    return _roots(_coefficients(on_circle, degree))


def _coefficients(on_circle: Callable[[Floats], Floats], degree: int) -> Floats:
    """Chebyshev's, of a function of xi that is a polynomial in cos(theta)."""
    xi, from_values = _interpolation(degree)
    return row_products(on_circle(xi), from_values)


def _roots(series: Floats) -> Floats:
    """The eigenvalues of each row's colleague matrix."""
    series = series / (abs(series).max(axis=1, keepdims=True) + 1e-300)
    degree = int(np.flatnonzero(abs(series).max(axis=0) > _ROUNDING).max(initial=0))
    leading = np.where(abs(series[:, degree]) > _ROUNDING, series[:, degree], _ROUNDING)
    if degree <= 1:
        return -series[:, :degree] / leading[:, None] + 0j
    matrices = np.tile((np.eye(degree, k=1) + np.eye(degree, k=-1)) / 2, (len(series), 1, 1))
    matrices[:, 0, 1] = 1
    matrices[:, -1] -= series[:, :degree] / (2 * leading[:, None])
    return np.linalg.eigvals(matrices) + 0j


@cache
def _interpolation(degree: int) -> tuple[Floats, Floats]:
    nodes = chebyshev.chebpts1(degree + 1)
    return np.exp(1j * np.arccos(nodes)), np.linalg.inv(chebyshev.chebvander(nodes, degree)).T


@cache
def _division(degree: int, power: int) -> Floats:
    """Divides a Chebyshev series by (1 - c)^power."""
    divisor, products = chebyshev.chebpow([1, -1], power, power), []
    for k in range(degree - power + 1):
        product = chebyshev.chebmul(divisor, np.eye(k + 1)[k])
        products.append(np.pad(product, (0, degree + 1 - len(product))))
    return np.linalg.pinv(np.array(products))
