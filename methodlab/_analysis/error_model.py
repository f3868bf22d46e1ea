"""For k = 1 the error is at most P M h^p + S delta/h. This computes P, S and the start gain.

All in floats, from the terms of 1/beta, so that the optimiser can call it many times.
"""

import math
from functools import cache
from typing import Any, TypeAlias

import numpy as np
import sympy as sp

from .._methods.weights import inverse_start_rows

Floats: TypeAlias = np.ndarray[Any, np.dtype[Any]]

_PIECES_AT_ONCE = 4096


def worst_case_constant(order: int, truncation: float, noise_gain: float) -> float:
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
) -> float:
    """P, the integral of |K| for the global Peano kernel K, a polynomial on each unit interval."""
    local = _peano_pieces(len(a) - 1, order) @ np.concatenate([a, b])
    pieces = np.array([np.convolve(power, beta_inverse) for power in local]).T
    values_at, integrals_over = _cell_rules(order, cells)
    total = 0.0
    for first in range(0, len(pieces), _PIECES_AT_ONCE):
        batch = pieces[first : first + _PIECES_AT_ONCE]
        values = batch @ values_at
        # Where K changes sign in a cell, its integral misses twice the smaller triangle.
        crossing = values[:, :-1] * values[:, 1:] < 0
        left, right = abs(values[:, :-1][crossing]), abs(values[:, 1:][crossing])
        total += abs(batch @ integrals_over).sum()
        total += (np.minimum(left, right) ** 2 / (left + right)).sum() / cells
    return float(total)


def noise_gains(a: Floats, b: Floats, lag: int, beta_inverse: Floats) -> tuple[float, float]:
    """S = sum |gamma^-1|, and the largest gain at any node."""
    m = len(a) - 1
    # Rows are nodes, and column j is the response to f_(j+1). Unknown values stay 0.
    psi, phi = np.zeros((2, 2 * m + lag + 1, m))
    psi[:m], phi[1 : m + 1] = _start_inverse(m), np.eye(m)
    for r in range(lag):  # these phi come from the method, and not from the data
        phi[r + m] = (b @ psi[r : r + m + 1] - a[:-1] @ phi[r : r + m]) / a[-1]
    forcing = np.array(
        [a @ phi[r : r + m + 1] - b @ psi[r : r + m + 1] for r in range(lag, lag + m + 1)]
    )
    later = sum(abs(np.convolve(column, beta_inverse)) for column in forcing.T)
    running = abs(np.convolve(a[::-1], beta_inverse)).cumsum()
    later = later + (running if lag else np.append(0, running[:-1]))
    return float(running[-1]), float(max(later.max(), least_start_gain(m)))


@cache
def least_start_gain(steps: int) -> float:
    """The norm of the inverse of T."""
    return float(abs(_start_inverse(steps)).sum(axis=1).max())


@cache
def _start_inverse(steps: int) -> Floats:
    return np.array([[float(entry) for entry in row] for row in inverse_start_rows(steps)])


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
