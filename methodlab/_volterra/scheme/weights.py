"""The one place where a method's exact weights are rounded for the solvers."""

import itertools
from functools import lru_cache

import numpy as np
from sympy import QQ

from ..._algebra.expansion import fixed_point_terms
from ..._algebra.fields import coefficients
from ..._algebra.intervals import ends, narrow_interval
from ..._algebra.series import Series
from ..._methods import weights
from ..._methods.method import Method
from ..linear.arithmetic import Arithmetic, Array, Exact

_GUARD_BITS = 192
_CACHED_TERMS = 1024


class Weights:
    """The weights of the first `count` multistep rows, n = m + lag, m + lag + 1, ..."""

    def __init__(self, method: Method, count: int, arithmetic: Arithmetic) -> None:
        self.method, self.count, self.arithmetic = method, count, arithmetic

    def start_matrix(self) -> Array:
        return _start_matrix(self.method.steps, self.arithmetic)

    def gamma(self) -> Array:
        return self._terms(None)

    def start_column(self, s: int) -> Array:
        return self._terms(s)

    def _terms(self, column: int | None) -> Array:
        short = min(self.count, _CACHED_TERMS)
        head, cycle = _cached_rounded(self.method, column, short, self.arithmetic)
        if len(head) == short < self.count:
            head, cycle = _rounded(self.method, column, self.count, self.arithmetic)
        if len(head) == self.count:
            return head
        terms = np.empty(self.count, cycle.dtype)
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
    if isinstance(arithmetic, Exact):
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
