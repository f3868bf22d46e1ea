"""A response g(t) that is known by samples at any lags.

A spline carries the slope between two close samples, which is mostly their noise, across the gap
beside them. So where the spacing changes abruptly, each interval has its own polynomial, through
its ends and through further samples that lie a fixed part of its width apart. Then noise is never
much enlarged.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..._errors import MethodLabError, shown, warn
from ..linear.arithmetics import DOUBLE, Array
from .noise import FEWEST_FOR_NOISE, noise_deviation

_DECAYED, _LOST_IN_NOISE = 0.02, 0.05  # of the peak
_LARGE = 0.5  # of the peak
_LITTLE_AREA, _MUCH_AREA = 0.001, 0.04  # of that under |g|
_ROUNDING = 1e-13  # of a lag
_SMALL_CHANGE = 0.05  # of the peak, between lag 0 and the first sample

_ABRUPT = 5  # times the spacing beside it
_APART = 0.1  # of an interval's width


def real_column(given: Any, what: str) -> Array:
    """Measured values as floats, with NaN for those that are missing or masked."""
    if getattr(getattr(given, "dtype", None), "kind", "") in ("m", "M"):
        raise MethodLabError(
            f"{what} holds dates or durations. Give numbers in the kernel's unit of time, as in "
            '(t - t[0]) / np.timedelta64(1, "s")'
        )
    try:
        raw = np.ma.filled(given.astype(float), np.nan) if np.ma.is_masked(given) else given
        raw = np.squeeze(raw) if np.ndim(raw) > 1 else np.asarray(raw)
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
    """A cubic curve through the samples, and 0 beyond the last. Repeats are averaged."""

    def __init__(self, g: Any, at: Any) -> None:
        values, lags = real_column(g, "the kernel"), real_column(at, "the kernel's lags")
        if len(values) != len(lags):
            raise MethodLabError(f"the kernel has {len(values)} samples, but {len(lags)} lags")
        known = ~np.isnan(values + lags)
        self.lags, places = _distinct(lags[known])
        self.values = np.bincount(places, values[known]) / np.bincount(places)
        if len(self.lags) < 2 or not self.values.any():
            raise MethodLabError("the kernel needs samples at two lags or more, and not all 0")
        self.peak = abs(self.values).max()
        self._check_repeats(values[known], places)
        self._drop_negative_lags()
        self._check_start()
        self._spline = self._interpolant()

    def __call__(self, lag: Array) -> Array:
        inside = self._spline(np.clip(lag / self.lags[-1], self.lags[0] / self.lags[-1], 1))
        return np.where(lag <= self.lags[-1] * (1 + 1e-9), inside, 0)

    def check_reach(self, length: float, advice: str = "") -> str:
        """A note, if a tail that shows in the samples is taken as 0. `advice` ends a refusal."""
        last = self.lags[-1]
        if length <= last * (1 + 1e-9):
            return ""
        end = abs(self.values[-max(len(self.values) // 50, 1) :].mean())
        noise = noise_deviation(self.values) if len(self.values) >= FEWEST_FOR_NOISE else 0
        fault = (
            f"kernel's samples end at the lag {last:.6g}, where it still has "
            f"{100 * end / self.peak:.2g}% of its peak, but the data reach the lag {length:.6g}"
        )
        cure = "Give more of the kernel, or cut the data there; if it drops to 0, add that sample"
        if end > max(_DECAYED * self.peak, min(3 * noise, _LOST_IN_NOISE * self.peak)):
            raise MethodLabError(
                f"the {fault}. {cure}, and if it stands on a baseline, subtract that" + advice
            )
        tail = end * min(self._decay_length(), length - last) if end > 3 * noise else 0
        if (share := tail / np.trapezoid(abs(self.values), self.lags)) < _LITTLE_AREA:
            return ""
        note = f"{fault}. It is taken as 0 beyond, which loses about {share:.1%} of its area"
        if share <= _MUCH_AREA:
            return f"The {note}."
        warn(f"the {note}, so u may be off by as much. {cure}")
        return ""

    def _decay_length(self) -> float:
        """That of an exponential through the means of |g| over the last two eighths of its lags."""
        eighths = np.linspace(0.75, 1, 128).reshape(2, -1) * self.lags[-1]
        before, after = abs(self(eighths)).mean(axis=1)
        return self.lags[-1] / 8 / np.log(before / after) if before > after > 0 else np.inf

    def _check_repeats(self, values: Array, places: Array) -> None:
        strays = abs(values - self.values[places])
        if 2 * strays.max() > _LARGE * self.peak and not strays.all():  # else all are noisy repeats
            warn(
                f"the kernel has very different samples at the lag "
                f"{self.lags[places[strays.argmax()]]:.6g}, and they are averaged. For a jump, "
                "give the second one a slightly later lag"
            )

    def _drop_negative_lags(self) -> None:
        """They play no part, and a curve through them would smear a jump at lag 0."""
        early = self.lags < -1e-9 * np.diff(self.lags).min()
        if not early.any():
            return
        if abs(self.values[early]).max() > _LARGE * self.peak or np.count_nonzero(~early) < 2:
            raise MethodLabError(
                "the kernel is large at negative lags, so f would come before its cause. Shift "
                "the lags so that the response begins at 0 or later"
            )
        lost = abs(np.trapezoid(self.values[early], self.lags[early]))
        if (share := lost / np.trapezoid(abs(self.values), self.lags)) > _MUCH_AREA:
            warn(
                f"{share:.0%} of the kernel lies at negative lags and is left out. Shift the lags "
                "so that the response begins at 0 or later, or subtract its baseline"
            )
        lags, values = self.lags[~early], self.values[~early]
        if 1e-3 < (steps := lags[0] / (lags[1] - lags[0])) <= 1:
            at_zero = values[0] - steps * (values[1] - values[0])
            lags, values = np.append(0, lags), np.append(at_zero, values)
        self.lags, self.values = lags, values

    def _check_start(self) -> None:
        """Before its first sample, g keeps that sample's value."""
        first, value = self.lags[0], self.values[0]
        later = min(max(int(np.searchsorted(self.lags, 2 * first)), 1), len(self.lags) - 1)
        change = abs(self.values[later] - value) * first / (self.lags[later] - first)
        if min(change, abs(value)) > _SMALL_CHANGE * self.peak and first > 0:
            raise MethodLabError(
                f"the kernel's samples begin at the lag {first:.6g}, and what it does before that "
                "is not known. Add a sample at lag 0; lags count from the cause, not from a clock"
            )

    def _interpolant(self) -> Callable[[Array], Array]:
        """A spline, unless there are gaps or it swings wide of the samples, as beside corners."""
        from scipy.interpolate import CubicSpline, PchipInterpolator

        lags, values = self.lags / self.lags[-1], self.values
        has_gaps = gaps(lags).any()
        curve = Bridged(lags, values) if has_gaps else CubicSpline(lags, values)
        middles, area = (lags[1:] + lags[:-1]) / 2, np.trapezoid(abs(values), lags)

        def share_between(others: Array) -> float:
            """Of the area up to any sample, by Simpson's rule, from the values at the middles."""
            return abs(np.cumsum((curve(middles) - others) * np.diff(lags))).max() * 2 / 3 / area

        shapely = PchipInterpolator(lags, values / self.peak)
        shapely.c *= self.peak  # its slopes' reciprocals could overflow in other units
        if share_between(shapely(middles)) <= _MUCH_AREA:
            return curve
        curve = curve if has_gaps else shapely
        if (doubt := share_between((values[1:] + values[:-1]) / 2)) > _MUCH_AREA:
            warn(
                f"the kernel's samples are too far apart to fix its shape: its area, and so u, "
                f"may be off by {doubt:.0%}. Give more samples, or a formula"
            )
        return curve


def _distinct(lags: Array) -> tuple[Array, Array]:
    """As np.unique with its inverse, but lags that differ only by rounding are one."""
    exact, places = np.unique(lags, return_inverse=True)
    is_new = np.diff(exact, prepend=-np.inf) > _ROUNDING * abs(exact)
    return exact[is_new], (np.cumsum(is_new) - 1)[places]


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
