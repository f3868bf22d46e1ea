"""The ODE figures of many null stable methods at once, in floats, to guide a search.

The rows of a and b are methods with a[m] = 1. Each figure is taken where a polynomial in
cos(theta) vanishes, and not on a grid: a search would hide a narrow loop of the boundary locus
between the grid's points. Where a figure is 0 we give a negative number instead, which rises
toward the methods that have one. A method with a second root of rho, or one of sigma, on the circle
takes a slower way of its own. Floats cannot judge a root that is within 1e-6 of it, but not on it.
"""

import itertools
from collections.abc import Callable
from functools import cache

import numpy as np
from numpy.polynomial import chebyshev

from ..._formulas.order import condition_row
from ..error_model import Floats
from ..population import Population

_ROUNDING = 1e-13
_NEARLY_REAL = 1e-6  # rounding splits a double root by less than this
_AT_ZERO = 1e-9
_BESIDE = np.geomspace(1e-6, 1e-2, 9)  # the more often a root occurs, the further off we must stay
_POLE = 1e7  # beyond this, the locus is taken to be at infinity


def error_constant(methods: Population) -> Floats:
    """Its magnitude."""
    a, b, order = methods.a, methods.b, methods.order
    factors = np.array(condition_row(order + 1, a.shape[1] - 1), float)
    return abs((np.hstack([a, b]) * factors).sum(axis=1) / b.sum(axis=1)) / np.prod(
        np.arange(1.0, order + 2)
    )


def ssp(methods: Population) -> Floats:
    a, b = methods.a, methods.b
    shares, slopes = np.maximum(-a[:, :-1], 0), b[:, :-1]
    ratios = np.where(slopes > _ROUNDING, shares / slopes, np.inf).min(axis=1)
    negative = np.minimum(np.hstack([-a[:, :-1], b]), 0).sum(axis=1)
    return np.where(negative < -_ROUNDING, negative, ratios)


def real_interval(methods: Population) -> Floats:
    """The nearest point at which the locus meets the negative axis."""
    reach = _real_crossings(methods.a, methods.b).min(axis=1)
    for row in methods.rows_on_circle:
        a, b, fixed = _without_fixed_roots(methods.a[row], methods.b[row])
        reach[row] = _walk(a, b, fixed, _real_crossings(a[None], b[None])[0], -1)
    return reach


def imaginary_interval(methods: Population) -> Floats:
    """The locus must leave 0 to the right of the axis, and then its first return counts."""
    crossings, side = _imaginary_crossings(methods.a, methods.b, methods.order)
    reach = np.where(side > 0, crossings.min(axis=1), side)
    for row in methods.rows_on_circle:
        a, b, fixed = _without_fixed_roots(methods.a[row], methods.b[row])
        (crossings,), (side,) = _imaginary_crossings(a[None], b[None], methods.order)
        reach[row] = _walk(a, b, fixed, crossings, 1j) if side > 0 else side
    return reach


def angle(methods: Population) -> Floats:
    """The least angle between the locus and the negative axis.

    It is taken where the angle is stationary, or beside a root of rho or sigma on the circle.
    """
    least = _least_angle(methods.a, methods.b, _stationary_points(methods.a, methods.b))
    for row in methods.rows_on_circle:
        a, b, _ = _without_fixed_roots(methods.a[row], methods.b[row])
        turns = np.angle(np.concatenate([np.roots(a[::-1]), np.roots(b[::-1])]))
        beside = np.exp(1j * np.add.outer(turns, [*_BESIDE, *-_BESIDE])).reshape(1, -1)
        points = np.hstack([_stationary_points(a[None], b[None]), beside])
        least[row] = _least_angle(a[None], b[None], points)[0]
    reach = methods.figure("real_interval")
    return np.where(np.isinf(reach), least, -1 / (1 + reach))


def _real_crossings(a: Floats, b: Floats) -> Floats:
    """Distances from 0, with inf in the spare places."""
    cosines = _zeros(lambda xi: _product(a, b, xi).imag / xi.imag, max(a.shape[1] - 2, 0))
    cosines = np.column_stack([cosines, np.full(len(a), -1)])
    distance = -_locus(a, b, cosines).real
    return np.where(_are_real(cosines) & (distance > _AT_ZERO), distance, np.inf)


def _imaginary_crossings(a: Floats, b: Floats, order: int) -> tuple[Floats, Floats]:
    """Likewise, and a number that is positive if the principal root starts out stable."""
    steps, contact = a.shape[1] - 1, order // 2 + 1
    real = _coefficients(lambda xi: _product(a, b, xi).real, steps)
    is_on_axis = abs(real).max(axis=1) < _ROUNDING
    quotient = row_products(real, _division(steps, min(contact, steps)))
    side = np.where(is_on_axis, 1, quotient.sum(axis=1) / abs(quotient).sum(axis=1))
    crossings = [np.where(is_on_axis[:, None], np.inf, _distances(a, b, _roots(quotient)))]
    if is_on_axis.any():  # a symmetric method is stable until two of its roots meet
        turns = _zeros(lambda xi: (_turning(a, b, xi) * _at(b, xi).conj() ** 2).real, 2 * steps)
        crossings.append(np.where(is_on_axis[:, None], _distances(a, b, turns), np.inf))
    return np.column_stack([*crossings, np.full(len(a), np.inf)]), side


def _stationary_points(a: Floats, b: Floats) -> Floats:
    cosines = _zeros(
        lambda xi: (_turning(a, b, xi) * (_at(a, xi) * _at(b, xi)).conj()).real, 2 * a.shape[1] - 2
    )
    return _on_circle(cosines)


def _least_angle(a: Floats, b: Floats, xi: Floats) -> Floats:
    rho, sigma = _at(a, xi), _at(b, xi)
    angles = abs(np.angle(-rho / sigma, deg=True))
    return np.where(np.minimum(abs(rho), abs(sigma)) > _AT_ZERO, angles, 90).min(axis=1, initial=90)


def _without_fixed_roots(a: Floats, b: Floats) -> tuple[Floats, Floats, Floats]:
    """Of one method. Those are the roots on the circle that rho shares with sigma."""
    roots = np.roots(a[::-1])
    is_shared = abs(np.polyval(b[::-1], roots)) < _AT_ZERO * abs(b).sum()
    fixed = roots[is_shared & (abs(abs(roots) - 1) < _NEARLY_REAL)]
    a, b = (np.polydiv(side[::-1], np.poly(fixed).real)[0][::-1] for side in (a, b))
    return a, b, fixed


def _walk(a: Floats, b: Floats, fixed: Floats, crossings: Floats, direction: complex) -> float:
    """Outward, for one method, as a root on the circle may leave it at once or only touch it."""
    meetings = np.polyval(a[::-1], fixed) / np.polyval(b[::-1], fixed) / direction
    on_ray = (abs(meetings.imag) < _NEARLY_REAL) & (meetings.real > 0) & (np.abs(meetings) < _POLE)
    last = meetings.real[on_ray].min(initial=np.inf)  # there a moving root meets a fixed one
    ends = [0, *np.unique(crossings[(crossings > _NEARLY_REAL) & (crossings < last)]), last]
    for near, far in itertools.pairwise(ends):
        z = direction * min((near + far) / 2, 2 * near + 1)
        if np.abs(np.roots((a - z * b)[::-1])).max(initial=0) > 1 + _AT_ZERO:
            return near
    return last


def row_products(rows: Floats, matrix: Floats) -> Floats:
    """rows @ matrix, stacked so that a row's rounding does not depend on how many there are."""
    return (rows[:, None, :] @ matrix)[:, 0]


def _distances(a: Floats, b: Floats, cosines: Floats) -> Floats:
    return np.where(_are_real(cosines), abs(_locus(a, b, cosines)), np.inf)


def _on_circle(cosines: Floats) -> Floats:
    return np.exp(1j * np.arccos(np.clip(cosines.real, -1, 1)))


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
    xi = _on_circle(cosines)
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
