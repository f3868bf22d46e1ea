"""What the noise in a sampled kernel does to f, to first order.

Noise of size e in g between the lags s and t adds e times the integral of u from x - t to x - s.
That is correlated from one x to the next, so the residuals hardly show it.
"""

import math
from dataclasses import dataclass

import numpy as np

from ..linear.arithmetic import Array
from ..problem.noise import MEDIAN_TO_DEVIATION
from .basis import Basis

_MOST_BINS = 256
_WINDOW = 15  # samples over which the noise is taken to have one size


@dataclass(frozen=True, eq=False)
class KernelNoise:
    """The mean of g between neighbouring `edges` has the standard error `deviations`."""

    edges: Array
    deviations: Array

    def effects(self, basis: Basis, coefficients: Array, x: Array) -> Array:
        """On f at the distances x from a: a column for each bin's independent noise."""
        y = basis.knots(8)
        u = basis.matrix((y[1:] + y[:-1]) / 2) @ coefficients
        integral = np.append(0, np.cumsum(u * np.diff(y)))
        return -np.diff(np.interp(x[:, None] - self.edges, y, integral)) * self.deviations


def kernel_noise(lags: Array, values: Array) -> KernelNoise:
    peak = abs(values).max()
    edges = np.maximum([0, *(lags[1:] + lags[:-1]) / 2, lags[-1]], 0)
    ends = np.unique(np.linspace(0, len(lags), _MOST_BINS + 1).astype(int))
    widths = np.diff(edges[ends])
    shares = np.diff(edges) / np.repeat(np.where(widths > 0, widths, 1), np.diff(ends))
    variances = np.add.reduceat((shares * _local_noise(values / peak)) ** 2, ends[:-1])
    return KernelNoise(edges[ends], peak * np.sqrt(variances))


def _local_noise(values: Array) -> Array:
    """A difference of high order leaves little but noise. The best order differs along g."""
    from scipy.ndimage import median_filter

    estimates = [np.zeros(len(values))] if len(values) < 5 else []
    for order in range(2, min(len(values) // 2, 8) + 1, 2):
        sizes = median_filter(abs(np.diff(values, order)), _WINDOW, mode="reflect")
        estimates.append(np.pad(sizes, order // 2, "edge") / math.comb(2 * order, order) ** 0.5)
    return MEDIAN_TO_DEVIATION * np.min(estimates, axis=0)
