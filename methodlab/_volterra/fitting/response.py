"""The kernel as the quadrature needs it: its values, and cuts between which it is smooth."""

import heapq
import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.polynomial import chebyshev

from ..._errors import MethodLabError, warn
from ..linear.arithmetic import DOUBLE, Array
from ..problem.abel import Abel, read_alpha
from ..problem.functions import is_function
from ..problem.kernels import Convolution, Kernel, is_sum
from ..problem.lagged import SampledResponse, real_column
from ..problem.sums import NO_SUM
from .kernel_noise import KernelNoise, kernel_noise
from .measurements import Measurements
from .summed import Summed, read_sum

Profile = Callable[[Array], Array]

_MOST_CUTS, _MOST_SPLINE_CUTS = 400, 128
_TOLERANCE, _ROUGH = 1e-8, 1e-4
_DEGREE = 7
_EXTRA_HALVINGS = 24  # below the first sample
_PROBES = 4096


@dataclass(frozen=True, eq=False)
class Response:
    """`at` takes x - a, y - a and the lag x - y, as each of them can be far smaller than x."""

    at: Callable[[Array, Array, Array], Array]
    lag_cuts: Array
    y_cuts: Array
    noise: KernelNoise | None = None
    alpha: float = 0  # `at` leaves out the factor lag^-alpha


def read_response(given: Any, data: Measurements) -> Response | Summed:
    if is_sum(given):
        return read_sum(given, data)
    if not isinstance(given, Abel):
        return _read(given, data)
    if is_sum(given.g):
        raise MethodLabError(NO_SUM)
    alpha = float(read_alpha(given))
    return _singular(replace(_read(given.g, data), noise=None), alpha, data)


def _singular(smooth: Response, alpha: float, data: Measurements) -> Response:
    """With cuts that halve toward the diagonal, the power is smooth on all pieces but the first."""
    if not alpha:
        return smooth
    if smooth.alpha:
        raise MethodLabError("g must be smooth; put the whole power into alpha")
    distances = data.x - data.a
    halvings = math.ceil(math.log2(data.length / distances[distances > 0][0])) + _EXTRA_HALVINGS
    cuts = np.union1d(smooth.lag_cuts, data.length * 0.5 ** np.arange(1, halvings))
    return replace(smooth, lag_cuts=cuts, alpha=alpha)


def _read(given: Any, data: Measurements) -> Response:
    if isinstance(given, Convolution) and not is_function(given.g):
        samples = SampledResponse(given.g, _lags(given, data))
        samples.check_reach(data.length)
        profile, cuts = _condensed(samples)
        noise = kernel_noise(samples.lags, samples.values)
        return Response(lambda x, y, lag: profile(lag), cuts, np.zeros(0), noise)
    kernel, a = Kernel(given, DOUBLE), data.a
    shortest = (distances := data.x - a)[distances > 0][0]

    def at(x: Array, y: Array, lag: Array) -> Array:
        values = kernel.profile(lag) if kernel.profile else kernel(a + x, a + np.minimum(y, x))
        if np.iscomplexobj(values) and values.imag.any():
            raise MethodLabError("a fit needs a real kernel; ml.solve takes complex ones")
        return values.real

    def cuts_of_row(x: float) -> Array:
        return _smooth_pieces(lambda lag: at(x + 0 * lag, x - lag, lag), x, min(shortest, x))

    last = cuts_of_row(data.length)
    if kernel.is_convolution:
        return _singular(Response(at, last, np.zeros(0)), float(kernel.alpha), data)
    # A feature of the last row may stay at its lag in the others, or at its y.
    both = np.union1d(last, cuts_of_row(data.length / 2)), np.sort(data.length - last)
    return _singular(Response(at, *both), float(kernel.alpha), data)


def _lags(kernel: Convolution, data: Measurements) -> Any:
    """Samples without lags of their own stand beside those of f, or beside the first of them."""
    if kernel.at is not None:
        return kernel.at
    count = len(real_column(kernel.g, "the kernel"))
    if count > len(data.given_x):
        raise MethodLabError(
            f"the kernel has {count} samples, and f only {len(data.given_x)}. Give its lags, as "
            "in ml.Convolution(g, at=lags)"
        )
    return (data.given_x if count == len(data.given_x) else np.sort(data.given_x)[:count]) - data.a


def _condensed(samples: SampledResponse) -> tuple[Profile, Array]:
    """Many samples as a least-squares spline on few cuts, which keeps their local averages."""
    from scipy.interpolate import make_lsq_spline

    lags, values = samples.lags, samples.values
    if len(lags) <= 2 * _MOST_SPLINE_CUTS:
        return samples, lags
    unit, ends = lags / lags[-1], np.linspace(0, len(lags) - 1, 17).astype(int)
    while True:
        spline = make_lsq_spline(unit, values, np.pad(unit[ends], 5, "edge"), 5)
        errors = np.add.reduceat(((spline(unit) - values) / samples.peak) ** 2, ends[:-1])
        errors[np.diff(ends) < 4] = 0
        (worst,) = np.nonzero(errors > max(errors.max() / 4, _TOLERANCE**2))
        if not len(worst) or len(ends) > _MOST_SPLINE_CUTS:
            break
        ends = np.union1d(ends, (ends[worst] + ends[worst + 1]) // 2)

    def profile(lag: Array) -> Array:
        inside = spline(np.clip(lag / lags[-1], unit[0], 1))
        return np.where(lag <= lags[-1] * (1 + 1e-9), inside, 0)

    return profile, lags[ends]


def _smooth_pieces(profile: Profile, length: float, shortest: float) -> Array:
    """Halve the worst piece until a polynomial follows the profile on each, at many probes too."""
    even = (np.arange(_PROBES) + 0.5) * length / _PROBES
    probes = np.union1d(even, np.geomspace(min(shortest, even[0]) / 64, even[-1], _PROBES // 4))
    values = _finite(profile, probes)
    if not (peak := abs(values).max()):
        raise MethodLabError("the kernel is 0 throughout the data; check the units of x")
    width = np.trapezoid(abs(values) / peak, probes)

    def piece(low: float, high: float) -> tuple[float, float, float]:
        """Its error, as a part of the integral that reaches it, comes first and negated."""
        nodes = chebyshev.chebpts1(2 * _DEGREE)
        own = _finite(profile, low + (high - low) * (nodes + 1) / 2)
        series = chebyshev.chebfit(nodes, own / peak, _DEGREE)
        inside = slice(*np.searchsorted(probes, [low, high]))
        points = np.append(nodes, 2 * (probes[inside] - low) / (high - low) - 1)
        error = abs(chebyshev.chebval(points, series) - np.append(own, values[inside]) / peak).max()
        return -error * (high - low) / min(max(high, shortest), width), low, high

    pieces = [piece(0, length)]
    while -pieces[0][0] > _TOLERANCE and len(pieces) < _MOST_CUTS:
        _, low, high = heapq.heappop(pieces)
        for half in ((low, (low + high) / 2), ((low + high) / 2, high)):
            heapq.heappush(pieces, piece(*half))
    if -pieces[0][0] > _ROUGH:
        warn(
            f"the kernel varies too fast near the lag {pieces[0][1]:.3g} to be integrated well, so "
            "the fit may be off. Fit a shorter stretch of the data"
        )
    return np.sort([low for _, low, _ in pieces])[1:]


def _finite(profile: Profile, lags: Array) -> Array:
    values = profile(lags)
    if not (is_finite := np.isfinite(values)).all():
        raise MethodLabError(
            f"the kernel is not finite at x - y = {lags[np.argmin(is_finite)]:.6g}; it needs a "
            "value wherever y < x"
        )
    return values
