"""The kernel as the quadrature needs it: its values, and cuts between which it is smooth.

The kernel of a plain sum needs no quadrature, and is summed against each spline as it is.
"""

import heapq
import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.polynomial import chebyshev

from .._errors import MethodLabError, function, warn
from .._volterra.linear.arithmetics import DOUBLE, Array
from .._volterra.problem.abel import Abel, read_alpha
from .._volterra.problem.functions import is_function
from .._volterra.problem.kernels import (
    IF_A_SUM,
    NO_SUM,
    Convolution,
    Kernel,
    check_lags,
    is_on_steps,
    is_sum,
    warn_if_x_counts_samples,
)
from .._volterra.problem.lagged import SampledResponse, gaps, real_column
from .._volterra.problem.noise import FEWEST_FOR_NOISE
from .basis import Basis
from .kernel_doubts import Hints, KernelNoise, hints_of, kernel_noise, with_interpolation
from .measurements import Measurements

_MOST_SAMPLES = 2**16  # sums are not smooth in x, so each sample keeps a row of its own

_MOST_CUTS = 400
_TOLERANCE, _ROUGH = 1e-8, 1e-4
_DEGREE = 7
_EXTRA_HALVINGS = 24  # below the first sample
_PROBES = 4096

Profile = Callable[[Array], Array]

_CUTS_FOR_SAMPLES = 128
_PARTS_OF_A_GAP = 8


@dataclass(frozen=True, eq=False)
class Summed:
    """g holds the terms at the lags 0, step, 2 step, ..., and is 0 beyond them."""

    g: Array
    step: float

    @property
    def noise(self) -> KernelNoise | None:
        if len(self.g) < FEWEST_FOR_NOISE:
            return None
        return kernel_noise(self.step * np.arange(len(self.g)), self.g / self.step)

    @property
    def hints(self) -> Hints:
        return hints_of(np.arange(len(self.g)), self.g)

    def matrix(self, basis: Basis, x: Array) -> Array:
        """As `forward_matrix`. The impulse is an extra part of the first u."""
        from scipy.fft import irfft, next_fast_len, rfft

        rows = np.rint(x / self.step).astype(int)
        count = rows.max() + 1
        g, length = np.pad(self.g, (0, count))[:count], next_fast_len(2 * count)
        spectrum, splines = rfft(g, length), basis.matrix(self.step * np.arange(count))
        sums = [irfft(spectrum * rfft(spline, length), length)[rows] for spline in splines.T]
        return np.column_stack([*sums, np.ones(len(x)), g[rows]])


def read_sum(kernel: Convolution, data: Measurements) -> Summed:
    x, step, g = data.given_x, data.step, real_column(kernel.g, "the kernel")
    if not is_on_steps(x - data.a, step):
        raise MethodLabError(
            "a sum needs x to rise from a in equal steps. Sort the samples, and give each that is "
            "missing a row with its x and an empty f (NaN)"
        )
    if len(x) > _MOST_SAMPLES:
        raise MethodLabError(
            f"a sum is fitted to {_MOST_SAMPLES} samples at most, not {len(x)}. Fit the first "
            "part, or use " + function("solve")
        )
    check_lags(kernel.at, len(g), step)
    g = g[: np.count_nonzero(~np.isnan(g))]  # a short column ends in empty cells
    if np.isnan(g).any():
        raise MethodLabError(f"sample {np.isnan(g).argmax()} of the kernel is empty; give it")
    if not g.any():
        raise MethodLabError("the kernel needs a sample that is not 0")
    return Summed(g, step)


@dataclass(frozen=True, eq=False)
class Response:
    """`at` takes x - a, y - a and the lag x - y, as each of them can be far smaller than x."""

    at: Callable[[Array, Array, Array], Array]
    lag_cuts: Array
    y_cuts: Array
    noise: KernelNoise | None = None
    alpha: float = 0  # `at` leaves out the factor lag^-alpha
    hints: Hints = Hints()


def read_response(given: Any, data: Measurements) -> Response | Summed:
    if is_sum(given):
        return read_sum(given, data)
    if not isinstance(given, Abel):
        return _read(given, data)
    if is_sum(given.g):
        raise MethodLabError(NO_SUM)
    alpha = float(read_alpha(given))
    return _singular(replace(_read(given.g, data, is_whole=False), noise=None), alpha, data)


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


def _read(given: Any, data: Measurements, is_whole: bool = True) -> Response:
    if isinstance(given, Convolution) and not is_function(given.g):
        return _sampled(given, data, is_whole)
    kernel, a = Kernel(given, DOUBLE), data.a
    shortest = (distances := data.x - a)[distances > 0][0]

    def at(x: Array, y: Array, lag: Array) -> Array:
        values = kernel.profile(lag) if kernel.profile else kernel(a + x, a + np.minimum(y, x))
        if np.iscomplexobj(values) and values.imag.any():
            raise MethodLabError(
                "a fit needs a real kernel; " + function("solve") + " takes complex ones"
            )
        return values.real

    def cuts_of_row(x: float) -> Array:
        return _smooth_pieces(lambda lag: at(x + 0 * lag, x - lag, lag), x, min(shortest, x))

    last = cuts_of_row(data.length)
    if kernel.is_convolution:
        return _singular(Response(at, last, np.zeros(0)), float(kernel.alpha), data)
    # A feature of the last row may stay at its lag in the others, or at its y.
    both = np.union1d(last, cuts_of_row(data.length / 2)), np.sort(data.length - last)
    return _singular(Response(at, *both), float(kernel.alpha), data)


def _sampled(given: Convolution, data: Measurements, is_whole: bool) -> Response:
    """`is_whole` unless it is only a factor of Abel's kernel."""
    samples, step = SampledResponse(given.g, _lags(given, data)), data.step
    may_be_sum = is_whole and is_on_steps(samples.lags, step)
    may_be_sum = may_be_sum and is_on_steps(data.given_x - data.a, step)
    advice = IF_A_SUM if may_be_sum else ""
    note = samples.check_reach(data.length, advice)
    if may_be_sum and given.at is None:
        warn_if_x_counts_samples(samples.values, step)
    profile, cuts = condensed(samples)
    noise = with_interpolation(kernel_noise(samples.lags, samples.values), samples, profile)
    hints = hints_of(samples.lags, samples.values, note, advice)
    return Response(lambda x, y, lag: profile(lag), cuts, np.zeros(0), noise, hints=hints)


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


def condensed(samples: SampledResponse) -> tuple[Profile, Array]:
    """Many samples as a least-squares spline on few cuts, which keeps their local averages.

    It is fitted to the curve through them, gaps included, or it would be free to swing there.
    """
    from scipy.interpolate import make_lsq_spline

    lags = samples.lags
    if len(lags) <= 2 * _CUTS_FOR_SAMPLES:
        return samples, lags
    is_gap = gaps(lags)
    lags = np.union1d(lags, np.linspace(lags[:-1][is_gap], lags[1:][is_gap], _PARTS_OF_A_GAP + 1))
    unit, firsts = np.unique(lags / lags[-1], return_index=True)
    lags, values, weights = lags[firsts], samples(lags[firsts]), np.gradient(unit) ** 0.5
    ends = np.linspace(0, len(lags) - 1, 17).astype(int)
    while True:
        spline = make_lsq_spline(unit, values, np.pad(unit[ends], 5, "edge"), 5, weights)
        errors = np.add.reduceat(((spline(unit) - values) / samples.peak) ** 2, ends[:-1])
        errors[np.diff(ends) < 4] = 0
        (worst,) = np.nonzero(errors > max(errors.max() / 4, _TOLERANCE**2))
        if not len(worst) or len(ends) > _CUTS_FOR_SAMPLES:
            break
        ends = np.union1d(ends, (ends[worst] + ends[worst + 1]) // 2)

    def profile(lag: Array) -> Array:
        inside = spline(np.clip(lag / lags[-1], unit[0], 1))
        return np.where(lag <= lags[-1] * (1 + 1e-9), inside, 0)

    return profile, lags[ends]
