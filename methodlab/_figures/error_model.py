"""For k = 1 the error is at most P M h^p + S delta/h. This computes P, S and the start gain.

All in floats, from the terms of 1/beta, and for many methods at once: one in each row of a, b
and beta_inverse. Products are stacked, so that no method's rounding depends on the others.
"""

import math
from collections.abc import Sequence
from functools import cache
from typing import Any, TypeAlias

import numpy as np
import sympy as sp

from .._formulas.weights import inverse_start_rows

Floats: TypeAlias = np.ndarray[Any, np.dtype[Any]]

_PIECES_AT_ONCE = 4096
_TINY = np.finfo(float).tiny


def worst_case_constant(order: int, truncation: Any, noise_gain: Any) -> Any:
    """W, which is the error bound at the best h for M = delta = 1."""
    share = order / (order + 1)
    return (order + 1) * order**-share * truncation ** (1 - share) * noise_gain**share


@cache
def landau_kolmogorov_limit(order: int) -> float:
    """No rule of any kind has a smaller W."""

    def favard(r: int) -> float:
        return int(sp.andre(r)) / math.factorial(r) * (math.pi / 2) ** r

    return favard(order) / favard(order + 1) ** (order / (order + 1))


def truncation_constant(
    a: Floats, b: Floats, order: int, beta_inverse: Floats, cells: int
) -> Floats:
    """P, the integral of |K| for the global Peano kernel K, a polynomial on each unit interval."""
    to_pieces = _peano_pieces(a.shape[1] - 1, order)
    local = (to_pieces @ np.hstack([a, b])[:, None, :, None])[..., 0]
    pieces = _convolved(local, beta_inverse)
    values_at, integrals_over = _cell_rules(order, cells)
    total = np.zeros(len(a))
    for first in range(0, pieces.shape[2], _PIECES_AT_ONCE):
        batch = pieces[:, :, first : first + _PIECES_AT_ONCE]
        values = values_at.T @ batch
        sizes = abs(values)
        # Where K changes sign in a cell, its integral misses twice the smaller triangle.
        left, right = sizes[:, :-1], sizes[:, 1:]
        crossing = values[:, :-1] * values[:, 1:] < 0
        missed = (np.minimum(left, right) * crossing) ** 2 / (left + right + _TINY)
        total += (abs(integrals_over.T @ batch) + missed / cells).sum(axis=(1, 2))
    return total


def noise_gain(a: Floats, beta_inverse: Floats) -> Floats:
    """S = sum |gamma^-1|."""
    return abs(_convolved(a[:, None, ::-1], beta_inverse)).sum(axis=(1, 2))


def start_gain(a: Floats, b: Floats, lag: int, beta_inverse: Floats) -> Floats:
    """The largest noise gain at any node."""
    m = a.shape[1] - 1
    a, b = a[:, None], b[:, None]
    # Rows are nodes, and column j is the response to f_(j+1). Unknown values stay 0.
    psi, phi = np.zeros((2, len(a), 2 * m + lag + 1, m))
    psi[:, :m], phi[:, 1 : m + 1] = _start_inverse(m), np.eye(m)

    def residual(r: int) -> Floats:
        return (a @ phi[:, r : r + m + 1] - b @ psi[:, r : r + m + 1])[:, 0]

    for r in range(lag):  # these phi come from the method, and not from the data
        phi[:, r + m] -= residual(r) / a[:, :, -1]
    forcing = np.stack([residual(r) for r in range(lag, lag + m + 1)], axis=2)
    responses = abs(_convolved(np.hstack([forcing, a[..., ::-1]]), beta_inverse))
    gains, running = responses[:, :m].sum(axis=1), responses[:, m].cumsum(axis=1)
    gains += running if lag else running - responses[:, m]
    return np.maximum(gains.max(axis=1), least_start_gain(m))


def _convolved(rows: Floats, series: Floats) -> Floats:
    """Each method's short rows, convolved with its long series."""
    width, length = rows.shape[2], series.shape[1]
    shifted = np.zeros((len(series), width, length + width - 1))
    for shift in range(width):
        shifted[:, shift, shift : shift + length] = series
    return rows @ shifted


@cache
def least_start_gain(steps: int) -> float:
    """The norm of the inverse of T."""
    return float(abs(_start_inverse(steps)).sum(axis=1).max())


@cache
def _start_inverse(steps: int) -> Floats:
    rows = inverse_start_rows(steps)
    return np.array([[float(sp.QQ.to_sympy(entry)) for entry in row] for row in rows])


@cache
def _peano_pieces(steps: int, order: int) -> Floats:
    """Maps (a, b) to the factor of s^k in K_0(m - i - s), at [k, i], for 0 <= s <= 1."""

    def term(gap: int, power: int, k: int) -> float:
        if gap < 0 or k > power:
            return 0.0
        return gap ** (power - k) / (math.factorial(power - k) * math.factorial(k))

    gaps = [[j - steps + i for j in range(steps + 1)] for i in range(steps)]
    return np.array(
        [
            [
                [term(g, order, k) for g in row] + [-term(g, order - 1, k) for g in row]
                for row in gaps
            ]
            for k in range(order + 1)
        ]
    )


@cache
def _cell_rules(order: int, cells: int) -> tuple[Floats, Floats]:
    powers, ends = np.arange(order + 1)[:, None], np.linspace(0, 1, cells + 1)
    return ends**powers, np.diff(ends ** (powers + 1) / (powers + 1))


def observed_orders(h: Sequence[float], errors: Sequence[float]) -> tuple[float | None, ...]:
    """Between each step and the one before; None for the first, and beside an error of 0 or inf."""
    return None, *(
        math.log(e / f) / math.log(long / short) if 0 < min(e, f) <= e + f < math.inf else None
        for long, short, e, f in zip(h, h[1:], errors, errors[1:])
    )
