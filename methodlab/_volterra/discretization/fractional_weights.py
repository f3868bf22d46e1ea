"""Lubich's fractional multistep weights, for the factor (x - y)^(-alpha), rounded once.

Far out they are smooth in log n. So in doubles they are found there at Chebyshev points and
interpolated, which keeps the time for a long grid nearly linear.
"""

import math
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, Self

import mpmath
import numpy as np
import sympy as sp
from numpy.polynomial import chebyshev

from ... import _limits as limits
from ..._algebra.precision import precision
from ..._formulas.method import Method
from ..linear.arithmetics import DOUBLE, Arithmetic, Array
from ..problem.grid import Grid
from .starting_weights import Powers, StartingWeights, exact_powers
from .weights import Weights

_FEWEST_ROWS, _EXACT_ROWS = 64, 1024
_SETTLED = 128  # rows times the transients' rate of decay; the asymptotic series needs as many
_PANEL_RATIO, _PANEL_POINTS = 4, 20


@dataclass(frozen=True)
class FractionalWeights(Weights):
    alpha: sp.Expr
    powers: Powers
    kind: int

    @property
    def size(self) -> int:
        return len(self.powers)

    @property
    def power(self) -> float:
        return float(1 - self.alpha)

    @property
    def start_powers(self) -> Powers:
        return self.powers

    def scale(self, grid: Grid) -> Any:
        return _scale(self.alpha, grid.step, grid.arithmetic)

    def start_matrix(self, grid: Grid) -> Array:
        return _start_matrix(self, grid.arithmetic)

    def start_column(self, s: int, grid: Grid) -> Array:
        return _table(self, grid.n, grid.arithmetic)[s, self.size :]

    def gamma(self, grid: Grid) -> Array:
        return _table(self, grid.n, grid.arithmetic)[-1, : grid.n + 1 - self.size]

    def bearing(self, bits: int) -> Self:
        bearable = exact_powers(self.method.order, self.alpha, self.kind, bits)
        return replace(self, powers=self.powers[: len(bearable)])


@lru_cache(maxsize=64)
def _scale(alpha: sp.Expr, step: sp.Expr, arithmetic: Arithmetic) -> Any:
    return arithmetic.number(sp.gamma(1 - alpha) * sp.Pow(step, 1 - alpha, evaluate=False))


def _precise(weights: FractionalWeights, arithmetic: Arithmetic, n: int) -> StartingWeights:
    return StartingWeights(weights.method, weights.alpha, weights.powers, arithmetic.bits, n)


def _rounded(rows: list[list[Any]], arithmetic: Arithmetic) -> Array:
    return arithmetic.array([[+value for value in row] for row in rows])


@lru_cache(maxsize=64)
def _start_matrix(weights: FractionalWeights, arithmetic: Arithmetic) -> Array:
    precise = _precise(weights, arithmetic, weights.size)
    with precision(precise.bits):
        rows = precise.start_matrix()
    return _rounded(rows, arithmetic)


@lru_cache(maxsize=4)
def _table(weights: FractionalWeights, n: int, arithmetic: Arithmetic) -> Array:
    """A row for each starting node and one for omega; a column for each of 0, ..., n."""
    settled = _settled_row(weights.method) if arithmetic == DOUBLE else math.inf
    if n <= max(settled, _EXACT_ROWS):
        limits.whole(
            n, "for Abel's kernel with this method or precision, n", 0, limits.N_FRACTIONAL
        )
        count = max(2 ** math.ceil(math.log2(n)), _FEWEST_ROWS)  # so that other grids share them
        return _first_rows(weights, count + 1, arithmetic)[:, : n + 1]
    first = 2 ** math.ceil(math.log2(settled))
    parts = [_first_rows(weights, first + 1, arithmetic)[:, :first]]
    while first <= n:
        rows = np.arange(first, min(first * _PANEL_RATIO, n + 1))
        unit = 2 * np.log(rows / first) / math.log(_PANEL_RATIO) - 1
        parts.append(_panel(weights, first) @ chebyshev.chebvander(unit, _PANEL_POINTS - 1).T)
        first *= _PANEL_RATIO
    return np.hstack(parts)


@lru_cache(maxsize=32)
def _first_rows(weights: FractionalWeights, count: int, arithmetic: Arithmetic) -> Array:
    precise = _precise(weights, arithmetic, count)
    with precision(precise.bits):
        rows = precise.first_rows(count)
    return _rounded(rows, arithmetic).T.copy()


@lru_cache(maxsize=128)
def _panel(weights: FractionalWeights, first: int) -> Array:
    """Chebyshev series in log n, for the rows from `first` to `_PANEL_RATIO` times that."""
    precise, count = _precise(weights, DOUBLE, 1), _PANEL_POINTS
    with precision(precise.bits):
        angles = [mpmath.pi * (2 * j + 1) / (2 * count) for j in range(count)]
        rows = precise.late_rows(
            [first * _PANEL_RATIO ** ((mpmath.cos(t) + 1) / 2) for t in angles]
        )
        waves = [
            [mpmath.cos(k * t) * (2 if k else 1) / count for t in angles] for k in range(count)
        ]
        series = [[mpmath.fdot(wave, column) for wave in waves] for column in zip(*rows)]
    return _rounded(series, DOUBLE)


@lru_cache(maxsize=64)
def _settled_row(method: Method) -> float:
    """Infinite if a root of sigma, or a second one of rho, is on the circle."""
    a, b = (np.array(side[::-1], float) for side in (method.a, method.b))
    radius = max(map(abs, [*np.roots(np.cumsum(a)[:-1]), *np.roots(b), 1 / math.e]))
    return _SETTLED / -math.log(radius) if radius < 0.999 else math.inf
