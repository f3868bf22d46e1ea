"""A kernel of many samples, on the few cuts that the quadrature can afford."""

from collections.abc import Callable

import numpy as np

from .._volterra.linear.arithmetic import Array
from .._volterra.problem.bridging import gaps
from .._volterra.problem.lagged import SampledResponse

Profile = Callable[[Array], Array]

_MOST_CUTS, _TOLERANCE = 128, 1e-8
_PARTS_OF_A_GAP = 8


def condensed(samples: SampledResponse) -> tuple[Profile, Array]:
    """Many samples as a least-squares spline on few cuts, which keeps their local averages.

    It is fitted to the curve through them, gaps included, or it would be free to swing there.
    """
    from scipy.interpolate import make_lsq_spline

    lags = samples.lags
    if len(lags) <= 2 * _MOST_CUTS:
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
        if not len(worst) or len(ends) > _MOST_CUTS:
            break
        ends = np.union1d(ends, (ends[worst] + ends[worst + 1]) // 2)

    def profile(lag: Array) -> Array:
        inside = spline(np.clip(lag / lags[-1], unit[0], 1))
        return np.where(lag <= lags[-1] * (1 + 1e-9), inside, 0)

    return profile, lags[ends]
