"""What may be wrong with a sampled kernel: noise, interpolation, or a baseline.

Noise of size e in g between the lags s and t adds e times the integral of u from x - t to x - s.
That is correlated from one x to the next, so the residuals hardly show it. Nor do they show the
error of interpolation, which is estimated by how far curves of higher degree lie from the one used.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from .._volterra.linear.arithmetics import Array
from .._volterra.problem.lagged import LocalPolynomials, SampledResponse
from .._volterra.problem.noise import MEDIAN_TO_DEVIATION, noise_deviation
from .basis import Basis

_MOST_BINS = 256
_WINDOW = 15  # samples over which the noise is taken to have one size
_PARTS, _MOST_PARTS = 8, 512  # of an interval between samples, and of all
_RIVAL_DEGREES, _RIVALS_APART = (4, 5, 7), 1 / 3
_SHARED_ERROR = 1.5  # with few samples, the rivals err the same way as the curve that is used

_FEWEST_FOR_A_LEVEL = 12
_FLAT, _MUCH_AREA = 0.05, 0.04


@dataclass(frozen=True, eq=False)
class KernelNoise:
    """The mean of g between neighbouring `edges` has the standard error `deviations`.

    Each column of `shifts` is an error that it may have between all the `shift_edges` at once.
    """

    edges: Array
    deviations: Array
    shift_edges: Array = field(default_factory=lambda: np.zeros(1))
    shifts: Array = field(default_factory=lambda: np.zeros((0, 0)))

    def effects(self, basis: Basis, coefficients: Array, x: Array) -> Array:
        """On f at the distances x from a: a column for each bin's noise, and for each shift."""
        y = basis.knots(8)
        u = basis.matrix((y[1:] + y[:-1]) / 2) @ coefficients
        integral = np.append(0, np.cumsum(u * np.diff(y)))
        by_noise, by_shift = (
            -np.diff(np.interp(x[:, None] - edges, y, integral))
            for edges in (self.edges, self.shift_edges)
        )
        return np.hstack([by_noise * self.deviations, by_shift @ self.shifts])


def kernel_noise(lags: Array, values: Array) -> KernelNoise:
    peak = abs(values).max()
    edges = np.maximum([0, *(lags[1:] + lags[:-1]) / 2, lags[-1]], 0)
    ends = np.unique(np.linspace(0, len(lags), _MOST_BINS + 1).astype(int))
    widths = np.diff(edges[ends])
    shares = np.diff(edges) / np.repeat(np.where(widths > 0, widths, 1), np.diff(ends))
    variances = np.add.reduceat((shares * _local_noise(values / peak)) ** 2, ends[:-1])
    return KernelNoise(edges[ends], peak * np.sqrt(variances))


def with_interpolation(
    noise: KernelNoise, samples: SampledResponse, used: Callable[[Array], Array]
) -> KernelNoise:
    lags, count = samples.lags, len(samples.lags)
    parts = _PARTS if count <= _MOST_PARTS else 1
    fine = np.interp(np.arange(parts * (count - 1) + 1) / parts, np.arange(count), lags)
    ends = np.unique(np.linspace(0, len(fine) - 1, _MOST_PARTS + 1).astype(int))
    middles, widths = (fine[1:] + fine[:-1]) / 2, np.diff(fine)
    own = used(middles)
    rivals = (
        LocalPolynomials(lags, samples.values, degree, _RIVALS_APART) for degree in _RIVAL_DEGREES
    )
    areas = [np.add.reduceat((g(middles) - own) * widths, ends[:-1]) for g in rivals]
    spans = np.diff(fine[ends])
    shifts = _SHARED_ERROR * np.transpose(areas / np.where(spans > 0, spans, 1))
    return replace(noise, shift_edges=fine[ends], shifts=shifts)


def _local_noise(values: Array) -> Array:
    """A difference of high order leaves little but noise. The best order differs along g."""
    from scipy.ndimage import median_filter

    estimates = [np.zeros(len(values))] if len(values) < 5 else []
    for order in range(2, min(len(values) // 2, 8) + 1, 2):
        sizes = median_filter(abs(np.diff(values, order)), _WINDOW, mode="reflect")
        estimates.append(np.pad(sizes, order // 2, "edge") / math.comb(2 * order, order) ** 0.5)
    return MEDIAN_TO_DEVIATION * np.min(estimates, axis=0)


@dataclass(frozen=True)
class Hints:
    """g may settle at a `level`, as a modulus does by right and a detector by its baseline."""

    level: float = 0
    starts_at_level: bool = False
    note: str = ""
    if_a_sum: str = ""

    @property
    def baseline(self) -> str:
        return (
            f"kernel settles at {self.level:.3g} and not at 0, and that is taken as part of the "
            "response. If it is a baseline, u is far off: subtract it from the kernel's samples"
        )

    @property
    def notes(self) -> list[str]:
        return [self.note] * bool(self.note) + [f"The {self.baseline}."] * bool(self.level)


def hints_of(lags: Array, values: Array, note: str = "", if_a_sum: str = "") -> Hints:
    level = _final_level(lags, values)
    starts_at_level = abs(values[0] - level) < min(
        abs(level) / 2, _FLAT * abs(values - level).max()
    )
    return Hints(level, bool(starts_at_level), note, if_a_sum)


def _final_level(lags: Array, values: Array) -> float:
    """The constant at which g settles, if that is not 0 and holds much of its area; else 0."""
    if len(values) < _FEWEST_FOR_A_LEVEL:
        return 0.0
    tail = values[-max(len(values) // 4, 4) :]
    before, level = (float(half.mean()) for half in np.array_split(tail, 2))
    noise, rest = noise_deviation(tail), abs(values - level)
    error = 2 * noise / len(tail) ** 0.5  # of before - level
    is_flat = abs(before - level) < _FLAT * min(abs(level), rest.max()) + 3 * error
    is_real = abs(level) > 4 * error and rest.max() > 8 * noise
    matters = abs(level) * lags[-1] > _MUCH_AREA * np.trapezoid(rest, lags)
    return level if is_flat and is_real and matters else 0.0
