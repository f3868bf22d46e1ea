"""How far many rays z = t lambda stay stable, in doubles, or NaN where doubles cannot tell.

A root crosses the unit circle only where the Sylvester matrix of the characteristic polynomial
and its reflection is singular. That is an eigenvalue problem in t, so no stretch is too short to
be seen. Its known eigenvalues at t = 0 show how far rounding has moved the others.
"""

import math

import numpy as np

from ..._formulas.formula import Formula
from .characteristic import terms_of

_SHIFT = -0.37 + 0.61j  # any t off the real axis; about it no eigenvalue is infinite
_ZERO, _NEAREST, _FARTHEST = 1e-11, 1e-4, 1e6  # values of t, for a lambda of size 1
_REAL = 1e-5  # rounding may part a double eigenvalue by less than this
_INSIDE = 1 - 1e-11
_WORST_CONDITION = 1e8
_ENTRIES = 2**21  # of the matrices that are held at once


def screened(formula: Formula, points: np.ndarray, implicit: np.ndarray) -> np.ndarray:
    """No pair may be (0, 0). A ray that all but touches the boundary is taken to end there."""
    field, terms = terms_of(formula)
    steps, degree = max(terms)[0], max(k + i for _, k, i in terms)
    sizes = np.maximum(abs(points), abs(implicit))
    table = np.zeros((len(points), degree + 1, steps + 1), complex)  # by the powers of t and xi
    for (j, k, i), c in terms.items():
        weight = float(field.to_sympy(c))
        table[:, k + i, j] += weight * (points / sizes) ** k * (implicit / sizes) ** i
    if not degree or not len(points):
        return np.full(len(points), np.nan)
    blocks = 1 + len(points) * (2 * steps * degree) ** 2 // _ENTRIES
    table /= abs(table[0, 0]).max()
    return np.concatenate([_ends(part) for part in np.array_split(table, blocks)]) / sizes


def _ends(table: np.ndarray) -> np.ndarray:
    on_circle = np.sum(abs(abs(np.roots(table[0, 0, ::-1])) - 1) < 1e-7)
    t = _crossings(table)
    is_clear = (np.sum(abs(t) < _ZERO, 1) == on_circle) & (
        np.sum(abs(t) < _NEAREST, 1) == on_circle
    )
    is_ahead = (t.real >= _NEAREST / 2) & (abs(t.imag) < _REAL * np.maximum(t.real, 1))
    ends = np.where(is_ahead | (abs(t) > _FARTHEST), abs(t), np.inf).min(1)
    is_clear &= ~np.isnan(t).any(1) & (np.isinf(ends) | (ends < _FARTHEST))
    is_clear &= _is_inside(table, np.minimum(ends / 2, 1))
    return np.where(is_clear, ends, np.nan)


def _crossings(table: np.ndarray) -> np.ndarray:
    """With t = shift + 1/s, the problem is a monic one in s."""
    count, degree, steps = len(table), table.shape[1] - 1, table.shape[2] - 1
    size = 2 * steps
    sylvester = np.zeros((degree + 1, count, size, size), complex)
    for row in range(steps):
        sylvester[:, :, row, row : row + steps + 1] = table.swapaxes(0, 1)
        sylvester[:, :, steps + row, row : row + steps + 1] = table.swapaxes(0, 1)[..., ::-1].conj()
    leading, *others = (
        sum(math.comb(k, j) * _SHIFT ** (k - j) * sylvester[k] for k in range(j, degree + 1))
        for j in range(degree + 1)
    )
    singular_values = np.linalg.svd(leading, compute_uv=False)
    is_singular = singular_values[:, 0] > _WORST_CONDITION * singular_values[:, -1]
    leading = np.where(is_singular[:, None, None], np.eye(size), leading)
    companion = np.tile(np.eye(size * degree, k=-size, dtype=complex), (count, 1, 1))
    companion[:, :size] = -np.linalg.solve(leading, np.concatenate(others, axis=2))
    s = np.linalg.eigvals(companion)
    return np.where(is_singular[:, None], np.nan, _SHIFT + 1 / np.where(s == 0, 1e-300, s))


def _is_inside(table: np.ndarray, t: np.ndarray) -> np.ndarray:
    ascending = np.sum(table * (t[:, None] ** np.arange(table.shape[1]))[..., None], axis=1)
    is_finite = ascending[:, -1] != 0
    companion = np.tile(np.eye(table.shape[2] - 1, k=-1, dtype=complex), (len(table), 1, 1))
    companion[:, :, -1] = -ascending[:, :-1] / np.where(is_finite, ascending[:, -1], 1)[:, None]
    return is_finite & (abs(np.linalg.eigvals(companion)).max(1) < _INSIDE)
