"""Interpolation of samples whose spacing changes abruptly.

A spline carries the slope between two close samples, which is mostly their noise, across the gap
beside them. Here each interval has its own polynomial, through its ends and through further samples
that lie a fixed part of its width apart. So noise is never much enlarged, whatever the spacing.
"""

import numpy as np

from ..linear.arithmetic import Array

_ABRUPT = 5  # times the spacing beside it
_APART = 0.1  # of an interval's width


def gaps(lags: Array) -> Array:
    """For each interval, whether it is much wider than one beside it."""
    widths = np.pad(np.diff(lags), 1, "edge")
    return widths[1:-1] > _ABRUPT * np.minimum(widths[:-2], widths[2:])


class LocalPolynomials:
    """Of this degree, or a lower one where the samples run out. In Newton's form.

    The further samples lie at least `apart` times the interval's width from each other.
    """

    def __init__(self, lags: Array, values: Array, degree: int, apart: float) -> None:
        self._lags, self._widths = lags, np.diff(lags)
        chosen, is_found = _stencils(lags, degree, apart * self._widths)
        self._nodes = (lags[chosen] - lags[:-1]) / self._widths
        self._factors = factors = values[chosen]
        for k in range(1, degree + 1):
            spans = np.where(is_found[k:], self._nodes[k:] - self._nodes[:-k], np.inf)
            factors[k:] = (factors[k:] - factors[k - 1 : -1]) / spans

    def interval(self, lag: Array) -> Array:
        return np.searchsorted(self._lags[1:-1], lag, "right")

    def __call__(self, lag: Array) -> Array:
        i = self.interval(lag)
        unit, value = (lag - self._lags[i]) / self._widths[i], np.zeros(np.shape(lag))
        for nodes, factors in zip(self._nodes[::-1], self._factors[::-1]):
            value = value * (unit - nodes[i]) + factors[i]
        return value


class Bridged:
    """Local cubics, which across a gap stay between the values at its ends."""

    def __init__(self, lags: Array, values: Array) -> None:
        self._cubics, is_gap = LocalPolynomials(lags, values, 3, _APART), gaps(lags)
        self._least = np.where(is_gap, np.minimum(values[:-1], values[1:]), -np.inf)
        self._most = np.where(is_gap, np.maximum(values[:-1], values[1:]), np.inf)

    def __call__(self, lag: Array) -> Array:
        i = self._cubics.interval(lag)
        return np.clip(self._cubics(lag), self._least[i], self._most[i])


def _stencils(lags: Array, degree: int, apart: Array) -> tuple[Array, Array]:
    """A column of samples for each interval, from left and right in turn, and which ones exist."""
    low = np.arange(len(lags) - 1)
    high = low + 1
    chosen, is_found = [low, high], [np.ones(len(low), bool)] * 2
    for k in range(degree - 1):
        left = np.minimum(np.searchsorted(lags, lags[low] - apart, "right"), low) - 1
        right = np.maximum(np.searchsorted(lags, lags[high] + apart), high + 1)
        has_left, has_right = left >= 0, right < len(lags)
        goes_left = has_left & (~has_right | (k % 2 == 0))
        low, high = np.where(goes_left, left, low), np.where(has_right & ~goes_left, right, high)
        chosen.append(np.where(goes_left, low, high))
        is_found.append(has_left | has_right)
    return np.array(chosen), np.array(is_found)
