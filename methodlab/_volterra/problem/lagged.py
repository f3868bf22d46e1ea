"""A response g(t) that is known by samples at any lags."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..._errors import MethodLabError, shown
from ..linear.arithmetic import DOUBLE, Array
from .noise import noise_deviation

_DECAYED = 0.01  # of the peak
_ABRUPT = 10  # times the spacing beside it; a cubic spline would ring there
_SMALL_CHANGE = 0.05  # of the peak, between lag 0 and the first sample


def real_column(given: Any, what: str) -> Array:
    """Measured values as floats, with NaN for those that are missing or masked."""
    try:
        raw = np.ma.filled(given.astype(float), np.nan) if np.ma.is_masked(given) else given
        raw = np.squeeze(np.asarray(raw))
        values = DOUBLE.array(np.where(np.equal(raw, None), np.nan, raw))  # type: ignore[call-overload]
    except (TypeError, ValueError):
        values = None
    if values is None or values.ndim != 1:
        raise MethodLabError(f"{what} must be one list or column of numbers, not {shown(given)}")
    if np.iscomplexobj(values):
        raise MethodLabError(f"{what} must be real; take the real and imaginary parts one by one")
    if np.isinf(values).any():
        raise MethodLabError(f"{what} is infinite at index {np.isinf(values).argmax()}; use NaN")
    return values


class SampledResponse:
    """A cubic spline through the samples, and 0 beyond the last. Repeats are averaged."""

    def __init__(self, g: Any, at: Any) -> None:
        values, lags = real_column(g, "the kernel"), real_column(at, "the kernel's lags")
        if len(values) != len(lags):
            raise MethodLabError(f"the kernel has {len(values)} samples, but {len(lags)} lags")
        known = ~np.isnan(values + lags)
        self.lags, places = np.unique(lags[known], return_inverse=True)
        self.values = np.bincount(places, values[known]) / np.bincount(places)
        if len(self.lags) < 2 or not self.values.any():
            raise MethodLabError("the kernel needs samples at two lags or more, and not all 0")
        self.peak = abs(self.values).max()
        self._check_ends()
        self._spline = self._interpolant()

    def __call__(self, lag: Array) -> Array:
        inside = self._spline(np.clip(lag / self.lags[-1], self.lags[0] / self.lags[-1], 1))
        return np.where(lag <= self.lags[-1] * (1 + 1e-9), inside, 0)

    def check_reach(self, length: float) -> None:
        if length <= self.lags[-1] * (1 + 1e-9):
            return
        end = abs(self.values[-max(len(self.values) // 50, 1) :].mean())
        noise = noise_deviation(self.values) if len(self.values) > 16 else 0
        if end > max(_DECAYED * self.peak, min(3 * noise, 5 * _DECAYED * self.peak)):
            raise MethodLabError(
                f"the kernel's samples end at the lag {self.lags[-1]:.6g}, where it still has "
                f"{end / self.peak:.0%} of its peak, but the data reach the lag {length:.6g}. "
                "Give more of the kernel, or cut the data there"
            )

    def _check_ends(self) -> None:
        """Before its first sample, g keeps that sample's value."""
        first, value = self.lags[0], self.values[0]
        if abs(self.values[self.lags < 0]).max(initial=0) > 0.5 * self.peak:
            raise MethodLabError(
                "the kernel is large at negative lags, so f would come before its cause. Shift "
                "the lags so that the response begins at 0 or later"
            )
        later = min(max(int(np.searchsorted(self.lags, 2 * first)), 1), len(self.lags) - 1)
        change = abs(self.values[later] - value) * first / (self.lags[later] - first)
        if min(change, abs(value)) > _SMALL_CHANGE * self.peak and first > 0:
            raise MethodLabError(
                f"the kernel's samples begin at the lag {first:.6g}, and what it does before that "
                "is not known. Add a sample at lag 0; lags count from the cause, not from a clock"
            )

    def _interpolant(self) -> Callable[[Array], Array]:
        from scipy.interpolate import Akima1DInterpolator, CubicSpline

        unit_lags = self.lags / self.lags[-1]
        if abs(np.diff(np.log(np.diff(unit_lags)))).max(initial=0) > np.log(_ABRUPT):
            return Akima1DInterpolator(unit_lags, self.values, method="makima")
        return CubicSpline(unit_lags, self.values)
