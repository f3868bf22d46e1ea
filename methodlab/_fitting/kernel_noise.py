"""What the errors of a sampled kernel do to f, to first order.

Noise of size e in g between the lags s and t adds e times the integral of u from x - t to x - s.
That is correlated from one x to the next, so the residuals hardly show it. Nor do they show the
error of interpolation, which is estimated by how far curves of higher degree lie from the one used.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from .._volterra.linear.arithmetic import Array
from .._volterra.problem.bridging import LocalPolynomials
from .._volterra.problem.lagged import SampledResponse
from .._volterra.problem.noise import MEDIAN_TO_DEVIATION
from .basis import Basis

_MOST_BINS = 256
_WINDOW = 15  # samples over which the noise is taken to have one size
_PARTS, _MOST_PARTS = 8, 512  # of an interval between samples, and of all
_RIVAL_DEGREES, _RIVALS_APART = (4, 5, 7), 1 / 3
_SHARED_ERROR = 1.5  # with few samples, the rivals err the same way as the curve that is used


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
