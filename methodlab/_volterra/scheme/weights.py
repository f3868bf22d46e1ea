"""The one place where a method's exact weights are rounded for the solvers."""

import itertools
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from sympy import QQ

from ..._algebra.expansion import fixed_point_terms
from ..._algebra.fields import coefficients
from ..._algebra.intervals import ends, narrow_interval
from ..._algebra.series import Series
from ..._methods import weights
from ..._methods.method import Method
from ..linear.arithmetic import Arithmetic, Array
from ..problem.grid import Grid

_GUARD_BITS = 192
_CACHED_TERMS = 1024


@dataclass(frozen=True)
class Weights:
    """The integral up to x_n is  h sum_s w_ns psi_s.

    Rows 1, ..., m give the m starting values. In the rows from `first_row` on, those values have
    columns of their own, and every later one has the weight gamma[n - lag - s].
    """

    method: Method

    @property
    def first_row(self) -> int:
        return self.method.steps + self.method.lag

    def start_matrix(self, grid: Grid) -> Array:
        return _start_matrix(self.method.steps, grid.arithmetic)

    def gamma(self, grid: Grid) -> Array:
        return self._terms(None, grid)

    def start_column(self, s: int, grid: Grid) -> Array:
        return self._terms(s, grid)

    def _terms(self, column: int | None, grid: Grid) -> Array:
        count = grid.n + 1 - self.first_row
        short = min(count, _CACHED_TERMS)
        head, cycle = _cached_rounded(self.method, column, short, grid.arithmetic)
        if len(head) == short < count:
            head, cycle = _rounded(self.method, column, count, grid.arithmetic)
        if len(head) == count:
            return head
        terms = np.empty(count, cycle.dtype)
        for phase, value in enumerate(cycle):
            terms[phase :: len(cycle)] = value
        terms[: len(head)] = head
        return terms


@lru_cache(maxsize=64)
def _start_matrix(steps: int, arithmetic: Arithmetic) -> Array:
    return arithmetic.array([list(map(QQ.to_sympy, row)) for row in weights.start_rows(steps)])


@lru_cache(maxsize=256)
def _series(method: Method, column: int | None) -> Series:
    if column is None:
        return weights.gamma_series(method)
    return weights.start_column_series(method, column)


@lru_cache(maxsize=256)
def _cycle(method: Method, column: int | None) -> list:
    """The periodic values that the terms tend to, or none if they do not."""
    if not method.is_null_stable:
        return []
    lasting, _ = _series(method, column).split()
    return list(map(lasting.field.to_sympy, lasting.terms(lasting.period() or 0)))


def _rounded(
    method: Method, column: int | None, count: int, arithmetic: Arithmetic
) -> tuple[Array, Array]:
    """The terms until they have reached their cycle to full precision, and that cycle.

    A recurrence in the working precision would drift, as rho has roots on the circle.
    """
    series = _series(method, column)
    if arithmetic.is_exact:
        terms = arithmetic.array(list(map(series.field.to_sympy, series.terms(count))))
        return terms, terms[:0]
    shift, cycle = arithmetic.bits + _GUARD_BITS, _cycle(method, column)
    limits = [int(ends(narrow_interval(value, shift))[0] * 2**shift) for value in cycle]
    patience = max(len(coefficients(series.top)), series.bottom.degree())
    head, settled = [], 0
    for n, term in enumerate(itertools.islice(fixed_point_terms(series, shift), count)):
        head.append(term)
        close = limits and abs(term - limits[n % len(limits)]) < 1 << _GUARD_BITS - 40
        settled = settled + 1 if close else 0
        if settled > patience:
            break
    return arithmetic.scaled(head, shift), arithmetic.scaled(limits, shift)


_cached_rounded = lru_cache(maxsize=512)(_rounded)
